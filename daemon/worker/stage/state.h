/* The inside of the stage, for the files of this folder alone. */
#pragma once

#include "daemon/worker/display/output.h"
#include "daemon/worker/overlay/overlay.h"
#include "daemon/worker/stage/overrides.h"
#include "daemon/worker/stage/stage.h"
#include "fonts/system/system_fonts.h"
#include "settings/chord.h"

struct mouse_state {
	unsigned buttons, modifiers;
	unsigned offered; /* The buttons whose press a program was told of. */
	bool is_selecting;
	struct grid_point clicked;
	int clicks;	     /* Before the last, in the same cell. */
	int64_t again_until; /* Till then, another click counts with them. */
};

struct stage {
	struct loop *loop;
	struct link *link;
	struct settings settings; /* In force: the stored ones, under the overrides. */
	struct settings stored;	  /* The monitor's, which Save writes and a new worker gets. */
	struct overrides overrides;
	struct size_loan *size_loans; /* The newest, or NULL. */
	struct theme theme;
	struct system_fonts system_fonts;
	struct output *output;
	enum cropping cropping; /* The output's, when the views were last told. */
	struct input *input;
	struct presenter *presenter;
	bool active;
	bool for_user;

	struct chords chords[BINDING_COUNT];
	struct overlay overlay;
	struct mouse_state mouse;
	struct buffer clipboard;
	uid_t clipboard_owner;

	struct view *views[VIEW_COUNT];
	struct view *history[VIEW_COUNT]; /* The one on show first, then the ways back. */

	/* By view, and then for the stage itself. */
	struct recovery {
		struct timer timer;
		bool changed[SNAPSHOT_STAGE + 1], has_base[SNAPSHOT_STAGE + 1];
		bool has_complained;
	} recovery;

	int64_t quiet_until; /* No bell before this time. */
};

/* Makes every view, and shows the home view. */
int stage_create_views(struct stage *stage, struct error *error);
void stage_destroy_views(struct stage *stage);

/* Whether `mode` and `grid` decide this view's size. */
bool stage_sizes_view(const struct stage *stage, const struct view *view);

/* Tells every view that the theme has changed. */
void stage_apply_theme(struct stage *stage);

/* Each changes the theme to what the settings name, whole or not at all. */
int stage_load_palette(struct stage *stage, struct error *error);
int stage_load_glyphs(struct stage *stage, struct error *error);
/* This cannot fail: a font is opened, and reported, only when it is needed. */
void stage_choose_fallback(struct stage *stage);

/* As view_set() and view_override(). */
int stage_set_in_menu(struct stage *stage, const char *key, const char *value, struct error *error);
int stage_override(struct stage *stage, const char *key, const char *value, struct error *error);

/* Takes the keys from the settings again. */
void stage_read_bindings(struct stage *stage);

void clipboard_take_selection(struct stage *stage);
/* False if the view on show takes no paste. */
bool clipboard_paste(struct stage *stage);
void clipboard_wipe(struct stage *stage);

void recovery_init(struct stage *stage);
/* Has a view, or SNAPSHOT_STAGE, saved soon. */
void recovery_note_change(struct stage *stage, int owner);
/* Loads what the last worker saved. */
void recovery_restore(struct stage *stage);
