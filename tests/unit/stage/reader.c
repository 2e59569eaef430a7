/* What a screen reader is given, on a model of the kernel's VT, and what becomes of its keys. */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/text.h"
#include "base/unicode.h"
#include "daemon/monitor/mirror.h"
#include "daemon/monitor/pty.h"
#include "renderer/export/export.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/desk.h"

static struct stage *stage;
static int monitor;

static struct {
	uint32_t cells[GRID_MAX_ROWS][GRID_MAX_COLS];
	int rows, cols, y, x;
	struct buffer spoken;
} vt;

static void shift(void *items, size_t size, int count, int by)
{
	char *first = items, *later = first + size * (size_t)abs(by);

	ck_assert_int_le(abs(by), count);
	memmove(by > 0 ? first : later, by > 0 ? later : first, size * (size_t)(count - abs(by)));
	memset(by > 0 ? first + size * (size_t)(count - by) : first, 0, size * (size_t)abs(by));
}

static void carry_out(struct mirror_edit edit)
{
	int first = (int)(edit.value >> MIRROR_PAIR_SHIFT), second = (uint16_t)edit.value;
	uint32_t *cell = &vt.cells[vt.y][vt.x];

	if (edit.type == MIRROR_SIZE) {
		memset(vt.cells, 0, sizeof(vt.cells));
		vt.rows = first, vt.cols = second, vt.y = vt.x = 0;
	} else if (edit.type == MIRROR_MOVE) {
		ck_assert(first < vt.rows && second < vt.cols);
		vt.y = first, vt.x = second;
	} else if (edit.type == MIRROR_CHARACTER) {
		*cell = edit.value;
		vt.x = MIN(vt.x + unicode_width(edit.value), vt.cols - 1);
		buffer_add_utf8(&vt.spoken, edit.value);
	} else if (edit.type == MIRROR_RETURN || edit.type == MIRROR_BACKSPACE) {
		vt.x = edit.type == MIRROR_RETURN ? 0 : vt.x - 1;
		buffer_add_byte(&vt.spoken, edit.type == MIRROR_RETURN ? '|' : '<');
	} else if (edit.type == MIRROR_ERASE) {
		memset(cell, 0, (size_t)second * sizeof(*cell));
	} else if (edit.type == MIRROR_INSERT || edit.type == MIRROR_DELETE) {
		shift(cell, sizeof(*cell), vt.cols - vt.x,
		      edit.type == MIRROR_DELETE ? second : -second);
	} else if (edit.type != MIRROR_PEN) {
		shift(vt.cells[vt.y], sizeof(*vt.cells), vt.rows - vt.y,
		      edit.type == MIRROR_DELETE_ROWS ? second : -second);
	}
}

/* What is spoken after the program has written this. Words end at |, and < is a backspace. */
static const char *hear(const char *output)
{
	struct mirror_edit edits[MIRROR_EDITS_MAX];
	struct buffer unused = { 0 };
	ssize_t size;

	buffer_truncate(&vt.spoken, 0);
	desk_say(output);
	do {
		fixture_turn(desk_fixture());
		size = read(monitor, edits, sizeof(edits));
		for (ssize_t i = 0; i < size / (ssize_t)sizeof(*edits); i++) {
			ck_assert(mirror_translate(edits[i], &unused));
			carry_out(edits[i]);
		}
	} while (size > 0 || stage->reader.is_stale || stage->reader.edits.size);
	buffer_free(&unused);
	return buffer_text(&vt.spoken);
}

static const char *vt_text(void)
{
	static struct buffer text;

	buffer_truncate(&text, 0);
	for (int y = 0; y < vt.rows; y++) {
		for (int x = 0; x < vt.cols; x += unicode_width(MAX(vt.cells[y][x], ' ')))
			buffer_add_utf8(&text, MAX(vt.cells[y][x], ' '));
		while (text.size && text.data[text.size - 1] == ' ')
			buffer_truncate(&text, text.size - 1);
		buffer_add_byte(&text, '\n');
	}
	while (text.size && text.data[text.size - 1] == '\n')
		buffer_truncate(&text, text.size - 1);
	return buffer_text(&text);
}

