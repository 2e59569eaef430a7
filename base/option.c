#include "base/option.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "base/wrap.h"

enum { NAME_MAX_SIZE = 64, SUGGEST_DISTANCE = 2 };

static int fold(char letter)
{
	return letter == '_' ? '-' : tolower((unsigned char)letter);
}

/* The letters to add, drop or change to make `typed` into `name`. */
static int distance(const char *typed, const char *name)
{
	int size = (int)strnlen(name, NAME_MAX_SIZE);
	int costs[NAME_MAX_SIZE + 1] = { 0 };

	for (int j = 0; j <= size; j++)
		costs[j] = j;
	for (int i = 0; typed[i] && i <= NAME_MAX_SIZE; i++) {
		int diagonal = costs[0]++;

		for (int j = 1; j <= size; j++) {
			int changed = diagonal + (fold(typed[i]) != name[j - 1]);

			diagonal = costs[j];
			costs[j] = MIN(changed, MIN(costs[j], costs[j - 1]) + 1);
		}
	}
	return costs[size];
}

static const struct option_row *find_exact(struct option_table table, const char *name)
{
	for (size_t i = 0; i < table.count; i++) {
		const char *typed = name, *known = table.rows[i].name;

		for (; *known && fold(*typed) == *known; known++)
			typed++;
		if (!*typed && !*known)
			return &table.rows[i];
	}
	return NULL;
}

const struct option_row *option_guess(struct option_table table, const char *name)
{
	const struct option_row *nearest = NULL;
	int length = (int)strnlen(name, NAME_MAX_SIZE);
	int most =
		MIN(length / 2, SUGGEST_DISTANCE); /* A name that is short is near to too many. */

	for (size_t i = 0; i < table.count; i++) {
		int apart = abs(length - (int)strlen(table.rows[i].name));

		if (apart <= most)
			apart = distance(name, table.rows[i].name);
		if (apart <= most) {
			nearest = &table.rows[i];
			most = apart - 1;
		}
	}
	return nearest;
}

const struct option_row *option_find(struct option_table table, const char *name,
				     struct error *error)
{
	const struct option_row *row = find_exact(table, name);

	if (row || !error)
		return row;
	row = option_guess(table, name);
	if (row)
		error_format(error, "unknown setting '%.60s': did you mean '%s'?", name, row->name);
	else
		error_format(error, "unknown setting '%.60s': `tvcon get` lists them all", name);
	return NULL;
}

/* What a row accepts, as in "auto|integer|fit". */
static void add_argument(const struct option_row *row, struct buffer *out)
{
	if (row->word)
		buffer_printf(out, "%s|", row->word);
	if (row->type == OPTION_SWITCH)
		buffer_add_text(out, "on|off");
	else if (row->type != OPTION_CHOICE)
		buffer_add_text(out, row->argument);
	else
		for (int i = 0; row->choices[i]; i++)
			buffer_printf(out, "%s%s", i ? "|" : "", row->choices[i]);
	if (row->takes_rgb)
		buffer_add_text(out, "|#RRGGBB");
}

/* 1 or 0, or -1 if the text is neither. */
static int read_switch(const char *text)
{
	static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "0", "1" };

	for (size_t i = 0; i < ARRAY_LEN(words); i++)
		if (strcasecmp(text, words[i]) == 0)
			return (int)(i % 2);
	return -1;
}

static int refuse_choice(const struct option_row *row, const char *text, struct error *error)
{
	struct buffer accepted = { 0 };

	add_argument(row, &accepted);
	error_format(error, "'%.60s' is not one of %s", text, buffer_text(&accepted));
	buffer_free(&accepted);
	return -EINVAL;
}

static int parse_switch(const struct option_row *row, bool *value, const char *text,
			struct error *error)
{
	int state = read_switch(text);

	if (state < 0)
		return refuse_choice(row, text, error);
	*value = state;
	return 0;
}

