#include "client/screen_reader.h"

#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "base/macros.h"

const char *screen_reader_find(const char *root)
{
	static const struct {
		const char *path, *name;
	} signs[] = {
		{ "/sys/accessibility/speakup", "Speakup" },
		{ "/usr/bin/espeakup", "Speakup" },
		{ "/usr/bin/speechd-up", "Speakup" },
		{ "/usr/bin/brltty", "BRLTTY" },
		{ "/bin/brltty", "BRLTTY" },
		{ "/usr/bin/fenrir", "Fenrir" },
	};
	char path[PATH_MAX];

	for (size_t i = 0; i < ARRAY_LEN(signs); i++) {
		snprintf(path, sizeof(path), "%s%s", root, signs[i].path);
		if (access(path, F_OK) == 0)
			return signs[i].name;
	}
	return "";
}
