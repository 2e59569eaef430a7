#include "renderer/export/selection.h"

#include <string.h>
#include <utf8proc.h>

#include "base/utf8.h"
#include "renderer/export/export.h"

enum character_class { CLASS_BLANK, CLASS_WORD, CLASS_OTHER };

static int first_row(const struct screen *screen)
{
	return -grid_history_size(screen->grid);
}

static int last_row(const struct screen *screen)
{
	return grid_size(screen->grid).rows - 1;
}

static const struct row *row_at(const struct screen *screen, int y)
{
	return grid_any_row(screen->grid, y);
}

static bool goes_on(const struct screen *screen, int y)
{
	return y >= first_row(screen) && y < last_row(screen) && row_at(screen, y)->wrapped;
}

static int cols_of(const struct screen *screen, int y)
{
	return row_cols(row_at(screen, y), grid_size(screen->grid).cols);
}

/* The columns of a row that belong to its line, without an indent or padding. */
static int text_start(const struct screen *screen, int y)
{
	return goes_on(screen, y - 1) ? MIN(screen->indent, cols_of(screen, y) - 1) : 0;
}

static int text_end(const struct screen *screen, int y)
{
	const struct row *row = row_at(screen, y);
	int cols = cols_of(screen, y);
	bool padded = goes_on(screen, y) && cell_glyph(row->cells[cols - 1]) == ' ';

	return MAX(cols - (padded ? row->padded : 0), 1);
}

static uint32_t character_at(const struct screen *screen, struct grid_point point)
{
	return word_codepoint(row_get(row_at(screen, point.y), point.x));
}

static bool is_right_half(const struct screen *screen, struct grid_point point)
{
	return cell_has_escape(row_at(screen, point.y)->cells[point.x], ESCAPE_RIGHT);
}

/* Moves one cell along the text. False, without moving, at its end; `in_line`, at its line's. */
static bool advance(const struct screen *screen, struct grid_point *point, int step, bool in_line)
{
	int y = point->y + step;

	if (step > 0 ? point->x + 1 < text_end(screen, point->y)
		     : point->x > text_start(screen, point->y)) {
		point->x += step;
		return true;
	}
	if (y < first_row(screen) || y > last_row(screen) ||
	    (in_line && !goes_on(screen, MIN(y, point->y))))
		return false;
	*point = (struct grid_point){ y,
				      step > 0 ? text_start(screen, y) : text_end(screen, y) - 1 };
	return true;
}

struct mark mark_at(const struct screen *screen, struct grid_point point)
{
	const struct row *row = row_at(screen, CLAMP(point.y, first_row(screen), last_row(screen)));

	return (struct mark){ row, row->reuses, point.x };
}

bool mark_find(const struct screen *screen, struct mark mark, struct grid_point *point)
{
	for (int y = last_row(screen); y >= first_row(screen); y--) {
		if (row_at(screen, y) == mark.row) {
			*point = (struct grid_point){ y, CLAMP(mark.x, 0, cols_of(screen, y) - 1) };
			if (mark.row->reuses != mark.reuses)
				*point = (struct grid_point){ first_row(screen), 0 };
			return true;
		}
	}
	return false;
}

/* A path or an address is one word. */
static enum character_class class_at(const struct screen *screen, struct grid_point point)
{
	uint32_t character = character_at(screen, point);

	if (character == ' ')
		return CLASS_BLANK;
	if (character < 0x80 ? strchr("\"'`()[]{}<>|,;", (int)character) != NULL
			     : glyph_is_graphic(character))
		return CLASS_OTHER;
	return CLASS_WORD;
}

static void widen(const struct screen *screen, struct grid_point *point, int step,
		  enum selection_unit unit)
{
	enum character_class class = class_at(screen, *point);
	struct grid_point next = *point;

	while (advance(screen, &next, step, true) &&
	       (unit == SELECT_LINES || is_right_half(screen, step > 0 ? next : *point) ||
		(unit == SELECT_WORDS && class != CLASS_OTHER && class_at(screen, next) == class)))
		*point = next;
}

static uint32_t hash_ends(const struct screen *screen, struct grid_point first,
			  struct grid_point last)
{
	uint32_t hash = (uint32_t)(last.y - first.y);

