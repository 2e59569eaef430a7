#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_MASK = 0xFC00 };
enum { DOS_END_OF_FILE = 0x1A, SNIFF_UNITS = 32 };

#define NO_BREAK_SPACE "\xC2\xA0"

struct encoding {
	const char *mark;
	size_t mark_size;
	size_t unit; /* Bytes in a code unit. */
	bool big_endian;
};

static const struct encoding marked[] = {
	{ "\xFF\xFE\0\0", 4, 4, false }, { "\0\0\xFE\xFF", 4, 4, true },
	{ "\xFF\xFE", 2, 2, false },	 { "\xFE\xFF", 2, 2, true },
	{ "\xEF\xBB\xBF", 3, 1, false },
};

/* Unmarked UTF-16 shows itself by opening with mostly ASCII, so that every other byte is zero. */
static bool looks_like_utf16(const uint8_t *bytes, size_t size, bool big_endian)
{
	size_t units = MIN(size / 2, SNIFF_UNITS), ascii = 0;

	for (size_t i = 0; i < units; i++)
		ascii += bytes[2 * i + !big_endian] == 0 && bytes[2 * i + big_endian] != 0;
	return units >= 2 && ascii * 4 >= units * 3;
}

static struct encoding detect(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < ARRAY_LEN(marked); i++)
		if (size >= marked[i].mark_size &&
		    memcmp(bytes, marked[i].mark, marked[i].mark_size) == 0)
			return marked[i];
	if (looks_like_utf16(bytes, size, true))
		return (struct encoding){ .unit = 2, .big_endian = true };
	return (struct encoding){ .unit = looks_like_utf16(bytes, size, false) ? 2 : 1 };
}

bool text_is_plain(const void *data, size_t size)
{
	struct encoding encoding = detect(data, size);

	return encoding.unit == 1 && encoding.mark_size == 0;
}

static uint32_t read_unit(const uint8_t *bytes, const struct encoding *encoding)
{
	uint32_t value = 0;

	for (size_t i = 0; i < encoding->unit; i++)
		value = value << 8 | bytes[encoding->big_endian ? i : encoding->unit - 1 - i];
	return value;
}

void text_decode(const void *data, size_t size, struct buffer *out)
{
	const uint8_t *bytes = data;
	struct encoding encoding = detect(bytes, size);
	size_t unit = encoding.unit;

	buffer_add(out, "", 0);
	if (unit == 1 && size > 0) {
		buffer_add(out, bytes + encoding.mark_size, size - encoding.mark_size);
		return;
	}
	for (size_t at = encoding.mark_size; at + unit <= size; at += unit) {
		uint32_t value = read_unit(bytes + at, &encoding);
		uint32_t next = at + 2 * unit <= size ? read_unit(bytes + at + unit, &encoding) : 0;

		if (unit == 2 && (value & SURROGATE_MASK) == HIGH_SURROGATE &&
		    (next & SURROGATE_MASK) == LOW_SURROGATE) {
			value = 0x10000 + ((value - HIGH_SURROGATE) << 10) + (next - LOW_SURROGATE);
			at += unit;
		}
		buffer_add_utf8(out, value);
	}
}

void text_normalise(const void *data, size_t size, struct buffer *out)
{
	size_t kept = out->size;

	text_decode(data, size, out);
	for (size_t at = kept; at < out->size; at++) {
		char byte = out->data[at];

		/* A file converted to CR LF twice ends its lines with CR CR LF. */
		if (byte == '\r' && out->data[at + 1] == '\r' && out->data[at + 2] == '\n')
			continue;
		if (byte == '\r' && out->data[at + 1] == '\n')
			continue;
		out->data[kept++] = byte == '\r' ? '\n' : byte;
	}
	while (kept > 0 && out->data[kept - 1] == DOS_END_OF_FILE)
		kept--;
	buffer_truncate(out, kept);
}

char *text_next_line(struct text_lines *lines)
{
	if (lines->offset >= lines->text->size)
		return NULL;

	char *line = lines->text->data + lines->offset;
	size_t left = lines->text->size - lines->offset;
	const char *end = memchr(line, '\n', left);
	size_t length = end ? (size_t)(end - line) : left;

	line[length] = '\0';
	lines->offset += length + 1;
	lines->number++;
	return line;
}

/* The size of the blank character at `text`, or 0. */
static size_t blank_size(const char *text)
{
	if (*text == ' ' || *text == '\t')
		return 1;
	return strncmp(text, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

char *text_trim(char *text)
{
	while (blank_size(text))
		text += blank_size(text);

	char *end = text;

	for (char *at = text; *at;) {
		size_t blank = blank_size(at);

		at += blank ? blank : 1;
		if (!blank)
			end = at;
	}
	*end = '\0';
	return text;
}

bool text_copy(char *to, size_t capacity, const char *from)
{
	size_t length = strnlen(from, capacity - 1);
	bool whole = from[length] == '\0';

	memmove(to, from, length);
	to[length] = '\0';
	return whole;
}

bool text_to_int(const char *text, int min, int max, int *value)
{
	char *end;

	errno = 0;

	long number = strtol(text, &end, 10);

	if (isspace((unsigned char)*text) || end == text || *end || errno || number < min ||
	    number > max)
		return false;
	*value = (int)number;
	return true;
}

int hex_digit(int character)
{
	if (character >= '0' && character <= '9')
		return character - '0';
	if (character >= 'a' && character <= 'f')
		return character - 'a' + 10;
	return character >= 'A' && character <= 'F' ? character - 'A' + 10 : -1;
}
