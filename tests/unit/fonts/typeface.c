/* Fonts with cells of their own. The fonts of tools/packages.txt must be installed. */
#include <glob.h>
#include <stdlib.h>

#include "base/file.h"
#include "fonts/system/system_fonts.h"
#include "renderer/glyph/glyphs.h"
#include "tests/unit/harness.h"

#define MONO "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"
#define PCF "/usr/share/fonts/X11/misc/b16.pcf.gz"
#define THAI "/usr/share/fonts/truetype/noto/NotoSansThai-Regular.ttf"

/* A cell of 4x6, with an A that is a diagonal. */
#define BDF(box, row)                                                                             \
	"STARTFONT 2.1\nFONT test\nSIZE 6 75 75\nFONTBOUNDINGBOX 4 6 0 -1\nSTARTPROPERTIES 2\n"   \
	"FONT_ASCENT " box "\nFONT_DESCENT 1\nENDPROPERTIES\nCHARS 1\nSTARTCHAR A\nENCODING 65\n" \
	"SWIDTH 1000 0\nDWIDTH 4 0\nBBX 3 3 1 0\nBITMAP\n" row "\nENDCHAR\nENDFONT\n"
#define DIAGONAL "80\n40\n20"

enum { MOST_PIXELS = 64 * 64 };

static struct buffer read_whole(const char *path)
{
	struct buffer file = { 0 };
	struct error error;

	ck_assert_msg(file_read(path, FONT_FILE_MAX, &file, &error) == 0, "%s", error.text);
	return file;
}

static struct glyphs *load(const void *data, size_t size)
{
	struct glyphs *glyphs = glyphs_create();
	struct error error;

	ck_assert_msg(glyphs_load_font(glyphs, data, size, &error) == 0, "%s", error.text);
	return glyphs;
}

static struct glyphs *load_file(const char *path)
{
	struct buffer file = read_whole(path);
	struct glyphs *glyphs = load(file.data, file.size);

	buffer_free(&file);
	return glyphs;
}

/* Rows of '#' for ink, '+' for grey and '.' for none. */
struct drawing {
	char text[MOST_PIXELS + 1];
};

static struct drawing draw(const struct glyphs *glyphs, word_t word, int width, int height)
{
	struct glyph_box box = { width, height, width, height, 1, .design = DESIGN_TV };
	uint8_t pixels[MOST_PIXELS];
	struct drawing drawing = { 0 };

	ck_assert_int_eq(glyphs_render(glyphs, word, 0, &box, pixels), 0);
	for (int i = 0; i < width * height; i++)
		drawing.text[i] = ".+#"[(pixels[i] > 0) + (pixels[i] == UINT8_MAX)];
	return drawing;
}

static bool is_built_in(const struct glyphs *glyphs, word_t word)
{
	struct glyphs *plain = glyphs_create();
	bool same = strcmp(draw(glyphs, word, 20, 40).text, draw(plain, word, 20, 40).text) == 0;

	glyphs_destroy(plain);
	return same;
}

TEST(every_console_font_of_debian_is_sharp_at_its_own_size)
{
	glob_t found;

	ck_assert_int_eq(glob("/usr/share/consolefonts/*.psf*", 0, NULL, &found), 0);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct glyphs *glyphs = load_file(found.gl_pathv[i]);
		struct font_cell cell = glyphs_font_cell(glyphs);

		if (cell.width == 0) {
			ck_assert(glyphs_find(glyphs, DESIGN_TV, 'a').own);
		} else {
			struct drawing letter = draw(glyphs, 'a', cell.width, cell.height);

			ck_assert_msg(cell.is_bitmap && strchr(letter.text, '#') &&
					      !strchr(letter.text, '+'),
				      "%s", found.gl_pathv[i]);
		}
		glyphs_destroy(glyphs);
	}
	globfree(&found);
}

static const char *const bdf_files[] = {
	BDF("5", DIAGONAL),
	"\xEF\xBB\xBF" BDF("5", DIAGONAL),
	"COMMENT from an editor\r\n" BDF("5", DIAGONAL),
};

TEST_EACH(a_bitmap_font_is_drawn_pixel_for_pixel, bdf_files)
{
	struct glyphs *glyphs = load(bdf_files[_i], strlen(bdf_files[_i]));
	struct font_cell cell = glyphs_font_cell(glyphs);
	struct drawing once = draw(glyphs, 'A', 4, 6), wide = draw(glyphs, 'A', 8, 6);

	ck_assert(cell.width == 4 && cell.height == 6 && cell.is_bitmap);
	ck_assert_str_eq(once.text, ".........#....#....#....");
	ck_assert_str_eq(wide.text, "..................##........##........##........");
	ck_assert(is_built_in(glyphs, 'B'));
	glyphs_destroy(glyphs);
}

