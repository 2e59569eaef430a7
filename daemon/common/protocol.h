/*
 * The control protocol, over a Unix stream socket. A message is a type byte, a 32-bit
 * little-endian size, and that many bytes.
 *
 * A caller sends one REQUEST: words that each end in NUL, the command first. A command that takes
 * content is answered with GO, and then gets DATA messages, grouped into items by ITEM where it
 * takes several, and an END. The daemon answers with any number of DATA and WARNING messages, and
 * finally DONE or FAILED.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

/* The socket of a console beside the first has this and its VT's number added. */
#define CONTROL_EXTRA_SEPARATOR "."

/* How the daemon of every release starts its refusal of a command that it does not know. */
#define NO_SUCH_COMMAND "the daemon has no command"

enum { MESSAGE_HEADER_SIZE = 5, MESSAGE_MAX = 65536, REQUEST_MAX_WORDS = 8 };

enum message_type {
	MESSAGE_REQUEST = 'R',
	MESSAGE_GO = 'G',
	MESSAGE_ITEM = 'I', /* The name of the item whose DATA follows. */
	MESSAGE_DATA = 'D',
	MESSAGE_END = 'E',
	MESSAGE_WARNING = 'W', /* A line for standard error. */
	MESSAGE_SAFE = 'S',    /* A count: so many bytes of the content will outlive the worker. */
	MESSAGE_DONE = 'K',
	MESSAGE_FAILED = 'F', /* An exit status byte, then a line for standard error. */
};

struct message {
	enum message_type type;
	const char *data;
	size_t size;
};

/* Adds a message to `out`; several, if it is DATA and larger than MESSAGE_MAX. */
void message_add(struct buffer *out, enum message_type type, const void *data, size_t size);

/* Returns the bytes that the first message takes, 0 if it is not whole yet, or -EMSGSIZE. */
int message_parse(const char *bytes, size_t size, struct message *message);

/* Splits a REQUEST into `words`, ending them with NULL. Returns their number, or -EBADMSG. */
int message_words(const struct message *message, const char *words[REQUEST_MAX_WORDS + 1]);

/* A count is 64 bits, little-endian. */
void message_add_count(struct buffer *out, enum message_type type, uint64_t count);
uint64_t message_count(const struct message *message);
