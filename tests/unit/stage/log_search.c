#include "daemon/worker/view/log/log.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/fixture.h"

enum { FILLER_LINES = 20 };

static void write_log(struct view *view, const char *text)
{
	struct log_writer *writer = log_writer_open(log_writers(view), 0, "");

	log_writer_feed(writer, text, strlen(text));
	for (int i = 0; i < FILLER_LINES; i++)
		log_writer_feed(writer, "all well\n", strlen("all well\n"));
	log_writer_close(writer);
}

/* ^ is the remote's red key, and + adds to the log. */
static void press(struct view *view, const char *presses)
{
	static const struct key named[128] = {
		['\n'] = { KEYSYM_ENTER },
		['\033'] = { KEYSYM_ESCAPE },
		['\b'] = { KEYSYM_BACKSPACE },
		['<'] = { KEYSYM_HOME },
		['^'] = { KEYSYM_RED, .remote = true },
	};

	for (; *presses; presses++) {
		struct key key = named[(int)*presses];

		key.text = key.sym == KEYSYM_TEXT ? *presses : 0;
		if (*presses == '+')
			write_log(view, "");
		else
			stage_key(view->stage, &key);
	}
}

/* The reversed text on the screen, with one space for each run of them. */
static void read_marked(const struct view *view, struct buffer *out)
{
	struct grid_size size = grid_size(view->screen->grid);

	for (int y = 0; y < size.rows; y++) {
		const struct row *row = grid_shown_row(view->screen->grid, y);

		for (int x = 0; x <= size.cols; x++) {
			bool marked = x < size.cols && row->cells[x] & CELL_REVERSE;
			uint32_t character = marked ? word_codepoint(row_get(row, x)) : ' ';

			if (character != ' ' || (out->size && out->data[out->size - 1] != ' '))
				buffer_add_utf8(out, character);
		}
	}
}

#define ERROR_BAR "Error e: older E: newer "

static const struct {
	const char *presses, *marked;
} searches[] = {
	{ "e", "a job Failed " ERROR_BAR },
	{ "^^", "in red " ERROR_BAR },
	{ "eee", "error one " ERROR_BAR },
	{ "eeee", "a job Failed " ERROR_BAR },
	{ "eeE", "a job Failed " ERROR_BAR },
	{ "<E", "error one " ERROR_BAR },
	{ "e+e+", "in red " ERROR_BAR },
	{ "/disk", "DISK Find: disk " },
	{ "/disk\nn", "Disk Find: disk n: older N: newer " },
	{ "/disk\nnN", "DISK Find: disk n: older N: newer " },
	{ "/disk\n\033n", "DISK Find: disk n: older N: newer " },
	{ "/second row", "second row Find: second row " },
	{ "/diskq", "Find: diskq not found " },
	{ "/diskq\b", "DISK Find: disk " },
	{ "/disk\033", "" },
	{ "e<", "" },
};

TEST_EACH(keys_find_text_and_errors, searches)
{
	struct fixture *fixture = fixture_create();
	struct view *view = stage_view(fixture->stage, VIEW_LOG, NULL);
	struct buffer marked = { 0 };

	ck_assert_int_eq(stage_set_mode(fixture->stage, "system", false, NULL), 0);
	stage_show(fixture->stage, view);
	write_log(view, "Disk\nerror one\nno terror\n");
	write_log(view, "\033[31min red\033[m\n");
	write_log(view, "this line goes on in a second row\nDISK\na job Failed\n");
	press(view, searches[_i].presses);
	read_marked(view, &marked);
	ck_assert_str_eq(buffer_text(&marked), searches[_i].marked);
	ck_assert(view_is_shown(view));
	buffer_free(&marked);
	fixture_destroy(fixture);
}
