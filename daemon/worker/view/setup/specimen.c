#include "daemon/worker/view/setup/specimen.h"

#include <stdio.h>
#include <utf8proc.h>

#include "base/cp437.h"

enum { CP437_SHEETS = 256 / SPECIMEN_SIZE, SECOND_PLANE_END = 0x20000 };

/* The character after this one, or 0. A glyph that has a real code point is shown only by that. */
static uint32_t next_character(const struct glyphs *glyphs, uint32_t codepoint)
{
	while (++codepoint < CODEPOINT_GLYPH_BASE + GLYPH_COUNT) {
		if (codepoint == SECOND_PLANE_END)
			codepoint = CODEPOINT_GLYPH_BASE + GLYPH_ESCAPES;
		if (codepoint >= CODEPOINT_GLYPH_BASE &&
		    glyph_codepoint(codepoint - CODEPOINT_GLYPH_BASE) != codepoint)
			continue;
		/* Marks and fullwidth forms are only other uses of glyphs that are shown. */
		if (glyphs_has(glyphs, codepoint) &&
		    utf8proc_charwidth((utf8proc_int32_t)codepoint) == 1)
			return codepoint;
	}
	return 0;
}

static void fill_from_cp437(struct specimen *specimen)
{
	int first = specimen->number * SPECIMEN_SIZE;

	for (; specimen->count < SPECIMEN_SIZE; specimen->count++)
		specimen->codepoints[specimen->count] = cp437_codepoint(first + specimen->count);
	snprintf(specimen->title, sizeof(specimen->title), "Code page 437, %02X-%02X", first,
		 first + SPECIMEN_SIZE - 1);
}

static void fill_from_font(struct specimen *specimen, const struct glyphs *glyphs)
{
	int skip = (specimen->number - CP437_SHEETS) * SPECIMEN_SIZE;
	uint32_t codepoint = 0;

	while (specimen->count < SPECIMEN_SIZE && (codepoint = next_character(glyphs, codepoint)))
		if (skip-- <= 0)
			specimen->codepoints[specimen->count++] = codepoint;
	snprintf(specimen->title, sizeof(specimen->title), "U+%04X to U+%04X",
		 specimen->codepoints[0], specimen->codepoints[specimen->count - 1]);
}

void specimen_make(struct specimen *specimen, const struct glyphs *glyphs, int number)
{
	int characters = 0;

	for (uint32_t codepoint = 0; (codepoint = next_character(glyphs, codepoint));)
		characters++;
	specimen->sheets = CP437_SHEETS + (characters + SPECIMEN_SIZE - 1) / SPECIMEN_SIZE;
	specimen->number = (number % specimen->sheets + specimen->sheets) % specimen->sheets;
	specimen->count = 0;
	if (specimen->number < CP437_SHEETS)
		fill_from_cp437(specimen);
	else
		fill_from_font(specimen, glyphs);
}
