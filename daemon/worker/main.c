/* The worker: the unprivileged program that parses, draws and serves the control socket. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/process.h"
#include "daemon/common/report.h"
#include "daemon/worker/confine.h"
#include "daemon/worker/control/server.h"
#include "daemon/worker/view/console.h"

/* How long the calls that are under way at a logout may take. */
enum { WIND_DOWN_MS = 10, WIND_DOWN_TRIES = 50 };
enum { ADVICE_MS = 20000 };

struct worker {
	const struct worker_start *start;
	struct loop *loop;
	struct link *link;
	struct stage *stage;
	struct server *server;
	enum system_state system_state;
	bool had_session;
	struct timer retirement;
	int wind_downs;
};

static struct view *console_of(struct worker *worker)
{
	return stage_view(worker->stage, VIEW_CONSOLE, NULL);
}

static void on_active(void *user, bool active)
{
	stage_set_active(((struct worker *)user)->stage, active);
}

static void on_keyboard(void *user, bool active)
{
	stage_set_keyboard(((struct worker *)user)->stage, active);
}

static void on_session_started(void *user, int pty, bool is_login)
{
	struct worker *worker = user;

	console_attach(console_of(worker), pty, is_login,
		       worker->start->in_session && !worker->had_session);
	worker->had_session = true;
}

/*
 * A session's worker ends with it, so that nothing has to remember to forget. Nothing is torn down:
 * the picture stays on the display until the next worker has its own.
 */
static void retire(void *user)
{
	struct worker *worker = user;

	if (server_wind_down(worker->server) || ++worker->wind_downs == WIND_DOWN_TRIES) {
		stage_hand_over(worker->stage);
		_exit(EXIT_SUCCESS);
	}
	timer_start(&worker->retirement, WIND_DOWN_MS);
}

static void on_session_ended(void *user, enum ending ending)
{
	struct worker *worker = user;

	server_end_session(worker->server);
	if (ending == ENDING_LOGOUT)
		retire(worker);
}

static void on_settings(void *user, const struct settings *settings)
{
	stage_reload(((struct worker *)user)->stage, settings);
}

/* The log is shown during boot and shutdown. Somebody who left it meanwhile is not moved. */
static void on_system_state(void *user, enum system_state state)
{
	struct worker *worker = user;
	struct stage *stage = worker->stage;
	struct view *log = stage_view(stage, VIEW_LOG, NULL);

	if (state == worker->system_state)
		return;
	worker->system_state = state;
	if (state != SYSTEM_RUNNING)
		stage_show(stage, log);
	else if (stage_current_view(stage) == log || stage_current_view(stage)->type->modal)
		stage_show(stage, stage_home_view(stage));
}

static void on_question(void *user, int fd)
{
	stage_ask(((struct worker *)user)->stage, fd);
}

static void on_needs_lend(void *user)
{
	stage_notify(((struct worker *)user)->stage, "Start that program with tvcon lend",
		     ADVICE_MS);
}

static void on_lock(void *user)
{
	stage_follow_lock(((struct worker *)user)->stage);
}

static void on_mirror(void *user, int fd, bool has_keys)
{
	stage_serve_reader(((struct worker *)user)->stage, fd, has_keys);
}

static void on_stop(void *user)
{
	loop_quit(((struct worker *)user)->loop);
}

static const struct link_events link_events = {
	.active = on_active,
	.keyboard = on_keyboard,
	.session_started = on_session_started,
	.session_ended = on_session_ended,
	.settings = on_settings,
	.system_state = on_system_state,
	.question = on_question,
	.needs_lend = on_needs_lend,
	.lock = on_lock,
	.mirror = on_mirror,
	.stop = on_stop,
};

static int start_worker(struct worker *worker, struct error *error)
{
	worker->loop = loop_create();
	worker->link = link_create(worker->start);
	if (!worker->loop || !worker->link)
		return error_set(error, -ENOMEM, "cannot start the worker: %s", strerror(errno));
	worker->stage = stage_create(worker->loop, worker->link, worker->start, error);
	if (!worker->stage)
		return -EINVAL;
	worker->server = server_create(worker->loop, worker->stage, worker->link, worker->start);
	if (!worker->server || link_listen(worker->link, worker->loop, &link_events, worker) < 0)
		return error_set(error, -ENOMEM, "cannot start the worker: %s", strerror(errno));
	timer_init(&worker->retirement, worker->loop, retire, worker);
	link_ready(worker->link);
	return 0;
}

static int take_orders(struct worker_start *start, struct error *error)
{
	int none;

	if (wire_receive(WORKER_NOTICES, start, sizeof(*start), &none) < 0)
		return error_set(error, -EBADMSG, "the worker is not of this build: install again");
	/* Other processes of the worker's user must not read what is typed. */
	if (start->owner != getuid())
		prctl(PR_SET_DUMPABLE, 0);
	/* A program that was run by descriptor may be named after its number. */
	prctl(PR_SET_NAME, program_invocation_short_name);
	return confine_worker(error);
}

int main(int argc, char **argv)
{
	struct worker_start start;
	struct worker worker = { .start = &start, .system_state = SYSTEM_RUNNING };
	struct error error;

	if (argc != 2 || strcmp(argv[1], WORKER_ARGUMENT) != 0) {
		report("this worker can only be started by tvcond " TVCON_VERSION);
		return EXIT_USAGE;
	}

	int result = take_orders(&start, &error);

	if (result == 0)
		result = start_worker(&worker, &error);
	if (result == 0 && (result = loop_run(worker.loop)) < 0)
		error_format(&error, "cannot wait for events: %s", strerror(-result));
	if (result < 0)
		report("%s", error.text);
	server_destroy(worker.server);
	stage_destroy(worker.stage);
	loop_destroy(worker.loop);
	link_destroy(worker.link);
	return result < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
