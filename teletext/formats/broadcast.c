#include "teletext/formats/broadcast.h"

#include <stdlib.h>
#include <string.h>

#include "parser/teletext/hamming.h"
#include "parser/teletext/tables.h"
#include "teletext/encode.h"
#include "teletext/formats/rotation.h"
#include "teletext/service.h"

enum { LAST_SERVICE_DESIGNATION = 3, CLOCK_COLS = 8 };

/* In page_address.extra, and then in the control bits that start with C5. */
enum { C4_ERASE = 1, C11_SERIAL = 0x40 };

/* Of the 40 bytes of a packet, chance gives 20 odd parity. */
enum { SOUND_BYTES = 30 };

enum { CODING_UNSTATED = -1 };

struct magazine {
	struct page page;
	bool open;
	bool serial;   /* A header in any magazine ends the page. */
	bool enhanced; /* This transmission has had an X/26. */
	bool counted;  /* The rotation has been told of it. */
	bool idle;
	int coding;
	uint8_t header[T42_PACKET_SIZE];
	struct page notice; /* What M/29 has said. */
};

struct broadcast {
	struct page_file *file;
	struct service *known;	   /* What a page that is not erased goes on from. */
	struct rotation *rotation; /* Only while live. */
	struct magazine magazines[PAGE_MAGAZINES];
	struct page_link first;
	unsigned losses;
};

bool packet_is_empty(const uint8_t packet[T42_PACKET_SIZE])
{
	static const uint8_t zeros[T42_PACKET_SIZE];

	return memcmp(packet, zeros, T42_PACKET_SIZE) == 0;
}

/* An empty line would pass as a damaged row. */
bool packet_get_address(const uint8_t packet[T42_PACKET_SIZE], struct packet_address *address)
{
	int low = hamming_decode_nibble(packet[0]), high = hamming_decode_nibble(packet[1]);

	if (low < 0 || high < 0 || packet_is_empty(packet))
		return false;
	address->magazine = low % PAGE_MAGAZINES ? low % PAGE_MAGAZINES : PAGE_MAGAZINES;
	address->packet = low >> 3 | high << 1;
	return true;
}

static void read_nibbles(const uint8_t *bytes, int count, int *nibbles)
{
	for (int i = 0; i < count; i++)
		nibbles[i] = hamming_decode_nibble(bytes[i]);
}

static bool read_header(const uint8_t *payload, struct page_address *address, unsigned *control)
{
	int nibbles[PAGE_ADDRESS_COLS];

	read_nibbles(payload, PAGE_ADDRESS_COLS, nibbles);
	if (!packet_read_address(nibbles, address) || nibbles[6] < 0 || nibbles[7] < 0)
		return false;
	*control = address->extra >> 1 | (unsigned)nibbles[6] << 2 | (unsigned)nibbles[7] << 6;
	return true;
}

bool packet_has_parity(const uint8_t *payload)
{
	int odd = 0;

	for (int i = 0; i < PAGE_COLS; i++)
		odd += parity_decode(payload[i]) >= 0;
	return odd >= SOUND_BYTES;
}

bool packet_has_header(const uint8_t *payload)
{
	struct page_address address;
	unsigned control;

	return read_header(payload, &address, &control);
}

struct broadcast *broadcast_create(struct page_file *file)
{
	struct broadcast *broadcast = calloc(1, sizeof(*broadcast));

	if (!broadcast)
		return NULL;
	broadcast->file = file;
	broadcast->known = service_create();
	broadcast->rotation = file->choices.live ? rotation_create() : NULL;
	if (!broadcast->known || (file->choices.live && !broadcast->rotation)) {
		broadcast_destroy(broadcast);
		return NULL;
	}
	for (unsigned i = 0; i < PAGE_MAGAZINES; i++) {
		page_init(&broadcast->magazines[i].notice, page_number_make(i + 1, TIME_FILLER));
		broadcast->magazines[i].notice.flags = PAGE_MAGAZINE;
	}
	return broadcast;
}

void broadcast_destroy(struct broadcast *broadcast)
{
	if (!broadcast)
		return;
	service_destroy(broadcast->known);
	rotation_destroy(broadcast->rotation);
	free(broadcast);
}

