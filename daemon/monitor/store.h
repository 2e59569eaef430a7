/*
 * The settings that count, and who chose each. The worker only has a copy, so the rules of who may
 * change and save what hold even against a worker that has been taken over.
 */
#pragma once

#include <stdint.h>

#include "daemon/common/wire.h"
#include "daemon/monitor/invocation.h"

struct store_state {
	struct settings now;
	struct settings machine; /* Without users' unsaved changes: what logout goes back to. */
	enum author authors[SETTINGS_MAX]; /* Of each value in `now`. */
};

/* How one row was before it was set. */
struct change {
	const struct option_row *row;
	struct setting now, machine;
	enum author author;
};

struct store {
	const struct invocation *invocation;
	struct store_state state;
	struct settings saved; /* As loaded or last written: what "changed" is measured from. */
	struct change last_change;
	struct setting before_reload[THEME_FILES];
	int64_t undo_deadline, reload_deadline; /* For taking back each of those. */
	const struct option_row *may_save;	/* A row that root has asked to save, or NULL. */
};

void store_init(struct store *store, const struct invocation *invocation,
		const struct settings *settings);

/* Reads the file and the flags again. A setting that names a missing file keeps its value. */
int store_reload(struct store *store, struct error *error);

/* Takes back a path that the reload has just brought, since its file is bad. True if it did. */
bool store_refuse_file(struct store *store, enum theme_file file);

/* Takes back what users changed and did not save. Returns whether there was anything. */
bool store_end_session(struct store *store);

/* A change that root did not vouch for. `at_prompt` means that nobody is logged in. */
int store_set(struct store *store, const char *key, const char *value, enum author author,
	      bool at_prompt, struct error *error);

/* Each of these does what worker/io/link.h says of its namesake. */
int store_set_vouched(struct store *store, int voucher, struct error *error);
int store_undo(struct store *store);
int store_save(struct store *store, const char *key, struct error *error);
int store_open_file(const struct store *store, enum theme_file file, struct error *error);
