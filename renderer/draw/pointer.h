/* The mouse's arrow, which is drawn over a frame. */
#pragma once

#include "renderer/draw/frame.h"

/* Call after frame_draw(), whose next call rubs it out. Its tip is the frame's pixel x, y. */
void pointer_draw(struct frame *frame, int x, int y);
