/*
 * Log text and kernel records. The input is cut at each 0xFE byte, and the byte after it chooses
 * what takes the piece: a piped writer, the system's, the kernel's parser, a resize or a crash.
 */
#include <stdlib.h>
#include <string.h>

#include "parser/log/find.h"
#include "parser/log/kernel.h"
#include "parser/log/text.h"

enum { CUT = 0xFE, SCROLLBACK = 20, FLOOD_REPEATS = 300, FLOOD_PIECE_MAX = 40 };
enum step { PIPED, FLOOD, SYSTEM, KERNEL, RESIZE, NEW_WRITER, CRASH, STEPS };

struct subject {
	struct log_screen target;
	struct log_text *piped, *system;
	struct kernel_log kernel;
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_line(UNUSED void *user, const struct log_line *line)
{
	struct buffer text = { 0 };

	log_line_add_text(line, LOG_LINE_MAX, &text);
	buffer_free(&text);
}

static void find(struct log_screen *log, const struct log_query *query)
{
	struct log_match match;
	int from, to;

	if (log_find(log, query, 0, LOG_OLDER, &match) < 0)
		return;
	for (int y = match.y; y < log->free_row; y++)
		if (log_match_in_row(log, &match, y, &from, &to) &&
		    (from < 0 || to > grid_size(log->screen->grid).cols))
			abort();
}

/* Loads its own snapshot, with the bytes of `damage` changed in pairs: where, and to what. */
static void crash(struct log_screen *log, const uint8_t *damage, size_t size)
{
	struct snapshot saved = { 0 };
	struct palette palette = log->screen->palette;

	log_screen_snapshot(log, SCROLLBACK, &saved);

	uint8_t *bytes = (uint8_t *)saved.out.data;
	struct snapshot loaded = { .loading = true, .at = bytes, .end = bytes + saved.out.size };

	for (size_t i = 0; i + 1 < size; i += 2)
		bytes[(damage[i] + i / 2 * UINT8_MAX) % saved.out.size] = damage[i + 1];
	log_screen_snapshot(log, SCROLLBACK, &loaded);
	if (loaded.failed && (size < 2 || log->free_row != 0))
		abort();
	log->screen->palette = log->screen->theme_palette = palette;
	buffer_free(&saved.out);
}

static void take_step(struct subject *subject, enum step step, const uint8_t *data, size_t size)
{
	struct buffer lines = { 0 };

	if (step == PIPED || step == SYSTEM)
		log_text_feed(step == PIPED ? subject->piped : subject->system, data, size);
	if (step == FLOOD)
		for (int i = 0; i < FLOOD_REPEATS; i++)
			buffer_add(&lines, data, MIN(size, (size_t)FLOOD_PIECE_MAX));
	if (step == KERNEL)
		kernel_log_format(&subject->kernel, (const char *)data, size, &lines);
	log_text_feed(subject->system, buffer_text(&lines), lines.size);
	buffer_free(&lines);
	if (step == RESIZE && size >= 2) {
		struct grid_size grid = { GRID_MIN_COLS + data[0] % 100,
					  GRID_MIN_ROWS + data[1] % 8 };

		log_screen_resize(&subject->target, grid, SCROLLBACK, size == 2);
	}
	if (step == CRASH)
		crash(&subject->target, data, size);
	if (step == NEW_WRITER) {
		log_text_destroy(subject->piped);
		subject->piped = log_text_create(&subject->target, NULL);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct log_trust trust = { read_line, read_line, NULL };
	struct subject subject = { 0 };
	struct theme theme;

	if (theme_init(&theme) < 0 ||
	    log_screen_init(&subject.target, (struct grid_size){ 16, 4 }, SCROLLBACK, &theme) < 0)
		abort();
	subject.piped = log_text_create(&subject.target, NULL);
	subject.system = log_text_create(&subject.target, &trust);

	for (size_t at = 0; at < size; at++) {
		enum step step = data[at++] % STEPS;
		const uint8_t *cut = memchr(data + at, CUT, size - at);
		size_t length = cut ? (size_t)(cut - data) - at : size - at;

		take_step(&subject, step, data + at, length);
		at += length;
	}

	find(&subject.target, &(struct log_query){ 0 });
	find(&subject.target, &(struct log_query){ U"a ", 2 });

	/* Whatever the text said, the colours are still the theme's. */
	if (memcmp(subject.target.screen->palette.rgb, theme.palette.rgb,
		   sizeof(theme.palette.rgb)) != 0)
		abort();
	log_text_destroy(subject.piped);
	log_text_destroy(subject.system);
	log_screen_release(&subject.target);
	theme_release(&theme);
	return 0;
}
