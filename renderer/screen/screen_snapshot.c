/* A screen's colours, glyphs and cursor as part of a snapshot. */
#include "renderer/screen/screen.h"

enum { RGB_MASK = 0xFFFFFF };

static void keep_palette(struct palette *palette, struct snapshot *snapshot)
{
	snapshot_raw(snapshot, palette->rgb);
	snapshot_raw(snapshot, palette->wanted);
	snapshot_raw(snapshot, palette->entries);
	snapshot_raw(snapshot, palette->foreground);
	snapshot_raw(snapshot, palette->background);
	snapshot_raw(snapshot, palette->phosphor);
	snapshot_bool(snapshot, &palette->plain_set[0]);
	snapshot_bool(snapshot, &palette->plain_set[1]);
	snapshot_bool(snapshot, &palette->has_cube);
	for (int i = 0; i < PALETTE_SIZE; i++)
		palette->rgb[i] &= RGB_MASK;
	palette->phosphor &= RGB_MASK;
}

void screen_snapshot(struct screen *screen, struct snapshot *snapshot)
{
	struct grid_size size = grid_size(screen->grid);
	struct cursor *cursor = &screen->cursor;
	/* The theme's glyphs may be a whole font, and the next worker has them too. */
	bool has_own_glyphs = glyphs_definitions(screen->glyphs) != screen->theme_definitions;

	keep_palette(&screen->palette, snapshot);
	keep_palette(&screen->theme_palette, snapshot);
	snapshot_bool(snapshot, &has_own_glyphs);
	if (has_own_glyphs) {
		glyphs_snapshot(screen->glyphs, snapshot);
		snapshot_raw(snapshot, screen->theme_definitions);
	} else if (snapshot->loading) {
		snapshot_check(snapshot, glyphs_assign(screen->glyphs, screen->theme->glyphs) == 0);
		screen->theme_definitions = glyphs_definitions(screen->glyphs);
	}
	snapshot_int(snapshot, &cursor->y, 0, size.rows - 1);
	snapshot_int(snapshot, &cursor->x, 0, size.cols - 1);
	cursor->shape = snapshot_value(snapshot, cursor->shape, CURSOR_BLOCK, CURSOR_BAR);
	snapshot_bool(snapshot, &cursor->visible);
	snapshot_bool(snapshot, &cursor->blinking);
	snapshot_int(snapshot, &screen->indent, 0, GRID_MAX_COLS);
	snapshot_bool(snapshot, &screen->reversed);
	snapshot_bool(snapshot, &screen->hidden);
}
