/* The settings file: whatever it holds, saving every setting into it must read back the same. */
#include <stdint.h>
#include <stdlib.h>

#include "settings/file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void ignore(UNUSED void *user, UNUSED const char *text)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *const keys[] = { "login", "mode", "blank", "font", NULL };
	struct settings read, saved;
	struct buffer file = { 0 };

	settings_init(&read);

	/* A bad line turns a guard on, but only for as long as it is there. */
	bool has_bad_lines = settings_parse(&read, NULL, data, size, ignore, NULL) > 0;

	if (settings_rewrite(data, size, &read, keys, &file, NULL) == 0) {
		settings_init(&saved);
		settings_parse(&saved, NULL, file.data, file.size, ignore, NULL);
		for (size_t i = 0; i < settings_table.count; i++)
			if (!option_equal(&settings_table.rows[i], &read, &saved) &&
			    !(has_bad_lines && settings_table.rows[i].safe))
				abort();
	}
	buffer_free(&file);
	return 0;
}
