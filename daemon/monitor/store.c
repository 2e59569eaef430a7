#include "daemon/monitor/store.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/loop.h"
#include "daemon/common/report.h"
#include "daemon/monitor/named_path.h"
#include "daemon/monitor/voucher.h"
#include "settings/file.h"

/* A worker that cannot apply a change says so at once. Later it may not take root's back. */
enum { UNDO_MS = 10000 };

void store_init(struct store *store, const struct invocation *invocation,
		const struct settings *settings)
{
	memset(store, 0, sizeof(*store));
	store->invocation = invocation;
	store->state.now = store->state.machine = store->saved = *settings;
}

static const char *const file_keys[THEME_FILES] = {
	[THEME_PALETTE] = "palette",
	[THEME_FONT] = "font",
	[THEME_GLYPHS] = "glyphs",
	[THEME_WALLPAPER] = "wallpaper",
};

static const struct option_row *row_of(enum theme_file file)
{
	return (unsigned)file < THEME_FILES ? option_find(settings_table, file_keys[file], NULL)
					    : NULL;
}

int store_open_file(const struct store *store, enum theme_file file, struct error *error)
{
	const char *path = row_of(file) ? settings_file_of(&store->state.now, row_of(file)) : NULL;

	if (!path)
		return error_set(error, -ENOENT, "the settings name no such file");

	int fd = named_path_open(path, S_IFREG, O_RDONLY);

	if (fd >= 0)
		return fd;
	return error_set(
		error, fd, "cannot read %s: %s", path,
		fd == -EINVAL ? "it is not a regular file"
		: fd == -EPERM
			? "another user can change where that path leads, and may not read what "
			  "it leads to; copy the file to /etc/tvcon"
			: strerror(-fd));
}

int store_reload(struct store *store, struct error *error)
{
	struct settings fresh;
	struct setting before[THEME_FILES];
	struct error problem;
	int result = settings_load(&fresh, &store->state.machine, store->invocation, error);

	if (result < 0)
		return result;
	for (enum theme_file file = 0; file < THEME_FILES; file++)
		before[file] = settings_take(&store->state.machine, row_of(file));
	store_init(store, store->invocation, &fresh);
	memcpy(store->before_reload, before, sizeof(before));
	store->reload_deadline = loop_now() + UNDO_MS;
	for (enum theme_file file = 0; file < THEME_FILES; file++) {
		if (!settings_file_of(&fresh, row_of(file)))
			continue;

		int fd = store_open_file(store, file, &problem);

		if (fd < 0 && store_refuse_file(store, file))
			report("%s; keeping the %s in force", problem.text, file_keys[file]);
		file_close(&fd);
	}
	return 0;
}

bool store_refuse_file(struct store *store, enum theme_file file)
{
	const struct option_row *row = row_of(file);

	if (!row || loop_now() >= store->reload_deadline ||
	    !settings_file_of(&store->state.now, row) ||
	    !option_equal(row, &store->state.now, &store->saved) ||
	    strcmp(store->before_reload[file].bytes, settings_file_of(&store->saved, row)) == 0)
		return false;
	settings_put(&store->state.now, row, &store->before_reload[file]);
	settings_put(&store->state.machine, row, &store->before_reload[file]);
	return true;
}

static void forget_last_change(struct store *store)
{
	store->undo_deadline = 0;
	store->may_save = NULL;
}

bool store_end_session(struct store *store)
{
	struct store_state *state = &store->state;
	bool changed = false;

	for (size_t i = 0; i < settings_table.count; i++) {
		changed |= state->authors[i] != AUTHOR_ROOT;
		state->authors[i] = AUTHOR_ROOT;
	}
	state->now = state->machine;
	forget_last_change(store);
	return changed;
}

/* Keys that share a value share its author. The machine's value follows root's, and a saved one. */
static void note_author(struct store_state *state, const struct option_row *row, enum author author)
{
	for (size_t i = 0; i < settings_table.count; i++)
		if (settings_table.rows[i].offset == row->offset)
			state->authors[i] = author;
	if (author == AUTHOR_ROOT)
		settings_copy(&state->machine, &state->now, row);
}

