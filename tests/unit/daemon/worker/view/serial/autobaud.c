/* The detector against a simulated wire, which a UART samples at whatever rate it asks for. */
#include "daemon/worker/view/serial/autobaud.h"

#include "tests/unit/harness.h"

enum { FRAME_BITS = 10, FIFO = 256, MS = 1000 };

struct wire {
	double rate;
	const char *text; /* Sent over and over. */
	int gap;	  /* Idle bits after each character. */
	bool eager;	  /* The UART takes a missing stop bit as the next start bit. */
	int latency;	  /* Milliseconds that the adapter holds bytes back. */
	int fastest;	  /* That the port can do; 0 for any. */
	double time;	  /* Seconds. */
};

static bool level_at(const struct wire *wire, double time)
{
	long bit = (long)(time * wire->rate);
	long place = bit % (FRAME_BITS + wire->gap);
	char character = wire->text[bit / (FRAME_BITS + wire->gap) % (long)strlen(wire->text)];

	return place > 8 || (place > 0 && character >> (place - 1) & 1);
}

static double next_falling_edge(const struct wire *wire)
{
	long bit = (long)(wire->time * wire->rate) + 1;

	while (!level_at(wire, ((double)bit - 0.5) / wire->rate) ||
	       level_at(wire, ((double)bit + 0.5) / wire->rate))
		bit++;
	return (double)bit / wire->rate;
}

/* Leaves the time at the stop bit's sample. Nobody takes a break for a start bit. */
static uint8_t receive(struct wire *wire, int rate, bool *unstopped)
{
	double start =
		*unstopped && wire->eager ? wire->time - 0.5 / rate : next_falling_edge(wire);
	unsigned byte = 0;

	for (int bit = 0; bit < 8; bit++)
		byte |= (unsigned)level_at(wire, start + (bit + 1.5) / rate) << bit;
	wire->time = start + 9.5 / rate;
	*unstopped = byte != 0 && !level_at(wire, wire->time);
	return (uint8_t)byte;
}

static void listen(struct autobaud *autobaud, struct wire *wire, double seconds)
{
	double end = wire->time + seconds;
	bool unstopped = false;

	while (!autobaud->found && wire->time < end) {
		uint8_t bytes[FIFO];
		double due = wire->time + (double)wire->latency / MS;
		size_t size = 0;

		while (wire->fastest && autobaud->rate > wire->fastest)
			ck_assert(autobaud_refuse(autobaud));
		do
			bytes[size++] = receive(wire, autobaud->rate, &unstopped);
		while (size < FIFO && wire->time < due);
		autobaud_feed(autobaud, bytes, size, (int64_t)(wire->time * MS));
	}
}

static const int rates[] = { 300,   600,   1200,  2400,	 4800,	 9600,	 14400,	 19200,
			     28800, 38400, 57600, 76800, 115200, 230400, 460800, 921600 };

TEST_EACH(every_rate_is_found_in_the_time_that_the_manual_gives, rates)
{
	for (int variant = 0; variant < 36; variant++) {
		struct wire wire = { .rate = rates[_i] * (0.98 + 0.02 * (variant % 3)) + 0.01,
				     .text = "U",
				     .gap = (int[]){ 0, 1, 7 }[variant / 3 % 3],
				     .eager = variant / 9 % 2,
				     .latency = variant / 18 * 16 };
		struct autobaud autobaud;

		autobaud_start(&autobaud, 0);
		listen(&autobaud, &wire, rates[_i] < 4800 ? 1 : 0.25);
		ck_assert_msg(autobaud.found && autobaud.rate == rates[_i],
			      "%d, variant %d: at %d, found %d", rates[_i], variant, autobaud.rate,
			      autobaud.found);
	}
}

TEST_EACH(other_text_finds_nothing_and_does_not_spoil_the_run, rates)
{
	struct wire wire = { .rate = rates[_i] * 1.001, .text = "The quick brown fox.\r\n" };
	struct autobaud autobaud;

	autobaud_start(&autobaud, 0);
	listen(&autobaud, &wire, 0.5);
	ck_assert(!autobaud.found);
	wire.text = "U";
	listen(&autobaud, &wire, 2);
	ck_assert(autobaud.found);
	ck_assert_int_eq(autobaud.rate, rates[_i]);
}

TEST(a_slow_port_searches_only_its_own_rates)
{
	struct wire wire = { .rate = 19200, .text = "U", .fastest = 115200 };
	struct autobaud autobaud;

	autobaud_start(&autobaud, 0);
	listen(&autobaud, &wire, 0.25);
	ck_assert(autobaud.found);
	ck_assert_int_eq(autobaud.rate, 19200);
	autobaud.rate = 300;
	ck_assert(!autobaud_refuse(&autobaud));
}

static size_t feed(struct autobaud *autobaud, const char *text, int64_t now)
{
	return autobaud_feed(autobaud, (const uint8_t *)text, strlen(text), now);
}

TEST(the_run_is_swallowed_and_what_follows_is_not)
{
	struct autobaud autobaud;

	autobaud_start(&autobaud, 0);
	ck_assert_uint_eq(feed(&autobaud, "\370UU", 0), 3);
	ck_assert_uint_eq(feed(&autobaud, "UU", 10), 2);
	ck_assert_uint_eq(feed(&autobaud, "UUHi U", 20), 2);
	ck_assert_uint_eq(feed(&autobaud, "U", 30), 0);

	autobaud_start(&autobaud, 0);
	ck_assert_uint_eq(feed(&autobaud, "UUUUU", 0), 5);
	ck_assert_uint_eq(feed(&autobaud, "UART", 500), 0);
}
