/* tvcon show: a picture in the terminal that it runs in, which needs no daemon. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/file.h"
#include "base/rgb.h"
#include "client/arguments.h"
#include "client/client.h"
#include "client/image.h"
#include "client/save.h"
#include "client/source.h"
#include "renderer/colour/histogram.h"
#include "renderer/colour/palette.h"

/* As many as the console has to spare beside ordinary text, so that it shows them exactly. */
enum { COLOURS = PALETTE_SIZE - PALETTE_ANSI, CLEAR = COLOURS };
enum { BAND_HEIGHT = 6, FIRST_SIXEL = '?', SHORTEST_RUN = 4, HALF_OPAQUE = 128 };

struct colours {
	uint32_t rgb[COLOURS];
	int count;
};

static int percent(int level)
{
	return (level * 100 + UINT8_MAX / 2) / UINT8_MAX;
}

/* The nearest level that a whole percentage gives. */
static int expressible(int level)
{
	return (percent(level) * UINT8_MAX + 50) / 100;
}

static uint32_t rgb_of(const uint8_t *pixel)
{
	return rgb_make(pixel[0], pixel[1], pixel[2]);
}

static bool choose_colours(const struct image *image, struct colours *colours)
{
	struct histogram *histogram = calloc(1, sizeof(*histogram));

	if (!histogram)
		return false;
	for (int i = 0; i < image->size.width * image->size.height; i++) {
		const uint8_t *pixel = image->pixels[i];

		if (pixel[IMAGE_ALPHA] >= HALF_OPAQUE)
			histogram_add(histogram, rgb_of(pixel), 1);
	}
	colours->count = histogram_choose(histogram, NULL, 0, colours->rgb, COLOURS);
	free(histogram);
	return true;
}

static void define_colours(struct colours *colours, struct buffer *out)
{
	for (int i = 0; i < colours->count; i++) {
		int r = rgb_red(colours->rgb[i]), g = rgb_green(colours->rgb[i]);
		int b = rgb_blue(colours->rgb[i]);

		buffer_printf(out, "#%d;2;%d;%d;%d", i, percent(r), percent(g), percent(b));
		colours->rgb[i] = rgb_make(expressible(r), expressible(g), expressible(b));
	}
}

/* Returns a pixel's register, and passes its error on as Floyd and Steinberg do. */
static int take_pixel(struct image *image, const struct colours *colours, int x, int y)
{
	static const struct {
		int right, down, sixteenths;
	} heirs[] = { { 1, 0, 7 }, { -1, 1, 3 }, { 0, 1, 5 }, { 1, 1, 1 } };
	const uint8_t *pixel = image->pixels[y * image->size.width + x];

	if (pixel[IMAGE_ALPHA] < HALF_OPAQUE)
		return CLEAR;

	int number = colours_nearest(colours->rgb, colours->count, rgb_of(pixel));
	uint32_t shown = colours->rgb[number];
	int errors[] = { pixel[0] - rgb_red(shown), pixel[1] - rgb_green(shown),
			 pixel[2] - rgb_blue(shown) };

	for (size_t i = 0; i < ARRAY_LEN(heirs); i++) {
		int heir_x = x + heirs[i].right, heir_y = y + heirs[i].down;

		if (heir_x < 0 || heir_x >= image->size.width || heir_y >= image->size.height)
			continue;

		uint8_t *heir = image->pixels[heir_y * image->size.width + heir_x];

		for (int part = 0; part < IMAGE_ALPHA; part++)
			heir[part] = (uint8_t)CLAMP(
				heir[part] + errors[part] * heirs[i].sixteenths / 16, 0, UINT8_MAX);
	}
	return number;
}

static void write_line(int number, const uint8_t *sixels, int width, struct buffer *out)
{
	while (width > 0 && !sixels[width - 1])
		width--;
	if (width == 0)
		return;
	buffer_printf(out, "#%d", number);
	for (int x = 0, run; x < width; x += run) {
		for (run = 1; x + run < width && sixels[x + run] == sixels[x];)
			run++;
		if (run >= SHORTEST_RUN)
			buffer_printf(out, "!%d", run);
		else
			run = 1;
		buffer_add_byte(out, FIRST_SIXEL + sixels[x]);
	}
	buffer_add_byte(out, '$');
}

