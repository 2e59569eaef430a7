/* tvcon show --behind: the daemon reads only PPM, so any other picture is made into one here. */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "client/connection.h"
#include "client/image.h"
#include "client/save.h"
#include "client/source.h"

#define SAVED_FOLDER "/etc/tvcon"
#define SAVED_PATH SAVED_FOLDER "/wallpaper.ppm"

/* Sharp enough behind text on any set, and a few megabytes in the daemon. */
static const struct image_size room = { 1280, 1280 };

/* What is transparent becomes black. */
static int make_ppm(const char *path, struct buffer *ppm)
{
	struct buffer file = { 0 };
	struct image image = { 0 };
	struct source source;
	struct error error;

	if (!source_open(&source, path))
		return EXIT_FAILURE;

	int result = file_read_fd(source.fd, source.name, IMAGE_FILE_MAX, &file, &error);

	if (result == 0 && (result = image_read(&image, &file, room, &error)) < 0)
		error_prefix(&error, "%s", source.name);
	buffer_printf(ppm, "P6\n%d %d\n255\n", image.size.width, image.size.height);
	for (int i = 0; result == 0 && i < image.size.width * image.size.height; i++)
		for (int part = 0; part < IMAGE_ALPHA; part++)
			buffer_add_byte(ppm, image.pixels[i][part] * image.pixels[i][IMAGE_ALPHA] /
						     UINT8_MAX);
	if (result == 0 && ppm->failed)
		result = error_set(&error, -ENOMEM, "no memory for the picture");
	free(image.pixels);
	buffer_free(&file);
	source_close(&source);
	return result < 0 ? complain(EXIT_FAILURE, "%s", error.text) : EXIT_SUCCESS;
}

static int send_ppm(const struct client *client, const struct buffer *ppm)
{
	struct connection connection;
	int status = connection_open(&connection, client, (const char *[]){ "wallpaper", NULL });

	for (size_t at = 0; status == EXIT_SUCCESS && at < ppm->size; at += MESSAGE_MAX)
		status = connection_send(&connection, MESSAGE_DATA, ppm->data + at,
					 MIN(ppm->size - at, MESSAGE_MAX));
	if (status == EXIT_SUCCESS)
		status = connection_finish(&connection, NULL);
	connection_close(&connection);
	return status;
}

static int save_ppm(const struct client *client, const struct buffer *ppm)
{
	if (ppm->size)
		(void)mkdir(SAVED_FOLDER, 0755);
	if (ppm->size && save_bytes(SAVED_PATH, ppm) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	return request_set(client, "wallpaper", ppm->size ? SAVED_PATH : "", true);
}

int show_behind(const struct client *client, const char *path, bool save)
{
	struct buffer ppm = { 0 };

	if (save && geteuid() != 0)
		return complain(EXIT_FAILURE, "only root can save the picture: use sudo");

	int status = path ? make_ppm(path, &ppm) : EXIT_SUCCESS;

	if (status == EXIT_SUCCESS)
		status = save ? save_ppm(client, &ppm) : send_ppm(client, &ppm);
	buffer_free(&ppm);
	return status;
}
