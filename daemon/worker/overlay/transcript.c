#include "daemon/worker/overlay/transcript.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/rgb.h"
#include "base/unicode.h"
#include "base/utf8.h"
#include "renderer/draw/damage.h"

/* A letter is a code point under a pen. The right half of a wide character has no code point. */
enum { PEN_SHIFT = 24, CHARACTER_MASK = (1 << PEN_SHIFT) - 1, PAPER_SHIFT = 4 };
enum { PLAIN = 7, BRIGHT = 8, BLANK = PLAIN << PEN_SHIFT | ' ' };

enum {
	PASSED_ROWS_MAX = 500, /* Many minutes of speech. */
	SHORT_GAP = 3,	       /* Changes that are this close are written as one. */
	SHIFT_MAX = 8,	       /* The most columns that one edit inserts or deletes, */
	SHIFTED_MIN = 2,       /* and the fewest letters that must be seen to have moved. */
	CLOCK_COLS = 8,
	FIRST_UNSURE = 0x300, /* Kernels differ over the width of characters from here on. */
};

struct writer {
	struct transcript *vt;
	struct buffer *out;
	int cols, rows;
};

/* From cells to letters. */

static bool is_blank(uint32_t letter)
{
	return (letter & CHARACTER_MASK) <= ' ';
}

static unsigned basic_colour(const struct palette *palette, uint8_t entry, uint32_t rgb)
{
	enum { DARK = 0x70 };

	if (rgb == palette->rgb[palette->foreground])
		return PLAIN;
	if (rgb == palette->rgb[palette->background])
		return 0;
	for (unsigned number = 0; rgb == palette->rgb[entry] && number < PALETTE_ANSI; number++)
		if (palette->entries[number] == entry)
			return number;

	int least = MAX(MAX(rgb_red(rgb), MAX(rgb_green(rgb), rgb_blue(rgb))) * 2 / 3, DARK);

	return (rgb_red(rgb) >= least) | (rgb_green(rgb) >= least) << 1 |
	       (rgb_blue(rgb) >= least) << 2;
}

static bool is_text(const struct screen *screen, const struct row *row, int x)
{
	uint32_t character = word_codepoint(row_get(row, x));

	return !screen->hidden &&
	       !(row_get(row, x) & WORD_CONCEALED && !word_is_picture(row_get(row, x))) &&
	       row->half != ESCAPE_BOTTOM && !cell_has_escape(row->cells[x], ESCAPE_BOTTOM) &&
	       !unicode_is_control(character) && character < CODEPOINT_GLYPH_BASE &&
	       !(screen->teletext && glyph_is_graphic(character));
}

static uint32_t letter_at(const struct screen *screen, const struct row *row, int x)
{
	const struct palette *palette = &screen->palette;
	cell_t cell = row->cells[x];
	uint32_t fg = rgb_pen_fg(row_rgb(row, x)), bg = rgb_pen_bg(row_rgb(row, x));

	fg = fg ? fg & ~(uint32_t)RGB_GIVEN : palette->rgb[cell_fg(cell)];
	bg = bg ? bg & ~(uint32_t)RGB_GIVEN : palette->rgb[cell_bg(cell)];

	/* Bold black on black is drawn grey. No other ink of the paper's colour shows. */
	bool is_brightened = cell & CELL_BOLD && cell_fg(cell) == palette->entries[0] &&
			     !row_rgb(row, x) && glyphs_look(screen->glyphs) == LOOK_TV;
	uint32_t character = (fg != bg || is_brightened) && is_text(screen, row, x)
				     ? word_codepoint(row_get(row, x))
				     : ' ';
	unsigned ink = basic_colour(palette, cell_fg(cell), fg);
	unsigned paper = basic_colour(palette, cell_bg(cell), bg);
	unsigned shown_ink = (cell & CELL_REVERSE ? paper : ink) | (cell & CELL_BOLD ? BRIGHT : 0);
	unsigned shown_paper = (cell & CELL_REVERSE ? ink : paper) % BRIGHT;

	return (shown_paper << PAPER_SHIFT | (character == ' ' ? PLAIN : shown_ink)) << PEN_SHIFT |
	       character;
}

