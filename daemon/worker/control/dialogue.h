/* One caller's side of the protocol, without the socket: messages in, messages out. */
#pragma once

#include <stdbool.h>

#include "daemon/worker/control/command.h"

enum dialogue_state { DIALOGUE_REQUEST, DIALOGUE_CONTENT, DIALOGUE_OVER };

/* Zero it, then fill in `commands` and the call's stage, caller and voucher. */
struct dialogue {
	struct call call;
	const struct command *const *commands;
	enum dialogue_state state;
	const struct command *running;
	struct buffer received;			 /* The start of a message. */
	struct buffer answer;			 /* For the owner to send, and consume. */
	void (*wake)(struct dialogue *dialogue); /* Optional: there is more of that, unasked. */
};

void dialogue_receive(struct dialogue *dialogue, const void *bytes, size_t size);

/* Ends it with a failure. */
void dialogue_refuse(struct dialogue *dialogue, const char *reason);

/* Abandons any command that is running. */
void dialogue_release(struct dialogue *dialogue);
