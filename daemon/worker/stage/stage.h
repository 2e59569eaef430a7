/*
 * The stage: the views, the one that is showing, and the display, keys and settings around them.
 * This header is what the worker and its commands may ask of it; parts.h has its inside.
 */
#pragma once

#include "daemon/worker/io/link.h"
#include "daemon/worker/overlay/overlay.h"
#include "daemon/worker/view/view.h"

/* The loop and the link must outlive it. */
struct stage *stage_create(struct loop *loop, struct link *link, const struct worker_start *start,
			   struct error *error);
void stage_destroy(struct stage *stage);

/* Whether the display and the keyboards are ours to use; and the keyboards alone. */
void stage_set_active(struct stage *stage, bool active);
void stage_set_keyboard(struct stage *stage, bool active);
bool stage_is_active(const struct stage *stage);
bool stage_is_asleep(const struct stage *stage);

/* NULL if it is not available, and then the error, which may be NULL, says why. */
struct view *stage_view(const struct stage *stage, enum view_id id, struct error *error);
struct view *stage_current_view(const struct stage *stage);
/* The view that the settings ask for when the system is up. */
struct view *stage_home_view(const struct stage *stage);

/* While this is set, the stage is doing what a caller asked who is not root. */
void stage_act_for_user(struct stage *stage, bool for_user);
/* False, with the reason, while such a caller would take the screen from a password. */
bool stage_may_switch(const struct stage *stage, struct error *error);

/* Does nothing unless stage_may_switch(). */
void stage_show(struct stage *stage, struct view *view);
/* As question_ask(). */
void stage_ask(struct stage *stage, int fd);

/* The key wakes the display, runs a binding of the stage, or goes to the view on show. */
void stage_key(struct stage *stage, const struct key *key);
/* Likewise from somebody attached, who sees the screen whatever the display is doing. */
void stage_type(struct stage *stage, const struct key *key);
/* Runs the key's binding, if it has one, and does nothing else. Returns whether it used the key. */
bool stage_binding(struct stage *stage, const struct key *key);

/* As reader_start(). */
void stage_serve_reader(struct stage *stage, int socket, bool has_keys);

/* While one is added, the screen says that somebody is attached. */
struct stage_watcher {
	struct stage_watcher *next;
	void (*changed)(struct stage_watcher *watcher); /* It must only take note. */
};

void stage_add_watcher(struct stage *stage, struct stage_watcher *watcher);
void stage_remove_watcher(struct stage *stage, struct stage_watcher *watcher);
int stage_count_watchers(const struct stage *stage);

/* The view on show, as overlay_compose() gives it. */
int stage_compose(struct stage *stage, enum overlay_audience audience, struct screen *shown);

/* As locker_lock(), locker_follow() and locker_is_locked(). */
int stage_lock(struct stage *stage, struct error *error);
void stage_follow_lock(struct stage *stage);
bool stage_is_locked(const struct stage *stage);

/* Shows a banner over any view, once no password is being asked for. */
void stage_notify(struct stage *stage, const char *text, int milliseconds);
/* Powers the display down until the next key, or up. */
void stage_set_asleep(struct stage *stage, bool asleep);

struct pointer_report;

void stage_point(struct stage *stage, const struct pointer_report *report);

const struct buffer *stage_clipboard(struct stage *stage);
/* Takes the text, and leaves the buffer empty. Returns 0, -ENOMEM or -EFBIG. */
int stage_copy(struct stage *stage, struct buffer *text);

const struct settings *stage_settings(const struct stage *stage);

/* As view_set(); with a `voucher` other than -1, for any setting that its maker may change. */
int stage_set(struct stage *stage, const char *key, const char *value, int voucher,
	      struct error *error);

/* Takes settings that were loaded afresh. What cannot be met is reported, and the rest is done. */
void stage_reload(struct stage *stage, const struct settings *settings);

struct size_hold;

/* As text_size_set(), text_size_hold() and text_size_release(). */
int stage_set_mode(struct stage *stage, const char *mode, bool clear, struct error *error);
int stage_hold_mode(struct stage *stage, const char *mode, bool clear, struct size_hold **hold,
		    struct error *error);
void stage_release_mode(struct stage *stage, struct size_hold *hold);

/* Defines a user glyph in every text view, until logout. Returns 0 or -ENOMEM. */
int stage_define_glyph(struct stage *stage, unsigned index, const uint16_t rows[CELL_HEIGHT]);

/* Until logout. It takes the reference, which may be NULL. */
void stage_set_wallpaper(struct stage *stage, struct wallpaper *wallpaper);

/* Saves all that the next worker is to have, now. */
void stage_hand_over(struct stage *stage);