/* It spoils the pixels. */
static void write_sixel(struct image *image, struct buffer *out)
{
	int width = image->size.width, height = image->size.height;
	uint8_t *lines = calloc(CLEAR + 1, width); /* A band's sixels, for each register. */
	struct colours colours;

	if (!lines || !choose_colours(image, &colours)) {
		free(lines);
		out->failed = true;
		return;
	}
	buffer_printf(out, "\033P0;1q\"1;1;%d;%d", width, height);
	define_colours(&colours, out);
	for (int top = 0; top < height; top += BAND_HEIGHT) {
		memset(lines, 0, (size_t)COLOURS * width);
		for (int y = top; y < MIN(top + BAND_HEIGHT, height); y++)
			for (int x = 0; x < width; x++)
				lines[take_pixel(image, &colours, x, y) * width + x] |=
					1 << (y - top);
		if (top > 0)
			buffer_add_byte(out, '-');
		for (int number = 0; number < colours.count; number++)
			write_line(number, &lines[number * width], width, out);
	}
	buffer_add_text(out, "\033\\\n");
	free(lines);
}

/* The mean colour of a part of the picture, or -1 if most of that is transparent or outside it. */
static long mean_of(const struct image *image, int left, int top, struct image_size part)
{
	long sums[IMAGE_ALPHA] = { 0 }, count = 0;

	for (int y = top; y < MIN(top + part.height, image->size.height); y++) {
		for (int x = left; x < MIN(left + part.width, image->size.width); x++) {
			const uint8_t *pixel = image->pixels[y * image->size.width + x];

			if (pixel[IMAGE_ALPHA] < HALF_OPAQUE)
				continue;
			for (int i = 0; i < IMAGE_ALPHA; i++)
				sums[i] += pixel[i];
			count++;
		}
	}
	if (!count || 2 * count < (long)part.width * part.height)
		return -1;
	return (long)rgb_make((int)(sums[0] / count), (int)(sums[1] / count),
			      (int)(sums[2] / count));
}

static void write_colour(struct buffer *out, int kind, long rgb)
{
	if (rgb >= 0)
		buffer_printf(out, ";%d;2;%d;%d;%d", kind, rgb_red(rgb), rgb_green(rgb),
			      rgb_blue(rgb));
}

/* Two coloured blocks to a cell, for a terminal without sixel. */
static void write_blocks(const struct image *image, struct image_size cell, struct buffer *out)
{
	enum { FOREGROUND = 38, BACKGROUND = 48 };
	struct image_size half = { cell.width, cell.height / 2 };

	for (int y = 0; y < image->size.height; y += cell.height) {
		for (int x = 0; x < image->size.width; x += cell.width) {
			long upper = mean_of(image, x, y, half);
			long lower = mean_of(image, x, y + half.height, half);

			buffer_add_text(out, "\033[0");
			write_colour(out, FOREGROUND, upper >= 0 ? upper : lower);
			write_colour(out, BACKGROUND, upper >= 0 ? lower : -1);
			buffer_printf(out, "m%s", upper >= 0 ? "▀" : lower >= 0 ? "▄" : " ");
		}
		buffer_add_text(out, "\033[m\n");
	}
}

/* Asks for the device attributes, of which 4 is sixel. Keeps `guess` if there is no answer. */
static bool ask_for_sixel(int tty, bool guess)
{
	enum { PATIENCE_MS = 2000 };
	static const char question[] = "\033[c";
	char answer[256] = "";
	int typed = 0;

	/* What has been typed ahead is for the shell, and would have to be read first. */
	if (ioctl(tty, FIONREAD, &typed) < 0 || typed ||
	    file_write_all(tty, question, strlen(question)) < 0)
		return guess;
	for (size_t at = 0; at < sizeof(answer) - 1; at++) {
		if (poll(&(struct pollfd){ .fd = tty, .events = POLLIN }, 1, PATIENCE_MS) < 1 ||
		    read(tty, answer + at, 1) < 1)
			break;
		if (answer[at] == 'c' && strstr(answer, "\033[?"))
			return strstr(answer, ";4;") || strstr(answer, ";4c");
	}
	return guess;
}

