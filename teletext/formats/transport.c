#include "teletext/formats/transport.h"

#include <string.h>

#include "base/macros.h"

enum { SYNC = 0x47, HEADER_SIZE = 4 };

/* So many packets in a row show a stream. It takes fewer where it starts with the first of them. */
enum { CONVINCING = 5, CONVINCING_AT_START = 2 };

/* Bits of the header's second byte, of its fourth, and of the adaptation field's flags. */
enum { DAMAGED = 0x80, STARTS = 0x40 };
enum { SCRAMBLED = 0xC0, HAS_ADAPTATION = 0x20, HAS_PAYLOAD = 0x10, COUNTER_MASK = 0xF };
enum { DISCONTINUOUS = 0x80 };

static bool may_be_header(const uint8_t *bytes)
{
	return bytes[0] == SYNC && bytes[3] & (HAS_ADAPTATION | HAS_PAYLOAD);
}

static bool has_run(const uint8_t *bytes, size_t size, size_t at, size_t pitch)
{
	int count = 0;

	for (size_t next = at; count < CONVINCING; next += pitch, count++) {
		if (next + HEADER_SIZE > size)
			return at == 0 && count >= CONVINCING_AT_START && size % pitch == 0;
		if (!may_be_header(bytes + next))
			return false;
	}
	return true;
}

size_t transport_find_pitch(const uint8_t *bytes, size_t size)
{
	static const size_t pitches[] = { TRANSPORT_SIZE, TRANSPORT_SIZE + 4, TRANSPORT_SIZE + 16 };

	/* Text has no zeros, and every table and PES packet starts with one. */
	if (!memchr(bytes, 0, size))
		return 0;
	for (const uint8_t *at = bytes; (at = memchr(at, SYNC, size - (size_t)(at - bytes))); at++)
		for (size_t i = 0; i < ARRAY_LEN(pitches); i++)
			if (has_run(bytes, size, (size_t)(at - bytes), pitches[i]))
				return pitches[i];
	return 0;
}

/* False if it is damaged or has no payload. */
static bool read_packet(const uint8_t *bytes, struct transport_packet *packet)
{
	bool adapted = bytes[3] & HAS_ADAPTATION;
	size_t skipped = HEADER_SIZE + (adapted ? 1U + bytes[HEADER_SIZE] : 0);

	if (bytes[1] & DAMAGED || !(bytes[3] & HAS_PAYLOAD) || skipped >= TRANSPORT_SIZE)
		return false;
	*packet = (struct transport_packet){
		.pid = (unsigned)(bytes[1] << 8 | bytes[2]) % TRANSPORT_PIDS,
		.counter = bytes[3] & COUNTER_MASK,
		.starts = bytes[1] & STARTS,
		.scrambled = bytes[3] & SCRAMBLED,
		.discontinuous =
			adapted && bytes[HEADER_SIZE] && bytes[HEADER_SIZE + 1] & DISCONTINUOUS,
		.payload = bytes + skipped,
		.size = TRANSPORT_SIZE - skipped,
	};
	return true;
}

/* Where the next packet is not in its place, this one is still whole unless another starts inside.
 */
static bool is_whole(const uint8_t *at, const uint8_t *end, size_t pitch)
{
	if (end - at <= (ptrdiff_t)pitch || at[pitch] == SYNC)
		return true;
	for (const uint8_t *other = at + 1;
	     other < at + TRANSPORT_SIZE && end - other > (ptrdiff_t)pitch; other++)
		if (may_be_header(other) && other[pitch] == SYNC)
			return false;
	return true;
}

bool transport_next(const uint8_t **at, const uint8_t *end, size_t pitch, bool patient,
		    struct transport_packet *packet)
{
	while (end - *at >= TRANSPORT_SIZE) {
		const uint8_t *start = *at;
		size_t left = (size_t)(end - start);

		if (patient && (left <= pitch || (start[pitch] != SYNC && left <= 2 * pitch)))
			break;
		if (!may_be_header(start) || !is_whole(start, end, pitch)) {
			++*at;
			continue;
		}
		*at += MIN(pitch, left);
		if (read_packet(start, packet))
			return true;
	}
	return false;
}
