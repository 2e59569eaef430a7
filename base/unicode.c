#include "base/unicode.h"

#include <locale.h>
#include <wchar.h>

enum unicode_class unicode_class(uint32_t codepoint)
{
	const uint32_t *run = unicode_runs;

	for (int count = unicode_run_count; count > 1; count -= count / 2)
		if (run[count / 2] >> UNICODE_CLASS_BITS <= codepoint)
			run += count / 2;
	return *run & ((1U << UNICODE_CLASS_BITS) - 1);
}

int unicode_class_width(enum unicode_class class)
{
	switch (class) {
	case UNICODE_MARK:
	case UNICODE_SPACING_MARK:
	case UNICODE_VIRAMA:
		return 0;
	case UNICODE_WIDE:
	case UNICODE_SKIN_TONE:
	case UNICODE_WIDE_EMOJI:
	case UNICODE_NARROWING_EMOJI:
		return 2;
	default:
		return 1;
	}
}

/* Negative if it does not know. The locale is loaded when first needed, and then kept. */
static int library_width(uint32_t codepoint)
{
	static locale_t utf8;
	static bool is_loaded;

	if (!is_loaded)
		utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	is_loaded = true;
	if (!utf8)
		return -1;

	locale_t before = uselocale(utf8);
	int width = wcwidth((wchar_t)codepoint);

	uselocale(before);
	return width;
}

int unicode_width(uint32_t codepoint)
{
	enum { FIRST_MARK = 0x300 };
	int width = codepoint < FIRST_MARK ? 1 : library_width(codepoint);

	if (width >= 0)
		return width;

	enum unicode_class class = unicode_class(codepoint);

	/* As the C library will, once it has learnt of them. */
	return class == UNICODE_SPACING_MARK ? 1 : unicode_class_width(class);
}

bool unicode_may_be_wide(uint32_t codepoint)
{
	return unicode_class_width(unicode_class(codepoint)) == 2 || unicode_width(codepoint) == 2;
}
