#include "daemon/worker/control/command.h"

/* clang-format off */
#define COMMANDS(X) \
	X(status) X(get) X(set) \
	X(view) X(screen) X(glyph) X(mode) X(hold_mode) X(lend) \
	X(lock) X(notify) X(blank) X(wake) X(attach) X(is_console) X(viewdata) \
	X(log) X(log_stream) X(clear_log) \
	X(copy) X(paste) X(wallpaper) \
	X(check) X(check_result) \
	X(page) X(page_sources)
/* clang-format on */

#define DECLARE(name) extern const struct command name##_command;
#define ADDRESS(name) &name##_command,

COMMANDS(DECLARE)

const struct command *const commands[] = { COMMANDS(ADDRESS) NULL };
