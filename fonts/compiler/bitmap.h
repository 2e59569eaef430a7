/* Drawing with bitmaps. */
#pragma once

#include "fonts/font.h"

/* Of the design that is being drawn. Nothing here puts ink beyond it. */
extern int cell_width;

/* A rectangle of ink, from `left` and `top` up to but not including `right` and `bottom`. */
void bitmap_fill(struct bitmap *bitmap, int left, int top, int right, int bottom);

struct bitmap bitmap_inverse(struct bitmap bitmap);
struct bitmap bitmap_either(struct bitmap a, struct bitmap b);
struct bitmap bitmap_both(struct bitmap a, struct bitmap b);

/* Left becomes right. */
struct bitmap bitmap_mirrored(struct bitmap bitmap);
