#include "daemon/worker/view/setup/draw.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/wrap.h"
#include "daemon/worker/view/setup/pages.h"
#include "daemon/worker/view/setup/specimen.h"
#include "daemon/worker/view/setup/values.h"
#include "parser/dialect.h"
#include "parser/terminal.h"

enum { COLS = 32, MARGIN = 1, TEXT_WIDTH = COLS - 2 * MARGIN };
enum { TITLE_ROW = 0, ITEM_ROW = 2, EDGE_ROW = 11, HELP_ROW = 12, HELP_ROWS = 2, KEYS_ROW = 14 };
enum { TRIAL_ITEM_ROW = 8, VALUE_WIDTH = 13 };

/* What full-screen programs expect at least. */
enum { PROGRAM_COLS = 80, PROGRAM_ROWS = 24 };

/* xterm's numbers. */
enum {
	BLACK = 0,
	BLUE = 4,
	WHITE = 7,
	GREEN = 10,
	YELLOW = 11,
	CYAN = 14,
	BRIGHT = 15,
	NAVY = 17,
	GREY = 247
};

#define LOGO "\U00100108"

static cell_t pen(const struct screen *screen, int ink, int paper)
{
	return cell_pen(screen->palette.entries[ink], screen->palette.entries[paper], 0);
}

static void fill_row(struct screen *screen, int y, cell_t with)
{
	row_erase(grid_row(screen->grid, y), 0, grid_size(screen->grid).cols, with);
}

/* ASCII text that ends before column `end`. Returns its first column. */
static int print_before(struct screen *screen, int y, int end, const char *text, cell_t with)
{
	int x = MAX(end - (int)strlen(text), 0);

	grid_print(screen->grid, y, x, text, with);
	return x;
}

static void draw_title(struct screen *screen, const char *title, const char *note)
{
	fill_row(screen, TITLE_ROW, pen(screen, BRIGHT, BLACK));
	grid_print(screen->grid, TITLE_ROW, MARGIN, LOGO, pen(screen, CYAN, BLACK));
	grid_print(screen->grid, TITLE_ROW, MARGIN + 2, title, pen(screen, BRIGHT, BLACK));
	print_before(screen, TITLE_ROW, grid_size(screen->grid).cols - MARGIN, note,
		     pen(screen, YELLOW, BLACK));
}

static void draw_help(struct screen *screen, const char *text, int ink)
{
	char sentence[OPTION_TEXT_MAX];
	const char *rest = sentence;
	bool has_stop = !*text || text[strlen(text) - 1] == '.';

	/* The settings table's help is a phrase. */
	snprintf(sentence, sizeof(sentence), "%s%s", text, has_stop ? "" : ".");
	sentence[0] = (char)toupper((unsigned char)sentence[0]);
	for (int y = HELP_ROW; y < HELP_ROW + HELP_ROWS; y++) {
		int length = (int)wrap_length(rest, TEXT_WIDTH);
		char line[COLS];

		snprintf(line, sizeof(line), "%.*s", length, rest);
		fill_row(screen, y, pen(screen, ink, BLACK));
		grid_print(screen->grid, y, MARGIN, line, pen(screen, ink, BLACK));
		rest += length + (rest[length] == ' ');
	}
}

/* Pairs of a key and what it does, ending with NULL. */
static void draw_keys(struct screen *screen, const char *const *hints)
{
	int x = MARGIN, y = grid_size(screen->grid).rows - 1;

	fill_row(screen, y, pen(screen, GREY, BLACK));
	for (; *hints; hints += 2) {
		x = grid_print(screen->grid, y, x, hints[0], pen(screen, CYAN, BLACK)) + 1;
		x = grid_print(screen->grid, y, x, hints[1], pen(screen, GREY, BLACK)) + 2;
	}
}

static void draw_value(const struct menu *menu, struct screen *screen, int y,
		       const struct menu_item *item, cell_t with, bool arrows)
{
	setting_text caption;

	value_caption(menu->host.settings, item, caption);
	caption[VALUE_WIDTH] = '\0';

	int x = print_before(screen, y, COLS - MARGIN - 2, caption, with);

	if (arrows && menu->is_on_value)
		screen->focus.x = x;
	if (arrows && !value_is_fixed(menu->host.settings, item)) {
		grid_print(screen->grid, y, x - 1, "◂", with);
		grid_print(screen->grid, y, COLS - MARGIN - 2, "▸", with);
	}
}

