/* The text of a search while it is typed, for the log, copy mode and Teletext alike. */
#pragma once

#include "base/buffer.h"
#include "base/key.h"

enum { QUERY_LINE_MAX = 64 };

/* Start from `{ 0 }`. */
struct query_line {
	uint32_t text[QUERY_LINE_MAX];
	int length;
	bool stale; /* The text is from the last search, and gives way to any new letter. */
};

void query_line_add(struct query_line *query, uint32_t codepoint);
void query_line_rub_out(struct query_line *query);

/* Takes a character, Backspace, Ctrl+W or Ctrl+U. False for a key that is neither text nor those.
 */
bool query_line_key(struct query_line *query, const struct key *key);

/* Adds its last `room` characters as UTF-8. */
void query_line_add_text(const struct query_line *query, int room, struct buffer *out);
