#include "daemon/common/config_line.h"

#include <errno.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

/* Under inih's smallest limit for a line; the key must end within it. */
enum { HEAD_SIZE = 128 };

#define BLANKS " \t"

static int note_key(void *user, UNUSED const char *section, const char *name,
		    UNUSED const char *value)
{
	struct line *line = user;

	return text_copy(line->key, sizeof(line->key), name) && *name;
}

/* Whether only blanks and a comment are left. */
static bool is_rest(const char *text)
{
	return strchr("#;", text[strspn(text, BLANKS)]);
}

/* The end of a value that is all in quotes, or NULL. */
static const char *quoted_end(const char *value)
{
	if (*value != '"' && *value != '\'')
		return NULL;
	for (const char *at = strchr(value + 1, *value); at; at = strchr(at + 1, *value))
		if (is_rest(at + 1))
			return at + 1;
	return NULL;
}

/* A comment starts at a # or ; that follows a blank, so that "a;b" and "page#1" stay whole. */
static const char *bare_end(const char *value)
{
	const char *at = value;

	while (*at && !(strchr(BLANKS, *at) && is_rest(at)))
		at++;
	return at;
}

/*
 * inih says what kind of line it is and finds the key. The value is cut out here, because inih
 * knows no quotes, drops the end of a long line, and does not say where in the line it was.
 */
int line_parse(const char *text, struct line *line, struct error *error)
{
	char head[HEAD_SIZE];

	line->key[0] = '\0';
	text_copy(head, sizeof(head), text + strspn(text, BLANKS));
	if (ini_parse_string(text_trim(head), note_key, line) != 0)
		return error_set(error, -EINVAL, "expected `key = value`, or a comment after #");
	if (!*line->key)
		return 0;
	text_copy(line->key, sizeof(line->key), text_trim(line->key));

	const char *after = strpbrk(text, "=:") + 1;
	const char *from = is_rest(after) ? after : after + strspn(after, BLANKS);
	const char *to = is_rest(after) ? from : quoted_end(from);
	size_t quote = to && to > from;

	if (!to)
		to = bare_end(from);
	if ((size_t)(to - from) >= sizeof(line->value))
		return error_set(error, -EINVAL, "%.60s: the value is too long", line->key);
	text_copy(line->value, (size_t)(to - from) - 2 * quote + 1, from + quote);
	if (!quote)
		text_copy(line->value, sizeof(line->value), text_trim(line->value));
	line->value_from = (size_t)(from - text);
	line->value_to = (size_t)(to - text);
	return 0;
}

int line_add_value(struct buffer *out, const char *value)
{
	static const char *const quotes[] = { "", "\"", "'" };

	/* Left bare, a quote at its start could be closed by one in the comment that follows. */
	for (size_t i = *value == '"' || *value == '\''; i < ARRAY_LEN(quotes); i++) {
		char text[2 * LINE_MAX_SIZE];
		struct line line;

		snprintf(text, sizeof(text), "key = %s%s%s", quotes[i], value, quotes[i]);
		if (line_parse(text, &line, NULL) == 0 && strcmp(line.value, value) == 0) {
			buffer_printf(out, "%s%s%s", quotes[i], value, quotes[i]);
			return 0;
		}
	}
	return -EINVAL;
}
