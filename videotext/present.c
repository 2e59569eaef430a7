/* Turning the changes in the cell buffer into few bytes, and waiting for the display. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "videotext/private.h"

enum {
	HOLD_FROM_BYTES = 256, /* A smaller frame arrives in one piece. */
	SCROLL_MOST = 4,
	SCROLL_LEAST_GAIN = 3, /* Rows. */
	FALLBACK_RATE = 60,
};

#define HOLD CSI "?2026h"

/* A cell as the terminal has it. A pen is the colours and the styles, a byte each. */
struct mark {
	uint32_t character, pen;
};

enum { PEN_BG = 8, PEN_STYLES = 16, PEN_UNKNOWN = 1 << 24 };
enum { RIGHT_HALF = 0 }; /* In place of a character. */

static struct {
	struct size size;
	uint32_t pen;
	bool had_others;
	struct sys_videotext_cell cells[MAX_COLS * MAX_ROWS]; /* To pass over whole rows. */
	struct mark marks[MAX_COLS * MAX_ROWS];
} sent;

struct painter {
	struct output *out;
	uint32_t pen;
	int col, row; /* Of the cursor. A row of -2 is not known. */
};

static void add_csi(struct output *out, int number, char final)
{
	output_text(out, CSI);
	if (number != 1)
		output_number(out, number);
	output_byte(out, final);
}

static void add_pair(struct output *out, int first, int second, char final)
{
	output_text(out, CSI);
	output_number(out, first);
	output_byte(out, ';');
	output_number(out, second);
	output_byte(out, final);
}

static void move_to(struct painter *painter, int col, int row)
{
	if (row == painter->row && col > painter->col)
		add_csi(painter->out, col - painter->col, 'C');
	else if (col == 0 && row == painter->row + 1)
		output_text(painter->out, CSI "E");
	else if (row != painter->row || col != painter->col)
		add_pair(painter->out, row + 1, col + 1, 'H');
	painter->col = col;
	painter->row = row;
}

/* `first` is 30 for the text and 40 for the background. */
static void add_colour(struct output *out, unsigned first, unsigned colour)
{
	if (colour >= 16)
		output_text(out, first == 30 ? "38;5;" : "48;5;");
	output_number(out, colour < 8	 ? first + colour
			   : colour < 16 ? first + 52 + colour
					 : colour);
	output_byte(out, ';');
}

static void change_pen(struct painter *painter, uint32_t pen)
{
	static const char style_digits[] = "  543197"; /* By the attribute's bit. */
	struct output *out = painter->out;
	uint32_t change = pen ^ painter->pen;

	output_text(out, CSI);
	if ((painter->pen & ~pen) >> PEN_STYLES) {
		output_text(out, "0;");
		change = pen | 0xFFFF;
	}
	for (unsigned styles = change >> PEN_STYLES; styles; styles &= styles - 1) {
		output_byte(out, style_digits[__builtin_ctz(styles)]);
		output_byte(out, ';');
	}
	if ((uint8_t)change)
		add_colour(out, 30, (uint8_t)pen);
	if ((uint8_t)(change >> PEN_BG))
		add_colour(out, 40, (uint8_t)(pen >> PEN_BG));
	out->bytes[out->size - 1] = 'm';
	painter->pen = pen;
}

static int add_character(struct output *out, uint32_t character)
{
	int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

	output_byte(out, more ? 0xFF80 >> more | character >> 6 * more : character);
	for (int i = more - 1; i >= 0; i--)
		output_byte(out, 0x80 | (character >> 6 * i & 0x3F));
	return 1 + more;
}

static bool same(struct mark a, struct mark b)
{
	return a.character == b.character && a.pen == b.pen;
}

