#include "client/save.h"

#include <errno.h>
#include <fcntl.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "client/client.h"

bool save_is_standard_output(const char *path)
{
	return !*path || strcmp(path, "-") == 0;
}

int save_bytes(const char *path, const struct buffer *bytes)
{
	bool standard = save_is_standard_output(path);

	if (bytes->failed)
		return complain(EXIT_FAILURE, "out of memory");

	int fd = standard ? STDOUT_FILENO
			  : open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
	int result = fd < 0 ? -errno : file_write_all(fd, bytes->data, bytes->size);

	if (!standard && fd >= 0 && close(fd) < 0 && result == 0)
		result = -errno;
	if (result < 0)
		return complain(EXIT_FAILURE, "cannot write %s: %s", standard ? "the output" : path,
				strerror(-result));
	return EXIT_SUCCESS;
}

static int cannot_write(const struct writer *writer, int code, struct error *error)
{
	return error_set(error, code, "cannot write %s: %s",
			 save_is_standard_output(writer->path) ? "the output" : writer->path,
			 strerror(-code));
}

int writer_flush(struct writer *writer, struct error *error)
{
	struct buffer *out = &writer->out;

	if (out->failed)
		return cannot_write(writer, -ENOMEM, error);
	if (out->size == 0)
		return 0;
	if (!writer->has_written)
		writer->fd = save_is_standard_output(writer->path) ? dup(STDOUT_FILENO)
								   : creat(writer->path, 0666);
	writer->has_written = true;

	int result = writer->fd < 0 ? -errno : file_write_all(writer->fd, out->data, out->size);

	buffer_truncate(out, 0);
	return result < 0 ? cannot_write(writer, result, error) : 0;
}

int writer_close(struct writer *writer, struct error *error)
{
	int result = writer_flush(writer, error);

	if (result == 0 && writer->has_written && close(writer->fd) < 0)
		return cannot_write(writer, -errno, error);
	return result;
}

static int save_picture(const char *path, const struct buffer *picture)
{
	const uint8_t *bytes = (const uint8_t *)picture->data;
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .format = PNG_FORMAT_RGB_COLORMAP,
			    .colormap_entries = PALETTE_SIZE };

	if (save_is_standard_output(path) && isatty(STDOUT_FILENO))
		return complain(EXIT_USAGE, "a PNG is not for a terminal: add -o FILE");
	if (picture->size >= PICTURE_PIXELS_AT) {
		image.width = bytes[0] | bytes[1] << 8;
		image.height = bytes[2] | bytes[3] << 8;
	}
	if (picture->size != PICTURE_PIXELS_AT + (size_t)image.width * image.height)
		return complain(EXIT_FAILURE, "the picture is not whole");

	struct buffer png = { .size = PNG_IMAGE_PNG_SIZE_MAX(image) };
	int status;

	png.data = malloc(png.size);
	if (png.data &&
	    png_image_write_to_memory(&image, png.data, &png.size, 0, bytes + PICTURE_PIXELS_AT, 0,
				      bytes + PICTURE_COLOURS_AT))
		status = save_bytes(path, &png);
	else
		status = complain(EXIT_FAILURE, "cannot make the PNG: %s",
				  png.data ? image.message : "out of memory");
	buffer_free(&png);
	return status;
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
