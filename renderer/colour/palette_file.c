/* Palette files: our own format, plain lists, and those of GIMP, JASC and setvtrgb. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "renderer/colour/palette.h"

enum { FORMAT_VERSION = 1, CHANNELS = 3, NUMBERS_MAX = PALETTE_ANSI, JASC_HEADER_LINES = 2 };

#define BLANKS " \t"

struct reader {
	struct palette palette;
	struct error *error;
	bool has_base;
	bool given[PALETTE_BACKGROUND + 1];
	uint32_t colours[PALETTE_BACKGROUND + 1];
	int count;    /* Of colours given. */
	int next;     /* The number of a colour that has none. */
	int skip;     /* Lines of a header still to come. */
	int channels; /* Lines of setvtrgb's format read. */
	bool is_gimp;
};

#define refuse(reader, ...) error_set((reader)->error, -EINVAL, __VA_ARGS__)

static bool is_hex(const char *text, size_t digits)
{
	return strspn(text, "0123456789abcdefABCDEF") == digits && !text[digits];
}

/* Reads decimal bytes with blanks or commas between. Returns how many, and moves *text on. */
static int read_bytes(const char **text, int values[NUMBERS_MAX])
{
	int count = 0;

	while (count < NUMBERS_MAX) {
		size_t size = strcspn(*text, BLANKS ",");
		char word[sizeof("255")] = "";

		if (size >= sizeof(word) ||
		    !text_to_int(memcpy(word, *text, size), 0, UINT8_MAX, &values[count]))
			break;
		count++;
		*text += size + strspn(*text + size, BLANKS ",");
	}
	return count;
}

/* X11's spellings, and also RRGGBB, 0xRRGGBB, three decimal numbers, and #RGB as CSS means it. */
static bool read_colour(const struct reader *reader, const char *text, uint32_t *rgb)
{
	const char *rest = text, *digits = strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
	char hashed[sizeof("#RRGGBB")];
	int values[NUMBERS_MAX];
	int count = read_bytes(&rest, values);

	/* GIMP puts a name after the numbers. */
	if (reader->is_gimp ? count >= CHANNELS : count == CHANNELS && !*rest) {
		*rgb = (uint32_t)(values[0] << 16 | values[1] << 8 | values[2]);
		return true;
	}
	if (is_hex(digits, 6)) {
		snprintf(hashed, sizeof(hashed), "#%.6s", digits);
		text = hashed;
	}
	if (palette_parse_colour(text, strlen(text), rgb) < 0)
		return false;
	if (text[0] == '#' && is_hex(text + 1, CHANNELS))
		*rgb |= *rgb >> 4;
	return true;
}

static int give(struct reader *reader, int number, uint32_t rgb)
{
	if (reader->given[number])
		return refuse(reader, "this colour is given twice: remove one");
	reader->given[number] = true;
	reader->colours[number] = rgb;
	reader->count++;
	if (number < PALETTE_SIZE)
		reader->next = number + 1;
	return 0;
}

static int give_next(struct reader *reader, uint32_t rgb)
{
	if (reader->next == PALETTE_SIZE)
		return refuse(reader, "a palette has only %d colours: remove the rest",
			      PALETTE_SIZE);
	return give(reader, reader->next, rgb);
}

/* setvtrgb has a line each for the reds, greens and blues of the first sixteen colours. */
static int give_channel(struct reader *reader, const int values[NUMBERS_MAX])
{
	int result = 0;

	if (reader->channels == CHANNELS)
		return refuse(reader, "expected only three lines: red, green and blue");
	for (int number = 0; result == 0 && number < PALETTE_ANSI; number++) {
		if (reader->channels == 0)
			result = give(reader, number, 0);
		reader->colours[number] = reader->colours[number] << 8 | values[number];
	}
	reader->channels++;
	return result;
}

/* The number of the colour that a key names, or -1. */
static int number_named(const char *key)
{
	static const char *const prefixes[] = { "", "color", "colour" };
	int number;

	if (strcasecmp(key, "foreground") == 0)
		return PALETTE_FOREGROUND;
	if (strcasecmp(key, "background") == 0)
		return PALETTE_BACKGROUND;
	for (size_t i = 0; i < ARRAY_LEN(prefixes); i++)
		if (strncasecmp(key, prefixes[i], strlen(prefixes[i])) == 0 &&
		    text_to_int(key + strlen(prefixes[i]), 0, PALETTE_SIZE - 1, &number))
			return number;
	return -1;
}

