/*
 * The M6800 CRT terminal's dialect: eight pages of fields, with commands of our own choosing,
 * which docs/serial.md lists.
 */
#include <stdlib.h>

#include "parser/glass/glass.h"
#include "parser/m6800/fields.h"

enum { PAGES = 8, TAB_WIDTH = 8 };

/* A blinking block shows its character inverted and plain by turns, as the original's did. */
#define ALTERNATING_CURSOR CURSOR_BLOCK

struct m6800 {
	struct glass glass;
	struct grid *pages[PAGES]; /* NULL until first used. The screen owns the one on show. */
	struct grid_point cursors[PAGES]; /* But the glass has that of the page being written. */
	int written, shown;
	bool graphics;
	bool cursor_hidden;
	bool leafing;	 /* The keyboard chose the page on show. */
	bool row_is_raw; /* The cursor's row has text that fields_apply() has not seen. */
};

static struct m6800 *m6800_of(struct glass *glass)
{
	return (struct m6800 *)glass;
}

static void apply_fields(struct glass *glass, struct row *row)
{
	fields_apply(glass->context->screen, row, glass->size.cols);
}

/* False if there is no such page, or no memory for it. Only the first keeps a history. */
static bool open_page(struct m6800 *m6800, int page)
{
	if (page < 0 || page >= PAGES)
		return false;
	if (!m6800->pages[page])
		m6800->pages[page] = grid_create(m6800->glass.size, 0, glass_pen(&m6800->glass));
	return m6800->pages[page];
}

static void write_to(struct m6800 *m6800, int page)
{
	if (!open_page(m6800, page))
		return;
	m6800->cursors[m6800->written] = m6800->glass.at;
	m6800->written = page;
	m6800->glass.grid = m6800->pages[page];
	m6800->glass.at = m6800->cursors[page];
}

static void show(struct m6800 *m6800, int page)
{
	if (!open_page(m6800, page))
		return;
	m6800->shown = page;
	m6800->glass.context->screen->grid = m6800->pages[page];
}

static void write_page(struct glass *glass)
{
	write_to(m6800_of(glass), glass->parameters[0] - '1');
}

static void show_page(struct glass *glass)
{
	show(m6800_of(glass), glass->parameters[0] - '1');
}

static void select_page(struct glass *glass)
{
	write_page(glass);
	show_page(glass);
}

static void start_graphics(struct glass *glass)
{
	m6800_of(glass)->graphics = true;
}

static void end_graphics(struct glass *glass)
{
	m6800_of(glass)->graphics = false;
}

static void show_cursor(struct glass *glass)
{
	m6800_of(glass)->cursor_hidden = false;
}

static void hide_cursor(struct glass *glass)
{
	m6800_of(glass)->cursor_hidden = true;
}

static void insert_row(struct glass *glass)
{
	grid_scroll(glass->grid, glass->at.y, glass->size.rows - 1, -1, glass_pen(glass));
	glass->at.x = 0;
}

static void delete_row(struct glass *glass)
{
	grid_scroll(glass->grid, glass->at.y, glass->size.rows - 1, 1, glass_pen(glass));
	glass->at.x = 0;
}

static void erase(struct glass *glass, struct row *row, int from, int to)
{
	row_erase(row, from, to, glass_pen(glass));
	apply_fields(glass, row);
}

static void insert_character(struct glass *glass)
{
	struct row *row = glass_row(glass);

	row_copy(row, glass->at.x + 1, row, glass->at.x, glass->size.cols - glass->at.x - 1);
	erase(glass, row, glass->at.x, glass->at.x + 1);
}

static void delete_character(struct glass *glass)
{
	struct row *row = glass_row(glass);

	row_copy(row, glass->at.x, row, glass->at.x + 1, glass->size.cols - glass->at.x - 1);
	erase(glass, row, glass->size.cols - 1, glass->size.cols);
}

static void drop_page(struct m6800 *m6800, int page)
{
	grid_destroy(m6800->pages[page]);
	m6800->pages[page] = NULL;
	m6800->cursors[page] = (struct grid_point){ 0, 0 };
}

static void reset(struct glass *glass)
{
	struct m6800 *m6800 = m6800_of(glass);

	write_to(m6800, 0);
	show(m6800, 0);
	for (int page = 1; page < PAGES; page++)
		drop_page(m6800, page);
	m6800->graphics = false;
	m6800->cursor_hidden = false;
	glass_clear_screen(glass);
}

static const struct glass_model model = {
	.tab_width = TAB_WIDTH,
	.erase = erase,
	.controls = {
		GLASS_COMMON_CONTROLS,
		['\f'] = glass_clear_screen,
		[ASCII_SO] = start_graphics,
		[ASCII_SI] = end_graphics,
	},
	.commands = {
		GLASS_COMMON_COMMANDS,
		['@'] = { .run = insert_character },
		['F'] = { .run = start_graphics },
		['G'] = { .run = end_graphics },
		['L'] = { .run = insert_row },
		['M'] = { .run = delete_row },
		['N'] = { .run = delete_character },
		['P'] = { .run = select_page, .parameters = 1 },
		['V'] = { .run = show_page, .parameters = 1 },
		['W'] = { .run = write_page, .parameters = 1 },
		['e'] = { .run = show_cursor },
		['f'] = { .run = hide_cursor },
		['z'] = { .run = reset },
	},
};

static void *create(struct dialect_context *context)
{
	struct m6800 *m6800 = calloc(1, sizeof(*m6800));

	if (!m6800)
		return NULL;
	glass_init(&m6800->glass, &model, context, ALTERNATING_CURSOR);
	m6800->pages[0] = context->screen->grid;
	context->screen->pages = m6800->pages;
	context->screen->page_count = PAGES;
	return m6800;
}

