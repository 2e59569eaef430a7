#include "settings/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

/* After a value, this says that root did not choose it. */
#define SERIAL_ONLY "# for the serial view only"

enum { LOCK_TRIES = 500, LOCK_PAUSE_US = 10000, LOCK_MODE = 0600 };
enum verdict { UNSAID, GOOD, BAD };

#define BLANKS " \t"

/* As a whole value, #RRGGBB is no comment; nor is any #word, where a colour is expected. */
static bool is_colour(const char *key, const char *text)
{
	enum { DIGITS = 6 };
	const struct option_row *row = option_find(settings_table, key, NULL);

	text += strspn(text, BLANKS);
	if (row && row->takes_rgb)
		return *text == '#' && !strchr(BLANKS, text[1]);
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
	bool is_empty = is_rest(after) && !is_colour(line->key, after);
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

/* Adds `value` in a form that reads back the same; -EINVAL if it has none. */
static int line_add_value(struct buffer *out, const char *value)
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

void settings_dump(const struct settings *settings, struct buffer *out)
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

/* With the blanks before it; 0 if it is not there. */
static size_t mark_length(const char *after_value)
{
	size_t blanks = strspn(after_value, " \t");

	return strncasecmp(after_value + blanks, SERIAL_ONLY, strlen(SERIAL_ONLY)) == 0
		       ? blanks + strlen(SERIAL_ONLY)
		       : 0;
}

/* The setting that a bad line seems to be for, or NULL. */
static const struct option_row *guess_row(const char *text)
{
	char word[64];

	text_copy(word, sizeof(word), text + strspn(text, " \t"));
	word[strcspn(word, " \t=:")] = '\0';
	return option_guess(settings_table, strcasestr(text, "locked") ? "setup" : word);
}

void settings_fall_back(struct settings *settings, const struct settings *in_force,
			const struct option_row *row)
{
	if (in_force)
		settings_copy(settings, in_force, row);
	else if (row->safe)
		option_parse(row, settings, row->safe, NULL);
}

int settings_parse(struct settings *settings, const struct settings *in_force, const void *data,
		   size_t size, settings_complaint_fn *complain, void *user)
{
	struct buffer text = { 0 };
	struct text_lines lines = { .text = &text };
	struct settings_source source = { 0 };
	enum verdict verdicts[SETTINGS_MAX] = { UNSAID };
	bool mystery = false;
	int bad = 0;

	text_normalise(data, size, &text);
	for (const char *each; (each = text_next_line(&lines));) {
		const struct option_row *row;
		struct error error;
		struct line line;

		if (line_parse(each, &line, &error) < 0 ||
		    (*line.key &&
		     settings_set_from(settings, &source, line.key, line.value, &error) < 0)) {
			error_prefix(&error, "line %d", lines.number);
			complain(user, error.text);
			bad++;
			row = guess_row(each);
			mystery |= !row;
			if (row)
				verdicts[settings_index(row)] = BAD;
		} else if ((row = option_find(settings_table, line.key, NULL))) {
			verdicts[settings_index(row)] = GOOD;
			settings->serial_only[settings_index(row)] =
				mark_length(each + line.value_to) > 0;
		}
	}
	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];
		/* A line that names no setting may have been any of root's. */
		bool doubtful =
			in_force && mystery && verdicts[i] == UNSAID && row->flags & SETTING_ROOT;

		if (verdicts[i] == BAD || doubtful)
			settings_fall_back(settings, in_force, row);
	}
	buffer_free(&text);
	return bad;
}

/* Where a key is, or is to go, in the text of a file. */
struct place {
	size_t from, to;
	bool present; /* `from` and `to` are its value's. */
};

/* The key's last line; failing that, after a comment that shows it; failing that, the end. */
static struct place find_place(const struct buffer *text, const struct option_row *row)
{
	struct place place = { text->size, text->size, false };
	struct buffer copy = { 0 };
	struct text_lines lines = { .text = &copy };

	buffer_add(&copy, text->data, text->size);
	for (const char *each; (each = text_next_line(&lines));) {
		size_t start = (size_t)(each - copy.data);
		const char *bare = each + strspn(each, " \t#;");
		bool comment = strcspn(each, "#;") < (size_t)(bare - each);
		struct line line;

		if (line_parse(comment ? bare : each, &line, NULL) < 0 ||
		    option_find(settings_table, line.key, NULL) != row)
			continue;
		if (!comment)
			place = (struct place){ start + line.value_from, start + line.value_to,
						true };
		else if (!place.present)
			place.from = place.to = lines.offset;
	}
	buffer_free(&copy);
	return place;
}

