/* Words over any view: a notice for a few seconds, and a mark while somebody is attached. */
#pragma once

#include "daemon/common/loop.h"
#include "renderer/screen/screen.h"

enum { BANNER_TEXT_MAX = 1000 };

struct banner {
	struct buffer text;
	int milliseconds;
	struct timer timer; /* Running while the text shows. */
	int watchers;

	void (*changed)(void *user);
	void *user;
};

void banner_init(struct banner *banner, struct loop *loop, void (*changed)(void *user), void *user);
void banner_release(struct banner *banner);

/* Replaces any other text, and waits for banner_allow(). Controls become spaces. */
void banner_set(struct banner *banner, const char *text, int milliseconds);
/* While it is not allowed the text waits, and afterwards it has all its time again. */
void banner_allow(struct banner *banner, bool allowed);

bool banner_is_drawn(const struct banner *banner);

/* Draws on `shown`, which is a copy. It leaves the cursor's row alone. */
void banner_draw(const struct banner *banner, struct screen *shown);
