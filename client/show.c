/* tvcon show: a picture in the terminal that it runs in. It needs no daemon. */
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/file.h"
#include "client/arguments.h"
#include "client/client.h"
#include "client/image_sixel.h"
#include "client/save.h"
#include "client/source.h"

/* All but the last row, which is for the prompt. A serial line may not know its size. */
static struct image_size find_room(void)
{
	struct grid_size usual = mode_size(MODE_TERMINAL);
	struct winsize window = { 0 };

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) < 0 || !window.ws_col || !window.ws_row)
		window = (struct winsize){ .ws_col = usual.cols, .ws_row = usual.rows };

	int width = window.ws_xpixel ? window.ws_xpixel : window.ws_col * CELL_WIDTH;
	int row =
		window.ws_ypixel >= window.ws_row ? window.ws_ypixel / window.ws_row : CELL_HEIGHT;

	return (struct image_size){ width, MAX(window.ws_row - 1, 1) * row };
}

static int show(const struct source *source)
{
	struct buffer file = { 0 }, sixel = { 0 };
	struct image image = { 0 };
	struct error error;
	int status;

	if (file_read_fd(source->fd, source->name, IMAGE_FILE_MAX, &file, &error) < 0) {
		status = complain(EXIT_FAILURE, "%s", error.text);
	} else if (image_read(&image, &file, find_room(), &error) < 0) {
		status = complain(EXIT_FAILURE, "%s: %s", source->name, error.text);
	} else {
		image_write_sixel(&image, &sixel);
		buffer_add_byte(&sixel, '\n');
		status = save_bytes("", &sixel);
	}
	free(image.pixels);
	buffer_free(&file);
	buffer_free(&sixel);
	return status;
}

int command_show(UNUSED const struct client *client, char **words)
{
	int status = EXIT_SUCCESS;

	if (arguments_parse(words, (struct option_table){ 0 }, NULL, 1, INT16_MAX) < 0)
		return EXIT_USAGE;
	for (; *words; words++) {
		struct source source;

		if (!source_open(&source, *words)) {
			status = EXIT_FAILURE;
			continue;
		}
		if (show(&source) != EXIT_SUCCESS)
			status = EXIT_FAILURE;
		source_close(&source);
	}
	return status;
}