static bool recall(const struct broadcast *broadcast, unsigned number, unsigned subcode,
		   struct page *page)
{
	int index = service_find_latest(broadcast->known, number, rotation_mask(number, subcode),
					subcode & rotation_mask(number, subcode));

	if (index >= 0)
		service_get(broadcast->known, number, index, page);
	return index >= 0;
}

static bool has_same_packets(const struct page *a, const struct page *b)
{
	for (int slot = 0; a->slots == b->slots && a->slots >> slot; slot++)
		if (page_packet(a, slot) &&
		    memcmp(a->packets[slot], b->packets[slot], sizeof(a->packets[slot])) != 0)
			return false;
	return a->slots == b->slots;
}

/* The header is left out, since its clock makes every transmission differ. */
static bool looks_the_same(const struct page *a, const struct page *b)
{
	return a->flags == b->flags && a->option == b->option &&
	       memcmp(&a->sets, &b->sets, sizeof(a->sets)) == 0 &&
	       memcmp(a->links, b->links, sizeof(a->links)) == 0 &&
	       memcmp(a->codes + 1, b->codes + 1, sizeof(a->codes) - sizeof(a->codes[0])) == 0 &&
	       has_same_packets(a, b);
}

/* Anything in the header but its clock. */
static bool has_new_date(const struct page *page, const struct page *before)
{
	return memcmp(page->codes[0], before->codes[0], PAGE_COLS - CLOCK_COLS) != 0;
}

static int announce(struct broadcast *broadcast, struct page *page)
{
	int result = service_add(broadcast->known, page, broadcast->file->error);

	return result < 0 ? result : page_file_give(broadcast->file, page);
}

static int withdraw_stale(struct broadcast *broadcast, unsigned number)
{
	int result = 0;

	for (int subcode;
	     result == 0 && (subcode = rotation_take_stale(broadcast->rotation, number)) >= 0;) {
		struct page page;

		page_init(&page, number);
		page.subcode = (uint16_t)subcode;
		page.flags = PAGE_WITHDRAWN;
		result = announce(broadcast, &page);
	}
	return result;
}

/* While live, a subpage is news also when its turn comes round. */
static int give(struct broadcast *broadcast, struct magazine *magazine)
{
	struct page *page = &magazine->page, before;
	bool counts = broadcast->rotation && !magazine->counted;
	int turned = 0, result = 0;

	if (!magazine->open)
		return 0;
	if (counts)
		turned = rotation_note(broadcast->rotation, page->number, page->subcode,
				       broadcast->losses);
	if (turned < 0)
		return page_file_no_memory(broadcast->file);
	magazine->counted = true;
	if (magazine->enhanced) {
		memset(page->characters, 0, sizeof(page->characters));
		packet_lay_characters(page);
	}
	if (turned || !recall(broadcast, page->number, page->subcode, &before) ||
	    !looks_the_same(page, &before) || (broadcast->rotation && has_new_date(page, &before)))
		result = announce(broadcast, page);
	return result == 0 && counts ? withdraw_stale(broadcast, page->number) : result;
}

static int end_page(struct broadcast *broadcast, struct magazine *magazine)
{
	int result = give(broadcast, magazine);

	magazine->open = false;
	return result;
}

/* A byte that fails its parity leaves what an earlier transmission gave, or else a space. */
static void take_text(uint8_t row[PAGE_COLS], const uint8_t *payload, int from)
{
	for (int x = from; x < PAGE_COLS; x++)
		if (parity_decode(payload[x]) >= 0)
			row[x] = payload[x] & CODE_MASK;
}

static int take_header(struct broadcast *broadcast, unsigned number, const uint8_t *payload)
{
	struct magazine *magazine = &broadcast->magazines[number - 1];
	struct page *page = &magazine->page;
	struct page_address address;
	unsigned control;

	for (struct magazine *other = broadcast->magazines;
	     other < broadcast->magazines + PAGE_MAGAZINES; other++) {
		int result = other == magazine || other->serial ? end_page(broadcast, other) : 0;

		if (result < 0)
			return result;
	}
	if (!read_header(payload, &address, &control)) {
		broadcast->losses++;
		return 0;
	}
	if (address.page == TIME_FILLER)
		return 0;

	number = number << 8 | address.page;
	if (address.extra & C4_ERASE || !recall(broadcast, number, address.subcode, page))
		page_init(page, number);
	page->subcode = (uint16_t)address.subcode;
	page->flags |= PAGE_UPDATE | PAGE_BROADCAST;
	page_set_control(page, control);
	take_text(page->codes[0], payload, PAGE_ADDRESS_COLS);
	magazine->open = true;
	magazine->serial = control & C11_SERIAL;
	magazine->enhanced = magazine->counted = magazine->idle = false;
	magazine->coding = CODING_UNSTATED;
	return 0;
}

