#include "base/snapshot.h"

#include <string.h>

enum { FLUSH_SIZE = 32 << 10 };

bool snapshot_check(struct snapshot *snapshot, bool holds)
{
	snapshot->failed |= snapshot->loading && !holds;
	return !snapshot->failed;
}

void snapshot_bytes(struct snapshot *snapshot, void *bytes, size_t size)
{
	if (snapshot->failed || size == 0)
		return;
	if (!snapshot->loading) {
		buffer_add(&snapshot->out, bytes, size);
		snapshot->failed = snapshot->out.failed;
		if (snapshot->flush && snapshot->out.size >= FLUSH_SIZE)
			snapshot->flush(snapshot);
	} else if (snapshot_check(snapshot, size <= (size_t)(snapshot->end - snapshot->at))) {
		memcpy(bytes, snapshot->at, size);
		snapshot->at += size;
	}
}

int snapshot_value(struct snapshot *snapshot, int value, int min, int max)
{
	int stored = value;

	snapshot_raw(snapshot, stored);
	return snapshot_check(snapshot, stored >= min && stored <= max) ? stored : value;
}

void snapshot_int(struct snapshot *snapshot, int *value, int min, int max)
{
	*value = snapshot_value(snapshot, *value, min, max);
}

void snapshot_bool(struct snapshot *snapshot, bool *value)
{
	uint8_t stored = *value;

	snapshot_raw(snapshot, stored);
	if (snapshot_check(snapshot, stored <= 1))
		*value = stored;
}

void snapshot_text(struct snapshot *snapshot, char *text, size_t size)
{
	int length = snapshot_value(snapshot, (int)strlen(text), 0, (int)size - 1);

	snapshot_bytes(snapshot, text, (size_t)length);
	if (!snapshot->failed)
		text[length] = '\0';
}
