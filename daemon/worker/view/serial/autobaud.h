/*
 * Finds a sender's rate from a run of U, with nothing but the bytes that a UART makes of it. It
 * does no I/O: the caller sets the port to `rate` whenever that changes.
 *
 * Every bit of a U differs from the one before. A UART that is too fast therefore reads each low
 * bit as several zeros, and their number gives the ratio of the two rates. One that is too slow can
 * read false U's, so the search starts at the top and only ever comes down to the sender.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The low pulses seen at one rate, in bits. */
struct autobaud_sample {
	int bytes;
	int longest;
	int shortest; /* Of those seen whole, or 0. */
};

struct autobaud {
	int rate;
	bool found;

	int fastest;   /* Of those that the port can do. */
	bool in_run;   /* The run that gave the rate has not ended yet. */
	int run;       /* Of U, so far. */
	int64_t since; /* Bytes before this time may have been received at an earlier rate. */
	int64_t last;  /* When bytes last came. */
	struct autobaud_sample sample;
};

/* Times are in milliseconds. Start again after a long silence: noise may have led it astray. */
void autobaud_start(struct autobaud *autobaud, int64_t now);

/* The port cannot run at `rate`. Takes the next one down; false if there is none. */
bool autobaud_refuse(struct autobaud *autobaud);

/* Returns how many of the bytes belong to the search, and so are not for the screen. */
size_t autobaud_feed(struct autobaud *autobaud, const uint8_t *bytes, size_t size, int64_t now);
