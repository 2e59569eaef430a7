/* Puts a stage's parts together, and tells each of them what concerns it. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/parts.h"
#include "daemon/worker/view/pages/pages.h"
#include "daemon/worker/view/question.h"

/* Following the settings. */

/* Returns whether `mode = auto` now means another size. */
static bool follow_font(struct stage *stage)
{
	const struct theme *theme = &stage->appearance.theme;
	struct settings *settings = &stage->config.settings;
	struct grid_size before = settings_plan_console(settings).size;

	settings->font_grid = layout_grid_for_font(&theme->raster, glyphs_font_cell(theme->glyphs));
	return !grid_size_equal(before, settings_plan_console(settings).size);
}

static int tell_views(struct stage *stage, const struct settings *before, bool new_theme,
		      struct error *error)
{
	const struct settings *settings = &stage->config.settings;
	struct views *views = &stage->views;

	new_theme |= appearance_follow_size(&stage->appearance);

	bool new_size = follow_font(stage);
	int result = views_configure(views, before, error);

	if (result == 0 && new_size)
		result = views_resize(views, error);
	if (before->blank != settings->blank)
		presenter_blank_after(stage->presenter, -1);
	if (before->lock_after != settings->lock_after)
		locker_restart_idle(&stage->locker);
	if (new_theme)
		views_apply_theme(views);
	if (!views_find(views, views_current(views)->id, NULL))
		views_go_back(views);
	if (before->view != settings->view || (!*before->serial && *settings->serial))
		views_show(views, views_home(views));
	presenter_wake(stage->presenter);
	presenter_request(stage->presenter, 0);
	recovery_note_change(&stage->recovery, SNAPSHOT_STAGE);
	return result;
}

/* Only `row` differs from `before`, so at most one of the first six steps has work to do. */
static int carry_out(void *user, const struct settings *before, const struct option_row *row,
		     struct error *error)
{
	struct stage *stage = user;

	if (!row)
		return tell_views(stage, before, false, error);

	bool palette = row->flags & SETTING_PALETTE, glyphs = row->flags & SETTING_GLYPHS;
	int result = output_configure(stage->output, before, error);

	if (result == 0)
		result = input_configure(stage->input, before, error);
	if (result == 0 && palette)
		result = appearance_load_palette(&stage->appearance, error);
	if (result == 0 && glyphs)
		result = appearance_load_glyphs(&stage->appearance, error);
	if (result == 0 && row->flags & SETTING_WALLPAPER) {
		result = appearance_load_wallpaper(&stage->appearance, error);
		recovery_note_change(&stage->recovery, SNAPSHOT_WALLPAPER);
	}
	if (result == 0 && row->flags & SETTING_FALLBACK)
		appearance_choose_fallback(&stage->appearance);
	if (result == 0)
		result = tell_views(stage, before, palette || glyphs, error);
	if (result == 0 && row->flags & SETTING_SIZE)
		result = views_resize(&stage->views, error);
	return result;
}

void stage_reload(struct stage *stage, const struct settings *settings)
{
	struct settings before = stage->config.settings;
	struct error error;

	stage->size.holds = NULL;
	config_reset(&stage->config, settings);
	if (output_configure(stage->output, &before, &error) < 0)
		report("%s", error.text);
	if (input_configure(stage->input, &before, &error) < 0)
		report("%s", error.text);
	if (appearance_load_palette(&stage->appearance, &error) < 0) {
		report("%s", error.text);
		link_refuse_file(stage->link, THEME_PALETTE);
	}
	if (appearance_load_glyphs(&stage->appearance, &error) < 0) {
		report("%s", error.text);
		link_refuse_file(stage->link, THEME_FONT);
		link_refuse_file(stage->link, THEME_GLYPHS);
	}
	if (!stage->appearance.has_own_wallpaper &&
	    appearance_load_wallpaper(&stage->appearance, &error) < 0) {
		report("%s", error.text);
		link_refuse_file(stage->link, THEME_WALLPAPER);
	}
	appearance_choose_fallback(&stage->appearance);
	if (tell_views(stage, &before, true, &error) < 0)
		report("%s", error.text);
}

/* Surviving a crash. */

