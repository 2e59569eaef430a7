/* The commands behind `tvcon doctor --check`. */
#include "daemon/worker/view/check.h"

#include "daemon/worker/control/command.h"

/* check: the questions, and the settings that they try, last as long as the call. */
static int start_check(struct call *call)
{
	if (!stage_may_switch(call->stage, &call->error))
		return -EBUSY;
	if (!stage_is_active(call->stage))
		return error_set(&call->error, -EBUSY, "tvcon does not have the display just now");
	return check_begin(stage_view(call->stage, VIEW_CHECK, NULL), &call->error);
}

static int end_check(UNUSED struct call *call)
{
	return 0;
}

static void release_check(struct call *call)
{
	check_end(stage_view(call->stage, VIEW_CHECK, NULL));
}

const struct command check_command = {
	.name = "check", .start = start_check, .end = end_check, .release = release_check
};

/* check-result */
static int give_result(struct call *call)
{
	check_add_result(stage_view(call->stage, VIEW_CHECK, NULL), &call->output);
	return 0;
}

const struct command check_result_command = { .name = "check-result", .start = give_result };
