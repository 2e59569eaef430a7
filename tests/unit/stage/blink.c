#include "daemon/worker/stage/blink.h"

#include "tests/unit/harness.h"

static const struct {
	bool slow, flash, cursor;
	int changes; /* In four seconds. */
} rhythms[] = {
	{ false, true, false, 16 },
	{ false, false, true, 8 },
	{ false, true, true, 16 },
	{ true, true, false, 8 },
};

TEST_EACH(there_is_one_wake_up_for_each_phase, rhythms)
{
	struct blink blink = { .now = 1010, .last_key = 260, .slow_flash = rhythms[_i].slow };
	int changes = 0;

	while ((blink.now = blink_next_change(&blink, rhythms[_i].flash, rhythms[_i].cursor)) <=
	       5010)
		changes++;
	ck_assert_int_eq(changes, rhythms[_i].changes);
}

TEST(nothing_blinking_needs_no_wake_up)
{
	ck_assert(blink_next_change(&(struct blink){ .now = 5 }, false, false) == BLINK_NEVER);
}

TEST(the_cursor_shows_after_a_key)
{
	for (int64_t key = 0; key < 2000; key += 10)
		for (int64_t later = 0; later <= 250; later += 50)
			ck_assert(!blink_phase(&(struct blink){ key + later, key, false })
					   .cursor_off);
}
