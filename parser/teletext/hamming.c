#include "parser/teletext/hamming.h"

#include "base/macros.h"

static const uint8_t words[] = { HAMMING_ZERO, 0x02, 0x49, 0x5E, 0x64, 0x73, 0x38, 0x2F,
				 0xD0,	       0xC7, 0x8C, 0x9B, 0xA1, 0xB6, 0xFD, 0xEA };

/* Counting a triplet's bits from 1, test N covers those up to 23 whose number has bit N set. */
static const uint32_t tests[] = { 0x555555, 0x666666, 0x787878, 0x007F80, 0x7F8000 };

bool hamming_is_exact(uint8_t byte)
{
	/* The data are the odd bits. */
	return byte == words[(byte >> 1 & 1) | (byte >> 2 & 2) | (byte >> 3 & 4) | (byte >> 4 & 8)];
}

int hamming_decode_nibble(uint8_t byte)
{
	for (int nibble = 0; nibble < (int)ARRAY_LEN(words); nibble++) {
		unsigned wrong = byte ^ words[nibble];

		if ((wrong & (wrong - 1)) == 0)
			return nibble;
	}
	return -1;
}

int32_t hamming_decode_triplet(const uint8_t bytes[3])
{
	enum { LAST_TESTED = 23 };
	uint32_t bits = bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16;
	unsigned wrong = 0;

	for (unsigned i = 0; i < ARRAY_LEN(tests); i++)
		wrong |= (unsigned)!__builtin_parity(bits & tests[i]) << i;
	/* The whole has odd parity too. If that holds though a test fails, two bits are wrong. */
	if (wrong && (__builtin_parity(bits) || wrong > LAST_TESTED))
		return -1;
	if (wrong)
		bits ^= 1U << (wrong - 1);
	return (int32_t)((bits >> 2 & 0x1) | (bits >> 3 & 0xE) | (bits >> 4 & 0x7F0) |
			 (bits >> 5 & 0x3F800));
}

uint8_t hamming_encode_nibble(unsigned nibble)
{
	return words[nibble & 0xF];
}

void hamming_encode_triplet(int32_t triplet, uint8_t bytes[3])
{
	uint32_t data = (uint32_t)MAX(triplet, 0);
	uint32_t bits =
		(data & 0x1) << 2 | (data & 0xE) << 3 | (data & 0x7F0) << 4 | (data & 0x3F800) << 5;

	for (unsigned i = 0; i < ARRAY_LEN(tests); i++)
		bits |= (uint32_t)!__builtin_parity(bits & tests[i]) << ((1U << i) - 1);
	bits |= (uint32_t)!__builtin_parity(bits) << 23;
	bits ^= triplet < 0 ? 3 : 0;
	for (int i = 0; i < 3; i++)
		bytes[i] = (uint8_t)(bits >> 8 * i);
}
