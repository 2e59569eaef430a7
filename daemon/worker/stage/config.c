#include "daemon/worker/stage/config.h"

#include <errno.h>

#include "base/text.h"
#include "daemon/common/report.h"

static bool overrides_drop(struct overrides *overrides, const struct option_row *row)
{
	for (int i = 0; i < overrides->count; i++) {
		if (overrides->entries[i].row->offset == row->offset) {
			overrides->entries[i] = overrides->entries[--overrides->count];
			return true;
		}
	}
	return false;
}

static int overrides_put(struct overrides *overrides, const struct option_row *row,
			 const char *value, struct error *error)
{
	struct override entry = { .row = row };

	overrides_drop(overrides, row);
	if (overrides->count == OVERRIDES_MAX ||
	    !text_copy(entry.value, sizeof(entry.value), value))
		return error_set(error, -ENOSPC, "%s: no room for another override", row->name);
	overrides->entries[overrides->count++] = entry;
	return 0;
}

static int overrides_apply(const struct overrides *overrides, struct settings *settings,
			   struct error *error)
{
	int result = 0;

	for (int i = 0; i < overrides->count && result == 0; i++)
		result = settings_set(settings, overrides->entries[i].row->name,
				      overrides->entries[i].value, error);
	return result;
}

static void put_in_force(struct config *config, const struct settings *settings)
{
	struct grid_size font_grid = config->settings.font_grid;

	config->settings = *settings;
	config->settings.font_grid = font_grid;
	for (int id = 0; id < BINDING_COUNT; id++)
		chords_parse(&config->chords[id], settings->bindings[id], NULL);
}

void config_reset(struct config *config, const struct settings *stored)
{
	config->stored = *stored;
	config->overrides.count = 0;
	put_in_force(config, stored);
}

/* Puts settings into force that differ from the present ones in `row`, or changes nothing. */
static int adopt(struct config *config, const struct settings *stored,
		 const struct overrides *overrides, const struct option_row *row,
		 struct error *error)
{
	struct settings before = config->settings, wanted = *stored;
	int result = overrides_apply(overrides, &wanted, error);

	if (result < 0)
		return result;
	put_in_force(config, &wanted);
	result = config->apply ? config->apply(config->user, &before, row, error) : 0;
	if (result == 0) {
		config->stored = *stored;
		config->overrides = *overrides;
		return 0;
	}
	put_in_force(config, &before);
	if (result == -ENOMEM)
		(void)config->apply(config->user, &wanted, NULL, NULL);
	return result;
}

int config_set(struct config *config, const char *key, const char *value, enum author author,
	       int voucher, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct overrides overrides = config->overrides;
	struct settings stored;

	if (!row)
		return -EINVAL;

	int result = author == AUTHOR_ROOT
			     ? link_set_vouched(config->link, voucher, &stored, error)
			     : link_set(config->link, row->name, value, author, &stored, error);

	if (result < 0)
		return result;
	overrides_drop(&overrides, row);
	result = adopt(config, &stored, &overrides, row, error);
	if (result < 0 && link_undo_set(config->link, &stored) < 0)
		report("cannot take back the change of %s: reload the settings", row->name);
	return result;
}

int config_override(struct config *config, const char *key, const char *value, struct error *error)
{
	const struct option_row *row = option_find(settings_table, key, error);
	struct overrides overrides = config->overrides;

	if (!row)
		return -EINVAL;
	if (!value && !overrides_drop(&overrides, row))
		return 0;

	int result = value ? overrides_put(&overrides, row, value, error) : 0;

	return result < 0 ? result : adopt(config, &config->stored, &overrides, row, error);
}

const char *config_find_override(const struct config *config, const char *key)
{
	const struct option_row *row = option_find(settings_table, key, NULL);

	for (int i = 0; i < config->overrides.count; i++)
		if (config->overrides.entries[i].row->offset == row->offset)
			return config->overrides.entries[i].value;
	return NULL;
}
