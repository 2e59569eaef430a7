/* tvcon glyph: one user glyph from a drawing or a PBM, or as many as a PNG needs. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "client/arguments.h"
#include "client/connection.h"
#include "client/image.h"
#include "client/save.h"
#include "client/source.h"

enum { USER_GLYPHS = GLYPH_COUNT - GLYPH_USER, HALF = 128 };

/* Glyphs in reading order. */
struct cutting {
	int cols, rows;
	uint16_t glyphs[USER_GLYPHS][CELL_HEIGHT];
};

struct flags {
	int width;
	bool invert;
};

static int64_t cells_for(int64_t pixels, int cell)
{
	return MAX((pixels + cell - 1) / cell, 1);
}

static int64_t glyphs_for(struct image_size size)
{
	return cells_for(size.width, CELL_WIDTH) * cells_for(size.height, CELL_HEIGHT);
}

static struct image_size at_width(struct image_size size, int width)
{
	int64_t height = ((int64_t)size.height * width + size.width / 2) / size.width;

	return (struct image_size){ width, (int)CLAMP(height, 1, IMAGE_PIXELS_MAX) };
}

static bool is_png(const struct buffer *file)
{
	return strncmp(buffer_text(file), "\x89PNG", 4) == 0;
}

/* From the header. If that is damaged any size will do, as the reader will say so. */
static struct image_size png_size(const struct buffer *file)
{
	enum { SIZE_AT = 16 };
	int sides[2] = { 0, 0 };

	for (size_t i = 0; i < 8 && SIZE_AT + i < file->size; i++)
		sides[i / 4] = MIN(sides[i / 4], IMAGE_PIXELS_MAX >> 8) << 8 |
			       (uint8_t)file->data[SIZE_AT + i];
	return (struct image_size){ MAX(sides[0], 1), MAX(sides[1], 1) };
}

static int brightness(const uint8_t *pixel)
{
	return (54 * pixel[0] + 183 * pixel[1] + 19 * pixel[2]) >> 8;
}

/* What tells ink from paper. */
struct ink {
	bool is_shape; /* Ink is whatever is not transparent. */
	bool is_light;
	int threshold;
};

static struct ink find_ink(const struct image *image)
{
	int width = image->size.width, count = width * image->size.height;
	int darkest = UINT8_MAX, lightest = 0, clear = 0, edge = 0, dark_edge = 0;

	for (int i = 0; i < count; i++) {
		if (image->pixels[i][IMAGE_ALPHA] < HALF) {
			clear++;
			continue;
		}
		darkest = MIN(darkest, brightness(image->pixels[i]));
		lightest = MAX(lightest, brightness(image->pixels[i]));
	}

	bool is_plain = lightest - darkest < HALF / 4;
	struct ink ink = { .is_shape = clear && (is_plain || 8 * clear >= count),
			   .threshold = is_plain ? HALF : (darkest + lightest + 1) / 2 };

	for (int i = 0; i < count; i++)
		if (i < width || i >= count - width || i % width == 0 || i % width == width - 1) {
			edge++;
			dark_edge += brightness(image->pixels[i]) < ink.threshold;
		}
	ink.is_light = !is_plain && 4 * dark_edge >= 3 * edge;
	return ink;
}

static void cut(const struct image *image, bool invert, struct cutting *cutting)
{
	struct ink ink = find_ink(image);

	cutting->cols = (int)cells_for(image->size.width, CELL_WIDTH);
	cutting->rows = (int)cells_for(image->size.height, CELL_HEIGHT);
	for (int y = 0; y < image->size.height; y++) {
		for (int x = 0; x < image->size.width; x++) {
			const uint8_t *pixel = image->pixels[y * image->size.width + x];
			uint16_t *glyph =
				cutting->glyphs[y / CELL_HEIGHT * cutting->cols + x / CELL_WIDTH];
			bool is_ink = pixel[IMAGE_ALPHA] >= HALF &&
				      (ink.is_shape ||
				       (brightness(pixel) >= ink.threshold) == ink.is_light);

			if (is_ink != invert)
				glyph[y % CELL_HEIGHT] |= GLYPH_LEFT_PIXEL >> x % CELL_WIDTH;
		}
	}
}

/* Only a picture that could never fit is shrunk, since that spoils a sheet of sprites. */
static int read_png(const struct buffer *file, int first, const struct flags *flags,
		    struct cutting *cutting, struct error *error)
{
	struct image_size stored = png_size(file);
	struct image_size size =
		flags->width ? at_width(stored, flags->width * CELL_WIDTH) : stored;
	bool shrinks = !flags->width && glyphs_for(size) > USER_GLYPHS;
	int left = GLYPH_COUNT - first;
	struct image image = { 0 };

