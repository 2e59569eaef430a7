#include "fonts/psf.h"

#include "base/buffer.h"
#include "tests/unit/harness.h"

#define BYTES(text) text, sizeof(text) - 1

/* Every byte of glyph N is N. */
static void add_glyphs(struct buffer *file, int count, int size)
{
	for (int i = 0; i < count * size; i++)
		buffer_add_byte(file, i / size);
}

static struct buffer make_psf1(uint8_t mode, uint8_t height)
{
	struct buffer file = { 0 };

	buffer_add(&file, (uint8_t[]){ 0x36, 0x04, mode, height }, 4);
	add_glyphs(&file, 256, height);
	return file;
}

/* Three glyphs and a table. */
static struct buffer make_psf2(uint8_t width, uint8_t height)
{
	struct buffer file = { 0 };
	uint8_t size = (width + 7) / 8 * height;
	const uint8_t header[32] = { 0x72,     0xB5,	 0x4A,	      0x86,	     [8] = 32,
				     [12] = 1, [16] = 3, [20] = size, [24] = height, [28] = width };

	buffer_add(&file, header, sizeof(header));
	add_glyphs(&file, 3, size);
	buffer_add_text(&file, "─\xFF"
			       "AΑ\xFE"
			       "e\u0301\xFF"
			       "é\xFF");
	return file;
}

static struct font read_and_free(struct buffer *file)
{
	struct font font = { 0 };
	struct error error;

	ck_assert(psf_recognise(file->data, file->size));
	ck_assert_msg(psf_read(&font, file->data, file->size, &error) == 0, "%s", error.text);
	buffer_free(file);
	return font;
}

TEST(without_a_table_a_font_is_code_page_437)
{
	struct buffer file = make_psf1(0, 8);
	struct font font = read_and_free(&file);

	ck_assert_uint_eq(font_find(&font, 'A')->rows[7], 'A' << 2);
	ck_assert_uint_eq(font_find(&font, 'A')->rows[8], 0);
	ck_assert_uint_eq(font_find(&font, U'é')->rows[0], 0x82 << 2);
	ck_assert_ptr_null(font_find(&font, U'─'));
	font_free(&font);
}

TEST(a_version_1_table_names_the_glyphs)
{
	struct buffer file = make_psf1(2, 8);

	buffer_add(&file, BYTES("\xFF\xFF\x16\x04\xFE\xFF\x65\0\x01\x03\xFF\xFF"));
	for (int i = 2; i < 256; i++)
		buffer_add_text(&file, "\xFF\xFF");

	struct font font = read_and_free(&file);

	ck_assert_uint_eq(font.count, 1);
	ck_assert_uint_eq(font_find(&font, U'Ж')->rows[0], 1 << 2);
	font_free(&font);
}

TEST(a_font_that_fills_the_cell_brings_its_own_lines)
{
	struct buffer file = make_psf2(10, 12);
	struct font font = read_and_free(&file);

	ck_assert_uint_eq(font.count, 4);
	ck_assert_ptr_nonnull(font_find(&font, U'─'));
	ck_assert_uint_eq(font_find(&font, U'Α')->rows[0], 1 << 2);
	ck_assert_uint_eq(font_find(&font, U'é')->rows[11], 2 << 2);
	font_free(&font);
}

static void assert_refused(const void *data, size_t size, const char *message)
{
	struct font font = { 0 };
	struct error error;

	ck_assert_int_lt(psf_read(&font, data, size, &error), 0);
	assert_contains(error.text, message);
	font_free(&font);
}

TEST(a_font_cut_short_anywhere_is_refused)
{
	struct buffer file = make_psf2(6, 12);

	for (size_t size = 4; size < file.size; size++)
		assert_refused(file.data, size, "the PSF ends within its");
	buffer_free(&file);
}

TEST(fonts_that_cannot_be_used_are_explained)
{
	struct buffer tall = make_psf1(0, 16), empty = make_psf2(0, 8);

	assert_refused(tall.data, tall.size, "8x16: use a font no larger than 10x12");
	assert_refused(empty.data, empty.size, "header is damaged");
	buffer_free(&tall);
	buffer_free(&empty);
}
