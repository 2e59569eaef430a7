/*
 * What a grapheme cluster has beyond the character and the marks that are drawn: its tail. A cell's
 * word names it, so that the cluster is whole when it is copied. Equal tails are kept once.
 */
#pragma once

#include "renderer/screen/screen.h"

/* A longer cluster loses its end, and so does a new one when there are this many tails. */
enum { CLUSTER_MAX = 16, TAILS_MAX = 12288 };

/* The word with one more code point at its end, if there is room. */
word_t tails_extend(struct screen *screen, word_t word, uint32_t codepoint);

/* Gives all the code points of a cell, and returns how many. */
int tails_spell(const struct screen *screen, word_t word, uint32_t text[CLUSTER_MAX]);

/* Call only when no cell names one. */
void tails_clear(struct screen *screen);

void tails_snapshot(struct screen *screen, struct snapshot *snapshot);
