#include "settings/config_line.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

#define BLANKS " \t"

/* As a whole value, #RRGGBB is a colour and no comment. */
static bool is_colour(const char *text)
{
	enum { DIGITS = 6 };

	text += strspn(text, BLANKS);
	return *text == '#' && strspn(text + 1, "0123456789abcdefABCDEF") == DIGITS &&
	       strchr(BLANKS "\r\n", text[1 + DIGITS]);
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

int line_parse(const char *text, struct line *line, struct error *error)
{
	size_t length = strcspn(text, "=:");

	text_copy(line->key, sizeof(line->key), text);

	const char *start = text_trim(line->key);
	bool is_setting = !strchr("#;[", *start);
	bool is_sound = *start != '[' || (strchr(start, ']') && is_rest(strchr(start, ']') + 1));

	text_copy(line->key, is_setting ? MIN(length + 1, sizeof(line->key)) : 1, text);
	start = text_trim(line->key);
	memmove(line->key, start, strlen(start) + 1);
	if (!is_sound || (is_setting && (!*line->key || !text[length])))
		return error_set(error, -EINVAL, "expected `key = value`, or a comment after #");
	if (!is_setting)
		return 0;

	const char *after = text + length + 1;
	bool is_empty = is_rest(after) && !is_colour(after);
	const char *from = is_empty ? after : after + strspn(after, BLANKS);
	const char *to = is_empty ? from : quoted_end(from);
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

void lines_add_settings(struct buffer *out, const struct settings *settings)
{
	for (size_t i = 0; i < settings_table.count; i++) {
		const char *name = settings_table.rows[i].name;
		struct buffer value = { 0 };

		settings_get(settings, name, &value, NULL);
		buffer_printf(out, "%s =%s", name, value.size ? " " : "");
		if (line_add_value(out, buffer_text(&value)) < 0)
			buffer_add_text(out, buffer_text(&value));
		buffer_add_byte(out, '\n');
		buffer_free(&value);
	}
}
