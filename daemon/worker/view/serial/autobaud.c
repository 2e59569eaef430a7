#include "daemon/worker/view/serial/autobaud.h"

#include "base/macros.h"

enum {
	RUN_NEEDED = 3,
	SAMPLE_SIZE = 6,
	SETTLE_MS = 20,	  /* A USB adapter holds bytes back for up to 16. */
	RUN_GAP_MS = 250, /* A U after such a pause is text. */
	DATA_BITS = 7,	  /* The fewest that can carry a U. */
};

/* No two are so close that one could pass for the other. */
static const int rates[] = { 921600, 460800, 230400, 115200, 76800, 57600, 38400, 28800,
			     19200,  14400,  9600,   4800,   2400,  1200,  600,	  300 };

/* The fastest rate below `limit`, or 0. */
static int rate_below(int limit)
{
	for (size_t i = 0; i < ARRAY_LEN(rates); i++)
		if (rates[i] < limit)
			return rates[i];
	return 0;
}

void autobaud_start(struct autobaud *autobaud, int64_t now)
{
	*autobaud = (struct autobaud){ .rate = rates[0], .fastest = rates[0], .since = now };
}

bool autobaud_refuse(struct autobaud *autobaud)
{
	int lower = rate_below(autobaud->rate);

	if (lower == 0)
		return false;
	if (autobaud->fastest == autobaud->rate)
		autobaud->fastest = lower;
	autobaud->rate = lower;
	return true;
}

/*
 * With two stop bits, a UART that begins in the middle of a U stays out of step until the next
 * pause. It then reads the extra stop bit as data, in one of four places.
 */
static bool is_u(uint8_t byte)
{
	return byte == 'U' || byte == 0xD5 || byte == 0xB5 || byte == 0xAD || byte == 0xAB;
}

/* The start bit begins the first pulse. That and the last may be only parts of the sender's. */
static void measure_pulses(struct autobaud_sample *sample, uint8_t byte)
{
	bool whole = false;
	int length = 1;

	for (int bit = 0; bit < DATA_BITS; bit++) {
		if (byte >> bit & 1) {
			if (whole && length > 0 && (!sample->shortest || length < sample->shortest))
				sample->shortest = length;
			whole = true;
			length = 0;
		} else {
			length++;
		}
		sample->longest = MAX(sample->longest, MAX(length, 1));
	}
	sample->bytes++;
}

/*
 * A pulse that N samples fall in lasts longer than N - 1 of our bits. Pulses of different lengths
 * were no run of U, and the search begins again.
 */
static void step_down(struct autobaud *autobaud, int64_t now)
{
	const struct autobaud_sample *sample = &autobaud->sample;
	bool uneven = sample->shortest && sample->shortest + 1 < sample->longest;
	int ceiling = autobaud->rate / MAX(sample->longest - 1, 1);
	/* With a sixteenth to spare, for the clocks at both ends. */
	int rate = rate_below(MIN(autobaud->rate, ceiling + ceiling / 16));

	autobaud->rate = rate && !uneven ? rate : autobaud->fastest;
	autobaud->since = now + SETTLE_MS;
	autobaud->sample = (struct autobaud_sample){ 0 };
}

static size_t search(struct autobaud *autobaud, const uint8_t *bytes, size_t size, int64_t now)
{
	for (size_t i = 0; i < size; i++) {
		autobaud->run = is_u(bytes[i]) ? autobaud->run + 1 : 0;
		if (autobaud->run == RUN_NEEDED) {
			autobaud->found = true;
			autobaud->in_run = true;
			return i + 1;
		}
		if (autobaud->run == 0 && now >= autobaud->since &&
		    autobaud->sample.bytes < SAMPLE_SIZE)
			measure_pulses(&autobaud->sample, bytes[i]);
	}
	if (autobaud->sample.bytes == SAMPLE_SIZE && autobaud->run == 0)
		step_down(autobaud, now);
	return size;
}

size_t autobaud_feed(struct autobaud *autobaud, const uint8_t *bytes, size_t size, int64_t now)
{
	size_t used = 0;

	if (now - autobaud->last >= RUN_GAP_MS)
		autobaud->in_run = false;
	autobaud->last = now;
	if (!autobaud->found)
		used = search(autobaud, bytes, size, now);
	while (autobaud->in_run && used < size) {
		autobaud->in_run = is_u(bytes[used]);
		used += autobaud->in_run;
	}
	return used;
}
