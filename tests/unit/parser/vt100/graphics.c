#include <stdio.h>

#include "renderer/draw/frame.h"
#include "renderer/screen/pictures.h"
#include "tests/unit/parser/vt100/cases.h"

#define RED "#1;2;100;0;0"
#define GREEN "#2;2;0;100;0"
/* Two cells by two. */
#define SQUARE "\ePq" RED "!20~-!20~-!20~-!20~\e\\"

enum { RED_RGB = 0xFF0000, GREEN_RGB = 0x00FF00 };

static const struct script_case cases[] = {
	{ "ab" SQUARE, .screen = "ab", .cursor = "2;3" },
	{ "ab" SQUARE "c", .screen = "ab//c" },
	{ "ab" SQUARE "\r\nc", .screen = "ab//c" },
	{ SQUARE SQUARE "c", .screen = "////c" },
	{ "\ePq~-~-\e\\c", .screen = "/c" },
	{ "\e[?8452hab" SQUARE "c", .screen = "ab/    c" },
	{ "\e[?80habcd\r\nefgh" SQUARE "i", .screen = "  cd/  ghi" },
	{ "top\e[5H" SQUARE, .screen = "top", .cursor = "6;1" },
	{ "top\e[6H" SQUARE, .screen = "", .cursor = "6;1" },
	{ "top\e[2;4r\e[5Hlow\e[4H" SQUARE, .screen = "top////low", .cursor = "4;1" },
	{ "世界\e[2G\ePq~\e\\", .screen = "  界" },
	{ "abcd\r\ePq\"1;1;30;12~\e\\", .screen = "   d" },
	{ "abcd\r\eP0;1q\"1;1;30;12~\e\\", .screen = " bcd" },
	{ "\ePq\"1;1;65535;65535~\e\\", .screen = "", .cursor = "6;1" },
	{ "\ePq\"3;1~-~\e\\", .cursor = "3;1" },
	{ "a\ePq\e\\b", .screen = "ab" },
	{ "\ePq~~\030b", .screen = "/b" },
	{ "\ePq~~\e[3Hb", .screen = "//b" },
	{ "\e[?1;1S\e[?1;3;4096S", .reply = "\e[?1;0;256S\e[?1;0;256S" },
	{ "\e[?2;1S\e[?2;4S", .reply = "\e[?2;0;200;72S\e[?2;0;200;72S" },
	{ "\e[?3;1S\e[?1;5S", .reply = "\e[?3;1S\e[?1;2S" },
};

SCRIPT_CASES(places_and_answers, vt100_dialect, 20, 6, cases)

static uint32_t colour_at(const struct frame *frame, int x, int y)
{
	return frame->colours[frame->pixels[y * frame->width + x]];
}

static uint32_t shown_at(const struct script *script, int x, int y)
{
	struct frame *frame = frame_create();

	ck_assert_int_eq(frame_draw(frame, script->screen, (struct phase){ 0 }), 0);

	uint32_t rgb = colour_at(frame, x, y);

	frame_destroy(frame);
	return rgb;
}

