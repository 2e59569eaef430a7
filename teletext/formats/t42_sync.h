/*
 * Where the packets of a T42 stream start. Nothing marks the place, so a stream that was joined
 * midway or has lost bytes is set right by looking for addresses at the right spacing.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { T42_PACKET_SIZE = 42, T42_ADDRESS_SIZE = 2, T42_SYNC_WINDOW = 32 * T42_PACKET_SIZE };

/* Whether both bytes of an address came without a wrong bit. */
bool t42_address_is_exact(const uint8_t *packet);

/* Whether the next T42_SYNC_WINDOW bytes, or as many as there are, plainly start with a packet. */
bool t42_is_in_step(const uint8_t *bytes, size_t size);

/* How many of them to skip: less than a packet, and 0 unless another start is much more likely. */
size_t t42_find_step(const uint8_t *bytes, size_t size);
