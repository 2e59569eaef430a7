/*
 * Counts the bytes that reach two scan-out buffers at 1080p while lines scroll by, with room to pan
 * and without. Prints a line of JSON for each, with the share of one frame that a line costs.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/worker/display/kms/framebuffer.h"
#include "parser/terminal.h"

/* The tallest buffer is that of the first three models of Raspberry Pi. */
enum { WIDTH = 1920, HEIGHT = 1080, TALLEST = 2048, FILLING_LINES = 40, LINES = 260 };

static struct framebuffer framebuffer_in_memory(int slack)
{
	size_t pitch = WIDTH * sizeof(uint32_t), size = pitch * (size_t)(HEIGHT + slack);
	struct surface surface = { calloc(1, size), pitch, 4, { 16, 8 }, { 8, 8 }, { 0, 8 }, 0 };

	if (!surface.pixels)
		errx(1, "out of memory");
	return (struct framebuffer){
		.handle = 1, .size = size, .surface = surface, .slack = slack, .stale = true
	};
}

/* Painting clears the top byte of a pixel, which this sets again. */
static double share_written(const struct framebuffer *buffer)
{
	uint8_t *bytes = buffer->surface.pixels;
	int count = 0;

	for (size_t at = 3; at < buffer->size; at += 4) {
		count += bytes[at] == 0;
		bytes[at] = 1;
	}
	return (double)count / (WIDTH * HEIGHT);
}

static void write_line(struct terminal *terminal)
{
	for (int x = 0; x < 60; x++)
		terminal_feed(terminal, &"0123456789abcdef"[random() % 16], 1);
	terminal_feed(terminal, "\r\n", 2);
}

static void count_bytes(const struct theme *theme, int slack)
{
	struct terminal_options options = terminal_options_default();
	struct terminal *terminal = terminal_create(dialects[0], mode_size(MODE_TERMINAL), theme,
						    &options, &(struct terminal_host){ 0 });
	struct scaler *scaler = scaler_create(
		&(struct raster){ WIDTH, HEIGHT, .overscan = OVERSCAN_AUTO }, 640, 360);
	struct framebuffer buffers[] = { framebuffer_in_memory(slack),
					 framebuffer_in_memory(slack) };
	struct frame *frame = frame_create();

	if (!terminal || !scaler || !frame)
		errx(1, "out of memory");
	printf("{\"pans\": %s, \"shares\": [", slack ? "true" : "false");
	for (int line = -FILLING_LINES; line < LINES; line++) {
		struct framebuffer *back = &buffers[line & 1];
		struct update update;

		write_line(terminal);
		frame_draw(frame, terminal_screen(terminal), (struct phase){ 0 });
		framebuffer_miss(&buffers[0], &frame->damage);
		framebuffer_miss(&buffers[1], &frame->damage);
		framebuffer_paint(back, scaler, frame, &update);

		double share = share_written(back);

		if (line >= 0)
			printf("%s%f", line ? ", " : "", share);
	}
	puts("]}");
	free(buffers[0].surface.pixels);
	free(buffers[1].surface.pixels);
	frame_destroy(frame);
	scaler_destroy(scaler);
	terminal_destroy(terminal);
}

int main(void)
{
	struct theme theme;

	if (theme_init(&theme) < 0)
		errx(1, "out of memory");
	count_bytes(&theme, TALLEST - HEIGHT);
	count_bytes(&theme, 0);
	theme_release(&theme);
	return 0;
}
