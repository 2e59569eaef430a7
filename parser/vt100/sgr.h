/* Select Graphic Rendition: from its parameters to colours and styles, and from those to a pen. */
#pragma once

#include "base/buffer.h"
#include "parser/vt100/parameters.h"
#include "renderer/cell.h"
#include "renderer/colour/palette.h"

/*
 * With the first bit a colour's name is 0xRRGGBB, and with the second an entry of the palette.
 * Without either, it is a number that palette_get() takes.
 */
enum { COLOUR_RGB = RGB_GIVEN, COLOUR_ENTRY = 1 << 25 };

/* The entry under a 24-bit colour, which is never shown. */
enum { COLOUR_STAND_IN = 16 };

struct colour {
	uint32_t name;
	uint8_t entry;
};

struct rendition {
	struct colour fg, bg;
	cell_t styles;
	bool faint;
	bool concealed;
};

/* That of plain text. */
struct rendition sgr_plain(const struct palette *palette);

void sgr_apply(struct rendition *rendition, const struct palette *palette,
	       const struct parameters *parameters);

/* Looks the colours up again, after the palette has changed. */
void sgr_follow_palette(struct rendition *rendition, const struct palette *palette);

/* The pen, with the nearest entries for 24-bit colours. */
cell_t sgr_pen(const struct rendition *rendition, const struct palette *palette);

/* The pen, with its 24-bit colours beside it. */
cell_t sgr_exact_pen(const struct rendition *rendition, const struct palette *palette,
		     rgb_pen_t *rgb);

/* A character, as it is stored in this rendition. */
static inline word_t sgr_word(const struct rendition *rendition, word_t character)
{
	return rendition->concealed ? character | WORD_CONCEALED : character;
}

/* Adds the parameters that would set this rendition. */
void sgr_describe(const struct rendition *rendition, struct buffer *out);

/* The style that a parameter turns on, and the one that it turns off; 0 for none. */
cell_t sgr_style_set_by(int number);
cell_t sgr_style_cleared_by(int number);
