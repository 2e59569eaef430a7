#include "client/save.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "client/client.h"

bool save_is_standard_output(const char *path)
{
	return !*path || strcmp(path, "-") == 0;
}

static int cannot_write(const char *path, int code, struct error *error)
{
	return error_set(error, code, "cannot write %s: %s",
			 save_is_standard_output(path) ? "the output" : path, strerror(-code));
}

/* What cannot be replaced: a pipe, a device, or a file that the shell has opened for us. */
static bool is_stream(const char *path)
{
	static const char *const opened[] = { "/dev/std", "/dev/fd/", "/proc/" };
	struct stat file;

	for (size_t i = 0; i < ARRAY_LEN(opened); i++)
		if (strncmp(path, opened[i], strlen(opened[i])) == 0)
			return true;
	return save_is_standard_output(path) || (stat(path, &file) == 0 && !S_ISREG(file.st_mode));
}

/* Takes the room first, so that a full disk stops it before the first byte. */
static int overwrite(int fd, const struct stat *old, const void *bytes, size_t size)
{
	int result = size ? -posix_fallocate(fd, 0, (off_t)size) : 0;
	off_t length = result == 0 ? (off_t)size : old->st_size;

	if (result == 0 || result == -EOPNOTSUPP) {
		length = (off_t)size;
		result = file_write_all(fd, bytes, size);
	}
	if ((ftruncate(fd, length) < 0 || fsync(fd) < 0) && result == 0)
		result = -errno;
	return result;
}

/*
 * Opening the file checks that we may write it, and gives a new one its mode. It is overwritten
 * only if another cannot take its place: it has other names or owners, or its folder is not ours.
 */
static int replace(const char *path, const void *bytes, size_t size, struct error *error)
{
	bool is_new = access(path, F_OK) < 0;
	int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
	struct stat old;
	int result = -EPERM;

	if (fd < 0 || fstat(fd, &old) < 0) {
		result = cannot_write(path, -errno, error);
		file_close(&fd);
		return result;
	}
	if (old.st_nlink == 1 &&
	    (geteuid() == 0 || (old.st_uid == geteuid() && old.st_gid == getegid())))
		result = file_replace(path, bytes, size, error);
	if (result == -EPERM || result == -EACCES || result == -EBUSY || result == -EROFS) {
		result = overwrite(fd, &old, bytes, size);
		if (result < 0)
			cannot_write(path, result, error);
	}
	close(fd);
	if (result < 0 && is_new) {
		unlink(path);
		cannot_write(path, result, error);
	}
	return result;
}

/* Pieces that are not to be seen yet wait in a file that has no name. */
static int open_for_pieces(struct writer *writer)
{
	writer->is_published = is_stream(writer->path);
	if (writer->is_published)
		return save_is_standard_output(writer->path) ? dup(STDOUT_FILENO)
							     : creat(writer->path, 0666);

	char folder[PATH_MAX];

	text_copy(folder, sizeof(folder), writer->path);

	int fd = open(dirname(folder), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);

	return fd >= 0 || errno == ENOENT ? fd : memfd_create("pieces", MFD_CLOEXEC);
}

static int add_piece(struct writer *writer, const struct buffer *piece, struct error *error)
{
	if (!writer->has_written)
		writer->fd = open_for_pieces(writer);
	writer->has_written = true;

	int result = writer->fd < 0 ? -errno : file_write_all(writer->fd, piece->data, piece->size);

	return result < 0 ? cannot_write(writer->path, result, error) : 0;
}

/* The pieces so far replace the file, and any more are added to that. */
static int publish(struct writer *writer, struct error *error)
{
	size_t size = (size_t)lseek(writer->fd, 0, SEEK_END);
	void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, writer->fd, 0);

	if (bytes == MAP_FAILED)
		return cannot_write(writer->path, -errno, error);

	int result = replace(writer->path, bytes, size, error);

	munmap(bytes, size);
	if (result < 0)
		return result;
	close(writer->fd);
	writer->fd = open(writer->path, O_WRONLY | O_APPEND | O_CLOEXEC);
	writer->is_published = true;
	return writer->fd < 0 ? cannot_write(writer->path, -errno, error) : 0;
}

