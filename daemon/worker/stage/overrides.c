#include "daemon/worker/stage/overrides.h"

#include <errno.h>

#include "base/text.h"

bool overlay_drop(struct overlay *overlay, const struct option_row *row)
{
	for (int i = 0; i < overlay->count; i++) {
		const struct option_row *held = overlay->entries[i].row;

		if (held == row || held->flags & row->flags & SETTING_SIZE) {
			overlay->entries[i] = overlay->entries[--overlay->count];
			return true;
		}
	}
	return false;
}

int overlay_put(struct overlay *overlay, const struct option_row *row, const char *value,
		struct error *error)
{
	struct overlay_entry entry = { .row = row };

	overlay_drop(overlay, row);
	if (overlay->count == OVERLAY_MAX || !text_copy(entry.value, sizeof(entry.value), value))
		return error_set(error, -ENOSPC, "%s: no room for a passing value", row->name);
	overlay->entries[overlay->count++] = entry;
	return 0;
}

int overlay_apply(const struct overlay *overlay, struct settings *settings, struct error *error)
{
	int result = 0;

	for (int i = 0; i < overlay->count && result == 0; i++)
		result = settings_set(settings, overlay->entries[i].row->name,
				      overlay->entries[i].value, error);
	return result;
}
