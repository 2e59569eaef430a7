/*
 * The packet socket that the monitor gives the worker while a screen reader is present. The worker
 * sends edits, which the monitor checks and makes on the VT. The monitor sends the bytes that the
 * kernel has for the VT's keys, and closes the socket to end it all.
 */
#pragma once

#include <stdint.h>

enum mirror_edit_type {
	MIRROR_SIZE,	  /* A pair: rows and columns. It also clears. */
	MIRROR_MOVE,	  /* A pair: row and column. */
	MIRROR_CHARACTER, /* Speakup speaks these, and nothing else. */
	MIRROR_PEN,	  /* A pair: ink from 0 to 15, and paper from 0 to 7. */
	MIRROR_RETURN,	  /* To the first column. It ends a spoken word. */
	MIRROR_BACKSPACE, /* Speakup names the character that it lands on. */
	/* These have a count, and leave the cursor where it is. */
	MIRROR_ERASE,
	MIRROR_INSERT,
	MIRROR_DELETE,
	MIRROR_INSERT_ROWS,
	MIRROR_DELETE_ROWS,
};

struct mirror_edit {
	uint32_t type, value;
};

enum { MIRROR_EDITS_MAX = 512, MIRROR_KEYS_MAX = 4096, MIRROR_PAIR_SHIFT = 16 };

static inline uint32_t mirror_pair(int first, int second)
{
	return (uint32_t)first << MIRROR_PAIR_SHIFT | (uint32_t)second;
}
