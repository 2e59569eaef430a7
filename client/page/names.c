#include "client/page/names.h"

#include <string.h>
#include <strings.h>

#include "teletext/formats/reader.h"

static bool ends_with(const char *name, size_t size, const char *end)
{
	return size >= strlen(end) && strncasecmp(name + size - strlen(end), end, strlen(end)) == 0;
}

bool name_is_hidden(const char *path)
{
	for (size_t size; *(path += strspn(path, "/")); path += size) {
		size = strcspn(path, "/");
		/* An archive may start its names with a dot or two. */
		if (path[size] == '/' && strspn(path, ".") == size)
			continue;
		if (*path == '.' || *path == '#' || path[size - 1] == '~' ||
		    ends_with(path, size, ".bak") || ends_with(path, size, ".orig") ||
		    ends_with(path, size, "__MACOSX"))
			return true;
	}
	return false;
}

/* Whether `word` is in a list that has a space on either side of each. */
static bool is_among(const char *word, size_t size, const char *list)
{
	char padded[sizeof(" changelog ")] = " ";

	if (size + 2 >= sizeof(padded))
		return false;
	for (size_t i = 0; i < size; i++)
		padded[1 + i] =
			(char)(word[i] >= 'A' && word[i] <= 'Z' ? word[i] - 'A' + 'a' : word[i]);
	padded[1 + size] = ' ';
	return strstr(list, padded);
}

bool name_is_foreign(const char *path)
{
	static const char names[] = " readme license licence copying changelog makefile ";
	static const char endings[] =
		" md rst htm html css xml svg yml yaml toml ini cfg conf log diff patch"
		" sh bat ps1 py pyc js php pl rb go c cpp h o exe"
		" png gif jpg jpeg bmp ico pdf ttf otf woff db ";
	const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path,
		   *dot = strrchr(name, '.');

	if (strcasecmp(name, VBIT_NAME) == 0)
		return false;
	return is_among(name, strcspn(name, "."), names) ||
	       (dot && is_among(dot + 1, strlen(dot + 1), endings));
}