/* Which view was showing, and what `tvcon mode` and `tvcon glyph` have done. */
static void stage_snapshot(struct stage *stage, struct snapshot *snapshot)
{
	const char *override = config_find_override(&stage->config, "mode");
	struct views *views = &stage->views;
	struct view *shown = views_current(views);
	setting_text mode;

	text_copy(mode, sizeof(mode), override ? override : "");
	snapshot_text(snapshot, mode, sizeof(mode));
	snapshot_bool(snapshot, &stage->has_glyphs);

	int id = snapshot_value(snapshot, (view_is_menu(shown) ? views_home(views) : shown)->id, 0,
				VIEW_FIRST_MENU - 1);

	if (!snapshot->loading || snapshot->failed)
		return;
	if (*mode)
		snapshot_check(snapshot, config_override(&stage->config, "mode", mode, NULL) == 0);
	if (views_find(views, id, NULL))
		views_show(views, views->all[id]);
}

/* A session can reach a text view's size, glyphs and scrolling without the view's knowing. */
static void lasting_snapshot(struct stage *stage, struct view *view, struct snapshot *snapshot)
{
	struct grid_size size = settings_plan_console(view->settings).size, size_then = size;
	bool had_glyphs = stage->has_glyphs;

	grid_snapshot_size(&size_then, snapshot);
	snapshot_bool(snapshot, &had_glyphs);
	view->type->lasting(view, snapshot);
	if (!snapshot->loading || !view->type->scrolls)
		return;
	grid_scroll_view(view->screen->grid, -INT_MAX);
	if (had_glyphs && !stage->has_glyphs) {
		snapshot_check(snapshot,
			       glyphs_assign(view->screen->glyphs, view->theme->glyphs) == 0);
		view->screen->theme_definitions = glyphs_definitions(view->screen->glyphs);
	}
	if (views_follows_size(view) && !grid_size_equal(size, size_then))
		snapshot_check(snapshot, view->type->resize(view, size, false) == 0);
	view_redraw(view);
}

static void transfer(void *user, int owner, struct snapshot *snapshot)
{
	struct stage *stage = user;
	struct view **views = stage->views.all;

	if (owner >= SNAPSHOT_LASTING)
		lasting_snapshot(stage, views[owner - SNAPSHOT_LASTING], snapshot);
	else if (owner == SNAPSHOT_WALLPAPER)
		appearance_snapshot(&stage->appearance, snapshot);
	else if (owner == SNAPSHOT_CLIPBOARD)
		clipboard_snapshot(&stage->clipboard, snapshot);
	else if (owner == SNAPSHOT_STAGE)
		stage_snapshot(stage, snapshot);
	else
		views[owner]->type->snapshot(views[owner], snapshot);
}

static void restore(struct stage *stage, int owner, const char *name)
{
	if (recovery_load(&stage->recovery, owner) < 0)
		report("cannot use what the last worker saved of the %s", name);
}

/* The stage comes first, since its size is for every view. */
static void restore_all(struct stage *stage)
{
	restore(stage, SNAPSHOT_STAGE, "stage");
	restore(stage, SNAPSHOT_CLIPBOARD, "clipboard");
	restore(stage, SNAPSHOT_WALLPAPER, "wallpaper");
	for (int id = 0; id < VIEW_COUNT; id++) {
		if (stage->views.all[id]->type->lasting)
			restore(stage, SNAPSHOT_LASTING + id, view_name(id));
		if (stage->views.all[id]->type->snapshot)
			restore(stage, id, view_name(id));
		if (stage->views.all[id]->type->restored)
			stage->views.all[id]->type->restored(stage->views.all[id]);
	}
}

void stage_set_wallpaper(struct stage *stage, struct wallpaper *wallpaper)
{
	appearance_set_wallpaper(&stage->appearance, wallpaper);
	recovery_note_change(&stage->recovery, SNAPSHOT_WALLPAPER);
	recovery_save(&stage->recovery, SNAPSHOT_WALLPAPER);
	views_apply_theme(&stage->views);
	presenter_request(stage->presenter, 0);
}

void stage_hand_over(struct stage *stage)
{
	recovery_save_all(&stage->recovery);
}

/* Building it. */

