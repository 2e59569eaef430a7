#include "tests/unit/parser/script.h"

#include <limits.h>
#include <stdlib.h>

#include "renderer/export/export.h"

static void on_send(void *user, const void *bytes, size_t size)
{
	buffer_add(&((struct script *)user)->sent, bytes, size);
}

static void on_reply(void *user, const void *bytes, size_t size)
{
	buffer_add(&((struct script *)user)->replies, bytes, size);
}

static void on_bell(void *user)
{
	((struct script *)user)->bells++;
}

static void on_resized(void *user, struct grid_size size)
{
	((struct script *)user)->resized = size;
}

struct script *script_create_on_port(const struct dialect *dialect, int cols, int rows,
				     const struct terminal_port *port)
{
	struct script *script = calloc(1, sizeof(*script));
	struct terminal_host host = {
		script, on_send, on_reply, on_bell, on_resized, .port = port
	};

	ck_assert_ptr_nonnull(script);
	ck_assert_int_eq(theme_init(&script->theme), 0);
	script->options = terminal_options_default();
	script->terminal = terminal_create(dialect, (struct grid_size){ cols, rows },
					   &script->theme, &script->options, &host);
	ck_assert_ptr_nonnull(script->terminal);
	script->screen = terminal_screen(script->terminal);
	return script;
}

struct script *script_create(const struct dialect *dialect, int cols, int rows)
{
	return script_create_on_port(dialect, cols, rows, NULL);
}

void script_destroy(struct script *script)
{
	terminal_destroy(script->terminal);
	theme_release(&script->theme);
	buffer_free(&script->sent);
	buffer_free(&script->replies);
	buffer_free(&script->text);
	free(script);
}

void script_configure(struct script *script)
{
	terminal_set_options(script->terminal, &script->options);
}

void script_feed(struct script *script, const char *bytes)
{
	terminal_feed(script->terminal, bytes, strlen(bytes));
}

void script_resize(struct script *script, int cols, int rows)
{
	struct grid_size size = { cols, rows };

	ck_assert_int_eq(terminal_resize(script->terminal, size, false), 0);
}

const char *script_screen(struct script *script)
{
	struct buffer *text = &script->text;

	buffer_truncate(text, 0);
	ck_assert_int_eq(export_screen(script->screen, EXPORT_TEXT, text), 0);
	while (text->size > 0 && text->data[text->size - 1] == '\n')
		buffer_truncate(text, text->size - 1);
	for (size_t i = 0; i < text->size; i++)
		if (text->data[i] == '\n')
			text->data[i] = '/';
	return buffer_text(text);
}

const char *script_cursor(struct script *script)
{
	const struct cursor *cursor = &script->screen->cursor;

	buffer_truncate(&script->text, 0);
	buffer_printf(&script->text, "%d;%d", cursor->y + 1, cursor->x + 1);
	return buffer_text(&script->text);
}

const char *script_key(struct script *script, struct key key)
{
	buffer_truncate(&script->sent, 0);
	terminal_key(script->terminal, &key, false);
	return buffer_text(&script->sent);
}

const char *script_ask(struct script *script, const char *bytes)
{
	buffer_truncate(&script->replies, 0);
	script_feed(script, bytes);
	return buffer_text(&script->replies);
}

cell_t script_cell(const struct script *script, int y, int x)
{
	struct spare_row spare;

	return screen_shown_row(script->screen, y, &spare)->cells[x];
}

static bool rows_equal(const struct row *one, const struct row *other, int cols)
{
	for (int x = 0; x < cols; x++)
		if (one->cells[x] != other->cells[x] || row_get(one, x) != row_get(other, x) ||
		    row_rgb(one, x) != row_rgb(other, x))
			return false;
	return one->wide == other->wide && one->half == other->half &&
	       one->wrapped == other->wrapped;
}

static void assert_same_grid(struct grid *one, struct grid *other)
{
	struct grid_size size = grid_size(one);

	ck_assert(grid_size_equal(size, grid_size(other)));
	grid_scroll_view(one, INT_MAX);
	grid_scroll_view(other, INT_MAX);
	ck_assert_int_eq(grid_view_offset(one), grid_view_offset(other));
	for (bool live = false; !live;) {
		live = grid_view_offset(one) == 0;
		for (int y = 0; y < size.rows; y++)
			if (!rows_equal(grid_shown_row(one, y), grid_shown_row(other, y),
					size.cols))
				ck_abort_msg("row %d differs", y - grid_view_offset(one));
		grid_scroll_view(one, -size.rows);
		grid_scroll_view(other, -size.rows);
	}
}

void script_assert_same(struct script *one, struct script *other)
{
	const struct screen *a = one->screen, *b = other->screen;

	assert_same_grid(a->grid, b->grid);
	ck_assert_str_eq(script_cursor(one), script_cursor(other));
	ck_assert(a->cursor.visible == b->cursor.visible && a->cursor.shape == b->cursor.shape);
	ck_assert(a->reversed == b->reversed && a->held == b->held);
	ck_assert_mem_eq(a->palette.rgb, b->palette.rgb, sizeof(a->palette.rgb));
	ck_assert_uint_eq(one->replies.size, other->replies.size);
	ck_assert(!memcmp(buffer_text(&one->replies), buffer_text(&other->replies),
			  one->replies.size));
	ck_assert_int_eq(one->bells, other->bells);
}

void script_check(const struct dialect *dialect, int cols, int rows, const struct script_case *row)
{
	struct script *whole = script_create(dialect, cols, rows);
	struct script *bytewise = script_create(dialect, cols, rows);

	script_feed(whole, row->bytes);
	if (row->screen)
		assert_screen(whole, row->screen);
	if (row->cursor)
		assert_cursor(whole, row->cursor);
	ck_assert_str_eq(buffer_text(&whole->replies), row->reply ? row->reply : "");

	for (const char *byte = row->bytes; *byte; byte++)
		terminal_feed(bytewise->terminal, byte, 1);
	script_assert_same(whole, bytewise);
	script_destroy(whole);
	script_destroy(bytewise);
}
