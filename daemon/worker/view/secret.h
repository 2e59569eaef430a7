/* A password while it is typed. It is in this one place only, which is wiped. */
#pragma once

#include "base/key.h"
#include "daemon/common/wire.h"

/* Start from `{ 0 }`. */
struct secret {
	size_t length;
	char message[ANSWER_MAX]; /* The text starts at its second byte. */
};

void secret_wipe(struct secret *secret);

/* Takes a character, Backspace or Ctrl+U, and ignores other keys. False if it is full. */
bool secret_key(struct secret *secret, const struct key *key);

/* Sends ANSWER_GIVEN with the text, or ANSWER_REFUSED, and wipes it. */
void secret_send(struct secret *secret, int socket, char verdict);
