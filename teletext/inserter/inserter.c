#include "teletext/inserter/inserter.h"

#include <stdlib.h>
#include <string.h>

#include "parser/teletext/region.h"
#include "parser/teletext/tables.h"
#include "teletext/encode.h"
#include "teletext/formats/broadcast.h"
#include "teletext/inserter/multiplex.h"
#include "teletext/inserter/transcribe.h"

/* Objects and glyphs must come at least every 20 seconds, however long the cycle (annex B.6). */
enum { TABLES_REST_MS = 10000 };

/* What was last sent at a page number. */
struct carousel {
	int64_t turns_at;
	uint64_t layout; /* 0 if nothing was. */
	uint16_t index, check;
};

/* The next subpage to look at. */
struct place {
	unsigned page; /* Within the magazine. */
	int index;
};

struct magazine {
	struct place pages, tables;
	int64_t tables_at;
	unsigned open;	 /* The page of its last header, if that was one of ours; or PAGE_NONE. */
	bool is_passing; /* That header was another broadcast's. */
	uint8_t header[VBI_PACKET_SIZE];
};

struct inserter {
	enum inserter_mode mode;
	struct multiplex multiplex;
	struct magazine magazines[PAGE_MAGAZINES];
	struct magazine *serial; /* The one that any header ends, or NULL. */
	bool has_told_time;
	time_t told_time;
	struct carousel carousels[PAGE_LAST - PAGE_FIRST + 1];
};

/* One call of inserter_feed(), for one magazine. */
struct feed {
	struct inserter *inserter;
	const struct service *service;
	unsigned region;
	const struct moment *moment;
	int lane;
};

struct inserter *inserter_create(enum inserter_mode mode)
{
	struct inserter *inserter = calloc(1, sizeof(*inserter));

	if (inserter)
		inserter->mode = mode;
	return inserter;
}

void inserter_destroy(struct inserter *inserter)
{
	if (inserter)
		multiplex_clear(&inserter->multiplex);
	free(inserter);
}

void inserter_restart(struct inserter *inserter)
{
	multiplex_clear(&inserter->multiplex);
	for (int i = 0; i < PAGE_MAGAZINES; i++)
		inserter->magazines[i].is_passing = false;
	for (size_t i = 0; i < ARRAY_LEN(inserter->carousels); i++)
		inserter->carousels[i].layout = 0;
}

/* A set shows a page when a header with another number ends it. */
static void end_page(struct inserter *inserter, struct magazine *magazine)
{
	if (magazine->open == PAGE_NONE && !magazine->is_passing)
		return;
	header_make_filler(magazine->header);
	multiplex_add(&inserter->multiplex, (int)(magazine - inserter->magazines), magazine->header,
		      true);
	magazine->open = PAGE_NONE;
	magazine->is_passing = false;
}

/* Nothing in a broadcast's hidden page says that it is for display. */
static bool is_data(const struct page *page)
{
	return page->flags & PAGE_DATA ||
	       (!page_number_is_decimal(page->number) &&
		(page->flags & PAGE_BROADCAST || table_is_of_nibbles(page->number)));
}

/* A file's own are kept if they tell its subpages apart. Those of data count from 0. */
static uint16_t subcode_for(const struct service *service, const struct page *page, int index)
{
	int count = service_count(service, page->number);
	bool usable = count == 1 || is_data(page) || service_subcode(service, page->number, 0) > 0;

	for (int i = 1; usable && i < count; i++)
		usable = service_subcode(service, page->number, i) >
			 service_subcode(service, page->number, i - 1);
	if (usable)
		return page->subcode == SUBCODE_ANY ? 0 : page->subcode;
	if (is_data(page))
		return (uint16_t)(index & SUBCODE_ANY);
	return page_subcode_at(index);
}

