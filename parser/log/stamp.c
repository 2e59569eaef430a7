#include "parser/log/stamp.h"

#include <ctype.h>
#include <string.h>

enum { WHOLE_STAMP_COLS = 80, SECONDS_COLS = 64, FINE_DIGITS = 5 };

/* 9 is a digit, a is a letter, _ is a digit or a space, and * is any number of those. */
static const struct stamp {
	const char *pattern;
	int clock; /* Where the time of day starts, or 0. */
} stamps[] = {
	{ "[*.999999]", 0 },	       /* dmesg */
	{ "aaa _9 99:99:99", 7 },      /* journalctl and syslog */
	{ "9999-99-99T99:99:99", 11 }, /* The same, in ISO 8601 */
};

static bool fits(int character, char pattern)
{
	switch (pattern) {
	case '9':
		return isdigit(character);
	case 'a':
		return isalpha(character);
	case '_':
	case '*':
		return isdigit(character) || character == ' ';
	default:
		return character == pattern;
	}
}

/* How many cells the pattern matches, or 0. */
static int match(const struct log_line *line, const char *pattern)
{
	int x = 0;

	for (; *pattern; pattern++) {
		if (*pattern == '*') {
			while (fits(log_line_ascii(line, x), '*'))
				x++;
		} else if (!fits(log_line_ascii(line, x++), *pattern)) {
			return 0;
		}
	}
	return x;
}

static const struct stamp *find_stamp(const struct log_line *line, int *length)
{
	for (size_t i = 0; i < ARRAY_LEN(stamps); i++) {
		*length = match(line, stamps[i].pattern);
		if (!*length)
			continue;
		while (stamps[i].clock && log_line_ascii(line, *length) &&
		       strchr("0123456789.,+-:Z", log_line_ascii(line, *length)))
			++*length;
		return &stamps[i];
	}
	return NULL;
}

int log_stamp_length(const struct log_line *line)
{
	int length;

	return find_stamp(line, &length) ? length : 0;
}

void log_stamp_shorten(struct log_line *line, int cols)
{
	int length, digits = 1;
	const struct stamp *stamp = cols < WHOLE_STAMP_COLS ? find_stamp(line, &length) : NULL;

	if (stamp && stamp->clock) {
		int kept = (int)strlen(cols < SECONDS_COLS ? "99:99" : "99:99:99");

		log_line_remove(line, stamp->clock + kept, length);
		log_line_remove(line, 0, stamp->clock);
	} else if (stamp) {
		log_line_remove(line, length - 1 - FINE_DIGITS, length - 1);
		while (log_line_ascii(line, digits) == ' ')
			digits++;
		log_line_remove(line, 1, digits);
	}
}
