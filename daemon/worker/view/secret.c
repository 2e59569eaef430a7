#include "daemon/worker/view/secret.h"

#include <string.h>

#include "base/utf8.h"

void secret_wipe(struct secret *secret)
{
	explicit_bzero(secret, sizeof(*secret));
}

bool secret_key(struct secret *secret, const struct key *key)
{
	char *typed = secret->message + 1;

	if (key->sym == KEYSYM_BACKSPACE) {
		while (secret->length && utf8_is_continuation(typed[--secret->length]))
			continue;
		explicit_bzero(typed + secret->length, UTF8_MAX);
	} else if (key->sym != KEYSYM_TEXT || key->modifiers & (MODIFIER_CTRL | MODIFIER_META)) {
		if (key->sym == KEYSYM_TEXT && key->text == 'u')
			secret_wipe(secret);
	} else if (1 + secret->length + UTF8_MAX <= ANSWER_MAX) {
		secret->length += utf8_encode(key->text, typed + secret->length);
	} else {
		return false;
	}
	return true;
}

void secret_send(struct secret *secret, int socket, char verdict)
{
	secret->message[0] = verdict;
	wire_send(socket, secret->message, 1 + (verdict == ANSWER_GIVEN ? secret->length : 0), -1);
	secret_wipe(secret);
}