/* Sends the marks that differ from `old`, which may be NULL. */
static void paint_row(struct painter *painter, int row, const struct mark *marks,
		      const struct mark *old)
{
	enum { REPEAT_BYTES = 4, MOVE_BYTES = 3 };
	bool can_repeat = terminal.features & SYS_VIDEOTEXT_HAS_GLYPHS;
	int cols = MIN(sent.size.cols, terminal.size.cols);

	for (int col = 0; col < cols; col++) {
		struct mark mark = marks[col];
		int run = 0;

		if (mark.character == RIGHT_HALF || (old && same(mark, old[col])))
			continue;
		output_reserve(painter->out);
		/* A short gap costs less to print again than to jump. */
		while (row == painter->row && painter->col < col &&
		       col - painter->col <= MOVE_BYTES &&
		       marks[painter->col].pen == painter->pen &&
		       marks[painter->col].character <= '~')
			output_byte(painter->out, marks[painter->col++].character);
		move_to(painter, col, row);
		if (mark.pen != painter->pen)
			change_pen(painter, mark.pen);

		int length = add_character(painter->out, mark.character);

		for (int next = col + 1; can_repeat && next < cols && same(marks[next], mark);
		     next++)
			if (!old || !same(mark, old[next]))
				run = next - col;
		if (run * length > REPEAT_BYTES) {
			add_csi(painter->out, run, 'b');
			col += run;
		}
		painter->col = col + 1;
		if (col + 1 < cols && marks[col + 1].character == RIGHT_HALF)
			painter->row = -2;
	}
}

/* Half of a wide character is a space. */
static void read_row(int row, struct mark *marks)
{
	int cols = grid.size.cols, shown = MIN(cols, terminal.size.cols);
	const struct sys_videotext_cell *cells = grid.cells + row * cols;

	for (int col = 0; col < cols; col++) {
		struct sys_videotext_cell cell = cells[col];
		int glyph = cell_glyph(cell);
		uint32_t styles = cell.attributes & ~SYS_VIDEOTEXT_GLYPH_HIGH;
		struct mark *mark = &marks[col];

		mark->pen = cell.fg | cell.bg << PEN_BG | styles << PEN_STYLES;
		mark->character =
			glyph >= ' ' && glyph <= '~' ? (uint32_t)glyph : glyph_character(glyph);
		if (glyph >= ' ' || !grid.has_others || !grid.others[row * cols + col])
			continue;

		bool is_wide = glyph == GLYPH_WIDE_LEFT && col + 1 < shown &&
			       cell_glyph(cells[col + 1]) == GLYPH_WIDE_RIGHT;

		if (glyph == GLYPH_OTHER || is_wide)
			mark->character = grid.others[row * cols + col];
		if (is_wide)
			marks[++col] = (struct mark){ RIGHT_HALF, mark->pen };
	}
}

static bool row_was(int row, int old_row)
{
	int cols = grid.size.cols;

	return memcmp(grid.cells + row * cols, sent.cells + old_row * cols,
		      cols * sizeof(*grid.cells)) == 0;
}

/* Rows `first` to `last` can be had by moving those `by` further down. */
struct scroll {
	int first, last, by, gain;
};

static struct scroll find_scroll(const bool *changed, int rows)
{
	struct scroll best = { 0 };

	for (int by = -SCROLL_MOST; by <= SCROLL_MOST; by++) {
		struct scroll run = { .first = MAX(-by, 0), .by = by };

		for (run.last = run.first; by && run.last < MIN(rows, rows - by); run.last++) {
			/* An unchanged row is looked at only if it might join two that did change.
			 */
			if ((changed[run.last] || run.gain) && row_was(run.last, run.last + by)) {
				run.gain += changed[run.last];
			} else {
				run.first = run.last + 1;
				run.gain = 0;
			}
			if (run.gain > best.gain)
				best = run;
		}
	}
	return best;
}

static void scroll_rows(struct painter *painter, struct scroll scroll, bool *changed)
{
	int cols = grid.size.cols, count = scroll.last + 1 - scroll.first, by = scroll.by;
	int top = scroll.first + MIN(by, 0), bottom = scroll.last + MAX(by, 0);

	add_pair(painter->out, top + 1, bottom + 1, 'r');
	add_csi(painter->out, top + 1, 'H');
	add_csi(painter->out, MAX(by, -by), by > 0 ? 'M' : 'L');
	output_text(painter->out, CSI "r");
	memmove(sent.marks + scroll.first * cols, sent.marks + (scroll.first + by) * cols,
		count * cols * sizeof(*sent.marks));
	memset(sent.marks + (by > 0 ? scroll.last + 1 : top) * cols, 0,
	       MAX(by, -by) * cols * sizeof(*sent.marks));
	for (int row = top; row <= bottom; row++)
		changed[row] = row < scroll.first || row > scroll.last;
}

