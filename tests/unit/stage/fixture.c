#include "tests/unit/stage/fixture.h"

#include <errno.h>
#include <stdlib.h>

struct fixture *fixture_create(void)
{
	struct fixture *fixture = calloc(1, sizeof(*fixture));
	struct error error;

	if (!fixture)
		abort();
	settings_init(&fixture->link.settings);
	settings_set(&fixture->link.settings, "output", "headless", NULL);
	settings_set(&fixture->link.settings, "scrollback", "100", NULL);
	fixture->start =
		(struct worker_start){ .settings = fixture->link.settings, .grant.display = true };
	fixture->loop = loop_create();
	fixture->stage = stage_create(fixture->loop, &fixture->link, &fixture->start, &error);
	if (!fixture->stage)
		abort();
	return fixture;
}

void fixture_destroy(struct fixture *fixture)
{
	stage_destroy(fixture->stage);
	loop_destroy(fixture->loop);
	free(fixture);
}

int link_set(struct link *link, const char *key, const char *value, UNUSED enum author author,
	     struct settings *settings, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);

	if (!row || settings_need_root(row, value) ||
	    row == option_find(settings_table, "output", NULL))
		return error_set(error, -EPERM, "refused");
	link->before = link->settings;

	int result = settings_set(&link->settings, key, value, error);

	*settings = link->settings;
	return result;
}

int link_undo_set(struct link *link, struct settings *settings)
{
	*settings = link->settings = link->before;
	return 0;
}

int link_set_vouched(UNUSED struct link *link, UNUSED int voucher, UNUSED struct settings *settings,
		     struct error *error)
{
	return error_set(error, -EPERM, "refused");
}

int link_open_file(UNUSED struct link *link, UNUSED enum theme_file file, struct error *error)
{
	return error_set(error, -ENOENT, "no files");
}

int link_save(UNUSED struct link *link, UNUSED const char *key, struct error *error)
{
	return error_set(error, -EROFS, "no files");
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

int link_keep_snapshot(UNUSED struct link *link, UNUSED int place, UNUSED int fd)
{
	return 0;
}

int link_open_snapshot(UNUSED struct link *link, UNUSED int place)
{
	return -ENOENT;
}
