/*
 * The seat through every order of events, against a kernel that behaves as drivers/tty/vt does. The
 * VT's functions and the devices' are this file's own.
 */
#include <string.h>
#include <unistd.h>

#include "daemon/monitor/seat.h"
#include "tests/unit/harness.h"

enum { OUR_VT = 2, OTHER_VT = 3, DEPTH = 6 };

static struct world {
	struct seat seat;
	/* The kernel. */
	int in_front;
	int wanted; /* The switch that waits for our leave, or 0. */
	bool leave_pending, enter_pending;
	bool other_is_master;
	/* The worker. */
	bool has_keyboard, has_master;
	char story[DEPTH + 1];
} world;

int vt_open(struct vt *vt, int number, UNUSED struct error *error)
{
	*vt = (struct vt){ .number = number, .path = "/" };
	return 0;
}

void vt_close(UNUSED struct vt *vt)
{
}

/* VT_SETMODE forgets a switch that is waiting. */
int vt_take(UNUSED struct vt *vt, UNUSED struct error *error)
{
	world.wanted = 0;
	return 0;
}

bool vt_is_taken(UNUSED struct vt *vt)
{
	return true;
}

bool vt_is_claimed(UNUSED struct vt *vt)
{
	return false;
}

int vt_restore(UNUSED struct vt *vt, UNUSED struct error *error)
{
	return 0;
}

void vt_divert_messages(UNUSED struct vt *vt, UNUSED bool diverts)
{
}

bool vt_bind_console(UNUSED bool binds)
{
	return false;
}

bool vt_is_in_front(UNUSED struct vt *vt)
{
	return world.in_front == OUR_VT;
}

int vt_switch_to(UNUSED struct vt *vt, int number)
{
	if (number == world.in_front || number == 0)
		return 0;
	if (world.in_front == OUR_VT) {
		world.wanted = number;
		world.leave_pending = true;
	} else {
		world.in_front = number;
		world.enter_pending = true;
	}
	return 0;
}

void vt_allow_leaving(UNUSED struct vt *vt)
{
	if (world.wanted)
		world.in_front = world.wanted;
	world.wanted = 0;
}

int vt_start_restorer(UNUSED int vt)
{
	return -1;
}

void vt_dismiss_restorer(UNUSED int *restorer)
{
}

void devices_close_kept(UNUSED struct devices *devices)
{
}

void devices_init(struct devices *devices, UNUSED bool headless)
{
	devices->headless = true;
}

int devices_open(UNUSED struct devices *devices, UNUSED const struct settings *settings,
		 enum device_kind kind, UNUSED const char *path, UNUSED int *handle)
{
	world.has_keyboard |= kind == DEVICE_INPUT;
	return 0;
}

void devices_revoke_inputs(UNUSED struct devices *devices)
{
	world.has_keyboard = false;
}

void devices_drop_master(UNUSED struct devices *devices)
{
	world.has_master = false;
}

void devices_close_all(UNUSED struct devices *devices)
{
	world.has_keyboard = world.has_master = false;
}

bool devices_take_master(UNUSED struct devices *devices)
{
	world.has_master = !world.other_is_master;
	return world.has_master;
}

static void ignore(UNUSED void *user)
{
}

static bool fire(struct timer *timer)
{
	if (!timer->running)
		return false;
	timer_stop(timer);
	timer->expired(timer->user);
	return true;
}

static bool take_signal(bool *pending, void (*handler)(struct seat *seat))
{
	if (!*pending)
		return false;
	*pending = false;
	handler(&world.seat);
	return true;
}

static const char events[] = "aslegwtrdkbo";

