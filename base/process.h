/* Other processes: their exit statuses as a shell gives them, and what /proc says of them. */
#pragma once

#include <stdbool.h>
#include <sys/wait.h>

enum { EXIT_USAGE = 2, EXIT_CANNOT_RUN = 127, EXIT_SIGNALLED = 128 };

/* For a status from wait(): the exit code, or 128 plus the signal. */
static inline int process_exit_code(int status)
{
	return WIFSIGNALED(status) ? EXIT_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

struct process {
	char state; /* As ps shows it. */
	char name[16];
	pid_t parent;
	bool has_terminal; /* A controlling one. */
};

/* All zeros if there is no such process. */
struct process process_inspect(pid_t pid);
/* The first number of a line in its status, such as "Uid", or else `otherwise`. */
long long process_get_status(pid_t pid, const char *key, long long otherwise);
/* Root's own, and not a program such as sudo that another user's login has started. */
bool process_is_roots(pid_t pid);
/* Whether one of its threads is blocked in a read of its descriptor `fd`. Only root can tell. */
bool process_is_reading(pid_t pid, int fd);
bool process_descends_from(pid_t pid, pid_t ancestor);
