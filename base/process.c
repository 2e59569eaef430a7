#include "base/process.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"

enum { STAT_MAX = 4096, GENERATIONS_MAX = 256, FIELDS_FROM_PARENT_TO_TERMINAL = 3 };

struct process process_inspect(pid_t pid)
{
	struct process process = { 0 };
	struct buffer stat = { 0 };
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/stat", (int)pid);
	file_read(path, STAT_MAX, &stat, NULL);

	char *at = strrchr(buffer_text(&stat), ')');

	if (at && strlen(at) > strlen(") R ")) {
		process.state = at[2];
		process.parent = (pid_t)strtol(at + 3, &at, 10);
		for (int i = 0; i < FIELDS_FROM_PARENT_TO_TERMINAL; i++)
			process.has_terminal = strtol(at, &at, 10) != 0;
	}
	buffer_free(&stat);
	return process;
}

bool process_descends_from(pid_t pid, pid_t ancestor)
{
	for (int i = 0; i < GENERATIONS_MAX && pid > 1 && pid != ancestor; i++)
		pid = process_inspect(pid).parent;
	return pid > 0 && pid == ancestor;
}
