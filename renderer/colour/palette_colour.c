/* Colours as X11 spells them. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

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
