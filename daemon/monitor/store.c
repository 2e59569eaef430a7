#include "daemon/monitor/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "daemon/common/loop.h"
#include "daemon/monitor/config.h"
#include "daemon/monitor/voucher.h"

/* A worker that cannot apply a change says so at once. Later it may not take root's back. */
enum { UNDO_MS = 10000 };

void store_init(struct store *store, const struct invocation *invocation,
		const struct settings *settings)
{
	store->invocation = invocation;
	store->now = *settings;
	store->saved = *settings;
	store->undo_deadline = 0;
	store->may_save = NULL;
}

bool store_is_headless(const struct settings *settings)
{
	return strcmp(settings->output, "headless") == 0;
}

static void adopt(struct store *store, const struct settings *settings)
{
	store->before = store->now;
	store->now = *settings;
	store->undo_deadline = loop_now() + UNDO_MS;
	store->may_save = NULL;
}

int store_reload(struct store *store, struct error *error)
{
	struct settings fresh = store->now;
	int result = settings_load(&fresh, store->invocation, error);

	if (result < 0)
		return result;
	store_init(store, store->invocation, &fresh);
	return 0;
}

static int change(struct store *store, const char *key, const char *value, struct error *error)
{
	struct settings changed = store->now;
	int result = settings_set(&changed, key, value, error);

	if (result < 0)
		return result;
	/* Saved, this would leave the machine with no console from its next start. */
	if (store_is_headless(&changed) != store_is_headless(&store->now))
		return error_set(error, -EINVAL,
				 "output: cannot change to or from headless while running; start "
				 "tvcond with --output %.60s",
				 changed.output);
	adopt(store, &changed);
	return 0;
}

static int refuse(const char *verb, const char *key, struct error *error)
{
	return error_set(error, -EPERM, "only root may %s '%s'; use sudo", verb, key);
}

int store_set(struct store *store, const char *key, const char *value, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);

	if (!row)
		return -EINVAL;
	if (settings_need_root(row, value))
		return refuse("change", row->name, error);
	return change(store, key, value, error);
}

int store_set_vouched(struct store *store, int voucher, struct error *error)
{
	struct voucher order;

	if (voucher_read(&order, voucher) < 0)
		return error_set(error, -EPERM, "only root may change that setting; use sudo");

	int result = change(store, order.key, order.value, error);

	if (result == 0 && order.save)
		store->may_save = option_find(settings_table, order.key, NULL);
	return result;
}

int store_undo(struct store *store)
{
	if (loop_now() >= store->undo_deadline)
		return -ENOENT;
	store->now = store->before;
	store->undo_deadline = 0;
	store->may_save = NULL;
	return 0;
}

static bool value_needs_root(const struct store *store, const struct option_row *row)
{
	struct buffer value = { 0 };

	option_format(row, &store->now, &value);

	bool needed = value.failed || settings_need_root(row, buffer_text(&value));

	buffer_free(&value);
	return needed;
}

static void note_saved(struct store *store, const char *key)
{
	const struct option_row *row = option_find(settings_table, key, NULL);
	struct buffer value = { 0 };

	option_format(row, &store->now, &value);
	option_parse(row, &store->saved, buffer_text(&value), NULL);
	buffer_free(&value);
}

static int save_keys(struct store *store, const char *const *keys, struct error *error)
{
	int result = settings_save(store->invocation->config_path, &store->now, keys, error);

	for (; result == 0 && *keys; keys++)
		note_saved(store, *keys);
	return result;
}

static int save_changes(struct store *store, struct error *error)
{
	const char **keys = calloc(settings_table.count + 1, sizeof(*keys));
	size_t count = 0;

	if (!keys)
		return -ENOMEM;
	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];

		/* `mode` says all that `grid` could. */
		if (!option_equal(row, &store->now, &store->saved) &&
		    !value_needs_root(store, row) && strcmp(row->name, "grid") != 0)
			keys[count++] = row->name;
	}

	int result = count ? save_keys(store, keys, error) : 0;

	free(keys);
	return result;
}

int store_save(struct store *store, const char *key, struct error *error)
{
	if (!key)
		return save_changes(store, error);

	const struct option_row *row = option_find(settings_table, key, error);

	if (!row)
		return -EINVAL;
	if (row != store->may_save && value_needs_root(store, row))
		return refuse("save", row->name, error);
	return save_keys(store, (const char *const[]){ row->name, NULL }, error);
}

static const char *path_of(const struct settings *settings, enum theme_file file)
{
	switch (file) {
	case THEME_PALETTE:
		/* Anyone may have chosen a name, so one is never opened. */
		return settings_is_path(settings->palette) ? settings->palette : "";
	case THEME_FONT:
		return settings->font;
	case THEME_GLYPHS:
		return settings->glyphs;
	}
	return "";
}

int store_open_file(const struct store *store, enum theme_file file, struct error *error)
{
	const char *path = path_of(&store->now, file);
	struct stat node;

	if (!*path)
		return error_set(error, -ENOENT, "the settings name no such file");
	/* Looked at first, because merely opening a device can set it going. */
	if (stat(path, &node) == 0 && !S_ISREG(node.st_mode))
		return error_set(error, -EINVAL, "cannot read %s: it is not a regular file", path);

	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	int code = errno;

	return fd >= 0 ? fd : error_set(error, -code, "cannot read %s: %s", path, strerror(code));
}
