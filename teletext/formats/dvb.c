/*
 * Teletext in a DVB transport stream (EN 300 472). It is found by what its PES packets hold, so a
 * stream that has been cut down to one PID, without its tables, is read as well as a multiplex.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "parser/teletext/region.h"
#include "teletext/formats/broadcast.h"
#include "teletext/formats/programmes.h"
#include "teletext/options.h"

#define PES_START "\0\0\1\xBD"

enum { PES_HEADER_SIZE_AT = 8, COUNTER_MASK = 0xF, SNIFF_OVERLAP = 8 * TRANSPORT_SIZE };

/* A data unit is its kind and its size, then a line's number, the framing code and a packet. */
enum { UNIT_PAGES = 0x02, UNIT_SUBTITLES = 0x03, UNIT_STUFFING = 0xFF, UNIT_HEADER_SIZE = 2 };
enum { UNIT_PACKET_AT = 4, UNIT_SIZE = UNIT_PACKET_AT + T42_PACKET_SIZE };

/* The streams are listed after so many packets, which is some seconds of a whole multiplex. */
enum { PACKETS_BEFORE_LIST = 50000, PES_BEFORE_LIST = 200 };

struct dvb {
	struct page_file *file;
	struct broadcast *broadcast;
	size_t pitch;
	struct programmes programmes;
	uint64_t packets, pes_packets;
	int listed; /* How many streams there were then, or -1. */
	bool has_scrambled, has_told_map, has_warned;

	/* The stream that is being read. */
	unsigned pid;
	bool found, in_step;
	unsigned counter;
	uint8_t last[TRANSPORT_SIZE]; /* Its last payload. */
	uint8_t unread[UNIT_HEADER_SIZE + UINT8_MAX + TRANSPORT_SIZE];
	size_t unread_size;
};

static bool recognise(const uint8_t *bytes, size_t size, size_t seen)
{
	size_t from = seen > SNIFF_OVERLAP ? MIN(seen - SNIFF_OVERLAP, size) : 0;

	return transport_find_pitch(bytes + from, size - from) != 0;
}

static void *create(struct page_file *file, struct broadcast *broadcast)
{
	struct dvb *dvb = calloc(1, sizeof(*dvb));

	if (!dvb)
		return NULL;
	dvb->file = file;
	dvb->broadcast = broadcast;
	dvb->pid = file->choices.pid;
	dvb->listed = -1;
	return dvb;
}

/* Where the data units start in a packet that opens a PES packet of VBI data; or 0. */
static size_t units_at(const struct transport_packet *packet)
{
	if (packet->size <= PES_HEADER_SIZE_AT ||
	    memcmp(packet->payload, PES_START, sizeof(PES_START) - 1) != 0)
		return 0;

	size_t at = PES_HEADER_SIZE_AT + 1U + packet->payload[PES_HEADER_SIZE_AT];
	uint8_t kind = at < packet->size ? packet->payload[at] : 0;

	/* EN 301 775 adds the second range. */
	return (kind >= 0x10 && kind <= 0x1F) || (kind >= 0x99 && kind <= 0x9B) ? at + 1 : 0;
}

static bool is_teletext(const uint8_t *unit)
{
	return (unit[0] == UNIT_PAGES || unit[0] == UNIT_SUBTITLES) &&
	       unit[1] == UNIT_SIZE - UNIT_HEADER_SIZE;
}

/* Other VBI data, such as the signal for a wide screen, may have a stream of its own. */
static bool has_teletext(const struct transport_packet *packet, size_t at)
{
	for (; at && at + UNIT_HEADER_SIZE <= packet->size;
	     at += UNIT_HEADER_SIZE + packet->payload[at + 1])
		if (is_teletext(packet->payload + at))
			return true;
	return false;
}

static uint8_t reversed(uint8_t byte)
{
	static const uint8_t nibbles[] = { 0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15 };

	return (uint8_t)(nibbles[byte & 0xF] << 4 | nibbles[byte >> 4]);
}

static int lose_step(struct dvb *dvb)
{
	if (!dvb->has_warned)
		page_file_warn(dvb->file,
			       "packets are lost or damaged, so some pages may lack rows");
	dvb->has_warned = true;
	dvb->in_step = false;
	return broadcast_interrupt(dvb->broadcast);
}

static int take_units(struct dvb *dvb, const uint8_t *bytes, size_t size)
{
	const uint8_t *unit = dvb->unread, *end = dvb->unread + dvb->unread_size + size;
	int result = 0;

	memcpy(dvb->unread + dvb->unread_size, bytes, size);
	for (; result == 0 && end - unit >= UNIT_HEADER_SIZE &&
	       end - unit >= UNIT_HEADER_SIZE + unit[1];
	     unit += UNIT_HEADER_SIZE + unit[1]) {
		uint8_t packet[T42_PACKET_SIZE];

		if (!is_teletext(unit))
			continue;
		for (size_t i = 0; i < sizeof(packet); i++)
			packet[i] = reversed(unit[UNIT_PACKET_AT + i]);
		result = broadcast_take(dvb->broadcast, packet);
	}
	dvb->unread_size = result < 0 ? 0 : (size_t)(end - unit);
	memmove(dvb->unread, unit, dvb->unread_size);
	return result;
}