static const struct {
	const char *bytes;
	int x, y;
	uint32_t rgb;
} pixels[] = {
	{ "\ePq#1;2;100;50;0!40~-!40~\e\\", 39, 11, 0xFF8000 },
	{ "\ePq#1;2;100;50;0!40~-!40~\e\\", 40, 11, 0 },
	{ "\ePq#1;1;120;50;100~\e\\", 0, 0, RED_RGB },
	{ "\ePq#1;1;0;80;60~\e\\", 0, 0, 0xADADEB },
	{ "\ePq#2~\e\\", 0, 0, 0xCC2121 },
	{ "\ePq\"2;1" RED "A\e\\", 0, 1, 0 },
	{ "\ePq\"2;1" RED "A\e\\", 0, 3, RED_RGB },
	{ "\ePq\"1;2" RED "_\e\\", 0, 2, RED_RGB },
	{ "\eP2q" RED "-@\e\\", 0, 29, 0 },
	{ "\eP2q" RED "-@\e\\", 0, 34, RED_RGB },
	{ "\eP2q" RED "~\e\\", 0, 29, RED_RGB },
	{ "\eP2q\"1;1" RED "~\e\\", 0, 6, 0 },
	{ "\ePq#1~-~-~" RED "\e\\", 0, 0, RED_RGB },
	{ "\ePq" RED "~#1;2;0;100;0~\e\\", 0, 0, RED_RGB },
	{ "\ePq" RED "!1\r\n2~\e\\", 11, 0, RED_RGB },
	{ "\ePq" RED "~$" GREEN "A\e\\", 0, 1, GREEN_RGB },
	{ "\ePq" RED "~$" GREEN "A\e\\", 0, 2, RED_RGB },
	{ "\ePq" RED "~-~-", 0, 11, RED_RGB },
	{ "\e[48;5;46m\e[J\ePq" RED "~\e\\", 1, 0, GREEN_RGB },
	{ SQUARE "\e[H\eP0;1q" GREEN "~\e\\", 1, 0, RED_RGB },
	{ SQUARE "\e[H\ePq\"1;1;10;6" GREEN "~\e\\", 1, 0, 0 },
	{ SQUARE "\e[H ", 0, 0, 0 },
	{ SQUARE "\e[H ", 10, 0, RED_RGB },
	{ SQUARE "\e[2J", 10, 0, 0 },
	{ SQUARE "\e[H\e[@", 29, 0, RED_RGB },
	{ SQUARE "\e[T", 0, 35, RED_RGB },
	{ SQUARE "\e#6", 39, 12, RED_RGB },
	{ SQUARE "\e[?1049h\e[?1049l", 0, 0, RED_RGB },
	{ SQUARE "\e]4;255;#123456\e\\\e[4H\e[48;5;255m ", 0, 0, RED_RGB },
	{ SQUARE "\e]4;255;#123456\e\\\e[4H\e[48;5;255m ", 0, 36, 0x123456 },
};

TEST_EACH(pixels_have_their_colours, pixels)
{
	struct script *script = script_create(&vt100_dialect, 20, 6);

	script_feed(script, "\e[?25l");
	script_feed(script, pixels[_i].bytes);
	ck_assert_uint_eq(shown_at(script, pixels[_i].x, pixels[_i].y), pixels[_i].rgb);
	script_destroy(script);
}

TEST(a_frame_that_follows_changes_is_like_a_fresh_one)
{
	static const char *const steps[] = {
		(SQUARE), "\e[H",      "\e[B",
		"x",	  "\e[1;9Hy",  "\e[5H\e[48;5;255m \e[m",
		"\e[T",	  "\e[?5h",    "\e]4;7;#123\e\\",
		"\e[=4z", "\e[?1049h", "\e[?1049l",
		"\e[2J",  (SQUARE),    "\ec",
	};
	struct script *script = script_create(&vt100_dialect, 20, 6);
	struct frame *frame = frame_create();

	for (size_t i = 0; i < ARRAY_LEN(steps); i++) {
		struct frame *fresh = frame_create();
		int wrong = 0;

		script_feed(script, steps[i]);
		frame_draw(frame, script->screen, (struct phase){ 0 });
		frame_draw(fresh, script->screen, (struct phase){ 0 });
		for (int y = 0; y < frame->height; y++)
			for (int x = 0; x < frame->width; x++)
				wrong += colour_at(frame, x, y) != colour_at(fresh, x, y);
		ck_assert_msg(wrong == 0, "%d pixels are wrong after step %zu", wrong, i);
		frame_destroy(fresh);
		frame_draw(frame, script->screen, (struct phase){ 0 });
		ck_assert(!frame->changed);
	}
	ck_assert_ptr_null(script->screen->pictures);
	frame_destroy(frame);
	script_destroy(script);
}

/* A row of 100 cells, each of a colour that no other number gives. */
static void feed_unique_row(struct script *script, int number)
{
	char bytes[64];

	script_feed(script, "\ePq");
	for (int x = 0; x < 100; x++) {
		snprintf(bytes, sizeof(bytes), "#1;2;%d;%d;%d!10~", x, number % 100, number / 100);
		script_feed(script, bytes);
	}
	script_feed(script, "\e\\");
}

