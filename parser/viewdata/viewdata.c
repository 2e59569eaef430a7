#include "parser/viewdata/viewdata.h"

#include <stdlib.h>

#include "parser/dialect.h"
#include "parser/teletext/charset.h"
#include "parser/teletext/draw.h"
#include "parser/viewdata/stream.h"

/* The key marked #, which ends every request. */
enum { SEND = 0x5F, KEYSYM_REVEAL = KEYSYM_F1 + 11, CONTROL_MASK = 0x1F };

struct prestel {
	struct dialect_context *context;
	struct viewdata viewdata;
	bool revealed;
};

/* A code changes the rest of its row, and perhaps the next, so the page is decoded whole. */
static void draw(struct prestel *prestel)
{
	struct screen *screen = prestel->context->screen;
	struct grid_size size = grid_size(screen->grid);
	const struct viewdata *viewdata = &prestel->viewdata;
	struct page_cells cells;

	page_decode(&viewdata->page, &cells);
	if (prestel->revealed)
		page_cells_reveal(&cells);
	page_draw(&cells, screen, PAGE_STILL);
	screen->cursor.y = MIN(viewdata->y, size.rows - 1);
	screen->cursor.x = MIN(viewdata->x, size.cols - 1);
	screen->cursor.visible = viewdata->cursor_on;
}

static void configure(void *state)
{
	struct prestel *prestel = state;
	struct screen *screen = prestel->context->screen;

	page_prepare_screen(screen);
	cursor_set_default(&screen->cursor, &prestel->context->options, CURSOR_UNDERSCORE, true);
	grid_erase_rows(screen->grid, 0, grid_size(screen->grid).rows, screen_plain_pen(screen));
	draw(prestel);
}

static void *create(struct dialect_context *context)
{
	struct prestel *prestel = calloc(1, sizeof(*prestel));

	if (!prestel)
		return NULL;
	prestel->context = context;
	viewdata_init(&prestel->viewdata);
	configure(prestel);
	return prestel;
}

static void feed(void *state, const uint8_t *bytes, size_t size)
{
	struct prestel *prestel = state;

	for (size_t i = 0; i < size; i++) {
		if ((bytes[i] & CODE_MASK) == VIEWDATA_CLEAR)
			prestel->revealed = false;
		viewdata_feed(&prestel->viewdata, bytes[i]);
	}
	draw(prestel);
}

/* The code that shows as this character, so that # and £ are themselves; or 0. */
static uint8_t code_of_text(const struct prestel *prestel, const struct key *key)
{
	uint16_t g0[CHARSET_SIZE];

	if (key->modifiers & MODIFIER_CTRL)
		return key->text > '@' && key->text <= 'z' ? key->text & CONTROL_MASK : 0;
	charset_get_g0(charset_first(&prestel->viewdata.page, 0), g0);
	for (int i = 0; i < CHARSET_SIZE; i++)
		if (g0[i] == key->text)
			return (uint8_t)(' ' + i);
	return key->text < CODE_MASK ? (uint8_t)key->text : 0;
}

static uint8_t code_of_key(const struct prestel *prestel, const struct key *key)
{
	static const uint8_t controls[] = {
		[KEYSYM_ENTER] = VIEWDATA_RETURN, [KEYSYM_ESCAPE] = VIEWDATA_ESCAPE,
		[KEYSYM_TAB] = VIEWDATA_RIGHT,	  [KEYSYM_BACKSPACE] = VIEWDATA_LEFT,
		[KEYSYM_UP] = VIEWDATA_UP,	  [KEYSYM_DOWN] = VIEWDATA_DOWN,
		[KEYSYM_RIGHT] = VIEWDATA_RIGHT,  [KEYSYM_LEFT] = VIEWDATA_LEFT,
		[KEYSYM_HOME] = VIEWDATA_HOME,
	};

	if (key->sym == KEYSYM_TEXT)
		return code_of_text(prestel, key);
	/* Return stays CR, which a shell and a modem need before there is any service to talk to.
	 */
	if (key->sym == KEYSYM_ENTER && key->keypad)
		return SEND;
	return key->sym < ARRAY_LEN(controls) ? controls[key->sym] : 0;
}

static struct typed press(void *state, const struct key *key)
{
	struct prestel *prestel = state;
	int colour = (int)key->sym - KEYSYM_F1 + PAGE_RED;
	uint8_t code = code_of_key(prestel, key);

	if (code)
		return (struct typed){ { (char)code }, .size = 1 };
	if (colour >= PAGE_RED && colour <= PAGE_WHITE) {
		int base = key->modifiers & MODIFIER_SHIFT ? CODE_MOSAIC : CODE_TEXT;
		char attribute = (char)(VIEWDATA_ATTRIBUTES + base + colour);

		return (struct typed){ { VIEWDATA_ESCAPE, attribute }, .size = 2 };
	}
	if ((int)key->sym == KEYSYM_REVEAL) {
		prestel->revealed = !prestel->revealed;
		draw(prestel);
	}
	return (struct typed){ .size = 0 };
}

/* The frame is 40 by 24 on any grid. */
static int resize(void *state, struct grid_size size, bool clear)
{
	struct prestel *prestel = state;
	struct screen *screen = prestel->context->screen;
	int result = grid_resize(screen->grid, size, NULL, screen_plain_pen(screen));

	if (result < 0)
		return result;
	grid_clear_history(screen->grid);
	if (clear)
		viewdata_feed(&prestel->viewdata, VIEWDATA_CLEAR);
	configure(prestel);
	return 0;
}

static void keep_state(void *state, struct snapshot *snapshot)
{
	struct prestel *prestel = state;
	struct viewdata *viewdata = &prestel->viewdata;
	uint8_t *codes = (uint8_t *)viewdata->page.codes;

	snapshot_raw(snapshot, viewdata->page.codes);
	for (size_t i = 0; i < sizeof(viewdata->page.codes); i++)
		codes[i] &= CODE_MASK;
	snapshot_int(snapshot, &viewdata->y, 0, VIEWDATA_ROWS - 1);
	snapshot_int(snapshot, &viewdata->x, 0, PAGE_COLS - 1);
	snapshot_bool(snapshot, &viewdata->cursor_on);
	snapshot_bool(snapshot, &prestel->revealed);
	if (snapshot->loading)
		draw(prestel);
}

const struct dialect viewdata_dialect = {
	.name = "viewdata",
	.create = create,
	.destroy = free,
	.feed = feed,
	.key = press,
	.resize = resize,
	.snapshot = keep_state,
	.configure = configure,
};