static void draw_item(const struct menu *menu, struct screen *screen, int y,
		      const struct menu_item *item, bool selected)
{
	cell_t label = selected ? pen(screen, BRIGHT, BLUE) : pen(screen, WHITE, NAVY);
	cell_t value = selected ? pen(screen, YELLOW, BLUE) : pen(screen, CYAN, NAVY);

	row_erase(grid_row(screen->grid, y), MARGIN, COLS - MARGIN, label);
	grid_print(screen->grid, y, MARGIN + 1, item->label, label);
	if (selected)
		grid_print(screen->grid, y, MARGIN, "▎", value);
	if (item->key)
		draw_value(menu, screen, y, item, value, selected);
	else if (menu_item_leads_on(item))
		grid_print(screen->grid, y, COLS - MARGIN - 2, "▸", value);
}

/* A line of text as a terminal would now show it. */
static void draw_sample(const struct menu *menu, struct screen *screen)
{
	const struct terminal_options *options = &menu->host.settings->terminal;
	cell_t plain = screen_plain_pen(screen);

	fill_row(screen, KEYS_ROW, plain);

	int x = grid_print(screen->grid, KEYS_ROW, MARGIN, "Sample: ", plain);

	x = grid_print(screen->grid, KEYS_ROW, x, "flashing", plain | CELL_FLASH);
	screen->cursor.x = grid_print(screen->grid, KEYS_ROW, x, ", cursor ", plain);
	screen->cursor.y = KEYS_ROW;
	screen->cursor.visible = options->cursor != CURSOR_OPTION_NONE;
	cursor_set_default(&screen->cursor, options, CURSOR_BLOCK, false);
}

static void draw_trial(const struct menu *menu, struct screen *screen)
{
	const struct menu_trial *trial = &menu->trial;
	cell_t text = pen(screen, BRIGHT, NAVY);
	char line[OPTION_TEXT_MAX];

	grid_print(screen->grid, ITEM_ROW, MARGIN + 1,
		   trial->item ? trial->item->label : "The default video signal", text);
	if (trial->item)
		draw_value(menu, screen, ITEM_ROW, trial->item, pen(screen, YELLOW, NAVY), true);
	snprintf(line, sizeof(line), "Going back in %d s", trial->seconds_left);
	grid_print(screen->grid, ITEM_ROW + 2, MARGIN + 1, line, text);
	for (int x = 0; x < TEXT_WIDTH - 2; x++) {
		bool left = x * MENU_TRIAL_SECONDS < trial->seconds_left * (TEXT_WIDTH - 2);

		grid_print(screen->grid, ITEM_ROW + 3, MARGIN + 1 + x, "▄",
			   pen(screen, left ? CYAN : BLUE, NAVY));
	}
}

static int top_of(const struct menu_page *page)
{
	return page == &menu_trial_page ? TRIAL_ITEM_ROW : MIN(ITEM_ROW, HELP_ROW - page->count);
}

static void draw_page(const struct menu *menu, struct screen *screen)
{
	static const char *const setting_keys[] = { "◂▸", "Change", "Esc", "Back", NULL };
	static const char *const action_keys[] = {
		"▴▾", "Move", "OK", "Choose", "Esc", "Back", NULL
	};
	const struct menu_page *page = menu->path[menu->depth].page;
	const struct menu_item *item = &page->items[menu->path[menu->depth].selected];
	int top = top_of(page);

	draw_title(screen, page->title, menu->unsaved ? "not saved" : "");
	screen->has_focus = true;
	screen->focus = (struct grid_point){ top + menu->path[menu->depth].selected, MARGIN + 1 };
	for (int i = 0; i < page->count; i++)
		draw_item(menu, screen, top + i, &page->items[i], &page->items[i] == item);
	if (page == &menu_trial_page)
		draw_trial(menu, screen);
	if (*menu->message)
		draw_help(screen, menu->message, YELLOW);
	else
		draw_help(screen, item->help ? item->help : value_row(item)->help, WHITE);
	if (page->has_sample)
		draw_sample(menu, screen);
	else
		draw_keys(screen, item->key ? setting_keys : action_keys);
}

static void draw_specimen(const struct menu *menu, struct screen *screen)
{
	static const char *const keys[] = { "◂▸", "Turn", "OK", "Face", "Esc", "Back", NULL };
	struct specimen specimen;
	char position[COLS];

	specimen_make(&specimen, screen->glyphs, menu->specimen);
	snprintf(position, sizeof(position), "%d of %d", specimen.number + 1, specimen.sheets);
	draw_title(screen, menu_specimen_page.title, position);
	for (int i = 0; i < specimen.count; i++)
		row_put(grid_row(screen->grid, ITEM_ROW + i / SPECIMEN_COLS),
			MARGIN + i % SPECIMEN_COLS * 2, specimen.codepoints[i],
			pen(screen, BRIGHT, NAVY), 0);
	draw_help(screen, specimen.title, WHITE);
	draw_keys(screen, keys);
}