int writer_flush(struct writer *writer, struct error *error)
{
	bool has_caught_up = writer->out.size < WRITER_PIECE;

	if (writer->out.failed)
		return cannot_write(writer->path, -ENOMEM, error);

	int result = writer->out.size ? add_piece(writer, &writer->out, error) : 0;

	buffer_truncate(&writer->out, 0);
	if (result == 0 && has_caught_up && writer->has_written && !writer->is_published)
		return publish(writer, error);
	return result;
}

int writer_close(struct writer *writer, struct error *error)
{
	int result = writer_flush(writer, error);

	if (result < 0 || !writer->has_written)
		return result;
	if (!writer->is_published)
		result = publish(writer, error);
	if (close(writer->fd) < 0 && result == 0)
		return cannot_write(writer->path, -errno, error);
	return result;
}

int save_bytes(const char *path, const struct buffer *bytes)
{
	struct writer stream = { .path = path };
	struct error error;
	int result;

	if (bytes->failed)
		return complain(EXIT_FAILURE, "out of memory");
	if (!is_stream(path))
		result = replace(path, bytes->data, bytes->size, &error);
	else if ((result = add_piece(&stream, bytes, &error)) == 0)
		result = writer_close(&stream, &error);
	return result < 0 ? complain(EXIT_FAILURE, "%s", error.text) : EXIT_SUCCESS;
}

static int save_png(const char *path, png_image *image, const void *pixels, const void *colours)
{
	if (save_is_standard_output(path) && isatty(STDOUT_FILENO))
		return complain(EXIT_USAGE, "a PNG is not for a terminal: add -o FILE");

	struct buffer png = { .size = PNG_IMAGE_PNG_SIZE_MAX(*image) };
	int status;

	png.data = malloc(png.size);
	if (png.data &&
	    png_image_write_to_memory(image, png.data, &png.size, 0, pixels, 0, colours))
		status = save_bytes(path, &png);
	else
		status = complain(EXIT_FAILURE, "cannot make the PNG: %s",
				  png.data ? image->message : "out of memory");
	buffer_free(&png);
	return status;
}

int save_rgb(const char *path, int width, int height, const uint8_t *pixels)
{
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .format = PNG_FORMAT_RGB,
			    .width = (unsigned)width,
			    .height = (unsigned)height };

	return save_png(path, &image, pixels, NULL);
}

static int save_picture(const char *path, const struct buffer *picture)
{
	const uint8_t *bytes = (const uint8_t *)picture->data;
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .format = PNG_FORMAT_RGB_COLORMAP,
			    .colormap_entries = PALETTE_SIZE };

	if (picture->size >= PICTURE_PIXELS_AT) {
		image.width = bytes[0] | bytes[1] << 8;
		image.height = bytes[2] | bytes[3] << 8;
	}
	if (picture->size != PICTURE_PIXELS_AT + (size_t)image.width * image.height)
		return complain(EXIT_FAILURE, "the picture is not whole");
	return save_png(path, &image, bytes + PICTURE_PIXELS_AT, bytes + PICTURE_COLOURS_AT);
}

int save_export(const char *path, enum export_format format, const struct buffer *exported)
{
	return format == EXPORT_PICTURE && !exported->failed ? save_picture(path, exported)
							     : save_bytes(path, exported);
}

static bool is_other_picture(const char *extension)
{
	static const char *const others[] = { "jpg", "jpeg", "gif",  "bmp", "webp", "svg",
					      "pdf", "tif",  "tiff", "ppm", "pbm" };

	for (size_t i = 0; i < ARRAY_LEN(others); i++)
		if (strcasecmp(extension, others[i]) == 0)
			return true;
	return false;
}

enum export_format save_format(const struct destination *destination)
{
	const char *extension = strrchr(destination->path, '.');

	if (destination->format >= 0)
		return destination->format;
	for (int format = 0; extension && export_format_names[format]; format++)
		if (strcasecmp(extension + 1, export_format_names[format]) == 0)
			return format;
	if (extension && is_other_picture(extension + 1))
		complain(0, "%s will hold text, not a picture: for a picture, end the name in .png",
			 destination->path);
	return EXPORT_TEXT;
}
