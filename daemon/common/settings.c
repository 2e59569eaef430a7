#include "daemon/common/settings.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

/* The mode's row stores "auto" below its first choice. */
static void note_mode(struct settings *settings)
{
	settings->mode_given = settings->mode >= 0;
	settings->mode = MAX(settings->mode, MODE_TERMINAL);
	text_copy(settings->grid, sizeof(settings->grid), "auto");
}

void settings_init(struct settings *settings)
{
	memset(settings, 0, sizeof(*settings));
	option_set_defaults(settings_table, settings);
	note_mode(settings);
}

static uint64_t row_bit(const struct option_row *row)
{
	return (uint64_t)1 << (row - settings_table.rows);
}

/* Where a value is one of our words, it is stored in the case that the table gives it. */
static void respell(const struct option_row *row, char *value)
{
	static const char *const words[] = { "auto",	"headless", "default", "ant64",
					     "console", "log",	    "pages",   "serial" };
	size_t length = strlen(value);

	if (row->offset == offsetof(struct settings, framing) && length > 1)
		value[1] = (char)toupper((unsigned char)value[1]);
	if (row->offset == offsetof(struct settings, overscan) && length > 1 &&
	    value[length - 1] == '%')
		value[length - 1] = '\0';
	for (size_t i = 0; i < ARRAY_LEN(words) && !(row->flags & SETTING_ROOT); i++)
		if (strcasecmp(value, words[i]) == 0)
			memcpy(value, words[i], length);
}

int settings_set(struct settings *settings, const char *key, const char *value, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct settings next = *settings;
	char spelt[OPTION_TEXT_MAX + 1]; /* One over, so that too long a value stays too long. */

	if (!row)
		return -EINVAL;
	text_copy(spelt, sizeof(spelt), value);
	respell(row, spelt);

	int result = option_parse(row, &next, spelt, error);

	if (result == 0)
		result = terminal_options_check(&next.terminal, error);
	if (result < 0) {
		error_prefix(error, "%s", row->name);
		return result;
	}
	if (row->offset == offsetof(struct settings, mode))
		note_mode(&next);
	next.blank = MAX(next.blank, BLANK_NEVER);
	next.from_flags &= ~row_bit(row);
	*settings = next;
	return 0;
}

/* Text and background may not be equal. A colour from the file gives way to one from a flag. */
static void free_colour(struct settings *settings, const struct option_row *row, const char *value)
{
	bool foreground = strcmp(row->name, "foreground") == 0;
	int *other = foreground ? &settings->terminal.background : &settings->terminal.foreground;

	if (row->choices == colour_option_names &&
	    !settings_from_flag(settings, foreground ? "background" : "foreground") &&
	    strcasecmp(value, colour_option_names[*other]) == 0)
		*other = COLOUR_OPTION_AUTO;
}

int settings_set_from_flag(struct settings *settings, const struct option_row *row,
			   const char *value, struct error *error)
{
	setting_text grid;

	text_copy(grid, sizeof(grid), settings->grid);
	free_colour(settings, row, value);

	int result = settings_set(settings, row->name, value, error);

	if (result < 0)
		return result;
	/* --mode cancels the file's grid, but not --grid, whichever comes first. */
	if (row->offset == offsetof(struct settings, mode) && settings_from_flag(settings, "grid"))
		text_copy(settings->grid, sizeof(settings->grid), grid);
	settings->from_flags |= row_bit(row);
	return 0;
}

bool settings_from_flag(const struct settings *settings, const char *key)
{
	const struct option_row *row = option_find(settings_table, key, NULL);

	return row && settings->from_flags & row_bit(row);
}

void settings_format(const struct settings *settings, const struct option_row *row,
		     struct buffer *out)
{
	if (row->offset == offsetof(struct settings, mode) && !settings->mode_given)
		buffer_add_text(out, row->word);
	else
		option_format(row, settings, out);
}

int settings_get(const struct settings *settings, const char *key, struct buffer *out,
		 struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);

	if (!row)
		return -EINVAL;
	/* Without a dialect that has a grid of its own, auto is Terminal mode. */
	if (dialects[settings->dialect]->size.cols)
		settings_format(settings, row, out);
	else
		option_format(row, settings, out);
	return 0;
}

bool settings_is_path(const char *value)
{
	return strpbrk(value, "/.");
}

bool settings_need_root(const struct option_row *row, const char *value)
{
	return row->flags & SETTING_ROOT ||
	       (row->flags & SETTING_ROOT_IF_PATH && settings_is_path(value));
}

static struct grid_size size_for(const struct settings *settings, const struct dialect *dialect)
{
	struct grid_size size;

	if (mode_parse(settings->grid, &size, NULL) == 0)
		return size;
	return settings->mode_given ? mode_size(settings->mode) : dialect_default_size(dialect);
}

struct terminal_plan settings_plan_serial(const struct settings *settings)
{
	const struct dialect *dialect = dialects[settings->dialect];

	return (struct terminal_plan){ dialect, size_for(settings, dialect), settings->terminal };
}

struct terminal_plan settings_plan_console(const struct settings *settings)
{
	if (!*settings->serial)
		return settings_plan_serial(settings);

	struct terminal_options options = terminal_options_default();

	options.scrollback = settings->terminal.scrollback;
	options.screen_reports = settings->terminal.screen_reports;
	options.cursor = settings->terminal.cursor;
	options.cursor_blink = settings->terminal.cursor_blink;
	options.foreground = settings->terminal.foreground;
	options.background = settings->terminal.background;
	return (struct terminal_plan){ dialects[0], size_for(settings, dialects[0]), options };
}
