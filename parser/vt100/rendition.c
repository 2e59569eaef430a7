/* How text and the cursor look: SGR, protection from erasing, and the cursor's style. */

#include <endian.h>
#include <string.h>

#include "parser/dialect.h"
#include "parser/vt100/vt100.h"

static inline void update_pens(struct vt100 *vt)
{
	const struct rendition *rendition = &vt->rendition;

	vt->erase_pen = cell_pen(rendition->fg.entry, rendition->bg.entry, 0);
	if (rendition->faint | rendition->concealed |
	    ((rendition->fg.name | rendition->bg.name) & COLOUR_RGB)) {
		vt->pen = sgr_exact_pen(rendition, &vt->screen->palette, &vt->rgb);
		if (rendition->fg.name & COLOUR_RGB)
			vt->erase_pen =
				cell_pen(vt->screen->palette.foreground, rendition->bg.entry, 0);
	} else {
		vt->pen = vt->erase_pen | rendition->styles;
		vt->rgb = 0;
	}
}

void vt100_follow_palette(struct vt100 *vt)
{
	sgr_follow_palette(&vt->rendition, &vt->screen->palette);
	update_pens(vt);
}

static void select_rendition(struct vt100 *vt)
{
	sgr_apply(&vt->rendition, &vt->screen->palette, &vt->parser.sequence.parameters);
	update_pens(vt);
}

/*
 * Reads up to three digits, and returns the byte after them. Four must be readable. It has no
 * branch, since the number of digits in a colour is too random to predict.
 */
static inline const uint8_t *read_level(const uint8_t *at, unsigned *level)
{
	uint32_t bytes;

	memcpy(&bytes, at, sizeof(bytes));
	bytes = le32toh(bytes) ^ 0x30303030;

	int bits = __builtin_ctz((((bytes + 0x76767676) | bytes) & 0x808080) | 0x80000000) - 7;
	uint32_t digits = bytes << 8 << (24 - bits);

	*level = ((digits * 10 + (digits >> 8)) & 0x00FF00FF) * (100 << 16 | 1) >> 16;
	return at + bits / 8;
}

/* The rest of "38;5;N" or "38;2;R;G;B". Returns the byte after it, or NULL. */
static inline const uint8_t *read_colour(const uint8_t *at, const struct palette *palette,
					 struct colour *colour)
{
	unsigned levels[3];

	if (memcmp(at, "8;5;", 4) == 0) {
		at = read_level(at + 4, &levels[0]);
		*colour = (struct colour){ levels[0], palette->entries[levels[0] % PALETTE_SIZE] };
		return levels[0] < PALETTE_SIZE ? at : NULL;
	}
	if (memcmp(at, "8;2;", 4) != 0 || *(at = read_level(at + 4, &levels[0])) != ';' ||
	    *(at = read_level(at + 1, &levels[1])) != ';')
		return NULL;
	at = read_level(at + 1, &levels[2]);
	*colour = (struct colour){ COLOUR_RGB | levels[0] << 16 | levels[1] << 8 | levels[2],
				   COLOUR_STAND_IN };
	return (levels[0] | levels[1] | levels[2]) <= UINT8_MAX ? at : NULL;
}

const uint8_t *vt100_select_colours(struct vt100 *vt, const uint8_t *at, const uint8_t *end)
{
	struct colour fg = vt->rendition.fg, bg = vt->rendition.bg;

	do {
		struct colour colour;
		uint8_t ground = end - at >= (ptrdiff_t)sizeof("38;2;255;255;255") ? *at : 0;

		if ((ground != '3' && ground != '4') ||
		    !(at = read_colour(at + 1, &vt->screen->palette, &colour)))
			return NULL;
		if (ground == '3')
			fg = colour;
		else
			bg = colour;
	} while (*at++ == ';');
	if (at[-1] != 'm')
		return NULL;
	vt->rendition.fg = fg;
	vt->rendition.bg = bg;
	vt->repeatable = 0;
	update_pens(vt);
	return at;
}

static void select_protection(struct vt100 *vt)
{
	enum { PROTECT = 1, UNPROTECT };

	if (vt100_parameter(vt, 0) > UNPROTECT)
		return;
	vt->protection = PROTECTION_DEC;
	vt->protected = vt100_parameter(vt, 0) == PROTECT;
}

static void start_protected_area(struct vt100 *vt)
{
	vt->protection = PROTECTION_ISO;
	vt->protected = true;
}

static void end_protected_area(struct vt100 *vt)
{
	vt->protected = false;
}

/* DECSCUSR numbers each of these twice, from 1: first blinking, then steady. */
static const enum cursor_shape cursor_shapes[] = { CURSOR_BLOCK, CURSOR_UNDERSCORE, CURSOR_BAR };

/*
 * The user has the last word on blinking, because terminfo's ways of restoring the cursor (cnorm
 * and Se) both ask for a steady one.
 */
void vt100_style_cursor(struct vt100 *vt)
{
	struct cursor *cursor = &vt->screen->cursor;

	cursor_set_default(cursor, &vt->context->options, CURSOR_BLOCK,
			   vt->modes & MODE_BLINK || vt->cursor_style % 2 == 1);
	if (vt->cursor_style > 0)
		cursor->shape = cursor_shapes[(vt->cursor_style - 1) / 2];
}

int vt100_cursor_style(const struct vt100 *vt)
{
	int index = ARRAY_LEN(cursor_shapes) - 1;

	while (index > 0 && cursor_shapes[index] != vt->screen->cursor.shape)
		index--;
	return 2 * index + (vt->screen->cursor.blinking ? 1 : 2);
}

static void select_cursor_style(struct vt100 *vt)
{
	if (vt100_parameter(vt, 0) > 2 * (int)ARRAY_LEN(cursor_shapes))
		return;
	vt->cursor_style = vt100_parameter(vt, 0);
	vt100_set_modes(vt, MODE_BLINK, false);
	vt100_style_cursor(vt);
}

const struct sequence_row vt100_rendition_sequences[] = {
	{ CSI('m'), LEVEL_VT100, select_rendition },		  /* SGR */
	{ CSI_WITH('"', 'q'), LEVEL_VT200, select_protection },	  /* DECSCA */
	{ ESC('V'), LEVEL_VT100, start_protected_area },	  /* SPA */
	{ ESC('W'), LEVEL_VT100, end_protected_area },		  /* EPA */
	{ CSI_WITH(' ', 'q'), LEVEL_VT100, select_cursor_style }, /* DECSCUSR */
	{ 0 },
};
