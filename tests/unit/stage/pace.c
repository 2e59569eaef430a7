#include "daemon/worker/stage/pace.h"

#include "tests/unit/harness.h"

/* Runs until `end` with bytes coming at a steady rate, and returns the frames drawn. */
static int run(struct pace *pace, int64_t *now, int64_t end, int bytes_per_ms, int draw_ms)
{
	int frames = 0;

	while (*now < end) {
		int64_t delay = pace_delay(pace, *now);

		if (delay == 0) {
			pace_drawn(pace, *now, *now + draw_ms);
			*now += draw_ms;
			frames++;
		}
		/* Each turn of the loop reads for a moment. */
		*now += MAX(delay, 3);
		pace->arrived += (size_t)(MAX(delay, 3) * bytes_per_ms);
	}
	return frames;
}

static const struct {
	int bytes_per_ms, draw_ms;
	int least, most; /* Frames in ten seconds. */
} loads[] = {
	{ 50000, 1, 600, 840 }, /* A fast machine keeps up with the display. */
	{ 2000, 3, 280, 340 },	/* A slower one draws for a tenth of the time, */
	{ 2000, 7, 250, 320 },	/* or for more to keep 25 frames a second, */
	{ 2000, 20, 100, 125 }, /* but never for more than a quarter. */
	{ 2000, 100, 30, 40 },	/* On the slowest, the picture still moves. */
	{ 10, 10, 600, 840 },	/* Scrolling in an editor is not held back. */
};

TEST_EACH(only_a_flood_on_a_slow_machine_costs_frames, loads)
{
	struct pace pace = { 0 };
	int64_t now = 0;
	int frames = run(&pace, &now, 10000, loads[_i].bytes_per_ms, loads[_i].draw_ms);

	ck_assert_int_ge(frames, loads[_i].least);
	ck_assert_int_le(frames, loads[_i].most);
}

TEST(the_end_of_a_flood_and_the_next_key_are_drawn_promptly)
{
	struct pace pace = { 0 };
	int64_t now = 0;

	run(&pace, &now, 1000, 2000, 50);
	ck_assert_int_ge(run(&pace, &now, now + 25, 0, 1), 1);
	pace.arrived = 1;
	ck_assert_int_eq(pace_delay(&pace, now + 100), 0);
}

TEST(a_line_and_its_end_make_one_frame_but_the_answer_to_a_key_does_not_wait)
{
	struct pace pace = { 0 };

	pace_arrived(&pace, 1000, 60);
	ck_assert_int_gt(pace_delay(&pace, 1000), 0);
	pace_arrived(&pace, 1001, 2);
	ck_assert_int_eq(pace_delay(&pace, 1002), 0);
	pace_drawn(&pace, 1002, 1003);

	pace_key(&pace, 2000);
	pace_arrived(&pace, 2005, 1);
	ck_assert_int_eq(pace_delay(&pace, 2005), 0);
}
