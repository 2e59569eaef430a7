/* Text as a program prints it or a person types it: its colours, its paragraphs and its columns. */
#include <string.h>

#include "base/utf8.h"
#include "client/page/make/readers.h"

enum { ESCAPE = 0x1B, TAB_COLS = 8, PARAMETERS_MAX = 32, TITLE_MAX = PAGE_COLS - 4 };

/* Prose is wrapped at a width in this range, and falls short of it by no more than the slack. */
enum { PROSE_MIN = PAGE_COLS + 1, PROSE_MAX = 132, PROSE_SLACK = 12 };

enum { TABLE_WIDTH_MAX = 512, LETTERS_MAX = 4 * DOCUMENT_TEXT_MAX };

struct pen {
	enum page_colour ink, paper; /* PAGE_BLACK is also the terminal's own. */
};

struct lines {
	struct buffer letters;
	struct buffer ends; /* A size_t for each. */
	size_t count;
};

/* The nearest of the eight, but what is merely dark is not black. */
static enum page_colour nearest(int red, int green, int blue)
{
	int half = MAX(red, MAX(green, blue)) * 6 / 10;

	return (red > half ? PAGE_RED : 0) | (green > half ? PAGE_GREEN : 0) |
	       (blue > half ? PAGE_BLUE : 0);
}

static enum page_colour indexed_colour(int index)
{
	enum { CUBE = 16, GREYS = 232, SIDE = 6 };

	if (index < CUBE)
		return (enum page_colour)(index % PAGE_COLOURS);
	if (index >= GREYS)
		return PAGE_BLACK;
	index -= CUBE;
	return nearest(index / (SIDE * SIDE) * 10, index / SIDE % SIDE * 10, index % SIDE * 10);
}

static void set_rendition(struct pen *pen, const int *values, int count)
{
	for (int i = 0; i < count; i++) {
		int value = values[i], tens = value / 10, units = value % 10;
		enum page_colour *part = tens == 3 || tens == 9	   ? &pen->ink
					 : tens == 4 || tens == 10 ? &pen->paper
								   : &(enum page_colour){ 0 };

		if (value == 0) {
			*pen = (struct pen){ 0 };
		} else if (value != 38 && value != 48 && value != 58) {
			*part = units < PAGE_COLOURS ? (enum page_colour)units : PAGE_BLACK;
		} else if (i + 2 < count && values[i + 1] == 5) {
			*part = indexed_colour(values[i + 2]);
			i += 2;
		} else if (i + 4 < count) {
			*part = nearest(values[i + 2], values[i + 3], values[i + 4]);
			i += 4;
		}
	}
}

/* Returns what follows the sequence that comes after an ESC. Only colours have any effect. */
static const char *take_sequence(const char *at, struct pen *pen)
{
	int values[PARAMETERS_MAX] = { 0 }, count = 1;

	if (*at == ']' || *at == 'P' || *at == '_' || *at == '^') {
		at += strcspn(at, "\a\x1B\n");
		return at + (*at == '\a');
	}
	if (*at != '[') {
		while (*at >= ' ' && *at <= '/')
			at++;
		return at + (*at > '/' && *at < CODE_MASK);
	}

	bool is_private = *++at >= '<' && *at <= '?';

	for (; *at >= ' ' && *at <= '?'; at++) {
		if (*at >= '0' && *at <= '9')
			values[count - 1] = MIN(values[count - 1] * 10 + *at - '0', UINT16_MAX);
		/* The form with colons may have an empty field for a colour space. */
		else if (count < PARAMETERS_MAX && (*at == ';' || (*at == ':' && at[1] != ':')))
			count++;
	}
	if (*at == 'm' && !is_private)
		set_rendition(pen, values, count);
	return at + (*at >= '@' && *at < CODE_MASK);
}

/*
 * A background would take three cells from the text, so it colours the letters instead. Blue on
 * black cannot be read on a TV.
 */
static enum page_colour colour_of(struct pen pen)
{
	bool is_plain = pen.ink == PAGE_BLACK || pen.ink == PAGE_WHITE;
	enum page_colour colour = is_plain ? pen.paper : pen.ink;

	return colour == PAGE_BLACK ? PAGE_WHITE : colour == PAGE_BLUE ? PAGE_CYAN : colour;
}

static void end_line(struct lines *lines, size_t start)
{
	struct phrase all = phrase_of(&lines->letters);

	while (all.count > start && letter_code(all.at[all.count - 1]) == ' ')
		all.count--;
	buffer_truncate(&lines->letters, all.count * sizeof(letter_t));
	buffer_add(&lines->ends, &all.count, sizeof(all.count));
	lines->count = lines->ends.size / sizeof(size_t);
}

