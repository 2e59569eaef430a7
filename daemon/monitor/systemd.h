/* Life under systemd, without its library: readiness, the watchdog, and the boot's progress. */
#pragma once

#include <stdint.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "daemon/common/loop.h"
#include "daemon/common/wire.h"

typedef void systemd_changed_fn(void *user);

struct systemd {
	struct sockaddr_un manager;
	socklen_t manager_size; /* 0 if no service manager started us. */
	int64_t watchdog_ms;	/* 0 if it wants no sign of life. */
	enum system_state state;
	char gate[OPTION_TEXT_MAX];
	struct file_watch gate_folder;
	systemd_changed_fn *changed; /* `state` has. */
	void *user;
};

/*
 * Reads the environment, and removes from it what is meant for us alone. If $TVCON_LOGIN_GATE names
 * a file, the system is booting until that appears and stopping once it has gone; otherwise it is
 * always running.
 */
void systemd_init(struct systemd *systemd, struct loop *loop, systemd_changed_fn *changed,
		  void *user);
void systemd_finish(struct systemd *systemd);

/* Sends a line of the sd_notify protocol, if anyone is listening. */
void systemd_notify(const struct systemd *systemd, const char *message);

/* Has systemd print its status lines even if the kernel was told to be quiet. */
void systemd_show_status(const struct systemd *systemd);

/* Does what the kernel's console does for those keys: tells init, or else reboots at once. */
int systemd_ctrl_alt_del(void);
