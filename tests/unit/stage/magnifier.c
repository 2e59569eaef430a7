/* What the magnifier shows of a console of 32x15, and what it follows. */
#include "renderer/export/export.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/desk.h"

static struct stage *stage;

static const char *seen(void)
{
	static struct buffer text;
	struct screen shown;

	ck_assert_int_eq(stage_compose(stage, OVERLAY_DISPLAY, &shown), 0);
	ck_assert_int_eq(magnifier_apply(&stage->overlay.magnifier, &shown), 0);
	buffer_truncate(&text, 0);
	export_screen(&shown, EXPORT_TEXT, &text);
	return buffer_text(&text);
}

static void start(const char *times, const char *output)
{
	stage = desk_start();
	ck_assert_int_eq(stage_set(stage, "magnify", times, -1, NULL), 0);
	desk_say(output);
	seen();
}

static void press_remote(enum keysym sym)
{
	stage_key(stage, &(struct key){ .sym = sym, .remote = true });
}

TEST(it_keeps_the_grid_and_follows_the_cursor)
{
	start("4", "top left");
	ck_assert_str_eq(seen(), "p left\n\n\n");
	ck_assert_int_eq(grid_size(stage_current_view(stage)->screen->grid).cols, 32);
	desk_say("\033[15;28Hend");
	ck_assert_str_eq(seen(), "\n\n   end\n");
	desk_say("\r\n$");
	ck_assert_str_eq(seen(), "\n\n$\n");
}

TEST(it_follows_a_highlight_while_the_cursor_stays_elsewhere)
{
	start("4", "\033[2;20H\033[7mfirst\033[m\033[9;20Hlast\033[15H");
	desk_say("\033[2;20Hfirst\033[9;20H\033[7mlast\033[m\033[15H");
	assert_contains(seen(), " last");
	desk_say("\033[2;20H\033[44mfirst\033[m\033[9;20Hlast\033[15H");
	assert_contains(seen(), " first");
}

TEST(it_follows_the_mouse_and_typing_brings_it_back)
{
	start("4", "\033[15;29Hfar\033[Hhome");
	desk_point(14, 31, 0, 0);
	assert_contains(seen(), "far");
	desk_type("x");
	assert_contains(seen(), "home");
}

TEST(keys_and_the_remote_look_around_and_change_it)
{
	start("2", "\033[1;20Hright\033[Hleft");
	desk_press("Super+Right");
	ck_assert(strstr(seen(), "right") && !strstr(seen(), "left"));
	press_remote(KEYSYM_LEFT);
	assert_contains(seen(), "left");
	press_remote(KEYSYM_ZOOM);
	desk_press("Super+PgUp");
	ck_assert_int_eq(stage_settings(stage)->magnify, 4);
	for (int i = 0; i < 3; i++)
		desk_press("Super+PgDn");
	ck_assert_int_eq(stage_settings(stage)->magnify, MAGNIFY_OFF);
	ck_assert_str_eq(desk_heard(), "");
}

TEST(in_the_menu_it_shows_the_item_and_then_its_value)
{
	start("2", "");
	desk_link()->user = 0;
	desk_press("Alt+F1");
	for (int i = 0; i < 5; i++)
		desk_press("Up");
	assert_contains(seen(), "Accessibility");
	press_remote(KEYSYM_ENTER);
	assert_contains(seen(), "Magnify");
	press_remote(KEYSYM_RIGHT);
	assert_contains(seen(), "3x");
}

TEST_LOOP(any_factor_draws_rows_of_double_width_and_wide_characters, MAGNIFY_MAX - 1)
{
	struct frame *frame = frame_create();

	start((char[]){ (char)('2' + _i), '\0' }, "\033#6wide row of text\r\n漢字漢字漢字漢字漢字");
	do
		ck_assert_int_eq(overlay_draw(&stage->overlay, frame,
					      stage_current_view(stage)->screen,
					      (struct phase){ 0 }),
				 0);
	while (magnifier_look(&stage->overlay.magnifier, 0, 1));
	ck_assert_int_eq(frame->size.cols, 32 / (2 + _i));
	frame_destroy(frame);
}
