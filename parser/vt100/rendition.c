/* How text and the cursor look: SGR, protection from erasing, and the cursor's style. */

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