static void paint(struct painter *painter, bool all)
{
	int cols = grid.size.cols, rows = MIN(grid.size.rows, terminal.size.rows), count = 0;
	bool changed[MAX_ROWS], has_others = grid.has_others || sent.had_others;
	struct mark marks[MAX_COLS] = { 0 };

	for (int row = 0; row < rows; row++)
		count += changed[row] = all || !row_was(row, row);
	if (!all && count >= SCROLL_LEAST_GAIN) {
		struct scroll scroll = find_scroll(changed, rows);

		if (scroll.gain >= SCROLL_LEAST_GAIN)
			scroll_rows(painter, scroll, changed);
	}
	sent.size = grid.size;
	sent.had_others = grid.has_others;
	memcpy(sent.cells, grid.cells, rows * cols * sizeof(*grid.cells));
	for (int row = 0; row < rows; row++) {
		if (!changed[row] && !has_others)
			continue;
		read_row(row, marks);
		paint_row(painter, row, marks, all ? NULL : sent.marks + row * cols);
		memcpy(sent.marks + row * cols, marks, cols * sizeof(*marks));
	}
}

void present_again(struct output *out)
{
	struct painter painter = { out, PEN_UNKNOWN, 0, -2 };

	for (int row = 0; row < MIN(sent.size.rows, terminal.size.rows); row++)
		paint_row(&painter, row, sent.marks + row * sent.size.cols, NULL);
}

static int send_frame(bool ask_for_frame)
{
	struct output out;
	bool all = terminal.is_stale;
	struct painter painter = { &out, all ? PEN_UNKNOWN : sent.pen, 0, -2 };

	terminal.is_stale = false;
	output_start(&out, -1);
	output_text(&out, HOLD);
	if (all)
		output_text(&out, CSI "m" CSI "2J");
	paint(&painter, all);
	sent.pen = painter.pen;
	if (out.size < HOLD_FROM_BYTES && memcmp(out.bytes, HOLD, strlen(HOLD)) == 0) {
		out.size -= strlen(HOLD);
		memmove(out.bytes, out.bytes + strlen(HOLD), out.size);
	} else {
		output_text(&out, CSI "?2026l");
	}
	if (ask_for_frame) {
		output_text(&out, ASK_FOR_FRAME);
		terminal.awaits_frame = true;
	}
	return output_flush(&out);
}

/* A terminal that cannot tell of its frames gets a steady rate. */
static int64_t next_tick(void)
{
	static int64_t start, ticks;
	int64_t now = now_ms();

	if (start + ++ticks * 1000 / FALLBACK_RATE < now) {
		start = now;
		ticks = 0;
	}
	return start + ticks * 1000 / FALLBACK_RATE;
}

int sys_videotext_present(unsigned flags)
{
	bool asks = flags & SYS_VIDEOTEXT_WAIT && terminal.features & SYS_VIDEOTEXT_HAS_FRAMES;
	int result, resumptions;

	if (flags & ~(SYS_VIDEOTEXT_WAIT | SYS_VIDEOTEXT_REDRAW))
		return -EINVAL;
	if (!terminal.is_open)
		return -EBADF;
	fflush(stdout);
	terminal.is_stale |= !!(flags & SYS_VIDEOTEXT_REDRAW);
	do {
		resumptions = terminal.resumptions;
		terminal_measure();
		result = send_frame(asks);
		terminal.is_stale |= resumptions != terminal.resumptions;
	} while (result == 0 && resumptions != terminal.resumptions);
	if (result < 0)
		return result;

	int64_t until = asks			     ? now_ms() + PATIENCE_MS
			: flags & SYS_VIDEOTEXT_WAIT ? next_tick()
						     : 0;

	do
		result = input_read(until ? (int)MAX(until - now_ms(), 0) : 0);
	while (result != -EIO && until && now_ms() < until && (!asks || terminal.awaits_frame));
	return result == -EIO ? result : 0;
}
