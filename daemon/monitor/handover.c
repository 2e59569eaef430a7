#include "daemon/monitor/handover.h"

#include <dirent.h>
#include <drm.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/fanotify.h>
#include <sys/ioctl.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process.h"
#include "daemon/common/report.h"

#define STARTX "/usr/bin/startx"

enum { LOOK_MS = 250, GLANCE_MS = 1, CLAIM_LOOKS = 100, CARD_MAJOR = 226 };
/* How long a program may go without a first picture: if it is doing nothing, and in all. */
enum { IDLE_MS = 10000, FIRST_PICTURE_MS = 120000 };
enum { MAPS_MAX = 1 << 20, CHILDREN_MAX = 4096, FAMILY_MAX = 256 };

/* What a program has open. */
struct holdings {
	bool card, picture, keyboard;
	bool is_unreachable; /* We could not get at its descriptors. */
};

static void inspect_device(int fd, unsigned card_request, struct holdings *holdings)
{
	struct drm_mode_card_res resources = { 0 };
	unsigned long keys = 0;
	struct stat node;

	if (fstat(fd, &node) < 0 || !S_ISCHR(node.st_mode))
		return;
	if (major(node.st_rdev) == INPUT_MAJOR)
		holdings->keyboard |=
			ioctl(fd, EVIOCGBIT(EV_KEY, sizeof(keys)), &keys) > 0 && keys >> KEY_Q & 1;
	if (major(node.st_rdev) != CARD_MAJOR)
		return;
	holdings->card = true;
	if (card_request)
		ioctl(fd, card_request, NULL);
	/* It counts only the frame buffers that were made through this descriptor. */
	holdings->picture |=
		ioctl(fd, DRM_IOCTL_MODE_GETRESOURCES, &resources) == 0 && resources.count_fbs > 0;
}

/* Asks `card_request` of each card, unless that is 0. A copy that we kept would outlive it. */
static struct holdings inspect(pid_t pid, unsigned card_request)
{
	struct holdings holdings = { 0 };
	int process = (int)syscall(SYS_pidfd_open, pid, 0);
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/fd", (int)pid);

	DIR *links = opendir(path);

	for (const struct dirent *link; links && (link = readdir(links));) {
		char name[32] = "";

		if (readlinkat(dirfd(links), link->d_name, name, sizeof(name) - 1) < 0 ||
		    !(devices_path_is_allowed(DEVICE_CARD, name) ||
		      devices_path_is_allowed(DEVICE_INPUT, name)))
			continue;

		int fd = (int)syscall(SYS_pidfd_getfd, process, strtol(link->d_name, NULL, 10), 0);

		if (fd >= 0)
			inspect_device(fd, card_request, &holdings);
		else
			holdings.is_unreachable |= errno == EPERM || errno == ENOSYS;
		file_close(&fd);
	}
	if (links)
		closedir(links);
	file_close(&process);
	return holdings;
}

/* Its shell would see a SIGSTOP, and take the terminal back. */
static void hold(struct handover *handover, pid_t thread)
{
	if (ptrace(PTRACE_SEIZE, thread, NULL, NULL) < 0)
		return;
	handover->held = thread;
	ptrace(PTRACE_INTERRUPT, thread, NULL, NULL);
}

/* False until it has stopped, since only then can it be let go. */
static bool let_go(struct handover *handover)
{
	siginfo_t stop;

	if (!handover->held)
		return true;
	if (ptrace(PTRACE_GETSIGINFO, handover->held, NULL, &stop) == 0) {
		/* If it stopped for a signal and not for us, that has yet to be delivered. */
		long signal = stop.si_code >> 8 == PTRACE_EVENT_STOP ? 0 : stop.si_signo;

		syscall(SYS_ptrace, (long)PTRACE_DETACH, (long)handover->held, 0L, signal);
	} else if (process_get_status(handover->held, "TracerPid", 0) == getpid() &&
		   process_inspect(handover->held).state != 'Z') {
		return false;
	}
	handover->held = 0;
	return true;
}