/* Returns the row after it. */
static int draw_paragraph(struct screen *screen, int y, const char *text, cell_t with)
{
	struct grid_size size = grid_size(screen->grid);

	for (; *text && y < size.rows - 1; y++) {
		int length = (int)wrap_length(text, (size_t)MAX(size.cols - 2 * MARGIN, 1));
		char line[GRID_MAX_COLS];

		snprintf(line, sizeof(line), "%.*s", length, text);
		grid_print(screen->grid, y, MARGIN, line, with);
		text += length + (text[length] == ' ');
	}
	return y;
}

/* The whole screen is in the size on offer, as the console would be. */
static void draw_size(struct screen *screen)
{
	static const char *const keys[] = { "◂▸", "Size", "OK", "Keep", "Esc", "Back", NULL };
	static const char *const few_keys[] = { "◂▸", "Size", "OK", "Keep", NULL };
	static const struct {
		int ink;
		const char *text;
	} samples[] = {
		{ WHITE, "Sit where you usually do, and choose the smallest size that you can read "
			 "with ease. Left makes the letters larger, and Right smaller." },
		{ GREEN, "pi@raspberrypi:~ $ ls -l /boot/firmware" },
		{ WHITE, "-rwxr-xr-x 1 root root 1208 Mar 18 09:56 config.txt" },
		{ WHITE, "Can you tell these apart? 0 O, 8 B, 1 l I, m rn, 5 S." },
	};
	struct grid_size size = grid_size(screen->grid);
	char note[COLS];

	grid_erase_rows(screen->grid, 0, size.rows, screen_plain_pen(screen));

	int y = draw_paragraph(screen, ITEM_ROW,
			       size.cols < PROGRAM_COLS || size.rows < PROGRAM_ROWS
				       ? "htop, btop and raspi-config need smaller letters."
				       : "There is room for htop, btop and raspi-config.",
			       screen_plain_pen(screen) | CELL_BOLD);

	for (size_t i = 0; i < ARRAY_LEN(samples); i++)
		y = draw_paragraph(screen, y + 1, samples[i].text,
				   samples[i].ink == WHITE
					   ? screen_plain_pen(screen)
					   : cell_pen(screen->palette.entries[samples[i].ink],
						      screen->palette.background, 0));
	snprintf(note, sizeof(note), "%dx%d", size.cols, size.rows);
	draw_title(screen, menu_size_page.title, note);
	draw_keys(screen, size.cols < COLS ? few_keys : keys);
}

static bool fit_grid(struct screen *screen, struct grid_size size)
{
	if (grid_size_equal(size, grid_size(screen->grid)))
		return true;

	struct grid *grid = grid_create(size, 0, 0);

	if (grid) {
		grid_destroy(screen->grid);
		screen->grid = grid;
	}
	return grid;
}

void menu_draw(const struct menu *menu, struct screen *screen)
{
	const struct menu_page *page = menu->path[menu->depth].page;

	if (!fit_grid(screen, menu_grid(menu)))
		return;
	screen->palette = screen->theme->palette;
	terminal_choose_colours(&screen->palette, &menu->host.settings->terminal);
	screen->cursor.visible = screen->has_focus = false;
	if (page == &menu_size_page) {
		draw_size(screen);
		return;
	}
	grid_erase_rows(screen->grid, 0, KEYS_ROW + 1, pen(screen, BRIGHT, NAVY));
	for (int x = 0; ITEM_ROW + page->count <= EDGE_ROW && x < COLS; x++)
		grid_print(screen->grid, EDGE_ROW, x, "▀", pen(screen, NAVY, BLACK));
	if (page == &menu_specimen_page)
		draw_specimen(menu, screen);
	else
		draw_page(menu, screen);
}

/* The title goes back, and the arrow before a value takes the value before. */
enum keysym menu_point(struct menu *menu, int y, int x)
{
	const struct menu_page *page = menu->path[menu->depth].page;
	int index = y - top_of(page);
	setting_text caption;

	if (y == TITLE_ROW)
		return KEYSYM_ESCAPE;
	if (page == &menu_size_page && y == menu_grid(menu).rows - 1)
		return KEYSYM_ENTER;
	if (!page->count)
		return x < menu_grid(menu).cols / 2 ? KEYSYM_LEFT : KEYSYM_RIGHT;
	if (index < 0 || index >= page->count)
		return KEYSYM_OTHER;
	menu->path[menu->depth].selected = index;
	if (!page->items[index].key)
		return KEYSYM_ENTER;
	value_caption(menu->host.settings, &page->items[index], caption);

	int value = COLS - MARGIN - 2 - MIN((int)strlen(caption), VALUE_WIDTH);

	return x >= value ? KEYSYM_RIGHT : x >= value - 2 ? KEYSYM_LEFT : KEYSYM_OTHER;
}
