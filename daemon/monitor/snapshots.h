/*
 * What the worker has saved for its successor, as files in memory. The monitor holds them and never
 * reads them.
 */
#pragma once

#include "daemon/common/wire.h"

struct snapshots {
	int files[SNAPSHOT_PLACES]; /* Or -1. */
};

void snapshots_init(struct snapshots *snapshots);

/* Keeps a copy of `fd`. A new base also drops the changes since the last. */
int snapshots_keep(struct snapshots *snapshots, int place, int fd);

/* Returns a copy, or -ENOENT. */
int snapshots_open(const struct snapshots *snapshots, int place);

/* Whether that place holds something of the session's. */
bool snapshots_is_private(int place);

void snapshots_drop_private(struct snapshots *snapshots);
void snapshots_drop_all(struct snapshots *snapshots);
