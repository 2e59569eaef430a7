/*
 * What is written to /dev/console, on its way to the worker's log. The monitor passes the bytes on
 * unread, and keeps the last of them for whenever the kernel's console is needed again.
 */
#pragma once

#include "base/buffer.h"
#include "daemon/monitor/pty.h"
#include "daemon/monitor/systemd.h"
#include "daemon/monitor/vt.h"

/* Start from `{ 0 }`. */
struct redirect {
	const struct systemd *systemd; /* NULL until it is first opened. */
	const struct vt *vt;
	struct pty pty;
	struct watch from_pty, to_worker;
	int workers_end;
	bool held, released;
	struct buffer tail;
};

/* Returns a descriptor for the worker to read, or a negative errno. */
int redirect_open(struct redirect *redirect, struct loop *loop, const struct systemd *systemd,
		  const struct vt *vt);
void redirect_finish(struct redirect *redirect);

/* Gives /dev/console back, and writes there what it has missed; or takes it again if it is free. */
void redirect_release(struct redirect *redirect, bool released);