/* Units should fill a packet exactly, so the stream can go on at once after a loss. */
static bool starts_with_unit(const struct transport_packet *packet)
{
	return packet->size % UNIT_SIZE == 0 && is_teletext(packet->payload);
}

static int take_payload(struct dvb *dvb, const struct transport_packet *packet, size_t at)
{
	unsigned step = (packet->counter - dvb->counter) & COUNTER_MASK;
	int result = 0;

	/* A packet may be sent twice. Some programs never count at all. */
	if (dvb->found && step == 0 && memcmp(dvb->last, packet->payload, packet->size) == 0)
		return 0;
	/* A unit that a PES packet leaves unfinished has had its size damaged. */
	if (dvb->found && ((step > 1 && !packet->discontinuous) ||
			   (at && dvb->unread_size > 0 && dvb->unread[0] != UNIT_STUFFING)))
		result = lose_step(dvb);
	dvb->found = true;
	dvb->counter = packet->counter;
	memcpy(dvb->last, packet->payload, packet->size);
	if (packet->starts || !dvb->in_step) {
		dvb->in_step = at || (!packet->starts && starts_with_unit(packet));
		dvb->unread_size = 0;
	}
	if (result == 0 && packet->starts && !at)
		result = lose_step(dvb);
	return result == 0 && dvb->in_step
		       ? take_units(dvb, packet->payload + at, packet->size - at)
		       : result;
}

/* The map names a first page and a language. Packet 8/30 and the pages themselves know better. */
static int tell_map(struct dvb *dvb)
{
	const struct teletext_stream *stream = programmes_stream(&dvb->programmes, dvb->pid);
	struct page page;

	if (!stream || !stream->programme)
		return 0;
	dvb->has_told_map = true;
	options_init_page(&page);
	if (!broadcast_has_first_page(dvb->broadcast))
		page_set_link(&page, LINK_INDEX, stream->first_page, SUBCODE_ANY);
	if (region_of_language(stream->language) != REGION_GUESSED)
		page.sets.first = (uint8_t)region_of_language(stream->language);
	return page_file_give(dvb->file, &page);
}

static void list_streams(struct dvb *dvb)
{
	const struct programmes *programmes = &dvb->programmes;
	bool is_clear = programmes->count == 1 && dvb->found;

	if (dvb->listed == programmes->count || is_clear || (dvb->found && dvb->file->choices.pid))
		return;
	dvb->listed = programmes->count;
	if (programmes->count == 0)
		return;
	page_file_warn(dvb->file, "choose its Teletext with --pid and one of these:");
	for (int i = 0; i < programmes->count; i++) {
		struct buffer line = { 0 };

		programmes_describe(programmes, &programmes->streams[i], &line);
		page_file_warn(dvb->file, "  --pid %s%s", buffer_text(&line),
			       dvb->found && programmes->streams[i].pid == dvb->pid
				       ? ", which is the one in use"
				       : "");
		buffer_free(&line);
	}
}

static int take_packet(struct dvb *dvb, const struct transport_packet *packet)
{
	size_t at = packet->starts && !packet->scrambled ? units_at(packet) : 0;
	bool has_map = false;
	int result = 0;

	dvb->has_scrambled |= packet->scrambled;
	if (has_teletext(packet, at)) {
		programmes_stream(&dvb->programmes, packet->pid);
		dvb->pid = dvb->pid ? dvb->pid : packet->pid;
		dvb->pes_packets++;
	} else if (!packet->scrambled && !(dvb->found && packet->pid == dvb->pid)) {
		has_map = programmes_take(&dvb->programmes, packet);
	}
	if (dvb->pid && packet->pid == dvb->pid && !packet->scrambled && (at || dvb->found))
		result = take_payload(dvb, packet, at);
	if (result == 0 && dvb->found && !dvb->has_told_map && (at || has_map))
		result = tell_map(dvb);
	if (++dvb->packets == PACKETS_BEFORE_LIST && dvb->programmes.count == 0 &&
	    dvb->file->choices.live)
		page_file_warn(
			dvb->file,
			"there is no Teletext in it so far; dvbv5-zap needs -P to pass it on");
	if (dvb->packets >= PACKETS_BEFORE_LIST || dvb->pes_packets >= PES_BEFORE_LIST)
		list_streams(dvb);
	return result;
}

static ssize_t take(void *state, const uint8_t *bytes, size_t size, bool patient)
{
	struct dvb *dvb = state;
	struct transport_packet packet;
	const uint8_t *at = bytes;

	if (!dvb->pitch) {
		dvb->pitch = transport_find_pitch(bytes, size);
		dvb->pitch = MAX(dvb->pitch, TRANSPORT_SIZE);
	}
	while (transport_next(&at, bytes + size, dvb->pitch, patient, &packet)) {
		int result = take_packet(dvb, &packet);

		if (result < 0)
			return result;
	}
	return at - bytes;
}

static int finish(void *state)
{
	struct dvb *dvb = state;

	list_streams(dvb);
	if (dvb->found)
		return 0;
	if (dvb->file->choices.pid)
		return page_file_fail(dvb->file, "there is no Teletext on PID %u", dvb->pid);
	return page_file_fail(dvb->file, "there is no Teletext in this transport stream%s",
			      dvb->has_scrambled ? ", or it is scrambled"
						 : "; record it with all its PIDs");
}

const struct stream_format dvb_format = { recognise, create, free, take, finish };
