/* The worker's confinement. A program that cannot live with it links its own confine_worker(). */
#pragma once

#include "base/error.h"

/*
 * From now on this process cannot run programs, write to files that it opens, reach the network or
 * signal others. What is forbidden fails with ENOSYS.
 */
int confine_worker(struct error *error);
