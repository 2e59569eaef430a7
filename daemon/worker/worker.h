/* The worker: the unprivileged process that parses, draws and serves the control socket. */
#pragma once

#include "daemon/worker/io/link.h"

/* Runs in the monitor's child until told to stop. Returns its exit status. */
int worker_run(struct link *link, const struct link_start *start);