/* Returns how many are lost. */
static int read_triplets(const uint8_t *payload, int32_t triplets[PACKET_TRIPLETS])
{
	int lost = 0;

	for (int i = 0; i < PACKET_TRIPLETS; i++) {
		triplets[i] = hamming_decode_triplet(payload + 1 + 3 * i);
		lost += triplets[i] < 0;
	}
	return lost;
}

static int take_magazine_packet(struct broadcast *broadcast, struct page *notice,
				unsigned designation, const int32_t triplets[PACKET_TRIPLETS])
{
	struct page before = *notice;

	packet_read(notice, PACKET_MAGAZINE_SETS, designation, triplets);
	return looks_the_same(notice, &before) ? 0 : page_file_give(broadcast->file, notice);
}

/* Packets 26 to 29. */
static int take_designated(struct broadcast *broadcast, struct packet_address address,
			   const uint8_t *payload)
{
	struct magazine *magazine = &broadcast->magazines[address.magazine - 1];
	int designation = hamming_decode_nibble(payload[0]);
	int32_t triplets[PACKET_TRIPLETS];
	int nibbles[LINK_NIBBLES];

	if (designation < 0 || (!magazine->open && address.packet != PACKET_MAGAZINE_SETS))
		return 0;
	if (address.packet == PACKET_LINKS && designation == 0) {
		read_nibbles(payload + 1, ARRAY_LEN(nibbles), nibbles);
		packet_read_links(&magazine->page, nibbles);
		return 0;
	}
	read_triplets(payload, triplets);
	if (address.packet == PACKET_MAGAZINE_SETS)
		return take_magazine_packet(broadcast, &magazine->notice, (unsigned)designation,
					    triplets);
	if (address.packet == PACKET_PAGE_SETS && designation == 0 && triplets[0] >= 0)
		magazine->coding = (int)packet_bits(triplets, STYLE_CODING, 3);
	/* A page's X/26 is sent whole, and a page of objects may be sent in part. */
	if (address.packet == PACKET_CHARACTERS && !magazine->enhanced &&
	    !(magazine->page.flags & PAGE_DATA))
		magazine->page.slots &= ~ENHANCEMENT_SLOTS;
	magazine->enhanced |= address.packet == PACKET_CHARACTERS;
	packet_read(&magazine->page, address.packet, (unsigned)designation, triplets);
	return 0;
}

static int take_service_data(struct broadcast *broadcast, const uint8_t *payload)
{
	int nibbles[1 + ADDRESS_NIBBLES];
	struct page_address first;
	struct page page;

	read_nibbles(payload, ARRAY_LEN(nibbles), nibbles);
	if (nibbles[0] < 0 || nibbles[0] > LAST_SERVICE_DESIGNATION ||
	    !packet_read_address(nibbles + 1, &first))
		return 0;
	options_init_page(&page);
	page_set_link(&page, LINK_INDEX, page_number_make(first.extra, first.page), first.subcode);
	if (memcmp(&page.links[LINK_INDEX], &broadcast->first, sizeof(broadcast->first)) == 0)
		return 0;
	broadcast->first = page.links[LINK_INDEX];
	return page_file_give(broadcast->file, &page);
}

static bool all_bytes(const uint8_t *payload, bool (*test)(uint8_t byte))
{
	for (int x = 0; x < PAGE_COLS; x++)
		if (!test(payload[x]))
			return false;
	return true;
}

static bool is_odd(uint8_t byte)
{
	return parity_decode(byte) >= 0;
}

/*
 * Keeps a row of triplets as a TTI file has it, with six bits in each code. Pages of objects should
 * say that they are coded so, but no text would pass for thirteen of them.
 */
