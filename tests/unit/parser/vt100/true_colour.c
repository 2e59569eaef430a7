/* 24-bit colours and the cursor's, from the stream to the frame. */
#include <limits.h>
#include <stdlib.h>

#include "base/rgb.h"
#include "renderer/draw/frame.h"
#include "tests/unit/parser/vt100/cases.h"

#define BROWN "\e[48;2;101;67;33m"

enum { BROWN_RGB = 0x654321, COLS = 32, ROWS = 16 };

static struct frame *draw(const struct script *script)
{
	struct frame *frame = frame_create();

	ck_assert_int_eq(frame_draw(frame, script->screen, (struct phase){ 0 }), 0);
	return frame;
}

/* That of the cell's top left pixel. */
static uint32_t colour_of(const struct frame *frame, int y, int x)
{
	return frame
		->colours[frame->pixels[y * CELL_HEIGHT * frame->width + x * frame->cell_width]];
}

static const struct {
	const char *bytes;
	int y, x;
	uint32_t rgb;
} corners[] = {
	{ BROWN " ", 0, 0, BROWN_RGB },
	{ "\e[38;2;101;67;33m█", 0, 0, BROWN_RGB },
	{ "\e[1;38;2;0;0;0;41m█", 0, 0, 0 },
	{ BROWN "漢", 0, 1, BROWN_RGB },
	{ BROWN "\e[K", 0, 9, BROWN_RGB },
	{ BROWN "\e[2J", 3, 9, BROWN_RGB },
	{ BROWN "\e[4H\n", 3, 9, BROWN_RGB },
	{ BROWN "\e[L", 0, 9, BROWN_RGB },
	{ BROWN " \e[m\r\e[2@", 0, 2, BROWN_RGB },
	{ BROWN " \e[m\r\e[2@", 0, 1, 0 },
	{ BROWN "   \e[m\e[2G ", 0, 1, 0 },
	{ BROWN "   \e[m\e[2G ", 0, 2, BROWN_RGB },
	{ BROWN " \e[m\e[1;1;1;1;1;3;5$v", 2, 4, BROWN_RGB },
	{ BROWN " \e[m\e]4;16;red\a", 0, 0, BROWN_RGB },
	{ "\e[?25h\e]12;#654321\a", 0, 0, BROWN_RGB },
	{ "\e[?25h\e]12;#654321\a\e]112\a", 0, 0, 0xD7D7D7 },
	{ "\e[?25h\e]12;black\a", 0, 0, 0xD7D7D7 },
};

TEST_EACH(a_colour_reaches_the_frame_exactly, corners)
{
	struct script *script = script_after("\e[?25l");

	script_feed(script, corners[_i].bytes);

	struct frame *frame = draw(script);

	ck_assert_uint_eq(colour_of(frame, corners[_i].y, corners[_i].x), corners[_i].rgb);
	frame_destroy(frame);
	script_destroy(script);
}

/* Whole, these take a short cut, which must agree with the way that single bytes take. */
#define ROOM "\e[H\e[H\e[H\e[H\e[H\e[H"
static const struct script_case short_cuts[] = {
	{ "\e[38;5;7;48;5;255ma\e[48;5;42;38;5;mb\e[38;5;256mc\e[38;5;0009md" ROOM,
	  .screen = "abcd" },
	{ "\e[38;2;1;22;255ma\e[48;2;;;9;1mb\e[38;2;1;2;256mc\e[38;2;1;2md" ROOM,
	  .screen = "abcd" },
	{ "\e[38;5;1;ma\e[38;5;2:3mb\e[48;5;3$mc\e[48;5;4Cd\e[58;5;9me" ROOM, .cursor = "1;1" },
	{ "a\e[38;5;1m\e[3b" ROOM, .screen = "a" },
};
VT100_CASES(short_cuts)

static const struct script_case cursor_colours[] = {
	{ "\e]12;?\a", .reply = "\e]12;rgb:d7d7/d7d7/d7d7\a" },
	{ "\e]12;red\a\e]104\a\e]12;?\a", .reply = "\e]12;rgb:ffff/0000/0000\a" },
	{ "\e]12;red\a\ec\e]12;?\a", .reply = "\e]12;rgb:d7d7/d7d7/d7d7\a" },
};
VT100_CASES(cursor_colours)