/* Says which modifiers sticky keys are holding. AltGr has no bit, so it is whatever else. */
static void show_stuck(struct stage *stage, const struct key *release)
{
	enum { NAMED = 2 * MODIFIER_META - 1, ALT_GR = NAMED + 1, STUCK_MS = 60000 };
	unsigned stuck = !release->is_stuck	 ? 0
			 : release->held & NAMED ? release->held & NAMED
						 : ALT_GR;
	char names[sizeof("Ctrl+Alt+Super+Shift+AltGr+")];

	if (stuck == stage->stuck)
		return;
	stage->stuck = stuck;
	snprintf(names, sizeof(names), "%s%s%s%s%s", stuck & MODIFIER_CTRL ? "Ctrl+" : "",
		 stuck & MODIFIER_ALT ? "Alt+" : "", stuck & MODIFIER_META ? "Super+" : "",
		 stuck & MODIFIER_SHIFT ? "Shift+" : "", stuck & ALT_GR ? "AltGr+" : "");
	stage_notify(stage, names, STUCK_MS);
}

static void on_key(void *user, const struct key *key)
{
	struct stage *stage = user;

	if (key->release && !key->remote)
		show_stuck(stage, key);
	if (reader_is_present(&stage->reader))
		reader_key(&stage->reader, key);
	else
		stage_key(stage, key);
}

static void on_point(void *stage, const struct pointer_report *report)
{
	stage_point(stage, report);
}

static void on_switch_vt(void *user, int vt)
{
	struct stage *stage = user;
	int result = link_switch_vt(stage->link, vt);

	if (result < 0)
		report("cannot switch to VT %d: %s", vt, strerror(-result));
}

static const struct input_events input_events = { .key = on_key,
						  .point = on_point,
						  .switch_vt = on_switch_vt };

/* The face, a font's grid and the hint depend on the display, which is unknown until it has shown a
 * frame. */
static void on_presented(void *user)
{
	struct stage *stage = user;
	struct error error;

	if (!appearance_follow_output(&stage->appearance, stage->output))
		return;
	if (follow_font(stage) &&
	    (views_configure(&stage->views, &stage->config.settings, &error) < 0 ||
	     views_resize(&stage->views, &error) < 0))
		report("%s", error.text);
	views_apply_theme(&stage->views);
}

static void on_changed(void *user)
{
	struct stage *stage = user;

	for (struct stage_watcher *watcher = stage->watchers; watcher; watcher = watcher->next)
		watcher->changed(watcher);
	reader_note_change(&stage->reader);
}

/* A menu's letters are large already, so they grow only to the size of the console's. */
static void set_magnifier(struct stage *stage, const struct view *view)
{
	int factor = view->screen->test_card || view->id == VIEW_CHECK
			     ? MAGNIFY_OFF
			     : stage->config.settings.magnify;
	struct grid_size console = grid_size(stage->views.all[VIEW_CONSOLE]->screen->grid);
	struct magnifier *magnifier = &stage->overlay.magnifier;

	magnifier->factor = factor;
	magnifier->least =
		view_is_menu(view) && !view->screen->teletext
			? (struct grid_size){ console.cols / factor, console.rows / factor }
			: (struct grid_size){ 0, 0 };
}

static void before_drawing(void *user)
{
	struct stage *stage = user;
	struct view *view = views_current(&stage->views);

	if (view->type->prepare)
		view->type->prepare(view);
	set_magnifier(stage, view);
	if (stage->overlay.banner.text.size)
		banner_allow(&stage->overlay.banner,
			     !view->type->takes_secret || !view->type->takes_secret(view));
}

static const struct presenter_events presenter_events = { .changed = on_changed,
							  .will_draw = before_drawing,
							  .presented = on_presented };

static void redraw(void *user)
{
	presenter_request(((struct stage *)user)->presenter, 0);
}

static void fill_vbi(void *user, bool resumes, struct vbi_frame *frame)
{
	pages_transmit(((struct stage *)user)->views.all[VIEW_PAGES], resumes, frame);
}

#define TYPE_OF(id, name, label, help) &name##_view_type,

