/* Colours as X11 spells them, and palette files: ours, plain lists, GIMP's, JASC's, setvtrgb's. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "renderer/colour/palette.h"

enum { SPELLING_MAX = 32, CHANNELS = 3, CHANNEL_DIGITS_MAX = 4 };

/* The names in common use, with X11's values. */
/* clang-format off */
static const struct {
	char name[16];
	uint32_t rgb;
} named[] = {
	{ "aqua", 0x00FFFF }, { "aquamarine", 0x7FFFD4 }, { "beige", 0xF5F5DC },
	{ "black", 0x000000 }, { "blue", 0x0000FF }, { "brown", 0xA52A2A },
	{ "chartreuse", 0x7FFF00 }, { "chocolate", 0xD2691E }, { "coral", 0xFF7F50 },
	{ "cornflowerblue", 0x6495ED }, { "crimson", 0xDC143C }, { "cyan", 0x00FFFF },
	{ "darkblue", 0x00008B }, { "darkcyan", 0x008B8B }, { "darkgray", 0xA9A9A9 },
	{ "darkgreen", 0x006400 }, { "darkmagenta", 0x8B008B }, { "darkorange", 0xFF8C00 },
	{ "darkred", 0x8B0000 }, { "darkslategray", 0x2F4F4F }, { "darkviolet", 0x9400D3 },
	{ "deeppink", 0xFF1493 }, { "deepskyblue", 0x00BFFF }, { "dimgray", 0x696969 },
	{ "dodgerblue", 0x1E90FF }, { "firebrick", 0xB22222 }, { "forestgreen", 0x228B22 },
	{ "fuchsia", 0xFF00FF }, { "gainsboro", 0xDCDCDC }, { "gold", 0xFFD700 },
	{ "goldenrod", 0xDAA520 }, { "gray", 0xBEBEBE }, { "green", 0x00FF00 },
	{ "hotpink", 0xFF69B4 }, { "indigo", 0x4B0082 }, { "ivory", 0xFFFFF0 },
	{ "khaki", 0xF0E68C }, { "lavender", 0xE6E6FA }, { "lightblue", 0xADD8E6 },
	{ "lightcyan", 0xE0FFFF }, { "lightgray", 0xD3D3D3 }, { "lightgreen", 0x90EE90 },
	{ "lightyellow", 0xFFFFE0 }, { "lime", 0x00FF00 }, { "limegreen", 0x32CD32 },
	{ "magenta", 0xFF00FF }, { "maroon", 0xB03060 }, { "mediumblue", 0x0000CD },
	{ "midnightblue", 0x191970 }, { "navy", 0x000080 }, { "navyblue", 0x000080 },
	{ "olive", 0x808000 }, { "orange", 0xFFA500 }, { "orangered", 0xFF4500 },
	{ "orchid", 0xDA70D6 }, { "palegreen", 0x98FB98 }, { "pink", 0xFFC0CB },
	{ "plum", 0xDDA0DD }, { "purple", 0xA020F0 }, { "red", 0xFF0000 },
	{ "royalblue", 0x4169E1 }, { "salmon", 0xFA8072 }, { "seagreen", 0x2E8B57 },
	{ "sienna", 0xA0522D }, { "silver", 0xC0C0C0 }, { "skyblue", 0x87CEEB },
	{ "slategray", 0x708090 }, { "snow", 0xFFFAFA }, { "springgreen", 0x00FF7F },
	{ "steelblue", 0x4682B4 }, { "tan", 0xD2B48C }, { "teal", 0x008080 },
	{ "tomato", 0xFF6347 }, { "turquoise", 0x40E0D0 }, { "violet", 0xEE82EE },
	{ "wheat", 0xF5DEB3 }, { "white", 0xFFFFFF }, { "whitesmoke", 0xF5F5F5 },
	{ "yellow", 0xFFFF00 },
};
/* clang-format on */

/* Reads one channel of `digits` hexadecimal digits. */
static bool read_channel(const char *text, size_t digits, uint32_t *value)
{
	char copy[CHANNEL_DIGITS_MAX + 1] = "";

	if (digits < 1 || digits > CHANNEL_DIGITS_MAX || strspn(text, "0123456789abcdef") < digits)
		return false;
	*value = (uint32_t)strtoul(memcpy(copy, text, digits), NULL, 16);
	return true;
}

/* After the #, the digits are the high bits of each channel: #fff is f0f0f0. */
static int parse_hash(const char *text, uint32_t *rgb)
{
	size_t digits = strlen(text) / CHANNELS;
	uint32_t value;

	for (int channel = 0; channel < CHANNELS; channel++, text += digits) {
		if (!read_channel(text, digits, &value))
			return -EINVAL;
		*rgb = *rgb << 8 | value << 4 * (CHANNEL_DIGITS_MAX - digits) >> 8;
	}
	return *text ? -EINVAL : 0;
}

/* After rgb:, each channel is a fraction of its greatest value: f/f/f is ffffff. */
static int parse_fractions(const char *text, uint32_t *rgb)
{
	for (int channel = 0; channel < CHANNELS; channel++) {
		size_t digits = strcspn(text, "/");
		uint32_t value;

		if (!read_channel(text, digits, &value) ||
		    text[digits] != (channel < CHANNELS - 1 ? '/' : '\0'))
			return -EINVAL;
		*rgb = *rgb << 8 | value * UINT16_MAX / ((1U << 4 * digits) - 1) >> 8;
		text += digits + 1;
	}
	return 0;
}

static int parse_name(char *name, uint32_t *rgb)
{
	char *grey = strstr(name, "grey");
	int percent;

	if (grey)
		grey[2] = 'a';
	if (strncmp(name, "gray", 4) == 0 && text_to_int(name + 4, 0, 100, &percent)) {
		*rgb = (uint32_t)(percent * 255 + 50) / 100 * 0x010101;
		return 0;
	}
	for (size_t i = 0; i < ARRAY_LEN(named); i++) {
		if (strcmp(name, named[i].name) == 0) {
			*rgb = named[i].rgb;
			return 0;
		}
	}
	return -EINVAL;
}

int palette_parse_colour(const char *text, size_t size, uint32_t *rgb)
{
	char spelling[SPELLING_MAX] = "";
	size_t length = 0;
	uint32_t value = 0;
	int result;

	for (size_t i = 0; i < size; i++) {
		if (!text[i] || length == sizeof(spelling) - 1)
			return -EINVAL;
		if (text[i] != ' ')
			spelling[length++] = (char)tolower((unsigned char)text[i]);
	}
	if (spelling[0] == '#')
		result = parse_hash(spelling + 1, &value);
	else if (strncmp(spelling, "rgb:", 4) == 0)
		result = parse_fractions(spelling + 4, &value);
	else
		result = parse_name(spelling, &value);
	if (result == 0)
		*rgb = value;
	return result;
}

enum { FORMAT_VERSION = 1, NUMBERS_MAX = PALETTE_ANSI, JASC_HEADER_LINES = 2 };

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
	uint32_t rgb = 0;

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
	uint32_t rgb = 0;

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
