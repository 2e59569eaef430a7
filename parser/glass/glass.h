/*
 * What the TellyMate and the M6800 terminal have in common: a "glass teletype" with VT52-like
 * commands. Each is ESC, a letter and a fixed number of parameter bytes. Control codes act at once,
 * even in the middle of one, and the cursor wraps as soon as the last column is written.
 *
 * A dialect's state starts with a `struct glass`, and its tables mix the commands declared here
 * with its own.
 */
#pragma once

#include "parser/dialect.h"

enum { ASCII_SO = 0x0E, ASCII_SI = 0x0F, ASCII_DLE = 0x10, ASCII_CAN = 0x18, ASCII_ESC = 0x1B };
enum { ASCII_DEL = 0x7F, GLASS_CONTROLS = 0x20, GLASS_LETTERS = 0x80, GLASS_PARAMETERS_MAX = 20 };

/* Positions and other small numbers travel as this plus the number. */
enum { GLASS_OFFSET = ' ' };

struct glass;

typedef void glass_fn(struct glass *glass);

struct glass_command {
	glass_fn *run;
	int parameters;
	bool stepwise; /* It runs after the letter and each parameter, and may cancel the rest. */
};

struct glass_model {
	glass_fn *controls[GLASS_CONTROLS];
	struct glass_command commands[GLASS_LETTERS];
	int tab_width, first_tab; /* The second is a column, less than the first. */
	/* Blanks part of a row. */
	void (*erase)(struct glass *glass, struct row *row, int from, int to);
};

struct glass {
	const struct glass_model *model;
	struct dialect_context *context;
	struct grid *grid; /* The one being written. */
	struct grid_size size;
	struct grid_point at;
	bool auto_lf, auto_cr;		/* CR also feeds a line; LF also returns the carriage. */
	struct terminal_options before; /* As last followed. */

	bool escaped;
	const struct glass_command *command; /* Waiting for its parameters. */
	uint8_t parameters[GLASS_PARAMETERS_MAX];
	int count;
};

/* Also resets. The cursor is at home and visible, in the options' shape or else in `shape`. */
void glass_init(struct glass *glass, const struct glass_model *model,
		struct dialect_context *context, enum cursor_shape shape);

/* Follows the options that have changed, and leaves what a stream set for the others. */
void glass_configure(struct glass *glass, enum cursor_shape shape);

/* Resizes one grid, in which `at` follows its character. Returns 0 or -ENOMEM. */
int glass_resize_grid(const struct glass *glass, struct grid *grid, struct grid_point *at,
		      struct grid_size size, bool clear);

/* Saves or loads the cursor and the line ends, but no grid, and no command that is half read. */
void glass_snapshot(struct glass *glass, struct snapshot *snapshot);

/* Acts on a control code or a byte of a command. False for text, which is left to the caller. */
bool glass_interpret(struct glass *glass, uint8_t byte);

/* Moves on after a character: to the right, and from the last column to the next row if `wrap`. */
void glass_advance(struct glass *glass, bool wrap);

cell_t glass_pen(const struct glass *glass);
struct row *glass_row(const struct glass *glass);

/* For the tables. Moves stop at the edges, and erasures include the cursor's cell. */
glass_fn glass_escape, glass_cancel, glass_bell, glass_tab;
glass_fn glass_carriage_return, glass_line_feed, glass_reverse_line_feed;
glass_fn glass_up, glass_down, glass_right, glass_left, glass_home;
glass_fn glass_clear_screen, glass_erase_to_screen_end, glass_erase_to_screen_start;
glass_fn glass_erase_to_row_end, glass_erase_to_row_start, glass_erase_row;
/* Stepwise, with a row and a column. One that is off the screen is ignored. */
glass_fn glass_address;

/* clang-format off */
#define GLASS_COMMON_CONTROLS \
	['\a'] = glass_bell, \
	['\b'] = glass_left, \
	['\t'] = glass_tab, \
	['\n'] = glass_line_feed, \
	['\r'] = glass_carriage_return, \
	[ASCII_CAN] = glass_cancel, \
	[ASCII_ESC] = glass_escape

#define GLASS_COMMON_COMMANDS \
	['A'] = { .run = glass_up }, \
	['B'] = { .run = glass_down }, \
	['C'] = { .run = glass_right }, \
	['D'] = { .run = glass_left }, \
	['E'] = { .run = glass_clear_screen }, \
	['H'] = { .run = glass_home }, \
	['I'] = { .run = glass_reverse_line_feed }, \
	['J'] = { .run = glass_erase_to_screen_end }, \
	['K'] = { .run = glass_erase_to_row_end }, \
	['Y'] = { .run = glass_address, .parameters = 2, .stepwise = true }, \
	['b'] = { .run = glass_erase_to_screen_start }, \
	['l'] = { .run = glass_erase_row }, \
	['o'] = { .run = glass_erase_to_row_start }
/* clang-format on */

/* A dialect's `key`: code page 437, BS for Backspace, and the VT52's arrows. */
struct typed glass_key(void *state, const struct key *key);
