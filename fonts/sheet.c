#include "fonts/sheet.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "base/utf8.h"

enum { FORMAT_VERSION = 1, MAX_WORDS = 33, FIRST_INDEX = 32 };

/* Parts are kept under numbers that are no code point. */
enum { PART_BASE = UNICODE_MAX + 1 };

struct reader {
	struct font *font;
	struct text_lines lines;
	struct error *error;
	char *words[MAX_WORDS]; /* Of the current line. */
	int word_count;
	struct sheet_set *set;
};

#define refuse(reader, ...) error_set((reader)->error, -EINVAL, __VA_ARGS__)

enum pixel sheet_next_pixel(const char **text)
{
	switch (utf8_next(text, *text + strnlen(*text, UTF8_MAX))) {
	case '#':
	case 'X':
	case 'x':
	case '*':
	case '@':
	case '1':
	case U'█':
		return PIXEL_INK;
	case '.':
	case '-':
	case '_':
	case '0':
	case U'·':
		return PIXEL_BLANK;
	default:
		return PIXEL_INVALID;
	}
}

/* A row may begin with ink too, so # opens a comment only before a space and words. */
bool sheet_is_comment(const char *line)
{
	if (line[0] != '#' || line[1] != ' ')
		return line[0] == ';';
	while (*line) {
		if (*line == ' ' || *line == '\t')
			line++;
		else if (sheet_next_pixel(&line) == PIXEL_INVALID)
			return true;
	}
	return false;
}

/* Splits the next line that says something into words. Returns their count: 0 at the end. */
static int next_line(struct reader *reader)
{
	char *line, *rest;

	reader->word_count = 0;
	do {
		line = text_next_line(&reader->lines);
		if (!line)
			return 0;
		line = text_trim(line);
	} while (!*line || sheet_is_comment(line));

	for (char *word = strtok_r(line, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest)) {
		if (reader->word_count == MAX_WORDS)
			return refuse(reader, "too many words: put at most %d glyphs side by side",
				      MAX_WORDS - 1);
		reader->words[reader->word_count++] = word;
	}
	return reader->word_count;
}

static int read_part_name(struct reader *reader, const char *name, uint32_t *key)
{
	struct sheet_set *set = reader->set;
	int part = 0;

	while (part < set->part_count && strcmp(set->part_names[part], name) != 0)
		part++;
	if (part == SHEET_MAX_PARTS)
		return refuse(reader, "a file may have at most %d parts", SHEET_MAX_PARTS);
	if (!text_copy(set->part_names[part], SHEET_PART_NAME_MAX, name))
		return refuse(reader, "the name '%.40s' is too long: use at most %d bytes", name,
			      SHEET_PART_NAME_MAX - 1);
	set->part_count = MAX(set->part_count, part + 1);
	*key = PART_BASE + part;
	return 0;
}

static bool read_codepoint(const char *name, uint32_t *codepoint)
{
	const char *rest = name;
	size_t size = strlen(name);

	if (strncasecmp(name, "U+", 2) == 0) {
		size_t digits = strspn(name + 2, "0123456789abcdefABCDEF");

		*codepoint = (uint32_t)strtoul(name + 2, NULL, 16);
		return digits == size - 2 && digits >= 1 && digits <= 6 &&
		       *codepoint <= UNICODE_MAX;
	}
	*codepoint = utf8_next(&rest, name + size);
	return !*rest && utf8_is_valid(name, size);
}

static int read_name(struct reader *reader, const char *name, uint32_t *key)
{
	int index;

	if (read_codepoint(name, key))
		return 0;
	if (name[0] == ':')
		return read_part_name(reader, name, key);
	if (!utf8_is_valid(name, strlen(name)))
		return refuse(reader, "a glyph's name is not UTF-8: save the file as UTF-8");
	if (!text_to_int(name, FIRST_INDEX, FONT_INDEX_COUNT - 1, &index))
		return refuse(reader,
			      "'%.40s' names no glyph: use one character, U+ and its code, or an "
			      "index from %d to %d",
			      name, FIRST_INDEX, FONT_INDEX_COUNT - 1);
	*key = FONT_INDEX_BASE + index;
	return 0;
}

static struct font *home_of(struct reader *reader, uint32_t key)
{
	return key >= PART_BASE ? &reader->set->parts : reader->font;
}

/* Adds a glyph, blank for now, so that a second of the same name is caught on its own line. */
static int declare(struct reader *reader, const char *name, uint32_t *key)
{
	int result = read_name(reader, name, key);

	if (result < 0)
		return result;
	if (font_find(home_of(reader, *key), *key))
		return refuse(reader, "'%s' is defined twice: remove one", name);
	if (reader->font->count >= FONT_MAX_GLYPHS)
		return refuse(reader, "a font may have at most %d glyphs", FONT_MAX_GLYPHS);
	if (font_put(home_of(reader, *key), *key, (struct bitmap){ 0 }) < 0)
		return error_set(reader->error, -ENOMEM, "out of memory");
	return 0;
}

static int read_row(struct reader *reader, const char *word, int y, uint16_t *row)
{
	int width = 0;

	for (const char *at = word; *at; width++) {
		enum pixel pixel = sheet_next_pixel(&at);

		if (pixel == PIXEL_INVALID)
			return refuse(reader,
				      "'%.40s' stands where row %d of %d should: draw with # and .",
				      word, y + 1, FONT_HEIGHT);
		*row = (uint16_t)(*row << 1 | (pixel == PIXEL_INK));
	}
	if (width != reader->set->width)
		return refuse(reader, "the row '%.40s' has %d pixels: it needs %d", word, width,
			      reader->set->width);
	*row = (uint16_t)(*row << MAX(FONT_WIDTH - width, 0));
	return 0;
}

