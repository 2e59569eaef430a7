/* ISO 2022 as DEC used it: four slots for character sets, and shifts that choose among them. */
#pragma once

#include "parser/vt100/state.h"

struct charsets vt100_default_charsets(void);

/* How many sets a slot can choose from. */
int vt100_charset_count(void);

/* The character for a byte of GL or GR, or 0 if it prints nothing. */
uint32_t vt100_translate(const struct vt100 *vt, uint8_t byte);

/* Carries out the escape sequence just parsed, if it puts a set in a slot. */
void vt100_designate(struct vt100 *vt);

void vt100_shift_out(struct vt100 *vt);
void vt100_shift_in(struct vt100 *vt);
