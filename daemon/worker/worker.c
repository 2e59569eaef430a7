#include "daemon/worker/worker.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/control/server.h"
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/assembly.h"
#include "daemon/worker/stage/configure.h"
#include "daemon/worker/view/console.h"

struct worker {
	struct stage stage;
	struct server *server;
	enum system_state system_state;
	bool had_session;
};

static struct view *console_of(struct worker *worker)
{
	return stage_find_view(&worker->stage, console_view_type.name);
}

static void on_active(void *user, bool active)
{
	assembly_set_active(&((struct worker *)user)->stage, active);
}

static void on_keyboard(void *user, bool active)
{
	input_set_active(((struct worker *)user)->stage.input, active);
}

static void on_session_started(void *user, int pty)
{
	struct worker *worker = user;

	console_attach(console_of(worker), pty,
		       worker->stage.start->restarted && !worker->had_session);
	worker->had_session = true;
}

static void on_session_ended(void *user, bool last)
{
	struct worker *worker = user;

	worker->had_session = true;
	if (last)
		return;
	configure_end_session(&worker->stage);
	console_end_session(console_of(worker));
}

static void on_settings(void *user, const struct settings *settings)
{
	configure_reload(&((struct worker *)user)->stage, settings);
}

/* The log is shown during boot and shutdown. Somebody who left it meanwhile is not moved. */
static void on_system_state(void *user, enum system_state state)
{
	struct worker *worker = user;
	struct stage *stage = &worker->stage;
	struct view *log = stage_find_view(stage, "log");

	if (state == worker->system_state || !log)
		return;
	worker->system_state = state;
	if (state != SYSTEM_RUNNING)
		stage_show(stage, log);
	else if (stage_current_view(stage) == log)
		stage_show(stage, stage_home_view(stage));
}

static void on_stop(void *user)
{
	loop_quit(((struct worker *)user)->stage.loop);
}

static const struct link_events link_events = {
	.active = on_active,
	.keyboard = on_keyboard,
	.session_started = on_session_started,
	.session_ended = on_session_ended,
	.settings = on_settings,
	.system_state = on_system_state,
	.stop = on_stop,
};

static int start_worker(struct worker *worker, struct error *error)
{
	struct stage *stage = &worker->stage;
	int result = assembly_build(stage, error);

	if (result < 0)
		return result;
	worker->server = server_create(stage, stage->start->control);
	if (!worker->server || link_listen(stage->link, stage->loop, &link_events, worker) < 0)
		return error_set(error, -ENOMEM, "cannot start the worker: %s", strerror(errno));
	link_ready(stage->link);
	return 0;
}

int worker_run(struct link *link, const struct link_start *start)
{
	struct worker worker = {
		.stage = { .link = link, .start = start },
		.system_state = SYSTEM_RUNNING,
	};
	struct error error;
	int result = start_worker(&worker, &error);

	if (result == 0 && (result = loop_run(worker.stage.loop)) < 0)
		error_format(&error, "cannot wait for events: %s", strerror(-result));
	if (result < 0)
		report("%s", error.text);
	server_destroy(worker.server);
	assembly_release(&worker.stage);
	return result < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
