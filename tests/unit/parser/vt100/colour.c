#include "tests/unit/parser/script.h"

extern const struct dialect vt100_dialect;

#define OSC(text) "\033]" text "\033\\"

static const struct script_case cases[] = {
	{ OSC("4;196;?"), .reply = OSC("4;196;rgb:ffff/0000/0000") },
	{ "\033]4;0;?\a", .reply = "\033]4;0;rgb:0000/0000/0000\a" },
	{ OSC("4;1;#123456;2;rgb:f/0/8") OSC("4;1;?;2;?"),
	  .reply = OSC("4;1;rgb:1212/3434/5656") OSC("4;2;rgb:ffff/0000/8888") },
	{ OSC("4;1;blurple;256;red;x;?;2;red") OSC("4;1;?;2;?"),
	  .reply = OSC("4;1;rgb:d8d8/3030/3030") OSC("4;2;rgb:ffff/0000/0000") },
	{ OSC("4;00001;?"), .reply = OSC("4;1;rgb:d8d8/3030/3030") },
	{ OSC("4;99999999999999999999;?") OSC("4;1") OSC("4") OSC("4;;?") "A", .screen = "A" },
	{ OSC("10;red;blue;green") OSC("10;?;?;?"), .reply = OSC("10;rgb:ffff/0000/0000")
							    OSC("11;rgb:0000/0000/ffff")
								    OSC("12;rgb:0000/ffff/0000") },
	{ OSC("11;white") OSC("4;0;?"), .reply = OSC("4;0;rgb:0000/0000/0000") },
	{ OSC("10;red;blue") OSC("110") OSC("10;?;?"),
	  .reply = OSC("10;rgb:d7d7/d7d7/d7d7") OSC("11;rgb:0000/0000/ffff") },
	{ OSC("11;blue") OSC("111") OSC("11;?"), .reply = OSC("11;rgb:0000/0000/0000") },
	{ OSC("4;16;red;17;red") OSC("104;16") OSC("4;16;?;17;?"),
	  .reply = OSC("4;16;rgb:0000/0000/0000") OSC("4;17;rgb:ffff/0000/0000") },
	{ OSC("4;16;red") OSC("11;blue") OSC("104") OSC("4;16;?") OSC("11;?"),
	  .reply = OSC("4;16;rgb:0000/0000/0000") OSC("11;rgb:0000/0000/ffff") },
	{ "\033]PA123456B" OSC("4;10;?"), .screen = "B", .reply = OSC("4;10;rgb:1212/3434/5656") },
	{ "\033]P0202020" OSC("11;?"), .reply = OSC("11;rgb:2020/2020/2020") },
	{ "\033]P0202020\033]RB" OSC("11;?"), .screen = "B",
	  .reply = OSC("11;rgb:0000/0000/0000") },
};

SCRIPT_CASES(colours_are_set_reset_and_reported, vt100_dialect, 20, 6, cases)

TEST(black_text_shows_on_a_background_that_was_made_white)
{
	struct script *script = script_create(&vt100_dialect, 20, 6);
	const uint32_t *rgb = script->screen->palette.rgb;

	script_feed(script, OSC("11;white") "\033[30mA");
	ck_assert_uint_eq(rgb[cell_fg(script_cell(script, 0, 0))], 0x000000);
	ck_assert_uint_eq(rgb[cell_bg(script_cell(script, 0, 0))], 0xFFFFFF);
	script_destroy(script);
}

TEST(a_reset_goes_back_to_the_colour_in_the_options)
{
	enum { GREEN_OPTION = 3 };
	struct script *script = script_create(&vt100_dialect, 20, 6);

	script->options.foreground = GREEN_OPTION;
	script_configure(script);
	ck_assert_str_eq(script_ask(script, OSC("10;red") OSC("110") OSC("10;?")),
			 OSC("10;rgb:3030/b8b8/4040"));
	script_destroy(script);
}