/* A form feed is a line of its own, with that one letter. */
static void split(struct layout *layout, const struct buffer *text, struct lines *lines)
{
	const char *at = buffer_text(text), *end = at + text->size;
	struct buffer *letters = &lines->letters;
	struct pen pen = { 0 };
	size_t start = 0;

	while (at < end && letters->size < LETTERS_MAX * sizeof(letter_t)) {
		uint32_t codepoint = utf8_next(&at, end);
		size_t x = letters->size / sizeof(letter_t) - start;

		if (codepoint == ESCAPE) {
			at = take_sequence(at, &pen);
		} else if (codepoint == '\n' || codepoint == '\f') {
			end_line(lines, start);
			if (codepoint == '\f') {
				buffer_add(letters, &(letter_t){ '\f' }, sizeof(letter_t));
				end_line(lines, start);
			}
			start = letters->size / sizeof(letter_t);
		} else if (codepoint == '\t') {
			for (size_t i = x % TAB_COLS; i < TAB_COLS; i++)
				layout_append(layout, letters, ' ', PAGE_WHITE);
		} else if (codepoint == '\b') {
			buffer_truncate(letters, letters->size - (x > 0 ? sizeof(letter_t) : 0));
		} else if (codepoint != '\a' && codepoint != '\x0E' && codepoint != '\x0F') {
			layout_append(layout, letters, codepoint, colour_of(pen));
		}
	}
	layout->is_too_long |= at < end;
	end_line(lines, start);
}

/* An empty one, beyond the last. */
static struct phrase line_at(const struct lines *lines, size_t index)
{
	const size_t *ends = (const void *)lines->ends.data;
	struct phrase all = phrase_of(&lines->letters);

	if (index >= lines->count)
		return (struct phrase){ all.at, 0 };

	size_t start = index ? ends[index - 1] : 0;

	return (struct phrase){ all.at + start, ends[index] - start };
}

static uint32_t code_at(struct phrase line, size_t x)
{
	return x < line.count ? letter_code(line.at[x]) : 0;
}

static struct phrase from(struct phrase line, size_t x)
{
	x = MIN(x, line.count);
	return (struct phrase){ line.at + x, line.count - x };
}

static size_t indent_of(struct phrase line)
{
	size_t x = 0;

	while (code_at(line, x) == ' ')
		x++;
	return x;
}

static size_t word_length(struct phrase line)
{
	size_t x = 0;

	while (code_at(line, x) > ' ')
		x++;
	return x;
}

static bool is_digit(uint32_t code)
{
	return code >= '0' && code <= '9';
}

/* The width of a bullet or a number and the spaces after it, in a line without its indent; or 0. */
static size_t marker_width(struct phrase line)
{
	size_t x = 0;
	uint32_t first = code_at(line, 0);

	while (x < 3 && is_digit(code_at(line, x)))
		x++;
	if (x > 0 ? code_at(line, x) != '.' && code_at(line, x) != ')'
		  : first != '-' && first != '*' && first != '+' && first != u'•')
		return 0;
	return code_at(line, x + 1) == ' ' ? x + 1 + indent_of(from(line, x + 1)) : 0;
}

static bool is_rule(struct phrase line)
{
	uint32_t first = code_at(line, 0);

	for (size_t x = 1; x < line.count; x++)
		if (code_at(line, x) != first)
			return false;
	return line.count >= 3 && (first == '-' || first == '=' || first == u'─' || first == u'═');
}

static bool is_text(struct phrase line)
{
	return line.count > 0 && code_at(line, 0) != '\f' && !is_rule(line);
}

struct grid {
	bool inked[TABLE_WIDTH_MAX + 2];
	size_t width;
};

static void ink(struct grid *grid, struct phrase line)
{
	grid->width = MAX(grid->width, line.count);
	for (size_t x = 0; x < line.count; x++)
		grid->inked[x] |= code_at(line, x) != ' ';
}

static int count_columns(const struct grid *grid)
{
	int count = 0;

	for (size_t x = 0; x < grid->width; x++)
		count += grid->inked[x] && !grid->inked[x + 1];
	return count;
}

/* Whether `more` has closed a gutter that was wider than the space between two words. */
static bool closes_gutter(const struct grid *grid, const struct grid *more)
{
	for (size_t x = 1; x < grid->width; x++) {
		size_t width = 0, closed = 0;

		if (!grid->inked[x - 1])
			continue;
		for (; x + width < grid->width && !grid->inked[x + width]; width++)
			closed += more->inked[x + width];
		if (width > 1 && closed == width)
			return true;
	}
	return false;
}

