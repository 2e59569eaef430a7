/* The commands that change the size of the text. */
#include "daemon/worker/control/command.h"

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

static int hold_end(UNUSED struct call *call)
{
	return 0;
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
	.end = hold_end,
	.release = hold_release,
};
