/* One call to the daemon. Functions print what went wrong, and return an exit status. */
#pragma once

#include <stddef.h>

#include "base/buffer.h"
#include "client/client.h"
#include "daemon/common/protocol.h"

struct connection {
	int fd;
	struct buffer received;
	bool will_redial; /* Set it once open: a hang-up then fails without a word. */
	bool hung_up;
};

/* Makes a request that takes no content, and adds the answer to `output`. */
int connection_call(const struct client *client, const char *const *words, int voucher,
		    struct buffer *output);

/* Makes a request that takes content, and waits for leave to send it. Failure closes it. */
int connection_open(struct connection *connection, const struct client *client,
		    const char *const *words);

/* Sends ITEM or DATA, and then does as connection_poll(). */
int connection_send(struct connection *connection, enum message_type type, const void *data,
		    size_t size);

/* Prints any warnings that have come, and fails and closes if the daemon has ended the call. */
int connection_poll(struct connection *connection);

/* Ends the content, waits for the verdict and closes. `output` may be NULL. */
int connection_finish(struct connection *connection, struct buffer *output);

void connection_close(struct connection *connection);
