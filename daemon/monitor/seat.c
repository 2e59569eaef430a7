#include "daemon/monitor/seat.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"
#include "daemon/monitor/child.h"

enum { LET_GO_MS = 2000, MASTER_TRIES = 20, MASTER_RETRY_MS = 50 };

static bool display_is_ours(const struct seat *seat)
{
	return seat->in_front && seat->loan == LOAN_NONE && !seat->aside;
}

/* Takes whatever is no longer granted. */
static void enforce(void *user)
{
	struct seat *seat = user;

	timer_stop(&seat->let_go_deadline);
	if (!seat->grant.keyboard)
		devices_revoke_inputs(&seat->devices);
	if (!display_is_ours(seat))
		devices_drop_master(&seat->devices);
	if (seat->leaving)
		vt_allow_leaving(&seat->vt);
	if (seat->aside)
		vt_restore(&seat->vt, NULL);
	if (!seat->leaving)
		return;
	seat->leaving = false;
	/* If the kernel has forgotten the switch, we are still in front and no signal will say so.
	 */
	seat_enter(seat);
}

static void grant(struct seat *seat, bool display, bool keyboard)
{
	int32_t serial = seat->grant.serial % INT32_MAX + 1;

	seat->grant = (struct grant){ serial, display, keyboard };
	if (!seat->let_go_deadline.running)
		timer_start(&seat->let_go_deadline, LET_GO_MS);
	seat->changed(seat->user);
}

/*
 * The last owner may be slow to go: logind, for one, tidies up after a compositor has ended. If it
 * stays, the worker goes ahead, finds that it cannot draw, and opens the card again later.
 */
static void try_for_master(void *user)
{
	struct seat *seat = user;

	if (devices_take_master(&seat->devices) || ++seat->master_tries == MASTER_TRIES)
		grant(seat, true, true);
	else
		timer_start(&seat->master_retry, MASTER_RETRY_MS);
}

static void update(struct seat *seat)
{
	timer_stop(&seat->master_retry);
	seat->master_tries = 0;
	if (display_is_ours(seat))
		try_for_master(seat);
	else
		grant(seat, false, seat->in_front && seat->loan == LOAN_DISPLAY);
}

void seat_leave(struct seat *seat)
{
	if (!seat->vt.number)
		return;
	seat->in_front = false;
	seat->leaving = true;
	update(seat);
}

void seat_enter(struct seat *seat)
{
	/* While the kernel waits for our leave we are still in front, so the signal is an old one.
	 */
	if (!seat->vt.number || seat->in_front || seat->leaving || !vt_is_in_front(&seat->vt))
		return;
	seat->in_front = true;
	update(seat);
}

void seat_follow_switch(struct seat *seat)
{
	if (vt_is_in_front(&seat->vt)) {
		seat_enter(seat);
		return;
	}
	if (seat->in_front) {
		seat->in_front = false;
		update(seat);
	}
	enforce(seat);
}

/* Others may have changed the VT's modes, and switched VTs without our being asked. */
static void retake_vt(struct seat *seat)
{
	struct error error;

	if (!seat->vt.number)
		return;
	/* Setting the mode would make the kernel forget a switch that is waiting for us. */
	if (seat->leaving)
		enforce(seat);
	if (vt_take(&seat->vt, &error) < 0)
		report("%s", error.text);
	seat->in_front = vt_is_in_front(&seat->vt);
}

/*
 * logind resets the VT some time after a compositor has gone, and so does a getty that is
 * stopping, or a password agent before it writes its prompt. That would send every key to the
 * kernel's console as well as to us.
 */
static void on_vt_closed(void *user)
{
	struct seat *seat = user;

	if (!vt_is_taken(&seat->vt) && !(seat->hears_claims && vt_is_claimed(&seat->vt)))
		seat_reclaim_vt(seat);
}

void seat_reclaim_vt(struct seat *seat)
{
	bool was_in_front = seat->in_front;

	if (seat->loan != LOAN_NONE || seat->aside)
		return;
	retake_vt(seat);
	if (seat->in_front || was_in_front)
		update(seat);
}