/* Scrollback is what takes the memory. Too much in the file must not cost the console. */
static int create_views(struct stage *stage, struct error *error)
{
	static const struct view_type *const types[] = { ALL_VIEWS(TYPE_OF) };
	const struct option_row *row = option_find(settings_table, "scrollback", NULL);
	const struct settings *settings = &stage->config.settings;
	const struct view blank = { .stage = stage,
				    .loop = stage->loop,
				    .settings = settings,
				    .theme = &stage->appearance.theme };

	stage->views = (struct views){ .settings = settings,
				       .presenter = stage->presenter,
				       .overlay = &stage->overlay,
				       .recovery = &stage->recovery };

	int result = views_create(&stage->views, types, &blank, error);

	if (result == 0 || settings_from_flag(settings, row->name) ||
	    settings->terminal.scrollback <= terminal_options_default().scrollback)
		return result;
	report("%s; using %s lines", error->text, row->fallback);
	views_destroy(&stage->views);
	if (config_override(&stage->config, row->name, row->fallback, error) < 0)
		return result;
	return views_create(&stage->views, types, &blank, error);
}

static int build(struct stage *stage, struct error *error)
{
	const struct settings *settings = &stage->config.settings;

	stage->presenter =
		presenter_create(stage->loop, settings, &stage->overlay, &presenter_events, stage);
	if (!stage->presenter)
		return error_set(error, -ENOMEM, "no memory to start the worker");
	if (appearance_load(&stage->appearance, error) < 0)
		return -EINVAL;
	stage->output = output_create(stage->loop, stage->link, settings, &presenter_output_events,
				      stage->presenter, error);
	if (!stage->output)
		return -ENODEV;
	output_set_vbi_source(stage->output, (struct vbi_source){ fill_vbi, stage });
	presenter_set_output(stage->presenter, stage->output);
	stage->input =
		input_create(stage->loop, stage->link, settings, &input_events, stage, error);
	return stage->input ? create_views(stage, error) : -ENODEV;
}

struct stage *stage_create(struct loop *loop, struct link *link, const struct worker_start *start,
			   struct error *error)
{
	struct stage *stage = calloc(1, sizeof(*stage));

	if (!stage) {
		error_format(error, "no memory to start the worker");
		return NULL;
	}
	stage->loop = loop;
	stage->link = stage->config.link = stage->appearance.link = stage->clipboard.link = link;
	stage->clipboard.recovery = &stage->recovery;
	stage->appearance.settings = &stage->config.settings;
	stage->size = (struct text_size){ .config = &stage->config, .views = &stage->views };
	stage->overlay.pointer_x = stage->overlay.pointer_y = POINTER_SPAN / 2;
	banner_init(&stage->overlay.banner, loop, redraw, stage);
	locker_init(&stage->locker, loop, link, &stage->views);
	recovery_init(&stage->recovery, loop, link, transfer, stage);

	struct settings settings = start->settings;

	/* What a flag asked for may have gone since the start, and must not end the session now. */
	if (start->restarted)
		memset(settings.from_flag, 0, sizeof(settings.from_flag));
	config_reset(&stage->config, &settings);
	if (build(stage, error) < 0) {
		stage_destroy(stage);
		return NULL;
	}
	stage->config.apply = carry_out;
	stage->config.user = stage;
	if (start->restarted)
		restore_all(stage);
	locker_follow(&stage->locker);
	stage_set_active(stage, start->grant.display);
	return stage;
}

void stage_destroy(struct stage *stage)
{
	if (!stage)
		return;
	reader_stop(&stage->reader);
	views_destroy(&stage->views);
	locker_release(&stage->locker);
	recovery_release(&stage->recovery);
	if (stage->input)
		input_destroy(stage->input);
	if (stage->output)
		output_destroy(stage->output);
	presenter_destroy(stage->presenter);
	overlay_release(&stage->overlay);
	clipboard_wipe(&stage->clipboard);
	appearance_release(&stage->appearance);
	free(stage);
}

/* What the worker and its commands ask. */

void stage_set_active(struct stage *stage, bool active)
{
	views_set_active(&stage->views, active);
	stage->overlay.mouse = (struct mouse_state){ 0 };
	stage->overlay.copy_mode.is_on &= active;
	output_set_active(stage->output, active);
	input_set_active(stage->input, active);
	presenter_set_active(stage->presenter, active);
}

void stage_set_keyboard(struct stage *stage, bool active)
{
	input_set_active(stage->input, active);
}

bool stage_is_active(const struct stage *stage)
{
	return stage->views.active;
}

bool stage_is_asleep(const struct stage *stage)
{
	return presenter_asleep(stage->presenter);
}

struct view *stage_view(const struct stage *stage, enum view_id id, struct error *error)
{
	return views_find(&stage->views, id, error);
}

struct view *stage_current_view(const struct stage *stage)
{
	return views_current(&stage->views);
}

