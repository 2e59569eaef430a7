#include "base/cp437.h"
#include "renderer/glyph/glyphs.h"
#include "tests/unit/fonts/shape.h"

enum { LISTED_MAX = 2048 };

static const struct {
	uint32_t first, last;
} ranges[] = {
	{ 0x21, 0x7E },	      { 0xA1, 0x17F },	    /* ASCII, Latin-1, Latin Extended-A */
	{ 0x218, 0x21B },			    /* Romanian */
	{ 0x384, 0x386 },     { 0x388, 0x38A },	    /* Greek */
	{ 0x38C, 0x38C },     { 0x38E, 0x3A1 },	    /* Greek */
	{ 0x3A3, 0x3CE },     { 0x400, 0x45F },	    /* Greek, Cyrillic */
	{ 0x490, 0x491 },     { 0x5D0, 0x5EA },	    /* Ukrainian, Hebrew */
	{ 0x2010, 0x2016 },   { 0x2018, 0x201E },   /* Dashes, quotes */
	{ 0x2190, 0x2199 },   { 0x2500, 0x259F },   /* Arrows, boxes, blocks */
	{ 0x2801, 0x28FF },   { 0xE0A0, 0xE0A3 },   /* Braille, Powerline */
	{ 0xE0B0, 0xE0B7 },   { 0x1CE51, 0x1CE8F }, /* Powerline, separated mosaics */
	{ 0x1FB00, 0x1FB6F }, { 0x1FBA0, 0x1FBAF }, /* Mosaics, diagonals */
};

static const char32_t *const lists[] = {
	U"◆▒␉␌␍␊°±␤␋⎺⎻⎼⎽≤≥π≠£·", /* DEC special graphics */
	U"●○×↻‣✓✗✔…•░┆⚠♻⤵⇒▮☃€‹›‱💥🌍🔧💻🪫🪪"
	U"\uFFFD",				    /* systemd, git, apt and tmux */
	U"ƵǍǎȩɑ‰₠₪₺™⅛⅜⅝⅞■◢◣◤◥♪",		    /* Teletext */
	U"⏻ℹ⚙⌂♥★☆⏵⏸⏹⏺⏴⏏", /* Icons */
};

static size_t list_characters(uint32_t listed[LISTED_MAX])
{
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_LEN(ranges); i++)
		for (uint32_t codepoint = ranges[i].first; codepoint <= ranges[i].last; codepoint++)
			listed[count++] = codepoint;
	for (size_t i = 0; i < ARRAY_LEN(lists); i++)
		FOR_EACH_CHARACTER(character, lists[i])
	listed[count++] = *character;
	for (int byte = 1; byte < UINT8_MAX; byte++)
		listed[count++] = cp437_codepoint(byte);
	return count;
}

/* Only look-alike letters of different alphabets may share. */
TEST_EACH(every_listed_character_has_a_glyph_of_its_own, designs)
{
	static uint32_t listed[LISTED_MAX];
	static struct bitmap shapes[LISTED_MAX];
	size_t count = list_characters(listed);

	for (size_t i = 0; i < count; i++) {
		enum alphabet alphabet = alphabet_of(listed[i]);

		shapes[i] = shape(_i, listed[i]);
		for (size_t j = 0; j < i; j++) {
			enum alphabet other = alphabet_of(listed[j]);

			if (listed[i] == listed[j] || (alphabet && other && alphabet != other))
				continue;
			if (memcmp(&shapes[i], &shapes[j], sizeof(*shapes)) == 0)
				ck_abort_msg("U+%04X looks like U+%04X", listed[i], listed[j]);
		}
	}
	ck_assert_uint_gt(count, 1400);
}

TEST_EACH(every_index_has_ink_but_the_blanks, designs)
{
	const unsigned no_break_space = glyph_index(0xA0), separated = 384;

	for (unsigned index = ' '; index < GLYPH_USER; index++) {
		bool blank = index == ' ' || index == no_break_space || index == GLYPH_MOSAIC ||
			     index == separated;

		ck_assert_msg((shape_bottom(shape(_i, CODEPOINT_GLYPH_BASE + index)) < 0) == blank,
			      "glyph %u", index);
	}
}

TEST(the_ranges_of_indices_hold_what_they_should)
{
	for (unsigned pattern = 1; pattern < 64; pattern++)
		ck_assert_uint_eq(glyph_index(glyph_mosaic_codepoint(pattern, false)),
				  128 + pattern);
	for (unsigned index = 192; index < 224; index++)
		ck_assert_uint_eq(glyph_codepoint(index) & ~0x7FU, 0x2500);
	ck_assert_uint_eq(glyph_index(U'←'), 224);
	ck_assert_uint_eq(glyph_index(U'£'), 240);
	ck_assert_uint_eq(glyph_index(U'⏻'), 272);
	ck_assert_uint_eq(glyph_index(U'ÿ'), 511);
	ck_assert_uint_eq(glyph_mosaic_codepoint(22, false), 0x1FB14);
	ck_assert_uint_eq(glyph_mosaic_codepoint(62, false), 0x1FB3B);
}

TEST(the_tv_and_narrow_designs_have_the_same_characters)
{
	ck_assert_uint_eq(builtin_counts[DESIGN_NARROW], builtin_counts[DESIGN_TV]);
	ck_assert_uint_gt(builtin_counts[DESIGN_TV], builtin_counts[DESIGN_ANTOS]);
	for (unsigned number = 0; number < builtin_counts[DESIGN_TV]; number++) {
		bool inked = shape_columns(builtin_faces[DESIGN_TV][WEIGHT_BOLD][number]);

		for (enum design_id id = 0; id < DESIGN_COUNT; id++) {
			for (int weight = 0; weight < WEIGHT_COUNT && number < builtin_counts[id];
			     weight++) {
				unsigned columns = shape_columns(builtin_faces[id][weight][number]);

				expect((columns != 0) == inked && !(columns & ~designs[id].columns),
				       "glyph %u of %s", number, designs[id].name);
			}
		}
	}
}

TEST(the_tv_design_has_what_antos_lacks)
{
	for (uint32_t letter = U'Ạ'; letter <= U'ỹ'; letter++)
		ck_assert(shape_exists(DESIGN_TV, letter));
	FOR_EACH_CHARACTER(
		character,
		U"ƠơƯư₫ǖǘǚǜǕǗǙǛӘәҒғҚқҢңӨөҰұҮүҺһҖҗҲҳҶҷƁɓƊɗƘƙƐɛƆɔ≪≫➦⇕✦⬢⋊℃☀☁☂☔❄⛅⅓⌘①🚀📂🐚👍🔥📦\uF115\uF126")
	ck_assert_msg(shape_exists(DESIGN_TV, *character) &&
			      !shape_exists(DESIGN_ANTOS, *character),
		      "U+%04X", *character);
}
