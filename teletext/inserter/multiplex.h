/*
 * Shares the lines of each frame among the magazines, each of which keeps its order.
 *
 * A frame is shown again when the next is late, and no driver says which field comes first. So in
 * any one frame a magazine has either a header or the packets after one, and never both. Whatever
 * is repeated or exchanged, a row then follows its own header.
 */
#pragma once

#include "base/buffer.h"
#include "parser/teletext/page.h"
#include "teletext/vbi.h"

/* Magazine N has lane N - 1. The last is for packets that belong to no page. */
enum { LANE_OTHER = PAGE_MAGAZINES, LANES };

struct lane {
	int weight; /* Busy lanes get lines in proportion to this, plus a little. */

	struct buffer queue;
	size_t sent;
	uint64_t due;
	int header_line; /* In the last frame, counting from 1; or 0. */
};

/* Start from `{ 0 }`. */
struct multiplex {
	struct lane lanes[LANES];
	uint64_t clock;
};

/* Drops all that is waiting, and frees it. */
void multiplex_clear(struct multiplex *multiplex);

void multiplex_add(struct multiplex *multiplex, int lane, const uint8_t packet[VBI_PACKET_SIZE],
		   bool is_header);

/* How many packets are waiting. */
size_t multiplex_waiting(const struct multiplex *multiplex, int lane);

/* Returns how many lines have a packet. */
int multiplex_fill(struct multiplex *multiplex, struct vbi_frame *frame);
