#include "client/page/input.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "client/page/names.h"
#include "client/page/unpack.h"
#include "teletext/record.h"
#include "teletext/service.h"

/* After this many milliseconds of silence, a broadcast's unfinished pages are taken as they are. */
enum { CHUNK_SIZE = 64 << 10, LULL = 200 };

struct input {
	const char *name;
	int fd;
	struct unpacker *unpacker; /* Instead of `fd`; or NULL. */
	bool piped, failed;
	bool is_named;	/* By the caller, and not found in a folder or an archive. */
	int64_t ticked; /* When, in milliseconds. */
	size_t size;
	char bytes[CHUNK_SIZE]; /* What was read last. */
};

/* The pages of an archive, which are held so that they can be given in the order of their names. */
struct held_file {
	char *name;
	size_t from, to; /* In the records. */
};

struct hold {
	struct load *load;
	struct buffer records, files;
	bool full;
};

int load_cannot_read(struct load *load, const char *name)
{
	int code = errno;

	return error_set(load->error, -code, "cannot read %s: %s", name, strerror(code));
}

int load_check_name(struct load *load, const char *path)
{
	if (!name_is_foreign(path))
		return 0;
	return error_set(load->error, -EINVAL, "%s is not a page, by its name", path);
}

void load_skip(struct load *load)
{
	error_prefix(load->error, "skipped");
	load->sink.warn(load->sink.user, load->error->text);
}

static void input_init(struct input *input, const char *name, int fd, struct unpacker *unpacker)
{
	memset(input, 0, offsetof(struct input, bytes));
	input->name = name;
	input->fd = fd;
	input->unpacker = unpacker;
}

static bool has_more(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, LULL) != 0;
}

/* Adds to the bytes that are there. Returns how many, or a negative errno. */
static int read_more(struct load *load, struct input *input)
{
	char *room = input->bytes + input->size;
	size_t size = sizeof(input->bytes) - input->size;
	ssize_t got = input->unpacker ? unpack_read(input->unpacker, room, size)
				      : TEMP_FAILURE_RETRY(read(input->fd, room, size));

	input->failed = got < 0;
	if (got < 0)
		return input->unpacker ? (int)got : load_cannot_read(load, input->name);
	input->size += (size_t)got;
	return (int)got;
}

/* Reads enough to tell an archive by, unless a pipe stops short of that. */
static int read_head(struct load *load, struct input *input)
{
	int got;

	do
		got = read_more(load, input);
	while (got > 0 && input->piped && input->size < UNPACK_SNIFF_SIZE && has_more(input->fd));
	return MIN(got, 0);
}

/* Hands on what a pipe has given, before waiting for more. */
static int pause_for(struct load *load, struct input *input, struct page_reader *reader)
{
	const struct loader *loader = load->loader;
	int64_t now = clock_now();
	int result = 0;

	if (now - input->ticked >= LULL) {
		input->ticked = now;
		result = page_reader_tick(reader, load->error);
	}
	if (result == 0)
		result = loader->pause(loader->sink.user, load->error);
	if (result < 0 || has_more(input->fd))
		return result;
	result = page_reader_flush(reader, load->error);
	return result < 0 ? result : loader->pause(loader->sink.user, load->error);
}

/* Goes on from the bytes that have been read. */
static int read_pages(struct load *load, struct input *input, const struct page_sink *sink)
{
	const struct page_choices *choices = &load->loader->choices;
	struct page_reader *reader = page_reader_create(
		input->name, sink,
		(struct page_choices){ choices->pid, choices->live && input->piped,
				       input->is_named ? choices->documents : NULL });
	int result = reader ? 0 : load_cannot_read(load, input->name);

	while (result >= 0 && input->size > 0) {
		result = page_reader_feed(reader, input->bytes, input->size, load->error);
		input->size = 0;
		if (result == 0 && input->piped && load->loader->pause)
			result = pause_for(load, input, reader);
		if (result == 0)
			result = read_more(load, input);
	}
	if (result >= 0)
		result = page_reader_finish(reader, load->error);
	page_reader_destroy(reader);
	return result;
}

static int is_nested(struct load *load, const char *name)
{
	return error_set(load->error, -EINVAL,
			 "%s is an archive, which is read only when it is named itself", name);
}

static int read_entry(struct load *load, struct input *input, const struct page_sink *sink)
{
	int result = read_head(load, input);

	if (result == 0 && unpack_recognise(input->bytes, input->size))
		return is_nested(load, input->name);
	return result < 0 ? result : read_pages(load, input, sink);
}

