/* Typing with a remote's arrows and OK. */
#include "tests/unit/harness.h"
#include "tests/unit/stage/desk.h"

static struct stage *stage;

static void press(enum keysym sym, int times)
{
	while (times-- > 0)
		stage_key(stage, &(struct key){ .sym = sym, .remote = true });
}

static void start(void)
{
	stage = desk_start();
	stage->config.settings.remote_keyboard = true;
	press(KEYSYM_ENTER, 1);
}

TEST(without_roots_leave_ok_opens_the_menu_and_types_nothing)
{
	stage = desk_start();
	ck_assert_int_lt(stage_set(stage, "remote-keyboard", "on", -1, NULL), 0);
	press(KEYSYM_ENTER, 1);
	ck_assert_int_eq(stage_current_view(stage)->id, VIEW_SETUP);
	ck_assert_str_eq(desk_heard(), "");
}

static void press_shift(void)
{
	press(KEYSYM_UP, 2);
	press(KEYSYM_ENTER, 1);
	press(KEYSYM_DOWN, 2);
}

TEST(it_has_every_printable_character)
{
	start();
	for (int pass = 0; pass < 2; pass++) {
		for (int row = 0; row < 6; row++) {
			for (int key = 0; key < (row < 4 ? 14 : row == 4 ? 13 : 0); key++) {
				press(KEYSYM_ENTER, 1);
				press(KEYSYM_RIGHT, 1);
			}
			press(KEYSYM_DOWN, 1);
		}
		press(KEYSYM_DOWN, 1);
		for (int twice = 0; twice < 2 && pass == 0; twice++)
			press_shift();
	}
	press(KEYSYM_UP, 2);
	press(KEYSYM_RIGHT, 1);
	press(KEYSYM_ENTER, 1);

	const char *heard = desk_heard();

	for (int character = ' '; character <= '~'; character++)
		ck_assert_msg(strchr(heard, character), "%c", character);
	ck_assert_ptr_nonnull(strchr(heard, '\t'));
}

TEST(shift_and_ctrl_hold_for_one_key)
{
	start();
	press_shift();
	press(KEYSYM_ENTER, 2);
	press(KEYSYM_UP, 1);
	press(KEYSYM_ENTER, 1); /* Ctrl */
	press(KEYSYM_DOWN, 1);
	press(KEYSYM_RIGHT, 2);
	press(KEYSYM_ENTER, 1);
	press(KEYSYM_UP, 1);
	for (int key = 0; key < 5; key++) {
		press(KEYSYM_RIGHT, 1);
		press(KEYSYM_ENTER, 1);
	}
	press(KEYSYM_ESCAPE, 1);
	stage_key(stage, &(struct key){ .text = '7', .remote = true });
	ck_assert_str_eq(desk_heard(), "Aa\003\e\e[D\e[A\e[B\e[C");
}

TEST(it_never_covers_the_cursors_row)
{
	start();

	struct screen *screen = stage_current_view(stage)->screen;

	for (int y = 0; y < 15; y++) {
		int covered = 0;

		screen->cursor.y = y;
		for (int row = 0; row < 15; row++)
			covered += onscreen_keyboard_point(&stage->overlay.keyboard, screen,
							   (struct grid_point){ row, 16 });
		ck_assert_int_eq(covered, 7);
		ck_assert(!onscreen_keyboard_point(&stage->overlay.keyboard, screen,
						   (struct grid_point){ y, 16 }));
	}
}

TEST(it_is_cut_to_a_screen_that_is_lower_than_it)
{
	struct frame *frame = frame_create();

	start();
	ck_assert_int_eq(stage_set(stage, "grid", "40x5", -1, NULL), 0);
	desk_say("\n\n\n\n\n\n\n\n\n\n");

	struct screen *screen = stage_current_view(stage)->screen;

	grid_scroll_view(screen->grid, 4);
	ck_assert_int_eq(overlay_draw(&stage->overlay, frame, screen, (struct phase){ 0 }), 0);
	ck_assert_int_eq(frame->size.rows, 5);
	frame_destroy(frame);
}
