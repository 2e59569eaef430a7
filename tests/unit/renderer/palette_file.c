#include "base/buffer.h"
#include "renderer/colour/palette.h"
#include "tests/unit/harness.h"

#define ZEROS ",0,0,0,0,0,0,0,0,0,0,0,0,0,0\n"

static struct palette parse(const char *text)
{
	struct palette palette;
	struct error error;

	ck_assert_msg(palette_parse(&palette, text, strlen(text), &error) == 0, "%s", error.text);
	return palette;
}

static const char *const spellings[] = {
	"tvcon-palette 1\n1 #ff8800\n",
	"; A note\n# Another\n\n  1 = #F80  ; orange\r\n",
	"\uFEFFcolor1: rgb:ff/88/00 # orange",
	"colour1\t0xFF8800",
	"1 255 136 0",
	"1 = 255, 136, 0",
	"000000\nff8800\n",
	"#000000\r#ff8800\r",
	"0 black\n255 136 0\n",
	"GIMP Palette\nName: Two\nColumns: 2\n#\n#Note\n  0   0   0\tNo: 1\n255 136   0\t7\n",
	"JASC-PAL\r\n0100\r\n2\r\n0 0 0\r\n255 136 0\r\n",
	"0,255" ZEROS "0,136" ZEROS "0,0" ZEROS,
};

TEST_EACH(every_spelling_gives_the_same_colour, spellings)
{
	struct palette palette = parse(spellings[_i]);

	ck_assert_uint_eq(palette.rgb[0], 0);
	ck_assert_uint_eq(palette.rgb[1], 0xFF8800);
	ck_assert_uint_eq(palette.rgb[196], 0xFF0000);
}

TEST(a_file_may_choose_its_base_and_the_plain_colours)
{
	struct palette palette =
		parse("background navy\n0 #111111\nbase ant64\nforeground #ffffee\n");

	ck_assert_uint_eq(palette.rgb[palette.background], 0x000080);
	ck_assert_uint_eq(palette.rgb[palette.foreground], 0xFFFFEE);
	ck_assert_uint_eq(palette.rgb[palette.entries[0]], 0x111111);
	ck_assert_uint_eq(palette.rgb[5], 0x555555);
}

TEST(a_list_fills_all_the_entries_and_no_more)
{
	struct buffer text = { 0 };
	struct error error;

	for (int number = 0; number < PALETTE_SIZE; number++)
		buffer_printf(&text, "%06X\n", number * 3);

	struct palette palette = parse(text.data);

	for (int number = 0; number < PALETTE_SIZE; number++)
		ck_assert(palette.entries[number] == number && palette.rgb[number] == number * 3U);
	buffer_add_text(&text, "red\n");
	ck_assert_int_lt(palette_parse(&palette, text.data, text.size, &error), 0);
	assert_contains(error.text, "line 257: a palette has only 256 colours");
	buffer_free(&text);
}

static const struct {
	const char *text, *message;
} refused[] = {
	{ "", "the file has no colours" },
	{ "tvcon-palette 2\n", "line 1: this tvcon reads only 'tvcon-palette 1'" },
	{ "1 red\n2 #12345\n", "line 2: '#12345' is not a colour" },
	{ "1 red\n#12345g\n", "line 2: '#12345g' is not a colour" },
	{ "256 red\n", "line 1: '256' is not a colour, a number from 0 to 255" },
	{ "1 256 0 0\n", "line 1: '256 0 0' is not a colour" },
	{ "1 red\n\n1 blue\n", "line 3: this colour is given twice" },
	{ "base c64\n", "line 1: there is no palette 'c64'" },
	{ "GIMP Palette\n1 2\n", "line 2: expected red, green and blue" },
	{ "0,0" ZEROS, "line 1: expected three lines" },
};

TEST_EACH(a_faulty_file_is_refused_and_the_palette_stays, refused)
{
	struct palette palette = parse("1 pink"), before = palette;
	struct error error;

	ck_assert_int_lt(
		palette_parse(&palette, refused[_i].text, strlen(refused[_i].text), &error), 0);
	assert_contains(error.text, refused[_i].message);
	ck_assert_mem_eq(&palette, &before, sizeof(palette));
}

enum { NO_COLOUR = 1 << 24 };

static const struct {
	const char *text;
	uint32_t rgb;
} colours[] = {
	{ "#f80", 0xF08000 },	    { "#FF8801", 0xFF8801 },
	{ "#123456789", 0x124578 }, { "#aaaabbbbcccc", 0xAABBCC },
	{ "rgb:f/8/0", 0xFF8800 },  { "RGB:12/345/6789", 0x123467 },
	{ "Dark Grey", 0xA9A9A9 },  { "grey100", 0xFFFFFF },
	{ "", NO_COLOUR },	    { "#", NO_COLOUR },
	{ "#ffff", NO_COLOUR },	    { "#+f+f+f", NO_COLOUR },
	{ "rgb:1/2", NO_COLOUR },   { "rgb:1/2/3/", NO_COLOUR },
	{ "rgb:1//3", NO_COLOUR },  { "rgb:12345/0/0", NO_COLOUR },
	{ "blurple", NO_COLOUR },   { "gray101", NO_COLOUR },
};

TEST_EACH(colours_are_read_as_x11_reads_them, colours)
{
	uint32_t rgb = NO_COLOUR;
	int result = palette_parse_colour(colours[_i].text, strlen(colours[_i].text), &rgb);

	ck_assert_uint_eq(rgb, colours[_i].rgb);
	ck_assert_int_eq(result < 0, rgb == NO_COLOUR);
}
