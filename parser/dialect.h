/*
 * A dialect turns a host's bytes into cells, and keys into bytes for the host. To add one, write
 * a folder with a `struct dialect` in it, and name that in dialect.c and settings/choices.c.
 * Programs reach dialects through terminal.h.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/key.h"
#include "parser/mouse.h"
#include "renderer/screen/screen.h"
#include "settings/choices.h"

/* What only a device on a serial port may do. Pins are bit masks, Aux1 lowest. */
struct terminal_port {
	void (*set_pal)(void *user, bool pal);
	bool (*is_pal)(void *user);
	void (*suppress_output)(void *user, bool suppressed);
	void (*set_pins)(void *user, unsigned outputs, unsigned levels);
	unsigned (*read_pins)(void *user);
	void (*reset)(void *user); /* Looks for the baud rate again, if it is automatic. */
	int (*baud)(void *user);
};

/* The world outside a terminal. Any function may be NULL. */
struct terminal_host {
	void *user;
	/* Typed keys. */
	void (*send)(void *user, const void *bytes, size_t size);
	/* Answers to queries, each in one call. They may be dropped if the host is not reading. */
	void (*reply)(void *user, const void *bytes, size_t size);
	void (*bell)(void *user);
	/* The stream changed the size of the grid. */
	void (*resized)(void *user, struct grid_size size);
	/* The stream has text for the clipboard. The receiver takes the buffer. */
	void (*copy)(void *user, struct buffer *text);
	/* The stream wants the display to sleep after so many idle seconds, or with 0 never. */
	void (*blank_after)(void *user, int seconds);
	/* The stream awaits the display's next frame: call terminal_frame_over() then. */
	void (*await_frame)(void *user);
	const struct terminal_port *port;
};

/* What a dialect works with. It outlives the dialect's state; the options may change. */
struct dialect_context {
	struct screen *screen;
	struct terminal_host host;
	struct terminal_options options;
};

/* What one key sends. */
struct typed {
	char bytes[96];
	size_t size;
	bool echo; /* The host has asked the terminal to show it. */
};

enum terminal_signal { SIGNAL_FOCUS_IN, SIGNAL_FOCUS_OUT, SIGNAL_PASTE_START, SIGNAL_PASTE_END };

struct dialect {
	const char *name;
	const char *opening;	  /* What the device shows when it is switched on, or NULL. */
	bool translates_newlines; /* It follows cr-in and lf-in itself. */

	/* Returns the state that the other functions get, or NULL if memory runs out. */
	void *(*create)(struct dialect_context *context);
	void (*destroy)(void *state);
	/* The result must not depend on how a stream is cut into calls. */
	void (*feed)(void *state, const uint8_t *bytes, size_t size);
	struct typed (*key)(void *state, const struct key *key);
	/* Optional. Each tells the host if it has asked; the first two return whether it has. */
	bool (*remote)(void *state, const struct key *key);
	bool (*mouse)(void *state, const struct mouse *mouse);
	void (*signal)(void *state, enum terminal_signal signal);
	void (*frame_over)(void *state, bool shown);
	/* Keeps the text unless `clear`. Returns 0 or -ENOMEM. */
	int (*resize)(void *state, struct grid_size size, bool clear);
	/* Saves or loads its state and its grids. The size and the rest of the screen are done. */
	void (*snapshot)(void *state, struct snapshot *snapshot);
	/* Optional: the options have changed, or the theme has. */
	void (*configure)(void *state);
};

/* In the order of `dialect_names`, ending with NULL. */
extern const struct dialect *const dialects[];

/* These do nothing where the host has no such function. */
void dialect_send(const struct dialect_context *context, const void *bytes, size_t size);
void dialect_reply(const struct dialect_context *context, const void *bytes, size_t size);
void dialect_bell(const struct dialect_context *context);

/*
 * Sets the shape and the blinking from the options, or where they say "auto", from `shape` and
 * `blinking`. Dialects need not think about the option "none": terminal.c hides the cursor.
 */
void cursor_set_default(struct cursor *cursor, const struct terminal_options *options,
			enum cursor_shape shape, bool blinking);
