#include "tests/unit/teletext/support.h"

#include <stdio.h>

#include "base/text.h"
#include "parser/teletext/charset.h"
#include "renderer/glyph/glyphs.h"
#include "teletext/formats/reader.h"

static int keep_page(void *user, const struct page *page, UNUSED struct error *error)
{
	struct reading *reading = user;

	ck_assert_int_lt(reading->count, READING_MAX);
	reading->pages[reading->count++] = *page;
	return 0;
}

static void keep_warning(void *user, const char *text)
{
	struct reading *reading = user;
	size_t used = strlen(reading->warnings);

	snprintf(reading->warnings + used, sizeof(reading->warnings) - used, "%s\n", text);
}

const struct reading *read_file(const char *name, const void *bytes, size_t size)
{
	static struct reading reading;

	memset(&reading, 0, sizeof(reading));
	reading.result = page_read(
		name, bytes, size,
		&(struct page_sink){ .user = &reading, .page = keep_page, .warn = keep_warning },
		&reading.error);
	return &reading;
}

const struct page *read_pages(const void *bytes, size_t size, int count)
{
	const struct reading *reading = read_file("file", bytes, size);

	ck_assert_msg(reading->result == 0, "%s", reading->error.text);
	ck_assert_str_eq(reading->warnings, "");
	ck_assert_int_eq(reading->count, count);
	return reading->pages;
}

void add_noise(struct buffer *file, size_t size)
{
	for (uint32_t state = 1; size > 0; size--) {
		state = state * 1664525 + 1013904223;
		buffer_add_byte(file, (uint8_t)(state >> 24));
	}
}

struct page_cell cell_of(const struct page *page, int y, int x)
{
	struct page_cells cells;

	page_decode(page, &cells);
	return cells.at[y][x];
}

const char *row_text(const struct page *page, int y)
{
	static char text[4 * PAGE_COLS + 1];
	struct buffer row = { 0 };
	struct page_cells cells;
	size_t end = 0;

	page_decode(page, &cells);
	for (int x = 0; x < PAGE_COLS; x++) {
		const struct page_cell *cell = &cells.at[y][x];
		uint32_t codepoint = cell->look & LOOK_MOSAIC
					     ? glyph_mosaic_codepoint(cell->code, false)
					     : charset_unicode(page_cell_text(cell));

		if (codepoint)
			buffer_add_utf8(&row, codepoint);
		end = codepoint > ' ' ? row.size : end;
	}
	buffer_truncate(&row, end);
	text_copy(text, sizeof(text), buffer_text(&row));
	buffer_free(&row);
	return text;
}