/* Whether it has a gap of several spaces in which there is a gutter. */
static bool is_padded(const struct grid *grid, struct phrase line)
{
	for (size_t x = indent_of(line) + 1; x + 1 < line.count; x++)
		if (!grid->inked[x] && (code_at(line, x - 1) == ' ' || code_at(line, x + 1) == ' '))
			return true;
	return false;
}

/* Returns how many lines from `first` share gutters. `*is_table` says whether that is by design. */
static size_t find_grid(const struct lines *lines, size_t first, struct grid *grid, bool *is_table)
{
	size_t count = 0;

	*grid = (struct grid){ 0 };
	for (;; count++) {
		struct phrase line = line_at(lines, first + count);
		struct grid more = *grid;

		if (!is_text(line) || line.count > TABLE_WIDTH_MAX ||
		    marker_width(from(line, indent_of(line))))
			break;
		ink(&more, line);
		if (count_columns(&more) < 2 || 2 * count_columns(&more) < count_columns(grid) ||
		    closes_gutter(grid, &more))
			break;
		*grid = more;
	}
	*is_table = false;
	for (size_t i = 0; count > 1 && i < count && !*is_table; i++)
		*is_table = is_padded(grid, line_at(lines, first + i));
	/* The last of them may yet be the head of one. */
	return *is_table || count == 0 ? count : count - 1;
}

struct span {
	size_t from, to;
	enum alignment alignment;
};

static struct phrase cell_of(struct phrase line, struct span span)
{
	line.count = MIN(line.count, span.to);
	return from(line, span.from);
}

/* A column that most lines leave empty, one space from the last, is only a word of that one. */
static int find_spans(const struct lines *lines, size_t first, size_t count,
		      const struct grid *grid, struct span *spans)
{
	int found = 0;

	for (size_t x = 0; x < grid->width; x++) {
		struct span span = { x, x, ALIGN_RIGHT };
		size_t filled = 0, at_left = 0;

		if (!grid->inked[x])
			continue;
		while (grid->inked[span.to])
			span.to++;
		x = span.to;
		for (size_t i = 0; i < count; i++) {
			struct phrase cell = cell_of(line_at(lines, first + i), span);

			if (indent_of(cell) == cell.count)
				continue;
			filled++;
			at_left += code_at(cell, 0) != ' ';
			if (code_at(cell, span.to - span.from - 1) <= ' ')
				span.alignment = ALIGN_LEFT;
		}
		if (at_left == filled)
			span.alignment = ALIGN_LEFT;
		if (found > 0 && spans[found - 1].to + 1 == span.from && 2 * filled <= count)
			spans[found - 1] =
				(struct span){ spans[found - 1].from, span.to, ALIGN_LEFT };
		else
			spans[found++] = span;
	}
	return found;
}

static bool has_digits(struct phrase line)
{
	for (size_t x = 0; x < line.count; x++)
		if (is_digit(code_at(line, x)) && (x == 0 || code_at(line, x - 1) == ' '))
			return true;
	return false;
}

static void add_table(struct layout *layout, const struct lines *lines, size_t first, size_t count,
		      const struct grid *grid)
{
	struct span spans[TABLE_WIDTH_MAX / 2 + 1];
	int cols = find_spans(lines, first, count, grid, spans);

	table_open(layout);
	for (size_t i = 0; i < count; i++) {
		struct phrase line = line_at(lines, first + i);

		for (int col = 0; col < cols; col++) {
			struct phrase cell = cell_of(line, spans[col]);

			for (size_t x = 0; x < cell.count; x++)
				if (code_at(cell, x) == ' ')
					layout_put(layout, ' ');
				else
					layout_add_phrase(layout,
							  (struct phrase){ cell.at + x, 1 });
			table_end_cell(layout, spans[col].alignment);
		}
		table_end_row(layout,
			      !has_digits(line) && has_digits(line_at(lines, first + i + 1)));
	}
	table_close(layout);
	layout_gap(layout);
}

static bool starts_in_lower_case(struct phrase line)
{
	uint32_t code = code_at(line, indent_of(line));

	return (code >= 'a' && code <= 'z') || code > CODE_MASK;
}

static bool start_alike(struct phrase a, struct phrase b)
{
	return a.count > 2 && b.count > 2 && memcmp(a.at, b.at, 3 * sizeof(letter_t)) == 0 &&
	       code_at(a, 0) != ' ';
}

/*
 * How many lines from `first` an editor may have wrapped: each but the last was too full for the
 * next one's first word. `*is_prose` says whether they also read like sentences, and not a log.
 */
