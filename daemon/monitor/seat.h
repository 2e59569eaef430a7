/*
 * The seat: decides when the display and the keyboards are the worker's. They are while our VT is
 * in front and they are not lent. The worker is asked to let go, and is given a moment to do so
 * before they are taken.
 */
#pragma once

#include "daemon/common/loop.h"
#include "daemon/monitor/devices.h"
#include "daemon/monitor/rescue_key.h"
#include "daemon/monitor/vt.h"

typedef void seat_changed_fn(void *user);

struct seat {
	struct loop *loop;
	seat_changed_fn *changed; /* There is a new grant. */
	void *user;
	struct vt vt;
	int restorer;
	struct file_watch vt_closed;
	struct watch vt_switched;
	struct devices devices;
	struct grant grant;
	bool in_front;
	bool leaving; /* The kernel is waiting for our leave to switch. */
	struct timer let_go_deadline;
	struct timer master_retry;
	int master_tries;
	bool aside;	   /* The kernel's console has our VT for now. */
	bool has_unbound;  /* The kernel's frame buffer console, until another VT needs it. */
	bool hears_claims; /* Somebody else decides what becomes of a VT that has been claimed. */
	enum loan loan;
	bool loan_is_sessions; /* It is not one that root took from elsewhere. */
	pid_t borrower;
	struct watch borrower_exit;
	struct rescue_key rescue_key;
};

/* A headless seat is ready after this. */
void seat_init(struct seat *seat, struct loop *loop, bool headless, seat_changed_fn *changed,
	       void *user);
/* Takes a VT and switches to it. See vt_start_restorer(). */
int seat_take_vt(struct seat *seat, int number, bool needs_restorer, struct error *error);
/* Closes every device, and hands the VT back. */
void seat_finish(struct seat *seat);

/* For VT_SIGNAL_LEAVE and VT_SIGNAL_ENTER. */
void seat_leave(struct seat *seat);
void seat_enter(struct seat *seat);
/* Another VT, or ours, has come to the front. If a borrower has reset ours, no signal says so. */
void seat_follow_switch(struct seat *seat);

/* The worker has stopped using what it had before the grant with this serial. */
void seat_let_go(struct seat *seat, int serial);
/* Whether it has yet to. */
bool seat_is_changing_hands(const struct seat *seat);
/* The worker has died. */
void seat_forget_worker(struct seat *seat);

/* As devices_open(), within the grant. */
int seat_open_device(struct seat *seat, const struct settings *settings, enum device_kind kind,
		     const char *path, int *handle);
int seat_switch_vt(struct seat *seat, int number);

/* Undoes what another program has done to the VT, unless that is lent or left aside. */
void seat_reclaim_vt(struct seat *seat);
/* Leaves the VT to the kernel's console, or takes it back. Does nothing during a loan. */
void seat_stand_aside(struct seat *seat, bool aside);

/*
 * Keeps the VT in text mode, for screen readers, or no longer does. While it is in front, the
 * kernel's messages then go elsewhere. Call it again after each grant.
 */
void seat_keep_text(struct seat *seat, bool is_text, bool has_keys);
/* For as long as that VT is in front, its text is drawn nowhere and may have any size. */
void seat_unbind_console(struct seat *seat);

/* The rescue key kills `borrower`, so the kernel must have said who that is. */
int seat_lend(struct seat *seat, enum loan loan, pid_t borrower, struct error *error);
/* These change the loan that there is. */
int seat_pass_loan(struct seat *seat, pid_t borrower);
void seat_lend_keyboard(struct seat *seat);
void seat_end_loan(struct seat *seat);
/* Ends the borrower too, since nothing else makes a program give up DRM master. */
void seat_recall_loan(struct seat *seat);
