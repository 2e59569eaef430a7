#include "daemon/worker/control/server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/file.h"
#include "daemon/worker/control/access.h"
#include "daemon/worker/control/dialogue.h"

/* Each caller gets one read of this size in each turn of the loop. */
enum { READ_SIZE = 16384, ACCEPT_REST_MS = 100 };

struct caller {
	struct server *server;
	struct caller *next; /* Older. */
	struct watch watch;
	struct timer patience, rest;
	struct dialogue dialogue;
	size_t sent; /* Of the dialogue's answer. */
};

struct server {
	struct call blank; /* What each call starts as. */
	struct watch listener;
	struct timer rest;
	struct caller *callers;
};

static void drop(void *user)
{
	struct caller *caller = user;
	struct caller **place = &caller->server->callers;

	while (*place != caller)
		place = &(*place)->next;
	*place = caller->next;
	timer_stop(&caller->patience);
	timer_stop(&caller->rest);
	dialogue_release(&caller->dialogue);
	watch_close(&caller->watch);
	free(caller);
}

/* Sends what it can, and drops a caller who is gone or has had everything. */
static void answer(void *user)
{
	struct caller *caller = user;
	struct dialogue *dialogue = &caller->dialogue;
	struct buffer *out = &dialogue->answer;
	bool over = dialogue->state == DIALOGUE_OVER;
	ssize_t sent = 0;

	if (out->size)
		sent = send(caller->watch.fd, out->data + caller->sent, out->size - caller->sent,
			    MSG_NOSIGNAL);
	if (sent > 0)
		caller->sent += (size_t)sent;
	if (caller->sent == out->size) {
		buffer_truncate(out, 0);
		caller->sent = 0;
	}
	if ((sent < 0 && errno != EAGAIN) || out->failed || (over && !out->size)) {
		drop(caller);
		return;
	}
	if (dialogue->state == DIALOGUE_CONTENT)
		timer_stop(&caller->patience);
	else if (over && (sent > 0 || !caller->patience.running))
		timer_start(&caller->patience, SERVER_PATIENCE_MS);
	if (dialogue->call.rest_ms > 0)
		timer_start(&caller->rest, dialogue->call.rest_ms);
	dialogue->call.rest_ms = 0;
	watch_set_events(&caller->watch,
			 (over || caller->rest.running ? 0 : EPOLLIN) | (out->size ? EPOLLOUT : 0));
}

static void wake(struct dialogue *dialogue)
{
	struct watch *watch = &CONTAINER_OF(dialogue, struct caller, dialogue)->watch;

	watch_set_events(watch, watch->events | EPOLLOUT);
}

static size_t backlog(const struct server *server)
{
	size_t total = 0;

	for (const struct caller *caller = server->callers; caller; caller = caller->next)
		total += caller->dialogue.answer.size;
	return total;
}

/* Returns whether the caller is still there. */
static bool hear(struct caller *caller)
{
	struct dialogue *dialogue = &caller->dialogue;
	char bytes[READ_SIZE];
	int voucher;
	ssize_t got = descriptor_receive(caller->watch.fd, bytes, sizeof(bytes), &voucher);

	if (got <= 0)
		return got == -EAGAIN;
	if (dialogue->state == DIALOGUE_REQUEST && dialogue->call.voucher < 0)
		dialogue->call.voucher = voucher;
	else
		file_close(&voucher);
	if (dialogue->state == DIALOGUE_REQUEST && backlog(caller->server) > SERVER_MAX_BACKLOG)
		dialogue_refuse(dialogue, "other callers are not reading their answers: try again");
	stage_act_for_user(dialogue->call.stage, !dialogue->call.is_owner);
	dialogue_receive(dialogue, bytes, (size_t)got);
	stage_act_for_user(dialogue->call.stage, false);
	return true;
}

static void on_caller(void *user, uint32_t events)
{
	struct caller *caller = user;

	if (events != EPOLLOUT && caller->dialogue.state != DIALOGUE_OVER && !hear(caller))
		drop(caller);
	else
		answer(caller);
}

