#include "daemon/common/loop.h"

#include <sys/eventfd.h>

#include "base/buffer.h"
#include "tests/unit/harness.h"

struct alarm {
	struct timer timer;
	struct buffer *heard;
	char name;
};

static void ring(void *user)
{
	struct alarm *alarm = user;

	buffer_add_byte(alarm->heard, (uint8_t)alarm->name);
	if (alarm->name == 'z')
		loop_quit(alarm->timer.loop);
}

TEST(timers_fire_in_order_and_a_stopped_one_does_not)
{
	struct loop *loop = loop_create();
	struct buffer heard = { 0 };
	struct alarm alarms[] = {
		{ .name = 'a' }, { .name = 'b' }, { .name = 'c' }, { .name = 'z' }
	};

	for (size_t i = 0; i < ARRAY_LEN(alarms); i++) {
		alarms[i].heard = &heard;
		timer_init(&alarms[i].timer, loop, ring, &alarms[i]);
		timer_start(&alarms[i].timer, 0);
	}
	timer_start(&alarms[0].timer, 2);
	timer_stop(&alarms[1].timer);
	timer_start(&alarms[3].timer, 4);
	ck_assert_int_eq(loop_run(loop), 0);
	ck_assert_str_eq(buffer_text(&heard), "caz");
	buffer_free(&heard);
	loop_destroy(loop);
}

struct rivals {
	struct loop *loop;
	struct watch watches[2];
	int calls;
};

static void close_both(void *user, UNUSED uint32_t events)
{
	struct rivals *rivals = user;

	rivals->calls++;
	watch_close(&rivals->watches[0]);
	watch_close(&rivals->watches[1]);
	loop_quit(rivals->loop);
}

TEST(a_watch_removed_by_another_is_not_called)
{
	struct rivals rivals = { .loop = loop_create() };

	for (int i = 0; i < 2; i++)
		ck_assert_int_eq(watch_add(&rivals.watches[i], rivals.loop, eventfd(1, 0), EPOLLIN,
					   close_both, &rivals),
				 0);
	ck_assert_int_eq(loop_run(rivals.loop), 0);
	ck_assert_int_eq(rivals.calls, 1);
	loop_destroy(rivals.loop);
}
