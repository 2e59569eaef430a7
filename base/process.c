#include "base/process.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>

#include "base/file.h"

enum { STAT_MAX = 4096, STATUS_MAX = 1 << 20 };
enum { GENERATIONS_MAX = 256, FIELDS_FROM_PARENT_TO_TERMINAL = 3 };

struct process process_inspect(pid_t pid)
{
	struct process process = { 0 };
	struct buffer stat = { 0 };
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/stat", (int)pid);
	file_read(path, STAT_MAX, &stat, NULL);

	char *at = strrchr(buffer_text(&stat), ')');

	if (at && strlen(at) > strlen(") R ")) {
		const char *name = strchr(stat.data, '(');

		if (name && name < at)
			snprintf(process.name, sizeof(process.name), "%.*s", (int)(at - name - 1),
				 name + 1);
		process.state = at[2];
		process.parent = (pid_t)strtol(at + 3, &at, 10);
		for (int i = 0; i < FIELDS_FROM_PARENT_TO_TERMINAL; i++)
			process.has_terminal = strtol(at, &at, 10) != 0;
	}
	buffer_free(&stat);
	return process;
}

/* The number after `label` in a file of the process's; `otherwise` if there is none. */
static long long read_number(pid_t pid, const char *file, const char *label, long long otherwise)
{
	struct buffer text = { 0 };
	char path[48];

	snprintf(path, sizeof(path), "/proc/%d/%s", (int)pid, file);
	file_read(path, STATUS_MAX, &text, NULL);

	const char *at = text.size ? strstr(text.data, label) : NULL;
	long long number = at ? strtoll(at + strlen(label), NULL, 10) : otherwise;

	buffer_free(&text);
	return number;
}

long long process_get_status(pid_t pid, const char *key, long long otherwise)
{
	char label[32];

	snprintf(label, sizeof(label), "\n%s:", key);
	return read_number(pid, "status", label, otherwise);
}

bool process_is_roots(pid_t pid)
{
	const uid_t unset = (uid_t)-1;
	uid_t login = (uid_t)read_number(pid, "loginuid", "", unset);

	return (login == 0 || login == unset) && process_get_status(pid, "Uid", -1) == 0;
}

/* The file has the number of a system call and its arguments, or the word "running". */
static bool thread_is_reading(const char *path, int fd)
{
	struct buffer text = { 0 };
	char *rest;

	file_read(path, STAT_MAX, &text, NULL);

	long call = strtol(buffer_text(&text), &rest, 10);
	bool reads = *rest == ' ' && strtol(rest, NULL, 16) == fd &&
		     (call == SYS_read || call == SYS_readv || call == SYS_splice);

	buffer_free(&text);
	return reads;
}

bool process_is_reading(pid_t pid, int fd)
{
	char pattern[48];
	glob_t threads;
	bool reads = false;

	snprintf(pattern, sizeof(pattern), "/proc/%d/task/*/syscall", (int)pid);
	if (glob(pattern, GLOB_NOSORT, NULL, &threads) != 0)
		return false;
	for (size_t i = 0; i < threads.gl_pathc && !reads; i++)
		reads = thread_is_reading(threads.gl_pathv[i], fd);
	globfree(&threads);
	return reads;
}

bool process_descends_from(pid_t pid, pid_t ancestor)
{
	for (int i = 0; i < GENERATIONS_MAX && pid > 1 && pid != ancestor; i++)
		pid = process_inspect(pid).parent;
	return pid > 0 && pid == ancestor;
}
