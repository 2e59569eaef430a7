/* UTF-8, for text that is all in memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX = 4, UNICODE_REPLACEMENT = 0xFFFD, UNICODE_MAX = 0x10FFFF };

/* Returns the bytes written. What is not a Unicode scalar value becomes U+FFFD. */
size_t utf8_encode(uint32_t codepoint, char bytes[UTF8_MAX]);

/* Decodes the character at *text, which is before `end`, and steps over it. A bad byte is U+FFFD.
 */
uint32_t utf8_next(const char **text, const char *end);

static inline bool utf8_is_continuation(char byte)
{
	return (byte & 0xC0) == 0x80;
}

bool utf8_is_valid(const char *text, size_t size);

/* C0, DEL and C1. */
static inline bool unicode_is_control(uint32_t codepoint)
{
	return codepoint < ' ' || (codepoint >= 0x7F && codepoint < 0xA0);
}
