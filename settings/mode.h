/* The sizes a grid can have, and the names of the four standard ones. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

enum { GRID_MIN_COLS = 2, GRID_MIN_ROWS = 1, GRID_MAX_COLS = 400, GRID_MAX_ROWS = 200 };

struct grid_size {
	int cols, rows;
};

enum mode { MODE_TERMINAL, MODE_SYSTEM, MODE_VIDEOTEXT, MODE_WIDE, MODE_COUNT };

/* In the order of enum mode, then NULL. */
extern const char *const mode_names[];

struct grid_size mode_size(enum mode mode);

/* The mode with this size, or MODE_COUNT. */
enum mode mode_of(struct grid_size size);

/* The name of the mode with this size, or "custom". */
const char *mode_name(struct grid_size size);

/* Reads a mode's name or COLSxROWS. */
int mode_parse(const char *text, struct grid_size *size, struct error *error);

/*
 * The sizes that keys and the menu step through, as values of `mode`, from the largest letters to
 * the smallest. Each has whole factors at 1080p.
 */
#define MODE_LADDER \
	"20x10", "system", "40x20", "48x22", "64x24", "terminal", "80x24", "wide", "106x36"

/* The next of them with smaller letters if `step` is 1, or larger if it is -1. NULL at the end. */
const char *mode_step(struct grid_size from, int step);

static inline bool grid_size_equal(struct grid_size a, struct grid_size b)
{
	return a.cols == b.cols && a.rows == b.rows;
}
