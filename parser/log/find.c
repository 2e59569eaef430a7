#include "parser/log/find.h"

#include <errno.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "parser/log/tint.h"

static uint32_t fold(uint32_t codepoint)
{
	return (uint32_t)utf8proc_tolower((utf8proc_int32_t)codepoint);
}

/* Where the text ends if it starts at `x`, or else 0. */
static int match_at(const struct log_line *line, int x, const struct log_query *query)
{
	for (int i = 0; i < query->length; i++) {
		if (x >= line->length ||
		    fold(word_codepoint(row_get(&line->row, x))) != fold(query->text[i]))
			return 0;
		x += cell_has_escape(line->cells[x], ESCAPE_LEFT) ? 2 : 1;
	}
	return x;
}

static bool match_line(const struct log_screen *log, const struct log_line *line,
		       const struct log_query *query, struct log_match *match)
{
	match->from = 0;
	match->to = line->length;
	if (!query->length)
		return log_is_error(line, &log->screen->palette);
	for (; match->from < line->length; match->from++) {
		match->to = match_at(line, match->from, query);
		if (match->to)
			return true;
	}
	return false;
}

int log_find(struct log_screen *log, const struct log_query *query, int y,
	     enum log_direction direction, struct log_match *match)
{
	int first = log_screen_first_row(log), rows = log->free_row - first;
	struct log_line *line = malloc(sizeof(*line));
	int result = line ? -ENOENT : -ENOMEM;

	for (int tried = 0; tried < rows && result == -ENOENT; tried++) {
		y += direction;
		if (y < first || y >= log->free_row)
			y = direction == LOG_OLDER ? log->free_row - 1 : first;
		if (y > first && log_screen_row(log, y - 1)->wrapped)
			continue;
		log_line_init(line);
		log_screen_read(log, y, false, line);
		match->y = y;
		if (match_line(log, line, query, match))
			result = 0;
	}
	free(line);
	return result;
}

bool log_match_in_row(const struct log_screen *log, const struct log_match *match, int y, int *from,
		      int *to)
{
	int before = 0, x;

	if (y < match->y)
		return false;
	for (int row = match->y; row < y && before < match->to; row++) {
		if (!log_screen_row(log, row)->wrapped)
			return false;
		before += log_screen_row_text(log, row, row > match->y, &x);
	}

	int count = log_screen_row_text(log, y, y > match->y, &x);

	*from = x + MAX(match->from - before, 0);
	*to = x + MIN(match->to - before, count);
	return *from < *to;
}
