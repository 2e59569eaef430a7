/* The worker: the unprivileged process that parses, draws and serves the control socket. */
#pragma once

#include "daemon/common/wire.h"

worker_fn worker_run;
