#include "tests/unit/parser/vt100/cases.h"

static const struct script_case cases[] = {
	{ "\033[?6400n", .reply = "\033[?6401;0;6;20n" },
	{ "\033[?1049;6400h\033[?6400$p", .reply = "\033[?6400;1$y" },
	{ "\033[?1049;6400;6401h\033[?1049l\033[?6400$p\033[?6401$p",
	  .reply = "\033[?6400;2$y\033[?6401;2$y" },
};
SCRIPT_CASES(sequences, vt100_dialect, 20, 6, cases)

static bool button(struct script *script, struct key key)
{
	key.remote = true;
	return terminal_remote(script->terminal, &key);
}

TEST(the_remote_is_lent_on_the_alternate_screen)
{
	struct script *script = script_create(&vt100_dialect, 20, 6);

	script_feed(script, "\033[?6400h");
	ck_assert(!button(script, (struct key){ KEYSYM_ENTER, .code = 1 }));
	script_feed(script, "\033[?1049;6400h");
	ck_assert(!button(script, (struct key){ KEYSYM_MENU, .code = 1 }));
	ck_assert(button(script, (struct key){ KEYSYM_LEFT, .code = 2 }));
	button(script, (struct key){ KEYSYM_LEFT, .code = 2, .repeat = true });
	button(script, (struct key){ KEYSYM_TEXT, '7', .code = 3 });
	button(script, (struct key){ KEYSYM_OTHER, .code = 2, .release = true });
	button(script, (struct key){ KEYSYM_OTHER, .code = 3, .release = true });
	ck_assert_str_eq(buffer_text(&script->sent),
			 "\033[=203;1~\033[=203;2~\033[=203;3~\033[=55;1~\033[=55;3~");
	script_destroy(script);
}

TEST(keys_that_make_signals_stay_plain)
{
	struct script *script = script_create(&vt100_dialect, 20, 6);

	script_feed(script, "\033[?1049;6401h\033[>9u");
	ck_assert_str_eq(
		script_key(script, (struct key){ .text = 'z', .modifiers = MODIFIER_CTRL }),
		"\032");
	ck_assert_str_eq(
		script_key(script, (struct key){ .text = 'x', .modifiers = MODIFIER_CTRL }),
		"\033[120;5u");
	script_destroy(script);
}

TEST(an_answer_is_not_typed_unasked)
{
	struct script *script = script_create(&vt100_dialect, 20, 6);

	terminal_frame_over(script->terminal, true);
	ck_assert_uint_eq(script->replies.size, 0);
	script_destroy(script);
}
