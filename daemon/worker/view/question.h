/*
 * The view that asks for a password on behalf of systemd, as for an encrypted disk. The answer is
 * in one place only, which is wiped, and nothing on the screen depends on more than its being
 * empty.
 */
#pragma once

#include "daemon/worker/view/view.h"

/* Takes a socket that has a struct question on it, and shows that. */
void question_ask(struct view *view, int fd);
