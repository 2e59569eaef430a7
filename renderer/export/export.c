#include "renderer/export/export.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "base/unicode.h"
#include "base/utf8.h"
#include "renderer/draw/frame.h"
#include "renderer/export/ansi.h"
#include "renderer/screen/tails.h"

const char *const export_format_names[] = { EXPORT_FORMAT_NAMES, NULL };

enum { CELL_TEXT_MAX = CLUSTER_MAX * UTF8_MAX + 1 };

static bool is_wide(word_t word)
{
	return word_tail(word) || word_mark(word, 0) == UNICODE_AS_EMOJI ||
	       word_mark(word, 1) == UNICODE_AS_EMOJI || unicode_may_be_wide(word_codepoint(word));
}

/* The right half of a wide character is no text; that of an enlarged one keeps the columns. */
static size_t cell_text(const struct screen *screen, const struct row *row, int x,
			char text[CELL_TEXT_MAX])
{
	word_t word = row_get(row, x);
	uint32_t cluster[CLUSTER_MAX];
	size_t size = 0;

	if (!cell_has_escape(row->cells[x], ESCAPE_RIGHT))
		for (int i = 0, count = tails_spell(screen, word, cluster); i < count; i++)
			size += utf8_encode(MAX(cluster[i], ' '), text + size);
	else if (!is_wide(word))
		text[size++] = ' ';
	text[size] = '\0';
	return size;
}

/* The width of a tab that starts here, ends by column `to`, and has not been written over. */
static int tab_at(const struct row *row, int x, int to)
{
	int width = cell_is_escape(row->cells[x]) ? word_tab_width(row->words[x]) : 0;

	for (int i = 1; i < width; i++)
		if (x + i == to || cell_glyph(row->cells[x + i]) != ' ')
			return 0;
	return width;
}

void export_row_text(const struct screen *screen, const struct row *row, int from, int to,
		     unsigned how, struct buffer *out)
{
	char line[GRID_MAX_COLS * CELL_TEXT_MAX];
	size_t size = 0;

	for (int x = from; x < to; x++) {
		unsigned glyph = cell_glyph(row->cells[x]);

		if (glyph >= ' ' && glyph <= '~') {
			line[size++] = (char)glyph;
		} else if (how & ROW_TEXT_TABS && tab_at(row, x, to)) {
			line[size++] = '\t';
			x += tab_at(row, x, to) - 1;
		} else {
			size += cell_text(screen, row, x, line + size);
		}
	}
	while (how & ROW_TEXT_TRIMMED && size > 0 && isblank((unsigned char)line[size - 1]))
		size--;
	buffer_add(out, line, size);
}

static void add_text(const struct screen *screen, struct buffer *out)
{
	struct grid_size size = grid_size(screen->grid);
	struct spare_row spare;

	for (int y = 0; y < size.rows; y++) {
		const struct row *row = screen->hints ? screen_shown_row(screen, y, &spare)
						      : grid_shown_row(screen->grid, y);

		export_row_text(screen, row, 0, row_cols(row, size.cols), ROW_TEXT_TRIMMED, out);
		buffer_add_byte(out, '\n');
	}
}

static void add_little_endian(struct buffer *out, uint32_t value, int bytes)
{
	for (int i = 0; i < bytes; i++)
		buffer_add_byte(out, (uint8_t)(value >> 8 * i));
}

/* A tab is no reason to be an escape here. Nor is being concealed: the two colours say as much. */
static cell_t exported_cell(const struct row *row, int x)
{
	cell_t cell = row->cells[x];

	if (word_tab_width(row_get(row, x)))
		return cell_make(cell & ~CELL_GLYPH_MASK, ' ');
	if (!(row_get(row, x) & WORD_CONCEALED))
		return cell;

	word_t word = row->words[x] & ~WORD_CONCEALED;

	row_put(&(struct row){ .cells = &cell, .words = &word }, 0, word, cell & ~CELL_GLYPH_MASK,
		cell_glyph(cell));
	return cell;
}

static void add_cells(const struct screen *screen, struct buffer *out)
{
	struct grid_size size = grid_size(screen->grid);
	struct spare_row spare;

	for (int y = 0; y < size.rows; y++) {
		const struct row *row = screen_shown_row(screen, y, &spare);

		for (int x = 0; x < size.cols; x++)
			add_little_endian(out, exported_cell(row, x), sizeof(cell_t));
	}
}

static void add_picture(const struct screen *screen, struct buffer *out)
{
	struct frame *frame = frame_create();

	if (!frame || frame_draw(frame, screen, (struct phase){ 0 }) < 0) {
		out->failed = true;
	} else {
		add_little_endian(out, (uint32_t)frame->width, 2);
		add_little_endian(out, (uint32_t)frame->height, 2);
		for (int entry = 0; entry < PALETTE_SIZE; entry++)
			add_little_endian(out, __builtin_bswap32(frame->colours[entry]) >> 8, 3);
		buffer_add(out, frame->pixels, (size_t)frame->width * (size_t)frame->height);
	}
	frame_destroy(frame);
}

static void add_json_cell(const struct screen *screen, const struct row *row, int x,
			  struct buffer *out)
{
	static const struct {
		cell_t bit;
		char letter;
	} styles[] = { { CELL_FLASH, 'f' }, { CELL_UNDERLINE, 'u' }, { CELL_ITALIC, 'i' },
		       { CELL_BOLD, 'b' },  { CELL_STRIKEOUT, 's' }, { CELL_REVERSE, 'r' } };
	cell_t cell = row->cells[x];
	char text[CELL_TEXT_MAX];

	cell_text(screen, row, x, text);
	buffer_add_text(out, x ? ",[" : "[");
	buffer_add_json(out, text);
	buffer_printf(out, ",%d,%d,\"", cell_fg(cell), cell_bg(cell));
	for (size_t i = 0; i < ARRAY_LEN(styles); i++)
		if (cell & styles[i].bit)
			buffer_add_byte(out, (uint8_t)styles[i].letter);
	buffer_add_text(out, "\"]");
}

static void add_json(const struct screen *screen, struct buffer *out)
{
	struct grid_size size = grid_size(screen->grid);
	struct spare_row spare;
	const struct cursor *cursor = &screen->cursor;

	buffer_printf(out, "{\"size\":{\"cols\":%d,\"rows\":%d},", size.cols, size.rows);
	buffer_printf(out, "\"cursor\":{\"row\":%d,\"col\":%d,\"visible\":%s},\"cells\":[",
		      cursor->y, cursor->x, cursor->visible ? "true" : "false");
	for (int y = 0; y < size.rows; y++) {
		const struct row *row = screen_shown_row(screen, y, &spare);

		buffer_add_text(out, y ? ",[" : "[");
		for (int x = 0; x < size.cols; x++)
			add_json_cell(screen, row, x, out);
		buffer_add_byte(out, ']');
	}
	buffer_add_text(out, "]}\n");
}

int export_screen(const struct screen *screen, enum export_format format, struct buffer *out)
{
	static void (*const writers[])(const struct screen *, struct buffer *) = {
		[EXPORT_TEXT] = add_text,	 [EXPORT_CELLS] = add_cells,
		[EXPORT_PICTURE] = add_picture,	 [EXPORT_JSON] = add_json,
		[EXPORT_ANSI] = ansi_add_screen,
	};

	writers[format](screen, out);
	return out->failed ? -ENOMEM : 0;
}
