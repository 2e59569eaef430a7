#include "parser/log/line.h"

#include "base/macros.h"

void log_line_init(struct log_line *line)
{
	line->row = (struct row){ .cells = line->cells, .words = line->words };
	line->length = line->column = 0;
	line->finished_length = -1;
	line->next = NULL;
}

static bool is_right_half(const struct log_line *line, int x)
{
	return x < line->length && cell_has_escape(line->cells[x], ESCAPE_RIGHT);
}

static void cut_before(struct log_line *line, int x, cell_t plain)
{
	if (is_right_half(line, x))
		row_erase(&line->row, x - 1, x + 1, plain);
}

int log_line_take(struct log_line *line, int count, cell_t plain)
{
	int first = line->column;

	line->column += count;
	if (first > line->length) {
		row_erase(&line->row, line->length, first, plain);
	} else if (first < line->length) {
		cut_before(line, first, plain);
		cut_before(line, line->column, plain);
	}
	line->length = MAX(line->length, line->column);
	line->finished_length = -1;
	return first;
}

void log_line_erase(struct log_line *line, int from, int to, cell_t plain)
{
	cut_before(line, from, plain);
	cut_before(line, to, plain);
	if (to < line->length)
		row_erase(&line->row, from, to, plain);
	else
		line->length = MIN(line->length, from);
}

void log_line_remove(struct log_line *line, int from, int to)
{
	row_copy(&line->row, from, &line->row, to, line->length - to);
	line->length -= to - from;
	if (line->column > from)
		line->column = MAX(line->column - (to - from), from);
}

/* Where the word at `x` ends, with the space after it; or `limit` + 1 if that is further. */
static int word_end(const struct log_line *line, int x, int limit)
{
	while (x < line->length && x <= limit)
		if (log_line_ascii(line, x++) == ' ')
			break;
	return x;
}

/* A path or a list is best cut after one of these. */
static bool joins_parts(int character)
{
	return character == '/' || character == '-' || character == ',' || character == '=';
}

int log_line_fit(const struct log_line *line, int from, int room, int next_room)
{
	int edge = from + room, word = edge;

	if (edge >= line->length)
		return line->length - from;
	while (word > from && log_line_ascii(line, word - 1) != ' ')
		word--;
	if (word > from && word_end(line, edge, word + next_room) <= word + next_room)
		return word - from;
	for (int x = edge; x > MAX(word, from + room / 2); x--)
		if (joins_parts(log_line_ascii(line, x - 1)))
			return x - from;
	return room - is_right_half(line, edge);
}

void log_line_add_text(const struct log_line *line, int limit, struct buffer *out)
{
	for (int x = 0; x < MIN(line->length, limit); x++) {
		word_t word = row_get(&line->row, x);

		if (is_right_half(line, x))
			continue;
		buffer_add_utf8(out, word_codepoint(word));
		for (int mark = 0; mark < WORD_MARKS && word_mark(word, mark); mark++)
			buffer_add_utf8(out, word_mark(word, mark));
	}
}
