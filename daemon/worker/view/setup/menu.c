#include "daemon/worker/view/setup/menu.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "daemon/worker/view/setup/pages.h"
#include "daemon/worker/view/setup/values.h"

#define VIEW_ITEM(id, name, label, help) { label, help, .action = menu_show_view, .view = #name },

static const struct menu_item known_views[] = { MAIN_VIEWS(VIEW_ITEM) };

static void say(struct menu *menu, const char *message)
{
	text_copy(menu->message, sizeof(menu->message), message);
}

static void open_page(struct menu *menu, const struct menu_page *page)
{
	menu->depth++;
	menu->path[menu->depth].page = page;
	menu->path[menu->depth].selected = 0;
}

static bool is_risky(const struct menu_item *item)
{
	return value_row(item)->flags & SETTING_RISKY;
}

/* A risky value is stored only once menu_keep_trial() has set it again. */
static bool set(struct menu *menu, const struct menu_item *item, const char *value)
{
	return menu->host.set(menu->host.user, item->key, value, is_risky(item)) == 0;
}

/* Another step during a trial gives it the full time again, and the same place to go back to. */
static void start_trial(struct menu *menu, const struct menu_item *item,
			const struct settings *before)
{
	if (menu->trial.seconds_left == 0) {
		menu->trial.before = *before;
		open_page(menu, &menu_trial_page);
	}
	menu->path[menu->depth].selected = 0;
	menu->trial.item = item;
	menu->trial.seconds_left = MENU_TRIAL_SECONDS;
}

static void end_trial(struct menu *menu)
{
	menu->trial.seconds_left = 0;
	menu->depth--;
}

static bool is_on_trial(const struct menu *menu, const struct menu_item *item)
{
	return is_risky(item) && (!menu->trial.item || menu->trial.item == item);
}

void menu_keep_trial(struct menu *menu, UNUSED const struct menu_item *chosen)
{
	const struct menu_item *item;

	for (int i = 0; (item = menu_setting_at(i)); i++) {
		setting_text value;

		value_get(menu->host.settings, item, value);
		if (is_on_trial(menu, item) &&
		    menu->host.set(menu->host.user, item->key, value, false) < 0)
			say(menu, "It cannot be kept.");
	}
	menu->unsaved = true;
	end_trial(menu);
}

void menu_revert_trial(struct menu *menu, UNUSED const struct menu_item *chosen)
{
	const struct menu_trial *trial = &menu->trial;
	const struct menu_item *item;

	say(menu, "The picture is back as it was.");
	for (int i = 0; (item = menu_setting_at(i)); i++) {
		setting_text value;

		if (!is_on_trial(menu, item) ||
		    option_equal(value_row(item), menu->host.settings, &trial->before))
			continue;
		value_get(&trial->before, item, value);
		if (!set(menu, item, value))
			say(menu, "The display would not go back.");
	}
	end_trial(menu);
}

void menu_tick(struct menu *menu)
{
	if (menu->trial.seconds_left == 1)
		menu_revert_trial(menu, NULL);
	else if (menu->trial.seconds_left > 1)
		menu->trial.seconds_left--;
}

/* A value that is refused, such as the background's colour for the text, is passed over. */
static bool take_next_value(struct menu *menu, const struct menu_item *item, int step)
{
	int count = value_count(&menu->host, item);
	int index = value_next(&menu->host, item, step);
	setting_text present, value;

	value_get(menu->host.settings, item, present);
	for (int tries = 0; tries < count; tries++, index += step) {
		index = (index + count) % count;
		if (value_at(&menu->host, item, index, value) && strcmp(value, present) != 0 &&
		    set(menu, item, value))
			return true;
	}
	return false;
}

static void step_setting(struct menu *menu, const struct menu_item *item, int step)
{
	struct settings before = *menu->host.settings;

	if (value_is_fixed(&before, item))
		say(menu, "Only root can change this.");
	else if (!take_next_value(menu, item, step))
		say(menu, value_row(item)->flags & SETTING_LINE
				  ? "Log in first, or name a serial port."
				  : "This display offers no other choice.");
	else if (is_risky(item))
		start_trial(menu, item, &before);
	else
		menu->unsaved = true;
}

