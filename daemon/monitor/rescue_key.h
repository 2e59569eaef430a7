/*
 * Ctrl+Alt+Backspace, watched for only while the display is lent. It works whatever becomes of the
 * worker, and even if the borrower grabs the keyboard. The kernel sends us no other keys.
 */
#pragma once

#include <time.h>

#include "daemon/common/loop.h"

enum { RESCUE_KEYBOARDS = 32 };

struct rescue_key {
	timer_fn *pressed;
	void *user;
	struct timer poll;
	struct timespec scanned; /* When /dev/input had last changed. */
	struct rescue_keyboard {
		struct rescue_key *key;
		struct watch watch;
		unsigned down;
	} keyboards[RESCUE_KEYBOARDS];
};

void rescue_key_init(struct rescue_key *key, struct loop *loop, timer_fn *pressed, void *user);
void rescue_key_start(struct rescue_key *key);
void rescue_key_stop(struct rescue_key *key);
