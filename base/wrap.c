#include "base/wrap.h"

#include <string.h>

#include "base/utf8.h"

size_t wrap_length(const char *text, size_t width)
{
	size_t length = 0, last_space = 0;

	for (size_t columns = 0; text[length]; length++) {
		if (text[length] == ' ')
			last_space = length;
		if (!utf8_is_continuation(text[length]) && columns++ == width)
			return last_space ? last_space : length;
	}
	return length;
}

void wrap_add(struct buffer *out, const char *text, int first, int rest, size_t width)
{
	for (int indent = first; *text; indent = rest) {
		size_t length = wrap_length(text, width - indent);
		const char *bar = memrchr(text, '|', strnlen(text, width - indent));

		if (text[length] && bar && (text[length] != ' ' || bar > text + length))
			length = (size_t)(bar + 1 - text);
		buffer_printf(out, "%*s%.*s\n", indent, "", (int)length, text);
		text += length + (text[length] == ' ');
	}
}
