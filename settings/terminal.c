#include "settings/terminal.h"

#include <errno.h>

const char *const cursor_option_names[] = { "auto", "underscore", "bar", "block", "none", NULL };
const char *const auto_switch_names[] = { "auto", "on", "off", NULL };
const char *const colour_option_names[] = { "auto", "black",   "red",  "green", "yellow",
					    "blue", "magenta", "cyan", "white", NULL };

struct terminal_options terminal_options_default(void)
{
	struct holder {
		struct terminal_options terminal;
	} holder = { 0 };
	static const struct option_row rows[] = { TERMINAL_OPTION_ROWS(struct holder) };

	option_set_defaults((struct option_table){ rows, ARRAY_LEN(rows) }, &holder);
	return holder.terminal;
}

int terminal_options_check(const struct terminal_options *options, struct error *error)
{
	if (options->foreground == COLOUR_OPTION_AUTO || options->foreground != options->background)
		return 0;
	return error_set(error, -EINVAL,
			 "foreground and background cannot both be %s: choose another colour",
			 options->foreground & OPTION_RGB
				 ? "the same"
				 : colour_option_names[options->foreground]);
}
