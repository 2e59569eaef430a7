#include "parser/log/text.h"

#include <limits.h>
#include <stdlib.h>

#include "tests/unit/parser/script.h"

enum { COLS = 10, ROWS = 6, SCROLLBACK = 4000 };

/* A target with two piped writers and a trusted one. */
struct bench {
	struct script script; /* Only its theme, screen and text. */
	struct log_screen target;
	struct log_text *one, *two, *system;
	struct log_trust trust;
	struct buffer told;
};

static void tell_finished(void *user, const struct log_line *line)
{
	log_line_add_text(line, LOG_LINE_MAX, user);
	buffer_add_byte(user, '/');
}

static void tell_taken_back(void *user, UNUSED const struct log_line *line)
{
	buffer_add_byte(user, '^');
}

static struct bench *bench_create(void)
{
	struct bench *bench = calloc(1, sizeof(*bench));

	ck_assert_ptr_nonnull(bench);
	ck_assert_int_eq(theme_init(&bench->script.theme), 0);
	ck_assert_int_eq(log_screen_init(&bench->target, (struct grid_size){ COLS, ROWS },
					 SCROLLBACK, &bench->script.theme),
			 0);
	bench->script.screen = bench->target.screen;
	bench->trust = (struct log_trust){ tell_finished, tell_taken_back, &bench->told };
	bench->one = log_text_create(&bench->target, NULL);
	bench->two = log_text_create(&bench->target, NULL);
	bench->system = log_text_create(&bench->target, &bench->trust);
	return bench;
}

static void bench_destroy(struct bench *bench)
{
	log_text_destroy(bench->one);
	log_text_destroy(bench->two);
	log_text_destroy(bench->system);
	log_screen_release(&bench->target);
	theme_release(&bench->script.theme);
	buffer_free(&bench->script.text);
	buffer_free(&bench->told);
	free(bench);
}

static void feed(struct log_text *text, const char *bytes)
{
	log_text_feed(text, bytes, strlen(bytes));
}

static void resize(struct bench *bench, int cols, int rows, bool clear)
{
	ck_assert_int_eq(log_screen_resize(&bench->target, (struct grid_size){ cols, rows },
					   SCROLLBACK, clear),
			 0);
}

#define assert_sheet(bench, rows) assert_screen(&(bench)->script, rows)

static const struct {
	const char *bytes, *screen;
} cases[] = {
	{ "a\nb\r\n\nc\r\r\nd", "a/b//c/d" },
	{ "0123456789\nx\n", "0123456789/x" },
	{ "0123456789ab\nx\n", "0123456789/ab/x" },
	{ "1\n2\n3\n4\n5\n6\n7\n", "2/3/4/5/6/7" },
	{ "a\tb\n", "a       b" },
	{ " 10% done\r 99%\n", " 99% done" },
	{ "longer\r\033[Kab\n", "ab" },
	{ "abcdef\033[3D\033[1K\n", "    ef" },
	{ "abc\033[2Kd\n", "   d" },
	{ "ab\b\b\b\bc\n", "cb" },
	{ "a\033[5Gb\033[2Cc\n", "a   b  c" },
	{ "a\033[9999Cb\n", "a        b" },
	{ "é e\xCC\x81 ✓\n\xCC\x81", "é é ✓" },
	{ "012345678日本\n", "012345678/日本" },
	{ "日本語\rx\033[2Cy\n", "x  y語" },
	{ "a\xFF"
	  "b\xE2\x9C"
	  "c\xE2\n\xED\xA0\x80\n",
	  "a\uFFFDb\uFFFDc\uFFFD/\uFFFD" },
	{ "a\033…b\033[0;…c\n", "a…b…c" },

	/* None of these may do anything. */
	{ "a\n\033[2J\033[H\033[3J\033c\f\v\033#8b\n", "a/b" },
	{ "a\n\033[A\033M\033[F\033[1;1H\033[2K\033[Mb\n", "a/b" },
	{ "a\033[6n\033[c\033[?1049h\033[?5h\033[8;9;9t\033(0\016q\n", "aq" },
	{ "a\033]4;1;#fff\007b\033]8;;x\033\\c\033P$qm\033\\d\n", "abcd" },
	{ "a\033]P1ffffffb\033]Rc\n", "abc" },
	{ "a\xC2\x9B"
	  "2J\x7F\007\n",
	  "a2J" },
	{ "ab\r\033[?K\033[ K\033[3K\n", "ab" },
	{ "a\033]0;never ends\nb\033[1\nc\033\nd", "a/b/c/d" },
};

