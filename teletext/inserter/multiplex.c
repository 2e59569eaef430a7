#include "teletext/inserter/multiplex.h"

#include <string.h>

enum { LEAST_WEIGHT = 4, STRIDE = 1 << 16 };

struct entry {
	uint8_t packet[VBI_PACKET_SIZE];
	bool is_header;
};

/* What a lane has in the frame that is being filled. */
struct use {
	int header_line;
	bool has_rows;
};

void multiplex_clear(struct multiplex *multiplex)
{
	for (int i = 0; i < LANES; i++)
		buffer_free(&multiplex->lanes[i].queue);
	*multiplex = (struct multiplex){ 0 };
}

void multiplex_add(struct multiplex *multiplex, int lane, const uint8_t packet[VBI_PACKET_SIZE],
		   bool is_header)
{
	struct lane *to = &multiplex->lanes[lane];
	struct entry entry = { .is_header = is_header };

	/* Once memory has run out nothing more is taken, until a page can start afresh. */
	if (to->queue.failed && is_header && multiplex_waiting(multiplex, lane) == 0) {
		buffer_free(&to->queue);
		to->sent = 0;
	}
	memcpy(entry.packet, packet, VBI_PACKET_SIZE);
	buffer_add(&to->queue, &entry, sizeof(entry));
}

size_t multiplex_waiting(const struct multiplex *multiplex, int lane)
{
	return (multiplex->lanes[lane].queue.size - multiplex->lanes[lane].sent) /
	       sizeof(struct entry);
}

static const struct entry *next_entry(const struct lane *lane)
{
	return (const void *)(lane->queue.data + lane->sent);
}

/* A set needs 20 ms to clear a page (annex B.1), and the other field may be the very next. */
static bool is_clearing(const struct lane *lane, int line)
{
	int header = lane->header_line - 1;

	return header >= 0 && line / VBI_FIELD_LINES != header / VBI_FIELD_LINES &&
	       line % VBI_FIELD_LINES <= header % VBI_FIELD_LINES;
}

static bool may_send(const struct lane *lane, struct use use, int line)
{
	return lane->sent < lane->queue.size && !use.header_line &&
	       (next_entry(lane)->is_header ? !use.has_rows : !is_clearing(lane, line));
}

/* A lane that has been idle saves nothing up. */
static void send_next(struct multiplex *multiplex, struct lane *lane, uint8_t *packet)
{
	memcpy(packet, next_entry(lane)->packet, VBI_PACKET_SIZE);
	multiplex->clock = MAX(multiplex->clock, lane->due);
	lane->due = multiplex->clock + (unsigned)(STRIDE / (lane->weight + LEAST_WEIGHT));
	lane->sent += sizeof(struct entry);
	if (2 * lane->sent >= lane->queue.size) {
		buffer_consume(&lane->queue, lane->sent);
		lane->sent = 0;
	}
}

int multiplex_fill(struct multiplex *multiplex, struct vbi_frame *frame)
{
	struct lane *lanes = multiplex->lanes;
	struct use uses[LANES] = { 0 };
	int count = 0;

	memset(frame, 0, sizeof(*frame));
	for (int line = 0; line < VBI_LINES; line++) {
		int chosen = -1;

		for (int i = 0; i < LANES; i++)
			if ((chosen < 0 || lanes[i].due < lanes[chosen].due) &&
			    may_send(&lanes[i], uses[i], line))
				chosen = i;
		if (chosen < 0)
			continue;
		if (next_entry(&lanes[chosen])->is_header)
			uses[chosen].header_line = line + 1;
		else
			uses[chosen].has_rows = true;
		send_next(multiplex, &lanes[chosen], frame->packets[line]);
		count++;
	}
	for (int i = 0; i < LANES; i++)
		lanes[i].header_line = uses[i].header_line;
	return count;
}