/* sysfs says that a file has changed until it is read again. */
static void on_vt_switched(void *user, UNUSED uint32_t events)
{
	struct seat *seat = user;
	char unread[16];

	if (pread(seat->vt_switched.fd, unread, sizeof(unread), 0) < 0)
		watch_close(&seat->vt_switched);
	seat_follow_switch(seat);
}

static void watch_switches(struct seat *seat)
{
	int fd = open("/sys/class/tty/tty0/active", O_RDONLY | O_CLOEXEC);

	if (fd >= 0 &&
	    watch_add(&seat->vt_switched, seat->loop, fd, EPOLLPRI, on_vt_switched, seat) < 0)
		close(fd);
}

static void on_rescue_key(void *user)
{
	struct seat *seat = user;

	if (seat->vt.number && !vt_is_in_front(&seat->vt))
		return;
	report("Ctrl+Alt+Backspace: ending process %d, to take the display back",
	       (int)seat->borrower);
	seat_recall_loan(seat);
}

void seat_init(struct seat *seat, struct loop *loop, bool headless, seat_changed_fn *changed,
	       void *user)
{
	*seat = (struct seat){
		.loop = loop,
		.changed = changed,
		.user = user,
		.restorer = -1,
		.grant = { .display = true, .keyboard = true },
		.in_front = true,
	};
	devices_init(&seat->devices, headless);
	rescue_key_init(&seat->rescue_key, loop, on_rescue_key, seat);
	timer_init(&seat->let_go_deadline, loop, enforce, seat);
	timer_init(&seat->master_retry, loop, try_for_master, seat);
}

int seat_take_vt(struct seat *seat, int number, bool needs_restorer, struct error *error)
{
	struct vt *vt = &seat->vt;
	int result = vt_open(vt, number, error);

	if (result < 0 || !vt->number)
		return result;
	if (needs_restorer)
		seat->restorer = vt_start_restorer(vt->number);
	result = vt_take(vt, error);
	if (result < 0) {
		vt_restore(vt, NULL);
		vt_close(vt);
		return result;
	}
	result = file_watch_add(&seat->vt_closed, seat->loop, vt->path, IN_CLOSE | IN_MODIFY,
				on_vt_closed, seat);
	if (result < 0)
		report("cannot watch %s: %s", vt->path, strerror(-result));
	watch_switches(seat);
	seat->in_front = vt_is_in_front(vt);
	seat->grant.display = seat->grant.keyboard = seat->in_front;
	result = vt_switch_to(vt, vt->number);
	if (result < 0)
		report("cannot switch to VT %d: %s", vt->number, strerror(-result));
	return 0;
}

void seat_finish(struct seat *seat)
{
	struct vt *vt = &seat->vt;
	struct error error;

	watch_close(&seat->borrower_exit);
	rescue_key_stop(&seat->rescue_key);
	watch_close(&seat->vt_closed.watch);
	watch_close(&seat->vt_switched);
	devices_close_kept(&seat->devices);
	file_close(&seat->devices.serial_pty);
	devices_close_all(&seat->devices);
	if (seat->has_unbound)
		vt_bind_console(true);
	if (vt->number) {
		if (vt_restore(vt, &error) < 0)
			report("%s", error.text);
		if (vt_is_in_front(vt))
			vt_switch_to(vt, vt->came_from);
		vt_close(vt);
	}
	vt_dismiss_restorer(&seat->restorer);
}

void seat_let_go(struct seat *seat, int serial)
{
	if (serial == seat->grant.serial)
		enforce(seat);
}

void seat_forget_worker(struct seat *seat)
{
	devices_close_all(&seat->devices);
	/* With no way to see the borrower end, only the worker could have told us. */
	if (!seat->borrower_exit.loop)
		seat_end_loan(seat);
	enforce(seat);
}

int seat_open_device(struct seat *seat, const struct settings *settings, enum device_kind kind,
		     const char *path, int *handle)
{
	if (kind == DEVICE_INPUT && !seat->grant.keyboard)
		return -EAGAIN;

	int fd = devices_open(&seat->devices, settings, kind, path, handle);

	if (fd < 0 || kind != DEVICE_CARD)
		return fd;
	/* Whoever opens a card that has no master becomes it. */
	if (display_is_ours(seat))
		devices_take_master(&seat->devices);
	else
		devices_drop_master(&seat->devices);
	return fd;
}