static size_t find_paragraph(const struct lines *lines, size_t first, bool *is_prose)
{
	struct phrase line = line_at(lines, first);
	size_t count = 1, width = line.count, lower = 0, alike = 0, spaces = 0;
	size_t hang = indent_of(line) + marker_width(from(line, indent_of(line)));

	for (size_t x = hang; x < line.count; x++)
		spaces += code_at(line, x) == ' ';
	for (; spaces > 3; count++) {
		struct phrase next = line_at(lines, first + count),
			      words = from(next, indent_of(next));

		width = MAX(width, next.count);
		if (!is_text(next) || width < PROSE_MIN || width > PROSE_MAX ||
		    indent_of(next) > hang || marker_width(words) ||
		    line.count + 1 + word_length(words) + PROSE_SLACK < width)
			break;
		lower += starts_in_lower_case(next) || code_at(line, line.count - 1) == ',';
		alike += start_alike(line, next);
		line = next;
	}
	*is_prose = count > 1 && 2 * lower >= count - 1 && 2 * alike < count;
	return count;
}

static void add_lines(struct layout *layout, const struct lines *lines, size_t first, size_t count)
{
	struct phrase line = line_at(lines, first);
	size_t indent = indent_of(line), marker = marker_width(from(line, indent));
	bool is_alone =
		!is_text(line_at(lines, first + count)) && !is_text(line_at(lines, first - 1));

	/* A line that fits stays as it is, however deep its indent. */
	if (count == 1 && line.count <= (size_t)LAYOUT_COLS + layout->is_wide)
		indent = 0;
	layout->indent = (int)MIN(indent, TAB_COLS);
	layout->hang = marker ? (int)MIN(marker, TAB_COLS) : count == 1 && !is_alone;
	layout_add_phrase(layout, from(line, indent));
	for (size_t i = 1; i < count; i++) {
		line = line_at(lines, first + i);
		layout_put(layout, ' ');
		layout_add_phrase(layout, from(line, indent_of(line)));
	}
	layout_end_line(layout);
	layout->indent = 0;
}

/* A short first line that stands apart is the title. Returns the lines that it has taken. */
static size_t take_title(struct layout *layout, const struct lines *lines)
{
	struct phrase line = line_at(lines, 0), next = line_at(lines, 1);
	struct phrase words = from(line, indent_of(line));

	if (layout->document->title || !is_text(line) || words.count > TITLE_MAX ||
	    marker_width(words) || is_text(next) ||
	    !(is_text(line_at(lines, 2)) || is_text(line_at(lines, 3))))
		return 0;
	layout_add_phrase(layout, words);
	layout_end_title(layout);
	return 1 + is_rule(next);
}

static void add_all(struct layout *layout, const struct lines *lines)
{
	/* Lines before these have been looked at and found to be nothing special. */
	size_t no_table_until = 0, no_prose_until = 0, widest = 0;

	for (size_t i = 0; i < lines->count; i++)
		widest = MAX(widest, line_at(lines, i).count);
	layout->is_wide = widest == PAGE_COLS;
	for (size_t at = take_title(layout, lines), count;
	     at < lines->count && !layout->is_too_long; at += count) {
		struct phrase line = line_at(lines, at);
		bool is_table = false, is_prose = false;
		struct grid grid;

		count = 1;
		if (widest > PAGE_COLS && is_text(line) && at >= no_table_until)
			no_table_until = at + find_grid(lines, at, &grid, &is_table);
		if (widest > PAGE_COLS && is_text(line) && !is_table && at >= no_prose_until)
			no_prose_until = at + find_paragraph(lines, at, &is_prose);
		if (is_table && grid.width > LAYOUT_COLS) {
			count = no_table_until - at;
			add_table(layout, lines, at, count, &grid);
		} else if (code_at(line, 0) == '\f') {
			layout->opens = true;
		} else if (line.count == 0) {
			layout_gap(layout);
		} else if (is_rule(line) && line.count > (size_t)LAYOUT_COLS + layout->is_wide) {
			layout_rule(layout);
		} else {
			count = is_prose ? no_prose_until - at : 1;
			add_lines(layout, lines, at, count);
		}
	}
}

int plain_read(struct layout *layout, const struct buffer *text)
{
	struct lines lines = { 0 };

	split(layout, text, &lines);

	bool failed = lines.letters.failed || lines.ends.failed;

	if (!failed)
		add_all(layout, &lines);
	buffer_free(&lines.letters);
	buffer_free(&lines.ends);
	return failed ? page_file_no_memory(layout->file) : 0;
}