/* Letters of double width close up, so that they make words. */
static void read_row(const struct screen *screen, const struct row *row, int cols,
		     uint32_t *letters)
{
	int at = 0;

	for (int x = 0; x < cols; x++)
		letters[x] = BLANK;
	for (int x = 0; x < row_cols(row, cols); x++) {
		uint32_t letter = letter_at(screen, row, x);

		if (!cell_has_escape(row->cells[x], ESCAPE_RIGHT)) {
			at = cell_has_escape(row->cells[x], ESCAPE_LEFT) ? at : x;
			letters[at++] = letter;
		} else if (unicode_may_be_wide(letter & CHARACTER_MASK)) {
			letters[at++] = letter & ~(uint32_t)CHARACTER_MASK;
		}
	}
}

static void read_screen(const struct screen *shown, struct grid_size size, uint32_t *letters)
{
	for (int y = 0; y < size.rows; y++) {
		const struct row *row = grid_shown_row(shown->grid, y);
		struct spare_row spare;

		read_row(shown, row->rgb_cols ? row : screen_shown_row(shown, y, &spare), size.cols,
			 &letters[y * size.cols]);
	}
}

/* Edits. */

static void add(struct writer *writer, enum mirror_edit_type type, uint32_t value)
{
	buffer_add(writer->out, &(struct mirror_edit){ type, value }, sizeof(struct mirror_edit));
}

static bool is_at(struct grid_point point, int y, int x)
{
	return point.y == y && point.x == x;
}

static void move(struct writer *writer, int y, int x)
{
	if (!is_at(writer->vt->cursor, y, x))
		add(writer, MIRROR_MOVE, mirror_pair(y, x));
	writer->vt->cursor = (struct grid_point){ y, x };
}

static void take_pen(struct writer *writer, uint32_t letter)
{
	uint32_t pen = letter >> PEN_SHIFT;

	if (pen != writer->vt->pen)
		add(writer, MIRROR_PEN, mirror_pair(pen % (1 << PAPER_SHIFT), pen >> PAPER_SHIFT));
	writer->vt->pen = pen;
}

/* Deletes so many items at the start, or if that is negative inserts them. */
static void shift_letters(uint32_t *letters, int count, int shift)
{
	int gap = abs(shift);

	memmove(letters + MAX(-shift, 0), letters + MAX(shift, 0),
		(size_t)(count - gap) * sizeof(*letters));
	for (int i = 0; i < gap; i++)
		letters[shift > 0 ? count - gap + i : i] = BLANK;
}

static void shift_rows(struct writer *writer, int y, int shift)
{
	move(writer, y, 0);
	take_pen(writer, BLANK);
	add(writer, shift > 0 ? MIRROR_DELETE_ROWS : MIRROR_INSERT_ROWS, (uint32_t)abs(shift));
	shift_letters(&writer->vt->letters[y * writer->cols], (writer->rows - y) * writer->cols,
		      shift * writer->cols);
}

static void put(struct writer *writer, int y, int x, uint32_t letter)
{
	struct transcript *vt = writer->vt;
	uint32_t character = letter & CHARACTER_MASK;

	if (!is_at(vt->spoken, y, x)) {
		add(writer, MIRROR_RETURN, 0);
		vt->cursor.x = 0;
	}
	move(writer, y, x);
	take_pen(writer, letter);
	add(writer, MIRROR_CHARACTER, character);
	vt->cursor.x = character < FIRST_UNSURE && x + 1 < writer->cols ? x + 1 : -1;
	vt->spoken = (struct grid_point){ y, x + 1 };
}

/* Blanks are erased, which is silent, but for one between words or one that was typed. */
static void write_span(struct writer *writer, int y, int from, int to, const uint32_t *now)
{
	for (int x = from, run; x < to; x += run) {
		for (run = 1; is_blank(now[x]) && x + run < to && now[x + run] == now[x];)
			run++;
		if (!is_blank(now[x]) ||
		    (now[x] & CHARACTER_MASK && run == 1 && x > from && x + 1 < to)) {
			put(writer, y, x, now[x]);
			continue;
		}
		move(writer, y, x);
		take_pen(writer, now[x]);
		add(writer, MIRROR_ERASE, (uint32_t)run);
		if (!(now[x] & CHARACTER_MASK))
			writer->vt->spoken = (struct grid_point){ y, x + run };
	}
}

