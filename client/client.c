#include "client/client.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "client/arguments.h"
#include "client/source.h"

static struct {
	void (*prepare)(void *user);
	void *user;
} before_complaint;

void complain_after(void (*prepare)(void *user), void *user)
{
	before_complaint.prepare = prepare;
	before_complaint.user = user;
}

int complain(int status, const char *format, ...)
{
	struct error line;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line.text, sizeof(line.text), format, arguments);
	va_end(arguments);
	error_format(&line, "%s", line.text);
	if (before_complaint.prepare)
		before_complaint.prepare(before_complaint.user);
	fprintf(stderr, "tvcon: %s\n", line.text);
	return status;
}

/* A lone dash is standard input, and a negative number is a value. */
static bool is_flag(const char *word)
{
	return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

static bool take_flag(char **words, int *at, struct option_table table, void *values)
{
	static char output_flag[] = "--output";
	struct error error;
	const char *text;

	if (strcmp(words[*at], "-o") == 0)
		words[*at] = output_flag;

	const struct option_row *row = option_take_flag(table, words, at, &text, &error);

	if (!row)
		return complain(false, "%s", error.text);
	if (option_parse(row, values, text, &error) < 0)
		return complain(false, "--%s: %s", row->name, error.text);
	return true;
}

static int print_flags(struct option_table table)
{
	struct buffer help = { 0 };

	option_add_help(table, &help);
	if (help.size)
		printf("\n%s", buffer_text(&help));
	buffer_free(&help);
	return -1;
}

int arguments_parse(char **words, struct option_table table, void *values, int min, int max)
{
	bool flags = true;
	int count = 0;

	if (*words && strcmp(*words, "--help") == 0)
		return print_flags(table);
	option_set_defaults(table, values);
	for (int at = 0; words[at];) {
		if (flags && strcmp(words[at], "--") == 0) {
			flags = false;
			at++;
		} else if (!flags || !is_flag(words[at])) {
			words[count++] = words[at++];
		} else if (!take_flag(words, &at, table, values)) {
			return -1;
		}
	}
	words[count] = NULL;
	if (count < min)
		return complain(-1, "too few arguments: add --help to see what is needed");
	if (count > max)
		return complain(-1, "unexpected '%.60s': add --help to see what is needed",
				words[max]);
	return count;
}

static int cannot_read(const struct source *source)
{
	return complain(-1, "cannot read %s: %s", source->name, strerror(errno));
}

bool source_open(struct source *source, const char *path)
{
	if (!path || strcmp(path, "-") == 0)
		*source = (struct source){ "standard input", STDIN_FILENO };
	else
		*source = (struct source){ path, open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY) };
	if (source->fd < 0)
		cannot_read(source);
	return source->fd >= 0;
}

void source_close(struct source *source)
{
	if (source->fd > STDIN_FILENO)
		close(source->fd);
}

ssize_t source_read(const struct source *source, void *bytes, size_t size)
{
	ssize_t got = TEMP_FAILURE_RETRY(read(source->fd, bytes, size));

	return got < 0 ? cannot_read(source) : got;
}
