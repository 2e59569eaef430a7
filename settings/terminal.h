/*
 * How a terminal behaves, whatever its dialect. The rows are part of the daemon's settings
 * table and of the flags of `tvcon render`.
 */
#pragma once

#include <stdbool.h>

#include "base/option.h"

enum { SCROLLBACK_MAX = 100000 };

/* In each choice, the first value leaves the matter to the dialect. */
enum cursor_option {
	CURSOR_OPTION_AUTO,
	CURSOR_OPTION_UNDERSCORE,
	CURSOR_OPTION_BAR,
	CURSOR_OPTION_BLOCK,
	CURSOR_OPTION_NONE,
};
enum auto_switch { SWITCH_AUTO, SWITCH_ON, SWITCH_OFF };
enum { COLOUR_OPTION_AUTO }; /* Then the eight ANSI colours, from 1; or with OPTION_RGB, any. */

struct terminal_options {
	int scrollback;
	bool screen_reports; /* Sequences may read the screen back. */

	/* The look. */
	int cursor;	  /* enum cursor_option */
	int cursor_blink; /* enum auto_switch */
	int foreground, background;

	/* The line. */
	bool echo;
	bool cr_in;  /* A received CR is CR LF. */
	bool lf_in;  /* A received LF is CR LF. */
	bool cr_out; /* Return sends CR LF. */
	int char_bits;
	bool hex_debug;
	bool overflow; /* The TellyMate's line overflow jumper. */
};

extern const char *const cursor_option_names[], *const auto_switch_names[],
							*const colour_option_names[];

enum {
	TERMINAL_LINE = 1 << 15,   /* The row changes what becomes of keys and received bytes. */
	TERMINAL_SHARED = 1 << 14, /* Even so, a serial port does not take it from the console. */
};

/* Rows for a table of `type`, which holds a struct terminal_options named `terminal`. */
#define TERMINAL_OPTION(type, member, ...)                             \
	{                                                              \
		__VA_ARGS__, .offset = offsetof(type, terminal.member) \
	}
/* clang-format off */
#define TERMINAL_OPTION_ROWS(owner) TERMINAL_OPTION_ROWS_WITH(owner, NULL)
#define TERMINAL_OPTION_ROWS_WITH(owner, hides_text) \
	TERMINAL_OPTION(owner, scrollback, .name = "scrollback", .fallback = "2000", \
		.type = OPTION_NUMBER, .max = SCROLLBACK_MAX, .argument = "LINES", \
		.help = "lines kept above the screen in each text view"), \
	TERMINAL_OPTION(owner, screen_reports, .name = "screen-reports", .fallback = "off", \
		.flags = TERMINAL_LINE | TERMINAL_SHARED, \
		.help = "let escape sequences read the screen back"), \
	TERMINAL_OPTION(owner, cursor, .name = "cursor", .fallback = "auto", \
		.type = OPTION_CHOICE, .choices = cursor_option_names, \
		.help = "the cursor's shape, until a program asks for another"), \
	TERMINAL_OPTION(owner, cursor_blink, .name = "cursor-blink", .fallback = "auto", \
		.type = OPTION_CHOICE, .choices = auto_switch_names, \
		.help = "whether the cursor blinks"), \
	TERMINAL_OPTION(owner, foreground, .name = "foreground", .fallback = "auto", \
		.type = OPTION_CHOICE, .choices = colour_option_names, .takes_rgb = true, \
		.hinders = (hides_text), .help = "the colour of plain text"), \
	TERMINAL_OPTION(owner, background, .name = "background", .fallback = "auto", \
		.type = OPTION_CHOICE, .choices = colour_option_names, .takes_rgb = true, \
		.hinders = (hides_text), .help = "the colour behind plain text"), \
	TERMINAL_OPTION(owner, echo, .name = "echo", .fallback = "off", \
		.flags = TERMINAL_LINE, .help = "show typed characters without waiting for the host"), \
	TERMINAL_OPTION(owner, cr_in, .name = "cr-in", .fallback = "off", \
		.flags = TERMINAL_LINE, .help = "take a received CR as CR LF"), \
	TERMINAL_OPTION(owner, lf_in, .name = "lf-in", .fallback = "off", \
		.flags = TERMINAL_LINE, .help = "take a received LF as CR LF"), \
	TERMINAL_OPTION(owner, cr_out, .name = "cr-out", .fallback = "off", \
		.flags = TERMINAL_LINE, .help = "send CR LF for the Return key"), \
	TERMINAL_OPTION(owner, char_bits, .name = "char-bits", .fallback = "8", \
		.flags = TERMINAL_LINE, \
		.type = OPTION_NUMBER, .min = 7, .max = 8, .argument = "7|8", \
		.help = "bits of each received byte that count"), \
	TERMINAL_OPTION(owner, hex_debug, .name = "hex-debug", .fallback = "off", \
		.flags = TERMINAL_LINE, .help = "show received and sent bytes in hexadecimal"), \
	TERMINAL_OPTION(owner, overflow, .name = "overflow", .fallback = "off", \
		.flags = TERMINAL_LINE, .help = "tellymate: start with line overflow on")
/* clang-format on */

/* The options of a terminal that nobody has configured. */
struct terminal_options terminal_options_default(void);

/* Refuses combinations that no single row can: the same colour for text and background. */
int terminal_options_check(const struct terminal_options *options, struct error *error);
