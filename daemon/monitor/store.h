/*
 * The settings that count. The worker only has a copy, so the rule that root alone may name a
 * command, a user or a path holds even against a worker that has been taken over.
 */
#pragma once

#include <stdint.h>

#include "daemon/common/wire.h"
#include "daemon/monitor/invocation.h"

struct store {
	const struct invocation *invocation;
	struct settings now;
	struct settings saved;	/* As loaded or last written: what "changed" is measured from. */
	struct settings before; /* What undoing restores. */
	int64_t undo_deadline;
	const struct option_row *may_save; /* A row that root has asked to save, or NULL. */
};

void store_init(struct store *store, const struct invocation *invocation,
		const struct settings *settings);

bool store_is_headless(const struct settings *settings);

/* Reads the file and the flags again. */
int store_reload(struct store *store, struct error *error);

/* Each of these does what worker/io/link.h says of its namesake. */
int store_set(struct store *store, const char *key, const char *value, struct error *error);
int store_set_vouched(struct store *store, int voucher, struct error *error);
int store_undo(struct store *store);
int store_save(struct store *store, const char *key, struct error *error);
int store_open_file(const struct store *store, enum theme_file file, struct error *error);