static bool is_lent(const struct handover *handover)
{
	return handover->guest.pid && handover->seat->loan != LOAN_NONE &&
	       handover->seat->borrower == handover->guest.pid;
}

static void take_back(struct handover *handover)
{
	if (is_lent(handover)) {
		inspect(handover->guest.pid, DRM_IOCTL_DROP_MASTER);
		seat_end_loan(handover->seat);
	}
	handover->guest = (struct guest){ 0 };
}

/* The worker has to put its planes and the TV's norm back while it is still master. */
static void release(void *user)
{
	struct handover *handover = user;

	if (seat_is_changing_hands(handover->seat)) {
		timer_start(&handover->next_release, GLANCE_MS);
		return;
	}
	if (is_lent(handover) && !handover->guest.has_claimed &&
	    inspect(handover->guest.pid, DRM_IOCTL_SET_MASTER).is_unreachable) {
		take_back(handover);
		handover->advise(handover->user);
	}
	if (let_go(handover))
		timer_start(&handover->next_look, LOOK_MS);
	else
		timer_start(&handover->next_release, GLANCE_MS);
}

/* What the program has not read from the terminal would be run by the shell after it. */
static void drop_keys(const struct handover *handover)
{
	if (handover->guest.has_drawn && handover->session->pid)
		tcflush(handover->session->pty.slave, TCIFLUSH);
}

static void follow_keys(struct handover *handover, bool reads_keyboard)
{
	int unread = 0;

	if (reads_keyboard && handover->seat->loan == LOAN_DISPLAY) {
		seat_lend_keyboard(handover->seat);
		drop_keys(handover);
	}
	if (handover->session->pid)
		ioctl(handover->session->pty.slave, FIONREAD, &unread);
	if (unread && handover->guest.had_unread_keys)
		drop_keys(handover);
	handover->guest.had_unread_keys = unread;
}

/* Whether it has opened the card for something else. Shaders can take a small board a while. */
static bool will_not_draw(struct guest *guest)
{
	struct timespec used = { 0 };
	clockid_t clock;

	if (guest->has_drawn || guest->has_claimed)
		return false;
	if (clock_getcpuclockid(guest->pid, &clock) == 0 && clock_gettime(clock, &used) == 0 &&
	    used.tv_nsec != guest->cpu_nanoseconds)
		guest->last_busy = loop_now();
	guest->cpu_nanoseconds = used.tv_nsec;
	return loop_now() - guest->last_busy > IDLE_MS ||
	       loop_now() - guest->since > FIRST_PICTURE_MS;
}

/* Two looks must agree that it has gone, because many close the card and open it again. */
static void look(void *user)
{
	struct handover *handover = user;
	struct guest *guest = &handover->guest;

	if (!is_lent(handover)) {
		take_back(handover);
		return;
	}

	struct holdings has = inspect(guest->pid, 0);
	bool is_absent = !has.card && !(guest->has_claimed && vt_is_claimed(&handover->seat->vt));

	guest->has_drawn |= has.picture;
	if ((is_absent && guest->was_absent) || process_inspect(guest->pid).state == 'T') {
		take_back(handover);
	} else if (will_not_draw(guest)) {
		take_back(handover);
		handover->advise(handover->user);
	} else {
		guest->was_absent = is_absent;
		follow_keys(handover, has.keyboard && guest->has_drawn);
		timer_start(&handover->next_look, LOOK_MS);
	}
}

static bool guards_a_password(const struct handover *handover)
{
	struct termios modes;

	return handover->lock->state.is_on || handover->agent->worker.loop ||
	       (handover->session->pid && tcgetattr(handover->session->pty.slave, &modes) == 0 &&
		(modes.c_lflag & (ICANON | ECHO)) == ICANON);
}

