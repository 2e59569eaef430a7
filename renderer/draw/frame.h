/*
 * The logical frame: a screen drawn as 8-bit palette indices, twelve rows to a cell. It
 * remembers what each cell showed, and draws only those that differ.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "renderer/draw/damage.h"
#include "renderer/layout/layout.h"
#include "renderer/screen/screen.h"

/* The moment to draw. `{ 0 }` shows flashing text and the cursor. */
struct phase {
	bool flash_off;
	bool cursor_off;  /* Means nothing to a steady cursor. */
	bool flash_swaps; /* Flashing exchanges the colours, rather than hiding the ink. */
};

struct frame {
	struct grid_size size;
	int cell_width;
	int width, height;
	uint8_t *pixels;		/* `height` rows of `width` bytes. */
	uint32_t colours[PALETTE_SIZE]; /* The palette's, but for those that pictures borrow. */
	struct border border;
	bool test_card;
	const struct kernels *kernels; /* What draws and scales it: at first, the fastest. */
	struct backdrop backdrop;      /* It holds a reference. Only a scaler draws it. */
	bool fills_raster;	       /* What lies around the picture is not all black. */

	/* For drawing it at another size. None of it points into the screen, which may be gone. */
	struct lettering lettering;
	struct tile *tiles;
	struct glyphs *glyphs;
	unsigned typeface; /* Changes when equal tiles may no longer look the same. */
	bool teletext;
	struct pointer_mark {
		bool shows;
		int x, y;
		uint8_t light, dark;
	} pointer;

	/* What the last frame_draw() found. A change of size or colours damages everything. */
	struct damage damage;
	bool changed;
	bool has_flash;		  /* Something would look different with `flash_off`. */
	bool has_blinking_cursor; /* Likewise with `cursor_off`. */

	struct frame_memory *memory;
};

/* NULL if memory runs out. It takes its size from the screens that it draws. */
struct frame *frame_create(void);
void frame_destroy(struct frame *frame);

/* Any screen may follow any other. Allocates only for a new size or glyphs: 0 or -ENOMEM. */
int frame_draw(struct frame *frame, const struct screen *screen, struct phase phase);

/* Notes that cells of a row have changed. */
void frame_damage(struct frame *frame, int y, int from, int to);

/* For whoever has drawn over these cells: they are damaged now, and drawn again the next time. */
void frame_forget_cells(struct frame *frame, int y, int from, int to);
