#include "teletext/formats/format.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <uchar.h>
#include <utf8proc.h>

#include "base/text.h"

int page_file_give(struct page_file *file, struct page *page)
{
	if (page->number == PAGE_NONE) {
		page->number = (uint16_t)file->number;
		page->flags |= file->count ? PAGE_CONTINUES : 0;
	}
	file->count++;
	return file->sink->page(file->sink->user, page, file->error);
}

PRINTF_LIKE(3, 0)
static void describe(const struct page_file *file, struct error *message, const char *format,
		     va_list arguments)
{
	char text[sizeof(message->text)];

	vsnprintf(text, sizeof(text), format, arguments);
	error_format(message, "%s: %s", file->name, text);
}

void page_file_warn(const struct page_file *file, const char *format, ...)
{
	struct error warning;
	va_list arguments;

	va_start(arguments, format);
	describe(file, &warning, format, arguments);
	va_end(arguments);
	file->sink->warn(file->sink->user, warning.text);
}

int page_file_fail(const struct page_file *file, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	describe(file, file->error, format, arguments);
	va_end(arguments);
	return -EINVAL;
}

int page_file_no_memory(const struct page_file *file)
{
	return error_set(file->error, -ENOMEM, "there is not enough memory to read %s", file->name);
}

void page_choose_set(struct page *page, unsigned code)
{
	page->sets.first = (uint8_t)code;
	page->option = code % SETS_PER_REGION;
}

void page_take_rows(struct page *page, const uint8_t *bytes, int rows, size_t pitch)
{
	for (int y = 0; y < rows; y++, bytes += pitch)
		for (int x = 0; x < PAGE_COLS; x++)
			page->codes[y][x] = bytes[x] & CODE_MASK;
}

void page_add_accent(struct page *page, int y, int x, uint32_t mark)
{
	uint32_t *character = &page->characters[y][x];
	utf8proc_int32_t pair[] = { *character ? (int32_t)*character : page->codes[y][x],
				    (int32_t)mark };

	if (utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1)
		*character = (uint32_t)pair[0];
}

uint32_t windows_1252_codepoint(uint8_t byte)
{
	static const char16_t high[] = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

	return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80] : byte;
}

int take_number(const char **at, const char *end, int base, int digits)
{
	int number = -1;

	for (; digits > 0 && *at < end; digits--, ++*at) {
		int digit = hex_digit(**at);

		if (digit < 0 || digit >= base)
			break;
		number = MAX(number, 0) * base + digit;
	}
	return number;
}