static bool take_triplet_row(struct magazine *magazine, int y, const uint8_t *payload)
{
	struct page *page = &magazine->page;
	int32_t triplets[PACKET_TRIPLETS];
	int lost = read_triplets(payload, triplets);

	if (magazine->coding == CODING_UNSTATED ? lost || all_bytes(payload, is_odd)
						: magazine->coding != CODING_TRIPLETS)
		return false;
	page->flags |= PAGE_DATA;
	page->coding = CODING_TRIPLETS;
	if (y == PAGE_ROWS)
		page_set_packet(page, SLOT_ROW_25, triplets);
	for (int i = 0; y < PAGE_ROWS && i < 3 * PACKET_TRIPLETS; i++)
		if (triplets[i / 3] >= 0)
			page->codes[y][1 + i] = '@' + (triplets[i / 3] >> 6 * (i % 3) & 0x3F);
	return true;
}

static void take_row(struct magazine *magazine, int y, const uint8_t *payload)
{
	struct page *page = &magazine->page;

	if ((page->flags & PAGE_DATA || !page_number_is_decimal(page->number)) &&
	    take_triplet_row(magazine, y, payload))
		return;
	if (table_is_of_nibbles(page->number) && all_bytes(payload, hamming_is_exact))
		page->flags |= PAGE_DATA;
	if (y < PAGE_ROWS)
		take_text(page->codes[y], payload, 0);
}

/* Correction makes an address of a third of all noise, which must not be taken for a row. */
static bool is_noise(const uint8_t packet[T42_PACKET_SIZE])
{
	return !t42_address_is_exact(packet) && !packet_has_parity(packet + T42_ADDRESS_SIZE);
}

static void pass_on(const struct broadcast *broadcast, const uint8_t packet[T42_PACKET_SIZE])
{
	const struct page_sink *sink = broadcast->file->sink;

	if (broadcast->file->choices.live && sink->packet)
		sink->packet(sink->user, packet);
}

int broadcast_take(struct broadcast *broadcast, const uint8_t packet[T42_PACKET_SIZE])
{
	const uint8_t *payload = packet + T42_ADDRESS_SIZE;
	struct packet_address address;

	if (!packet_get_address(packet, &address)) {
		broadcast->losses += !packet_is_empty(packet);
		return 0;
	}

	struct magazine *magazine = &broadcast->magazines[address.magazine - 1];

	pass_on(broadcast, packet);
	if (address.packet == PACKET_HEADER)
		memcpy(magazine->header, packet, T42_PACKET_SIZE);
	if (address.packet < PACKET_MAGAZINE_SETS)
		magazine->idle = false;
	if (address.packet >= PACKET_CHARACTERS && address.packet <= PACKET_MAGAZINE_SETS)
		return take_designated(broadcast, address, payload);
	if (is_noise(packet))
		return 0;
	if (address.packet == PACKET_HEADER)
		return take_header(broadcast, address.magazine, payload);
	if (address.packet == PACKET_SERVICE_DATA && address.magazine == PAGE_MAGAZINES)
		return take_service_data(broadcast, payload);
	if (address.packet <= PAGE_ROWS && magazine->open)
		take_row(magazine, address.packet, payload);
	return 0;
}

bool broadcast_has_first_page(const struct broadcast *broadcast)
{
	return broadcast->first.number != PAGE_NONE;
}

int broadcast_interrupt(struct broadcast *broadcast)
{
	int result = 0;

	for (int i = 0; i < PAGE_MAGAZINES && result == 0; i++) {
		struct magazine *magazine = &broadcast->magazines[i];

		if (magazine->open) {
			header_make_filler(magazine->header);
			pass_on(broadcast, magazine->header);
		}
		result = end_page(broadcast, magazine);
	}
	broadcast->losses++;
	return result;
}

int broadcast_flush(struct broadcast *broadcast)
{
	int result = 0;

	for (int i = 0; i < PAGE_MAGAZINES && result == 0; i++)
		result = give(broadcast, &broadcast->magazines[i]);
	return result;
}

int broadcast_flush_subtitles(struct broadcast *broadcast)
{
	int result = 0;

	for (int i = 0; i < PAGE_MAGAZINES && result == 0; i++) {
		struct magazine *magazine = &broadcast->magazines[i];

		if (magazine->idle && magazine->page.flags & PAGE_BOXED)
			result = give(broadcast, magazine);
		magazine->idle = true;
	}
	return result;
}