static uint32_t ramp(int step, int steps)
{
	return rgb_make(step * 255 / steps, step * 127 / steps + step % 2, 40);
}

/* A row of indexed colours, and then `steps` of 24 bits. */
static void paint(struct script *script, int steps)
{
	struct buffer stream = { 0 };

	buffer_add_text(&stream, "\e[?25l");
	for (int x = 0; x < COLS; x++)
		buffer_printf(&stream, "\e[48;5;%dm ", 88 + x);
	for (int step = 0; step < steps; step++)
		buffer_printf(&stream, "\e[48;2;%d;%d;%dm ", rgb_red(ramp(step, steps)),
			      rgb_green(ramp(step, steps)), rgb_blue(ramp(step, steps)));
	buffer_add_text(&stream, "\e[m\r\n");
	script_feed(script, buffer_text(&stream));
	buffer_free(&stream);
}

static void assert_painted(const struct script *script, int steps, int tolerance)
{
	struct frame *frame = draw(script);

	for (int x = 0; x < COLS; x++)
		ck_assert_uint_eq(colour_of(frame, 0, x), script->theme.palette.rgb[88 + x]);
	for (int step = 0; step < steps; step++) {
		uint32_t shown = colour_of(frame, 1 + step / COLS, step % COLS);

		for (int shift = 0; shift < 24; shift += 8)
			ck_assert_int_le(abs((int)(shown >> shift & 0xFF) -
					     (int)(ramp(step, steps) >> shift & 0xFF)),
					 tolerance);
	}
	frame_destroy(frame);
}

static const struct {
	int steps, tolerance;
} ramps[] = { { 64, 0 }, { 220, 0 }, { 440, 2 } };

TEST_EACH(colours_are_exact_while_there_is_room_and_stay_so_in_the_history, ramps)
{
	struct script *script = script_create(&vt100_dialect, COLS, ROWS);

	paint(script, ramps[_i].steps);
	assert_painted(script, ramps[_i].steps, ramps[_i].tolerance);
	script_feed(script, "\e[16S");
	paint(script, 300);
	script_feed(script, "\e[?40h\e[8;9;20t\e[8;16;32t");
	grid_scroll_view(script->screen->grid, INT_MAX);
	assert_painted(script, ramps[_i].steps, ramps[_i].tolerance);
	script_destroy(script);
}

static const char *const papers[] = { "\e[33;46m_", "\e[1;33;46m_", "\e[93;42m_", "\e[33;42m_" };

TEST_EACH(yellow_is_lifted_to_a_dark_yellow, papers)
{
	struct script *script = script_after(papers[_i]);
	struct frame *frame = draw(script);
	uint32_t paper = colour_of(frame, 0, 0), ink = paper;

	for (int y = 0; y < CELL_HEIGHT && ink == paper; y++)
		ink = frame->colours[frame->pixels[y * frame->width + 4]];
	ck_assert_int_ge(rgb_contrast(ink, paper), CONTRAST_READABLE);
	ck_assert_int_ge(rgb_green(ink), rgb_red(ink) * 3 / 4);
	ck_assert_int_gt(rgb_green(ink), 2 * rgb_blue(ink));
	frame_destroy(frame);
	script_destroy(script);
}

TEST(colours_clusters_and_key_flags_outlive_a_crash)
{
	struct script *before =
		script_after(BROWN "\e[?2027h🇬🇧\e[K\r\n\n\n\n👍🏽\e[>5u\e]12;red\a");
	struct script *after = script_after("");
	struct snapshot saved = { 0 };

	terminal_snapshot(before->terminal, &saved);

	const uint8_t *bytes = (const uint8_t *)saved.out.data;
	struct snapshot loaded = { .loading = true, .at = bytes, .end = bytes + saved.out.size };

	terminal_snapshot(after->terminal, &loaded);
	ck_assert(!loaded.failed);
	script_assert_same(before, after);
	assert_screen(after, "///👍🏽");
	ck_assert_str_eq(script_ask(after, "\e[?u\e]12;?\a"), "\e[?5u\e]12;rgb:ffff/0000/0000\a");
	buffer_free(&saved.out);
	script_destroy(before);
	script_destroy(after);
}
