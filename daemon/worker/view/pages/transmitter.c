#include "daemon/worker/view/pages/transmitter.h"

/* With no frame for this long, the display has stopped sending. */
enum { SILENCE_MS = 1000 };

/*
 * Five seconds of packets may wait, as a serial broadcast sends one magazine faster than we can.
 * A caller that does not stop then loses them all.
 */
enum { BACKLOG = 5 * 1000 / VBI_FRAME_MS * VBI_LINES, BACKLOG_MAX = 4 * BACKLOG };

void transmitter_stop(struct transmitter *transmitter)
{
	inserter_destroy(transmitter->inserter);
	transmitter->inserter = NULL;
}

bool transmitter_is_on(const struct transmitter *transmitter, int64_t now)
{
	return transmitter->inserter && now - transmitter->asked_at < SILENCE_MS;
}

void transmitter_fill(struct transmitter *transmitter, const struct service *service,
		      unsigned region, const struct moment *moment, bool resumes,
		      struct vbi_frame *frame)
{
	if (!transmitter->inserter)
		transmitter->inserter = inserter_create(INSERTER_ENDLESS);
	else if (resumes || !transmitter_is_on(transmitter, moment->now))
		inserter_restart(transmitter->inserter);
	transmitter->asked_at = moment->now;
	if (!transmitter->inserter)
		return;
	if (!transmitter->is_relaying)
		inserter_feed(transmitter->inserter, service, region, moment);
	inserter_fill(transmitter->inserter, frame);
}

int transmitter_relay(struct transmitter *transmitter, const uint8_t *packets, size_t size,
		      int64_t now)
{
	transmitter->is_relaying = true;
	if (!transmitter_is_on(transmitter, now))
		return 0;
	if (inserter_waiting(transmitter->inserter) > BACKLOG_MAX)
		inserter_restart(transmitter->inserter);
	for (size_t at = 0; at < size; at += VBI_PACKET_SIZE)
		inserter_pass(transmitter->inserter, packets + at);

	int excess = (int)inserter_waiting(transmitter->inserter) - BACKLOG;

	return MAX(excess, 0) * VBI_FRAME_MS / VBI_LINES;
}
