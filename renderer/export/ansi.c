#include "renderer/export/ansi.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "renderer/export/export.h"
#include "renderer/screen/tails.h"

enum { FOREGROUND = 30, BACKGROUND = 40, EXTENDED = 8, BRIGHT = 60, GREYS = 232, GREY_COUNT = 24 };

static int cube_step(uint32_t level)
{
	return level < 48 ? 0 : level < 115 ? 1 : (int)(level - 35) / 40;
}

/* The nearest of xterm's cube and greys, which look the same in every terminal. */
static int fixed_number(uint32_t rgb)
{
	uint32_t red = rgb >> 16, green = rgb >> 8 & 0xFF, blue = rgb & 0xFF;

	if (red == green && green == blue && red > 4 && red < 247)
		return GREYS + MIN(((int)red - 3) / 10, GREY_COUNT - 1);
	return PALETTE_ANSI + 36 * cube_step(red) + 6 * cube_step(green) + cube_step(blue);
}

/* A colour goes by its number, as the program gave it, unless it is no longer the theme's. */
static void add_colour(const struct screen *screen, uint8_t entry, int base, struct buffer *out)
{
	const struct palette *palette = &screen->palette, *usual = &screen->theme_palette;
	bool is_back = base == BACKGROUND;
	uint32_t rgb = palette->rgb[entry];
	const uint8_t *named = memchr(palette->entries, entry, PALETTE_ANSI);
	int number = named ? (int)(named - palette->entries) : 0;

	if (!screen->teletext && entry == (is_back ? palette->background : palette->foreground) &&
	    rgb == usual->rgb[is_back ? usual->background : usual->foreground])
		return;
	if (screen->teletext || !named || rgb != usual->rgb[usual->entries[number]])
		buffer_printf(out, ";%d;5;%d", base + EXTENDED, fixed_number(rgb));
	else
		buffer_printf(out, ";%d", base + number % EXTENDED + number / EXTENDED * BRIGHT);
}

static cell_t pen_at(const struct screen *screen, const struct row *row, int x)
{
	return (row->cells[x] & ~CELL_GLYPH_MASK) ^ (screen->reversed ? CELL_REVERSE : 0);
}

static void add_pen(const struct screen *screen, cell_t pen, struct buffer *out)
{
	static const struct {
		cell_t bit;
		int number;
	} styles[] = { { CELL_BOLD, 1 },  { CELL_ITALIC, 3 },  { CELL_UNDERLINE, 4 },
		       { CELL_FLASH, 5 }, { CELL_REVERSE, 7 }, { CELL_STRIKEOUT, 9 } };

	buffer_add_text(out, "\033[0");
	for (size_t i = 0; i < ARRAY_LEN(styles); i++)
		if (pen & styles[i].bit)
			buffer_printf(out, ";%d", styles[i].number);
	add_colour(screen, cell_fg(pen), FOREGROUND, out);
	add_colour(screen, cell_bg(pen), BACKGROUND, out);
	buffer_add_byte(out, 'm');
}

/* Controls, and the marks that would make a terminal reorder its line. */
static bool is_unsafe(uint32_t codepoint)
{
	return unicode_is_control(codepoint) || (codepoint >= 0x2028 && codepoint <= 0x202E) ||
	       (codepoint >= 0x2066 && codepoint <= 0x2069);
}

/* Whether a cell can go as it is, between columns `from` and `to`. Otherwise it goes as a space. */
static bool is_printable(const struct screen *screen, const struct row *row, int x, int from,
			 int to)
{
	cell_t cell = row->cells[x];
	word_t word = row_get(row, x);
	uint32_t cluster[CLUSTER_MAX];

	for (int i = tails_spell(screen, word, cluster) - 1; i >= 0; i--)
		if (is_unsafe(cluster[i]))
			return false;
	/* Text of double height is given once. */
	return !screen->hidden && row->half != ESCAPE_BOTTOM &&
	       !cell_has_escape(cell, ESCAPE_BOTTOM) && !(word & WORD_CONCEALED) &&
	       (cell_fg(cell) != cell_bg(cell) || cell & CELL_BOLD) &&
	       !(x == from && cell_has_escape(cell, ESCAPE_RIGHT)) &&
	       !(x == to - 1 && cell_has_escape(cell, ESCAPE_LEFT));
}

