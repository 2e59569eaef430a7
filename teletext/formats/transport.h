/* The packets of an MPEG transport stream (ISO 13818-1), and how to find them among bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TRANSPORT_SIZE = 188, TRANSPORT_PIDS = 0x2000 };

struct transport_packet {
	unsigned pid, counter;
	bool starts; /* A PES packet or a section starts in it. */
	bool scrambled;
	bool discontinuous; /* Its counter is allowed to jump. */
	const uint8_t *payload;
	size_t size;
};

/*
 * How far apart the packets are, in a stream that starts with these bytes; 0 if it is none. Some
 * recorders keep a time or the error correction with each.
 */
size_t transport_find_pitch(const uint8_t *bytes, size_t size);

/*
 * Steps *at over the next packet, and over any bytes that belong to none. False, with *at as far as
 * it could get, if that takes more bytes. Unless `patient`, the last packet is taken on trust.
 */
bool transport_next(const uint8_t **at, const uint8_t *end, size_t pitch, bool patient,
		    struct transport_packet *packet);
