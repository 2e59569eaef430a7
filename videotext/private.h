/* What the library's files share. It includes nothing from the rest of the tree. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#pragma GCC visibility push(default)
#include "videotext/sys_videotext.h"
#pragma GCC visibility pop

/* So that the static library, too, has no name without the prefix. */
#define PRIVATE(name) __asm__("sys_videotext_private_" #name)

#define ARRAY_LEN(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define CSI "\033["
#define ASK_FOR_FRAME CSI "?6400n"

/* How long any answer is waited for. */
enum { PATIENCE_MS = 2000 };

struct size {
	int cols, rows;
};

/* What is known of the terminal. input.c fills in its answers. */
struct terminal {
	int fd; /* -1 until it is needed, and if standard output is no terminal. */
	bool is_open;
	bool has_answered, is_silent;
	unsigned features;
	struct size size;
	bool kernel_knows_size;		    /* It does not on a serial line. */
	int colour;			    /* The last that was asked for. */
	volatile sig_atomic_t questions;    /* Those with no answer yet. */
	volatile sig_atomic_t awaits_frame; /* Likewise. */
	volatile sig_atomic_t was_resized;  /* `size` may be out of date. */
	volatile sig_atomic_t was_stopped;  /* Keys may have been let go unseen. */
	volatile sig_atomic_t is_stale;	    /* It may not show what was sent. */
	volatile sig_atomic_t resumptions;
};

extern struct terminal terminal PRIVATE(terminal);

/* terminal.c */

/* Bytes on their way. Signal handlers have their own, so nothing here uses stdio or the heap. */
struct output {
	int error;
	int patience_ms; /* For a terminal that takes nothing; -1 to wait as printf() would. */
	int resumptions; /* After one more, the rest is dropped: it would start in mid-sequence. */
	size_t size;
	char bytes[4096];
};

/* The most that may be added between two calls of output_reserve(). */
enum { OUTPUT_PIECE = 256 };

void output_start(struct output *out, int patience_ms) PRIVATE(output_start);
int output_flush(struct output *out) PRIVATE(output_flush);
void output_number(struct output *out, unsigned number) PRIVATE(output_number);

static inline void output_reserve(struct output *out)
{
	if (out->size > sizeof(out->bytes) - OUTPUT_PIECE)
		output_flush(out);
}

static inline void output_byte(struct output *out, unsigned byte)
{
	out->bytes[out->size++] = (char)byte;
}

static inline void output_text(struct output *out, const char *text)
{
	size_t size = __builtin_strlen(text);

	__builtin_memcpy(out->bytes + out->size, text, size);
	out->size += size;
}

int64_t now_ms(void) PRIVATE(now_ms);

/* Takes the size from the kernel, if that has said that it changed. */
void terminal_measure(void) PRIVATE(terminal_measure);

/* NULL if the program has not defined it. */
const uint16_t *terminal_glyph(int index) PRIVATE(terminal_glyph);

/* input.c */

/* Takes in what has come, or waits for some. Returns 0, -EINTR or -EIO. */
int input_read(int timeout_ms) PRIVATE(input_read);
void input_forget(void) PRIVATE(input_forget);

/* cells.c */

enum { MAX_COLS = 512, MAX_ROWS = 256 };

/* A character that has no glyph index is kept beside the buffer. Its cells have these glyphs. */
enum { GLYPH_OTHER = 1, GLYPH_WIDE_LEFT = 2, GLYPH_WIDE_RIGHT = 3 };

struct grid {
	struct size size;
	bool has_others;
	struct sys_videotext_cell cells[MAX_COLS * MAX_ROWS];
	uint32_t others[MAX_COLS * MAX_ROWS];
};

extern struct grid grid PRIVATE(grid);

static inline int cell_glyph(struct sys_videotext_cell cell)
{
	return cell.glyph | (cell.attributes & SYS_VIDEOTEXT_GLYPH_HIGH) << 8;
}

/* Gives the buffer the terminal's size. Returns whether that changed it. */
bool grid_fit(void) PRIVATE(grid_fit);

/* The character that shows a glyph on this terminal, or comes nearest. */
uint32_t glyph_character(int index) PRIVATE(glyph_character);

/* Returns the length, or 0 if `size` cuts it short. What is not UTF-8 gives U+FFFD. */
int utf8_read(const char *text, size_t size, uint32_t *character) PRIVATE(utf8_read);

/* present.c */

/* Sends the last frame again. It is safe in a signal handler. */
void present_again(struct output *out) PRIVATE(present_again);
