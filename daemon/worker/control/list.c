#include "daemon/worker/control/command.h"

extern const struct command status_command, mode_command, hold_mode_command, view_command,
	screen_command, glyph_command, log_command, get_command, set_command, page_command,
	lend_command, copy_command, paste_command;

const struct command *const commands[] = {
	&status_command, &mode_command, &hold_mode_command, &view_command, &screen_command,
	&glyph_command,	 &log_command,	&get_command,	    &set_command,  &lend_command,
	&page_command,	 &copy_command, &paste_command,	    NULL,
};
