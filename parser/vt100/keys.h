/* What each key sends. */
#pragma once

#include "parser/vt100/state.h"

struct typed vt100_key(void *state, const struct key *key);

/* Sends the release of each key that the program believes to be down. */
void vt100_release_keys(struct vt100 *vt);

/* Call when the other page has come. What a program chose on the alternate page ends with it. */
void vt100_keys_follow_page(struct vt100 *vt);
