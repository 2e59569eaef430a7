#include "renderer/screen/grid_internal.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "tests/unit/harness.h"

static const cell_t pen = 7 << CELL_FG_SHIFT;

/* Rows are parted by '/', or by '+' where the line goes on. They scroll in from the bottom. */
static struct grid *grid_with(int cols, int rows, int scrollback, const char *text)
{
	struct grid *grid = grid_create((struct grid_size){ cols, rows }, scrollback, pen);

	ck_assert_ptr_nonnull(grid);
	for (int y = 0;; y = MIN(y + 1, rows - 1)) {
		int length = (int)strcspn(text, "/+");
		char line[64];

		snprintf(line, sizeof(line), "%.*s", length, text);
		grid_print(grid, y, 0, line, pen);
		grid_row(grid, y)->wrapped = text[length] == '+';
		if (!text[length])
			return grid;
		text += length + 1;
		if (y == rows - 1)
			grid_scroll(grid, 0, y, 1, pen);
	}
}

static void add_row(struct buffer *text, const struct row *row, int cols)
{
	for (int x = 0; x < row_cols(row, cols); x++)
		if (!cell_has_escape(row->cells[x], ESCAPE_RIGHT))
			buffer_add_utf8(text, word_codepoint(row_get(row, x)));
	while (!row->wrapped && text->size > 0 && text->data[text->size - 1] == ' ')
		buffer_truncate(text, text->size - 1);
	buffer_add_byte(text, row->wrapped ? '+' : '/');
}

/* The history, '|', and the screen without its empty rows at the end. */
static const char *describe(struct grid *grid, struct buffer *text)
{
	struct grid_size size = grid_size(grid);

	buffer_truncate(text, 0);
	for (grid_scroll_view(grid, INT_MAX); grid_view_offset(grid) > 0;
	     grid_scroll_view(grid, -1))
		add_row(text, grid_shown_row(grid, 0), size.cols);
	buffer_add_byte(text, '|');
	for (int y = 0; y < size.rows; y++)
		add_row(text, grid_shown_row(grid, y), size.cols);
	while (text->data[text->size - 1] == '/')
		buffer_truncate(text, text->size - 1);
	return text->data;
}

static void assert_grid(struct grid *grid, const char *expected)
{
	struct buffer text = { 0 };

	ck_assert_str_eq(describe(grid, &text), expected);
	buffer_free(&text);
}

static void resize_lazily(struct grid *grid, int cols, int rows, struct grid_point *cursor)
{
	struct resizing how = { { cols, rows }, cursor, .pen = pen, .lazily = true };

	ck_assert_int_eq(grid_resize_as(grid, &how), 0);
}

static void resize(struct grid *grid, int cols, int rows, struct grid_point *cursor)
{
	ck_assert_int_eq(grid_resize(grid, (struct grid_size){ cols, rows }, cursor, pen), 0);
}

TEST(a_cell_holds_any_character)
{
	struct grid *grid = grid_with(6, 1, 0, "a\u05D0漢b漢");
	struct row *row = grid_row(grid, 0);

	ck_assert_uint_eq(row->cells[0], cell_make(pen, 'a'));
	ck_assert(cell_is_escape(row->cells[1]));
	assert_grid(grid, "|a\u05D0漢b");
	row_copy(row, 2, row, 1, 3);
	row_erase(row, 0, 2, pen);
	assert_grid(grid, "|  \u05D0漢");
	grid_destroy(grid);
}

TEST(the_history_keeps_the_newest_rows)
{
	struct grid *grid = grid_with(4, 2, 3, "1/2/3/4/5/6/7/8/9");

	assert_grid(grid, "5/6/7/|8/9");
	ck_assert_int_eq(grid_set_scrollback(grid, 2), 0);
	assert_grid(grid, "6/7/|8/9");
	ck_assert_int_eq(grid_set_scrollback(grid, 9), 0);
	grid_scroll(grid, 0, 1, 1, pen);
	assert_grid(grid, "6/7/8/|9");
	grid_clear_history(grid);
	grid_scroll(grid, 0, 1, 1, pen);
	assert_grid(grid, "9/|");
	grid_destroy(grid);
}

TEST(a_region_scrolls_both_ways)
{
	struct grid *grid = grid_with(4, 5, 9, "1/2/3/4/5");

	grid_scroll(grid, 1, 3, 1, pen);
	assert_grid(grid, "|1/3/4//5");
	grid_scroll(grid, 1, 4, -2, pen);
	assert_grid(grid, "|1///3/4");
	grid_scroll(grid, 0, 3, INT_MIN, pen);
	assert_grid(grid, "|////4");
	grid_destroy(grid);
}

