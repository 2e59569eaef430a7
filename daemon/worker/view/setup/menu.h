/*
 * The setup menu without the system around it: keys in, changes of settings and a screen out.
 * pages.c has what it offers, values.c what each setting can be, and draw.c how it looks.
 */
#pragma once

#include "base/key.h"
#include "settings/settings.h"

enum { MENU_TRIAL_SECONDS = 15, MENU_DEPTH = 3, MENU_ITEMS_MAX = 11 };

/* The rest of the daemon. Lists give NULL past their last entry. */
struct menu_host {
	void *user;
	const struct settings *settings;
	/* A value `on_trial` is not to be saved, nor to outlive the menu's process. */
	int (*set)(void *user, const char *key, const char *value, bool on_trial);
	int (*save)(void *user);
	const char *(*norm_at)(void *user, int index);
	const char *(*view_at)(void *user, int index);
	void (*show_view)(void *user, const char *name);
	void (*quit)(void *user);
	int (*lock)(void *user, struct error *error);
};

struct menu;
struct menu_item;

typedef void menu_action_fn(struct menu *menu, const struct menu_item *item);

/* A setting if it has a key, and otherwise an action. */
struct menu_item {
	const char *label;
	const char *help; /* A setting has the settings table's by default. */

	const char *key;
	const char *const *presets; /* Ends with NULL. Without it, all that the setting allows. */

	menu_action_fn *action;
	const struct menu_page *page; /* For menu_open_page(). */
	const char *view;	      /* For menu_show_view(). */
};

struct menu_page {
	const char *title;
	const struct menu_item *items;
	int count;
	bool has_sample; /* It changes the look of text that the menu itself does not have. */
};

/* A change that could lose the picture, and goes back unless it is confirmed. */
struct menu_trial {
	int seconds_left;	      /* 0 when there is no trial. */
	const struct menu_item *item; /* NULL for the defaults. */
	struct settings before;
};

struct menu {
	struct menu_host host;
	struct {
		const struct menu_page *page;
		int selected;
	} path[MENU_DEPTH];
	int depth;	   /* The index in `path` of the page on show. */
	char message[128]; /* In place of the help, until the next key. */
	bool unsaved;
	bool key_repeats;
	bool is_on_value; /* The last key was for the item's value, and not a move to it. */
	struct menu_trial trial;
	int specimen;	   /* Which sheet of the font is on show; it wraps around. */
	setting_text size; /* The value of `mode` that the page of sizes shows. */

	struct menu_page views_page;
	struct menu_item view_items[MENU_ITEMS_MAX];
};

void menu_init(struct menu *menu, const struct menu_host *host);

/* Returns to the first page, and takes back anything that is on trial. */
void menu_restart(struct menu *menu);

void menu_key(struct menu *menu, const struct key *key);

/* Call once a second while `trial.seconds_left` is not 0. */
void menu_tick(struct menu *menu);

/* The grid that the page on show is drawn in. */
struct grid_size menu_grid(const struct menu *menu);

/* For the tables. */
menu_action_fn menu_open_page, menu_open_views, menu_open_sizes, menu_show_view, menu_go_back;
menu_action_fn menu_restore_defaults, menu_save, menu_lock, menu_keep_trial, menu_revert_trial;

/* Whether it opens another page. */
bool menu_item_leads_on(const struct menu_item *item);
