/* The commands that choose, read and change the views. */
#include <errno.h>
#include <string.h>

#include "base/text.h"
#include "daemon/worker/control/access.h"
#include "daemon/worker/view/console.h"
#include "renderer/export/export.h"

#define IN_A_LIST(id, name, label, help) ", " #name

/* NULL, with the reason and in *result its number, if there is none or it is not available. */
static struct view *find_view(struct call *call, const char *name, int *result)
{
	enum view_id id = view_named(name);

	*result = id == VIEW_COUNT ? -EINVAL : -ENODEV;
	if (id != VIEW_COUNT)
		return stage_view(call->stage, id, &call->error);
	error_format(&call->error, "there is no view '%.60s': use one of %s", name,
		     &ALL_VIEWS(IN_A_LIST)[strlen(", ")]);
	return NULL;
}

/* view NAME */
static int view_start(struct call *call)
{
	int result;
	struct view *view = find_view(call, call->words[0], &result);

	if (!view)
		return result;
	if (!view_is_shown(view) && !stage_may_switch(call->stage, &call->error))
		return -EBUSY;
	stage_show(call->stage, view);
	return 0;
}

const struct command view_command = {
	.name = "view", .min_words = 1, .max_words = 1, .start = view_start
};

/* A view that keeps no text of its own draws only while it thinks that it is on show. */
static int export_hidden(struct call *call, struct view *view, enum export_format format)
{
	bool must_draw = !view->type->scrolls && view->type->shown;

	if (!access_past_lock(call))
		return -EPERM;
	/* The lock may have told it so already. */
	if (stage_is_locked(call->stage) && view->settings->lock_screen == LOCK_SCREEN_PAGES)
		must_draw = false;
	if (view_is_menu(view))
		return error_set(&call->error, -EINVAL,
				 "the %s view has no screen until it is shown",
				 view_name(view->id));
	if (must_draw)
		view->type->shown(view, true);

	int result = access_to_view(call, view) ? export_screen(view->screen, format, &call->output)
						: -EPERM;

	if (must_draw)
		view->type->shown(view, false);
	return result;
}

/* screen FORMAT [VIEW] */
static int screen_start(struct call *call)
{
	struct view *view = stage_current_view(call->stage);
	struct screen shown;
	int format = 0, result;

	while (export_format_names[format] &&
	       strcmp(export_format_names[format], call->words[0]) != 0)
		format++;
	if (!export_format_names[format])
		return error_set(&call->error, -EINVAL, "unknown format '%.60s'", call->words[0]);
	if (call->words[1] && !(view = find_view(call, call->words[1], &result)))
		return result;
	if (!view_is_shown(view))
		return export_hidden(call, view, format);
	if (!access_to_view(call, view))
		return -EPERM;
	result = stage_compose(call->stage, OVERLAY_READER, &shown);
	return result < 0 ? result : export_screen(&shown, format, &call->output);
}

const struct command screen_command = {
	.name = "screen", .min_words = 1, .max_words = 2, .start = screen_start
};

/* notify TEXT [SECONDS] */
static int notify_start(struct call *call)
{
	enum { USUAL_SECONDS = 5, MOST_SECONDS = 3600 };
	int seconds = USUAL_SECONDS;

	if (strlen(call->words[0]) > BANNER_TEXT_MAX)
		return error_set(&call->error, -EINVAL, "the text is over the limit of %d bytes",
				 BANNER_TEXT_MAX);
	if (call->words[1] && !text_to_int(call->words[1], 1, MOST_SECONDS, &seconds))
		return error_set(&call->error, -EINVAL, "expected from 1 to %d seconds",
				 MOST_SECONDS);
	stage_notify(call->stage, call->words[0], seconds * 1000);
	return 0;
}

const struct command notify_command = {
	.name = "notify", .min_words = 1, .max_words = 2, .start = notify_start
};

static int lock_start(struct call *call)
{
	return stage_lock(call->stage, &call->error);
}

