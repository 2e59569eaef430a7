/* Sixel pictures: where their strips go on the screen, and what programs may ask about them. */
#pragma once

#include "parser/vt100/state.h"

/* Takes the parser's TOKEN_DATA. The picture ends when the parser has left PARSE_DATA. */
void vt100_graphics_data(struct vt100 *vt, const uint8_t *at, const uint8_t *end);

/* Forgets the rest of a picture that is arriving. */
void vt100_graphics_abandon(struct vt100 *vt);
