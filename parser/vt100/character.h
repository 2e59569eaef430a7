/* How marks join the character in a cell. The log shares this with the terminal. */
#pragma once

#include "renderer/screen/grid.h"

/* The composed form if Unicode has one, or else the same word. */
word_t character_compose(word_t word, uint32_t mark);

/* That, or else the word with the mark added. The same word if it has no room. */
word_t character_with_mark(word_t word, uint32_t mark);

/* Changes the character that ends in column `x`, and nothing else about its cells. */
void character_replace(struct row *row, int x, word_t word);
