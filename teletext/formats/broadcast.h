/*
 * A receiver: the 42-byte packets of a broadcast in, subpages out. It gives each subpage when it
 * first ends, and again whenever it has changed. Functions return 0 or a negative errno.
 */
#pragma once

#include "parser/teletext/packet.h"
#include "teletext/formats/format.h"
#include "teletext/formats/t42_sync.h"

struct packet_address {
	unsigned magazine; /* 1 to 8 */
	int packet;
};

/* Recorders write zeros for a line without data. */
bool packet_is_empty(const uint8_t packet[T42_PACKET_SIZE]);
/* False if it is lost. */
bool packet_get_address(const uint8_t packet[T42_PACKET_SIZE], struct packet_address *address);
/* For the 40 bytes after the address: whether they are likely to be text, and a header. */
bool packet_has_parity(const uint8_t *payload);
bool packet_has_header(const uint8_t *payload);

/* NULL if memory runs out. */
struct broadcast *broadcast_create(struct page_file *file);
void broadcast_destroy(struct broadcast *broadcast);

int broadcast_take(struct broadcast *broadcast, const uint8_t packet[T42_PACKET_SIZE]);

/* Whether packet 8/30 has named one. */
bool broadcast_has_first_page(const struct broadcast *broadcast);

/* Packets are missing. Headers may be among them, so the next rows belong to no open page. */
int broadcast_interrupt(struct broadcast *broadcast);

/* Gives the pages that are still being sent. They stay open. */
int broadcast_flush(struct broadcast *broadcast);

/* Likewise for a subtitle or a newsflash that has had no packet since the last call. */
int broadcast_flush_subtitles(struct broadcast *broadcast);
