/* Going back to how the terminal starts. */

#include <string.h>

#include "parser/vt100/vt100.h"

static struct saved_cursor nothing_saved(const struct vt100 *vt)
{
	return (struct saved_cursor){ .rendition = sgr_plain(&vt->screen->palette),
				      .charsets = vt100_default_charsets() };
}

/* DEC's manuals turn wrapping off here. xterm turns it on, and terminfo relies on that. */
static void soft_reset(struct vt100 *vt)
{
	vt100_set_modes(vt,
			MODE_KEYBOARD_LOCKED | MODE_INSERT | MODE_CURSOR_KEYS | MODE_ORIGIN |
				MODE_BLINK | MODE_NATIONAL | MODE_REVERSE_WRAP | MODE_KEYPAD |
				MODE_SIDE_MARGINS,
			false);
	vt100_set_modes(vt, MODE_WRAP, true);
	vt->margins = vt100_whole_screen(vt);
	vt->charsets = vt100_default_charsets();
	vt->rendition = sgr_plain(&vt->screen->palette);
	vt->protected = false;
	vt->protection = PROTECTION_NONE;
	vt->saved[vt->page] = nothing_saved(vt);
	vt->cursor_style = 0;
	vt->keys = (struct keys){ 0 };
	vt->screen->cursor.visible = true;
	vt->screen->held = false;
	vt100_follow_palette(vt);
	vt100_style_cursor(vt);
}

void vt100_reset_settings(struct vt100 *vt)
{
	vt->modes = MODE_NO_ECHO | MODE_REPEAT | MODE_WHEEL_KEYS;
	vt->saved_modes.known = 0;
	memset(vt->known, 0, sizeof(vt->known));
	vt->level = LEVEL_VT400;
	vt->eight_bit_replies = false;
	vt->exact_extent = false;
	vt->dld = (struct dld){ 0 };
	vt->parser.vt52 = false;
	vt->parser.eight_bit = false;
	vt->screen->reversed = false;
	for (int page = 0; page < PAGE_COUNT; page++)
		vt->saved[page] = nothing_saved(vt);
	vt100_reset_tabs(vt);
	soft_reset(vt);
}

static void hard_reset(struct vt100 *vt)
{
	vt100_show_page(vt, PAGE_MAIN);
	/* First, so that there is no history to colour or wrap anew. */
	vt100_clear_everything(vt);
	screen_reset_theme(vt->screen);
	vt100_request_size(vt, vt->home_size);
	vt100_reset_settings(vt);
	vt100_clear_everything(vt);
}

static void select_level(struct vt100 *vt)
{
	enum { CLASS_LAST = 65, SEVEN_BIT = 1 };
	int class = vt100_parameter(vt, 0);

	if (class <= CLASS_BASE || class > CLASS_LAST)
		return;
	soft_reset(vt);
	vt->level = MIN(class - CLASS_BASE, LEVEL_VT400);
	vt->eight_bit_replies = vt->level > LEVEL_VT100 && vt100_parameter(vt, 1) != SEVEN_BIT;
}

static void select_reply_bits(struct vt100 *vt)
{
	vt->eight_bit_replies = vt->parser.sequence.final == 'G';
}

const struct sequence_row vt100_reset_sequences[] = {
	{ ESC('c'), LEVEL_VT100, hard_reset },	/* RIS */
	{ VT52('c'), LEVEL_VT100, hard_reset }, /* No VT52 had it, but `reset` must work. */
	{ CSI_WITH('!', 'p'), LEVEL_VT100, soft_reset },	/* DECSTR */
	{ CSI_WITH('"', 'p'), LEVEL_VT100, select_level },	/* DECSCL */
	{ ESC_WITH(' ', 'F'), LEVEL_VT200, select_reply_bits }, /* S7C1T */
	{ ESC_WITH(' ', 'G'), LEVEL_VT200, select_reply_bits }, /* S8C1T */
	{ 0 },
};
