#include "tests/unit/stage/fixture.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "renderer/export/export.h"

static void start_stage(struct fixture *fixture)
{
	struct error error;

	fixture->start.settings = fixture->link.store.state.now;
	fixture->stage = stage_create(fixture->loop, &fixture->link, &fixture->start, &error);
	if (!fixture->stage)
		abort();
	fixture->start.restarted = true;
}

struct fixture *fixture_create(void)
{
	static const struct invocation invocation = { .config_path = "/dev/null/tvcon.conf" };
	struct fixture *fixture = calloc(1, sizeof(*fixture));
	struct settings settings;

	if (!fixture)
		abort();
	settings_init(&settings);
	settings_set(&settings, "output", "headless", NULL);
	settings_set(&settings, "scrollback", "100", NULL);
	store_init(&fixture->link.store, &invocation, &settings);
	snapshots_init(&fixture->link.snapshots);
	fixture->link.user = 1000;
	fixture->start.grant.display = true;
	fixture->loop = loop_create();
	start_stage(fixture);
	return fixture;
}

void fixture_destroy(struct fixture *fixture)
{
	stage_destroy(fixture->stage);
	snapshots_drop_all(&fixture->link.snapshots);
	if (fixture->link.checker)
		close(fixture->link.checker);
	loop_destroy(fixture->loop);
	free(fixture);
}

void fixture_crash(struct fixture *fixture)
{
	stage_destroy(fixture->stage);
	start_stage(fixture);
}

void fixture_log_out(struct fixture *fixture)
{
	stage_hand_over(fixture->stage);
	snapshots_drop_private(&fixture->link.snapshots);
	store_end_session(&fixture->link.store);
	fixture->link.user = 0;
	fixture_crash(fixture);
}

static void quit(void *loop)
{
	loop_quit(loop);
}

void fixture_turn(struct fixture *fixture)
{
	struct timer timer;

	timer_init(&timer, fixture->loop, quit, fixture->loop);
	timer_start(&timer, 0);
	loop_run(fixture->loop);
}

void fixture_draw(struct fixture *fixture)
{
	while (!view_is_seen(stage_current_view(fixture->stage)))
		fixture_turn(fixture);
}

const char *fixture_text(const struct view *view)
{
	static struct buffer text;

	buffer_truncate(&text, 0);
	export_screen(view->screen, EXPORT_TEXT, &text);
	while (text.size && text.data[text.size - 1] == '\n')
		buffer_truncate(&text, text.size - 1);
	return buffer_text(&text);
}

static int give_settings(const struct link *link, int result, struct settings *settings)
{
	if (result == 0)
		*settings = link->store.state.now;
	return result;
}

int link_set(struct link *link, const char *key, const char *value, enum author author,
	     struct settings *settings, struct error *error)
{
	return give_settings(link, store_set(&link->store, key, value, author, !link->user, error),
			     settings);
}

int link_undo_set(struct link *link, struct settings *settings)
{
	return give_settings(link, store_undo(&link->store), settings);
}

int link_set_vouched(struct link *link, int voucher, struct settings *settings, struct error *error)
{
	return give_settings(link, store_set_vouched(&link->store, voucher, error), settings);
}

int link_open_file(struct link *link, enum theme_file file, struct error *error)
{
	return store_open_file(&link->store, file, error);
}

void link_refuse_file(struct link *link, enum theme_file file)
{
	store_refuse_file(&link->store, file);
}

int link_save(struct link *link, const char *key, struct error *error)
{
	return store_save(&link->store, key, error);
}

void link_get_autologin(UNUSED struct link *link, struct autologin *autologin)
{
	*autologin = (struct autologin){ 0 };
}

void link_get_lock(struct link *link, struct lock_state *state)
{
	*state = (struct lock_state){ link->is_locked, "ann" };
}

int link_lock(struct link *link, UNUSED struct error *error)
{
	link->is_locked = true;
	return 0;
}

int link_try_unlock(struct link *link)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends) < 0)
		return -errno;
	if (link->checker)
		close(link->checker);
	link->checker = ends[0];
	return ends[1];
}

int link_lend(UNUSED struct link *link, UNUSED enum loan loan, UNUSED int call, struct error *error)
{
	return error_set(error, -ENODEV, "no devices");
}

int link_open_device(UNUSED struct link *link, UNUSED enum device_kind kind,
		     UNUSED const char *path)
{
	return -ENODEV;
}

void link_close_device(UNUSED struct link *link, UNUSED int fd)
{
	abort();
}

int link_switch_vt(UNUSED struct link *link, UNUSED int vt)
{
	return -ENODEV;
}

int link_ctrl_alt_del(UNUSED struct link *link)
{
	return -ENODEV;
}

int link_play_bell(UNUSED struct link *link)
{
	return -ENOENT;
}

int link_session_user(struct link *link, uid_t *user)
{
	if (!link->user)
		return -ENOENT;
	*user = link->user;
	return 0;
}

int link_keep_snapshot(struct link *link, int place, int fd)
{
	return snapshots_keep(&link->snapshots, place, fd);
}

int link_open_snapshot(struct link *link, int place)
{
	return snapshots_open(&link->snapshots, place);
}