static void start(void)
{
	int ends[2];

	stage = desk_start();
	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends), 0);
	monitor = ends[0];
	stage_serve_reader(stage, ends[1], true);
}

#define PAGER "\033[?1049hone\r\ntwo\r\nthree\r\nfour\r\nfive\r\nsix\r\nstatus\033[1;6r"

static const struct {
	const char *before, *then, *spoken;
} changes[] = {
	{ "$ l", "s", "s" },
	{ "$ ls", " ", " " },
	{ "$ ls", "\b \b", "<" },
	{ "echo world\033[5D", "Xworld\033[5D", "|X" },
	{ "echo Xworld\033[6D", "\033[P", "" },
	{ "size 64x30", "\033[5D80", "|80x30" },
	{ "\033[15Hsame\r\n", "same\r\nsame\r\n", "|same|same" },
	{ "\033[15;30H", "wrapping", "|wrapping" },
	{ PAGER, "\033[6H\nseven", "|seven" },
	{ PAGER, "\033[H\033Mzero", "|zero" },
	{ "old", "\033[H\033[2Jold", "" },
	{ "a", "\033[8msecret\033[m", "" },
	{ "a", "\033[1;8msecret\033[m", "" },
	{ "a", "\033[38;2;1;2;3;48;2;1;2;3msecret\033[m", "" },
	{ "a", "\033[1;30mgrey", "grey" },
	{ "a", "日本語", "日本語" },
	{ "", "\033#3big\r\n\033#4big", "big" },
};

TEST_EACH(only_new_text_is_spoken, changes)
{
	start();
	hear(changes[_i].before);
	ck_assert_str_eq(hear(changes[_i].then), changes[_i].spoken);
}

TEST(lines_that_were_never_on_show_are_spoken_once_and_in_order)
{
	struct buffer output = { 0 }, spoken = { 0 };

	start();
	hear("");
	for (int line = 0; line < 100; line++) {
		buffer_printf(&output, "\r\nline %d", line);
		buffer_printf(&spoken, "|line %d", line);
	}
	ck_assert_str_eq(hear(buffer_text(&output)), buffer_text(&spoken));
	buffer_free(&output);
	buffer_free(&spoken);
}

TEST(the_vt_has_the_screens_text_and_cursor_whatever_is_done_to_it)
{
	static const char *const pieces[] = {
		"word ",       "a longer run of words",
		"\r\n",	       "\r\n\r\n\r\n",
		"\b",	       "\033[2@",
		"\033[3P",     "\033[L",
		"\033[2M",     "\033[K",
		"\033M",       "\033[3;9r",
		"\033[r",      "\033[15H",
		"\033[4;7H",   "\033[44m",
		"\033[m",      "\033[7m",
		"é漢",	       "\033[?1049h",
		"\033[?1049l", " ",
	};
	unsigned seed = 1;

	start();
	for (int round = 0; round < 150; round++) {
		char output[256] = "";

		for (int i = rand_r(&seed) % 8; i >= 0; i--)
			snprintf(output + strlen(output), 32, "%s",
				 pieces[rand_r(&seed) % ARRAY_LEN(pieces)]);
		hear(output);

		const struct view *view = stage_current_view(stage);

		ck_assert_str_eq(vt_text(), fixture_text(view));
		ck_assert_int_eq(vt.y, view->screen->cursor.y);
		ck_assert_int_eq(vt.x, MIN(view->screen->cursor.x, vt.cols - 1));
	}
}

TEST(a_locked_console_gives_only_the_locks_screen)
{
	start();
	hear("private");
	desk_link()->is_locked = true;
	stage_follow_lock(stage);
	ck_assert_ptr_null(strstr(hear("\r\nmore private"), "private"));
	ck_assert_ptr_null(strstr(vt_text(), "private"));
}

TEST(the_cursor_is_on_the_menus_item)
{
	start();
	desk_press("Alt+F1");
	desk_press("Down");
	hear("");
	ck_assert(vt.cells[vt.y][vt.x] == 'T' && vt.cells[vt.y][vt.x + 1] == 'V');
}