/* Returns whether the event could happen. */
static bool happen(char event)
{
	struct seat *seat = &world.seat;

	switch (event) {
	case 'a': /* Somebody switches away, or back. */
		return !world.wanted &&
		       vt_switch_to(NULL, world.in_front == OUR_VT ? OTHER_VT : OUR_VT) == 0;
	case 's': /* The same, when the borrower has set the VT to switch without asking us. */
		if (seat->loan == LOAN_NONE || world.wanted)
			return false;
		world.in_front = world.in_front == OUR_VT ? OTHER_VT : OUR_VT;
		seat_follow_switch(seat);
		return true;
	case 'l':
		return take_signal(&world.leave_pending, seat_leave);
	case 'e':
		return take_signal(&world.enter_pending, seat_enter);
	case 'g': /* The worker lets go. */
		if (!seat->let_go_deadline.running)
			return false;
		seat_let_go(seat, seat->grant.serial);
		return true;
	case 't':
		return fire(&seat->let_go_deadline);
	case 'r':
		return fire(&seat->master_retry);
	case 'w':
		seat_forget_worker(seat);
		return true;
	case 'd':
		return seat_lend(seat, LOAN_DISPLAY, getpid(), NULL) == 0;
	case 'k':
		return seat_lend(seat, LOAN_DISPLAY_AND_KEYBOARD, getpid(), NULL) == 0;
	case 'b': /* The loan comes back. */
		if (seat->loan == LOAN_NONE)
			return false;
		seat_end_loan(seat);
		return true;
	default: /* Another program has the card, or gives it up. */
		world.other_is_master = !world.other_is_master && !world.has_master;
		return !world.has_master;
	}
}

/* The worker takes all that it can get. Check notes each assertion that passes, which is slow. */
static void check_safety(void)
{
	seat_open_device(&world.seat, NULL, DEVICE_INPUT, "", NULL);
	seat_open_device(&world.seat, NULL, DEVICE_CARD, "", NULL);
	if (world.in_front != OUR_VT && (world.has_keyboard || world.has_master))
		ck_abort_msg("after '%s' the worker has the devices of another VT", world.story);
}

/* Once all has been heard, the worker has what is due to it, and no switch is left waiting. */
static void check_outcome(void)
{
	struct seat *seat = &world.seat;

	while (happen('l') || happen('e') || happen('t') || happen('r'))
		check_safety();

	bool ours = world.in_front == OUR_VT;

	if (world.wanted || seat->grant.display != (ours && seat->loan == LOAN_NONE) ||
	    seat->grant.keyboard != (ours && seat->loan != LOAN_DISPLAY_AND_KEYBOARD) ||
	    world.has_keyboard != seat->grant.keyboard)
		ck_abort_msg("after '%s' the grant is wrong", world.story);
}

/* Returns whether the story is possible. */
static bool play(const char *story, int first_vt)
{
	struct loop *loop = loop_create();
	bool possible = true;

	world = (struct world){ .in_front = first_vt };
	memcpy(world.story, story, sizeof(world.story));
	seat_init(&world.seat, loop, true, ignore, NULL);
	world.seat.vt.number = OUR_VT;
	world.seat.in_front = world.seat.grant.display = world.seat.grant.keyboard =
		first_vt == OUR_VT;
	for (; *story && possible; story++) {
		check_safety();
		possible = happen(*story);
	}
	if (possible) {
		check_safety();
		check_outcome();
	}
	seat_finish(&world.seat);
	loop_destroy(loop);
	return possible;
}

static int play_on(char story[DEPTH + 1], int length, int first_vt)
{
	int played = 0;

	for (const char *event = events; *event && length < DEPTH; event++) {
		story[length] = *event;
		story[length + 1] = '\0';
		if (play(story, first_vt))
			played += 1 + play_on(story, length + 1, first_vt);
	}
	return played;
}

static const int first_vts[] = { OUR_VT, OTHER_VT };

TEST_EACH(keys_never_go_to_two_consoles_and_the_grant_ends_up_right, first_vts)
{
	char story[DEPTH + 1] = "";

	ck_assert_int_gt(play_on(story, 0, first_vts[_i]), 1000);
}
