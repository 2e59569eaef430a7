/* One glyph in a file of its own: a text drawing or a PBM. A small one sits in the top left. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "fonts/sheet.h"
#include "renderer/glyph/glyphs.h"

enum { PBM_MAGIC_SIZE = 2, PBM_SIZE_LIMIT = 100000 };

struct pbm {
	const uint8_t *at, *end;
	int line;
};

/* Steps over blanks and comments. Returns the byte that follows, or -1 at the end. */
static int pbm_peek(struct pbm *pbm)
{
	for (bool comment = false; pbm->at < pbm->end; pbm->at++) {
		comment = *pbm->at == '#' || (comment && *pbm->at != '\n');
		if (!comment && !isspace(*pbm->at))
			return *pbm->at;
		pbm->line += *pbm->at == '\n' && pbm->at + 1 < pbm->end;
	}
	return -1;
}

static int pbm_number(struct pbm *pbm)
{
	int number = 0;

	for (pbm_peek(pbm); pbm->at < pbm->end && isdigit(*pbm->at); pbm->at++)
		number = MIN(number * 10 + (*pbm->at - '0'), PBM_SIZE_LIMIT);
	return number;
}

static int pbm_read_digits(struct pbm *pbm, int width, int height, struct bitmap *bitmap,
			   struct error *error)
{
	for (int i = 0; i < width * height; i++, pbm->at++) {
		int digit = pbm_peek(pbm);

		if (digit != '0' && digit != '1')
			return error_set(error, -EINVAL, "line %d: pixel %d of %d is %s", pbm->line,
					 i + 1, width * height,
					 digit < 0 ? "missing" : "neither 0 nor 1");
		if (digit == '1')
			bitmap->rows[i / width] |= bitmap_column(i % width);
	}
	if (pbm_peek(pbm) >= 0)
		return error_set(error, -EINVAL, "line %d: there are more pixels than %dx%d",
				 pbm->line, width, height);
	return 0;
}

static int pbm_read(const uint8_t *data, size_t size, struct bitmap *bitmap, struct error *error)
{
	struct pbm pbm = { data + PBM_MAGIC_SIZE, data + size, 1 };
	int width = pbm_number(&pbm);
	int height = pbm_number(&pbm);

	if (width == 0 || height == 0)
		return error_set(error, -EINVAL, "line %d: expected the PBM's width and height",
				 pbm.line);
	if (width > CELL_WIDTH || height > CELL_HEIGHT)
		return error_set(error, -EINVAL,
				 "line %d: the picture is %dx%d: make it no larger than %dx%d",
				 pbm.line, width, height, CELL_WIDTH, CELL_HEIGHT);
	if (data[1] == '1')
		return pbm_read_digits(&pbm, width, height, bitmap, error);

	/* One blank ends the header. It is CR LF only if the file is too long for anything else. */
	ptrdiff_t needed = (width + 7) / 8 * height, left = pbm.end - pbm.at;

	if (left < 1 + needed)
		return error_set(error, -EINVAL, "the PBM ends within its pixels: save it again");
	pbm.at += left > 1 + needed && memcmp(pbm.at, "\r\n", 2) == 0 ? 2 : 1;
	bitmap_unpack(bitmap, pbm.at, width, height);
	return 0;
}

/* Where some character stands for a blank pixel, spaces are only layout. */
static int read_row(const char *line, bool spaces_count, uint16_t *row, struct error *error)
{
	for (int x = 0; *line;) {
		const char *start = line;

		if (*line == ' ' || (*line == '\t' && !spaces_count)) {
			x += spaces_count;
			line++;
			continue;
		}

		enum pixel pixel = sheet_next_pixel(&line);

		if (pixel == PIXEL_INVALID)
			return error_set(
				error, -EINVAL,
				"'%.*s' is not a pixel: draw with # for ink and . for none",
				(int)(line - start), start);
		if (x >= CELL_WIDTH)
			return error_set(error, -EINVAL, "the row is wider than %d pixels",
					 CELL_WIDTH);
		*row |= pixel == PIXEL_INK ? bitmap_column(x) : 0;
		x++;
	}
	return 0;
}