static int find_choice(const struct option_row *row, const char *text)
{
	for (int i = 0; row->choices[i]; i++)
		if (strcasecmp(text, row->choices[i]) == 0)
			return i;
	return -1;
}

/* Off is also "none". Where "off" is a choice and "on" is not, on is the default. */
static int choice_for_switch(const struct option_row *row, bool on)
{
	int choice = find_choice(row, on ? "on" : "off");

	if (choice >= 0)
		return choice;
	if (!on)
		return find_choice(row, "none");
	return find_choice(row, "off") >= 0 ? find_choice(row, row->fallback) : -1;
}

/* -1 unless the text is #RRGGBB, or #RGB for the same with each digit twice. */
static int read_rgb(const char *text)
{
	size_t digits = *text == '#' ? strlen(++text) : 0;
	int rgb = 0;

	if (digits != 3 && digits != 6)
		return -1;
	for (; *text; text++) {
		if (hex_digit(*text) < 0)
			return -1;
		rgb = digits == 3 ? rgb << 8 | hex_digit(*text) * 0x11
				  : rgb << 4 | hex_digit(*text);
	}
	return OPTION_RGB | rgb;
}

static int parse_choice(const struct option_row *row, int *value, const char *text,
			struct error *error)
{
	int state = read_switch(text);
	int choice = find_choice(row, text);

	if (choice < 0 && state >= 0)
		choice = choice_for_switch(row, state);
	if (choice < 0 && row->takes_rgb)
		choice = read_rgb(text);
	if (choice < 0)
		return refuse_choice(row, text, error);
	*value = choice;
	return 0;
}

static int parse_number(const struct option_row *row, int *value, const char *text,
			struct error *error)
{
	if (text_to_int(text, row->min, row->max, value))
		return 0;
	return error_set(error, -EINVAL, "'%.60s' is not %s%sa whole number from %d to %d", text,
			 row->word ? row->word : "", row->word ? " or " : "", row->min, row->max);
}

static size_t text_size(const struct option_row *row)
{
	return row->max ? (size_t)row->max : OPTION_TEXT_MAX;
}

static int parse_text(const struct option_row *row, char *value, const char *text,
		      struct error *error)
{
	if (strlen(text) >= text_size(row))
		return error_set(error, -EINVAL, "the value is longer than the limit of %zu bytes",
				 text_size(row) - 1);
	if (strpbrk(text, "\n\r\x1b"))
		return error_set(error, -EINVAL, "the value must be one line of plain text");

	int result = row->check ? row->check(text, error) : 0;

	if (result == 0)
		text_copy(value, text_size(row), text);
	return result;
}

int option_parse(const struct option_row *row, void *values, const char *text, struct error *error)
{
	void *value = (char *)values + row->offset;
	char spelt[OPTION_TEXT_MAX];

	if (row->respell && text_copy(spelt, sizeof(spelt), text)) {
		row->respell(spelt);
		text = spelt;
	}
	if (row->word && strcasecmp(text, row->word) == 0) {
		*(int *)value = row->min - 1;
		return 0;
	}
	switch (row->type) {
	case OPTION_SWITCH:
		return parse_switch(row, value, text, error);
	case OPTION_NUMBER:
		return parse_number(row, value, text, error);
	case OPTION_CHOICE:
		return parse_choice(row, value, text, error);
	case OPTION_TEXT:
		break;
	}
	return parse_text(row, value, text, error);
}

void option_format(const struct option_row *row, const void *values, struct buffer *out)
{
	const void *value = (const char *)values + row->offset;

	if (row->type == OPTION_SWITCH)
		buffer_add_text(out, *(const bool *)value ? "on" : "off");
	else if (row->type == OPTION_TEXT)
		buffer_add_text(out, value);
	else if (row->word && *(const int *)value < row->min)
		buffer_add_text(out, row->word);
	else if (row->takes_rgb && *(const int *)value & OPTION_RGB)
		buffer_printf(out, "#%06X", (unsigned)(*(const int *)value & ~OPTION_RGB));
	else if (row->type == OPTION_CHOICE)
		buffer_add_text(out, row->choices[*(const int *)value]);
	else
		buffer_printf(out, "%d", *(const int *)value);
}

