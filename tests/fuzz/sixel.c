/*
 * Sixel data, which may break out into other sequences. However the stream is cut up and whenever
 * it is drawn, the cells must be the same, and a snapshot must bring back the same picture.
 */
#include <stdlib.h>
#include <string.h>

#include "parser/terminal.h"
#include "renderer/draw/frame.h"
#include "renderer/export/export.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
	if (!condition)
		abort();
}

static struct terminal *create(const struct theme *theme)
{
	struct terminal_options options = terminal_options_default();

	options.scrollback = 4;

	struct terminal *terminal =
		terminal_create(dialects[0], (struct grid_size){ 9, 4 }, theme, &options, NULL);

	require(terminal);
	terminal_feed(terminal, "\033Pq", 3);
	return terminal;
}

/* Takes the terminal's picture, and destroys it. */
static struct buffer last_picture(struct terminal *terminal)
{
	struct buffer picture = { 0 };

	require(export_screen(terminal_screen(terminal), EXPORT_PICTURE, &picture) == 0);
	terminal_destroy(terminal);
	return picture;
}

static void copy_by_snapshot(struct terminal *to, struct terminal *from)
{
	struct snapshot saved = { 0 };

	terminal_snapshot(from, &saved);

	const uint8_t *bytes = (const uint8_t *)saved.out.data;
	struct snapshot loaded = { .loading = true, .at = bytes, .end = bytes + saved.out.size };

	terminal_snapshot(to, &loaded);
	require(!saved.failed && !loaded.failed);
	buffer_free(&saved.out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	enum { MOST_DRAWINGS = 4 };
	struct theme theme;
	struct frame *frame = frame_create();

	require(frame && theme_init(&theme) == 0);

	struct terminal *whole = create(&theme), *cut = create(&theme), *restored = create(&theme);

	terminal_feed(whole, data, size);
	for (size_t i = 0; i < size; i++) {
		terminal_feed(cut, &data[i], 1);
		if (i % (size / MOST_DRAWINGS + 1) == 0)
			require(frame_draw(frame, terminal_screen(cut), (struct phase){ 0 }) == 0);
	}
	copy_by_snapshot(restored, cut);

	struct buffer expected = last_picture(whole);
	struct buffer others[] = { last_picture(cut), last_picture(restored) };

	for (size_t i = 0; i < ARRAY_LEN(others); i++) {
		require(others[i].size == expected.size &&
			memcmp(others[i].data, expected.data, expected.size) == 0);
		buffer_free(&others[i]);
	}
	buffer_free(&expected);
	frame_destroy(frame);
	theme_release(&theme);
	return 0;
}
