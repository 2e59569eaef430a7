#include "base/wrap.h"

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
