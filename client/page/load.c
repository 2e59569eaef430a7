#include "client/page/load.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/page/input.h"
#include "client/page/names.h"
#include "teletext/formats/link.h"

enum { FOLDER_DEPTH_MAX = 16 };

struct identity {
	uint64_t device, inode;
};

static int take_page(void *user, const struct page *page, struct error *error)
{
	struct load *load = user;
	int result = load->loader->sink.page(load->loader->sink.user, page, error);

	load->count += !(page->flags & PAGE_NOTICES);
	load->refused = result < 0;
	return result;
}

static void take_warning(void *user, const char *text)
{
	const struct load *load = user;

	load->loader->sink.warn(load->loader->sink.user, text);
}

static void take_packet(void *user, const uint8_t *packet)
{
	const struct page_sink *sink = &((const struct load *)user)->loader->sink;

	if (sink->packet)
		sink->packet(sink->user, packet);
}

static int load_file(struct load *load, const char *path, enum input_kind kind)
{
	if (kind == INPUT_IN_FOLDER && load_check_name(load, path) < 0)
		return -EINVAL;

	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

	if (fd < 0)
		return load_cannot_read(load, path);

	int result = input_read(load, fd, path, kind);

	close(fd);
	return result;
}

static void name_source(const struct load *load, const char *path)
{
	if (load->loader->source)
		load->loader->source(load->loader->sink.user, path);
}

static int is_wanted(const struct dirent *entry)
{
	return !name_is_hidden(entry->d_name);
}

/* Links can lead to one folder twice, or round in a circle. */
static bool is_first_visit(struct load *load, const struct stat *status)
{
	const struct identity identity = { status->st_dev, status->st_ino };

	for (size_t at = 0; at < load->folders.size; at += sizeof(identity))
		if (memcmp(load->folders.data + at, &identity, sizeof(identity)) == 0)
			return false;
	buffer_add(&load->folders, &identity, sizeof(identity));
	return true;
}

static int load_folder(struct load *load, const char *path, const struct stat *status, int depth);

static int load_entry(struct load *load, const char *path, unsigned type, int depth)
{
	struct stat status;

	if (type == DT_REG)
		return load_file(load, path, INPUT_IN_FOLDER);
	if ((load->loader->skips_links ? lstat : stat)(path, &status) < 0)
		return load_cannot_read(load, path);
	if (S_ISREG(status.st_mode)) {
		name_source(load, path);
		return load_file(load, path, INPUT_IN_FOLDER);
	}
	if (!S_ISDIR(status.st_mode))
		return error_set(load->error, -EINVAL, "%s is neither a file nor a folder", path);
	if (depth == FOLDER_DEPTH_MAX)
		return error_set(load->error, -ELOOP, "%s is more than %d folders deep", path,
				 FOLDER_DEPTH_MAX);
	return load_folder(load, path, &status, depth + 1);
}

static int load_folder(struct load *load, const char *path, const struct stat *status, int depth)
{
	struct buffer name = { 0 };
	struct dirent **entries;

	if (!is_first_visit(load, status))
		return error_set(load->error, -ELOOP, "%s is a folder that has been read already",
				 path);
	name_source(load, path);

	int count = scandir(path, &entries, is_wanted, versionsort);

	if (count < 0)
		return load_cannot_read(load, path);
	for (int i = 0; i < count; i++) {
		buffer_truncate(&name, 0);
		buffer_printf(&name, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
			      entries[i]->d_name);
		if (!load->refused &&
		    load_entry(load, buffer_text(&name), entries[i]->d_type, depth) < 0 &&
		    !load->refused)
			load_skip(load);
		free(entries[i]);
	}
	free(entries);
	buffer_free(&name);
	return load->refused ? -ECANCELED : 0;
}

bool load_is_link(const char *word)
{
	return link_find(word) && access(word, F_OK) < 0;
}

int load_path(const struct loader *loader, const char *path, struct error *error)
{
	struct load load = { .loader = loader,
			     .sink = { &load, take_page, take_warning, take_packet },
			     .error = error };
	bool standard = strcmp(path, "-") == 0;
	const char *name = standard ? "standard input" : path;
	struct stat status;
	int result;

	if (load_is_link(path))
		return page_read("the argument", path, strlen(path), &loader->sink, error);
	if (!standard && strstr(path, "://") && access(path, F_OK) < 0)
		return error_set(error, -EINVAL,
				 "that link holds no page after a #, and this fetches nothing; "
				 "download the page first, or use --subscribe");
	if ((standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) < 0)
		return load_cannot_read(&load, name);
	if (!standard && S_ISREG(status.st_mode))
		name_source(&load, path);

	enum input_kind kind = S_ISREG(status.st_mode) ? INPUT_FILE : INPUT_PIPE;

	if (standard)
		result = input_read(&load, STDIN_FILENO, name, kind);
	else if (S_ISDIR(status.st_mode))
		result = load_folder(&load, path, &status, 0);
	else
		result = load_file(&load, path, kind);
	buffer_free(&load.folders);
	if (result == 0 && load.count == 0)
		return error_set(error, -EINVAL, "there are no pages in %s", name);
	return result;
}
