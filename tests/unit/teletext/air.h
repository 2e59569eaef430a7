/* A broadcast, made packet by packet. */
#pragma once

#include "tests/unit/teletext/support.h"

enum { PACKET = 42, AIR_PACKETS = 512, ERASE = 1 << 15, SUBTITLE = 1 << 23, SERIAL = 1 << 28 };

#define GERMAN (1U << 31)

extern uint8_t stream[AIR_PACKETS][PACKET];
extern size_t packets;

uint8_t encode_nibble(unsigned nibble);
uint32_t encode_triplet(uint32_t data);

/* Each adds a packet, and returns the 40 bytes after its address. */
uint8_t *row(unsigned magazine, unsigned number, const char *text);
uint8_t *header(unsigned page, unsigned subcode, uint32_t control);
uint8_t *send_nibbles(unsigned magazine, unsigned number, const char *digits);
void send_triplets(unsigned magazine, unsigned number, unsigned designation,
		   const int32_t triplets[PACKET_TRIPLETS]);

/* Both read what has been sent, and start afresh. The first is as read_pages(). */
const struct page *receive(int count);
struct service *receive_live(void);
