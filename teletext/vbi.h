/*
 * Teletext and the wide-screen signal as pixels, in a 625-line raster that reaches up into the
 * vertical blanking interval. Its even rows are the first field's.
 */
#pragma once

#include "renderer/scale/surface.h"

/* The first rows are lines 7 to 22 and 320 to 335. The usual picture follows, from line 23. */
enum { VBI_FIELD_LINES = 16, VBI_LINES = 2 * VBI_FIELD_LINES, VBI_PICTURE_LINES = 576 };
enum { VBI_WIDTH = 720, VBI_HEIGHT = 610, VBI_PACKET_SIZE = 42, VBI_FRAME_MS = 40 };

/* The first field's packets, then the second's. A line without data is all zeros. */
struct vbi_frame {
	uint8_t packets[VBI_LINES][VBI_PACKET_SIZE];
};

struct vbi;

/* `porch` is the pixels from the start of the sync pulse to a row. NULL if memory runs out. */
struct vbi *vbi_create(int porch, bool wide_screen);
void vbi_destroy(struct vbi *vbi);

/* Paints every row outside the picture, and the picture's first, which has the signal. */
void vbi_paint(struct vbi *vbi, const struct vbi_frame *frame, const struct surface *surface);