const struct command lock_command = { .name = "lock", .start = lock_start };

static int blank_start(struct call *call)
{
	if (!stage_is_active(call->stage))
		return error_set(&call->error, -EBUSY, "another VT or program has the display");
	if (!stage_is_locked(call->stage) && !stage_may_switch(call->stage, &call->error))
		return -EBUSY;
	stage_set_asleep(call->stage, true);
	return 0;
}

const struct command blank_command = { .name = "blank", .start = blank_start };

static int wake_start(struct call *call)
{
	stage_set_asleep(call->stage, false);
	return 0;
}

const struct command wake_command = { .name = "wake", .start = wake_start };

/* is-console SESSION: succeeds if the console is that session's controlling terminal. */
static int is_console_start(struct call *call)
{
	int session;

	return text_to_int(call->words[0], 1, INT32_MAX, &session) &&
			       console_is_terminal_of(stage_view(call->stage, VIEW_CONSOLE, NULL),
						      session)
		       ? 0
		       : -ENOTTY;
}

const struct command is_console_command = {
	.name = "is-console", .min_words = 1, .max_words = 1, .start = is_console_start
};

/* viewdata: the console is a Viewdata terminal for as long as the call lasts. */
static int viewdata_start(struct call *call)
{
	if (!stage_may_switch(call->stage, &call->error))
		return -EBUSY;
	return console_start_viewdata(stage_view(call->stage, VIEW_CONSOLE, NULL), &call->error);
}

static void viewdata_release(struct call *call)
{
	console_end_viewdata(stage_view(call->stage, VIEW_CONSOLE, NULL));
}

const struct command viewdata_command = {
	.name = "viewdata",
	.start = viewdata_start,
	.end = call_just_end,
	.release = viewdata_release,
};

/* Three hex digits for each row, top first. */
static bool read_rows(const char *hex, uint16_t rows[CELL_HEIGHT])
{
	static const char digits[] = "0123456789abcdef";
	const size_t size = (size_t)3 * CELL_HEIGHT;

	if (strlen(hex) != size || strspn(hex, digits) != size)
		return false;
	memset(rows, 0, CELL_HEIGHT * sizeof(*rows));
	for (size_t i = 0; i < size; i++)
		rows[i / 3] =
			(rows[i / 3] << 4 | (strchr(digits, hex[i]) - digits)) & GLYPH_ROW_MASK;
	return true;
}

/* glyph INDEX ROWS */
static int glyph_start(struct call *call)
{
	uint16_t rows[CELL_HEIGHT];
	int index;

	if (!text_to_int(call->words[0], GLYPH_USER, GLYPH_COUNT - 1, &index) ||
	    !read_rows(call->words[1], rows))
		return error_set(&call->error, -EINVAL, "expected an index from %d to %d, and rows",
				 GLYPH_USER, GLYPH_COUNT - 1);
	return stage_define_glyph(call->stage, (unsigned)index, rows);
}

const struct command glyph_command = {
	.name = "glyph", .min_words = 2, .max_words = 2, .start = glyph_start
};

/* mode NAME|COLSxROWS [clear] */
static int mode_start(struct call *call)
{
	return stage_set_mode(call->stage, call->words[0], call->words[1], &call->error);
}

const struct command mode_command = {
	.name = "mode", .min_words = 1, .max_words = 2, .start = mode_start
};

/* hold-mode NAME|COLSxROWS [clear]: the size lasts as long as the call. */
static int hold_start(struct call *call)
{
	struct size_hold *hold = NULL;
	int result =
		stage_hold_mode(call->stage, call->words[0], call->words[1], &hold, &call->error);

	call->state = hold;
	return result;
}

static void hold_release(struct call *call)
{
	stage_release_mode(call->stage, call->state);
}

const struct command hold_mode_command = {
	.name = "hold-mode",
	.min_words = 1,
	.max_words = 2,
	.start = hold_start,
	.end = call_just_end,
	.release = hold_release,
};
