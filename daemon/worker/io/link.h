/*
 * The worker's line to the monitor: all that the unprivileged process can ask for, and all that
 * it is told. Requests wait for their answer, and give a negative errno on failure. Descriptors
 * that come back are the caller's to close, and are non-blocking and close-on-exec.
 */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "daemon/common/loop.h"
#include "daemon/common/wire.h"

struct link;

struct link_events {
	/*
	 * The display and keyboards are ours, or are about to be someone else's. On false, stop
	 * using them before returning: input descriptors are then revoked and DRM master dropped.
	 */
	void (*active)(void *user, bool active);
	/* The same for the keyboards alone, while only the display is lent. */
	void (*keyboard)(void *user, bool active);
	/* Login or the command is running. The receiver owns `pty`. A new worker gets this too. */
	void (*session_started)(void *user, int pty, bool is_login);
	void (*session_ended)(void *user, enum ending ending);
	/* The settings were loaded again. */
	void (*settings)(void *user, const struct settings *settings);
	/* Sent at the start and on each change. */
	void (*system_state)(void *user, enum system_state state);
	/* The receiver owns `fd`: see struct question. A new worker gets an open one again. */
	void (*question)(void *user, int fd);
	/* The console has been locked or unlocked: see link_get_lock(). */
	void (*lock)(void *user);
	/* A screen reader is present. The receiver owns `fd`: see common/mirror.h. */
	void (*mirror)(void *user, int fd, bool has_keys);
	/* A graphical program could not be given the display. */
	void (*needs_lend)(void *user);
	/* Leave the loop. Also called if the monitor has died. */
	void (*stop)(void *user);
};

/* Takes the two sockets. NULL if memory runs out. */
struct link *link_create(const struct worker_start *start);
void link_destroy(struct link *link);

/* `loop` may be destroyed before the link is. */
int link_listen(struct link *link, struct loop *loop, const struct link_events *events, void *user);

/* The worker is serving. The first time, the monitor starts the session and tells systemd. */
void link_ready(struct link *link);

int link_open_device(struct link *link, enum device_kind kind, const char *path);
/* Closes `fd`, and the copy that the monitor keeps of a card or an input device. */
void link_close_device(struct link *link, int fd);

/* Opens the regular file that a setting names. */
int link_open_file(struct link *link, enum theme_file file, struct error *error);

/* That file is bad. If a reload has just named it, the settings come again with the one before. */
void link_refuse_file(struct link *link, enum theme_file file);

/* Input on this connection is work, so the monitor will notice if we hang while it waits. */
void link_watch_call(struct link *link, int call);

/*
 * Changes a setting that anyone at the console may change; -EPERM for the others. On success
 * `settings` is the monitor's new copy.
 */
int link_set(struct link *link, const char *key, const char *value, enum author author,
	     struct settings *settings, struct error *error);

/*
 * Changes any setting, on the word of the caller who made `voucher`: one end of a datagram socket
 * pair with "KEY\0VALUE\0" waiting in it. The monitor asks the kernel who made the pair, so a
 * worker cannot forge one. If "save\0" follows, link_save() may then write that setting.
 */
int link_set_vouched(struct link *link, int voucher, struct settings *settings,
		     struct error *error);

/* Takes back the change that link_set() or link_set_vouched() has just made. */
int link_undo_set(struct link *link, struct settings *settings);

/*
 * Writes a setting's present value to the settings file; with NULL, all that users have
 * changed. -EPERM if any of it is only for root to save.
 */
int link_save(struct link *link, const char *key, struct error *error);

/* The user logged in on the console, or -ENOENT. */
int link_session_user(struct link *link, uid_t *user);

/* Whom the next login would let in without a password. All empty on failure. */
void link_get_autologin(struct link *link, struct autologin *autologin);

/* If the monitor cannot be asked, it is locked. */
void link_get_lock(struct link *link, struct lock_state *state);
int link_lock(struct link *link, struct error *error);
/* Returns a socket to the program that checks the password: see common/lock.h. */
int link_try_unlock(struct link *link);

int link_switch_vt(struct link *link, int vt);
/* -ENODEV if we are not on a VT. */
int link_ctrl_alt_del(struct link *link);

/* Starts the player that the settings name, unless it is still running. */
int link_play_bell(struct link *link);

/*
 * Gives devices up for a graphical program, or with LOAN_NONE takes them back. The loan outlives
 * the worker, but not the session, nor the process that made `call`, a connection to the control
 * socket. Events are delivered before this returns.
 */
int link_lend(struct link *link, enum loan loan, int call, struct error *error);

/* Has the monitor keep a copy of a memfd for the next worker, and gets it back. */
int link_keep_snapshot(struct link *link, int place, int fd);
int link_open_snapshot(struct link *link, int place);