/* A service has no terminal, and may open a card only to see what it is. So may we. */
static bool may_borrow(const struct handover *handover, pid_t thread, uid_t *user)
{
	struct process process = process_inspect(thread);
	uid_t owner;

	*user = (uid_t)process_get_status(thread, "Uid", -1);
	return process.has_terminal && strcmp(process.name, "tvcond") != 0 &&
	       strcmp(process.name, "tvcon") != 0 && !guards_a_password(handover) &&
	       (*user == 0 || (session_get_user(handover->session, &owner) == 0 && *user == owner));
}

static bool lend(struct handover *handover, pid_t thread, bool has_claimed)
{
	struct seat *seat = handover->seat;
	uid_t user;

	if (handover->next_release.running || !seat->in_front || seat->aside ||
	    (seat->loan != LOAN_NONE && !is_lent(handover)) || !may_borrow(handover, thread, &user))
		return false;

	pid_t pid = (pid_t)process_get_status(thread, "Tgid", 0);

	if (is_lent(handover) && !has_claimed) {
		handover->guest.was_absent = false;
		/* The card is free or is the guest's, unless the guest has only made way. */
		if (pid == handover->guest.pid || handover->guest.has_claimed ||
		    inspect(handover->guest.pid, 0).card)
			return false;
	}
	hold(handover, thread);
	timer_stop(&handover->next_look);
	timer_start(&handover->next_release, GLANCE_MS);
	if ((is_lent(handover) ? seat_pass_loan(seat, pid)
			       : seat_lend(seat, LOAN_DISPLAY, pid, NULL)) < 0)
		return false;
	handover->guest =
		(struct guest){ .pid = pid, .since = loop_now(), .has_claimed = has_claimed };
	if (has_claimed)
		seat_lend_keyboard(seat);
	seat->loan_is_sessions = user != 0 || process_descends_from(pid, handover->session->pid);
	return true;
}

typedef void event_fn(struct handover *handover, pid_t thread, uint64_t mask);

/* Tells what other programs have done to the files that `watch` has marked. */
static void read_events(struct handover *handover, const struct watch *watch, event_fn *heard)
{
	struct fanotify_event_metadata event;
	char events[1024];
	ssize_t size = read(watch->fd, events, sizeof(events));

	for (ssize_t at = 0; at + (ssize_t)sizeof(event) <= size; at += event.event_len) {
		memcpy(&event, events + at, sizeof(event));
		if (event.pid != getpid())
			heard(handover, event.pid, event.mask);
	}
}

/* A program that ends closes its card before its shell wakes. */
static void hear_of_card(struct handover *handover, pid_t thread, uint64_t mask)
{
	if (mask & FAN_CLOSE && is_lent(handover))
		drop_keys(handover);
	if (mask & FAN_OPEN)
		lend(handover, thread, false);
}

static void on_card(void *handover, UNUSED uint32_t events)
{
	read_events(handover, &((struct handover *)handover)->cards, hear_of_card);
}

static bool uses_libdrm(pid_t pid)
{
	struct buffer maps = { 0 };
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/maps", (int)pid);
	file_read(path, MAPS_MAX, &maps, NULL);

	bool uses = strstr(buffer_text(&maps), "/libdrm.so");

	buffer_free(&maps);
	return uses;
}

/* logind does not say for whom it acts, so look in the console's foreground job. 0 if none. */
static pid_t find_compositor(const struct session *session)
{
	pid_t family[FAMILY_MAX] = { session->pid ? tcgetpgrp(session->pty.master) : 0 };

	for (size_t at = 0, count = 1; at < count && family[at] > 0; at++) {
		struct buffer children = { 0 };
		char path[64], *rest;

		if (uses_libdrm(family[at]))
			return family[at];
		snprintf(path, sizeof(path), "/proc/%d/task/%d/children", (int)family[at],
			 (int)family[at]);
		file_read(path, CHILDREN_MAX, &children, NULL);
		for (const char *next = buffer_text(&children);
		     count < FAMILY_MAX && (family[count] = (pid_t)strtol(next, &rest, 10)) > 0;
		     next = rest)
			count++;
		buffer_free(&children);
	}
	return 0;
}