/* The next line that is no comment, without the blanks at its end. */
static char *next_row(struct text_lines *lines)
{
	char *line;

	while ((line = text_next_line(lines)) && sheet_is_comment(text_trim(line)))
		;
	return line;
}

/* What the whole of a drawing says about how to read it. */
struct survey {
	bool has_blanks, is_sheet;
};

static int survey_text(const struct buffer *text, struct survey *survey)
{
	struct buffer copy = { 0 };
	struct text_lines lines = { .text = &copy };

	buffer_add(&copy, text->data, text->size);
	for (char *line; (line = next_row(&lines));) {
		const char *at = text_trim(line);

		survey->is_sheet |= strncasecmp(at, "glyph ", strlen("glyph ")) == 0;
		while (*at)
			survey->has_blanks |= sheet_next_pixel(&at) == PIXEL_BLANK;
	}

	int result = copy.failed ? -ENOMEM : 0;

	buffer_free(&copy);
	return result;
}

static int read_rows(struct buffer *text, bool spaces_count, struct bitmap *bitmap,
		     struct error *error)
{
	struct text_lines lines = { .text = text };
	bool drawn = false;
	int y = 0;

	for (char *line; (line = next_row(&lines));) {
		bool empty = !*text_trim(line);
		int result = 0;

		if (!empty && y >= CELL_HEIGHT)
			result = error_set(error, -EINVAL, "a glyph has at most %d rows",
					   CELL_HEIGHT);
		else if (!empty)
			result = read_row(spaces_count ? line : text_trim(line), spaces_count,
					  &bitmap->rows[y], error);
		if (result < 0) {
			error_prefix(error, "line %d", lines.number);
			return result;
		}
		drawn |= !empty;
		y += !empty || spaces_count;
	}
	return drawn ? 0
		     : error_set(error, -EINVAL,
				 "there is no drawing: use # for ink and . for none");
}

static int read_sheet(const struct buffer *text, struct bitmap *bitmap, struct error *error)
{
	struct font font = { 0 };
	int result = sheet_read(&font, text->data, text->size, error);

	if (result == 0 && font.count != 1)
		result =
			error_set(error, -EINVAL,
				  "this is a font of %zu glyphs: load it with the 'glyphs' setting",
				  font.count);
	if (result == 0)
		*bitmap = font.glyphs[0].bitmap;
	font_free(&font);
	return result;
}

static int read_text(struct buffer *text, struct bitmap *bitmap, struct error *error)
{
	struct survey survey = { 0 };

	if (text->failed || survey_text(text, &survey) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	if (strncmp(text->data, "P1", PBM_MAGIC_SIZE) == 0)
		return pbm_read((const uint8_t *)text->data, text->size, bitmap, error);
	if (strlen(text->data) != text->size ||
	    (text->data[0] == 'P' && isdigit(text->data[1] & 0x7F)))
		return error_set(error, -EINVAL,
				 "not a text drawing or a PBM: save the picture as a one-bit PBM");
	if (survey.is_sheet)
		return read_sheet(text, bitmap, error);
	return read_rows(text, !survey.has_blanks, bitmap, error);
}

int glyph_parse(const void *data, size_t size, uint16_t rows[CELL_HEIGHT], struct error *error)
{
	struct bitmap bitmap = { 0 };
	struct buffer text = { 0 };
	int result;

	if (size >= PBM_MAGIC_SIZE && memcmp(data, "P4", PBM_MAGIC_SIZE) == 0) {
		result = pbm_read(data, size, &bitmap, error);
	} else {
		text_normalise(data, size, &text);
		result = read_text(&text, &bitmap, error);
	}
	if (result == 0)
		memcpy(rows, bitmap.rows, sizeof(bitmap.rows));
	buffer_free(&text);
	return result;
}
