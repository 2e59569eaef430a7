#include "parser/teletext/page.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"

/* Bits of page_set_control() (table 2). */
enum {
	C5_NEWSFLASH = 0x001,
	C6_SUBTITLE = 0x002,
	C7_SUPPRESS_HEADER = 0x004,
	C10_INHIBIT_DISPLAY = 0x020,
	C12 = 0x080,
	C13 = 0x100,
	C14 = 0x200,
};

enum { ACCENTS = 16, FIRST_AFTER_C1 = 0xA0 };

void page_init(struct page *page, unsigned number)
{
	memset(page, 0, offsetof(struct page, packets));
	memset(page->codes, ' ', sizeof(page->codes));
	page->number = (uint16_t)number;
	page->sets = (struct page_sets){ SET_UNSTATED, SET_UNSTATED };
}

void page_set_packet(struct page *page, enum page_slot slot,
		     const int32_t triplets[PACKET_TRIPLETS])
{
	page->slots |= 1U << slot;
	memcpy(page->packets[slot], triplets, sizeof(page->packets[slot]));
}

bool page_number_is_valid(unsigned number)
{
	return number >= PAGE_FIRST && number <= PAGE_LAST && (number & 0xFF) != 0xFF;
}

bool page_number_is_decimal(unsigned number)
{
	return page_number_is_valid(number) && (number & 0xF) <= 9 && (number >> 4 & 0xF) <= 9;
}

unsigned page_number_from_decimal(unsigned value)
{
	return (value / 100 % 10) << 8 | (value / 10 % 10) << 4 | value % 10;
}

unsigned page_number_make(unsigned magazine, unsigned page)
{
	magazine %= PAGE_MAGAZINES;
	return (magazine ? magazine : PAGE_MAGAZINES) << 8 | page;
}

unsigned page_number_parse(const char *text)
{
	unsigned number = 0;

	for (int i = 0; i < 3; i++) {
		if (hex_digit(text[i]) < 0)
			return PAGE_NONE;
		number = number << 4 | (unsigned)hex_digit(text[i]);
	}
	return !text[3] && page_number_is_valid(number) ? number : PAGE_NONE;
}

/* They count in decimal up to 79, and then go on in their upper half. */
uint16_t page_subcode_at(int index)
{
	enum { IN_DECIMAL = 80 };
	unsigned place = (unsigned)index + 1;

	return (place / IN_DECIMAL << 8 | page_number_from_decimal(place % IN_DECIMAL)) &
	       SUBCODE_ANY;
}

void page_set_link(struct page *page, enum page_key key, unsigned number, unsigned subcode)
{
	page->links[key] = (struct page_link){ 0 };
	if (page_number_is_valid(number))
		page->links[key] = (struct page_link){ (uint16_t)number, subcode & SUBCODE_ANY };
}

void page_set_control(struct page *page, unsigned bits)
{
	page->flags &= ~(PAGE_BOXED | PAGE_SUPPRESS_HEADER | PAGE_INHIBIT);
	if (bits & (C5_NEWSFLASH | C6_SUBTITLE))
		page->flags |= PAGE_BOXED;
	if (bits & C7_SUPPRESS_HEADER)
		page->flags |= PAGE_SUPPRESS_HEADER;
	if (bits & C10_INHIBIT_DISPLAY)
		page->flags |= PAGE_INHIBIT;
	page->option = (bits & C12 ? 4 : 0) | (bits & C13 ? 2 : 0) | (bits & C14 ? 1 : 0);
}

bool page_row_is_blank(const struct page *page, int y, int x)
{
	for (; x < PAGE_COLS; x++)
		if (page->codes[y][x] > ' ' || page->codes[y][x] == CODE_NEW_BACKGROUND ||
		    page->characters[y][x])
			return false;
	return true;
}

bool page_character_is_valid(uint32_t character)
{
	unsigned source = character >> CHARACTER_SOURCE_SHIFT;
	uint32_t value = character & CHARACTER_VALUE_MASK;

	if (source == SOURCE_UNICODE)
		return (value >= ' ' && value < CODE_MASK) ||
		       (value >= FIRST_AFTER_C1 && value <= UNICODE_MAX);
	return (source == SOURCE_G3 || (source >= SOURCE_G2 && source < SOURCE_G0 + ACCENTS)) &&
	       value >= ' ' && value <= CODE_MASK;
}

int page_print(struct page *page, int y, int x, const char *format, ...)
{
	char text[PAGE_COLS * UTF8_MAX + 1];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);

	for (const char *at = text, *end = text + strlen(text); at < end && x < PAGE_COLS; x++) {
		uint32_t codepoint = utf8_next(&at, end);
		bool is_code = codepoint <= CODE_MASK;

		page->codes[y][x] = is_code ? (uint8_t)codepoint : ' ';
		page->characters[y][x] =
			!is_code && page_character_is_valid(codepoint) ? codepoint : 0;
	}
	return x;
}

bool page_ignores(const struct page *page, uint8_t code)
{
	if (code == CODE_TEXT + PAGE_BLACK || code == CODE_MOSAIC + PAGE_BLACK)
		return page->flags & (PAGE_SAA5050 | PAGE_NO_BLACK);
	return page->flags & PAGE_SAA5050 &&
	       (code == CODE_DOUBLE_WIDTH || code == CODE_DOUBLE_SIZE);
}