static struct change change_of(const struct store *store, const struct option_row *row)
{
	return (struct change){ row, settings_take(&store->state.now, row),
				settings_take(&store->state.machine, row),
				store->state.authors[settings_index(row)] };
}

static void take_back(struct store *store, const struct change *change)
{
	settings_put(&store->state.now, change->row, &change->now);
	note_author(&store->state, change->row, change->author);
	settings_put(&store->state.machine, change->row, &change->machine);
}

/* Changes the value if it goes with the others. `change` gets what would take it back. */
static int try_value(struct store *store, const struct option_row *row, const char *value,
		     enum author author, struct change *change, struct error *error)
{
	struct store_state *state = &store->state;
	bool was_headless = settings_is_headless(&state->now);

	*change = change_of(store, row);

	int result = settings_set(&state->now, row->name, value, error);

	note_author(state, row, author);
	/* Saved, this would leave the machine with no console from its next start. */
	if (result == 0 && settings_is_headless(&state->now) != was_headless)
		result = error_set(error, -EINVAL,
				   "output: cannot change to or from headless while running; start "
				   "tvcond with --output %.60s",
				   state->now.output);
	if (result == 0)
		result = terminal_options_check(&state->machine.terminal, error);
	if (result < 0)
		take_back(store, change);
	return result;
}

static void keep(struct store *store, const struct change *change)
{
	store->last_change = *change;
	store->undo_deadline = loop_now() + UNDO_MS;
	store->may_save = NULL;
}

static int refuse(const char *verb, const struct option_row *row, const char *why,
		  struct error *error)
{
	return error_set(error, -EPERM, "only root may %s '%s'%s; use sudo", verb, row->name, why);
}

int store_set(struct store *store, const char *key, const char *value, enum author author,
	      bool at_prompt, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct settings *now = &store->state.now;
	bool seen = author == AUTHOR_MENU;
	struct change change;

	if (!row)
		return -EINVAL;
	if (settings_need_root(row, value))
		return refuse("change", row, "", error);
	if (settings_is_roots(now, row))
		return refuse("change", row, ", since root gave it a path", error);
	if (try_value(store, row, value, seen ? AUTHOR_MENU : AUTHOR_USER, &change, error) < 0)
		return -EINVAL;
	now->serial_only[settings_index(row)] = at_prompt && row->flags & SETTING_LINE;
	if (at_prompt && settings_hinder_login(now, row, seen)) {
		take_back(store, &change);
		return refuse("change", row, " at the login prompt", error);
	}
	keep(store, &change);
	return 0;
}

int store_set_vouched(struct store *store, int voucher, struct error *error)
{
	struct voucher order;
	struct change change;

	if (voucher_read(&order, voucher) < 0)
		return error_set(error, -EPERM, "only root may change that setting; use sudo");

	const struct option_row *row = option_find(settings_table, order.key, error);

	if (row && store->invocation->is_secondary && row->flags & SETTING_FIRST_CONSOLE)
		return error_set(error, -EINVAL, "%s is for the first console only: set it there",
				 row->name);
	if (!row || try_value(store, row, order.value, AUTHOR_ROOT, &change, error) < 0)
		return -EINVAL;
	keep(store, &change);
	if (order.save)
		store->may_save = row;
	return 0;
}

int store_undo(struct store *store)
{
	if (loop_now() >= store->undo_deadline)
		return -ENOENT;
	take_back(store, &store->last_change);
	forget_last_change(store);
	return 0;
}

static int write_rows(struct store *store, const struct settings *values, const char *const *keys,
		      struct error *error)
{
	int result = settings_save(store->invocation->config_path, values, keys, error);