	while (shrinks && glyphs_for(size) > left && size.width > 1)
		size = at_width(stored, MIN(size.width - 1, left * CELL_WIDTH));
	if (shrinks)
		size.height = MIN(size.height, left * CELL_HEIGHT);
	if (glyphs_for(size) > left)
		return error_set(error, -E2BIG,
				 "it needs %lld glyphs, and there are %d from %d on: use %s",
				 (long long)glyphs_for(size), left, first,
				 flags->width ? "a smaller --width" : "a lower index, or --width");

	int result = image_read(&image, file, size, error);

	if (result == 0)
		cut(&image, flags->invert, cutting);
	if (result == 0 && shrinks)
		complain(0, "shrunk from %dx%d to %dx%d pixels, to fit in %d glyphs", stored.width,
			 stored.height, image.size.width, image.size.height, left);
	free(image.pixels);
	return result;
}

static int read_drawing(const struct buffer *file, const struct flags *flags,
			struct cutting *cutting, struct error *error)
{
	if (flags->width)
		return error_set(error, -EINVAL, "--width is only for a PNG");

	int result = glyph_parse(file->data, file->size, cutting->glyphs[0], error);

	cutting->cols = cutting->rows = 1;
	for (int y = 0; flags->invert && y < CELL_HEIGHT; y++)
		cutting->glyphs[0][y] ^= GLYPH_ROW_MASK;
	return result;
}

static int define(const struct client *client, int index, const uint16_t rows[CELL_HEIGHT])
{
	char number[16], hex[3 * CELL_HEIGHT + 1];
	struct buffer answer = { 0 };

	snprintf(number, sizeof(number), "%d", index);
	for (size_t y = 0; y < CELL_HEIGHT; y++)
		snprintf(hex + 3 * y, 4, "%03x", rows[y] & GLYPH_ROW_MASK);

	int status = connection_call(client, (const char *[]){ "glyph", number, hex, NULL }, -1,
				     &answer);

	buffer_free(&answer);
	return status;
}

static int print_characters(const struct cutting *cutting, int first)
{
	struct buffer text = { 0 };

	for (int i = 0; i < cutting->cols * cutting->rows; i++) {
		buffer_add_utf8(&text, CODEPOINT_GLYPH_BASE + first + i);
		if ((i + 1) % cutting->cols == 0)
			buffer_add_byte(&text, '\n');
	}

	int status = save_bytes("", &text);

	buffer_free(&text);
	return status;
}

int command_glyph(const struct client *client, char **words)
{
	static const struct option_row rows[] = {
		{ .name = "width",
		  .fallback = "auto",
		  .word = "auto",
		  .argument = "COLS",
		  .help = "scale a PNG to this many cells across",
		  .offset = offsetof(struct flags, width),
		  .type = OPTION_NUMBER,
		  .min = 1,
		  .max = USER_GLYPHS },
		{ .name = "invert",
		  .fallback = "off",
		  .help = "exchange ink and paper",
		  .offset = offsetof(struct flags, invert) },
	};
	struct cutting cutting = { 0 };
	struct buffer file = { 0 };
	struct source source;
	struct flags flags;
	struct error error;
	int first;

	if (arguments_parse(words, (struct option_table){ rows, ARRAY_LEN(rows) }, &flags, 2, 2) <
	    0)
		return EXIT_USAGE;
	if (!text_to_int(words[0], GLYPH_USER, GLYPH_COUNT - 1, &first))
		return complain(EXIT_USAGE, "'%.60s' is not a user glyph: use %d to %d", words[0],
				GLYPH_USER, GLYPH_COUNT - 1);
	if (!source_open(&source, words[1]))
		return EXIT_FAILURE;

	int result = file_read_fd(source.fd, source.name, IMAGE_FILE_MAX, &file, &error);
	bool prints = is_png(&file);

	if (result == 0) {
		result = prints ? read_png(&file, first, &flags, &cutting, &error)
				: read_drawing(&file, &flags, &cutting, &error);
		if (result < 0)
			error_prefix(&error, "%s", source.name);
	}
	source_close(&source);
	buffer_free(&file);

	int status = result < 0 ? complain(EXIT_FAILURE, "%s", error.text) : EXIT_SUCCESS;

	for (int i = 0; status == EXIT_SUCCESS && i < cutting.cols * cutting.rows; i++)
		status = define(client, first + i, cutting.glyphs[i]);
	return status == EXIT_SUCCESS && prints ? print_characters(&cutting, first) : status;
}
