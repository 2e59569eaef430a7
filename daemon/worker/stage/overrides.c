#include "daemon/worker/stage/overrides.h"

#include <errno.h>

#include "base/text.h"

const char *overrides_find(const struct overrides *overrides, const struct option_row *row)
{
	for (int i = 0; i < overrides->count; i++)
		if (overrides->entries[i].row->offset == row->offset)
			return overrides->entries[i].value;
	return NULL;
}

bool overrides_drop(struct overrides *overrides, const struct option_row *row)
{
	for (int i = 0; i < overrides->count; i++) {
		if (overrides->entries[i].row->offset == row->offset) {
			overrides->entries[i] = overrides->entries[--overrides->count];
			return true;
		}
	}
	return false;
}

int overrides_put(struct overrides *overrides, const struct option_row *row, const char *value,
		  struct error *error)
{
	struct override entry = { .row = row };

	overrides_drop(overrides, row);
	if (overrides->count == OVERRIDES_MAX ||
	    !text_copy(entry.value, sizeof(entry.value), value))
		return error_set(error, -ENOSPC, "%s: no room for another override", row->name);
	overrides->entries[overrides->count++] = entry;
	return 0;
}

int overrides_apply(const struct overrides *overrides, struct settings *settings,
		    struct error *error)
{
	int result = 0;

	for (int i = 0; i < overrides->count && result == 0; i++)
		result = settings_set(settings, overrides->entries[i].row->name,
				      overrides->entries[i].value, error);
	return result;
}