static int read_rows(struct reader *reader, int y, struct bitmap *bitmaps, int count)
{
	int result = next_line(reader);

	if (result == 0)
		return refuse(reader, "the file ends after %d of a glyph's %d rows", y,
			      FONT_HEIGHT);
	for (int i = 0; result >= 0 && i < MIN(count, reader->word_count); i++)
		result = read_row(reader, reader->words[i], y, &bitmaps[i].rows[y]);
	if (result >= 0 && reader->word_count != count)
		return refuse(reader, "%d glyphs are drawn here, but %d are named above",
			      reader->word_count, count);
	return result;
}

/* glyph NAME..., and then their rows side by side. */
static int read_glyphs(struct reader *reader)
{
	struct bitmap bitmaps[MAX_WORDS] = { 0 };
	uint32_t keys[MAX_WORDS];
	int count = reader->word_count - 1, result = 0;

	if (count == 0)
		return refuse(reader, "the glyph has no name: write 'glyph A' or 'glyph 512'");
	for (int i = 0; result >= 0 && i < count; i++)
		result = declare(reader, reader->words[1 + i], &keys[i]);
	for (int y = 0; result >= 0 && y < FONT_HEIGHT; y++)
		result = read_rows(reader, y, bitmaps, count);
	for (int i = 0; result >= 0 && i < count; i++)
		result = font_put(home_of(reader, keys[i]), keys[i], bitmaps[i]);
	return result;
}

static int overlay(struct reader *reader, const char *name, struct bitmap *bitmap)
{
	uint32_t key;
	int result = read_name(reader, name, &key);

	if (result < 0)
		return result;

	const struct bitmap *layer = font_find(home_of(reader, key), key);

	if (!layer)
		return refuse(reader, "'%s' is not defined yet: draw it above this line", name);
	for (int y = 0; y < FONT_HEIGHT; y++)
		bitmap->rows[y] |= layer->rows[y];
	return 0;
}

/* make NAME = NAME + NAME... */
static int read_make(struct reader *reader)
{
	struct bitmap bitmap = { 0 };
	uint32_t key;
	int result = 0;
	bool well_formed = reader->word_count >= 4 && reader->word_count % 2 == 0;

	for (int i = 2; well_formed && i < reader->word_count; i += 2)
		well_formed = strcmp(reader->words[i], i == 2 ? "=" : "+") == 0;
	if (!well_formed)
		return refuse(reader, "write 'make NAME = NAME' or 'make NAME = NAME + NAME'");
	for (int i = 3; result == 0 && i < reader->word_count; i += 2)
		result = overlay(reader, reader->words[i], &bitmap);
	if (result == 0)
		result = declare(reader, reader->words[1], &key);
	return result != 0 ? result : font_put(home_of(reader, key), key, bitmap);
}

static int read_version(struct reader *reader)
{
	int version;

	if (reader->word_count != 2 ||
	    !text_to_int(reader->words[1], FORMAT_VERSION, FORMAT_VERSION, &version))
		return refuse(reader, "this tvcon reads only 'tvcon-font %d': is the font newer?",
			      FORMAT_VERSION);
	return 0;
}

static const struct {
	const char *word;
	int (*read)(struct reader *reader);
} statements[] = {
	{ "tvcon-font", read_version },
	{ "glyph", read_glyphs },
	{ "make", read_make },
};

static int read_statement(struct reader *reader)
{
	const char *word = reader->words[0];

	for (size_t i = 0; i < ARRAY_LEN(statements); i++)
		if (strcasecmp(word, statements[i].word) == 0)
			return statements[i].read(reader);
	if (sheet_next_pixel(&word) != PIXEL_INVALID)
		return refuse(reader,
			      "a row outside any glyph: each has 'glyph NAME', then %d rows",
			      FONT_HEIGHT);
	return refuse(reader, "unknown word '%.40s': expected glyph or make, or ; before a comment",
		      reader->words[0]);
}

static int read_statements(struct reader *reader)
{
	int result;

	while ((result = next_line(reader)) > 0 && (result = read_statement(reader)) >= 0)
		;
	if (result < 0)
		error_prefix(reader->error, "line %d", reader->lines.number);
	return result;
}

int sheet_read_next(struct sheet_set *set, struct font *font, const void *data, size_t size,
		    struct error *error)
{
	struct buffer text = { 0 };
	struct reader reader = { .font = font, .lines.text = &text, .error = error, .set = set };
	int result;

	text_normalise(data, size, &text);
	if (text.failed)
		result = error_set(error, -ENOMEM, "out of memory");
	else if (strlen(text.data) != text.size)
		result = refuse(
			&reader,
			"not a font: use a TTF, OTF, PSF, BDF or PCF, or tvcon's text format");
	else
		result = read_statements(&reader);
	buffer_free(&text);
	return result;
}

int sheet_read(struct font *font, const void *data, size_t size, struct error *error)
{
	struct sheet_set set = { .width = FONT_WIDTH };
	int result = sheet_read_next(&set, font, data, size, error);

	font_free(&set.parts);
	return result;
}
