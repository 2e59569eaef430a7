#include "daemon/worker/io/path_watch.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>

#include "base/option.h"
#include "base/text.h"

enum { FIRST_DELAY_MS = 100, LAST_DELAY_MS = 2000 };

#define FOLDER_EVENTS (IN_CREATE | IN_MOVED_TO | IN_DELETE_SELF | IN_MOVE_SELF)

void path_watch_init(struct path_watch *path_watch, struct loop *loop, timer_fn *worth_a_try,
		     void *user)
{
	*path_watch = (struct path_watch){ .loop = loop, .delay = FIRST_DELAY_MS };
	timer_init(&path_watch->timer, loop, worth_a_try, user);
}

/* The pause lets a burst of new nodes pass. */
static void on_change(void *user)
{
	struct path_watch *path_watch = user;

	watch_close(&path_watch->folder.watch);
	timer_start(&path_watch->timer, FIRST_DELAY_MS);
}

static bool is_missing(const char *path)
{
	struct stat node;

	return lstat(path, &node) < 0 && errno == ENOENT;
}

/*
 * Watches the nearest folder that exists: /dev/serial/by-id goes with the last adapter. True if
 * that is enough, because what comes next in the path is missing now that it is being watched.
 */
static bool watch_folder(struct path_watch *path_watch, const char *path)
{
	char child[OPTION_TEXT_MAX];

	text_copy(child, sizeof(child), path);
	for (;;) {
		char copy[OPTION_TEXT_MAX];

		text_copy(copy, sizeof(copy), child);

		const char *folder = dirname(copy);
		int result = file_watch_add(&path_watch->folder, path_watch->loop, folder,
					    FOLDER_EVENTS, on_change, path_watch);

		if (result == 0)
			return is_missing(child);
		if (result != -ENOENT || strcmp(folder, child) == 0)
			return false;
		text_copy(child, sizeof(child), folder);
	}
}

void path_watch_wait(struct path_watch *path_watch, const char *path)
{
	watch_close(&path_watch->folder.watch);
	timer_stop(&path_watch->timer);
	if (watch_folder(path_watch, path))
		return;
	watch_close(&path_watch->folder.watch);
	timer_start(&path_watch->timer, path_watch->delay);
	path_watch->delay = MIN(2 * path_watch->delay, LAST_DELAY_MS);
}

void path_watch_stop(struct path_watch *path_watch)
{
	watch_close(&path_watch->folder.watch);
	timer_stop(&path_watch->timer);
	path_watch->delay = FIRST_DELAY_MS;
}
