#include "teletext/json.h"

enum { DIGITS_MAX = 7, CELL_JSON_MAX = sizeof(",[1114111,31,31,\"mfctl\"]") };

static const struct {
	uint16_t mask, value;
	char letter;
} letters[] = {
	{ LOOK_MOSAIC | LOOK_SEPARATED, LOOK_MOSAIC, 'm' },
	{ LOOK_MOSAIC | LOOK_SEPARATED, LOOK_MOSAIC | LOOK_SEPARATED, 's' },
	{ LOOK_FLASH, LOOK_FLASH, 'f' },
	{ LOOK_CONCEALED, LOOK_CONCEALED, 'c' },
	{ LOOK_TOP, LOOK_TOP, 't' },
	{ LOOK_BOTTOM, LOOK_BOTTOM, 'b' },
	{ LOOK_LEFT, LOOK_LEFT, 'l' },
	{ LOOK_RIGHT, LOOK_RIGHT, 'r' },
};

/* A service has millions of cells, which is too many for printf(). */
static char *put_number(char *at, uint32_t number)
{
	char digits[DIGITS_MAX];
	int count = 0;

	if (number >= 10 && number < 100) {
		at[0] = (char)('0' + number / 10);
		at[1] = (char)('0' + number % 10);
		at[2] = ',';
		return at + 3;
	}
	do
		digits[count++] = (char)('0' + number % 10);
	while ((number /= 10) > 0);
	while (count > 0)
		*at++ = digits[--count];
	*at++ = ',';
	return at;
}

static char *put_colour(char *at, unsigned entry)
{
	if (entry >= 10)
		return put_number(at, entry);
	*at++ = (char)('0' + entry);
	*at++ = ',';
	return at;
}

static char *put_cell(char *at, const struct page_cell *cell)
{
	*at++ = '[';
	at = put_number(at, cell->code);
	at = put_colour(at, cell->fg);
	at = put_colour(at, cell->bg);
	*at++ = '"';
	for (unsigned i = 0, look = cell->look; look && i < ARRAY_LEN(letters); i++) {
		if ((look & letters[i].mask) == letters[i].value) {
			*at++ = letters[i].letter;
			look &= ~(unsigned)letters[i].value;
		}
	}
	*at++ = '"';
	*at++ = ']';
	return at;
}

/* Columns `from` up to `to` of every row, if that is any. */
static void add_rows(const char *name, const struct page_cells *cells, int from, int to,
		     struct buffer *out)
{
	if (from == to)
		return;
	buffer_printf(out, ",\"%s\":[", name);
	for (int y = 0; y < PAGE_ROWS; y++) {
		char text[PAGE_COLS * CELL_JSON_MAX], *at = text;

		for (int x = from; x < to; x++) {
			*at++ = x > from ? ',' : '[';
			at = put_cell(at, &cells->at[y][x]);
		}
		buffer_add(out, text, (size_t)(at - text));
		buffer_add_text(out, y < PAGE_ROWS - 1 ? "]," : "]]");
	}
}

static void add_style(const struct page_style *style, struct buffer *out)
{
	for (int entry = 0; entry < MAP_COLOURS; entry++)
		buffer_printf(out, "%s\"#%03x\"", entry ? "," : ",\"colours\":[",
			      style->colours[entry]);
	buffer_printf(out, "],\"screen_colour\":%d,\"row_colours\":", style->screen);
	for (int y = 0; y < PAGE_ROWS; y++)
		buffer_printf(out, "%c%d", y ? ',' : '[', style->rows[y]);
	buffer_printf(out, "],\"substitutes_black\":%s", style->substitutes ? "true" : "false");
}

void page_add_json(const struct receiver *receiver, const struct page *page, struct buffer *out)
{
	struct page_cells cells;

	page_decode_with(receiver, page, &cells);
	buffer_printf(out, "{\"page\":\"%03X\",\"subpage\":\"%04X\"", page->number, page->subcode);
	add_rows("rows", &cells, 0, PAGE_COLS, out);
	add_rows("left_panel", &cells, PAGE_COLS + cells.style.right, page_cells_width(&cells),
		 out);
	add_rows("right_panel", &cells, PAGE_COLS, PAGE_COLS + cells.style.right, out);
	if (receiver->level == LEVEL_2_5)
		add_style(&cells.style, out);
	buffer_add_text(out, "}\n");
}