/* A pipe or a file gets sixel. */
static bool has_sixel(void)
{
	const char *term = getenv("TERM"), *name = term ? term : "";
	bool sixel = !isatty(STDOUT_FILENO) || (!strstr(name, "screen") && !strstr(name, "tmux") &&
						strcmp(name, "linux") != 0);
	int tty = tcgetpgrp(STDOUT_FILENO) == getpgrp() ? open("/dev/tty", O_RDWR | O_CLOEXEC) : -1;
	struct termios usual;

	if (tty >= 0 && tcgetattr(tty, &usual) == 0) {
		struct termios quiet = usual;

		quiet.c_lflag &= ~(ICANON | ECHO | ISIG);
		quiet.c_cc[VMIN] = 1;
		tcsetattr(tty, TCSANOW, &quiet);
		sixel = ask_for_sixel(tty, sixel);
		tcsetattr(tty, TCSANOW, &usual);
	}
	file_close(&tty);
	return sixel;
}

struct window {
	struct image_size room; /* It leaves a row for the prompt, and one for any remark. */
	struct image_size cell;
	bool has_sixel;
};

/* A serial line may not know its size. */
static struct window measure_window(void)
{
	struct grid_size usual = mode_size(MODE_TERMINAL);
	struct image_size cell = { CELL_WIDTH, CELL_HEIGHT };
	struct winsize size = { 0 };

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || !size.ws_col || !size.ws_row)
		size = (struct winsize){ .ws_col = usual.cols, .ws_row = usual.rows };
	if (size.ws_xpixel >= size.ws_col)
		cell.width = size.ws_xpixel / size.ws_col;
	if (size.ws_ypixel >= 2 * size.ws_row)
		cell.height = size.ws_ypixel / size.ws_row;

	bool sixel = has_sixel();
	int rows = MAX(size.ws_row - (sixel ? 1 : 2), 1);

	return (struct window){ { size.ws_col * cell.width, rows * cell.height }, cell, sixel };
}

static int draw(struct image *image, const struct window *window)
{
	struct buffer out = { 0 };

	if (window->has_sixel)
		write_sixel(image, &out);
	else
		write_blocks(image, window->cell, &out);

	int status = save_bytes("", &out);

	buffer_free(&out);
	if (!window->has_sixel)
		complain(0, "%s has no sixel, so that is coarse",
			 getenv("TMUX") ? "this tmux" : "this terminal");
	return status;
}

/* What there is of a damaged picture is shown, and then the fault. */
static int show(const struct source *source, const struct window *window)
{
	struct buffer file = { 0 };
	struct image image = { 0 };
	struct error error;
	int result = file_read_fd(source->fd, source->name, IMAGE_FILE_MAX, &file, &error);

	if (result == 0 && (result = image_read(&image, &file, window->room, &error)) < 0)
		error_prefix(&error, "%s", source->name);

	int status = image.pixels ? draw(&image, window) : EXIT_FAILURE;

	free(image.pixels);
	buffer_free(&file);
	return result < 0 ? complain(EXIT_FAILURE, "%s", error.text) : status;
}

int command_show(const struct client *client, char **words)
{
	struct flags {
		bool behind, save;
	} flags;
	static const struct option_row rows[] = {
		{ .name = "behind",
		  .fallback = "off",
		  .offset = offsetof(struct flags, behind),
		  .help = "put it under the console's text; with no FILE, take it away" },
		{ .name = "save",
		  .fallback = "off",
		  .offset = offsetof(struct flags, save),
		  .help = "with --behind, keep it for everyone; only root can" },
	};
	int count = arguments_parse(words, (struct option_table){ rows, ARRAY_LEN(rows) }, &flags,
				    0, INT16_MAX);
	int status = EXIT_SUCCESS;

	if (count < 0)
		return EXIT_USAGE;
	if (flags.behind && count <= 1)
		return show_behind(client, words[0], flags.save);
	if (flags.behind || flags.save || !count)
		return complain(EXIT_USAGE, "use `tvcon show FILE...` or `tvcon show --behind "
					    "[--save] [FILE]`");

	struct window window = measure_window();

	for (; *words; words++) {
		struct source source;

		if (!source_open(&source, *words)) {
			status = EXIT_FAILURE;
			continue;
		}
		if (show(&source, &window) != EXIT_SUCCESS)
			status = EXIT_FAILURE;
		source_close(&source);
	}
	return status;
}
