/* The control socket: accepts callers, and keeps any of them from holding the console up. */
#pragma once

#include "daemon/worker/stage/stage.h"

enum {
	SERVER_MAX_CALLERS = 128,
	SERVER_MAX_GUESTS = 96,	       /* Of those, callers who are only in the group. */
	SERVER_PATIENCE_MS = 10000,    /* For a request to come, and for an answer to be read. */
	SERVER_MAX_BACKLOG = 64 << 20, /* Bytes of unread answers, over all callers. */
};

/* Serves start->control, which it leaves open. NULL if memory runs out. */
struct server *server_create(struct loop *loop, struct stage *stage, struct link *link,
			     const struct worker_start *start);
void server_destroy(struct server *server);

/* Ends the calls of the user who has logged out. */
void server_end_session(struct server *server);

/* Leaves new calls to the next worker. True once no caller is waiting for a short answer. */
bool server_wind_down(struct server *server);
