#include "daemon/worker/stage/size.h"

#include <errno.h>
#include <stdlib.h>

#include "base/text.h"
#include "daemon/common/report.h"

/* What to go back to. */
struct size_hold {
	struct size_hold *older;
	setting_text before;		 /* The override, or "". */
	struct grid_size console_before; /* If a program had chosen it; otherwise zeros. */
};

static struct grid_size size_of(const struct view *view)
{
	return grid_size(view->screen->grid);
}

int text_size_set(struct text_size *size, const char *mode, bool clear, struct error *error)
{
	struct view *shown = views_current(size->views);
	struct view *cleared = shown->type->resize ? shown : size->views->all[VIEW_CONSOLE];
	struct grid_size parsed;
	int result = mode_parse(mode, &parsed, error);

	if (result == 0)
		result = config_override(size->config, "mode", mode, error);
	if (result == 0 && clear && cleared->type->resize(cleared, size_of(cleared), true) < 0)
		return error_set(error, -ENOMEM, "no memory to clear the screen");
	return result;
}

int text_size_hold(struct text_size *size, const char *mode, bool clear, struct size_hold **hold,
		   struct error *error)
{
	struct grid_size console = size_of(size->views->all[VIEW_CONSOLE]);
	struct size_hold *made = calloc(1, sizeof(*made));

	if (!made)
		return -ENOMEM;
	made->older = size->holds;
	if (strcmp(size->config->settings.size, size->config->stored.size) != 0)
		text_copy(made->before, sizeof(made->before), size->config->settings.size);
	if (!grid_size_equal(console, settings_plan_console(&size->config->settings).size))
		made->console_before = console;

	int result = text_size_set(size, mode, clear, error);

	if (result < 0)
		free(made);
	else
		*hold = size->holds = made;
	return result;
}

static void restore(struct text_size *size, const struct size_hold *hold)
{
	struct view *console = size->views->all[VIEW_CONSOLE];
	struct error error;

	if (config_override(size->config, "mode", *hold->before ? hold->before : NULL, &error) < 0)
		report("%s", error.text);
	if (hold->console_before.cols &&
	    console->type->resize(console, hold->console_before, false) < 0)
		report("no memory to give the console its size back");
}

void text_size_release(struct text_size *size, struct size_hold *hold)
{
	if (size->holds == hold) {
		size->holds = hold->older;
		restore(size, hold);
	}
	/* A newer hold is still running, and will go back as far as this one would have. */
	for (struct size_hold *newer = size->holds; newer; newer = newer->older)
		if (newer->older == hold)
			*newer = *hold;
	free(hold);
}

bool text_size_step(struct text_size *size, enum size_step step)
{
	const struct view *view = views_current(size->views);
	const char *mode = mode_step(size_of(view), step == SIZE_SMALLER ? 1 : -1);
	struct error error;

	if (!views_follows_size(view))
		return false;
	if (!mode && step == SIZE_ROUND)
		mode = mode_step((struct grid_size){ GRID_MAX_COLS, GRID_MAX_ROWS }, -1);
	if (mode && text_size_set(size, mode, false, &error) < 0)
		report("%s", error.text);
	return true;
}