static int read_pair(struct reader *reader, const char *key, const char *value)
{
	int number = number_named(key), version;
	uint32_t rgb;

	if (strcasecmp(key, "tvcon-palette") == 0) {
		if (text_to_int(value, FORMAT_VERSION, FORMAT_VERSION, &version))
			return 0;
		return refuse(reader,
			      "this tvcon reads only 'tvcon-palette %d': is the file newer?",
			      FORMAT_VERSION);
	}
	if (strcasecmp(key, "base") == 0) {
		reader->has_base = true;
		if (palette_init_named(&reader->palette, value) == 0)
			return 0;
		return refuse(reader, "there is no palette '%.40s': use one of " PALETTE_NAMES,
			      value);
	}
	if (number < 0)
		return refuse(reader,
			      "'%.40s' is not a colour, a number from 0 to %d, foreground or "
			      "background",
			      key, PALETTE_SIZE - 1);
	if (!read_colour(reader, value, &rgb))
		return refuse(reader, "'%.40s' is not a colour: write it as #RRGGBB", value);
	return give(reader, number, rgb);
}

/* Takes note of the lines that open other programs' files. */
static bool skip_header(struct reader *reader, const char *line)
{
	if (reader->skip > 0)
		reader->skip--;
	else if (strcasecmp(line, "JASC-PAL") == 0)
		reader->skip = JASC_HEADER_LINES;
	else if (strcasecmp(line, "GIMP Palette") == 0)
		reader->is_gimp = true;
	else
		return reader->is_gimp &&
		       (line[0] == '#' || (isalpha(line[0] & 0x7F) && strchr(line, ':')));
	return true;
}

/* A colour may begin with # too, so that opens a comment only before a blank, or another #. */
static char *strip_comment(char *line)
{
	char *end = line;

	while (*end && *end != ';' && !(end[0] == '#' && strchr(BLANKS "#", end[1])))
		end++;
	*end = '\0';
	return text_trim(line);
}

static int read_line(struct reader *reader, char *line)
{
	const char *rest = line;
	int values[NUMBERS_MAX];
	uint32_t rgb;

	if (!*line || skip_header(reader, line))
		return 0;
	if (read_colour(reader, line, &rgb))
		return give_next(reader, rgb);
	if (reader->is_gimp)
		return refuse(reader, "expected red, green and blue, each from 0 to 255");
	if (read_bytes(&rest, values) == PALETTE_ANSI && !*rest)
		return give_channel(reader, values);

	char *end = line + strcspn(line, BLANKS "=:");
	const char *value = end + strspn(end, BLANKS "=:");

	*end = '\0';
	return read_pair(reader, text_trim(line), value);
}

static int read_lines(struct reader *reader, struct buffer *text)
{
	struct text_lines lines = { .text = text };
	int result = 0;

	if (text->failed)
		return error_set(reader->error, -ENOMEM, "out of memory");
	if (strlen(text->data) != text->size)
		return refuse(reader, "not a palette: use a text file with a colour on each line");
	for (char *line; result == 0 && (line = text_next_line(&lines));)
		result = read_line(reader, strip_comment(line));
	if (result == 0 && reader->channels % CHANNELS)
		result = refuse(reader, "expected three lines: red, green and blue");
	if (result < 0)
		error_prefix(reader->error, "line %d", lines.number);
	else if (reader->count == 0 && !reader->has_base)
		result = refuse(reader, "the file has no colours: write lines such as '1 #D83030'");
	return result;
}

int palette_parse(struct palette *palette, const void *data, size_t size, struct error *error)
{
	struct reader reader = { .error = error };
	struct buffer text = { 0 };

	palette_init_default(&reader.palette);
	text_normalise(data, size, &text);

	int result = read_lines(&reader, &text);

	buffer_free(&text);
	if (result < 0)
		return result;
	for (int number = 0; number <= PALETTE_BACKGROUND; number++)
		if (reader.given[number])
			palette_set(&reader.palette, number, reader.colours[number]);
	*palette = reader.palette;
	return 0;
}