/* When the server is full, the oldest caller who has not asked for anything makes way. */
static bool make_room(const struct caller *newest)
{
	bool guest = !newest->dialogue.call.at_console;
	struct caller *silent = NULL;
	int callers = 0, guests = 0;

	for (struct caller *caller = newest->next; caller; caller = caller->next) {
		bool is_guest = !caller->dialogue.call.at_console;

		callers++;
		guests += is_guest;
		if (caller->dialogue.state == DIALOGUE_REQUEST && (is_guest || !guest))
			silent = caller;
	}
	if (callers < SERVER_MAX_CALLERS && (!guest || guests < SERVER_MAX_GUESTS))
		return true;
	if (silent)
		drop(silent);
	return silent;
}

static void welcome(struct server *server, int fd)
{
	struct loop *loop = server->listener.loop;
	struct caller *caller = calloc(1, sizeof(*caller));

	if (!caller || watch_add(&caller->watch, loop, fd, EPOLLIN, on_caller, caller) < 0) {
		free(caller);
		close(fd);
		return;
	}
	caller->server = server;
	caller->next = server->callers;
	server->callers = caller;
	caller->dialogue.commands = commands;
	caller->dialogue.wake = wake;
	caller->dialogue.call = server->blank;
	timer_init(&caller->patience, loop, drop, caller);
	timer_init(&caller->rest, loop, answer, caller);
	timer_start(&caller->patience, SERVER_PATIENCE_MS);

	if (!access_identify(&caller->dialogue.call, fd))
		dialogue_refuse(&caller->dialogue,
				"permission denied: log in on the console or be root; the group "
				"tvcon may use log and page");
	else if (!make_room(caller))
		dialogue_refuse(&caller->dialogue,
				"the daemon has its limit of callers: end one and try again");
	answer(caller);
}

static void on_listener(void *user, UNUSED uint32_t events)
{
	struct server *server = user;
	int fd = accept4(server->listener.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd >= 0) {
		link_watch_call(server->blank.link, fd);
		welcome(server, fd);
	} else if (errno != EAGAIN && errno != ECONNABORTED) {
		/* Out of descriptors: the caller stays in the queue, and would wake us without end.
		 */
		watch_set_events(&server->listener, 0);
		timer_start(&server->rest, ACCEPT_REST_MS);
	}
}

static void end_rest(void *user)
{
	watch_set_events(&((struct server *)user)->listener, EPOLLIN);
}

struct server *server_create(struct loop *loop, struct stage *stage, struct link *link,
			     const struct worker_start *start)
{
	struct server *server = calloc(1, sizeof(*server));

	if (!server ||
	    watch_add(&server->listener, loop, start->control, EPOLLIN, on_listener, server) < 0) {
		free(server);
		return NULL;
	}
	server->blank =
		(struct call){ .stage = stage, .link = link, .start = start, .voucher = -1 };
	timer_init(&server->rest, loop, end_rest, server);
	return server;
}

void server_end_session(struct server *server)
{
	for (struct caller *caller = server->callers, *next; caller; caller = next) {
		next = caller->next;
		if (!caller->dialogue.call.by_session)
			continue;
		if (caller->dialogue.state == DIALOGUE_OVER) {
			drop(caller);
		} else {
			dialogue_refuse(&caller->dialogue, "you have logged out of the console");
			answer(caller);
		}
	}
}

bool server_wind_down(struct server *server)
{
	timer_stop(&server->rest);
	watch_set_events(&server->listener, 0);
	for (const struct caller *caller = server->callers; caller; caller = caller->next)
		if (caller->dialogue.state != DIALOGUE_CONTENT)
			return false;
	return true;
}

void server_destroy(struct server *server)
{
	if (!server)
		return;
	for (struct caller *caller = server->callers, *next; caller; caller = next) {
		next = caller->next;
		drop(caller);
	}
	timer_stop(&server->rest);
	watch_remove(&server->listener);
	free(server);
}
