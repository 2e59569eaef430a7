#include "daemon/monitor/named_path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

enum { LINKS_MAX = 40 };

#define ANYONE ((uid_t)-1)

struct walk {
	int folder;
	struct stat folder_node;
	uid_t steerer; /* Who else could have chosen the way so far: 0, one user, or ANYONE. */
	int links;
	char rest[PATH_MAX];
};

static void add_steerer(struct walk *walk, uid_t user)
{
	if (user != 0 && user != geteuid() && user != walk->steerer)
		walk->steerer = walk->steerer ? ANYONE : user;
}

/* `rights` are the bits for others. Groups are not looked up, so they open nothing. */
static bool is_open_to_steerer(const struct walk *walk, const struct stat *node, mode_t rights)
{
	return !walk->steerer || node->st_uid == walk->steerer ||
	       (node->st_mode & rights) == rights;
}

/* Takes `fd`. */
static int enter(struct walk *walk, int fd)
{
	if (fd < 0)
		return -errno;
	file_close(&walk->folder);
	walk->folder = fd;
	if (fstat(fd, &walk->folder_node) < 0)
		return -errno;

	mode_t mode = walk->folder_node.st_mode;

	add_steerer(walk, walk->folder_node.st_uid);
	if (mode & (S_IWGRP | S_IWOTH) && !(mode & S_ISVTX))
		add_steerer(walk, ANYONE);
	return is_open_to_steerer(walk, &walk->folder_node, S_IXOTH) ? 0 : -EPERM;
}

/* In a folder such as /tmp, a name is its maker's, and anyone may have made a hard link. */
static void note_entry(struct walk *walk, const struct stat *node)
{
	if (walk->folder_node.st_mode & (S_IWGRP | S_IWOTH))
		add_steerer(walk,
			    !S_ISDIR(node->st_mode) && node->st_nlink > 1 ? ANYONE : node->st_uid);
}

/* Puts `path` before what is left to walk. */
static int turn_to(struct walk *walk, const char *path)
{
	char joined[PATH_MAX];

	if (snprintf(joined, sizeof(joined), "%s%s", path, walk->rest) >= (int)sizeof(joined))
		return -ENAMETOOLONG;
	text_copy(walk->rest, sizeof(walk->rest), joined);
	return *path == '/' ? enter(walk, open("/", O_PATH | O_CLOEXEC)) : 0;
}

static int follow(struct walk *walk, int link)
{
	char target[PATH_MAX];
	ssize_t length = readlinkat(link, "", target, sizeof(target) - 1);

	if (length < 0)
		return -errno;
	target[length] = '\0';
	return ++walk->links > LINKS_MAX ? -ELOOP : turn_to(walk, target);
}

/* What /proc shows depends on who opened it, whatever its mode says. */
static bool is_in_proc(int fd)
{
	struct statfs system;

	return fstatfs(fd, &system) < 0 || system.f_type == PROC_SUPER_MAGIC;
}

/* The node was looked at first, because merely opening a device can set it going. */
static int open_last(const struct walk *walk, const char *name, const struct stat *node, int access)
{
	struct stat opened;

	if (!is_open_to_steerer(walk, node, access == O_RDONLY ? S_IROTH : S_IROTH | S_IWOTH) ||
	    (walk->steerer && is_in_proc(walk->folder)))
		return -EPERM;

	int fd =
		openat(walk->folder, name, access | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	if (fd < 0)
		return -errno;
	if (fstat(fd, &opened) == 0 && opened.st_dev == node->st_dev &&
	    opened.st_ino == node->st_ino)
		return fd;
	close(fd);
	return -EAGAIN;
}

/* Passes one name. At the last, sets *opened. */
static int step(struct walk *walk, mode_t type, int access, int *opened)
{
	const char *start = walk->rest + strspn(walk->rest, "/");
	size_t length = strcspn(start, "/");
	char name[NAME_MAX + 1];
	struct stat node = { 0 };

	if (length == 0 || length > NAME_MAX)
		return length ? -ENAMETOOLONG : -EINVAL;
	text_copy(name, length + 1, start);
	memmove(walk->rest, start + length, strlen(start + length) + 1);

	int fd = openat(walk->folder, name, O_PATH | O_NOFOLLOW | O_CLOEXEC);
	int result = fd < 0 || fstat(fd, &node) < 0 ? -errno : 1;

	if (result > 0) {
		note_entry(walk, &node);
		if (S_ISDIR(node.st_mode))
			return enter(walk, fd);
		if (S_ISLNK(node.st_mode))
			result = follow(walk, fd);
		else if (*walk->rest || (node.st_mode & S_IFMT) != type)
			result = *walk->rest ? -ENOTDIR : -EINVAL;
		else
			result = *opened = open_last(walk, name, &node, access);
	}
	file_close(&fd);
	return result;
}

int named_path_open(const char *path, mode_t type, int access)
{
	struct walk walk = { .folder = -1 };
	int opened = -1;
	int result = *path ? turn_to(&walk, path) : -ENOENT;

	if (result == 0 && *path != '/')
		result = enter(&walk, open(".", O_PATH | O_CLOEXEC));
	while (result == 0 && opened < 0)
		result = step(&walk, type, access, &opened);
	file_close(&walk.folder);
	return result;
}