TEST_EACH(shows_whole_and_byte_by_byte, cases)
{
	struct bench *whole = bench_create(), *cut = bench_create();

	feed(whole->one, cases[_i].bytes);
	for (const char *byte = cases[_i].bytes; *byte; byte++)
		log_text_feed(cut->one, byte, 1);
	assert_sheet(whole, cases[_i].screen);
	assert_sheet(cut, cases[_i].screen);
	ck_assert_mem_eq(&whole->target.screen->palette, &whole->script.theme.palette,
			 sizeof(struct palette));
	bench_destroy(whole);
	bench_destroy(cut);
}

TEST(writers_keep_their_own_lines_and_colours)
{
	struct bench *bench = bench_create();
	cell_t plain = screen_plain_pen(bench->target.screen);
	cell_t red = cell_pen(1, cell_bg(plain), CELL_BOLD);

	feed(bench->one, "\033[1;31mone\xC3");
	feed(bench->two, "two");
	assert_sheet(bench, "one/two");
	feed(bench->two, "!\n");
	assert_sheet(bench, "two!/one");
	feed(bench->one, "\xA9\nx\033[38:5:200;22my\n");
	assert_sheet(bench, "two!/oneé/xy");
	ck_assert_uint_eq(script_cell(&bench->script, 0, 0), cell_make(plain, 't'));
	ck_assert_uint_eq(script_cell(&bench->script, 2, 0), cell_make(red, 'x'));
	ck_assert_uint_eq(cell_fg(script_cell(&bench->script, 2, 1)), 200);
	bench_destroy(bench);
}

/* A letter for each cell: green, cyan, red, yellow or plain. */
static const struct {
	const char *line, *colours;
} tints[] = {
	{ "[  1.500000] usb 1-1: Failed", "ggggggggggggcccccccccrrrrrrr" },
	{ "Dec  1 09:30:00 pi a[1]: warning", "gggggggggggggggcccccccccyyyyyyyy" },
	{ "2026-12-01T09:30:00Z no terror, é: x", "gggggggggggggggggggg................" },
	{ "[1.500000] FATAL: x", "ggggggggggrrrrrrrrr" },
	{ "a.c:1: error: x", "rrrrrrrrrrrrrrr" },
	{ "0 errors", "........" },
	{ "\033[m[1.500000] error", "................" },
};

TEST_EACH(lines_without_colours_get_some, tints)
{
	static const char letters[PALETTE_SIZE] = { [2] = 'g', [6] = 'c', [9] = 'r', [11] = 'y' };
	struct bench *bench = bench_create();

	resize(bench, 80, ROWS, false);
	feed(bench->one, tints[_i].line);
	feed(bench->one, "\n");
	for (int x = 0; tints[_i].colours[x]; x++) {
		char letter = letters[cell_fg(script_cell(&bench->script, 0, x))];

		ck_assert_msg((letter ? letter : '.') == tints[_i].colours[x], "column %d", x);
	}
	bench_destroy(bench);
}

static const struct {
	int cols;
	const char *line, *screen;
} shapes[] = {
	{ 20, "it stopped early because of us", "it stopped early/  because of us" },
	{ 20, "exactly twenty cells", "exactly twenty cells" },
	{ 20, "one two three four five six seven eight nine",
	  "one two three four/  five six seven/  eight nine" },
	{ 20, "at 0123456789abcdefghijklm", "at 0123456789abcdefg/  hijklm" },
	{ 20, "root=aaaa-bbbb-cccccccc-dd", "root=aaaa-bbbb-/  cccccccc-dd" },
	{ 20, "x日本語日本語日本語日本語", "x日本語日本語日本語/  日本語" },
	{ 10, "no room to indent", "no room/to indent" },
	{ 80, "[   12.345678] a", "[   12.345678] a" },
	{ 64, "\033[32m[   12.345678]\033[m a", "[12.3] a" },
	{ 64, "[123456.700000]a", "[123456.7]a" },
	{ 64, "Dec  1 09:30:05.123456 pi a: b", "09:30:05 pi a: b" },
	{ 40, "Dec 21 09:30:05 pi a: b", "09:30 pi a: b" },
	{ 64, "2026-12-01T09:30:05,123456+01:00 a", "09:30:05 a" },
	{ 64, "at [   12.345678] a", "at [   12.345678] a" },
};

TEST_EACH(lines_are_shaped_to_the_grid_at_first_and_after_resizing, shapes)
{
	struct bench *direct = bench_create(), *resized = bench_create();

	resize(direct, shapes[_i].cols, ROWS, false);
	resize(resized, 100, ROWS, false);
	feed(direct->one, shapes[_i].line);
	feed(resized->one, shapes[_i].line);
	feed(direct->one, "\n");
	feed(resized->one, "\n");
	assert_sheet(direct, shapes[_i].screen);
	resize(resized, shapes[_i].cols, ROWS, false);
	assert_sheet(resized, shapes[_i].screen);
	bench_destroy(direct);
	bench_destroy(resized);
}

