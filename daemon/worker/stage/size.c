/* Changes to the size of the text that no setting asks for: by a key, or for one command. */
#include <errno.h>
#include <stdlib.h>

#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/stage/state.h"

/* What to go back to. */
struct size_loan {
	struct size_loan *older;
	setting_text before;		 /* The override, or "". */
	struct grid_size console_before; /* If a program had chosen it; otherwise zeros. */
};

static struct grid_size size_of(const struct view *view)
{
	return grid_size(view->screen->grid);
}

int stage_lend_size(struct stage *stage, const char *mode, bool clear, struct size_loan **loan,
		    struct error *error)
{
	struct grid_size console = size_of(stage->views[VIEW_CONSOLE]);
	struct size_loan *made = calloc(1, sizeof(*made));

	if (!made)
		return -ENOMEM;
	made->older = stage->size_loans;
	if (strcmp(stage->settings.size, stage->stored.size) != 0)
		text_copy(made->before, sizeof(made->before), stage->settings.size);
	if (!grid_size_equal(console, settings_plan_console(&stage->settings).size))
		made->console_before = console;

	int result = stage_set_mode(stage, mode, clear, error);

	if (result < 0)
		free(made);
	else
		*loan = stage->size_loans = made;
	return result;
}

static void restore(struct stage *stage, const struct size_loan *loan)
{
	struct view *console = stage->views[VIEW_CONSOLE];
	struct error error;

	if (stage_override(stage, "mode", *loan->before ? loan->before : NULL, &error) < 0)
		report("%s", error.text);
	if (loan->console_before.cols &&
	    console->type->resize(console, loan->console_before, false) < 0)
		report("no memory to give the console its size back");
}

void stage_return_size(struct stage *stage, struct size_loan *loan)
{
	if (stage->size_loans == loan) {
		stage->size_loans = loan->older;
		restore(stage, loan);
	}
	/* A newer loan is still running, and will go back as far as this one would have. */
	for (struct size_loan *newer = stage->size_loans; newer; newer = newer->older)
		if (newer->older == loan)
			*newer = *loan;
	free(loan);
}

/* Videotext mode is left out: on most sets its letters are no larger than Terminal mode's. */
static const enum mode ladder[] = { MODE_SYSTEM, MODE_TERMINAL, MODE_WIDE };

bool stage_step_size(struct stage *stage, enum size_step step)
{
	const struct view *view = stage_current_view(stage);
	int cols = size_of(view).cols, last = ARRAY_LEN(ladder) - 1;
	enum mode mode = step == SIZE_ROUND ? ladder[last] : MODE_COUNT;
	struct error error;

	if (!stage_sizes_view(stage, view))
		return false;
	for (int i = 0; i <= last; i++) {
		if (step != SIZE_SMALLER && mode_size(ladder[i]).cols < cols)
			mode = ladder[i];
		if (step == SIZE_SMALLER && mode_size(ladder[last - i]).cols > cols)
			mode = ladder[last - i];
	}
	if (mode != MODE_COUNT && stage_set_mode(stage, mode_names[mode], false, &error) < 0)
		report("%s", error.text);
	return true;
}
