#include "teletext/inserter/transcribe.h"

#include "parser/teletext/charset.h"
#include "parser/teletext/packet.h"
#include "parser/teletext/style.h"

/* Some sets ignore X/26/15 (annex A.3). A character may need its row first, and an end after. */
enum { TRIPLETS_USABLE = (PACKET_DESIGNATIONS - 1) * PACKET_TRIPLETS - 3 };

struct transcriber {
	struct page *page;
	const struct charset *charset;
	uint16_t g0[2][CHARSET_SIZE];
	bool is_ascii;
	bool has_triplets; /* Its own, to which none can be added without moving its objects. */
	int count, row;	   /* Of the triplets that have been added. */

	/* At the cell in hand. */
	bool mosaics;
	int set;
};

static void add_triplet(struct transcriber *transcriber, struct triplet triplet)
{
	int slot = SLOT_ENHANCEMENTS + transcriber->count / PACKET_TRIPLETS;

	transcriber->page->slots |= 1U << slot;
	transcriber->page->packets[slot][transcriber->count++ % PACKET_TRIPLETS] =
		triplet_join(triplet);
}

static bool add_character(struct transcriber *transcriber, int y, int x, uint32_t character)
{
	if (!character || transcriber->has_triplets || transcriber->count > TRIPLETS_USABLE)
		return false;
	if (y != transcriber->row)
		add_triplet(transcriber,
			    y == 0 ? (struct triplet){ ADDRESS_LAST, MODE_ROW_ZERO, 0 }
				   : (struct triplet){ PAGE_COLS + (unsigned)y % PAGE_LABEL_ROW,
						       MODE_POSITION, 0 });
	transcriber->row = y;
	add_triplet(transcriber, (struct triplet){ (unsigned)x, character >> CHARACTER_SOURCE_SHIFT,
						   character & CODE_MASK });
	return true;
}

/* Gives the cell a code that shows this character there, if it has room and there is one. */
static bool set_code(const struct transcriber *transcriber, uint8_t *code, uint32_t codepoint)
{
	for (int i = 0; *code >= ' ' && i < CHARSET_SIZE; i++) {
		if (transcriber->g0[transcriber->set][i] == codepoint &&
		    !(transcriber->mosaics && code_is_mosaic((uint8_t)(' ' + i)))) {
			*code = (uint8_t)(' ' + i);
			return true;
		}
	}
	return false;
}

/* The code under a triplet is for sets of Level 1. */
static void transcribe_character(struct transcriber *transcriber, int y, int x, uint32_t codepoint)
{
	uint8_t *code = &transcriber->page->codes[y][x];
	uint32_t base;

	/* The default header is in Latin letters, and any letters serve better than none. */
	if (set_code(transcriber, code, codepoint) || (y == 0 && *code == codepoint))
		return;

	bool added = add_character(transcriber, y, x,
				   charset_encode(transcriber->charset, codepoint, &base));

	if (!set_code(transcriber, code, base))
		set_code(transcriber, code, added ? ' ' : '?');
}

static void transcribe_row(struct transcriber *transcriber, int y)
{
	struct page *page = transcriber->page;

	transcriber->mosaics = false;
	transcriber->set = 0;
	for (int x = y ? 0 : PAGE_ADDRESS_COLS; x < PAGE_COLS; x++) {
		uint8_t *code = &page->codes[y][x];
		uint32_t character = page->characters[y][x];

		if (!character && transcriber->is_ascii && *code > ' ' && *code < CODE_MASK &&
		    transcriber->g0[0][*code - ' '] != *code &&
		    !(transcriber->mosaics && code_is_mosaic(*code)))
			character = *code;
		if (character >> CHARACTER_SOURCE_SHIFT != SOURCE_UNICODE)
			add_character(transcriber, y, x, character);
		else if (character)
			transcribe_character(transcriber, y, x, character);
		if (*code >= ' ')
			continue;
		/* A set would obey it, but a lone end of a box does nothing there either. */
		if (page_ignores(page, *code))
			*code = CODE_END_BOX;
		if (code_is_colour(*code))
			transcriber->mosaics = *code >= CODE_MOSAIC;
		transcriber->set ^= *code == CODE_SWITCH_SET;
	}
}

/* A header chooses only within the set's own region, so any other needs X/28/0. */
static void state_sets(struct page *page, unsigned region)
{
	unsigned first = charset_code(charset_first(page, region));
	unsigned second = charset_code(charset_second(page, region));

	if (first == SET_UNSTATED)
		first = page->sets.first < SET_ASCII
				? page->sets.first / SETS_PER_REGION * SETS_PER_REGION +
					  page->option
			: page->sets.first == SET_ASCII ? 0
							: page->option;
	page->option = (uint8_t)(first % SETS_PER_REGION);
	page->sets = (struct page_sets){ (uint8_t)first,
					 (uint8_t)(second == SET_UNSTATED ? first : second) };
	if (first >= SETS_PER_REGION || page->sets.second != first || page_packet(page, SLOT_STYLE))
		page_style_state_sets(page);
}

void page_transcribe(struct page *page, unsigned region)
{
	struct transcriber transcriber = { .page = page,
					   .is_ascii = page->sets.first == SET_ASCII,
					   .has_triplets = page->slots & ENHANCEMENT_SLOTS,
					   .row = -1 };

	state_sets(page, region);
	transcriber.charset = charset_first(page, region);
	charset_get_g0(transcriber.charset, transcriber.g0[0]);
	charset_get_g0(charset_second(page, region), transcriber.g0[1]);
	for (int y = 0; y < PAGE_ROWS; y++)
		transcribe_row(&transcriber, y);
	if (transcriber.count == 0)
		return;
	do
		add_triplet(&transcriber, (struct triplet){ ADDRESS_LAST, MODE_END, CODE_MASK });
	while (transcriber.count % PACKET_TRIPLETS);
}