static const struct {
	const char *path;
	int width, height;
	bool is_bitmap;
} files[] = { { MONO, 602, 1163, false }, { PCF, 8, 16, true } };

TEST_EACH(the_cell_follows_the_font_and_lines_stay_ours, files)
{
	struct glyphs *glyphs = load_file(files[_i].path);
	struct font_cell cell = glyphs_font_cell(glyphs);

	ck_assert_int_eq(cell.width, files[_i].width);
	ck_assert_int_eq(cell.height, files[_i].height);
	ck_assert_int_eq(cell.is_bitmap, files[_i].is_bitmap);
	ck_assert(!is_built_in(glyphs, 'a') && !is_built_in(glyphs, U'ж'));
	ck_assert(is_built_in(glyphs, U'┼') && is_built_in(glyphs, U'▞'));
	glyphs_destroy(glyphs);
}

TEST(a_copy_keeps_the_font_and_says_that_it_changed)
{
	struct glyphs *glyphs = load_file(MONO), *copy = glyphs_create();
	unsigned before = glyphs_typeface(copy);
	struct drawing letter = draw(glyphs, 'a', 10, 18);

	ck_assert_int_eq(glyphs_assign(copy, glyphs), 0);
	glyphs_destroy(glyphs);
	ck_assert_uint_ne(glyphs_typeface(copy), before);
	ck_assert(strcmp(draw(copy, 'a', 10, 18).text, letter.text) == 0);
	glyphs_destroy(copy);
}

static void assert_refused(const void *data, size_t size, const char *message)
{
	struct glyphs *glyphs = glyphs_create();
	unsigned before = glyphs_revision(glyphs);
	struct error error;

	ck_assert_int_lt(glyphs_load_font(glyphs, data, size, &error), 0);
	assert_contains(error.text, message);
	ck_assert_uint_eq(glyphs_revision(glyphs), before);
	glyphs_destroy(glyphs);
}

TEST(a_font_that_is_cut_short_is_refused)
{
	struct buffer file = read_whole(MONO);

	for (size_t size = 4; size < file.size * 3 / 4; size += size / 2)
		assert_refused(file.data, size, "copy the file again");
	assert_refused(bdf_files[0], strlen(bdf_files[0]) - 20, "copy the file again");
	buffer_free(&file);
}

TEST(a_font_that_could_not_be_read_from_is_refused)
{
	static const char blank[] = BDF("5", "00\n00\n00"), tall[] = BDF("999", DIAGONAL);
	static const uint8_t wide[32 + 125] = {
		0x72, 0xB5, 0x4A, 0x86, [8] = 32, [16] = 1, [20] = 125, [24] = 1, [28] = 0xE8, 3
	};
	struct buffer thai = read_whole(THAI);

	assert_refused(blank, strlen(blank), "its glyph for 'A' is damaged or blank");
	assert_refused(tall, strlen(tall), "4x1000: use a font no larger than 256x256");
	assert_refused(wide, sizeof(wide), "1000x1: use a font no larger than 256x256");
	assert_refused(thai.data, thai.size, "no Latin letters");
	buffer_free(&thai);
}

static int last_ink(const struct drawing *drawing)
{
	int at = (int)strlen(drawing->text) - 1;

	while (at > 0 && drawing->text[at] == '.')
		at--;
	return at;
}

static void report(const char *text)
{
	ck_abort_msg("%s", text);
}

TEST(a_fallback_font_is_drawn_at_the_size_of_the_cell)
{
	struct glyphs *glyphs = glyphs_create();
	struct system_fonts fonts = { 0 };

	system_fonts_set(&fonts, THAI, report);
	glyphs_set_fallback(glyphs, &fonts.fallback);
	ck_assert(!is_built_in(glyphs, U'ก'));

	struct drawing thai = draw(glyphs, U'ก', 32, 64), latin = draw(glyphs, 'n', 32, 64);

	ck_assert_int_le(abs(last_ink(&thai) / 32 - last_ink(&latin) / 32), 1);
	system_fonts_release(&fonts);
	glyphs_destroy(glyphs);
}