static int put_value(struct buffer *text, const struct option_row *row, const char *value,
		     bool serial_only, struct error *error)
{
	struct place place = find_place(text, row);
	struct buffer next = { 0 };

	buffer_add(&next, text->data, place.from);
	if (!place.present)
		buffer_printf(&next, "%s =", row->name);
	if (*value && !next.failed && !strchr(" \t", next.data[next.size - 1]))
		buffer_add_byte(&next, ' ');

	int result = line_add_value(&next, value);

	if (serial_only)
		buffer_add_text(&next, " " SERIAL_ONLY);
	if (place.present)
		place.to += mark_length(text->data + place.to);
	if (!place.present)
		buffer_add_byte(&next, '\n');
	else if (strspn(text->data + place.to, "#;"))
		buffer_add_byte(&next, ' ');
	buffer_add(&next, text->data + place.to, text->size - place.to);
	buffer_free(text);
	*text = next;
	if (result < 0)
		error_format(error, "%s has too many kinds of quote to be saved", row->name);
	return result;
}

static int put_row(struct buffer *text, const struct settings *settings,
		   const struct option_row *row, struct error *error)
{
	struct buffer value = { 0 };

	settings_format(settings, row, &value);

	int result = value.failed || text->failed
			     ? -ENOMEM
			     : put_value(text, row, buffer_text(&value),
					 settings->serial_only[settings_index(row)], error);

	buffer_free(&value);
	return result;
}

/* Where the file has another key for the same value, that is made to agree. */
static int put_setting(struct buffer *text, const struct settings *settings, const char *key,
		       struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	int result = row ? put_row(text, settings, row, error) : -EINVAL;

	for (size_t i = 0; i < settings_table.count && result == 0 && !text->failed; i++) {
		const struct option_row *other = &settings_table.rows[i];

		if (other != row && other->offset == row->offset && find_place(text, other).present)
			result = put_row(text, settings, other, error);
	}
	return result;
}

int settings_rewrite(const void *data, size_t size, const struct settings *settings,
		     const char *const *keys, struct buffer *out, struct error *error)
{
	bool crlf = size > 0 && memmem(data, size, "\r\n", 2);
	struct buffer text = { 0 };
	int result = 0;

	text_normalise(data, size, &text);
	if (text.size > 0 && text.data[text.size - 1] != '\n')
		buffer_add_byte(&text, '\n');
	for (; *keys && result == 0; keys++)
		result = put_setting(&text, settings, *keys, error);
	/* Stray bytes at the start must not make the whole file pass for another encoding. */
	if (!text_is_plain(text.data, text.size))
		buffer_add_text(out, "\xEF\xBB\xBF");
	for (size_t i = 0; i < text.size; i++) {
		if (crlf && text.data[i] == '\n')
			buffer_add_byte(out, '\r');
		buffer_add_byte(out, (uint8_t)text.data[i]);
	}
	if (result == -ENOMEM || text.failed || out->failed)
		result = error_set(error, -ENOMEM, "out of memory");
	buffer_free(&text);
	return result;
}

/*
 * Keeps other consoles from saving meanwhile. The file itself is no use for that, since it is
 * replaced and anyone may open it. Returns -1 rather than wait long, or if there is no folder yet.
 */
static int lock(const char *path)
{
	for (int tries = 0; tries < LOCK_TRIES; tries++) {
		int fd = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC,
			      LOCK_MODE);
		struct stat status;

		if (fd < 0 || (flock(fd, LOCK_EX | LOCK_NB) == 0 && fstat(fd, &status) == 0 &&
			       status.st_nlink))
			return fd;
		close(fd);
		usleep(LOCK_PAUSE_US);
	}
	return -1;
}

int settings_save(const char *path, const struct settings *settings, const char *const *keys,
		  struct error *error)
{
	struct buffer old = { 0 }, fresh = { 0 }, lock_path = { 0 };

	buffer_printf(&lock_path, "%s.lock", path);

	int held = lock(buffer_text(&lock_path));
	int result = file_read(path, SETTINGS_FILE_MAX, &old, error);

	if (result == 0 || result == -ENOENT)
		result = settings_rewrite(old.data, old.size, settings, keys, &fresh, error);
	if (result == 0)
		result = file_replace(path, fresh.data, fresh.size, error);
	if (held >= 0)
		unlink(buffer_text(&lock_path));
	file_close(&held);
	buffer_free(&lock_path);
	buffer_free(&old);
	buffer_free(&fresh);
	return result;
}
