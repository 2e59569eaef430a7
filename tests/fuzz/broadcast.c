/*
 * A live broadcast whose packets are sound, so that what they say is reached: carousels, tables,
 * objects and glyphs. Each takes two bytes of address and coding, and a count of bytes to follow.
 */
#include <stdlib.h>
#include <string.h>

#include "daemon/worker/view/pages/viewer.h"
#include "parser/teletext/draw.h"
#include "parser/teletext/hamming.h"
#include "teletext/formats/broadcast.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { AS_TEXT, AS_NIBBLES, AS_TRIPLETS, AS_IT_IS, CODINGS, MOST_SUBPAGES = 4 };

static uint8_t nibble_byte(unsigned nibble)
{
	return (uint8_t) "\x15\x02\x49\x5E\x64\x73\x38\x2F\xD0\xC7\x8C\x9B\xA1\xB6\xFD\xEA"[nibble %
											    16];
}

/* Three bytes of address, mode and data become their Hamming code. */
static void encode_triplet(uint8_t bytes[3])
{
	uint32_t data = (bytes[0] & 0x3FU) | (bytes[1] & 0x1FU) << 6 | (bytes[2] & 0x7FU) << 11,
		 bits = 0;
	unsigned sums = 0x1F;

	for (unsigned place = 3; place < 24; place++) {
		if (place & (place - 1)) {
			bits |= (data & 1) << (place - 1);
			sums ^= data & 1 ? place : 0;
			data >>= 1;
		}
	}
	for (unsigned place = 1; place < 24; place *= 2)
		bits |= (uint32_t)((sums & place) != 0) << (place - 1);
	bits |= (uint32_t)!__builtin_parity(bits) << 23;
	for (int i = 0; i < 3; i++)
		bytes[i] = (uint8_t)(bits >> 8 * i);
}

static void encode(uint8_t payload[PAGE_COLS], unsigned coding)
{
	for (int x = 0; x < PAGE_COLS; x++) {
		if (coding == AS_TEXT)
			payload[x] = parity_encode(payload[x] & CODE_MASK);
		else if (coding == AS_NIBBLES || (coding == AS_TRIPLETS && x == 0))
			payload[x] = nibble_byte(payload[x]);
		else if (coding == AS_TRIPLETS && x % 3 == 1)
			encode_triplet(payload + x);
	}
}

static int keep(void *service, const struct page *page, struct error *error)
{
	return service_add(service, page, error);
}

static void receive(struct service *service, const uint8_t *data, const uint8_t *end)
{
	struct page_file file = { .name = "fuzz",
				  .sink = &(struct page_sink){ .user = service, .page = keep },
				  .choices.live = true };
	struct broadcast *broadcast = broadcast_create(&file);

	while (end - data >= 3) {
		uint8_t packet[T42_PACKET_SIZE] = { nibble_byte(data[0]),
						    nibble_byte(data[0] >> 4) };
		size_t count = MIN(data[2] % (PAGE_COLS + 1U), (size_t)(end - data - 3));

		memcpy(packet + T42_ADDRESS_SIZE, data + 3, count);
		encode(packet + T42_ADDRESS_SIZE, data[1] % CODINGS);
		broadcast_take(broadcast, packet);
		data += 3 + count;
	}
	broadcast_flush(broadcast);
	broadcast_destroy(broadcast);
}

static void collect(void *records, const void *record, size_t size)
{
	buffer_add(records, record, size);
}

static void look_at(const struct service *service, unsigned number, struct screen *screen)
{
	struct moment moment = { .local.tm_mday = 1 };
	struct page_cells cells;
	struct viewer viewer;

	viewer_start(&viewer, service, number, 0);
	viewer.zoom = number % ZOOMS;
	viewer_draw(&viewer, &moment, &cells);
	page_fit_screen(&cells, screen);
	page_draw(&cells, screen, number);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct service *service = service_create(), *copy = service_create();
	struct buffer records = { 0 };
	struct theme theme;
	struct page page;

	receive(service, data, data + size);
	service_write(service, collect, &records);
	if (service_read(copy, records.data, records.size, NULL) != (int)records.size ||
	    service_size(copy) != service_size(service))
		abort();
	theme_init(&theme);

	struct screen *screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, &theme);

	for (size_t i = 0; i < MIN(service_size(copy), MOST_SUBPAGES); i++) {
		service_get_nth(copy, i, &page);
		look_at(copy, page.number, screen);
	}
	screen_destroy(screen);
	theme_release(&theme);
	buffer_free(&records);
	service_destroy(service);
	service_destroy(copy);
	return 0;
}