int seat_switch_vt(struct seat *seat, int number)
{
	if (!seat->vt.number)
		return -ENODEV;
	return seat->grant.keyboard ? vt_switch_to(&seat->vt, number) : -EPERM;
}

void seat_stand_aside(struct seat *seat, bool aside)
{
	if (aside == seat->aside || seat->loan != LOAN_NONE)
		return;
	seat->aside = aside;
	if (!aside)
		retake_vt(seat);
	update(seat);
}

void seat_unbind_console(struct seat *seat)
{
	if (seat->in_front && seat->vt.is_text)
		seat->has_unbound |= vt_bind_console(false);
}

/* On a card the kernel draws text into a buffer that is not shown, but on fbdev into ours. */
void seat_keep_text(struct seat *seat, bool is_text, bool has_keys)
{
	bool changes = is_text != seat->vt.is_text || has_keys != seat->vt.has_keys;
	bool had_unbound = seat->has_unbound;

	if (!changes && !is_text)
		return;
	seat->vt.is_text = is_text;
	seat->vt.has_keys = has_keys;
	if (seat->devices.has_fbdev && !seat->has_unbound)
		seat_unbind_console(seat);
	/* A borrower that has claimed the VT must go on hearing of switches. */
	if (changes && !(seat->loan != LOAN_NONE && vt_is_claimed(&seat->vt)))
		retake_vt(seat);
	vt_divert_messages(&seat->vt, is_text && seat->in_front);
	if (seat->has_unbound && !(is_text && seat->in_front)) {
		vt_bind_console(true);
		seat->has_unbound = false;
	}
	/* The kernel has put its own picture up, whoever is DRM master. */
	if ((changes && display_is_ours(seat)) || (seat->has_unbound && !had_unbound))
		update(seat);
}

void seat_end_loan(struct seat *seat)
{
	if (seat->loan == LOAN_NONE)
		return;
	watch_close(&seat->borrower_exit);
	rescue_key_stop(&seat->rescue_key);
	seat->loan = LOAN_NONE;
	retake_vt(seat);
	update(seat);
}

void seat_recall_loan(struct seat *seat)
{
	if (seat->loan != LOAN_NONE)
		child_kill_family(seat->borrower);
	seat_end_loan(seat);
}

static void on_borrower_exit(void *user, UNUSED uint32_t events)
{
	seat_end_loan(user);
}

int seat_pass_loan(struct seat *seat, pid_t borrower)
{
	int fd = (int)syscall(SYS_pidfd_open, borrower, 0);

	if (fd < 0 && errno == ESRCH)
		return -ESRCH;
	watch_close(&seat->borrower_exit);
	if (fd >= 0 &&
	    watch_add(&seat->borrower_exit, seat->loop, fd, EPOLLIN, on_borrower_exit, seat) < 0)
		close(fd);
	seat->borrower = borrower;
	return 0;
}

void seat_lend_keyboard(struct seat *seat)
{
	if (seat->loan != LOAN_DISPLAY)
		return;
	seat->loan = LOAN_DISPLAY_AND_KEYBOARD;
	update(seat);
}

bool seat_is_changing_hands(const struct seat *seat)
{
	return seat->let_go_deadline.running;
}

int seat_lend(struct seat *seat, enum loan loan, pid_t borrower, struct error *error)
{
	if (loan == LOAN_NONE) {
		if (borrower == seat->borrower)
			seat_end_loan(seat);
		return 0;
	}
	if (loan != LOAN_DISPLAY && loan != LOAN_DISPLAY_AND_KEYBOARD)
		return -EINVAL;
	if (seat->loan != LOAN_NONE)
		return error_set(error, -EBUSY,
				 "the display is already lent to process %d; end that first",
				 (int)seat->borrower);
	if (seat->aside)
		return error_set(error, -EBUSY, "another program is using %s; end that first",
				 seat->vt.path);
	if (!seat->in_front)
		return error_set(error, -EBUSY, "another VT is in front; switch to VT %d first",
				 seat->vt.number);
	if (seat_pass_loan(seat, borrower) < 0)
		return -ESRCH;
	seat->loan = loan;
	if (!seat->devices.headless)
		rescue_key_start(&seat->rescue_key);
	update(seat);
	return 0;
}
