#include "parser/log/tint.h"

#include <ctype.h>

#include "parser/log/stamp.h"

enum { RED = 1, GREEN = 2, CYAN = 6, BRIGHT_RED = 9, BRIGHT_YELLOW = 11 };
enum { SOURCE_MAX = 80, LOWER_CASE = 'a' - 'A' };

/* The beginnings of words, in lower case. */
static const struct alarm {
	const char *stem;
	uint8_t colour;
} alarms[] = { { "error", BRIGHT_RED }, { "fail", BRIGHT_RED }, { "warn", BRIGHT_YELLOW } };

/* Where the message starts, after a source that ends in ": "; `from` if there is none. */
static int skip_source(const struct log_line *line, int from)
{
	enum { SPACES_MAX = 2 }; /* " host unit[1]:" or " usb 1-1:" */

	for (int x = from, spaces = 0; x < from + SOURCE_MAX && spaces <= SPACES_MAX; x++) {
		if (log_line_ascii(line, x) == ':' && log_line_ascii(line, x + 1) == ' ')
			return x + 1;
		spaces += log_line_ascii(line, x) == ' ';
	}
	return from;
}

static void paint(struct log_line *line, int from, int to, uint8_t entry)
{
	for (int x = from; x < to; x++)
		line->cells[x] = (line->cells[x] & ~CELL_FG_MASK) | cell_pen(entry, 0, 0);
}

static bool word_starts_with(const struct log_line *line, int x, const char *stem)
{
	while (*stem && (log_line_ascii(line, x++) | LOWER_CASE) == *stem)
		stem++;
	return !*stem;
}

/* Moves *x to the end of the next word of alarm, and gives where that starts. NULL if none. */
static const struct alarm *next_alarm(const struct log_line *line, int *x, int *start)
{
	for (; *x < line->length; ++*x) {
		*start = *x;
		while (isalpha(log_line_ascii(line, *x)))
			++*x;
		for (size_t i = 0; *x > *start && i < ARRAY_LEN(alarms); i++)
			if (word_starts_with(line, *start, alarms[i].stem))
				return &alarms[i];
	}
	return NULL;
}

static void paint_alarms(struct log_line *line, int x, const struct palette *palette)
{
	int start;

	for (const struct alarm *alarm; (alarm = next_alarm(line, &x, &start));)
		paint(line, start, x, palette->entries[alarm->colour]);
}

bool log_is_error(const struct log_line *line, const struct palette *palette)
{
	const uint8_t *entries = palette->entries;
	int x = 0, start;

	for (const struct alarm *alarm; (alarm = next_alarm(line, &x, &start));)
		if (alarm->colour == BRIGHT_RED)
			return true;
	for (x = 0; x < line->length; x++) {
		uint8_t fg = cell_fg(line->cells[x]), bg = cell_bg(line->cells[x]);

		if (fg != palette->foreground && (fg == entries[RED] || fg == entries[BRIGHT_RED]))
			return true;
		if (bg != palette->background && bg == entries[RED])
			return true;
	}
	return false;
}

void log_tint(struct log_line *line, const struct palette *palette)
{
	int stamp = log_stamp_length(line);

	if (!stamp)
		return;

	int message = skip_source(line, stamp);

	paint(line, 0, stamp, palette->entries[GREEN]);
	paint(line, stamp, message, palette->entries[CYAN]);
	paint_alarms(line, message, palette);
}
