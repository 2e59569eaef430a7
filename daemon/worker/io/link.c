#include "daemon/worker/io/link.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

struct link {
	int requests, notices;
	struct watch watch;
	const struct link_events *events;
	void *user;
	struct grant grant;
	int devices[DEVICE_HANDLES]; /* Our descriptor for each of the monitor's handles, or -1. */
};

/* A request and its reply. */
struct exchange {
	struct request request;
	const int *attachment;
	struct reply reply;
};

struct link *link_create(const struct worker_start *start)
{
	struct link *link = calloc(1, sizeof(*link));

	if (!link)
		return NULL;
	link->requests = start->requests;
	link->notices = start->notices;
	link->grant = start->grant;
	for (int handle = 0; handle < DEVICE_HANDLES; handle++)
		link->devices[handle] = -1;
	return link;
}

void link_destroy(struct link *link)
{
	if (!link)
		return;
	close(link->requests);
	close(link->notices);
	free(link);
}

/* Returns the descriptor that came with the reply, or else its result. */
static int ask(struct link *link, struct exchange *exchange, struct error *error)
{
	struct reply *reply = &exchange->reply;
	int fd = -1;
	int result = wire_send(link->requests, &exchange->request, sizeof(exchange->request),
			       exchange->attachment ? *exchange->attachment : -1);

	if (result == 0)
		result = wire_receive(link->requests, reply, sizeof(*reply), &fd);
	if (result < 0)
		return error_set(error, result, "cannot reach the monitor: %s", strerror(-result));
	if (reply->result < 0)
		return error_set(error, reply->result, "%s",
				 *reply->error.text ? reply->error.text : strerror(-reply->result));
	return fd >= 0 ? fd : 0;
}

static int ask_simply(struct link *link, enum request_type type, int number)
{
	struct exchange exchange = { .request = { .type = type, .number = number } };

	return ask(link, &exchange, NULL);
}

static int ask_for_descriptor(struct link *link, struct exchange *exchange, struct error *error)
{
	int fd = ask(link, exchange, error);

	/* The kernel drops a descriptor for which we have no room. */
	return fd != 0 ? fd : error_set(error, -EMFILE, "%s", strerror(EMFILE));
}

static int ask_for_settings(struct link *link, struct exchange *exchange, struct settings *settings,
			    struct error *error)
{
	int result = ask(link, exchange, error);

	if (result == 0)
		*settings = exchange->reply.settings;
	return result;
}

static void announce_grant(struct link *link, bool active)
{
	if (link->grant.display)
		link->events->active(link->user, active);
	else if (link->grant.keyboard)
		link->events->keyboard(link->user, active);
}

static void follow_grant(struct link *link)
{
	struct exchange exchange = { .request.type = REQUEST_GET_GRANT };

	if (ask(link, &exchange, NULL) < 0 || exchange.reply.grant.serial == link->grant.serial)
		return;
	announce_grant(link, false);
	link->grant = exchange.reply.grant;
	if (ask_simply(link, REQUEST_LET_GO, link->grant.serial) == 0)
		announce_grant(link, true);
}

static void follow_settings(struct link *link)
{
	struct exchange exchange = { .request.type = REQUEST_GET_SETTINGS };

	if (ask(link, &exchange, NULL) == 0)
		link->events->settings(link->user, &exchange.reply.settings);
}

static void on_notice(void *user, UNUSED uint32_t events)
{
	struct link *link = user;
	struct notice notice;
	int fd;

	if (wire_receive(link->notices, &notice, sizeof(notice), &fd) < 0)
		notice.type = NOTICE_STOP;
	switch (notice.type) {
	case NOTICE_PING:
		ask_simply(link, REQUEST_ALIVE, 0);
		break;
	case NOTICE_GRANT:
		follow_grant(link);
		break;
	case NOTICE_SETTINGS:
		follow_settings(link);
		break;
	case NOTICE_SESSION_STARTED:
		link->events->session_started(link->user, fd, notice.value);
		break;
	case NOTICE_SESSION_ENDED:
		link->events->session_ended(link->user, (enum ending)notice.value);
		break;
	case NOTICE_SYSTEM_STATE:
		link->events->system_state(link->user, (enum system_state)notice.value);
		break;
	case NOTICE_QUESTION:
		link->events->question(link->user, fd);
		break;
	case NOTICE_NEEDS_LEND:
		link->events->needs_lend(link->user);
		break;
	case NOTICE_LOCK:
		link->events->lock(link->user);
		break;
	case NOTICE_MIRROR:
		link->events->mirror(link->user, fd, notice.value);
		break;
	case NOTICE_STOP:
		watch_remove(&link->watch);
		link->events->stop(link->user);
		break;
	}
}

int link_listen(struct link *link, struct loop *loop, const struct link_events *events, void *user)
{
	link->events = events;
	link->user = user;
	return watch_add(&link->watch, loop, link->notices, EPOLLIN, on_notice, link);
}

void link_ready(struct link *link)
{
	ask_simply(link, REQUEST_READY, 0);
}

