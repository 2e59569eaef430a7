/*
 * State as bytes without pointers, for another process of the same program. One function of a
 * module both saves and loads, by naming each value and its range, so the two cannot drift apart.
 *
 * Loading trusts nothing. A value that is missing or out of range sets `failed`, and from then on
 * every call leaves its value alone. The owner then throws away what was half loaded.
 */
#pragma once

#include "base/buffer.h"

struct snapshot {
	bool loading, failed;

	/* To load. */
	const uint8_t *at, *end;

	/* To save. `flush` is optional: it empties `out` whenever that has grown. */
	struct buffer out;
	void (*flush)(struct snapshot *snapshot);
	/*
	 * With `has_base`, the last whole snapshot is still kept. What is large may then save only
	 * its changes since that one, and sets `is_partial`. The two will be loaded in turn.
	 */
	bool has_base, is_partial;
};

/* For data in which any bytes are sound. */
void snapshot_bytes(struct snapshot *snapshot, void *bytes, size_t size);
#define snapshot_raw(snapshot, value) snapshot_bytes(snapshot, &(value), sizeof(value))

void snapshot_bool(struct snapshot *snapshot, bool *value);
void snapshot_int(struct snapshot *snapshot, int *value, int min, int max);

/* For a member of another type, such as an enum: saves `value`, and returns the one to keep. */
int snapshot_value(struct snapshot *snapshot, int value, int min, int max);

/* A string in an array of `size` bytes. */
void snapshot_text(struct snapshot *snapshot, char *text, size_t size);

/* Fails a load unless it `holds`. Returns whether all is still well. */
bool snapshot_check(struct snapshot *snapshot, bool holds);
