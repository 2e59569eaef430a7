#include "settings/settings.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

void settings_init(struct settings *settings)
{
	memset(settings, 0, sizeof(*settings));
	option_set_defaults(settings_table, settings);
}

static bool is_grid(const char *size)
{
	return isdigit((unsigned char)*size);
}

bool settings_size_is_grid(const struct settings *settings)
{
	return is_grid(settings->size);
}

/* A size has one spelling. The `grid` key gives a grid, and its auto takes away only a grid. */
static void respell_size(const struct settings *settings, const struct option_row *row, char *value)
{
	struct grid_size size;

	if (mode_parse(value, &size, NULL) < 0) {
		if (row->flags & SETTING_GRID && strcmp(value, "auto") == 0 &&
		    !is_grid(settings->size))
			text_copy(value, OPTION_TEXT_MAX, settings->size);
	} else if (row->flags & SETTING_GRID || strcasecmp(value, mode_name(size)) != 0) {
		snprintf(value, OPTION_TEXT_MAX, "%dx%d", size.cols, size.rows);
	} else {
		text_copy(value, OPTION_TEXT_MAX, mode_name(size));
	}
}

/* Where a value is one of our words, it is stored in the case that the table gives it. */
static void respell(const struct option_row *row, char *value)
{
	static const char *const words[] = { "auto", "headless" };
	size_t length = strlen(value);

	for (size_t i = 0; i < ARRAY_LEN(words) && !(row->flags & SETTING_ROOT); i++)
		if (strcasecmp(value, words[i]) == 0)
			memcpy(value, words[i], length);
}

int settings_set(struct settings *settings, const char *key, const char *value, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	char spelt[OPTION_TEXT_MAX + 1]; /* One over, so that too long a value stays too long. */

	if (!row)
		return -EINVAL;
	text_copy(spelt, sizeof(spelt), value);
	respell(row, spelt);
	if (row->flags & SETTING_SIZE)
		respell_size(settings, row, spelt);

	struct setting before = settings_take(settings, row);
	int result = option_parse(row, settings, spelt, error);

	if (result == 0)
		result = terminal_options_check(&settings->terminal, error);
	if (result < 0) {
		settings_put(settings, row, &before);
		error_prefix(error, "%s", row->name);
		return result;
	}
	settings->from_flag[settings_index(row)] = false;
	settings->serial_only[settings_index(row)] = false;
	return 0;
}

struct setting settings_take(const struct settings *settings, const struct option_row *row)
{
	struct setting setting = { .from_flag = settings->from_flag[settings_index(row)],
				   .serial_only = settings->serial_only[settings_index(row)] };

	memcpy(setting.bytes, (const char *)settings + row->offset, option_size(row));
	return setting;
}

void settings_put(struct settings *settings, const struct option_row *row,
		  const struct setting *setting)
{
	memcpy((char *)settings + row->offset, setting->bytes, option_size(row));
	settings->from_flag[settings_index(row)] = setting->from_flag;
	settings->serial_only[settings_index(row)] = setting->serial_only;
}

void settings_copy(struct settings *settings, const struct settings *from,
		   const struct option_row *row)
{
	struct setting setting = settings_take(from, row);

	settings_put(settings, row, &setting);
}

/* Text and background may not be equal. A colour from the file gives way to one from a flag. */
static void free_colour(struct settings *settings, const struct option_row *row, const char *value)
{
	if (!row->takes_rgb || option_parse(row, settings, value, NULL) < 0 ||
	    terminal_options_check(&settings->terminal, NULL) == 0)
		return;
	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *other = &settings_table.rows[i];

		if (other != row && other->takes_rgb && !settings->from_flag[i])
			option_parse(other, settings, other->fallback, NULL);
	}
}

int settings_set_from(struct settings *settings, struct settings_source *source, const char *key,
		      const char *value, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);

	if (row && source->is_flags)
		free_colour(settings, row, value);
	if (!row || settings_set(settings, key, value, error) < 0)
		return -EINVAL;
	settings->from_flag[settings_index(row)] = source->is_flags;
	if (!(row->flags & SETTING_SIZE))
		return 0;
	text_copy(row->flags & SETTING_GRID ? source->grid : source->mode, sizeof(setting_text),
		  settings->size);
	if (is_grid(source->grid) || *source->mode)
		text_copy(settings->size, sizeof(settings->size),
			  is_grid(source->grid) ? source->grid : source->mode);
	return 0;
}

bool settings_from_flag(const struct settings *settings, const char *key)
{
	const struct option_row *row = option_find(settings_table, key, NULL);

	return row && settings->from_flag[settings_index(row)];
}

void settings_format(const struct settings *settings, const struct option_row *row,
		     struct buffer *out)
{
	if (row->flags & SETTING_GRID && !is_grid(settings->size))
		buffer_add_text(out, "auto");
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
	if ((row->flags & (SETTING_SIZE | SETTING_GRID)) == SETTING_SIZE &&
	    strcmp(settings->size, "auto") == 0 && !dialect_has_size(settings->dialect))
		buffer_add_text(out, mode_names[MODE_TERMINAL]);
	else
		settings_format(settings, row, out);
	return 0;
}

bool settings_is_headless(const struct settings *settings)
{
	return strcmp(settings->output, "headless") == 0;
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

static const char *text_of(const struct settings *settings, const struct option_row *row)
{
	return row->type == OPTION_TEXT ? (const char *)settings + row->offset : "";
}

bool settings_is_roots(const struct settings *settings, const struct option_row *row)
{
	return settings_need_root(row, text_of(settings, row));
}

bool settings_hinder_login(const struct settings *settings, const struct option_row *row, bool seen)
{
	if (row->flags & SETTING_LOGIN)
		return true;
	if (row->flags & SETTING_RISKY)
		return !seen;
	if (row->flags & SETTING_LINE)
		return !*settings->serial;
	return row->hinders && row->hinders(settings, row);
}

const char *settings_file_of(const struct settings *settings, const struct option_row *row)
{
	const char *value = text_of(settings, row);

	/* Anyone may have chosen a mere name, so one is never opened. */
	return row->flags & SETTING_FILE && *value && settings_need_root(row, value) ? value : NULL;
}

bool settings_warn(const char *key, const char *value, struct error *warning)
{
	const struct option_row *row = option_find(settings_table, key, NULL);

	if (!row || !row->warn || !*value || !row->warn(value, warning))
		return false;
	error_prefix(warning, "%s", row->name);
	return true;
}

static struct grid_size size_for(const struct settings *settings, int dialect)
{
	struct grid_size size;

	if (mode_parse(settings->size, &size, NULL) == 0)
		return size;
	return settings->font_grid.cols && !dialect_has_size(dialect) ? settings->font_grid
								      : dialect_size(dialect);
}

struct terminal_plan settings_plan_serial(const struct settings *settings)
{
	int dialect = settings->dialect;

	return (struct terminal_plan){ dialect,
				       dialect_has_size(dialect) ? dialect_size(dialect)
								 : size_for(settings, dialect),
				       settings->terminal };
}

struct terminal_plan settings_plan_console(const struct settings *settings)
{
	struct settings own = *settings;

	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];
		bool is_shared = !*settings->serial || row->flags & TERMINAL_SHARED;

		if (row->flags & SETTING_LINE && (settings->serial_only[i] || !is_shared))
			option_parse(row, &own, row->fallback, NULL);
	}
	return (struct terminal_plan){ own.dialect, size_for(settings, own.dialect), own.terminal };
}
