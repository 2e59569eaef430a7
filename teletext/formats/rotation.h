/*
 * Which subpages a live broadcast still has. Nothing says that one has been withdrawn: it only
 * stops coming, while the others of its page go on.
 */
#pragma once

struct rotation;

/* NULL if memory runs out. */
struct rotation *rotation_create(void);
void rotation_destroy(struct rotation *rotation);

/* The bits of a subcode that name its subpage. In a page of data the rest count changes. */
unsigned rotation_mask(unsigned number, unsigned subcode);

/*
 * A subpage has come. `losses` counts the packets that the broadcast has lost so far. Returns 1 if
 * it is not the one that came last for its page, 0 if it is, or -ENOMEM.
 */
int rotation_note(struct rotation *rotation, unsigned number, unsigned subcode, unsigned losses);

/* Forgets a subpage that this has shown to be gone, and returns its subcode; or -1. */
int rotation_take_stale(struct rotation *rotation, unsigned number);