/* On a page of data, the style that its magazine has lent it would say that it is for display. */
static void drop_lent_style(const struct service *service, struct page *page)
{
	struct page bare;

	page_init(&bare, page->number);
	service_complete(service, &bare);
	if (page->flags & PAGE_DATA || (page_packet(&bare, SLOT_STYLE) &&
					memcmp(bare.packets[SLOT_STYLE], page->packets[SLOT_STYLE],
					       sizeof(bare.packets[0])) == 0))
		page->slots &= ~(1U << SLOT_STYLE);
}

static void get_page(const struct feed *feed, unsigned number, int index, struct page *page)
{
	service_get(feed->service, number, index, page);
	page->number = (uint16_t)number;
}

/* Erasing makes a set's screen blink, so a page that only has other text is written over. */
static void send_page(const struct feed *feed, struct page *page, int index)
{
	struct inserter *inserter = feed->inserter;
	struct magazine *magazine = &inserter->magazines[feed->lane];
	struct carousel *carousel = &inserter->carousels[page->number - PAGE_FIRST];
	struct service_options options = service_options_at(feed->service, page->number);
	struct encoded_page encoded;
	uint8_t *header = encoded.packets[0];

	page->subcode = subcode_for(feed->service, page, index);
	header_fill(page, page->number, &options, feed->moment);
	if (is_data(page))
		drop_lent_style(feed->service, page);
	else
		page_transcribe(page, region_prefer(options.region, feed->region));
	encode_page(page, &encoded);
	header_set(header, HEADER_ERASE,
		   encoded.layout != carousel->layout || index != carousel->index);
	header_set(header, HEADER_UPDATE,
		   carousel->layout && index == carousel->index &&
			   encoded.check != carousel->check);
	header_set(header, HEADER_OUT_OF_SEQUENCE, !page_number_is_decimal(page->number));
	carousel->layout = encoded.layout;
	carousel->check = encoded.check;
	carousel->index = (uint16_t)index;

	if (magazine->open == page->number || magazine->is_passing)
		end_page(inserter, magazine);
	for (int i = 0; i < encoded.count; i++)
		multiplex_add(&inserter->multiplex, feed->lane, encoded.packets[i], i == 0);
	memcpy(magazine->header, header, VBI_PACKET_SIZE);
	magazine->open = page->number;
}

/* It turns only as it is sent, so that a long cycle skips no subpage. */
static void send_carousel(const struct feed *feed, struct page *page, int count)
{
	struct carousel *carousel = &feed->inserter->carousels[page->number - PAGE_FIRST];
	bool turns = feed->moment->now >= carousel->turns_at;
	int index = (carousel->index + (turns && carousel->layout)) % count;

	if (index > 0)
		get_page(feed, page->number, index, page);
	if (turns || index != carousel->index)
		carousel->turns_at = feed->moment->now + page_time(page);
	send_page(feed, page, index);
}

/* Sends the next subpage of the tables, or of the others. False at the end of the magazine. */
static bool send_next(const struct feed *feed, struct place *place, bool tables)
{
	for (; place->page < TIME_FILLER; *place = (struct place){ place->page + 1, 0 }) {
		unsigned number = page_number_make((unsigned)feed->lane + 1, place->page);
		int count = service_count(feed->service, number);
		struct page page;

		if (place->index >= count || (tables && page_number_is_decimal(number)))
			continue;
		get_page(feed, number, place->index, &page);
		if (tables != (is_data(&page) && !page_number_is_decimal(number)))
			continue;
		if (is_data(&page) || feed->inserter->mode == INSERTER_ONCE) {
			send_page(feed, &page, place->index++);
		} else {
			send_carousel(feed, &page, count);
			*place = (struct place){ place->page + 1, 0 };
		}
		return true;
	}
	return false;
}

/* A larger magazine gets more lines, so that all take much the same time to go round. */
static int weigh_magazine(const struct feed *feed)
{
	int most = feed->inserter->mode == INSERTER_ONCE ? UINT8_MAX : 1, weight = 0;

	for (unsigned page = 0; page < TIME_FILLER; page++) {
		int count = service_count(feed->service,
					  page_number_make((unsigned)feed->lane + 1, page));

		weight += MIN(count, most);
	}
	return weight;
}