int link_open_device(struct link *link, enum device_kind kind, const char *path)
{
	struct exchange exchange = { .request = { .type = REQUEST_OPEN_DEVICE, .number = kind } };

	if (path && !text_copy(exchange.request.text, sizeof(exchange.request.text), path))
		return -ENAMETOOLONG;

	int fd = ask_for_descriptor(link, &exchange, NULL);

	if (fd >= 0 && exchange.reply.handle != NO_HANDLE)
		link->devices[exchange.reply.handle] = fd;
	return fd;
}

void link_close_device(struct link *link, int fd)
{
	if (fd < 0)
		return;
	close(fd);
	for (int handle = 0; handle < DEVICE_HANDLES; handle++) {
		if (link->devices[handle] == fd) {
			link->devices[handle] = -1;
			ask_simply(link, REQUEST_CLOSE_DEVICE, handle);
		}
	}
}

int link_open_file(struct link *link, enum theme_file file, struct error *error)
{
	struct exchange exchange = { .request = { .type = REQUEST_OPEN_FILE, .number = file } };

	return ask_for_descriptor(link, &exchange, error);
}

void link_refuse_file(struct link *link, enum theme_file file)
{
	ask_simply(link, REQUEST_REFUSE_FILE, (int)file);
}

void link_watch_call(struct link *link, int call)
{
	struct exchange exchange = { .request.type = REQUEST_WATCH_CALL, .attachment = &call };

	ask(link, &exchange, NULL);
}

static int copy_key(struct request *request, const char *key, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);

	return row && text_copy(request->key, sizeof(request->key), row->name) ? 0 : -EINVAL;
}

int link_set(struct link *link, const char *key, const char *value, enum author author,
	     struct settings *settings, struct error *error)
{
	struct exchange exchange = { .request = { .type = REQUEST_SET, .number = author } };

	if (copy_key(&exchange.request, key, error) < 0)
		return -EINVAL;
	if (!text_copy(exchange.request.text, sizeof(exchange.request.text), value))
		return error_set(error, -EINVAL, "%s: the value is over the limit of %d bytes", key,
				 OPTION_TEXT_MAX - 1);
	return ask_for_settings(link, &exchange, settings, error);
}

int link_set_vouched(struct link *link, int voucher, struct settings *settings, struct error *error)
{
	struct exchange exchange = { .request.type = REQUEST_SET_VOUCHED, .attachment = &voucher };

	return ask_for_settings(link, &exchange, settings, error);
}

int link_undo_set(struct link *link, struct settings *settings)
{
	struct exchange exchange = { .request.type = REQUEST_UNDO_SET };

	return ask_for_settings(link, &exchange, settings, NULL);
}

int link_save(struct link *link, const char *key, struct error *error)
{
	struct exchange exchange = { .request.type = REQUEST_SAVE };

	if (key && copy_key(&exchange.request, key, error) < 0)
		return -EINVAL;
	return ask(link, &exchange, error);
}

int link_session_user(struct link *link, uid_t *user)
{
	struct exchange exchange = { .request.type = REQUEST_SESSION_USER };
	int result = ask(link, &exchange, NULL);

	if (result == 0)
		*user = exchange.reply.user;
	return result;
}

void link_get_autologin(struct link *link, struct autologin *autologin)
{
	struct exchange exchange = { .request.type = REQUEST_GET_AUTOLOGIN };

	ask(link, &exchange, NULL);
	*autologin = exchange.reply.autologin;
}

void link_get_lock(struct link *link, struct lock_state *state)
{
	struct exchange exchange = { .request.type = REQUEST_GET_LOCK };

	*state = ask(link, &exchange, NULL) == 0 ? exchange.reply.lock
						 : (struct lock_state){ .is_on = true };
}

int link_lock(struct link *link, struct error *error)
{
	return ask(link, &(struct exchange){ .request.type = REQUEST_LOCK }, error);
}

int link_try_unlock(struct link *link)
{
	return ask_for_descriptor(link, &(struct exchange){ .request.type = REQUEST_TRY_UNLOCK },
				  NULL);
}

int link_switch_vt(struct link *link, int vt)
{
	return ask_simply(link, REQUEST_SWITCH_VT, vt);
}

int link_ctrl_alt_del(struct link *link)
{
	return ask_simply(link, REQUEST_CTRL_ALT_DEL, 0);
}

int link_play_bell(struct link *link)
{
	return ask_simply(link, REQUEST_PLAY_BELL, 0);
}

int link_lend(struct link *link, enum loan loan, int call, struct error *error)
{
	struct exchange exchange = {
		.request = { .type = REQUEST_LEND, .number = loan },
		.attachment = &call,
	};
	int result = ask(link, &exchange, error);

	if (result == 0)
		follow_grant(link);
	return result;
}

int link_keep_snapshot(struct link *link, int place, int fd)
{
	struct exchange exchange = { .request = { .type = REQUEST_KEEP_SNAPSHOT, .number = place },
				     .attachment = &fd };

	return ask(link, &exchange, NULL);
}

int link_open_snapshot(struct link *link, int place)
{
	struct exchange exchange = { .request = { .type = REQUEST_OPEN_SNAPSHOT,
						  .number = place } };

	return ask_for_descriptor(link, &exchange, NULL);
}