/* Terminals disagree about the widths of characters, so `placed` gives the column after each. */
static void add_cells(const struct screen *screen, const struct row *row, int from, int to,
		      bool placed, struct buffer *out)
{
	/* No cell has this pen, so that Teletext's plain colours are sent too. */
	const cell_t plain = screen->teletext ? CELL_GLYPH_MASK : screen_plain_pen(screen);
	cell_t pen = plain;
	int end = to;

	while (end > from && pen_at(screen, row, end - 1) == plain &&
	       cell_glyph(row->cells[end - 1]) == ' ')
		end--;
	for (int x = from; x < end; x++) {
		size_t before;

		if (pen_at(screen, row, x) != pen)
			add_pen(screen, pen = pen_at(screen, row, x), out);
		before = out->size;
		if (is_printable(screen, row, x, from, to))
			export_row_text(screen, row, x, x + 1, 0, out);
		else
			buffer_add_byte(out, ' ');
		if (placed && out->size != before + 1 && x + 1 < end &&
		    !cell_has_escape(row->cells[x], ESCAPE_LEFT))
			buffer_printf(out, "\033[%dG", x - from + 2);
	}
	if (pen != plain)
		buffer_add_text(out, "\033[m");
}

void ansi_add_screen(const struct screen *screen, struct buffer *out)
{
	struct grid_size size = grid_size(screen->grid);
	struct spare_row spare;

	for (int y = 0; y < size.rows; y++) {
		const struct row *row = screen_shown_row(screen, y, &spare);

		add_cells(screen, row, 0, row_cols(row, size.cols), false, out);
		buffer_add_byte(out, '\n');
	}
}

void ansi_window_release(struct ansi_window *window)
{
	for (int y = 0; y < window->size.rows; y++)
		buffer_free(&window->rows[y]);
	free(window->rows);
	buffer_free(&window->cursor);
	*window = (struct ansi_window){ 0 };
}

int ansi_window_resize(struct ansi_window *window, struct grid_size size)
{
	ansi_window_release(window);
	size = (struct grid_size){ CLAMP(size.cols, 1, GRID_MAX_COLS),
				   CLAMP(size.rows, 1, GRID_MAX_ROWS) };
	window->rows = calloc((size_t)size.rows, sizeof(*window->rows));
	if (!window->rows)
		return -ENOMEM;
	window->size = size;
	return 0;
}

/* Where a window of `room` starts, having moved as little as it must to hold `wanted`. */
static int follow(int start, int room, int length, int wanted)
{
	return CLAMP(CLAMP(start, wanted - room + 1, wanted), 0, MAX(length - room, 0));
}

/* Leaves `fresh` empty. Returns whether it differed from what was sent before. */
static bool send_if_new(struct buffer *sent, struct buffer *fresh, bool always, struct buffer *out)
{
	bool differs = always || strcmp(buffer_text(sent), buffer_text(fresh)) != 0;

	out->failed |= fresh->failed;
	if (differs) {
		struct buffer old = *sent;

		buffer_add(out, fresh->data, fresh->size);
		*sent = *fresh;
		*fresh = old;
	}
	buffer_truncate(fresh, 0);
	return differs;
}

void ansi_window_update(struct ansi_window *window, const struct screen *screen, struct buffer *out)
{
	struct grid_size size = grid_size(screen->grid), room = window->size;
	struct grid_point *corner = &window->corner;
	struct grid_point at = { screen->cursor.y + grid_view_offset(screen->grid),
				 screen->cursor.x };
	bool has_cursor = screen->cursor.visible && at.y < size.rows, changed = false;
	struct buffer fresh = { 0 };
	struct spare_row spare;

	/* A program that hides the cursor still leaves it where the action is. */
	corner->y = follow(corner->y, room.rows, size.rows, at.y < size.rows ? at.y : 0);
	corner->x = follow(at.x < room.cols ? 0 : corner->x, room.cols, size.cols, at.x);
	for (int y = 0; y < room.rows; y++) {
		buffer_printf(&fresh, "\033[%dH\033[K", y + 1);
		if (corner->y + y < size.rows) {
			const struct row *row = screen_shown_row(screen, corner->y + y, &spare);

			add_cells(screen, row, corner->x,
				  MIN(row_cols(row, size.cols), corner->x + room.cols), true,
				  &fresh);
		}
		changed |= send_if_new(&window->rows[y], &fresh, false, out);
	}
	if (has_cursor)
		buffer_printf(&fresh, "\033[%d;%dH", at.y - corner->y + 1, at.x - corner->x + 1);
	buffer_add_text(&fresh, has_cursor ? "\033[?25h" : "\033[?25l");
	send_if_new(&window->cursor, &fresh, changed, out);
	buffer_free(&fresh);
}
