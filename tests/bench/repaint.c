/*
 * Times a full repaint, from cells to a scan-out buffer, beside a memset of that buffer, with each
 * set of kernels. Prints a line of JSON for each case.
 *
 * Real scan-out memory is never in the processor's cache, so the "uncached" cases go round more
 * buffers than any cache holds. The "cached" ones use a single buffer: the hardest test of our own
 * work, since a large cache makes memset several times faster than memory.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/macros.h"
#include "parser/terminal.h"
#include "renderer/kernels/kernels.h"
#include "renderer/scale/scale.h"

enum { ROUNDS = 151, BATCH = 4, POOL_BYTES = 256 << 20, PAGE_BYTES = 4096, PIXEL_BYTES = 4 };

static const struct raster hd = { 1920, 1080, .overscan = OVERSCAN_AUTO };
static const struct raster hd_cropped = { 1920, 1080, .overscan = 5 };
static const struct raster hd_fitted = { 1920, 1080, .rule = SCALE_FIT, .overscan = 5 };
static const struct raster pal = { 720,
				   576,
				   4,
				   3,
				   .composite = true,
				   .flicker_filter = true,
				   .overscan = OVERSCAN_AUTO,
				   .subcarrier = 0.328F };

static const struct repaint {
	const char *name;
	const struct raster *raster;
	int colours;
	bool cached;
} repaints[] = {
	{ "1080p, uncached", &hd, 16, false },
	{ "1080p, cached", &hd, 16, true },
	{ "1080p, cached, 256 colours", &hd, 256, true },
	{ "1080p typeset within 5% overscan, cached", &hd_cropped, 16, true },
	{ "1080p fitted to 5% overscan, cached", &hd_fitted, 16, true },
	{ "576i typeset and filtered, cached", &pal, 16, true },
};

/* The linker's --wrap sends the renderer's calls here, so that each set gets its turn. */
const struct kernels *real_kernels_at(int index) __asm__("__real_kernels_at");
const struct kernels *chosen_kernels_at(int index) __asm__("__wrap_kernels_at");

static int chosen_set;

const struct kernels *chosen_kernels_at(int index)
{
	return real_kernels_at(chosen_set + index);
}

static void *checked(void *pointer)
{
	if (!pointer)
		errx(1, "out of memory");
	return pointer;
}

static double microseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static int compare_doubles(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static double median(double *times)
{
	qsort(times, ROUNDS, sizeof(*times), compare_doubles);
	return times[ROUNDS / 2];
}

/* A letter in every cell, a quarter of them bold. With another `turn`, every cell is another. */
static void fill_screen(struct screen *screen, int colours, int turn)
{
	struct grid_size size = grid_size(screen->grid);

	for (int i = 0; i < size.cols * size.rows; i++) {
		int word = i / 6;
		cell_t pen = cell_pen((word * 37 + 1) % colours, word * 22 % colours,
				      word % 4 ? 0 : CELL_BOLD);

		row_put(grid_row(screen->grid, i / size.cols), i % size.cols,
			'a' + (word_t)(i * 7 + turn) % 26, pen, 0);
	}
}

struct bench {
	struct screen *screens[2];
	struct frame *frame;
	struct scaler *scaler;
	struct surface surface;
	uint8_t *pool;
	size_t buffer_size, buffer_count, turn;
};

static void clear_buffer(struct bench *bench)
{
	memset(bench->surface.pixels, (int)bench->turn, bench->buffer_size);
}

static void repaint_buffer(struct bench *bench)
{
	if (frame_draw(bench->frame, bench->screens[bench->turn % 2], (struct phase){ 0 }) < 0)
		errx(1, "out of memory");
	scaler_paint(bench->scaler, bench->frame, NULL, &bench->surface, NULL, 0);
}

static double time_batch(struct bench *bench, void (*job)(struct bench *))
{
	double start = microseconds();

	for (int i = 0; i < BATCH; i++) {
		bench->turn++;
		bench->surface.pixels =
			bench->pool + bench->turn % bench->buffer_count * bench->buffer_size;
		job(bench);
	}
	return (microseconds() - start) / BATCH;
}

static void time_repaint(const struct repaint *repaint, const struct theme *theme, uint8_t *pool)
{
	struct raster own = *repaint->raster, *raster = &own;
	struct grid_size size = own.lettering.grid = mode_size(MODE_TERMINAL);
	size_t pitch = (size_t)raster->width * PIXEL_BYTES;
	struct bench bench = {
		.frame = checked(frame_create()),
		.scaler = checked(
			scaler_create(raster, size.cols * CELL_WIDTH, size.rows * CELL_HEIGHT)),
		.surface = { NULL, pitch, PIXEL_BYTES, { 16, 8 }, { 8, 8 }, { 0, 8 } },
		.pool = pool,
		.buffer_size = pitch * (size_t)raster->height,
	};
	double ours[ROUNDS], memsets[ROUNDS];

	bench.buffer_count = repaint->cached ? 1 : POOL_BYTES / bench.buffer_size;
	for (int i = 0; i < 2; i++) {
		bench.screens[i] = checked(screen_create(size, 0, theme));
		fill_screen(bench.screens[i], repaint->colours, i);
	}
	for (int round = 0; round < ROUNDS; round++) {
		memsets[round] = time_batch(&bench, clear_buffer);
		ours[round] = time_batch(&bench, repaint_buffer);
	}
	if (bench.frame->damage.rows[size.rows - 1].to != size.cols)
		errx(1, "the cells were not all redrawn");
	printf("{\"case\": \"%s\", \"kernels\": \"%s\", \"repaint\": %.1f, \"memset\": %.1f}\n",
	       repaint->name, chosen_kernels_at(0)->name, median(ours), median(memsets));

	screen_destroy(bench.screens[0]);
	screen_destroy(bench.screens[1]);
	scaler_destroy(bench.scaler);
	frame_destroy(bench.frame);
}

/* How many cells the echo of one key damages, on a screen full of text. */
static void count_typed_cells(const struct theme *theme)
{
	struct terminal_options options = terminal_options_default();
	struct terminal *terminal =
		checked(terminal_create(dialects[0], mode_size(MODE_TERMINAL), theme, &options,
					&(struct terminal_host){ 0 }));
	struct screen *screen = terminal_screen(terminal);
	struct frame *frame = checked(frame_create());
	int cells = 0;

	fill_screen(screen, LOW_COLOURS, 0);
	frame_draw(frame, screen, (struct phase){ 0 });
	terminal_feed(terminal, "X", 1);
	frame_draw(frame, screen, (struct phase){ 0 });
	for (int y = 0; y < frame->size.rows; y++)
		cells += frame->damage.rows[y].to - frame->damage.rows[y].from;
	printf("{\"typed_cells\": %d}\n", cells);
	frame_destroy(frame);
	terminal_destroy(terminal);
}

int main(void)
{
	uint8_t *pool = checked(aligned_alloc(PAGE_BYTES, POOL_BYTES));
	struct theme theme;

	memset(pool, 1, POOL_BYTES);
	if (theme_init(&theme) < 0)
		errx(1, "out of memory");
	count_typed_cells(&theme);
	for (size_t i = 0; i < ARRAY_LEN(repaints); i++)
		for (chosen_set = 0; chosen_kernels_at(0); chosen_set++)
			time_repaint(&repaints[i], &theme, pool);
	theme_release(&theme);
	free(pool);
	return 0;
}
