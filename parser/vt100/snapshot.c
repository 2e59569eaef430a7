/* The terminal's state and both its pages, as part of a snapshot. */

#include "parser/vt100/vt100.h"
#include "renderer/screen/pictures.h"
#include "renderer/screen/tails.h"

enum { CURSOR_STYLE_MAX = 6 };

static void keep_colour(struct colour *colour, struct snapshot *snapshot)
{
	int name = snapshot_value(snapshot, (int)colour->name, 0, COLOUR_ENTRY | UINT8_MAX);

	if (snapshot_check(snapshot, name >= COLOUR_RGB || name <= PALETTE_BACKGROUND))
		colour->name = (uint32_t)name;
	snapshot_raw(snapshot, colour->entry);
}

static void keep_rendition(struct rendition *rendition, struct snapshot *snapshot)
{
	keep_colour(&rendition->fg, snapshot);
	keep_colour(&rendition->bg, snapshot);
	snapshot_raw(snapshot, rendition->styles);
	rendition->styles &= CELL_STYLE_MASK;
	snapshot_bool(snapshot, &rendition->faint);
	snapshot_bool(snapshot, &rendition->concealed);
}

static void keep_charsets(struct charsets *charsets, struct snapshot *snapshot)
{
	for (int slot = 0; slot < CHARSET_SLOTS; slot++)
		charsets->slots[slot] = snapshot_value(snapshot, charsets->slots[slot], 0,
						       vt100_charset_count() - 1);
	charsets->left = snapshot_value(snapshot, charsets->left, 0, CHARSET_SLOTS - 1);
	charsets->right = snapshot_value(snapshot, charsets->right, 0, CHARSET_SLOTS - 1);
	charsets->single_shift =
		snapshot_value(snapshot, charsets->single_shift, 0, CHARSET_SLOTS - 1);
}

static void keep_saved_cursor(struct saved_cursor *saved, struct grid_size size,
			      struct snapshot *snapshot)
{
	grid_snapshot_point(&saved->at, size, snapshot);
	snapshot_bool(snapshot, &saved->pending_wrap);
	snapshot_bool(snapshot, &saved->origin);
	snapshot_bool(snapshot, &saved->protected);
	keep_rendition(&saved->rendition, snapshot);
	keep_charsets(&saved->charsets, snapshot);
}

static void keep_place(struct vt100 *vt, struct snapshot *snapshot)
{
	struct rectangle *margins = &vt->margins;

	snapshot_int(snapshot, &vt->y, 0, vt->size.rows - 1);
	snapshot_int(snapshot, &vt->x, 0, vt->size.cols - 1);
	snapshot_bool(snapshot, &vt->pending_wrap);
	snapshot_int(snapshot, &margins->top, 0, vt->size.rows - 1);
	snapshot_int(snapshot, &margins->bottom, margins->top, vt->size.rows - 1);
	snapshot_int(snapshot, &margins->left, 0, vt->size.cols - 2);
	snapshot_int(snapshot, &margins->right, margins->left + 1, vt->size.cols - 1);
	for (int x = 0; x < GRID_MAX_COLS; x++)
		snapshot_bool(snapshot, &vt->tabs[x]);
}

static void keep_modes(struct vt100 *vt, struct snapshot *snapshot)
{
	snapshot_raw(snapshot, vt->modes);
	snapshot_raw(snapshot, vt->saved_modes);
	grid_snapshot_size(&vt->home_size, snapshot);
	snapshot_int(snapshot, &vt->narrow_cols, 0, GRID_MAX_COLS);
	snapshot_int(snapshot, &vt->level, LEVEL_VT100, LEVEL_VT400);
	snapshot_int(snapshot, &vt->cursor_style, 0, CURSOR_STYLE_MAX);
	snapshot_bool(snapshot, &vt->eight_bit_replies);
	snapshot_bool(snapshot, &vt->exact_extent);
	snapshot_bool(snapshot, &vt->parser.vt52);
	snapshot_bool(snapshot, &vt->parser.eight_bit);
}

static void keep_keys(struct keys *keys, struct snapshot *snapshot)
{
	snapshot_raw(snapshot, keys->flags);
	snapshot_bool(snapshot, &keys->has_remote);
	snapshot_bool(snapshot, &keys->has_signal_keys);
	snapshot_int(snapshot, &keys->other_keys, 0, OTHER_KEYS_LEVEL_MAX);
	snapshot_int(snapshot, &keys->main_other_keys, 0, OTHER_KEYS_LEVEL_MAX);
}

/* A sequence that was half read is left out, since the bytes that ended it may be lost. */
void vt100_snapshot(void *state, struct snapshot *snapshot)
{
	struct vt100 *vt = state;

	pictures_plan_snapshot(vt->screen, snapshot);
	for (int page = 0; page < PAGE_COUNT; page++) {
		grid_snapshot(vt->pages[page], snapshot, page == PAGE_MAIN);
		keep_saved_cursor(&vt->saved[page], vt->size, snapshot);
	}
	vt->page = snapshot_value(snapshot, vt->page, 0, PAGE_COUNT - 1);
	vt->screen->grid = vt->grid = vt->pages[vt->page];
	vt->screen->alternate = vt->page == PAGE_ALTERNATE;
	pictures_snapshot(vt->screen, snapshot);
	tails_snapshot(vt->screen, snapshot);
	snapshot_raw(snapshot, vt->screen->palette.cursor);
	keep_place(vt, snapshot);
	keep_modes(vt, snapshot);
	keep_keys(&vt->keys, snapshot);
	keep_rendition(&vt->rendition, snapshot);
	keep_charsets(&vt->charsets, snapshot);
	snapshot_bool(snapshot, &vt->protected);
	vt->protection = snapshot_value(snapshot, vt->protection, PROTECTION_NONE, PROTECTION_ISO);
	for (int set = 0; set < DLD_SETS; set++) {
		snapshot_text(snapshot, vt->dld.names[set], DLD_NAME_SIZE);
		snapshot_bool(snapshot, &vt->dld.has_96[set]);
		snapshot_bool(snapshot, &vt->dld.for_132_columns[set]);
	}
	if (snapshot->loading) {
		vt->redraw.is_awaited = false;
		vt->x = MIN(vt->x, row_cols(vt100_row(vt, vt->y), vt->size.cols) - 1);
		vt100_follow_palette(vt);
	}
}