void menu_restore_defaults(struct menu *menu, UNUSED const struct menu_item *chosen)
{
	struct settings before = *menu->host.settings;
	const struct menu_item *item;
	bool risky = false;

	menu->depth--;
	say(menu, "The defaults are restored.");
	for (int i = 0; (item = menu_setting_at(i)); i++) {
		const char *fallback = value_row(item)->fallback;
		setting_text value;

		value_get(menu->host.settings, item, value);
		if (strcmp(value, fallback) == 0 || value_is_fixed(menu->host.settings, item))
			continue;
		if (set(menu, item, fallback)) {
			menu->unsaved = true;
			risky |= is_risky(item);
		} else {
			say(menu, "Some defaults do not suit this display.");
		}
	}
	if (risky)
		start_trial(menu, NULL, &before);
}

/* The daemon's messages have the whole error. That names the file, so it is not for this screen. */
void menu_save(struct menu *menu, UNUSED const struct menu_item *item)
{
	int result = menu->host.save(menu->host.user);

	if (result == -EPERM) {
		say(menu, "Saved, except what only root may save.");
		return;
	}
	if (result < 0) {
		snprintf(menu->message, sizeof(menu->message), "Not saved: %s.", strerror(-result));
		return;
	}
	menu->unsaved = false;
	say(menu, "Saved.");
}

void menu_lock(struct menu *menu, UNUSED const struct menu_item *item)
{
	struct error error;

	if (menu->host.lock(menu->host.user, &error) < 0)
		say(menu, error.text);
}

void menu_open_page(struct menu *menu, const struct menu_item *item)
{
	open_page(menu, item->page);
	menu->specimen = 0;
}

void menu_open_views(struct menu *menu, const struct menu_item *opener)
{
	struct menu_page *page = &menu->views_page;
	const char *name;

	*page = (struct menu_page){ .title = opener->label, .items = menu->view_items };
	while (page->count < MENU_ITEMS_MAX &&
	       (name = menu->host.view_at(menu->host.user, page->count))) {
		struct menu_item *item = &menu->view_items[page->count++];

		*item = (struct menu_item){ name, "", .action = menu_show_view, .view = name };
		for (size_t i = 0; i < ARRAY_LEN(known_views); i++)
			if (strcmp(name, known_views[i].view) == 0)
				*item = known_views[i];
	}
	open_page(menu, page);
}

void menu_open_sizes(struct menu *menu, UNUSED const struct menu_item *item)
{
	const struct settings *settings = menu->host.settings;

	text_copy(menu->size, sizeof(menu->size), settings->size);
	open_page(menu, &menu_size_page);
}

static bool shows_sizes(const struct menu *menu)
{
	return menu->path[menu->depth].page == &menu_size_page;
}

struct grid_size menu_grid(const struct menu *menu)
{
	struct grid_size size = mode_size(MODE_SYSTEM);

	if (shows_sizes(menu) && mode_parse(menu->size, &size, NULL) < 0)
		return settings_plan_console(menu->host.settings).size;
	return size;
}

/* Other changes are not saved along with it unasked. */
static void keep_size(struct menu *menu)
{
	menu->depth--;
	if (menu->host.set(menu->host.user, "mode", menu->size, false) < 0) {
		say(menu, "That size cannot be had.");
	} else if (menu->unsaved) {
		say(menu, "Save keeps it after a restart.");
	} else {
		menu->unsaved = true;
		menu_save(menu, NULL);
	}
}

void menu_show_view(struct menu *menu, const struct menu_item *item)
{
	menu->host.show_view(menu->host.user, item->view);
}

void menu_go_back(struct menu *menu, UNUSED const struct menu_item *item)
{
	if (menu->trial.seconds_left > 0)
		menu_revert_trial(menu, NULL);
	else if (menu->depth > 0)
		menu->depth--;
	else
		menu->host.quit(menu->host.user);
}

