#include "fonts/psf.h"

#include <errno.h>
#include <string.h>

#include "base/cp437.h"
#include "base/utf8.h"

#define PSF1_MAGIC "\x36\x04"
#define PSF2_MAGIC "\x72\xB5\x4A\x86"

enum { PSF1_HEADER_SIZE = 4, PSF1_512_GLYPHS = 1, PSF1_HAS_TABLE = 2 | 4 };
enum { PSF1_SEQUENCE = 0xFFFE, PSF1_END = 0xFFFF };
enum { PSF2_HEADER_SIZE = 32, PSF2_HAS_TABLE = 1, PSF2_SEQUENCE = 0xFE, PSF2_END = 0xFF };

/* The 32-bit fields of a version 2 header. */
enum { MAGIC, VERSION, HEADER_SIZE, FLAGS, COUNT, GLYPH_SIZE, HEIGHT, WIDTH };

/* What a Unicode table holds besides characters. */
enum { ENTRY_SEQUENCE = UNICODE_MAX + 1, ENTRY_END, ENTRY_MISSING };

static bool starts_with(const void *data, size_t size, const char *magic)
{
	return size >= strlen(magic) && memcmp(data, magic, strlen(magic)) == 0;
}

bool psf_recognise(const void *data, size_t size)
{
	return starts_with(data, size, PSF1_MAGIC) || starts_with(data, size, PSF2_MAGIC);
}

static uint32_t field(const struct psf *psf, int number)
{
	const uint8_t *bytes = psf->data + 4 * number;

	return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static int cut_short(const char *part, struct error *error)
{
	return error_set(error, -EINVAL, "the PSF ends within its %s: copy the file again", part);
}

int psf_open(struct psf *psf, const void *data, size_t size, struct error *error)
{
	*psf = (struct psf){ .data = data, .size = size };
	psf->version1 = starts_with(psf->data, psf->size, PSF1_MAGIC);
	if (psf->size < (psf->version1 ? PSF1_HEADER_SIZE : PSF2_HEADER_SIZE))
		return cut_short("header", error);
	if (psf->version1) {
		psf->header_size = PSF1_HEADER_SIZE;
		psf->has_table = psf->data[2] & PSF1_HAS_TABLE;
		psf->count = psf->data[2] & PSF1_512_GLYPHS ? 512 : 256;
		psf->glyph_size = psf->height = psf->data[3];
		psf->width = 8;
	} else {
		psf->header_size = field(psf, HEADER_SIZE);
		psf->has_table = field(psf, FLAGS) & PSF2_HAS_TABLE;
		psf->count = field(psf, COUNT);
		psf->glyph_size = field(psf, GLYPH_SIZE);
		psf->height = field(psf, HEIGHT);
		psf->width = field(psf, WIDTH);
	}
	if (psf->width == 0 || psf->height == 0 ||
	    psf->glyph_size < ((uint64_t)psf->width + 7) / 8 * psf->height ||
	    (!psf->version1 && psf->header_size < PSF2_HEADER_SIZE))
		return error_set(error, -EINVAL,
				 "the PSF's header is damaged: copy the file again");

	uint64_t end = psf->header_size + (uint64_t)psf->count * psf->glyph_size;

	if (end > psf->size)
		return cut_short("glyphs", error);
	psf->table_at = (size_t)end;
	return 0;
}

static uint32_t next_entry(struct psf *psf)
{
	const uint8_t *at = psf->data + psf->table_at;

	if (psf->size - psf->table_at < (psf->version1 ? 2U : 1U))
		return ENTRY_MISSING;
	if (psf->version1) {
		uint32_t value = at[0] | at[1] << 8;

		psf->table_at += 2;
		return value == PSF1_END	? ENTRY_END
		       : value == PSF1_SEQUENCE ? ENTRY_SEQUENCE
						: value;
	}
	if (*at == PSF2_END || *at == PSF2_SEQUENCE) {
		psf->table_at++;
		return *at == PSF2_END ? ENTRY_END : ENTRY_SEQUENCE;
	}

	const char *text = (const char *)at;
	uint32_t codepoint = utf8_next(&text, (const char *)psf->data + psf->size);

	psf->table_at += text - (const char *)at;
	return codepoint;
}

const uint8_t *psf_glyph(const struct psf *psf, uint32_t number)
{
	return psf->data + psf->header_size + (size_t)number * psf->glyph_size;
}

/* Sequences of several characters are passed over. */
int psf_list(const struct psf *psf,
	     int (*add)(void *user, uint32_t codepoint, uint32_t number, struct error *error),
	     void *user, struct error *error)
{
	struct psf table = *psf;
	bool in_sequence = false;
	int result = 0;

	for (uint32_t number = 1;
	     !psf->has_table && result == 0 && number < psf->count && number <= UINT8_MAX; number++)
		result = add(user, cp437_codepoint(number), number, error);
	for (uint32_t number = 0; psf->has_table && result == 0 && number < psf->count;) {
		uint32_t entry = next_entry(&table);

		if (entry == ENTRY_MISSING)
			return cut_short("Unicode table", error);
		in_sequence = entry != ENTRY_END && (in_sequence || entry == ENTRY_SEQUENCE);
		if (entry == ENTRY_END)
			number++;
		else if (!in_sequence)
			result = add(user, entry, number, error);
	}
	return result;
}

struct reader {
	struct psf psf;
	struct font *font;
};

static int add_glyph(void *user, uint32_t codepoint, uint32_t number, struct error *error)
{
	const struct reader *reader = user;
	const struct psf *psf = &reader->psf;
	bool fills_cell = psf->width == FONT_WIDTH && psf->height == FONT_HEIGHT;
	struct bitmap bitmap = { 0 };

	if ((!fills_cell && font_joins(codepoint)) || font_find(reader->font, codepoint))
		return 0;
	if (reader->font->count >= FONT_MAX_GLYPHS)
		return error_set(error, -EINVAL, "a font may have at most %d glyphs",
				 FONT_MAX_GLYPHS);
	bitmap_unpack(&bitmap, psf_glyph(psf, number), (int)psf->width, (int)psf->height);
	if (font_put(reader->font, codepoint, bitmap) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	return 0;
}

int psf_read(struct font *font, const void *data, size_t size, struct error *error)
{
	struct reader reader = { .font = font };
	int result = psf_open(&reader.psf, data, size, error);

	if (result < 0)
		return result;
	if (reader.psf.width > FONT_WIDTH || reader.psf.height > FONT_HEIGHT)
		return error_set(error, -EINVAL,
				 "the PSF's glyphs are %ux%u: use a font no larger than %dx%d",
				 reader.psf.width, reader.psf.height, FONT_WIDTH, FONT_HEIGHT);
	return psf_list(&reader.psf, add_glyph, &reader, error);
}
