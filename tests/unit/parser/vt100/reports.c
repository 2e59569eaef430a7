#include "tests/unit/parser/vt100/cases.h"

static const struct script_case identity[] = {
	{ "\e[c\eZ\e[1c", .reply = "\e[?64;1;4;6;7;9;21;22;28c\e[?64;1;4;6;7;9;21;22;28c" },
	{ "\e[>c\e[=c", .reply = "\e[>41;379;0c\eP!|00000000\e\\" },
	{ "\e[x\e[1x\e[2x", .reply = "\e[2;1;1;128;128;1;0x\e[3;1;1;128;128;1;0x" },
	{ "\e[5n\e[?15n\e[?25n\e[?63;7n", .reply = "\e[0n\e[?13n\e[?21n\eP7!~0000\e\\" },
};
VT100_CASES(identity)

static const struct script_case position_and_size[] = {
	{ "\e[2;3H\e[6n\e[?6n", .reply = "\e[2;3R\e[?2;3;1R" },
	{ "0123456789\e[6n", .reply = "\e[1;10R" },
	{ "\e[18t\e[14t\e[16t", .reply = "\e[8;4;10t\e[4;48;100t\e[6;12;10t" },
	{ "\e%@\e G\e[6n\e F\e[6n", .reply = "\x9b"
					     "1;1R\e[1;1R" },
	{ "\e G\e[6n", .reply = "\e[1;1R" },
};
VT100_CASES(position_and_size)

static const struct script_case modes[] = {
	{ "\e[4$p\e[4h\e[4$p", .reply = "\e[4;2$y\e[4;1$y" },
	{ "\e[?7$p\e[?25l\e[?25$p", .reply = "\e[?7;1$y\e[?25;2$y" },
	{ "\e[?2004h\e[?2004$p\e[?2026$p", .reply = "\e[?2004;1$y\e[?2026;2$y" },
	{ "\e[?1036$p\e[?1034h\e[?1034$p", .reply = "\e[?1036;3$y\e[?1034;4$y" },
	{ "\e[?9999$p\e[25$p", .reply = "\e[?9999;0$y\e[25;0$y" },
	{ "\e[?7s\e[?7l\e[?7;25r\e[?7$p\e[?25$p", .reply = "\e[?7;1$y\e[?25;1$y" },
	{ "\e[62;1\"p\e[4$p", .screen = "" },
};
VT100_CASES(modes)

static const struct script_case settings[] = {
	{ "\eP$qm\e\\", .reply = "\eP1$r0m\e\\" },
	{ "\e[1;2;5;8;31;102m\eP$qm\e\\", .reply = "\eP1$r0;1;2;5;8;31;102m\e\\" },
	{ "\e[38;5;99;48;2;1;2;3m\eP$qm\e\\", .reply = "\eP1$r0;38:5:99;48:2::1:2:3m\e\\" },
	{ MARGINS "\eP$qr\e\\\eP$qs\e\\", .reply = "\eP1$r2;3r\e\\\eP1$r3;6s\e\\" },
	{ "\eP$q q\e\\\e[5 q\eP$q q\e\\", .reply = "\eP1$r2 q\e\\\eP1$r5 q\e\\" },
	{ "\e[63;1\"p\eP$q\"p\e\\", .reply = "\eP1$r63;1\"p\e\\" },
	{ "\e]11;#123456\a\e]11;?\e\\", .reply = "\e]11;rgb:1212/3434/5656\e\\" },
};
VT100_CASES(settings)

static const struct script_case nothing_that_the_stream_chose_comes_back[] = {
	{ "\e]0;ls\a\e[20t\e[21t", .screen = "" },
	{ "\eP$qls\n\e\\", .reply = "\eP0$r\e\\" },
	{ "\eP+q544e\e\\", .reply = "\eP0+r\e\\" },
	{ "\e]52;c;bHMK\a\e]52;c;?\a\e]50;?\a", .screen = "" },
	{ "\x05", .screen = "" },
	{ "ls\e[1;1;1;1;1;1*y", .screen = "ls" },
};
VT100_CASES(nothing_that_the_stream_chose_comes_back)

TEST(the_screen_can_be_read_with_the_option)
{
	struct script *script = script_after("Aé");

	script->options.screen_reports = true;
	script_configure(script);
	ck_assert_str_eq(script_ask(script, "\e[7;1;1;1;1;1*y"), "\eP7!~0041\e\\");
	ck_assert_str_eq(script_ask(script, "\e[8;1;1;2;1;3*y"), "\eP8!~0109\e\\");
	script_destroy(script);
}
