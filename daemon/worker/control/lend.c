/* lend display|all: the devices are the caller's for as long as the call lasts. */
#include <errno.h>
#include <string.h>

#include "daemon/worker/control/command.h"

static int lend_start(struct call *call)
{
	bool all = strcmp(call->words[0], "all") == 0;

	if (!all && strcmp(call->words[0], "display") != 0)
		return error_set(&call->error, -EINVAL, "lend takes display or all");
	if (!stage_may_switch(call->stage, &call->error))
		return -EBUSY;
	return link_lend(call->link, all ? LOAN_DISPLAY_AND_KEYBOARD : LOAN_DISPLAY, call->socket,
			 &call->error);
}

static void lend_release(struct call *call)
{
	link_lend(call->link, LOAN_NONE, call->socket, NULL);
}

const struct command lend_command = {
	.name = "lend",
	.min_words = 1,
	.max_words = 1,
	.start = lend_start,
	.end = call_just_end,
	.release = lend_release,
};