/* Whether the rest of the row is in `to`, so many columns on, and has enough letters to tell. */
static bool has_moved(const uint32_t *from, const uint32_t *to, int count, int distance)
{
	int letters = 0;

	for (int x = 0; x + distance < count; x++) {
		if (from[x] != to[x + distance])
			return false;
		letters += !is_blank(from[x]);
	}
	return letters >= SHIFTED_MIN;
}

/* As when somebody types in the middle of a line. */
static void shift_columns(struct writer *writer, int y, int x, const uint32_t *now)
{
	uint32_t *before = &writer->vt->letters[y * writer->cols + x];
	int count = writer->cols - x;

	for (int distance = 1; distance <= SHIFT_MAX; distance++) {
		bool inserts = has_moved(before, &now[x], count, distance);

		if (!inserts && !has_moved(&now[x], before, count, distance))
			continue;
		move(writer, y, x);
		take_pen(writer, BLANK);
		add(writer, inserts ? MIRROR_INSERT : MIRROR_DELETE, (uint32_t)distance);
		shift_letters(before, count, inserts ? -distance : distance);
		return;
	}
}

static bool replaces_text(uint32_t before, uint32_t now)
{
	return !is_blank(before) && !is_blank(now) && (before ^ now) & CHARACTER_MASK;
}

/* A word that has changed in part is written whole, since its end alone would make no sense. */
static void write_row(struct writer *writer, int y, const uint32_t *now)
{
	uint32_t *before = &writer->vt->letters[y * writer->cols];
	int cols = writer->cols, x = 0;

	while (x < cols && before[x] == now[x])
		x++;
	if (x < cols)
		shift_columns(writer, y, x, now);
	for (int done = 0; x < cols; x++) {
		if (before[x] == now[x])
			continue;

		int from = x, to = x + 1;

		for (int next = to; next < cols && next <= to + SHORT_GAP; next++)
			to = before[next] != now[next] ? next + 1 : to;
		if (replaces_text(before[from], now[from]))
			while (from > done && !is_blank(now[from - 1]))
				from--;
		if (replaces_text(before[to - 1], now[to - 1]))
			while (to < cols && !is_blank(now[to]))
				to++;
		write_span(writer, y, from, to, now);
		done = to;
		x = to - 1;
	}
	memcpy(before, now, (size_t)cols * sizeof(*now));
}

/* Scrolling. */

/* How many rows have gone into the history since the last update. */
static int count_passed(const struct transcript *vt, const struct screen *screen)
{
	struct grid_point top;

	if (screen != vt->source || !vt->top.row || screen->alternate ||
	    grid_view_offset(screen->grid) || !mark_find(screen, vt->top, &top))
		return 0;
	return CLAMP(-top.y, 0, PASSED_ROWS_MAX);
}

static void write_passed(struct writer *writer, const struct screen *screen, int passed)
{
	uint32_t letters[GRID_MAX_COLS];

	for (int y = -passed; y < 0; y++) {
		const struct row *row = grid_any_row(screen->grid, y);
		struct grid_point *spoken = &writer->vt->spoken;

		read_row(screen, row, writer->cols, letters);
		write_row(writer, 0, letters);
		shift_rows(writer, 0, 1);
		if (row->wrapped && is_at(*spoken, 0, writer->cols))
			spoken->x = 0;
		else
			spoken->y--;
	}
}

static uint32_t hash_row(const uint32_t *letters, int cols)
{
	uint32_t hash = 0;

	for (int x = 0; x < cols; x++)
		hash = hash * 31 + letters[x];
	return hash;
}

/* A pager or an editor scrolls between rows that stay, and keeps no history. */
static void follow_scroll(struct writer *writer, const uint32_t *letters)
{
	uint32_t before[GRID_MAX_ROWS], now[GRID_MAX_ROWS];
	int top = 0, end = writer->rows;

	for (int y = 0; y < writer->rows; y++) {
		before[y] = hash_row(&writer->vt->letters[y * writer->cols], writer->cols);
		now[y] = hash_row(&letters[y * writer->cols], writer->cols);
	}
	while (top < end && before[top] == now[top])
		top++;
	while (top < end && before[end - 1] == now[end - 1])
		end--;

	int scroll = top < end ? damage_find_scroll(before + top, now + top, end - top) : 0;

	if (!scroll)
		return;
	shift_rows(writer, scroll > 0 ? top : end + scroll, abs(scroll));
	shift_rows(writer, scroll > 0 ? end - scroll : top, -abs(scroll));
}

