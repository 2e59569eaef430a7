#include "daemon/worker/overlay/banner.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/unicode.h"
#include "base/utf8.h"

enum { BLACK = 0x000000, YELLOW = 0xFFFF55, WHITE = 0xFFFFFF, NAVY = 0x000087 };

/* By colour and not by number, since Teletext and programs have palettes of their own. */
static cell_t pen_of(const struct screen *screen, uint32_t ink, uint32_t paper)
{
	return cell_pen(palette_nearest(&screen->palette, ink),
			palette_nearest(&screen->palette, paper), 0);
}

static void expire(void *user)
{
	struct banner *banner = user;

	buffer_free(&banner->text);
	banner->changed(banner->user);
}

void banner_init(struct banner *banner, struct loop *loop, void (*changed)(void *user), void *user)
{
	*banner = (struct banner){ .changed = changed, .user = user };
	timer_init(&banner->timer, loop, expire, banner);
}

void banner_release(struct banner *banner)
{
	timer_stop(&banner->timer);
	buffer_free(&banner->text);
}

void banner_set(struct banner *banner, const char *text, int milliseconds)
{
	banner_release(banner);
	for (const char *end = text + strlen(text); text < end;) {
		uint32_t codepoint = utf8_next(&text, end);

		buffer_add_utf8(&banner->text, unicode_is_control(codepoint) ? ' ' : codepoint);
	}

	/* A cell that is printed on has no room for an accent of its own. */
	char *composed = (char *)utf8proc_NFC((const uint8_t *)buffer_text(&banner->text));

	if (composed) {
		buffer_truncate(&banner->text, 0);
		buffer_add_text(&banner->text, composed);
	}
	free(composed);
	banner->milliseconds = milliseconds;
	banner->changed(banner->user);
}

void banner_allow(struct banner *banner, bool allowed)
{
	if (!allowed)
		timer_stop(&banner->timer);
	else if (banner->text.size && !banner->timer.running)
		timer_start(&banner->timer, banner->milliseconds);
}

bool banner_is_drawn(const struct banner *banner)
{
	return banner->timer.running || banner->watchers;
}

struct line {
	size_t size;
	int width;
};

/* As much of the text as fits, up to a space if there is one. */
static struct line fit_line(const char *text, int room)
{
	const char *at = text, *end = text + strlen(text);
	struct line all = { 0 }, words = { 0 };

	while (at < end) {
		if (*at == ' ')
			words = all;

		int width = all.width + unicode_width(utf8_next(&at, end));

		if (width > room && all.size)
			return words.size ? words : all;
		all = (struct line){ (size_t)(at - text), width };
	}
	return all;
}

static const char *after_line(const char *text, struct line line)
{
	return text + line.size + strspn(text + line.size, " ");
}

static int cursor_row(const struct screen *shown)
{
	return shown->cursor.visible ? shown->cursor.y : grid_size(shown->grid).rows;
}

/* From row `top`, or else at the bottom. What neither has room for ends in an ellipsis. */
static void draw_text(const char *text, int top, struct screen *shown)
{
	struct grid_size size = grid_size(shown->grid);
	cell_t pen = pen_of(shown, WHITE, NAVY) | CELL_BOLD;
	int room = MAX(size.cols - 2, 1), cursor = MIN(cursor_row(shown), size.rows), rows = 0;
	int above = cursor - top, below = size.rows - 1 - cursor;

	for (const char *at = text; *at; rows++)
		at = after_line(at, fit_line(at, room));

	bool is_on_top = rows <= above || above >= below;

	rows = MIN(rows, is_on_top ? above : below);
	for (int y = is_on_top ? top : size.rows - rows; rows > 0; rows--, y++) {
		struct line line = fit_line(text, room);
		struct buffer words = { 0 };

		buffer_add(&words, text, line.size);
		text = after_line(text, line);
		if (rows == 1 && *text)
			buffer_add_text(&words, "…");
		grid_erase_rows(shown->grid, y, y + 1, pen);
		grid_print(shown->grid, y, MAX(size.cols - line.width, 0) / 2, buffer_text(&words),
			   pen);
		buffer_free(&words);
	}
}

/* In the top right corner, unless the cursor is there. */
static void draw_mark(struct screen *shown)
{
	static const char mark[] = " Attached ";
	struct grid_size size = grid_size(shown->grid);
	int x = MAX(size.cols - (int)strlen(mark), 0);
	int y = cursor_row(shown) == 0 && shown->cursor.x >= x ? size.rows - 1 : 0;
	struct row *row = grid_row(shown->grid, y);
	cell_t pen = pen_of(shown, BLACK, YELLOW);

	/* A program cannot hide it, by a row of double width or by blacking the picture out. */
	row->wide = false;
	row->half = 0;
	if (shown->hidden)
		grid_erase_rows(shown->grid, 0, size.rows, screen_plain_pen(shown));
	shown->hidden = false;
	if (x > 0 && cell_has_escape(row->cells[x], ESCAPE_RIGHT))
		row_erase(row, x - 1, x, pen);
	grid_print(shown->grid, y, x, mark, pen);
}

void banner_draw(const struct banner *banner, struct screen *shown)
{
	if (banner->timer.running)
		draw_text(buffer_text(&banner->text), banner->watchers ? 1 : 0, shown);
	if (banner->watchers)
		draw_mark(shown);
}
