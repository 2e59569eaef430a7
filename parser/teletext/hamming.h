/* The error protection of broadcast bytes (section 8). Each gives the data, or -1 if it is lost. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The byte for a nibble of 0. */
enum { HAMMING_ZERO = 0x15 };

/* Seven bits with odd parity. */
static inline int parity_decode(uint8_t byte)
{
	return __builtin_parity(byte) ? byte & 0x7F : -1;
}

static inline uint8_t parity_encode(uint8_t code)
{
	return __builtin_parity(code) ? code : code | 0x80;
}

/* Four bits in a byte, and eighteen in three bytes. One wrong bit is put right. */
int hamming_decode_nibble(uint8_t byte);
int32_t hamming_decode_triplet(const uint8_t bytes[3]);

uint8_t hamming_encode_nibble(unsigned nibble);
/* A negative one, which was lost, is given errors that cannot be put right. */
void hamming_encode_triplet(int32_t triplet, uint8_t bytes[3]);

/* Whether a nibble's byte needs no correction. */
bool hamming_is_exact(uint8_t byte);