struct view *stage_home_view(const struct stage *stage)
{
	return views_home(&stage->views);
}

void stage_act_for_user(struct stage *stage, bool for_user)
{
	stage->views.for_user = for_user;
}

bool stage_may_switch(const struct stage *stage, struct error *error)
{
	return views_may_switch(&stage->views, error);
}

void stage_show(struct stage *stage, struct view *view)
{
	views_show(&stage->views, view);
	recovery_save(&stage->recovery, SNAPSHOT_STAGE);
}

void stage_ask(struct stage *stage, int fd)
{
	question_ask(stage->views.all[VIEW_QUESTION], fd);
}

void stage_serve_reader(struct stage *stage, int socket, bool has_keys)
{
	reader_start(&stage->reader, stage, socket, has_keys);
}

void stage_add_watcher(struct stage *stage, struct stage_watcher *watcher)
{
	watcher->next = stage->watchers;
	stage->watchers = watcher;
	stage->overlay.banner.watchers++;
	presenter_wake(stage->presenter);
	redraw(stage);
}

void stage_remove_watcher(struct stage *stage, struct stage_watcher *watcher)
{
	struct stage_watcher **place = &stage->watchers;

	while (*place != watcher)
		place = &(*place)->next;
	*place = watcher->next;
	stage->overlay.banner.watchers--;
	redraw(stage);
}

int stage_count_watchers(const struct stage *stage)
{
	return stage->overlay.banner.watchers;
}

int stage_compose(struct stage *stage, enum overlay_audience audience, struct screen *shown)
{
	before_drawing(stage);
	return overlay_compose(&stage->overlay, views_current(&stage->views)->screen, audience,
			       shown);
}

int stage_lock(struct stage *stage, struct error *error)
{
	return locker_lock(&stage->locker, error);
}

void stage_follow_lock(struct stage *stage)
{
	locker_follow(&stage->locker);
}

bool stage_is_locked(const struct stage *stage)
{
	return locker_is_locked(&stage->locker);
}

void stage_notify(struct stage *stage, const char *text, int milliseconds)
{
	banner_set(&stage->overlay.banner, text, milliseconds);
	before_drawing(stage);
	if (stage->overlay.banner.timer.running)
		presenter_wake(stage->presenter);
}

void stage_set_asleep(struct stage *stage, bool asleep)
{
	if (asleep)
		presenter_sleep(stage->presenter);
	else
		presenter_wake(stage->presenter);
}

const struct buffer *stage_clipboard(struct stage *stage)
{
	return clipboard_get(&stage->clipboard);
}

int stage_copy(struct stage *stage, struct buffer *text)
{
	int result = clipboard_set(&stage->clipboard, text);

	recovery_save(&stage->recovery, SNAPSHOT_CLIPBOARD);
	return result;
}

int stage_define_glyph(struct stage *stage, unsigned index, const uint16_t rows[CELL_HEIGHT])
{
	stage->has_glyphs = true;
	recovery_note_change(&stage->recovery, SNAPSHOT_STAGE);
	for (int id = 0; id < VIEW_COUNT; id++) {
		struct view *view = views_find(&stage->views, id, NULL);

		if (!view || !view->type->scrolls)
			continue;
		if (glyphs_define(view->screen->glyphs, index, rows) < 0)
			return -ENOMEM;
		view_redraw(view);
	}
	return 0;
}

const struct settings *stage_settings(const struct stage *stage)
{
	return &stage->config.settings;
}

int stage_set(struct stage *stage, const char *key, const char *value, int voucher,
	      struct error *error)
{
	return config_set(&stage->config, key, value, voucher >= 0 ? AUTHOR_ROOT : AUTHOR_USER,
			  voucher, error);
}

int stage_set_mode(struct stage *stage, const char *mode, bool clear, struct error *error)
{
	int result = text_size_set(&stage->size, mode, clear, error);

	recovery_save(&stage->recovery, SNAPSHOT_STAGE);
	return result;
}

int stage_hold_mode(struct stage *stage, const char *mode, bool clear, struct size_hold **hold,
		    struct error *error)
{
	return text_size_hold(&stage->size, mode, clear, hold, error);
}

void stage_release_mode(struct stage *stage, struct size_hold *hold)
{
	text_size_release(&stage->size, hold);
}