	for (struct grid_point at = first;
	     at.x < cols_of(screen, at.y) && (at.y < last.y || at.x <= last.x); at.x++)
		hash = hash * 31 + character_at(screen, at);
	for (struct grid_point at = last; at.y > first.y && at.x >= 0; at.x--)
		hash = hash * 31 + character_at(screen, at);
	return hash;
}

void selection_start(struct selection *selection, struct mark mark, enum selection_unit unit)
{
	*selection = (struct selection){ .unit = unit, .anchor = mark, .head = mark };
}

/* Its ends are fixed too, so that typing after a word does not make that longer. */
void selection_finish(struct selection *selection, const struct screen *screen)
{
	struct grid_point first, last;

	if (selection_get(selection, screen, &first, &last))
		*selection = (struct selection){ SELECT_CELLS, mark_at(screen, first),
						 mark_at(screen, last), true,
						 hash_ends(screen, first, last) };
}

bool selection_get(struct selection *selection, const struct screen *screen,
		   struct grid_point *first, struct grid_point *last)
{
	struct grid_point anchor, head;

	if (selection->unit != SELECT_NOTHING && mark_find(screen, selection->anchor, &anchor) &&
	    mark_find(screen, selection->head, &head)) {
		bool forwards = anchor.y < head.y || (anchor.y == head.y && anchor.x <= head.x);

		*first = forwards ? anchor : head;
		*last = forwards ? head : anchor;
		widen(screen, first, -1, selection->unit);
		widen(screen, last, 1, selection->unit);
		if (!selection->is_finished || selection->hash == hash_ends(screen, *first, *last))
			return true;
	}
	selection->unit = SELECT_NOTHING;
	return false;
}

void selection_add_text(struct selection *selection, const struct screen *screen,
			struct buffer *out)
{
	struct grid_point first, last;

	if (!selection_get(selection, screen, &first, &last))
		return;
	for (int y = first.y; y <= last.y; y++) {
		int from = MAX(y == first.y ? first.x : 0, text_start(screen, y));
		int to = MIN(y == last.y ? last.x + 1 : GRID_MAX_COLS, text_end(screen, y));
		bool is_joined = y < last.y && goes_on(screen, y);

		export_row_text(screen, row_at(screen, y), from, to,
				ROW_TEXT_TABS | (is_joined ? 0 : ROW_TEXT_TRIMMED), out);
		if (y < last.y && !is_joined)
			buffer_add_byte(out, '\n');
	}
}

static bool starts_word(const struct screen *screen, struct grid_point point)
{
	struct grid_point before = point;

	return class_at(screen, point) == CLASS_WORD &&
	       (!advance(screen, &before, -1, true) || class_at(screen, before) != CLASS_WORD);
}

void screen_step_word(const struct screen *screen, struct grid_point *point, int step)
{
	for (struct grid_point at = *point; advance(screen, &at, step, false);) {
		if (starts_word(screen, at)) {
			*point = at;
			return;
		}
	}
}

static uint32_t fold(uint32_t codepoint)
{
	return (uint32_t)utf8proc_tolower((utf8proc_int32_t)codepoint);
}

static bool matches(const struct screen *screen, const char *text, struct grid_point at,
		    struct grid_point *last)
{
	for (const char *end = text + strlen(text); !is_right_half(screen, at);) {
		if (fold(character_at(screen, at)) != fold(utf8_next(&text, end)))
			return false;
		widen(screen, &at, 1, SELECT_CELLS);
		if (text == end) {
			*last = at;
			return true;
		}
		if (!advance(screen, &at, 1, true))
			return false;
	}
	return false;
}

bool screen_find(const struct screen *screen, const char *text, int step, struct grid_point *first,
		 struct grid_point *last)
{
	struct grid_point at = *first;

	for (int ends = 0; *text && ends < 2;) {
		if (!advance(screen, &at, step, false)) {
			at.y = step > 0 ? first_row(screen) : last_row(screen);
			at.x = step > 0 ? 0 : text_end(screen, at.y) - 1;
			ends++;
		}
		if (matches(screen, text, at, last)) {
			*first = at;
			return true;
		}
	}
	return false;
}
