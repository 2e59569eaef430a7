#include "client/page/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <dlfcn.h>
#include <errno.h>
#include <locale.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/file.h"

#define LIBRARY "libarchive.so.13"
#define SEVEN_ZIP "7z\xBC\xAF\x27\x1C"

/* clang-format off */
#define FUNCTIONS(X) \
	X(entry_filetype) X(entry_hardlink) X(entry_pathname) X(error_string) X(format) \
	X(read_data) X(read_free) X(read_new) X(read_next_header) X(read_open) \
	X(read_set_seek_callback) X(read_support_filter_bzip2) X(read_support_filter_gzip) \
	X(read_support_filter_xz) X(read_support_filter_zstd) X(read_support_format_raw) \
	X(read_support_format_tar) X(read_support_format_zip) X(read_support_format_7zip)
#define DECLARE(name) __typeof__(archive_##name) *(name);
#define FIND(name) \
	if (!(*(void **)&library->name = dlsym(handle, "archive_" #name))) return false;
/* clang-format on */

enum { CHUNK_SIZE = 64 << 10, TAR_SUM_AT = 148, TAR_SUM_SIZE = 8 };

/* A tar file gives the bytes of a hard link only once, under its first name. So much is kept. */
enum { COPY_MAX = 4 << 20, COPIES_MAX = 32 << 20 };

enum { SPOOL_MAX = 256 << 20 };

struct copy {
	char *path;
	struct buffer bytes; /* It has `failed` if they were too many. */
};

struct library {
	FUNCTIONS(DECLARE)
};

struct unpacker {
	struct library library;
	struct archive *archive;
	const char *name;
	struct error *error;
	int fd;
	const void *head;
	size_t head_size;
	bool in_entry, is_single;
	size_t bytes, entries;
	int spool; /* All of a pipe, for a format that must seek; or -1. */

	void *copies; /* A tree of them. */
	size_t copied;
	struct copy *copy;	 /* Of the entry in hand, or NULL. */
	const struct copy *link; /* What the entry in hand is a link to, or NULL. */
	size_t link_at;

	char chunk[CHUNK_SIZE];
};

/* Old tar files have no signature, but every header has the sum of its bytes. */
static bool is_tar(const uint8_t *bytes)
{
	char digits[TAR_SUM_SIZE + 1] = "";
	unsigned long sum = TAR_SUM_SIZE * ' ';

	memcpy(digits, bytes + TAR_SUM_AT, TAR_SUM_SIZE);

	unsigned long stated = strtoul(digits, NULL, 8);

	for (size_t i = 0; stated >= TAR_SUM_SIZE * ' ' && i < UNPACK_SNIFF_SIZE; i++)
		sum += i - TAR_SUM_AT < TAR_SUM_SIZE ? 0 : bytes[i];
	return sum == stated;
}

bool unpack_recognise(const void *bytes, size_t size)
{
	/* Zip, an empty one, gzip, bzip2, xz, zstd and 7z. */
	static const char *const signatures[] = { "PK\3\4", "PK\5\6",	"\x1F\x8B\x08",
						  "BZh",    "\3757zXZ", "\x28\xB5\x2F\xFD",
						  SEVEN_ZIP };

	for (size_t i = 0; size > 0 && i < ARRAY_LEN(signatures); i++)
		if (*(const char *)bytes == *signatures[i] && size >= strlen(signatures[i]) &&
		    memcmp(bytes, signatures[i], strlen(signatures[i])) == 0)
			return true;
	return size >= UNPACK_SNIFF_SIZE && is_tar(bytes);
}

static bool load_library(struct library *library)
{
	void *handle = dlopen(LIBRARY, RTLD_NOW);

	if (!handle)
		return false;
	FUNCTIONS(FIND)
	/* In the C locale it would refuse names that are not ASCII. */
	setlocale(LC_CTYPE, "C.UTF-8");
	return true;
}

static la_ssize_t supply(UNUSED struct archive *archive, void *user, const void **bytes)
{
	struct unpacker *unpacker = user;
	size_t size = unpacker->head_size;

	unpacker->head_size = 0;
	*bytes = size ? unpacker->head : unpacker->chunk;
	return size ? (la_ssize_t)size
		    : TEMP_FAILURE_RETRY(
			      read(unpacker->fd, unpacker->chunk, sizeof(unpacker->chunk)));
}

static la_int64_t seek(UNUSED struct archive *archive, void *user, la_int64_t offset, int whence)
{
	const struct unpacker *unpacker = user;
	off_t place = lseek(unpacker->fd, offset, whence);

	return place < 0 ? ARCHIVE_FATAL : place;
}

static int fail(const struct unpacker *unpacker)
{
	const char *reason = unpacker->library.error_string(unpacker->archive);

	return error_set(unpacker->error, -EIO, "cannot unpack %s: %s", unpacker->name,
			 reason ? reason : "it is damaged or cut short");
}

/* The list of a 7z file is at its end, and cannot be done without. */
static int spool_pipe(struct unpacker *unpacker)
{
	if (unpacker->head_size < strlen(SEVEN_ZIP) ||
	    memcmp(unpacker->head, SEVEN_ZIP, strlen(SEVEN_ZIP)) != 0 ||
	    lseek(unpacker->fd, 0, SEEK_CUR) == (off_t)unpacker->head_size)
		return 0;
	unpacker->spool = memfd_create("7z", MFD_CLOEXEC);

	const void *bytes = unpacker->head;
	ssize_t size = (ssize_t)unpacker->head_size;

	for (size_t total = 0; size > 0; bytes = unpacker->chunk) {
		if ((total += (size_t)size) > SPOOL_MAX)
			return error_set(
				unpacker->error, -EFBIG,
				"%s passes the limit of %d MiB for 7z in a pipe; name its file",
				unpacker->name, SPOOL_MAX >> 20);
		size = file_write_all(unpacker->spool, bytes, (size_t)size) < 0
			       ? -1
			       : TEMP_FAILURE_RETRY(read(unpacker->fd, unpacker->chunk,
							 sizeof(unpacker->chunk)));
	}
	unpacker->fd = unpacker->spool;
	if (size < 0 || lseek(unpacker->fd, (off_t)unpacker->head_size, SEEK_SET) < 0)
		return error_set(unpacker->error, -EIO, "cannot read %s: %s", unpacker->name,
				 strerror(errno));
	return 0;
}

static int start(struct unpacker *unpacker)
{
	const struct library *library = &unpacker->library;
	struct archive *archive = library->read_new();

	unpacker->archive = archive;
	if (!archive)
		return error_set(unpacker->error, -ENOMEM, "out of memory");
	library->read_support_filter_gzip(archive);
	library->read_support_filter_bzip2(archive);
	library->read_support_filter_xz(archive);
	library->read_support_filter_zstd(archive);
	library->read_support_format_tar(archive);
	library->read_support_format_zip(archive);
	library->read_support_format_7zip(archive);
	library->read_support_format_raw(archive);
	/* A zip file's true list is at its end. */
	if (lseek(unpacker->fd, 0, SEEK_CUR) == (off_t)unpacker->head_size)
		library->read_set_seek_callback(archive, seek);
	return library->read_open(archive, unpacker, NULL, supply, NULL) < ARCHIVE_WARN
		       ? fail(unpacker)
		       : 0;
}

struct unpacker *unpack_open(int fd, const char *name, const void *head, size_t size,
			     struct error *error)
{
	struct unpacker *unpacker = malloc(sizeof(*unpacker));

	if (!unpacker) {
		error_format(error, "out of memory");
		return NULL;
	}
	*unpacker = (struct unpacker){
		.name = name, .error = error, .fd = fd, .head = head, .head_size = size, .spool = -1
	};
	if (!load_library(&unpacker->library))
		error_format(error,
			     "cannot unpack %s without " LIBRARY
			     ": install libarchive, or unpack it first",
			     name);
	else if (spool_pipe(unpacker) == 0 && start(unpacker) == 0)
		return unpacker;
	unpack_close(unpacker);
	return NULL;
}

static void free_copy(void *node)
{
	struct copy *copy = node;

	free(copy->path);
	buffer_free(&copy->bytes);
	free(copy);
}

void unpack_close(struct unpacker *unpacker)
{
	if (!unpacker)
		return;
	if (unpacker->archive)
		unpacker->library.read_free(unpacker->archive);
	tdestroy(unpacker->copies, free_copy);
	file_close(&unpacker->spool);
	free(unpacker);
}

static int too_large(const struct unpacker *unpacker)
{
	return error_set(
		unpacker->error, -EFBIG,
		"%s passes the limit of %d MiB or %d files for an archive; take fewer at a time",
		unpacker->name, UNPACK_MAX_BYTES >> 20, UNPACK_MAX_ENTRIES);
}

static int compare_copies(const void *a, const void *b)
{
	return strcmp(((const struct copy *)a)->path, ((const struct copy *)b)->path);
}

static struct copy *start_copy(struct unpacker *unpacker, const char *path)
{
	struct copy *copy = calloc(1, sizeof(*copy));

	if (!copy)
		return NULL;
	copy->path = strdup(path);

	struct copy **place = copy->path ? tsearch(copy, &unpacker->copies, compare_copies) : NULL;

	if (!place || *place != copy)
		free_copy(copy);
	if (place)
		buffer_free(&(*place)->bytes);
	return place ? *place : NULL;
}

static void add_to_copy(struct unpacker *unpacker, const void *bytes, size_t size)
{
	struct buffer *kept = &unpacker->copy->bytes;

	if (kept->size + size <= COPY_MAX && unpacker->copied + size <= COPIES_MAX) {
		buffer_add(kept, bytes, size);
		unpacker->copied += size;
		return;
	}
	unpacker->copied -= kept->size;
	buffer_free(kept);
	kept->failed = true;
	unpacker->copy = NULL;
}

static la_ssize_t read_link(struct unpacker *unpacker, void *bytes, size_t size)
{
	size = MIN(size, unpacker->link->bytes.size - unpacker->link_at);
	memcpy(bytes, buffer_text(&unpacker->link->bytes) + unpacker->link_at, size);
	unpacker->link_at += size;
	return (la_ssize_t)size;
}

/* Returns whether the entry can be read. */
static bool open_entry(struct unpacker *unpacker, struct archive_entry *header, const char *path)
{
	const struct library *library = &unpacker->library;
	const char *target = library->entry_hardlink(header);

	if (target) {
		struct copy **found = tfind(&(struct copy){ .path = (char *)target },
					    &unpacker->copies, compare_copies);

		unpacker->link = found && !(*found)->bytes.failed ? *found : NULL;
		unpacker->link_at = 0;
		return unpacker->link;
	}
	if (library->entry_filetype(header) != AE_IFREG)
		return false;
	if (path &&
	    (library->format(unpacker->archive) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR)
		unpacker->copy = start_copy(unpacker, path);
	return true;
}

ssize_t unpack_read(struct unpacker *unpacker, void *bytes, size_t size)
{
	la_ssize_t got = unpacker->link
				 ? read_link(unpacker, bytes, size)
				 : unpacker->library.read_data(unpacker->archive, bytes, size);

	unpacker->in_entry = got > 0;
	if (got < 0)
		return fail(unpacker);
	if (unpacker->copy)
		add_to_copy(unpacker, bytes, (size_t)got);
	unpacker->bytes += unpacker->is_single ? 0 : (size_t)got;
	return unpacker->bytes > UNPACK_MAX_BYTES ? too_large(unpacker) : got;
}

int unpack_next(struct unpacker *unpacker, struct unpacked *entry)
{
	const struct library *library = &unpacker->library;
	struct archive_entry *header;

	do {
		char unwanted[CHUNK_SIZE];

		/* To pass over an entry may be to unpack it, so that counts too. */
		while (unpacker->in_entry) {
			ssize_t got = unpack_read(unpacker, unwanted, sizeof(unwanted));

			if (got < 0)
				return (int)got;
		}

		unpacker->copy = NULL;
		unpacker->link = NULL;

		int status = library->read_next_header(unpacker->archive, &header);

		if (status == ARCHIVE_EOF)
			return 0;
		if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
			return fail(unpacker);
		if (++unpacker->entries > UNPACK_MAX_ENTRIES)
			return too_large(unpacker);
		unpacker->in_entry = true;
	} while (library->entry_filetype(header) == AE_IFDIR);

	const char *path = library->entry_pathname(header);

	unpacker->is_single = library->format(unpacker->archive) == ARCHIVE_FORMAT_RAW;
	entry->path = unpacker->is_single ? NULL : path ? path : "?";
	entry->is_file = open_entry(unpacker, header, path);
	return 1;
}
