/*
 * Makes the worker's death hard to notice. Soon after something changes, it is saved to a file in
 * memory that the monitor keeps, and the next worker loads that. An `owner` is one of those that
 * common/wire.h lists.
 */
#pragma once

#include "base/snapshot.h"
#include "daemon/worker/io/link.h"

/* Saves or loads what is the owner's. */
typedef void recovery_fn(void *user, int owner, struct snapshot *snapshot);

struct recovery {
	struct link *link;
	recovery_fn *transfer;
	void *user;
	struct timer timer;
	bool changed[SNAPSHOT_OWNERS], has_base[SNAPSHOT_OWNERS];
	bool has_complained;
};

void recovery_init(struct recovery *recovery, struct loop *loop, struct link *link,
		   recovery_fn *transfer, void *user);
void recovery_release(struct recovery *recovery);

/* Has it saved within a second. */
void recovery_note_change(struct recovery *recovery, int owner);
/* These save at once what is waiting to be: of one owner, and of all. */
void recovery_save(struct recovery *recovery, int owner);
void recovery_save_all(struct recovery *recovery);

/* Loads what the last worker saved, if anything. -EBADMSG if that cannot be used. */
int recovery_load(struct recovery *recovery, int owner);