enum { ROWS_OVER_THE_LIMIT = PICTURES_MAX_PATCHES / 100 + 10 };

TEST(pictures_enter_the_history_and_the_oldest_go)
{
	struct script *script = script_create(&vt100_dialect, 100, 4);
	int kept = 0, last_kept = -1;

	for (int i = 0; i < ROWS_OVER_THE_LIMIT; i++)
		feed_unique_row(script, i);
	for (int age = 0; age <= ROWS_OVER_THE_LIMIT - 4; age++) {
		if (pictures_find(script->screen,
				  row_get(grid_shown_row(script->screen->grid, 0), 0))) {
			kept++;
			last_kept = age;
		}
		grid_scroll_view(script->screen->grid, 1);
	}
	ck_assert_int_eq(last_kept, kept - 1);
	ck_assert(kept * 100 > PICTURES_MAX_PATCHES / 2 && kept * 100 <= PICTURES_MAX_PATCHES);
	ck_assert_uint_eq(shown_at(script, 500, 0), 0);
	script_destroy(script);
}

TEST(an_animation_does_not_push_out_its_neighbour)
{
	struct script *script = script_create(&vt100_dialect, 100, 4);

	script_feed(script, SQUARE);
	for (int i = 0; i < ROWS_OVER_THE_LIMIT; i++) {
		script_feed(script, "\e[3H");
		feed_unique_row(script, i);
	}
	ck_assert_uint_eq(shown_at(script, 0, 0), RED_RGB);
	script_destroy(script);
}

static struct snapshot save(struct script *script, bool has_base)
{
	struct snapshot snapshot = { .has_base = has_base };

	terminal_snapshot(script->terminal, &snapshot);
	ck_assert(!snapshot.failed);
	return snapshot;
}

static bool load(struct script *script, const struct buffer *bytes)
{
	const uint8_t *at = (const uint8_t *)bytes->data;
	struct snapshot snapshot = { .loading = true, .at = at, .end = at + bytes->size };

	terminal_snapshot(script->terminal, &snapshot);
	return !snapshot.failed;
}

TEST(a_later_snapshot_has_only_the_new_pictures)
{
	struct script *script = script_create(&vt100_dialect, 100, 6);
	struct script *next = script_create(&vt100_dialect, 100, 6);

	feed_unique_row(script, 1);

	struct snapshot base = save(script, false);

	script_feed(script, SQUARE "text");

	struct snapshot changes = save(script, true);

	ck_assert(changes.is_partial);
	ck_assert_uint_lt(changes.out.size + 90 * sizeof(struct patch), base.out.size);
	ck_assert(load(next, &base.out) && load(next, &changes.out));
	ck_assert_uint_eq(shown_at(next, 995, 0), 0xFC0300);
	ck_assert_uint_eq(shown_at(next, 0, 12), RED_RGB);
	buffer_free(&base.out);
	buffer_free(&changes.out);
	script_destroy(script);
	script_destroy(next);
}

TEST(a_large_new_picture_is_not_saved_again_and_again)
{
	struct script *script = script_create(&vt100_dialect, 100, 6);
	size_t written = 0;

	script_feed(script, SQUARE);
	for (int i = 0; i < 20; i++) {
		struct snapshot snapshot = save(script, i > 0);

		written += snapshot.out.size > 100 * sizeof(struct patch);
		buffer_free(&snapshot.out);
		if (i == 0)
			feed_unique_row(script, 1);
	}
	ck_assert_uint_le(written, 2);
	script_destroy(script);
}

TEST(a_patch_of_an_impossible_width_is_refused)
{
	struct script *script = script_create(&vt100_dialect, 20, 6);
	const uint32_t start[] = { CELL_WIDTH, PIXEL_OPAQUE | RED_RGB };

	script_feed(script, SQUARE);

	struct snapshot base = save(script, false);
	char *width = memmem(base.out.data, base.out.size, start, sizeof(start));

	ck_assert_ptr_nonnull(width);
	++*width;
	ck_assert(!load(script, &base.out));
	buffer_free(&base.out);
	script_destroy(script);
}
