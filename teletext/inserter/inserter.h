/* An inserter: a service, or the packets of another broadcast, in; a frame's packets at a time out.
 */
#pragma once

#include "teletext/header.h"
#include "teletext/service.h"
#include "teletext/vbi.h"

enum inserter_mode {
	INSERTER_ENDLESS, /* Each page in turn, with the subpage that its carousel has reached. */
	INSERTER_ONCE,	  /* Every subpage, and then no more. */
};

struct inserter;

/* NULL if memory runs out. */
struct inserter *inserter_create(enum inserter_mode mode);
void inserter_destroy(struct inserter *inserter);

/* A frame may not have gone out, so what follows must not depend on it. */
void inserter_restart(struct inserter *inserter);

/*
 * Queues the next pages of the service, which may be another at each call. `region` is for a
 * service that states none. Call it before each frame, unless a broadcast is passing through.
 */
void inserter_feed(struct inserter *inserter, const struct service *service, unsigned region,
		   const struct moment *moment);

/* Queues a packet of another broadcast. One in serial mode is made parallel. */
void inserter_pass(struct inserter *inserter, const uint8_t packet[VBI_PACKET_SIZE]);

/* How many packets are queued. */
size_t inserter_waiting(const struct inserter *inserter);

/* Returns how many lines have a packet. */
int inserter_fill(struct inserter *inserter, struct vbi_frame *frame);
