#include "teletext/inserter/tti_writer.h"

#include <string.h>

#include "parser/teletext/charset.h"
#include "parser/teletext/decode.h"
#include "teletext/inserter/transcribe.h"

enum { ESCAPE = 0x1B, SIX_BITS = 0x40, ROW_25 = 25 };

/* Bits of the PS record. Those of the national option are in reverse. */
enum {
	NEWSFLASH = 1,
	SUBTITLE = 2,
	SUPPRESS = 4,
	INHIBIT = 0x20,
	C12 = 0x80,
	C13 = 0x100,
	C14 = 0x200,
	TRANSMIT = 0x8000
};

/* Page functions (table 3). */
enum {
	FUNCTION_OBJECTS = 3,
	FUNCTION_GLYPHS = 5,
	FUNCTION_ORGANISATION = 6,
	FUNCTION_INVENTORY,
	FUNCTION_TOP,
	FUNCTION_TITLES
};

static unsigned status_of(const struct page *page)
{
	bool hidden = page->flags & PAGE_SUPPRESS_HEADER;

	return TRANSMIT | (page->flags & PAGE_BOXED ? hidden ? SUBTITLE : NEWSFLASH : 0) |
	       (hidden ? SUPPRESS : 0) | (page->flags & PAGE_INHIBIT ? INHIBIT : 0) |
	       (page->option & 4 ? C12 : 0) | (page->option & 2 ? C13 : 0) |
	       (page->option & 1 ? C14 : 0);
}

/* A page remembers only that it holds data, so its coding and its number say which kind. */
static void add_function(const struct page *page, struct buffer *out)
{
	unsigned low = page->number & 0xFF;

	if (table_is_of_nibbles(page->number))
		buffer_printf(out, "PF,%d,%d\r\n",
			      low == PAGE_ORGANISATION ? FUNCTION_ORGANISATION
			      : low == PAGE_INVENTORY  ? FUNCTION_INVENTORY
						       : FUNCTION_TOP,
			      CODING_NIBBLES);
	else
		buffer_printf(out, "PF,%d,%d\r\n",
			      page->coding == CODING_TRIPLETS ? FUNCTION_OBJECTS
			      : page->coding == CODING_TEXT   ? FUNCTION_GLYPHS
							      : FUNCTION_TITLES,
			      page->coding);
}

static void add_row(const struct page *page, int y, struct buffer *out)
{
	bool is_coded = page->flags & PAGE_BROADCAST && y > 0 && table_is_of_nibbles(page->number);
	int end = PAGE_COLS;

	while (end > 0 && page->codes[y][end - 1] == ' ')
		end--;
	/* Readers pass over a subpage that has no rows at all. */
	if (end == 0 && y != 1)
		return;
	buffer_printf(out, "OL,%d,", y);
	for (int x = 0; x < PAGE_COLS; x++) {
		int nibble = is_coded ? table_nibble(page, y, x) : -1;
		uint8_t code = nibble < 0 ? page->codes[y][x] : (uint8_t)(SIX_BITS | nibble);

		if (code < ' ')
			buffer_add_byte(out, ESCAPE);
		buffer_add_byte(out, code < ' ' ? code | SIX_BITS : code);
	}
	buffer_add_text(out, "\r\n");
}

static void add_packet(const struct page *page, enum page_slot slot, int number, int designation,
		       struct buffer *out)
{
	const int32_t *triplets = page_packet(page, slot);

	if (!triplets)
		return;
	buffer_printf(out, "OL,%d,%c", number, SIX_BITS | designation);
	for (int i = 0; i < 3 * PACKET_TRIPLETS; i++) {
		/* One that was lost becomes a mode that is reserved, and so does nothing. */
		int32_t bits =
			triplets[i / 3] < 0
				? triplet_join((struct triplet){ ADDRESS_LAST, MODE_END - 1, 0 })
				: triplets[i / 3];

		buffer_add_byte(out, (uint8_t)(SIX_BITS | (bits >> i % 3 * 6 & 0x3F)));
	}
	buffer_add_text(out, "\r\n");
}