void menu_restart(struct menu *menu)
{
	if (menu->trial.seconds_left > 0)
		menu_revert_trial(menu, NULL);
	menu->depth = -1;
	open_page(menu, &menu_main_page);
	say(menu, "");
}

void menu_init(struct menu *menu, const struct menu_host *host)
{
	*menu = (struct menu){ .host = *host };
	menu_restart(menu);
}

static void move(struct menu *menu, int step)
{
	int count = menu->path[menu->depth].page->count;
	int *selected = &menu->path[menu->depth].selected;
	const char *size = shows_sizes(menu) ? mode_step(menu_grid(menu), step) : NULL;

	if (count > 0)
		*selected = (*selected + step + count) % count;
	else if (size)
		text_copy(menu->size, sizeof(menu->size), size);
	else
		menu->specimen += step;
}

static const struct menu_item *selected_item(const struct menu *menu)
{
	const struct menu_page *page = menu->path[menu->depth].page;

	return page->count > 0 ? &page->items[menu->path[menu->depth].selected] : NULL;
}

/* Where there is nothing to change, Right goes into a page and Left comes out of one. */
static void go_sideways(struct menu *menu, int step)
{
	const struct menu_item *item = selected_item(menu);

	if (menu->trial.seconds_left > 0) {
		if (menu->trial.item)
			step_setting(menu, menu->trial.item, step);
	} else if (!item) {
		move(menu, step);
	} else if (item->key) {
		step_setting(menu, item, step);
	} else if (step > 0 && menu_item_leads_on(item)) {
		item->action(menu, item);
	} else if (step < 0 && menu->depth > 0) {
		menu_go_back(menu, item);
	}
}

static void choose(struct menu *menu)
{
	const struct menu_item *item = selected_item(menu);

	if (shows_sizes(menu))
		keep_size(menu);
	else if (!item)
		step_setting(menu, &menu_face_item, 1);
	else if (item->key)
		step_setting(menu, item, 1);
	else
		item->action(menu, item);
}

/* The RDT64's own keys. Nothing unconfirmed can be saved. */
static void type_letter(struct menu *menu, uint32_t letter)
{
	if (letter == 'q' || letter == 'Q')
		menu->host.quit(menu->host.user);
	else if ((letter == 's' || letter == 'S') && menu->trial.seconds_left == 0)
		menu_save(menu, NULL);
	else if (letter == ' ')
		choose(menu);
}

bool menu_item_leads_on(const struct menu_item *item)
{
	return item->action == menu_open_page || item->action == menu_open_views ||
	       item->action == menu_open_sizes;
}

/*
 * Only the arrows repeat. They stop at another page, where they mean something else, and in a
 * trial, where each step is another change of video mode.
 */
void menu_key(struct menu *menu, const struct key *key)
{
	bool is_arrow = key->sym >= KEYSYM_UP && key->sym <= KEYSYM_LEFT;
	int depth = menu->depth;

	if (key->repeat && !menu->key_repeats)
		return;
	say(menu, "");
	if (key->sym == KEYSYM_UP || key->sym == KEYSYM_DOWN)
		move(menu, key->sym == KEYSYM_UP ? -1 : 1);
	else if (is_arrow)
		go_sideways(menu, key->sym == KEYSYM_LEFT ? -1 : 1);
	else if (key->sym == KEYSYM_ENTER)
		choose(menu);
	else if (key->sym == KEYSYM_ESCAPE || key->sym == KEYSYM_BACKSPACE)
		menu_go_back(menu, NULL);
	else if (key->sym == KEYSYM_TEXT)
		type_letter(menu, key->text);
	menu->key_repeats = is_arrow && menu->depth == depth && menu->trial.seconds_left == 0;
	menu->is_on_value =
		menu->depth == depth && key->sym != KEYSYM_UP && key->sym != KEYSYM_DOWN;
}
