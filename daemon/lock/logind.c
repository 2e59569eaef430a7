/* `loginctl lock-session` and `unlock-session`, which logind sends as signals on the system bus. */
#include <dlfcn.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/macros.h"
#include "daemon/lock/lock.h"

#define LOGIND "org.freedesktop.login1"
#define SESSION_INTERFACE LOGIND ".Session"
#define SESSIONS "/org/freedesktop/login1/session"

struct bus;
struct bus_message;

typedef int signal_fn(struct bus_message *message, void *user, void *error);

/* The library is loaded, so that one build serves machines with systemd, elogind or neither. */
static struct {
	int (*bus_open_system)(struct bus **bus);
	int (*bus_add_match)(struct bus *bus, void *slot, const char *match, signal_fn *take,
			     void *user);
	int (*bus_process)(struct bus *bus, struct bus_message **message);
	int (*bus_get_fd)(struct bus *bus);
	int (*bus_get_events)(struct bus *bus);
	int (*bus_call_method)(struct bus *bus, const char *destination, const char *path,
			       const char *interface, const char *member, void *error,
			       struct bus_message **reply, const char *types, ...);
	const char *(*bus_message_get_path)(struct bus_message *message);
	const char *(*bus_message_get_member)(struct bus_message *message);
	const char *(*bus_message_get_destination)(struct bus_message *message);
	int (*bus_path_encode)(const char *prefix, const char *id, char **path);
	int (*pid_get_session)(pid_t pid, char **id);
} sd;

static bool load_library(void)
{
	void *library = dlopen("libsystemd.so.0", RTLD_NOW);

	if (!library)
		library = dlopen("libelogind.so.0", RTLD_NOW);
#define LOAD(name) (sd.name = (__typeof__(sd.name))dlsym(library, "sd_" #name))
	return library && LOAD(bus_open_system) && LOAD(bus_add_match) && LOAD(bus_process) &&
	       LOAD(bus_get_fd) && LOAD(bus_get_events) && LOAD(bus_call_method) &&
	       LOAD(bus_message_get_path) && LOAD(bus_message_get_member) &&
	       LOAD(bus_message_get_destination) && LOAD(bus_path_encode) && LOAD(pid_get_session);
}

/* For the caller to free. NULL until somebody has logged in. */
static char *find_session(pid_t leader)
{
	char *id = NULL, *path = NULL;

	if (sd.pid_get_session(leader, &id) >= 0)
		sd.bus_path_encode(SESSIONS, id, &path);
	free(id);
	return path;
}

/* The bus checks the sender only of a broadcast. Anybody may send a signal to us by name. */
static int on_signal(struct bus_message *message, void *leader, UNUSED void *error)
{
	const char *member = sd.bus_message_get_member(message);
	char *session = find_session(*(pid_t *)leader);
	char wanted = strcmp(member, "Lock") == 0     ? LOCK_ON
		      : strcmp(member, "Unlock") == 0 ? LOCK_OFF
						      : '\0';

	if (wanted && session && !sd.bus_message_get_destination(message) &&
	    strcmp(session, sd.bus_message_get_path(message)) == 0)
		send(LOCK_MONITOR_SOCKET, &wanted, 1, MSG_NOSIGNAL);
	free(session);
	return 0;
}

/* Returns whether the monitor is still there. */
static bool pass_on_state(struct bus *bus, pid_t leader)
{
	char state;

	if (recv(LOCK_MONITOR_SOCKET, &state, 1, 0) != 1)
		return false;

	char *session = find_session(leader);

	if (session)
		sd.bus_call_method(bus, LOGIND, session, SESSION_INTERFACE, "SetLockedHint", NULL,
				   NULL, "b", state == LOCK_ON);
	free(session);
	return true;
}

int follow_logind(pid_t leader)
{
	static const char match[] =
		"type='signal',sender='" LOGIND "',interface='" SESSION_INTERFACE "'";
	struct bus *bus;

	if (!load_library() || sd.bus_open_system(&bus) < 0 ||
	    sd.bus_add_match(bus, NULL, match, on_signal, &leader) < 0)
		return EXIT_FAILURE;
	for (int busy; (busy = sd.bus_process(bus, NULL)) >= 0;) {
		struct pollfd waits[] = { { .fd = LOCK_MONITOR_SOCKET, .events = POLLIN },
					  { .fd = sd.bus_get_fd(bus),
					    .events = (short)sd.bus_get_events(bus) } };

		if (poll(waits, ARRAY_LEN(waits), busy ? 0 : -1) > 0 && waits[0].revents &&
		    !pass_on_state(bus, leader))
			return EXIT_SUCCESS;
	}
	return EXIT_FAILURE;
}