TEST(wrapping_to_any_width_and_back_changes_nothing)
{
	static const char line[] =
		"  a  line with    gaps, 日本語 and /a/long/path-with-no-spaces-in-it";
	struct bench *bench = bench_create();

	resize(bench, 80, ROWS, false);
	feed(bench->one, line);
	feed(bench->one, "\n");
	for (int cols = GRID_MIN_COLS; cols <= 80; cols++)
		resize(bench, cols, ROWS, false);
	assert_sheet(bench, line);
	bench_destroy(bench);
}

TEST(a_writer_that_ends_finishes_its_line)
{
	struct bench *bench = bench_create();

	feed(bench->two, "waiting");
	feed(bench->one, "last\xC3");
	log_text_destroy(bench->one);
	bench->one = NULL;
	assert_sheet(bench, "last\uFFFD/waiting");
	bench_destroy(bench);
}

TEST(an_unfinished_line_takes_half_the_screen_at_most)
{
	struct bench *bench = bench_create();

	feed(bench->one, "1\n2\n3\n4\naaaaaaaaaabbbbbbbbbbccccccccccdddddddddde");
	assert_sheet(bench, "2/3/4/cccccccccc/dddddddddd/e");
	feed(bench->one, "\n");
	assert_sheet(bench, "4/aaaaaaaaaa/bbbbbbbbbb/cccccccccc/dddddddddd/e");
	bench_destroy(bench);
}

TEST(an_endless_line_loses_nothing)
{
	enum { LINE_ROWS = 3 * LOG_LINE_MAX / COLS };
	struct bench *bench = bench_create();
	struct grid *grid = bench->target.screen->grid;

	for (int i = 0; i < LINE_ROWS; i++)
		feed(bench->one, "0123日6789");
	feed(bench->one, "\n");
	resize(bench, 3 * COLS, ROWS, false);
	resize(bench, COLS, ROWS, false);
	grid_scroll_view(grid, INT_MAX);
	ck_assert_int_eq(grid_view_offset(grid), LINE_ROWS - ROWS);
	for (; grid_view_offset(grid) > 0; grid_scroll_view(grid, -1)) {
		ck_assert(grid_shown_row(grid, 0)->wrapped);
		ck_assert_uint_eq(row_get(grid_shown_row(grid, 0), COLS - 1), '9');
	}
	bench_destroy(bench);
}

TEST(progress_replaces_the_systems_last_line)
{
	struct bench *bench = bench_create();

	feed(bench->system, "ok\r\n[*  ] a long job\r\n\033M\r\033[K[** ] job\r\n");
	assert_sheet(bench, "ok/[** ] job");
	feed(bench->system, "\033[A\033[A\r\033[Kdone\r\n\033[K");
	assert_sheet(bench, "ok/done");
	ck_assert_str_eq(buffer_text(&bench->told), "ok/[*  ] a long job/^[** ] job/^done/");
	bench_destroy(bench);
}

TEST(the_systems_colours_end_with_the_line)
{
	struct bench *bench = bench_create();

	feed(bench->system, "\033[1ma…\nb\n");
	ck_assert(script_cell(&bench->script, 0, 0) & CELL_BOLD);
	ck_assert(!(script_cell(&bench->script, 1, 0) & CELL_BOLD));
	bench_destroy(bench);
}

TEST(progress_never_replaces_anothers_line)
{
	struct bench *bench = bench_create();

	feed(bench->system, "job\n");
	feed(bench->one, "mine\n");
	feed(bench->system, "\033M\r\033[Kdone\n");
	assert_sheet(bench, "job/mine/done");
	bench_destroy(bench);
}

TEST(resizing_wraps_anew)
{
	struct bench *bench = bench_create();

	resize(bench, 8, ROWS, false);
	feed(bench->one, "\nabcdefghijkl\ndraft");
	resize(bench, 20, ROWS, false);
	assert_sheet(bench, "/abcdefghijkl/draft");
	resize(bench, 5, ROWS, false);
	feed(bench->two, "new\n");
	assert_sheet(bench, "/abcde/fghij/kl/new/draft");
	resize(bench, 5, ROWS, true);
	feed(bench->one, "!\n");
	assert_sheet(bench, "draft/!");
	bench_destroy(bench);
}

TEST(a_new_palette_recolours_old_and_new_text_alike)
{
	struct bench *bench = bench_create();

	feed(bench->one, "\033[31mx");
	ck_assert_int_eq(palette_init_named(&bench->script.theme.palette, "ant64"), 0);
	log_screen_apply_theme(&bench->target);
	feed(bench->one, "x\n");
	ck_assert_uint_eq(cell_fg(script_cell(&bench->script, 0, 0)),
			  bench->script.theme.palette.entries[1]);
	ck_assert_uint_eq(script_cell(&bench->script, 1, 0), script_cell(&bench->script, 0, 0));
	bench_destroy(bench);
}
