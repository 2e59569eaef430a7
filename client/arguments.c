#include "client/arguments.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "client/client.h"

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
