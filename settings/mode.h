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

static inline bool grid_size_equal(struct grid_size a, struct grid_size b)
{
	return a.cols == b.cols && a.rows == b.rows;
}