static const char *type(struct key key, const char *kernels)
{
	key.code = 1;
	reader_key(&stage->reader, &key);
	reader_key(&stage->reader, &(struct key){ KEYSYM_OTHER, .release = true, .code = 1 });
	if (*kernels)
		ck_assert_int_gt(write(monitor, kernels, strlen(kernels)), 0);
	hear("");
	return desk_heard();
}

TEST(only_what_the_kernel_passes_on_is_typed_and_a_binding_never_is)
{
	const struct key log = { .text = 'L', .modifiers = MODIFIER_CTRL | MODIFIER_SHIFT };

	start();
	ck_assert_str_eq(type((struct key){ .text = 'u' }, ""), "");
	ck_assert_str_eq(type((struct key){ .text = 'u' }, "u"), "u");
	type(log, "\f");
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_LOG);
	ck_assert_str_eq(type(log, "\f"), "");
	ck_assert_str_eq(type((struct key){ .text = 'l', .modifiers = MODIFIER_CTRL }, "\f"), "\f");
}

TEST(the_monitor_takes_no_control_as_a_character)
{
	struct buffer out = { 0 };

	for (uint32_t character = 0; character < 0x100; character++)
		ck_assert_int_eq(
			mirror_translate((struct mirror_edit){ MIRROR_CHARACTER, character }, &out),
			(character >= ' ' && character <= '~') || character >= 0xA0);
	ck_assert(!mirror_translate((struct mirror_edit){ MIRROR_DELETE_ROWS + 1, 1 }, &out));
	ck_assert(!mirror_translate((struct mirror_edit){ MIRROR_SIZE, UINT32_MAX }, &out));
	buffer_free(&out);
}

/* A pty stands in for a VT that has been left in an 8-bit mode, where 0x9B is CSI. */
TEST(the_vt_is_put_in_utf8_even_if_the_worker_gives_no_size)
{
	const struct mirror_edit edit = { MIRROR_CHARACTER, 0x11B };
	const struct settings settings = { .screen_reader = SWITCH_ON };
	struct loop *loop = loop_create();
	struct seat seat = { .loop = loop, .vt = { .fd = -1, .is_text = true, .has_keys = true } };
	struct supervisor supervisor = { .pid = 1, .requests.loop = loop };
	struct mirror mirror = { .seat = &seat,
				 .supervisor = &supervisor,
				 .settings = &settings,
				 .agent = &(struct agent){ 0 } };
	struct notice notice;
	struct pty pty;
	char written[64] = "";
	int notices[2], worker;

	ck_assert_int_eq(pty_open(&pty), 0);
	ck_assert(text_copy(seat.vt.path, sizeof(seat.vt.path), pty.path));
	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, notices), 0);
	supervisor.notices = notices[0];
	mirror_follow(&mirror);
	ck_assert_int_eq(wire_receive(notices[1], &notice, sizeof(notice), &worker), 0);
	ck_assert_int_eq(write(worker, &edit, sizeof(edit)), sizeof(edit));
	mirror.worker.ready(&mirror, EPOLLIN);
	for (size_t size = 0; !strchr(written, '\x9B'); size++) {
		ck_assert_int_eq(poll(&(struct pollfd){ pty.master, POLLIN, 0 }, 1, -1), 1);
		ck_assert_int_eq(read(pty.master, written + size, 1), 1);
	}
	ck_assert_str_eq(written, "\033%G\017\xC4\x9B");
	mirror_finish(&mirror);
	pty_close(&pty);
	loop_destroy(loop);
}

TEST(a_pis_gpu_memory_is_no_sign_of_a_reader)
{
	ck_assert(mirror_is_screen_device("/dev/vcs"));
	ck_assert(mirror_is_screen_device("/dev/vcsa"));
	ck_assert(mirror_is_screen_device("/dev/vcsu12"));
	ck_assert(!mirror_is_screen_device("/dev/vcsm"));
	ck_assert(!mirror_is_screen_device("/dev/vcsm-cma"));
	ck_assert(!mirror_is_screen_device("/dev/vc"));
}
