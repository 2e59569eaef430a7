#include "tests/unit/parser/vt100/cases.h"

#include "parser/vt100/parser.h"

static const struct script_case sequences[] = {
	{ "a\e[1\r;3Hb", .screen = "a b", .cursor = "1;4" },
	{ "a\e[3\x18"
	  "Cb",
	  .screen = "aCb" },
	{ "a\e[3\x1a"
	  "Cb",
	  .screen = "aCb" },
	{ "a\e[3\e[Cb", .screen = "a b" },
	{ "a\e[\x7f"
	  "2Cb",
	  .screen = "a  b" },
	{ "a\e\eDb", .screen = "a/ b" },
	{ "a\e[3éb", .screen = "aéb" },
	{ "a\x7f\x01\x05"
	  "b",
	  .screen = "ab" },
	{ "\e[00000000000000000002Ca", .screen = "  a" },
	{ "\e[99999999999999999999999Ca", .screen = "         a" },
	{ "\e[4294967298;4294967298Ha", .screen = "///         a" },
};
VT100_CASES(sequences)

static const struct script_case unknown_sequences_are_swallowed[] = {
	{ "a\e[1;2;3ub\e[1 !zc", .screen = "bc" },
	{ "a\e[>1Cb\e[=1Cc\e[<1Cd\e[?1Ce", .screen = "abcde" },
	{ "a\e[1?2Cb\e[??1Cc\e[1 2Cd", .screen = "abcd" },
	{ "a\e[1:2Cb\e[1$$$$$Cc", .screen = "abc" },
	{ "a\e#9b\e    Fc\e%8d\e\\e", .screen = "abcde" },
	{ "a\e[?1000;1006hb\e[>4;2mc\e[>1ud", .screen = "abcd" },
};
VT100_CASES(unknown_sequences_are_swallowed)

static const struct script_case strings[] = {
	{ "A\e_Gi=1\e\\B", .screen = "AB" },
	{ "A\e^x\ay\e\\B\eXx\r\ny\e\\C", .screen = "ABC" },
	{ "A\e]0;title\aB\e]2;títle\e\\C", .screen = "ABC" },
	{ "A\e]8;;http://example.org\e\\B\e]8;;\e\\C", .screen = "ABC" },
	{ "A\ePp#0;2;0;0;0 @@\a-\e\\B", .screen = "AB" },
	{ "A\eP1é\e\\B", .screen = "AB" },
	{ "A\e]\aB\e]\e\\C\eP\e\\D", .screen = "ABCD" },
	/* The last byte of this character is also the C1 form of ST. */
	{ "A\e]0;“x\aB", .screen = "AB" },
	{ "A\e]0;x\x18"
	  "B\ePq\x1a"
	  "C",
	  .screen = "ABC" },
	{ "\ePq\ecA", .screen = "A" },
	{ "\e]0;x\e[2CA", .screen = "  A" },
	{ "A\e]P1ff0000B\e]RC", .screen = "ABC" },
	{ "A\e]P1fzB", .screen = "AzB" },
};
VT100_CASES(strings)

static const struct script_case printer_controller[] = {
	{ "a\e[5ihidden\e[2J\e[6n\e[4ib", .screen = "ab" },
	{ "a\e[5ihidden\x18"
	  "b",
	  .screen = "ab" },
	{ "a\e[5ihidden\ecb", .screen = "b" },
	{ "a\e[ib\e[4ic\e[?5id", .screen = "abcd" },
};
VT100_CASES(printer_controller)

static const struct script_case utf8[] = {
	{ "aé€\U0001F600b", .screen = "aé€\U0001F600b", .cursor = "1;7" },
	{ "a\x80"
	  "b\xff"
	  "c",
	  .screen = "a�b�c" },
	{ "a\xe2\x82"
	  "b",
	  .screen = "a�b" },
	{ "a\xf0\x9f\x98\e[Cb", .screen = "a� b" },
	{ "a\xc3\xc3\xa9", .screen = "a�é" },
	/* Overlong forms, a surrogate, and what lies beyond Unicode. */
	{ "\xc0\xaf\xe0\x80\xaf", .screen = "�����" },
	{ "é\xe0\x83\xa9...", .screen = "é���..." },
	{ "\xf0\x80\x80\xaf", .screen = "����" },
	{ "\xed\xa0\x80", .screen = "���" },
	{ "\xf4\x90\x80\x80", .screen = "����" },
	{ "a\xc2\x9d"
	  "1mb",
	  .screen = "a1mb" },
};
VT100_CASES(utf8)

static const struct script_case eight_bit[] = {
	{ "\e%@\xe9\xa3\e%Gé", .screen = "é£é" },
	{ "é\e%@é..", .screen = "éÃ©.." },
	{ "\e%@a\x9b"
	  "2Cb\x85"
	  "c",
	  .screen = "a  b/c" },
	{ "\e%@a\x9d"
	  "0;title\x9c"
	  "b",
	  .screen = "ab" },
	{ "\e%@\ecé", .screen = "é" },
};
VT100_CASES(eight_bit)

TEST(many_parameters_are_dropped)
{
	struct script *script = script_after("\e[");

	for (int i = 0; i < 1000; i++)
		script_feed(script, i % 2 ? "1;" : "1:");
	script_feed(script, "7mA");
	assert_screen(script, "A");
	ck_assert(!(script_cell(script, 0, 0) & CELL_REVERSE));
	script_destroy(script);
}

TEST(a_string_that_is_too_long_is_ignored_whole)
{
	struct script *script = script_after("\e]4;1;?;");

	for (int i = 0; i < STRING_MAX / 8; i++)
		script_feed(script, "1;rgb:00/00/00;");
	ck_assert_str_eq(script_ask(script, "\aA"), "");
	assert_screen(script, "A");
	assert_contains(script_ask(script, "\e]4;1;?\a"), "\e]4;1;rgb:");
	script_destroy(script);
}

TEST(only_a_bell_outside_a_string_rings)
{
	struct script *script = script_after("\a\e]0;x\a\eP\a\e\\\e[\am");

	ck_assert_int_eq(script->bells, 2);
	script_destroy(script);
}
