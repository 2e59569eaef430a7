/* One call to the daemon. Functions print what went wrong, and return an exit status. */
#pragma once

#include <stddef.h>

#include "base/buffer.h"
#include "client/client.h"
#include "daemon/common/protocol.h"

struct connection {
	int fd;
	struct buffer received;
	struct buffer *output; /* Optional: it gets the DATA that comes while content is sent. */
	uint64_t safe;	       /* From the last SAFE message. */

	bool will_redial, hung_up;
	bool is_unread;		   /* The worker went without reading all that was sent. */
	bool is_probe, is_unknown; /* See connection_has_command(). */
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

/*
 * Sends the content of a call that is open, and returns the exit status. `again` says that an
 * earlier call was cut off.
 */
typedef int connection_talk_fn(struct connection *connection, bool again, void *user);

/*
 * For a caller who should outlive the worker, which is replaced after a crash and at each logout.
 * Opens a call and runs `talk` on it, and does both again whenever the worker has gone. The
 * functions above then fail without a word, and `talk` need only return. `words` is read each time.
 */
int connection_keep(const struct client *client, const char *const *words, connection_talk_fn *talk,
		    void *user);

/* Whether the daemon has a command that takes words. One from before an upgrade may not. */
bool connection_has_command(const struct client *client, const char *name);

/* Makes a request that takes no content, and says nothing if it fails. */
bool connection_succeeds(const struct client *client, const char *const *words);
