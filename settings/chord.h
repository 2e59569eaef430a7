/* Keys as people write them, as in "Ctrl+Shift+V, Shift+Insert". */
#pragma once

#include "base/error.h"
#include "base/key.h"

enum { CHORDS_MAX = 3 };

struct chords {
	struct key keys[CHORDS_MAX];
	int count;
};

/* Reads a list between commas, or "none". A key that would otherwise type is refused. */
int chords_parse(struct chords *chords, const char *text, struct error *error);

bool chords_match(const struct chords *chords, const struct key *key);
