/*
 * Every dialect, through terminal.h. The first byte picks the dialect and the second the grid.
 * The rest is the stream, in which ACTION and the two bytes after it stand for something that
 * the user does. A second terminal gets the same stream cut small, and must end up the same.
 */
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "parser/terminal.h"
#include "renderer/export/export.h"

enum { ACTION = 0xF9, ACTION_SIZE = 3, SCROLLBACK = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct subject {
	const struct dialect *dialect;
	struct theme theme;
	struct terminal_options options;
	struct terminal *terminal;
	struct buffer output;	     /* What it sent, and then its screen. */
	struct buffer base, changes; /* Its snapshots. */
	bool cut;
};

static void require(bool condition)
{
	if (!condition)
		abort();
}

static void record(void *user, const void *bytes, size_t size)
{
	buffer_add(&((struct subject *)user)->output, bytes, size);
}

/* Small, so that the edges are near. */
static struct grid_size size_from(uint8_t byte)
{
	return (struct grid_size){ GRID_MIN_COLS + byte % 43, GRID_MIN_ROWS + byte / 43 };
}

static void resize(struct subject *subject, uint8_t argument)
{
	require(terminal_resize(subject->terminal, size_from(argument), argument % 8 == 7) == 0);
}

static void press_special(struct subject *subject, uint8_t argument)
{
	struct key key = { argument % (KEYSYM_OTHER + 1), .modifiers = argument >> 4,
			   .release = argument % 5 == 0, .code = argument / 5 };

	terminal_key(subject->terminal, &key, false);
}

static void press_text(struct subject *subject, uint8_t argument)
{
	struct key key = { .text = argument,
			   .modifiers = argument % 7,
			   .keypad = argument % 3 == 0,
			   .code = argument };

	terminal_key(subject->terminal, &key, false);
}

static void set_line_options(struct subject *subject, uint8_t argument)
{
	subject->options.echo = argument & 1;
	subject->options.cr_in = argument & 2;
	subject->options.lf_in = argument & 4;
	subject->options.cr_out = argument & 8;
	subject->options.char_bits = argument & 16 ? 7 : 8;
	subject->options.hex_debug = argument & 32;
	subject->options.overflow = argument & 64;
	subject->options.screen_reports = argument & 128;
	terminal_set_options(subject->terminal, &subject->options);
}

static void set_look(struct subject *subject, uint8_t argument)
{
	subject->options.scrollback = argument % SCROLLBACK;
	subject->options.cursor = argument % (CURSOR_OPTION_NONE + 1);
	subject->options.foreground = argument % 9;
	terminal_set_options(subject->terminal, &subject->options);
}

static void set_palette(struct subject *subject, uint8_t argument)
{
	require(palette_init_named(&subject->theme.palette, argument & 1 ? "ant64" : "default") ==
		0);
	terminal_apply_theme(subject->terminal);
}

static void scroll_view(struct subject *subject, uint8_t argument)
{
	grid_scroll_view(terminal_screen(subject->terminal)->grid, (int8_t)argument);
}

static void create(struct subject *subject, struct grid_size size)
{
	struct terminal_host host = { .user = subject, .send = record, .reply = record };

	terminal_destroy(subject->terminal);
	subject->terminal =
		terminal_create(subject->dialect, size, &subject->theme, &subject->options, &host);
	require(subject->terminal);
}

static void save(struct subject *subject, UNUSED uint8_t argument)
{
	struct snapshot snapshot = { .has_base = subject->base.size > 0 };
	struct buffer *place = &subject->changes;

	terminal_snapshot(subject->terminal, &snapshot);
	require(!snapshot.failed);
	buffer_free(place);
	if (!snapshot.is_partial)
		buffer_free(place = &subject->base);
	*place = snapshot.out;
}

/* A new terminal takes over from the snapshots. */
static bool restart(struct subject *subject)
{
	struct buffer *parts[] = { &subject->base, &subject->changes };
	bool loaded = true;

	create(subject, size_from(0));
	for (size_t i = 0; i < ARRAY_LEN(parts); i++) {
		const uint8_t *bytes = (const uint8_t *)buffer_text(parts[i]);
		struct snapshot snapshot = { .loading = true,
					     .at = bytes,
					     .end = bytes + parts[i]->size };

		if (loaded && parts[i]->size)
			terminal_snapshot(subject->terminal, &snapshot);
		loaded &= !snapshot.failed;
		buffer_free(parts[i]);
	}
	return loaded;
}

/* The screen, and then the oldest of the history. */
static void describe(struct subject *subject, struct buffer *out)
{
	struct screen *screen = terminal_screen(subject->terminal);

	for (int i = 0; i < 2; i++) {
		export_screen(screen, EXPORT_TEXT, out);
		export_screen(screen, EXPORT_CELLS, out);
		grid_scroll_view(screen->grid, INT16_MAX);
	}
}

static void crash(struct subject *subject, uint8_t argument)
{
	struct buffer before = { 0 }, after = { 0 };

	save(subject, argument);
	describe(subject, &before);
	require(restart(subject));
	describe(subject, &after);
	require(before.size == after.size && memcmp(before.data, after.data, after.size) == 0);
	buffer_free(&before);
	buffer_free(&after);
}

/* One byte is spoilt, at a place that depends on all that has been sent and shown. */
static void crash_and_spoil(struct subject *subject, uint8_t argument)
{
	struct buffer text = { 0 };
	size_t place = argument;

	buffer_free(&subject->base);
	save(subject, argument);
	export_screen(terminal_screen(subject->terminal), EXPORT_TEXT, &text);
	for (size_t i = 0; i < text.size; i++)
		place = place * 31 + (uint8_t)text.data[i];
	buffer_free(&text);
	subject->base.data[place % subject->base.size] ^= (char)(1 << argument % 8);
	if (!restart(subject))
		create(subject, size_from(argument));
}

static void (*const actions[])(struct subject *, uint8_t) = {
	resize,	     press_special, press_text, set_line_options, set_look, set_palette,
	scroll_view, save,	    crash,	crash_and_spoil,
};

static void feed(struct subject *subject, const uint8_t *bytes, size_t size)
{
	for (size_t done = 0, part; done < size; done += part) {
		part = subject->cut ? MIN(1U + bytes[done] % 3, size - done) : size;
		terminal_feed(subject->terminal, bytes + done, part);
	}

	const struct screen *screen = terminal_screen(subject->terminal);
	struct grid_size grid = grid_size(screen->grid);

	require(!screen->cursor.visible || (screen->cursor.y >= 0 && screen->cursor.y < grid.rows &&
					    screen->cursor.x >= 0 && screen->cursor.x < grid.cols));
}

static void play(struct subject *subject, const uint8_t *data, size_t size)
{
	const uint8_t *at = data + 2, *end = data + size;
	size_t count = 1;

	while (dialects[count])
		count++;
	require(theme_init(&subject->theme) == 0);
	subject->options = terminal_options_default();
	subject->options.scrollback = SCROLLBACK;
	subject->dialect = dialects[data[0] % count];
	create(subject, size_from(data[1]));
	while (at < end) {
		const uint8_t *action = memchr(at, ACTION, end - at);

		if (!action || end - action < ACTION_SIZE) {
			feed(subject, at, end - at);
			break;
		}
		feed(subject, at, action - at);
		actions[action[1] % ARRAY_LEN(actions)](subject, action[2]);
		at = action + ACTION_SIZE;
	}
	export_screen(terminal_screen(subject->terminal), EXPORT_TEXT, &subject->output);
	export_screen(terminal_screen(subject->terminal), EXPORT_CELLS, &subject->output);
}

static void release(struct subject *subject)
{
	terminal_destroy(subject->terminal);
	theme_release(&subject->theme);
	buffer_free(&subject->output);
	buffer_free(&subject->base);
	buffer_free(&subject->changes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct subject whole = { .cut = false }, cut = { .cut = true };

	if (size < 2)
		return 0;
	play(&whole, data, size);
	play(&cut, data, size);
	require(whole.output.size == cut.output.size &&
		memcmp(whole.output.data, cut.output.data, cut.output.size) == 0);
	require(export_screen(terminal_screen(whole.terminal), EXPORT_PICTURE, &whole.output) == 0);
	release(&whole);
	release(&cut);
	return 0;
}
