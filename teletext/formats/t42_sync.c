#include "teletext/formats/t42_sync.h"

#include <string.h>

#include "base/macros.h"
#include "parser/teletext/hamming.h"

/* Of a window's addresses. Noise gives one that is exact in 256, and text about one in 50. */
enum { CONVINCING = 8 };

/* A header opens with so many bytes that are coded as an address is. */
enum { HEADER_NIBBLES = 10 };

struct tally {
	int exact;
	int varied; /* Those of them that differ from the one before. */
};

bool t42_address_is_exact(const uint8_t *packet)
{
	return hamming_is_exact(packet[0]) && hamming_is_exact(packet[1]);
}

static struct tally count_addresses(const uint8_t *bytes, size_t size, size_t at)
{
	const uint8_t *last = NULL;
	struct tally tally = { 0 };

	for (; at + T42_ADDRESS_SIZE <= MIN(size, T42_SYNC_WINDOW); at += T42_PACKET_SIZE) {
		if (!t42_address_is_exact(bytes + at))
			continue;
		tally.exact++;
		tally.varied += !last || memcmp(last, bytes + at, T42_ADDRESS_SIZE) != 0;
		last = bytes + at;
	}
	return tally;
}

bool t42_is_in_step(const uint8_t *bytes, size_t size)
{
	return count_addresses(bytes, size, 0).varied >= CONVINCING;
}

/*
 * What comes just after an address can pass for one too: a border down a page, which is the same
 * in every row, or the page numbers in a run of headers. So addresses that repeat are a reason to
 * stay, except against a start that is just behind this one.
 */
size_t t42_find_step(const uint8_t *bytes, size_t size)
{
	struct tally here = count_addresses(bytes, size, 0);
	int most = CONVINCING - 1;
	size_t best = 0;

	for (size_t at = 1; at < T42_PACKET_SIZE; at++) {
		int support = at > T42_PACKET_SIZE - HEADER_NIBBLES ? here.varied : here.exact;
		int to_beat = MAX(most, support + support / 2);

		if (to_beat >= T42_SYNC_WINDOW / T42_PACKET_SIZE)
			continue;

		int count = count_addresses(bytes, size, at).varied;

		if (count > to_beat) {
			most = count;
			best = at;
		}
	}
	return best;
}
