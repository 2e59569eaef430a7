/* What Unicode says about characters in cells: their width, and how marks join them. */
#pragma once

#include "renderer/screen/grid.h"

/* The columns that a character takes: 0, 1 or 2, as programs expect from wcwidth(). */
int character_width(uint32_t codepoint);

/* Adds a character of no width to the one that ends in column `x`. A third mark is dropped. */
void character_combine(struct row *row, int x, uint32_t mark);
