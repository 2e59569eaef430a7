#include "daemon/monitor/requests.h"

#include <errno.h>
#include <unistd.h>

#include "base/process.h"
#include "daemon/monitor/child.h"

struct task {
	const struct request *request;
	int attachment;
	struct reply *reply;
};

static int answer_alive(struct requests *parts, UNUSED const struct task *task)
{
	watchdog_answer(parts->watchdog);
	if (parts->systemd->watchdog_ms)
		systemd_notify(parts->systemd, "WATCHDOG=1");
	return 0;
}

static int answer_ready(struct requests *parts, const struct task *task)
{
	answer_alive(parts, task);
	parts->ready(parts->user);
	return 0;
}

static int answer_get_grant(struct requests *parts, const struct task *task)
{
	task->reply->grant = parts->seat->grant;
	return 0;
}

static int answer_let_go(struct requests *parts, const struct task *task)
{
	seat_let_go(parts->seat, task->request->number);
	return 0;
}

static int answer_lend(struct requests *parts, const struct task *task)
{
	enum loan loan = (enum loan)task->request->number;
	uid_t user;
	pid_t borrower = listener_caller(parts->listener, task->attachment, &user);
	int result = borrower < 0 ? borrower
				  : seat_lend(parts->seat, loan, borrower, &task->reply->error);

	if (result == 0 && loan != LOAN_NONE)
		parts->seat->loan_is_sessions =
			(user != 0 && user != getuid()) ||
			process_descends_from(borrower, parts->session->pid);
	return result;
}

static int answer_switch_vt(struct requests *parts, const struct task *task)
{
	return seat_switch_vt(parts->seat, task->request->number);
}

static int answer_ctrl_alt_del(struct requests *parts, UNUSED const struct task *task)
{
	if (!parts->seat->vt.number)
		return -ENODEV;
	return parts->seat->grant.keyboard ? systemd_ctrl_alt_del() : -EPERM;
}

static int open_boot_status(struct requests *parts)
{
	if (parts->seat->devices.headless)
		return -ENODEV;
	if (!parts->store->state.now.boot_status)
		return -EPERM;
	return redirect_open(parts->redirect, parts->seat->loop, parts->systemd, &parts->seat->vt);
}

static int answer_open_device(struct requests *parts, const struct task *task)
{
	enum device_kind kind = (enum device_kind)task->request->number;

	task->reply->handle = NO_HANDLE;

	int fd = kind == DEVICE_BOOT_STATUS
			 ? open_boot_status(parts)
			 : seat_open_device(parts->seat, &parts->store->state.now, kind,
					    task->request->text, &task->reply->handle);

	if (fd >= 0 && kind == DEVICE_CARD)
		handover_watch_card(parts->handover, fd);
	if (fd >= 0 && kind != DEVICE_CARD && kind != DEVICE_FBDEV && kind != DEVICE_GPIO)
		watchdog_add_work(parts->watchdog, fd);
	return fd;
}

static int answer_close_device(struct requests *parts, const struct task *task)
{
	return devices_close(&parts->seat->devices, task->request->number);
}

static int answer_open_file(struct requests *parts, const struct task *task)
{
	return store_open_file(parts->store, (enum theme_file)task->request->number,
			       &task->reply->error);
}

static int answer_refuse_file(struct requests *parts, const struct task *task)
{
	if (store_refuse_file(parts->store, (enum theme_file)task->request->number))
		parts->settings_changed(parts->user);
	return 0;
}

static int answer_watch_call(struct requests *parts, const struct task *task)
{
	if (!listener_has_call(parts->listener, task->attachment))
		return -EPERM;
	watchdog_add_work(parts->watchdog, task->attachment);
	return 0;
}

static int answer_get_settings(UNUSED struct requests *parts, UNUSED const struct task *task)
{
	return 0;
}

static int answer_set(struct requests *parts, const struct task *task)
{
	uid_t user;

	return store_set(parts->store, task->request->key, task->request->text,
			 (enum author)task->request->number,
			 session_get_user(parts->session, &user) < 0, &task->reply->error);
}

static int answer_set_vouched(struct requests *parts, const struct task *task)
{
	return store_set_vouched(parts->store, task->attachment, &task->reply->error);
}

static int answer_undo_set(struct requests *parts, UNUSED const struct task *task)
{
	return store_undo(parts->store);
}

static int answer_save(struct requests *parts, const struct task *task)
{
	const char *key = task->request->key;

	return store_save(parts->store, *key ? key : NULL, &task->reply->error);
}

static int answer_session_user(struct requests *parts, const struct task *task)
{
	return session_get_user(parts->session, &task->reply->user);
}

static int answer_get_autologin(struct requests *parts, const struct task *task)
{
	session_find_autologin(parts->session, &parts->store->state.now, &task->reply->autologin);
	return 0;
}

static int answer_get_lock(struct requests *parts, const struct task *task)
{
	task->reply->lock = parts->lock->state;
	return 0;
}

