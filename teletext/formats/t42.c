/* T42: the packets of a broadcast, 42 bytes each, with nothing between them. */
#include <stdlib.h>
#include <string.h>

#include "parser/teletext/hamming.h"
#include "parser/teletext/packet.h"
#include "teletext/formats/broadcast.h"

enum { SNIFF_PATIENCE = 32 };

struct t42 {
	struct page_file *file;
	struct broadcast *broadcast;
	uint64_t position;
	uint8_t last_address[T42_ADDRESS_SIZE];
	bool has_slipped;
};

static bool starts_as_broadcast(const uint8_t *bytes, size_t size)
{
	int sound = 0, unsound = 0;
	bool has_header = false;

	for (; size >= T42_PACKET_SIZE && unsound < SNIFF_PATIENCE + 4 * sound;
	     bytes += T42_PACKET_SIZE, size -= T42_PACKET_SIZE) {
		const uint8_t *payload = bytes + T42_ADDRESS_SIZE;
		struct packet_address address;

		if (!packet_get_address(bytes, &address)) {
			unsound += !packet_is_empty(bytes);
		} else if (packet_has_parity(payload)) {
			sound++;
			has_header |= address.packet == PACKET_HEADER && packet_has_header(payload);
		} else {
			/* Past the rows, packets are coded in other ways. */
			unsound += address.packet < PACKET_CHARACTERS;
		}
	}
	return has_header && sound >= unsound;
}

static bool recognise(const uint8_t *bytes, size_t size, size_t seen)
{
	if (starts_as_broadcast(bytes, size))
		return true;
	/* Noise or part of a packet may come first. The second byte of any header is a zero. */
	for (size_t at = seen > T42_SYNC_WINDOW ? seen - T42_SYNC_WINDOW : 0; at + 1 < size; at++) {
		const uint8_t *zero = memchr(bytes + at + 1, HAMMING_ZERO, size - at - 1);

		if (!zero)
			break;
		at = (size_t)(zero - bytes) - 1;
		if (t42_is_in_step(bytes + at, size - at) &&
		    starts_as_broadcast(bytes + at, MIN(size - at, T42_SYNC_WINDOW)))
			return true;
	}
	return false;
}

static void *create(struct page_file *file, struct broadcast *broadcast)
{
	struct t42 *t42 = malloc(sizeof(*t42));

	if (t42)
		*t42 = (struct t42){ .file = file, .broadcast = broadcast };
	return t42;
}

static int slip(struct t42 *t42)
{
	if (!t42->has_slipped && t42->file->count > 0) {
		t42->has_slipped = true;
		page_file_warn(
			t42->file,
			"bytes are missing or extra near byte %llu, so some pages may lack rows",
			(unsigned long long)t42->position);
	}
	return broadcast_interrupt(t42->broadcast);
}

/* Headers often follow each other, and a stream of subtitles cannot wait to have them confirmed. */
static bool is_doubtful(const struct t42 *t42, const uint8_t packet[T42_PACKET_SIZE])
{
	struct packet_address address;

	if (!t42_address_is_exact(packet))
		return !packet_is_empty(packet);
	return memcmp(packet, t42->last_address, T42_ADDRESS_SIZE) == 0 &&
	       packet_get_address(packet, &address) && address.packet != PACKET_HEADER;
}

static ssize_t take(void *state, const uint8_t *bytes, size_t size, bool patient)
{
	struct t42 *t42 = state;
	size_t left = size;

	while (left >= T42_PACKET_SIZE) {
		bool doubtful = is_doubtful(t42, bytes);

		if (doubtful && patient && left < T42_SYNC_WINDOW)
			break;

		size_t stray = doubtful || t42->position == 0 ? t42_find_step(bytes, left) : 0;
		size_t used = stray ? stray : T42_PACKET_SIZE;
		int result = stray ? slip(t42) : broadcast_take(t42->broadcast, bytes);

		if (result < 0)
			return result;
		if (!stray)
			memcpy(t42->last_address, bytes, T42_ADDRESS_SIZE);
		t42->position += used;
		bytes += used;
		left -= used;
	}
	return (ssize_t)(size - left);
}

const struct stream_format t42_format = { recognise, create, free, take, NULL };