TEST(a_view_of_the_history_stays_on_its_text)
{
	struct grid *grid = grid_with(4, 2, 3, "1/2/3/4");

	grid_scroll_view(grid, 1);
	grid_scroll(grid, 0, 1, 1, pen);
	ck_assert_uint_eq(row_get(grid_shown_row(grid, 0), 0), '2');
	grid_scroll(grid, 0, 1, 2, pen);
	ck_assert_int_eq(grid_view_offset(grid), 3);
	grid_scroll_view(grid, INT_MIN);
	ck_assert_int_eq(grid_view_offset(grid), 0);
	grid_destroy(grid);
}

/* From 6 columns by 3 rows. */
static const struct {
	const char *before;
	struct grid_point cursor;
	struct grid_size size;
	const char *after;
	struct grid_point moved;
} resizes[] = {
	{ "abcdef+gh/$", { 2, 2 }, { 10, 3 }, "|abcdefgh/$", { 1, 2 } },
	{ "abcdef+gh/$", { 2, 2 }, { 3, 3 }, "abc+|def+gh/$", { 2, 2 } },
	{ "abcdef/gh", { 0, 4 }, { 10, 3 }, "|abcdef/gh", { 0, 4 } },
	{ "abcdef/gh", { 0, 4 }, { 4, 3 }, "|abcd+ef/gh", { 1, 0 } },
	{ "abcd", { 0, 4 }, { 4, 3 }, "|abcd+", { 1, 0 } },
	{ "abc   +  d", { 1, 3 }, { 12, 3 }, "|abc     d", { 0, 9 } },
	{ "ab漢字", { 0, 2 }, { 3, 4 }, "|ab +漢 +字", { 1, 0 } },
	{ "1/2/3/4/5", { 2, 1 }, { 6, 4 }, "1/|2/3/4/5", { 3, 1 } },
	{ "1/2/3/4/5", { 2, 1 }, { 6, 1 }, "1/2/3/4/|5", { 0, 1 } },
	/* What was cleared away does not come back. */
	{ "1/2/3//", { 0, 1 }, { 6, 5 }, "1/2/|3", { 0, 1 } },
	/* Text below the cursor is kept too. */
	{ "1/2/3", { 0, 0 }, { 6, 2 }, "1/|2/3", { 0, 0 } },
};

TEST_EACH(resizing_wraps_lines_anew_and_is_undone_by_going_back, resizes)
{
	struct grid *grid = grid_with(6, 3, 9, resizes[_i].before);
	struct grid_point cursor = resizes[_i].cursor;
	struct buffer before = { 0 };

	describe(grid, &before);
	resize(grid, resizes[_i].size.cols, resizes[_i].size.rows, &cursor);
	assert_grid(grid, resizes[_i].after);
	ck_assert_mem_eq(&cursor, &resizes[_i].moved, sizeof(cursor));
	resize(grid, 6, 3, &cursor);
	assert_grid(grid, before.data);
	ck_assert_mem_eq(&cursor, &resizes[_i].cursor, sizeof(cursor));
	buffer_free(&before);
	grid_destroy(grid);
}

TEST(resizing_keeps_the_size_and_the_background_of_a_row)
{
	const cell_t blue = cell_pen(7, 4, 0);
	struct grid *grid = grid_with(8, 3, 0, "abcd/ef");

	grid_row(grid, 0)->wide = true;
	row_erase(grid_row(grid, 1), 2, 8, blue);
	resize(grid, 4, 3, NULL);
	assert_grid(grid, "|ab+cd/ef");
	ck_assert(grid_row(grid, 1)->wide);
	resize(grid, 12, 3, NULL);
	ck_assert_uint_eq(grid_row(grid, 1)->cells[11], cell_make(blue, ' '));
	grid_destroy(grid);
}

static void make_text(struct buffer *text, unsigned *seed)
{
	static const char *const rows[] = { "abcdefgh+i/", "a漢字bcd+漢字漢字+e/",
					    "abcdefgh/",   "漢 é/",
					    "/",	   " x/" };

	for (int i = 0; i < 30; i++)
		buffer_add_text(text, rows[rand_r(seed) % ARRAY_LEN(rows)]);
	buffer_add_text(text, "$");
}

/* The history is full, or there is none, so it must grow for nothing to be lost. */
TEST_LOOP(no_series_of_sizes_loses_text, 40)
{
	struct buffer text = { 0 }, before = { 0 };
	unsigned seed = _i;

	make_text(&text, &seed);

	struct grid *grid = grid_with(8, 5, _i % 2 * 10, buffer_text(&text));
	struct grid_point cursor = { 4, 2 };

	describe(grid, &before);
	for (int i = 0; i < 6; i++)
		resize(grid, 2 + rand_r(&seed) % 14, 1 + rand_r(&seed) % 9, &cursor);
	resize(grid, 8, 5, &cursor);
	assert_grid(grid, before.data);
	ck_assert(cursor.y == 4 && cursor.x == 2);
	buffer_free(&text);
	buffer_free(&before);
	grid_destroy(grid);
}