static int hold_page(void *user, const struct page *page, struct error *error)
{
	struct hold *hold = user;

	record_add(&hold->records, page);
	hold->full = hold->records.failed || hold->records.size > SERVICE_MAX_BYTES;
	if (!hold->full)
		return 0;
	return error_set(error, -EFBIG,
			 "the pages pass the limit of %d MiB for a service; take fewer at a time",
			 SERVICE_MAX_BYTES >> 20);
}

static void pass_warning(void *user, const char *text)
{
	const struct page_sink *sink = &((struct hold *)user)->load->sink;

	sink->warn(sink->user, text);
}

/* A file that is no page is skipped, but a damaged archive fails. */
static int hold_entry(struct hold *hold, struct unpacker *unpacker, const char *archive,
		      const struct unpacked *entry)
{
	struct held_file file = { .from = hold->records.size };
	struct load *load = hold->load;
	struct buffer name = { 0 };
	struct input input;

	buffer_printf(&name, "%s/%s", archive,
		      entry->path + (strncmp(entry->path, "./", 2) == 0 ? 2 : 0));
	input_init(&input, buffer_text(&name), -1, unpacker);

	int result = entry->is_file ? load_check_name(load, input.name)
				    : error_set(load->error, -EINVAL, "%s is a link or a device",
						input.name);

	if (result == 0)
		result =
			read_entry(load, &input,
				   &(struct page_sink){
					   .user = hold, .page = hold_page, .warn = pass_warning });
	file.name = name.data;
	file.to = hold->records.size;
	if (file.to > file.from)
		buffer_add(&hold->files, &file, sizeof(file));
	if (file.to == file.from || hold->files.failed)
		buffer_free(&name);
	if (name.failed || hold->files.failed)
		return error_set(load->error, -ENOMEM, "out of memory");
	if (result < 0 && (input.failed || hold->full))
		return result;
	if (result < 0)
		load_skip(load);
	return 0;
}

static int compare_names(const void *a, const void *b)
{
	return strverscmp(((const struct held_file *)a)->name, ((const struct held_file *)b)->name);
}

static int give_file(const struct hold *hold, const struct held_file *file)
{
	const struct load *load = hold->load;
	int result = 0;

	for (size_t at = file->from; at < file->to && result == 0;) {
		struct page page;

		at += (size_t)record_unpack((const uint8_t *)hold->records.data + at, file->to - at,
					    &page);
		result = load->sink.page(load->sink.user, &page, load->error);
	}
	return result;
}

static int read_archive(struct load *load, struct unpacker *unpacker, const char *name,
			struct unpacked *entry)
{
	struct hold hold = { .load = load };
	int result;

	do
		result = name_is_hidden(entry->path) ? 0 : hold_entry(&hold, unpacker, name, entry);
	while (result == 0 && (result = unpack_next(unpacker, entry)) > 0);

	struct held_file *files = (void *)hold.files.data;
	size_t count = hold.files.size / sizeof(*files);

	if (result == 0 && count > 0)
		qsort(files, count, sizeof(*files), compare_names);
	for (size_t i = 0; i < count; i++) {
		if (result == 0)
			result = give_file(&hold, &files[i]);
		free(files[i].name);
	}
	buffer_free(&hold.records);
	buffer_free(&hold.files);
	return result;
}

/* An archive that lies in a folder is most likely a copy of it. */
static int read_packed(struct load *load, const struct input *packed, enum input_kind kind)
{
	struct unpacker *unpacker =
		unpack_open(packed->fd, packed->name, packed->bytes, packed->size, load->error);
	struct unpacked entry;
	struct input input;
	int result = unpacker ? unpack_next(unpacker, &entry) : -EIO;

	input_init(&input, packed->name, -1, unpacker);
	input.is_named = packed->is_named;
	if (result > 0 && !entry.path)
		result = read_entry(load, &input, &load->sink);
	else if (result > 0)
		result = kind == INPUT_IN_FOLDER
				 ? is_nested(load, packed->name)
				 : read_archive(load, unpacker, packed->name, &entry);
	unpack_close(unpacker);
	return result;
}

int input_read(struct load *load, int fd, const char *name, enum input_kind kind)
{
	struct input input;

	input_init(&input, name, fd, NULL);
	input.piped = kind == INPUT_PIPE;
	input.is_named = kind != INPUT_IN_FOLDER;

	int result = read_head(load, &input);

	if (result < 0)
		return result;
	if (input.size == 0 && fd == STDIN_FILENO)
		return error_set(load->error, -ENODATA, "%s is empty", name);
	if (unpack_recognise(input.bytes, input.size))
		return read_packed(load, &input, kind);
	return read_pages(load, &input, &load->sink);
}