/* FL cannot name a subpage or hide the labels, so X/27/0 follows where that is needed. */
static void add_links(const struct page *page, struct buffer *out)
{
	bool has_links = false, needs_packet = page->flags & PAGE_NO_LABELS;

	for (int key = 0; key < PAGE_LINKS; key++) {
		has_links |= page->links[key].number != PAGE_NONE;
		needs_packet |= page->links[key].number && page->links[key].subcode != SUBCODE_ANY;
	}
	for (int key = 0; has_links && key < PAGE_LINKS; key++)
		buffer_printf(out, "%s%03X%s", key ? "," : "FL,",
			      page->links[key].number ? page->links[key].number : PAGE_LAST,
			      key == PAGE_LINKS - 1 ? "\r\n" : "");
	if (!needs_packet)
		return;
	buffer_printf(out, "OL,%d,%c", PACKET_LINKS, SIX_BITS);
	for (int key = 0; key < PAGE_LINKS; key++) {
		struct page_link link =
			page->links[key].number
				? page->links[key]
				: (struct page_link){ page->number | TIME_FILLER, SUBCODE_ANY };
		unsigned magazine = ((link.number ^ page->number) >> 8) % PAGE_MAGAZINES;
		unsigned bits = (link.number & 0xFFU) | link.subcode << 8 | (magazine & 1) << 15 |
				(magazine >> 1) << 22;

		for (int i = 0; i < ADDRESS_NIBBLES; i++)
			buffer_add_byte(out, SIX_BITS | (bits >> 4 * i & 0xF));
	}
	buffer_printf(out, "%c@@\r\n",
		      SIX_BITS | 7 | (page->flags & PAGE_NO_LABELS ? 0 : SHOW_LABELS));
}

/* Any TTI file is a template, and an inserter would fill in text that only looks like a token. */
static void hide_tokens(struct page *page)
{
	for (int y = 1; y < PAGE_ROWS; y++) {
		uint8_t *codes = page->codes[y];
		bool mosaics = false;

		for (int x = 0; x + 2 < PAGE_COLS; x++) {
			mosaics = code_is_colour(codes[x]) ? codes[x] >= CODE_MOSAIC : mosaics;
			if (mosaics || codes[x] != '%' || !codes[x + 1] ||
			    !strchr("tTVn", codes[x + 1]) ||
			    !((x > 0 && codes[x - 1] == '%') || codes[x + 2] == '+' ||
			      codes[x + 2] == '-'))
				continue;
			page->characters[y][x] =
				(uint32_t)SOURCE_G0 << CHARACTER_SOURCE_SHIFT | '%';
			codes[x] = ' ';
		}
	}
}

static int count_losses(const struct page *before, struct page *after, unsigned region)
{
	const struct receiver receiver = { NULL, LEVEL_1_5, region };
	struct page_cells meant, written;
	int count = 0;

	memset(after->characters, 0, sizeof(after->characters));
	packet_lay_characters(after);
	page_decode_with(&receiver, before, &meant);
	page_decode_with(&receiver, after, &written);
	for (int cell = PAGE_COLS; cell < PAGE_CELLS; cell++) {
		uint32_t was = page_cell_text(&meant.at[cell / PAGE_COLS][cell % PAGE_COLS]);
		uint32_t is = charset_unicode(
			page_cell_text(&written.at[cell / PAGE_COLS][cell % PAGE_COLS]));

		/* The standard draws its bar broken. */
		count += charset_unicode(was) != is && was != '|';
	}
	return count;
}

int page_add_tti(const struct page *page, const struct service_options *options, unsigned region,
		 struct buffer *out)
{
	bool is_data = page->flags & PAGE_DATA || table_is_of_nibbles(page->number);
	struct page sent = *page;

	if (options_have_header(options) && page->flags & PAGE_TEMPLATE) {
		memcpy(sent.codes[0], options->header, sizeof(options->header));
		memcpy(sent.characters[0], options->header_characters,
		       sizeof(options->header_characters));
	}
	if (!is_data && !(page->flags & PAGE_TEMPLATE) && !(page->slots & ENHANCEMENT_SLOTS))
		hide_tokens(&sent);
	if (!is_data)
		page_transcribe(&sent, region);
	buffer_printf(
		out, "PN,%03X%02X\r\nSC,%04X\r\nPS,%04X\r\nCT,%d,T\r\nRE,%X\r\n", sent.number,
		page_number_from_decimal((sent.subcode >> 4 & 7) * 10 + (sent.subcode & 0xF)) &
			0xFF,
		sent.subcode, status_of(&sent), (int)(page_time(&sent) / 1000),
		sent.sets.first < SET_ASCII ? sent.sets.first / SETS_PER_REGION : 0);
	if (is_data)
		add_function(&sent, out);
	add_packet(&sent, SLOT_SOURCES, PACKET_LINKS, DESIGNATION_SOURCES, out);
	add_packet(&sent, SLOT_STYLE, PACKET_PAGE_SETS, DESIGNATION_STYLE, out);
	add_packet(&sent, SLOT_GLYPH_MODES, PACKET_PAGE_SETS, DESIGNATION_GLYPH_MODES, out);
	for (int i = 0; i < PACKET_DESIGNATIONS; i++)
		add_packet(&sent, SLOT_ENHANCEMENTS + i, PACKET_CHARACTERS, i, out);
	for (int y = 0; y < PAGE_ROWS; y++)
		add_row(&sent, y, out);
	add_packet(&sent, SLOT_ROW_25, ROW_25, 0, out);
	add_links(&sent, out);
	return is_data ? 0 : count_losses(page, &sent, region);
}