/* The whole. */

static int start_afresh(struct writer *writer, struct grid_size size)
{
	struct transcript *vt = writer->vt;

	transcript_release(vt);
	vt->letters = calloc((size_t)size.cols * (size_t)size.rows, sizeof(*vt->letters));
	if (!vt->letters)
		return -ENOMEM;
	for (int i = 0; i < size.cols * size.rows; i++)
		vt->letters[i] = BLANK;
	vt->size = size;
	vt->pen = PLAIN;
	add(writer, MIRROR_SIZE, mirror_pair(size.rows, size.cols));
	return 0;
}

/* Else Speakup would say nothing but the time. */
static void stop_clock(const struct writer *writer, uint32_t *letters)
{
	const uint32_t *before = writer->vt->letters;
	size_t cols = (size_t)writer->cols, start = (size_t)MAX(writer->cols - CLOCK_COLS, 0);

	if (memcmp(before, letters, start * sizeof(*letters)) == 0 &&
	    memcmp(before + cols, letters + cols, (writer->rows - 1U) * cols * sizeof(*letters)) ==
		    0)
		memcpy(letters, before, cols * sizeof(*letters));
}

/* A space that is typed changes no cell, and a letter is named before it is rubbed out. */
static void follow_typing(struct writer *writer, struct grid_point cursor, const uint32_t *letters)
{
	struct transcript *vt = writer->vt;
	int at = cursor.y * writer->cols + cursor.x;

	if (is_at(vt->cursor, cursor.y, cursor.x + 1) && vt->letters[at] != letters[at]) {
		add(writer, MIRROR_BACKSPACE, 0);
		vt->cursor = vt->spoken = cursor;
	} else if (cursor.x > 0 && is_at(vt->cursor, cursor.y, cursor.x - 1) &&
		   letters[at - 1] == BLANK && vt->letters[at - 1] == BLANK) {
		vt->spoken = vt->cursor;
		put(writer, cursor.y, cursor.x - 1, BLANK);
	}
}

int transcript_update(struct transcript *transcript, const struct screen *screen,
		      const struct screen *shown, bool has_clock, struct buffer *out)
{
	struct grid_size size = grid_size(shown->grid);
	struct writer writer = { transcript, out, size.cols, size.rows };
	struct grid_point cursor = {
		CLAMP(shown->cursor.y + grid_view_offset(shown->grid), 0, size.rows - 1),
		CLAMP(shown->cursor.x, 0, size.cols - 1),
	};

	if (shown->has_focus)
		cursor = shown->focus;

	uint32_t *letters = calloc((size_t)size.cols * (size_t)size.rows, sizeof(*letters));

	if (!letters ||
	    (!grid_size_equal(size, transcript->size) && start_afresh(&writer, size) < 0)) {
		free(letters);
		return -ENOMEM;
	}
	read_screen(shown, size, letters);
	if (has_clock)
		stop_clock(&writer, letters);

	int passed = count_passed(transcript, screen);

	if (passed) {
		write_passed(&writer, screen, passed);
	} else {
		follow_scroll(&writer, letters);
		follow_typing(&writer, cursor, letters);
	}
	for (int y = 0; y < size.rows; y++) {
		if (y > 0 && is_at(transcript->spoken, y - 1, size.cols) &&
		    grid_shown_row(screen->grid, y - 1)->wrapped)
			transcript->spoken = (struct grid_point){ y, 0 };
		write_row(&writer, y, &letters[y * size.cols]);
	}
	move(&writer, cursor.y, cursor.x);
	free(letters);
	transcript->source = screen;
	transcript->top = screen->alternate || grid_view_offset(screen->grid)
				  ? (struct mark){ 0 }
				  : mark_at(screen, (struct grid_point){ 0, 0 });
	return out->failed ? -ENOMEM : 0;
}

void transcript_release(struct transcript *transcript)
{
	free(transcript->letters);
	*transcript = (struct transcript){ 0 };
}