static int answer_lock(struct requests *parts, const struct task *task)
{
	return lock_engage(parts->lock, &task->reply->error);
}

static int answer_try_unlock(struct requests *parts, UNUSED const struct task *task)
{
	return lock_try(parts->lock);
}

static int answer_play_bell(struct requests *parts, UNUSED const struct task *task)
{
	if (parts->player)
		return 0;

	pid_t pid = child_play_bell(parts->store->state.now.bell_player, parts->account);

	if (pid < 0)
		return pid;
	parts->player = pid;
	return 0;
}

static int answer_keep_snapshot(struct requests *parts, const struct task *task)
{
	return snapshots_keep(parts->snapshots, task->request->number, task->attachment);
}

static int answer_open_snapshot(struct requests *parts, const struct task *task)
{
	return snapshots_open(parts->snapshots, task->request->number);
}

/* Whether the worker speaks for a session that has ended. */
static bool is_too_late(const struct requests *parts, const struct request *request)
{
	return parts->worker_is_late &&
	       (request->type == REQUEST_SET ||
		(request->type == REQUEST_LEND && request->number != LOAN_NONE) ||
		(request->type == REQUEST_KEEP_SNAPSHOT && snapshots_is_private(request->number)));
}

enum gives { GIVES_RESULT, GIVES_DESCRIPTOR, GIVES_SETTINGS };

static const struct {
	int (*answer)(struct requests *parts, const struct task *task);
	enum gives gives;
} handlers[REQUEST_TYPES] = {
	[REQUEST_READY] = { answer_ready, GIVES_RESULT },
	[REQUEST_ALIVE] = { answer_alive, GIVES_RESULT },
	[REQUEST_GET_GRANT] = { answer_get_grant, GIVES_RESULT },
	[REQUEST_LET_GO] = { answer_let_go, GIVES_RESULT },
	[REQUEST_LEND] = { answer_lend, GIVES_RESULT },
	[REQUEST_SWITCH_VT] = { answer_switch_vt, GIVES_RESULT },
	[REQUEST_CTRL_ALT_DEL] = { answer_ctrl_alt_del, GIVES_RESULT },
	[REQUEST_OPEN_DEVICE] = { answer_open_device, GIVES_DESCRIPTOR },
	[REQUEST_CLOSE_DEVICE] = { answer_close_device, GIVES_RESULT },
	[REQUEST_OPEN_FILE] = { answer_open_file, GIVES_DESCRIPTOR },
	[REQUEST_REFUSE_FILE] = { answer_refuse_file, GIVES_RESULT },
	[REQUEST_WATCH_CALL] = { answer_watch_call, GIVES_RESULT },
	[REQUEST_GET_SETTINGS] = { answer_get_settings, GIVES_SETTINGS },
	[REQUEST_SET] = { answer_set, GIVES_SETTINGS },
	[REQUEST_SET_VOUCHED] = { answer_set_vouched, GIVES_SETTINGS },
	[REQUEST_UNDO_SET] = { answer_undo_set, GIVES_SETTINGS },
	[REQUEST_SAVE] = { answer_save, GIVES_RESULT },
	[REQUEST_SESSION_USER] = { answer_session_user, GIVES_RESULT },
	[REQUEST_GET_AUTOLOGIN] = { answer_get_autologin, GIVES_RESULT },
	[REQUEST_GET_LOCK] = { answer_get_lock, GIVES_RESULT },
	[REQUEST_LOCK] = { answer_lock, GIVES_RESULT },
	[REQUEST_TRY_UNLOCK] = { answer_try_unlock, GIVES_DESCRIPTOR },
	[REQUEST_PLAY_BELL] = { answer_play_bell, GIVES_RESULT },
	[REQUEST_KEEP_SNAPSHOT] = { answer_keep_snapshot, GIVES_RESULT },
	[REQUEST_OPEN_SNAPSHOT] = { answer_open_snapshot, GIVES_DESCRIPTOR },
};

int requests_answer(void *user, const struct request *request, int attachment, struct reply *reply)
{
	struct requests *parts = user;
	struct task task = { request, attachment, reply };
	enum gives gives = handlers[request->type].gives;
	int result = is_too_late(parts, request)
			     ? error_set(&reply->error, -ESTALE, "that session has ended")
			     : handlers[request->type].answer(parts, &task);

	reply->result = MIN(result, 0);
	if (gives == GIVES_SETTINGS)
		reply->settings = parts->store->state.now;
	return gives == GIVES_DESCRIPTOR && result >= 0 ? result : -1;
}

void requests_end_session(struct requests *parts)
{
	parts->worker_is_late = true;
	if (parts->seat->loan_is_sessions)
		seat_recall_loan(parts->seat);
	snapshots_drop_private(parts->snapshots);
	store_end_session(parts->store);
	lock_end_session(parts->lock, &parts->store->state.now);
}