TEST_LOOP(filling_and_resizing_in_turn_cannot_grow_the_history_for_ever, 2)
{
	struct grid *grid = grid_with(8, 2, 4, "");

	for (int round = 0; round < 8; round++) {
		(_i ? resize_lazily : resize)(grid, 8, 2, NULL);
		for (int i = 0; i < 200; i++) {
			grid_print(grid, 1, 0, "abcdefgh", pen);
			grid_scroll(grid, 0, 1, 1, pen);
		}
		(_i ? resize_lazily : resize)(grid, 2, 2, NULL);
	}
	grid_scroll_view(grid, INT_MAX);
	ck_assert_int_lt(grid_view_offset(grid), 100);
	grid_destroy(grid);
}

static void assert_same(struct grid *grid, struct grid *model)
{
	struct buffer text = { 0 };

	assert_grid(grid, describe(model, &text));
	buffer_free(&text);
}

/* Between resizes, either may be looked at, scrolled, or resized in full. */
TEST_LOOP(a_lazy_resize_ends_as_a_full_one_does, 200)
{
	struct buffer text = { 0 };
	unsigned seed = _i;

	make_text(&text, &seed);

	struct grid *full = grid_with(8, 5, 500, text.data),
		    *lazy = grid_with(8, 5, 500, text.data);
	struct grid_point full_cursor = { _i % 5, 1 }, lazy_cursor = full_cursor;

	for (int i = 0; i < 12; i++) {
		int cols = 2 + rand_r(&seed) % 14, rows = 1 + rand_r(&seed) % 9;

		resize(full, cols, rows, &full_cursor);
		(rand_r(&seed) % 8 ? resize_lazily : resize)(lazy, cols, rows, &lazy_cursor);
		ck_assert_mem_eq(&lazy_cursor, &full_cursor, sizeof(full_cursor));
		if (rand_r(&seed) % 4 == 0) {
			grid_scroll(full, 0, rows - 1, 1, pen);
			grid_scroll(lazy, 0, rows - 1, 1, pen);
		}
		if (rand_r(&seed) % 6 == 0)
			assert_same(lazy, full);
	}
	assert_same(lazy, full);
	buffer_free(&text);
	grid_destroy(full);
	grid_destroy(lazy);
}

/* Rows that each begin with their own letter. */
static struct grid *grid_of_many_rows(int count, const char *ending)
{
	struct buffer text = { 0 };

	for (int i = 0; i < count; i++)
		buffer_printf(&text, "%c-------%s", 'a' + i % 26, ending);
	buffer_add_text(&text, "$");

	struct grid *grid = grid_with(8, 3, count, text.data);

	buffer_free(&text);
	return grid;
}

TEST_LOOP(a_lazy_resize_wraps_little_even_of_one_endless_line, 2)
{
	struct grid *full = grid_of_many_rows(8000, _i ? "+" : "/");
	struct grid *lazy = grid_of_many_rows(8000, _i ? "+" : "/");

	for (int i = 0; i < 6; i++) {
		resize_lazily(lazy, 7 + i % 3 * 2, 3, NULL);
		ck_assert_int_lt(lazy->history.count, _i ? 2500 : 12);
	}
	grid_scroll_view(lazy, 1);
	resize(lazy, 10, 3, NULL);
	resize(full, 10, 3, NULL);
	assert_same(lazy, full);
	grid_destroy(full);
	grid_destroy(lazy);
}

static cell_t embolden(cell_t cell, UNUSED const void *user)
{
	return cell | CELL_BOLD;
}

TEST(rows_that_wait_to_be_wrapped_are_part_of_the_history)
{
	struct grid *grid = grid_with(4, 1, 5, "1/2/3/4/5/6");

	resize_lazily(grid, 3, 1, NULL);
	grid_scroll(grid, 0, 0, 1, pen);
	grid_map_cells(grid, embolden, NULL);
	grid_scroll_view(grid, INT_MAX);
	ck_assert_uint_eq(grid_shown_row(grid, 0)->cells[0], cell_make(pen | CELL_BOLD, '2'));
	assert_grid(grid, "2/3/4/5/6/|");
	resize_lazily(grid, 4, 1, NULL);
	ck_assert_int_eq(grid_set_scrollback(grid, 4), 0);
	assert_grid(grid, "3/4/5/6/|");
	resize_lazily(grid, 3, 1, NULL);
	grid_clear_history(grid);
	assert_grid(grid, "|");
	grid_destroy(grid);
}