/* No event says that a VT's mode has been set, but that follows closely on its opening. */
static void look_for_claim(void *user)
{
	struct handover *handover = user;
	struct seat *seat = handover->seat;

	if (seat->aside ||
	    (seat->loan != LOAN_NONE && (!is_lent(handover) || handover->guest.has_claimed)))
		return;
	if (!vt_is_claimed(&seat->vt) || handover->next_release.running) {
		if (--handover->claim_looks > 0)
			timer_start(&handover->next_claim, GLANCE_MS);
		return;
	}

	pid_t compositor =
		is_lent(handover) ? handover->guest.pid : find_compositor(handover->session);

	if (compositor && lend(handover, compositor, true))
		return;
	seat_reclaim_vt(seat);
	if (session_get_user(handover->session, &(uid_t){ 0 }) == 0 && !guards_a_password(handover))
		handover->advise(handover->user);
}

static void hear_of_vt(struct handover *handover, UNUSED pid_t thread, UNUSED uint64_t mask)
{
	handover->claim_looks = CLAIM_LOOKS;
	look_for_claim(handover);
}

static void on_vt(void *handover, UNUSED uint32_t events)
{
	read_events(handover, &((struct handover *)handover)->vt, hear_of_vt);
}

/* On a pty it does not tell X which VT to use, and X gives up before it has opened anything. */
static void hear_of_startx(struct handover *handover, pid_t thread, UNUSED uint64_t mask)
{
	if (handover->seat->loan == LOAN_NONE &&
	    process_descends_from(thread, handover->session->pid))
		handover->advise(handover->user);
}

static void on_startx(void *handover, UNUSED uint32_t events)
{
	read_events(handover, &((struct handover *)handover)->startx, hear_of_startx);
}

/* Only with FAN_REPORT_FID does it tell of devices. Without a `path`, it is the file of `fd`. */
static int watch_file(struct handover *handover, struct watch *watch, watch_fn *ready,
		      uint64_t mask, int fd, const char *path)
{
	if (!watch->loop) {
		int group = fanotify_init(
			FAN_CLOEXEC | FAN_NONBLOCK | FAN_REPORT_FID | FAN_REPORT_TID, O_RDONLY);
		int result = group < 0 ? -errno
				       : watch_add(watch, handover->seat->loop, group, EPOLLIN,
						   ready, handover);

		if (result < 0) {
			file_close(&group);
			return result;
		}
	}
	return fanotify_mark(watch->fd, FAN_MARK_ADD, mask, fd, path) < 0 ? -errno : 0;
}

void handover_start(struct handover *handover)
{
	struct seat *seat = handover->seat;
	int result = watch_file(handover, &handover->vt, on_vt, FAN_OPEN | FAN_CLOSE, AT_FDCWD,
				seat->vt.path);

	timer_init(&handover->next_look, seat->loop, look, handover);
	timer_init(&handover->next_release, seat->loop, release, handover);
	timer_init(&handover->next_claim, seat->loop, look_for_claim, handover);
	if (result < 0) {
		report("graphical programs will need `tvcon lend`: fanotify: %s",
		       strerror(-result));
		watch_close(&handover->vt);
	}
	seat->hears_claims = result == 0;
}

void handover_watch_card(struct handover *handover, int card)
{
	if (!handover->vt.loop)
		return;
	watch_file(handover, &handover->cards, on_card, FAN_OPEN | FAN_CLOSE, card, NULL);
	watch_file(handover, &handover->startx, on_startx, FAN_OPEN_EXEC, AT_FDCWD, STARTX);
}

void handover_finish(struct handover *handover)
{
	watch_close(&handover->cards);
	watch_close(&handover->vt);
	watch_close(&handover->startx);
}
