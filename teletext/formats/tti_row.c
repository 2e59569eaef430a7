#include "teletext/formats/tti_row.h"

#include <string.h>
#include <utf8proc.h>

#include "base/utf8.h"
#include "teletext/formats/format.h"

/* A real 0D would end the line, so 10 stands for it. */
enum { ESCAPE = 0x1B, ESCAPED_MASK = 0x3F, DOUBLE_HEIGHT_STAND_IN = 0x10 };
enum { TOP_BIT = 0x80, NO_BREAK_SPACE = 0xA0, LATIN_1_LAST = 0xFF };

bool tti_is_converted(const char *text, size_t size)
{
	/* Red, yellow, cyan, white, flash, double height and new background, which nobody types. */
	static const char *const signs[] = {
		"\xC2\x81", "ƒ", "†", "‡", "ˆ", "\xC2\x8D", "\xC2\x9D"
	};

	if (memchr(text, ESCAPE, size) || !utf8_is_valid(text, size))
		return false;
	for (size_t i = 0; i < ARRAY_LEN(signs); i++)
		if (memmem(text, size, signs[i], strlen(signs[i])))
			return true;
	return false;
}

static uint8_t take_code(const char **text, const char *end)
{
	uint8_t byte = (uint8_t)(*text)[0];

	++*text;
	if (byte == ESCAPE)
		return *text < end ? *(*text)++ & ESCAPED_MASK : ' ';
	return byte == DOUBLE_HEIGHT_STAND_IN ? CODE_DOUBLE_HEIGHT : byte & CODE_MASK;
}

/* Follows the colour attributes, to know whether a code is a letter or a mosaic. */
static bool in_mosaics(const uint8_t *row, int x)
{
	while (x-- > 0)
		if (code_is_colour(row[x]))
			return row[x] >= CODE_MOSAIC;
	return false;
}

/* The byte that this character was before an editor converted it, or 0 if it was typed. */
static uint8_t original_byte(uint32_t codepoint, bool converted, bool mosaics)
{
	if (codepoint < NO_BREAK_SPACE || (codepoint <= LATIN_1_LAST && mosaics))
		return (uint8_t)codepoint;
	for (int byte = TOP_BIT; converted && byte < NO_BREAK_SPACE; byte++)
		if (windows_1252_codepoint((uint8_t)byte) == codepoint)
			return (uint8_t)byte;
	return 0;
}

/* The size of the UTF-8 sequence of several bytes that `text` opens with, or 0. */
static size_t sequence_size(const char *text, const char *end)
{
	utf8proc_int32_t codepoint;
	utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, end - text, &codepoint);

	return size > 1 ? (size_t)size : 0;
}

static unsigned read_utf8(struct page *page, int y, const char *text, const char *end,
			  bool converted)
{
	uint8_t *row = page->codes[y];
	unsigned faults = 0;

	for (int x = 0; text < end;) {
		bool plain = sequence_size(text, end) == 0;
		uint32_t value = plain ? take_code(&text, end) : utf8_next(&text, end);
		uint8_t byte = plain ? TOP_BIT | value
				     : original_byte(value, converted, in_mosaics(row, x));

		if (!byte && utf8proc_charwidth((utf8proc_int32_t)value) == 0) {
			if (x > 0)
				page_add_accent(page, y, x - 1, value);
			continue;
		}
		if (x == PAGE_COLS)
			break;
		if (byte)
			row[x] = byte & CODE_MASK;
		else if (value == UNICODE_REPLACEMENT)
			faults |= ROW_LOST_BYTE;
		else if (value != NO_BREAK_SPACE)
			page->characters[y][x] = value;
		x++;
	}
	return faults;
}

/*
 * Whether the text is UTF-8. Attributes written as 80 to 9F may stand in it, but codes with their
 * top bit set can look the same, so then it must be a row of plain letters too.
 */
static bool is_utf8(const char *text, const char *end)
{
	bool has_letters = false, mosaics = false;

	if (utf8_is_valid(text, (size_t)(end - text)))
		return true;
	while (text < end) {
		size_t size = sequence_size(text, end);
		uint8_t byte = (uint8_t)*text;

		if (size ? mosaics : byte >= NO_BREAK_SPACE)
			return false;
		if (!size && byte >= TOP_BIT && code_is_colour(byte & CODE_MASK))
			mosaics = (byte & CODE_MASK) >= CODE_MOSAIC;
		has_letters |= byte > ' ' && byte < TOP_BIT;
		text += MAX(size, 1);
	}
	return has_letters;
}

/* Words in another alphabet have the top bit throughout, but not as parity, and their spaces lack
 * it. */
static bool has_foreign_words(const char *text, const char *end)
{
	bool is_parity = true;

	for (const char *at = text; at < end; at++)
		is_parity &= __builtin_parity((uint8_t)*at);
	return !is_parity && !memchr(text, NO_BREAK_SPACE, (size_t)(end - text)) &&
	       memchr(text, ' ', (size_t)(end - text));
}

/* Where the top bit is parity or habit, much of a row has it. An accented letter stands alone. */
static unsigned read_bytes(uint8_t row[PAGE_COLS], const char *text, const char *end)
{
	const char *start = text;
	int plain = 0, high = 0;

	for (int x = 0; x < PAGE_COLS && text < end; x++) {
		uint8_t byte = (uint8_t)*text;

		row[x] = take_code(&text, end);
		plain += byte >= 'a' && byte <= 'z';
		high += byte > NO_BREAK_SPACE && !in_mosaics(row, x);
	}
	return high > 0 && (2 * high < plain || (high > 2 && has_foreign_words(start, end)))
		       ? ROW_LEGACY
		       : 0;
}

unsigned tti_read_row(struct page *page, int y, const char *text, const char *end, bool converted)
{
	uint8_t bits = 0;

	memset(page->codes[y], ' ', PAGE_COLS);
	memset(page->characters[y], 0, sizeof(page->characters[y]));
	for (const char *at = text; at < end; at++)
		bits |= (uint8_t)*at;
	if (bits & TOP_BIT && is_utf8(text, end))
		return read_utf8(page, y, text, end, converted);

	unsigned faults = read_bytes(page->codes[y], text, end);

	/* The first cells of a header are often binary. */
	return y > 0 ? faults : 0;
}
