/*
 * The worker's end of common/mirror.h. Speakup takes its keys out of what the kernel gives a VT,
 * but not out of evdev. So while a reader is present, typing comes from the VT, and a keyboard's
 * own events serve only for our bindings.
 */
#pragma once

#include "base/key.h"
#include "daemon/common/loop.h"
#include "daemon/worker/overlay/transcript.h"

/* Start from `{ 0 }`. */
struct reader {
	struct stage *stage;
	struct watch socket;
	struct timer update;
	bool is_stale;
	bool has_keys;
	struct transcript transcript;
	struct buffer edits; /* Yet to be sent. */
	size_t sent;
	struct buffer typed; /* The start of a key. */

	/* A key that has been acted on, and that the VT will give too. */
	struct echo {
		struct key key;
		int owed;
		bool is_held;
		int64_t until;
	} echo;
};

/* Takes the socket, in place of any other. Unless it `has_keys`, typing comes from evdev after all.
 */
void reader_start(struct reader *reader, struct stage *stage, int socket, bool has_keys);
void reader_stop(struct reader *reader);

static inline bool reader_is_present(const struct reader *reader)
{
	return reader->socket.loop;
}

/* What is on show may have changed. */
void reader_note_change(struct reader *reader);

/* In place of stage_key(), for a key from a device, while a reader is present. */
void reader_key(struct reader *reader, const struct key *key);
