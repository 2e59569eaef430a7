/* The rows that have scrolled off the top of a grid: a ring of pointers, so nothing is copied. */
#pragma once

#include "renderer/screen/grid.h"

struct history {
	struct row **slots;
	int capacity;
	int count;
	int next;    /* The slot that the next row goes in. */
	bool lapped; /* Every slot has been used. */
};

/* Returns 0 or -ENOMEM. */
int history_init(struct history *history, int capacity);
void history_release(struct history *history);

/* `age` is from 1, the newest, to `count`. */
struct row *history_row(const struct history *history, int age);

/* Adds a row, and returns the one that it displaces, or NULL. The capacity must not be 0. */
static inline struct row *history_push(struct history *history, struct row *row)
{
	struct row *displaced = history->lapped ? history->slots[history->next] : NULL;

	history->slots[history->next] = row;
	if (++history->next == history->capacity) {
		history->next = 0;
		history->lapped = true;
	}
	if (history->count < history->capacity)
		history->count++;
	return displaced;
}
