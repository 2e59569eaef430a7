/* The mouse's arrow, which is drawn over a frame. */
#pragma once

#include "renderer/draw/frame.h"

/* Call after frame_draw(), whose next call rubs it out. Its tip is the frame's pixel x, y. */
void pointer_draw(struct frame *frame, int x, int y);

/* While it shows: the cells that it lies on, and its colour at a pixel of the frame, or -1. */
struct rect pointer_cells(const struct frame *frame);
int pointer_entry_at(const struct frame *frame, int x, int y);