static void feed_magazine(const struct feed *feed)
{
	struct inserter *inserter = feed->inserter;
	struct magazine *magazine = &inserter->magazines[feed->lane];
	int *weight = &inserter->multiplex.lanes[feed->lane].weight;
	bool once = inserter->mode == INSERTER_ONCE;

	if (*weight == 0)
		*weight = weigh_magazine(feed);
	if (*weight > 0 && feed->moment->now >= magazine->tables_at) {
		if (send_next(feed, &magazine->tables, true))
			return;
		magazine->tables = (struct place){ 0 };
		magazine->tables_at = once ? INT64_MAX : feed->moment->now + TABLES_REST_MS;
	}
	if (*weight > 0 && send_next(feed, &magazine->pages, false))
		return;
	if (*weight > 0 && !once) {
		magazine->pages = (struct place){ 0 };
		*weight = weigh_magazine(feed);
		if (send_next(feed, &magazine->pages, false))
			return;
	}
	end_page(inserter, magazine);
}

void inserter_feed(struct inserter *inserter, const struct service *service, unsigned region,
		   const struct moment *moment)
{
	struct feed feed = { inserter, service, region, moment, 0 };
	uint8_t packet[VBI_PACKET_SIZE];

	for (; feed.lane < PAGE_MAGAZINES; feed.lane++)
		if (multiplex_waiting(&inserter->multiplex, feed.lane) == 0)
			feed_magazine(&feed);
	if (inserter->has_told_time && inserter->told_time == moment->utc)
		return;
	inserter->has_told_time = true;
	inserter->told_time = moment->utc;
	encode_service_data(packet, service_first_page(service), moment);
	multiplex_add(&inserter->multiplex, LANE_OTHER, packet, false);
}

static void pass_header(struct inserter *inserter, int lane, const uint8_t packet[VBI_PACKET_SIZE])
{
	struct magazine *magazine = &inserter->magazines[lane];

	if (inserter->serial && inserter->serial != magazine)
		end_page(inserter, inserter->serial);
	inserter->serial = header_has(packet, HEADER_SERIAL) ? magazine : NULL;
	memcpy(magazine->header, packet, VBI_PACKET_SIZE);
	if (inserter->serial)
		header_set(magazine->header, HEADER_SERIAL, false);
	magazine->open = PAGE_NONE;
	magazine->is_passing = true;
	inserter->multiplex.lanes[lane].weight = 0;
	multiplex_add(&inserter->multiplex, lane, magazine->header, true);
}

/* Inserters fill their spare lines with a blank 8/25 or 8/31, which would only hold up pages. */
static bool is_padding(struct packet_address address, const uint8_t *payload)
{
	return address.magazine == PAGE_MAGAZINES &&
	       (address.packet == PAGE_ROWS || address.packet == PACKET_OTHER_DATA) &&
	       payload[0] == ' ' && memcmp(payload, payload + 1, PAGE_COLS - 1) == 0;
}

void inserter_pass(struct inserter *inserter, const uint8_t packet[VBI_PACKET_SIZE])
{
	struct packet_address address;

	if (!packet_get_address(packet, &address) || is_padding(address, packet + T42_ADDRESS_SIZE))
		return;

	int lane = (int)address.magazine - 1;

	if (address.packet == PACKET_HEADER)
		pass_header(inserter, lane, packet);
	else if (address.packet >= PACKET_MAGAZINE_SETS)
		multiplex_add(&inserter->multiplex, LANE_OTHER, packet, false);
	else if (inserter->magazines[lane].is_passing)
		multiplex_add(&inserter->multiplex, lane, packet, false);
}

size_t inserter_waiting(const struct inserter *inserter)
{
	size_t count = 0;

	for (int lane = 0; lane < LANES; lane++)
		count += multiplex_waiting(&inserter->multiplex, lane);
	return count;
}

int inserter_fill(struct inserter *inserter, struct vbi_frame *frame)
{
	return multiplex_fill(&inserter->multiplex, frame);
}