static void destroy(void *state)
{
	struct m6800 *m6800 = state;

	for (int page = 0; page < PAGES; page++)
		if (page != m6800->shown)
			drop_page(m6800, page);
	m6800->glass.context->screen->pages = NULL;
	m6800->glass.context->screen->page_count = 0;
	free(m6800);
}

static void place_cursor(const struct m6800 *m6800)
{
	struct cursor *cursor = &m6800->glass.context->screen->cursor;

	cursor->y = m6800->glass.at.y;
	cursor->x = m6800->glass.at.x;
	cursor->visible = !m6800->cursor_hidden && m6800->shown == m6800->written;
}

/* Once for each run of text, because a code changes the rest of its row. */
static void finish_text(struct m6800 *m6800)
{
	if (m6800->row_is_raw)
		apply_fields(&m6800->glass, glass_row(&m6800->glass));
	m6800->row_is_raw = false;
}

static void print(struct m6800 *m6800, uint8_t byte)
{
	struct glass *glass = &m6800->glass;

	fields_put(glass_row(glass), glass->at.x, m6800->graphics ? fields_graphic_for(byte) : byte,
		   glass_pen(glass));
	m6800->row_is_raw = true;
	if (glass->at.x == glass->size.cols - 1)
		finish_text(m6800);
	glass_advance(glass, true);
}

static void feed(void *state, const uint8_t *bytes, size_t size)
{
	struct m6800 *m6800 = state;

	for (size_t i = 0; i < size; i++) {
		if (bytes[i] < GLASS_CONTROLS)
			finish_text(m6800);
		if (!glass_interpret(&m6800->glass, bytes[i]) && bytes[i] != ASCII_DEL)
			print(m6800, bytes[i]);
	}
	finish_text(m6800);
	place_cursor(m6800);
}

/* Page Up and Page Down leaf through the pages locally. Any other key returns to the cursor's. */
static struct typed handle_key(void *state, const struct key *key)
{
	struct m6800 *m6800 = state;

	if (key->sym == KEYSYM_PAGE_UP || key->sym == KEYSYM_PAGE_DOWN) {
		show(m6800, (m6800->shown + (key->sym == KEYSYM_PAGE_UP ? PAGES - 1 : 1)) % PAGES);
		m6800->leafing = true;
	} else if (key->sym != KEYSYM_OTHER) {
		if (m6800->leafing)
			show(m6800, m6800->written);
		m6800->leafing = false;
	}
	place_cursor(m6800);
	return glass_key(state, key);
}

static void apply_all_fields(struct m6800 *m6800)
{
	for (int page = 0; page < PAGES; page++)
		for (int y = 0; m6800->pages[page] && y < m6800->glass.size.rows; y++)
			apply_fields(&m6800->glass, grid_row(m6800->pages[page], y));
}

/* The styles go first, or the blanks that end an inverted row would wrap like text. */
static int resize_page(struct m6800 *m6800, int page, struct grid_size size, bool clear)
{
	struct grid_size before = grid_size(m6800->pages[page]);

	for (int y = 0; y < before.rows; y++) {
		struct row *row = grid_row(m6800->pages[page], y);

		for (int x = 0; x < before.cols; x++)
			fields_put(row, x, fields_get(row, x), glass_pen(&m6800->glass));
	}
	return glass_resize_grid(&m6800->glass, m6800->pages[page], &m6800->cursors[page], size,
				 clear);
}

/* The first page decides. Another that finds no memory is lost, and the first takes its place. */
static int resize(void *state, struct grid_size size, bool clear)
{
	struct m6800 *m6800 = state;

	m6800->cursors[m6800->written] = m6800->glass.at;

	int result = resize_page(m6800, 0, size, clear);

	for (int page = 1; page < PAGES && result == 0; page++) {
		if (!m6800->pages[page] || resize_page(m6800, page, size, clear) == 0)
			continue;
		if (m6800->shown == page)
			show(m6800, 0);
		if (m6800->written == page)
			write_to(m6800, 0);
		drop_page(m6800, page);
	}
	m6800->glass.size = grid_size(m6800->pages[0]);
	m6800->glass.at = m6800->cursors[m6800->written];
	apply_all_fields(m6800);
	place_cursor(m6800);
	return result;
}

static void configure(void *state)
{
	struct m6800 *m6800 = state;

	glass_configure(&m6800->glass, ALTERNATING_CURSOR);
	apply_all_fields(m6800);
}

static void keep_state(void *state, struct snapshot *snapshot)
{
	struct m6800 *m6800 = state;
	int shown = snapshot_value(snapshot, m6800->shown, 0, PAGES - 1);
	int written = snapshot_value(snapshot, m6800->written, 0, PAGES - 1);

	show(m6800, shown);
	write_to(m6800, written);
	for (int page = 0; page < PAGES; page++) {
		if (!snapshot_value(snapshot, m6800->pages[page] != NULL, 0, 1) ||
		    !snapshot_check(snapshot, open_page(m6800, page)))
			continue;
		grid_snapshot(m6800->pages[page], snapshot, page == 0);
		grid_snapshot_point(&m6800->cursors[page], m6800->glass.size, snapshot);
	}
	glass_snapshot(&m6800->glass, snapshot);
	snapshot_bool(snapshot, &m6800->graphics);
	snapshot_bool(snapshot, &m6800->cursor_hidden);
	snapshot_bool(snapshot, &m6800->leafing);
}

const struct dialect m6800_dialect = {
	.name = "m6800",
	.translates_newlines = true,
	.create = create,
	.destroy = destroy,
	.feed = feed,
	.key = handle_key,
	.resize = resize,
	.snapshot = keep_state,
	.configure = configure,
};
