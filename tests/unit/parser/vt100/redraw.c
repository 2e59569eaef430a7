/* What shells send after a change of width, and what other programs do. */
#include "tests/unit/parser/vt100/cases.h"

#define PROMPT "\e]133;A\a"

static const struct {
	int from;
	const char *before;
	int to;
	const char *after, *screen;
} changes[] = {
	/* bash erases each row from the bottom up. */
	{ 6, "out\r\n$ abcdefg", 12, "\r\e[K\e[A\e[K$ abcdefg", "out/$ abcdefg" },
	{ 12, "out\r\n$ abcdefg", 6, "\r\e[K\r$ abcdefg", "out/$ abcd/efg" },
	{ 6, "out\r\n$ abcdefg\e[A", 12, "\r\n\r\e[K\e[A\e[K$ abcdefg", "out/$ abcdefg" },
	/* zsh goes up, and erases all below. Its prompt here has two lines. */
	{ 6, "out\r\n~/a/b/c\r\n% abcdefg", 12, "\r\e[3A\e[m\e[J~/a/b/c\r\n% abcdefg",
	  "out/~/a/b/c/% abcdefg" },
	{ 12, "out\r\n~/a/b/c\r\n% a", 6, "\r\e[A\e[J~/a/b/c\r\n% a", "out/~/a/b//c/% a" },
	/* fish erases at the end of a full row. */
	{ 12, PROMPT "$ abcdefg", 6, "\r\e[2Cabcd\e[Kefg", "$ abcd/efg" },
	/* Output that ran into the prompt's row stays. */
	{ 4, "abcdefgh$ x", 6, "\r\e[K$ x", "abcdef/gh/$ x" },
	/* A mark puts right a shell that has miscounted. */
	{ 12, "out\r\n" PROMPT "~/a/b\r\n% a", 6, "\r\e[2A" PROMPT "~/a/b\r\n% a",
	  "out/~/a/b/% a" },
	{ 12, PROMPT "$ abcdefg", 6, "\r\n" PROMPT "$", "$ abcd/efg/$" },
	{ 12, PROMPT "$ a\r\nout\r\n" PROMPT "\e[J$ b", 6, "\r" PROMPT "$ b", "$ a/out/$ b" },
	/* Those that do not redraw, such as fish with a prompt at the right. */
	{ 12, PROMPT "$ a       ok\e[4G", 7, "", "$ a  ok" },
	{ 7, "\e[?2004h$ a  ok\e[4G", 12, "", "$ a       ok" },
	{ 12, "$ a       ok\e[4G", 7, "", "$ a/   ok" },
	{ 12, "$ abcdefg", 6, "h", "$ abcd/efgh" },
	{ 12, "$ abcdefg", 6, "\r\n\e[Kx", "$ abcd/efg/x" },
	{ 6, "$ abcdefg", 12, "\r\nx", "$ abcdefg/x" },
	{ 12, "1\r\n2\r\n3\r\n4\r\n5\r\n$ abcdefg", 6, "\r\n\r\nx", "4/5/$ abcd/efg//x" },
	{ 12, "$ abcdefg", 6, "\r\e[99Bx", "$ abcd/efg////x" },
	{ 12, "abcdefgh 10%", 6, "\rabcdefgh 20%", "abcdef/gh 20%" },
};

TEST_EACH(no_output_is_lost_and_no_command_is_doubled, changes)
{
	for (int detours = 0; detours < 2; detours++) {
		struct script *script = script_create(&vt100_dialect, changes[_i].from, 6);

		script_feed(script, changes[_i].before);
		if (detours)
			script_resize(script, 9, 6);
		script_resize(script, changes[_i].to, 6);
		script_feed(script, changes[_i].after);
		assert_screen(script, changes[_i].screen);
		script_destroy(script);
	}
}