size_t option_size(const struct option_row *row)
{
	return row->type == OPTION_TEXT	    ? text_size(row)
	       : row->type == OPTION_SWITCH ? sizeof(bool)
					    : sizeof(int);
}

bool option_equal(const struct option_row *row, const void *values, const void *others)
{
	const char *value = (const char *)values + row->offset;
	const char *other = (const char *)others + row->offset;

	if (row->type == OPTION_TEXT)
		return strcmp(value, other) == 0;
	return memcmp(value, other, option_size(row)) == 0;
}

void option_copy(const struct option_row *row, void *values, const void *from)
{
	memmove((char *)values + row->offset, (const char *)from + row->offset, option_size(row));
}

void option_set_defaults(struct option_table table, void *values)
{
	for (size_t i = 0; i < table.count; i++)
		option_parse(&table.rows[i], values, table.rows[i].fallback, NULL);
}

static const struct option_row *refuse_flag(struct option_table table, const char *flag,
					    const char *name, struct error *error)
{
	const struct option_row *near = option_guess(table, name);

	if (near)
		error_format(error, "unknown flag %.60s: did you mean --%s?", flag, near->name);
	else
		error_format(error, "unknown flag %.60s: --help lists them all", flag);
	return NULL;
}

const struct option_row *option_take_flag(struct option_table table, char **argv, int *at,
					  const char **text, struct error *error)
{
	const char *flag = argv[(*at)++];
	const char *equals = strchr(flag, '=');
	char name[NAME_MAX_SIZE];

	text_copy(name, sizeof(name), flag + strspn(flag, "-"));
	name[strcspn(name, "=")] = '\0';

	const struct option_row *row = find_exact(table, name);

	if (!row && !equals && strncmp(name, "no-", 3) == 0) {
		row = find_exact(table, name + 3);
		*text = "off";
		if (row && (row->type == OPTION_SWITCH ||
			    (row->type == OPTION_CHOICE && choice_for_switch(row, false) >= 0)))
			return row;
		row = NULL;
	}
	if (!row)
		return refuse_flag(table, flag, name, error);

	const char *next = argv[*at];

	if (equals) {
		*text = equals + 1;
	} else if (row->type == OPTION_SWITCH && (!next || read_switch(next) < 0)) {
		*text = "on";
	} else if (next && strncmp(next, "--", 2) != 0) {
		*text = argv[(*at)++];
	} else {
		error_format(error, "--%s needs a value: %s", row->name, row->help);
		return NULL;
	}
	return row;
}

void option_add_help(struct option_table table, struct buffer *out)
{
	for (size_t i = 0; i < table.count; i++) {
		const struct option_row *row = &table.rows[i];
		/* The flag of a switch that starts on is the one that turns it off. */
		bool negated = row->type == OPTION_SWITCH && read_switch(row->fallback);
		struct buffer flag = { 0 }, help = { 0 };

		buffer_printf(&flag, "--%s%s", negated ? "no-" : "", row->name);
		buffer_printf(&help, "%s%s", negated ? "do not " : "", row->help);
		if (row->type != OPTION_SWITCH) {
			buffer_add_byte(&flag, ' ');
			add_argument(row, &flag);
		}
		if (*row->fallback && row->type != OPTION_SWITCH)
			buffer_printf(&help, " [%s]", row->fallback);
		wrap_add(out, buffer_text(&flag), 2, 4, HELP_WIDTH);
		wrap_add(out, buffer_text(&help), 6, 6, HELP_WIDTH);
		buffer_free(&flag);
		buffer_free(&help);
	}
}
