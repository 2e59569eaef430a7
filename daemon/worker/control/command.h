/*
 * A command of the control socket. To add one, write a `struct command` and name it in list.c.
 * Functions return 0 or a negative errno, with call->error filled in; -EINVAL is bad usage.
 */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "base/buffer.h"
#include "daemon/worker/stage/stage.h"

struct call {
	struct stage *stage;
	struct link *link;
	const struct worker_start *start;
	uid_t uid;
	int socket;
	bool is_owner;	    /* Root, or the user who started the daemon. */
	bool by_session;    /* Its access ends at logout. */
	bool at_console;    /* Has ACCESS_CONSOLE. */
	const char **words; /* After the command's name, ending with NULL; only during `start`. */
	int voucher;	    /* A descriptor that came with the request, or -1. */
	int rest_ms;	    /* Set by `data`, to leave the rest of the content unread so long. */
	uint64_t safe;	    /* What call_tell_safe() last told. */
	struct buffer output;
	struct error error;
	void *state; /* The command's own. */
};

enum access {
	ACCESS_CONSOLE, /* Root, the daemon's own user, and the user logged in on the console. */
	ACCESS_GROUP,	/* Also members of the group tvcon. */
};

struct command {
	const char *name;
	enum access access;
	int min_words, max_words;
	int (*start)(struct call *call);

	/* With `end`, the command takes content, and its call lasts as long as the caller likes. */
	int (*item)(struct call *call, const char *name);
	int (*data)(struct call *call, const void *bytes, size_t size);
	int (*end)(struct call *call);

	/* Called last if `start` succeeded, however the call ends. */
	void (*release)(struct call *call);
};

/* The `end` of a command that only holds something for as long as its call lasts. */
static inline int call_just_end(UNUSED struct call *call)
{
	return 0;
}

/* Ends with NULL. */
extern const struct command *const commands[];

/* Sends the caller a line for its standard error. Dropped if it is not reading. */
void call_warn(struct call *call, const char *format, ...) PRINTF_LIKE(2, 3);
/* Tells it, likewise, that so many bytes of its content will outlive the worker. */
void call_tell_safe(struct call *call, uint64_t bytes);

/* For a command that takes content, at any time but inside its own functions: */
void call_send(struct call *call, const void *data, size_t size);
/* Ends it with that failure. `release` has been called when this returns. */
void call_fail(struct call *call, int result);
/* Whether its socket has had no room for something that was sent. */
bool call_is_behind(struct call *call);