	for (; result == 0 && *keys; keys++) {
		const struct option_row *row = option_find(settings_table, *keys, NULL);

		note_author(&store->state, row, AUTHOR_ROOT);
		settings_copy(&store->state.machine, values, row);
		settings_copy(&store->saved, values, row);
		/* The console has it until logout, and only the serial view after that. */
		if (values->serial_only[settings_index(row)])
			store->state.authors[settings_index(row)] = AUTHOR_USER;
	}
	forget_last_change(store);
	return result;
}

static void ignore(UNUSED void *user, UNUSED const char *text)
{
}

/* What the next start would find. Flags may hide some of it, and root may have edited it. */
static int read_saved(const struct store *store, struct settings *file, struct error *error)
{
	struct buffer content = { 0 };
	int result = file_read(store->invocation->config_path, SETTINGS_FILE_MAX, &content, error);

	settings_init(file);
	if (result == 0)
		settings_parse(file, NULL, content.data, content.size, ignore, NULL);
	buffer_free(&content);
	return result == -ENOENT ? 0 : result;
}

/* Whether the file's value is one that only root could have saved. */
static bool was_saved_by_root(const struct settings *file, const struct option_row *row, bool seen)
{
	struct settings defaults;

	settings_init(&defaults);
	if (file->serial_only[settings_index(row)] ||
	    (row->flags & SETTING_LINE && option_equal(row, file, &defaults)))
		return false;
	return settings_is_roots(file, row) || settings_hinder_login(file, row, seen);
}

/* Puts a user's value among those of the file, and of the next login, if the user may. */
static int admit(const struct store *store, struct settings *file, struct settings *machine,
		 const struct option_row *row, struct error *error)
{
	const struct settings *now = &store->state.now;
	enum author author = store->state.authors[settings_index(row)];
	bool seen = author == AUTHOR_MENU, is_line = row->flags & SETTING_LINE;
	bool is_roots = was_saved_by_root(file, row, seen);
	struct setting in_file = settings_take(file, row), in_machine = settings_take(machine, row);

	if (now->setup == SETUP_LOCKED || file->setup == SETUP_LOCKED)
		return refuse("save", row, " while setup is locked", error);
	if (author == AUTHOR_ROOT || settings_is_roots(now, row))
		return refuse("save", row, "", error);
	option_copy(row, file, now);
	option_copy(row, machine, now);
	file->serial_only[settings_index(row)] = is_line;

	bool hinders = settings_hinder_login(machine, row, seen) ||
		       (!is_line && settings_hinder_login(file, row, seen));

	if (!hinders && !is_roots)
		return 0;
	settings_put(file, row, &in_file);
	settings_put(machine, row, &in_machine);
	if (hinders)
		return refuse("save this", row, ", which could keep others from logging in", error);
	return refuse("replace the saved", row, "", error);
}

/* Saves the one row, or with NULL all that users changed. One refusal does not stop the rest. */
static int save_for_user(struct store *store, const struct option_row *only, struct error *error)
{
	const char *keys[SETTINGS_MAX + 1] = { NULL };
	struct settings file, machine = store->state.machine;
	size_t count = 0;
	int refusal = 0, result = read_saved(store, &file, error);

	for (size_t i = 0; i < settings_table.count && result == 0; i++) {
		const struct option_row *row = &settings_table.rows[i];
		/* `mode` says all that `grid` could. */
		bool changed = store->state.authors[i] != AUTHOR_ROOT &&
			       !option_equal(row, &store->state.now, &store->saved) &&
			       !(row->flags & SETTING_GRID);

		if (only ? row != only : !changed)
			continue;
		if (admit(store, &file, &machine, row, error) < 0)
			refusal = -EPERM;
		else
			keys[count++] = row->name;
	}
	if (count > 0)
		result = write_rows(store, &file, keys, error);
	return result < 0 ? result : refusal;
}

int store_save(struct store *store, const char *key, struct error *error)
{
	const struct option_row *row = key ? option_find(settings_table, key, error) : NULL;

	if (key && !row)
		return -EINVAL;
	if (row && row == store->may_save)
		return write_rows(store, &store->state.now, (const char *[]){ row->name, NULL },
				  error);
	return save_for_user(store, row, error);
}
