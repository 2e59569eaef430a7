#include "parser/teletext/style.h"

#include <string.h>

enum { FIXED_COLOURS = 16, COLOUR_BITS = 12, ENTRY_BITS = 5 };

void page_style_init(struct page_style *style)
{
	/* Table 30. */
	*style = (struct page_style){
		.colours = { 0x000, 0xF00, 0x0F0, 0xFF0, 0x00F, 0xF0F, 0x0FF, 0xFFF,
			     0x000, 0x700, 0x070, 0x770, 0x007, 0x707, 0x077, 0x777,
			     0xF05, 0xF70, 0x0F7, 0xFFB, 0x0CA, 0x500, 0x652, 0xC77,
			     0x333, 0xF77, 0x7F7, 0xFF7, 0x77F, 0xF7F, 0x7FF, 0xDDD },
	};
}

/* A packet has red in its lowest bits. */
static unsigned swap_red_and_blue(unsigned colour)
{
	return (colour & 0xF) << 8 | (colour & 0xF0) | colour >> 8;
}

/* `cols` is the left one's, and the right one has the rest. */
static void set_panels(struct page_style *style, bool left, bool right, int cols)
{
	style->left = !left ? 0 : cols || right ? cols : PANEL_COLS;
	style->right = right ? PANEL_COLS - cols : 0;
}

void page_style_read(struct page_style *style, const struct page *page, unsigned fallback)
{
	static const struct {
		uint8_t fg, bg;
	} tables[] = { { 0, 0 }, { 0, 1 }, { 0, 2 }, { 1, 1 },
		       { 1, 2 }, { 2, 1 }, { 2, 2 }, { 2, 3 } };
	const int32_t *packet = page_packet(page, SLOT_STYLE);

	if (!packet) {
		bool left = fallback & FALLBACK_LEFT_PANEL, right = fallback & FALLBACK_RIGHT_PANEL;

		set_panels(style, left, right, left && right ? PANEL_COLS / 2 : 0);
		style->substitutes = fallback & FALLBACK_SUBSTITUTION;
		return;
	}
	if (packet_bits(packet, STYLE_PANELS_WANTED, 1))
		set_panels(style, packet_bits(packet, STYLE_LEFT_PANEL, 1),
			   packet_bits(packet, STYLE_RIGHT_PANEL, 1),
			   (int)packet_bits(packet, STYLE_PANEL_COLS, 4));
	for (int i = 0; i < MAP_COLOURS - FIXED_COLOURS; i++) {
		unsigned bgr = packet_bits(packet, STYLE_COLOURS + i * COLOUR_BITS, COLOUR_BITS);

		style->colours[FIXED_COLOURS + i] = (uint16_t)swap_red_and_blue(bgr);
	}
	style->screen = (uint8_t)packet_bits(packet, STYLE_SCREEN_COLOUR, ENTRY_BITS);
	memset(style->rows, (int)packet_bits(packet, STYLE_ROW_COLOUR, ENTRY_BITS),
	       sizeof(style->rows));
	style->substitutes = packet_bits(packet, STYLE_SUBSTITUTION, 1);

	unsigned remapping = packet_bits(packet, STYLE_REMAPPING, 3);

	style->fg_table = tables[remapping].fg * PAGE_COLOURS;
	style->bg_table = tables[remapping].bg * PAGE_COLOURS;
}

void page_style_state_sets(struct page *page)
{
	int32_t *packet = page->packets[SLOT_STYLE];

	if (!page_packet(page, SLOT_STYLE)) {
		struct page_style usual;

		page_style_init(&usual);
		page_set_packet(page, SLOT_STYLE, (int32_t[PACKET_TRIPLETS]){ 0 });
		for (int i = 0; i < MAP_COLOURS - FIXED_COLOURS; i++)
			packet_set_bits(packet, STYLE_COLOURS + i * COLOUR_BITS, COLOUR_BITS,
					swap_red_and_blue(usual.colours[FIXED_COLOURS + i]));
	}
	packet_set_bits(packet, STYLE_FUNCTION, STYLE_FIRST_SET, 0);
	packet_set_bits(packet, STYLE_FIRST_SET, 7, page->sets.first);
	packet_set_bits(packet, STYLE_SECOND_SET, 7, page->sets.second);
}
