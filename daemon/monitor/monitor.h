/*
 * The monitor: the small process that keeps root. It holds the VT, the control socket and the
 * pty's master, starts login, opens devices for the worker, and starts another worker if one
 * dies. It never parses terminal or page data.
 */
#pragma once

#include "daemon/common/wire.h"
#include "daemon/monitor/invocation.h"

/* `worker` is the name of the worker's program. Returns the daemon's exit status. */
int monitor_run(const struct invocation *invocation, const struct settings *settings,
		const char *worker);
