#include "parser/terminal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"
#include "base/rgb.h"
#include "base/text.h"
#include "base/utf8.h"
#include "base/wrap.h"
#include "parser/dialect.h"
#include "parser/hexdump.h"

enum { CHUNK = 512 };
enum { ANSI_BLACK = 0, ANSI_WHITE = 7, ASCII_CAN = 0x18, SEVEN_BITS = 0x7F };

struct terminal {
	const struct dialect *dialect;
	void *state;
	struct dialect_context context;
	const struct theme *base_theme;
	struct theme theme; /* The base theme in the options' colours. It shares the glyphs. */
	struct screen *hex; /* Only in the hex debug mode. */
	bool direct;	    /* No option stands between received bytes and the dialect. */
	bool cursor_masked; /* The dialect's cursor is visible, but the user wants none. */
};

static bool is_named(int option)
{
	return option != COLOUR_OPTION_AUTO && !(option & OPTION_RGB);
}

/* The colour that was left to "auto" becomes black or white, if the text would be lost. */
static void give_way(struct palette *palette, int chosen, uint8_t *other)
{
	uint32_t fg = palette->rgb[palette->foreground], bg = palette->rgb[palette->background];
	uint32_t rgb = other == &palette->foreground ? bg : fg;

	if (is_named(chosen) ? fg != bg : rgb_contrast(fg, bg) >= CONTRAST_READABLE)
		return;

	bool is_dark =
		is_named(chosen) ? chosen - 1 == ANSI_BLACK : rgb_contrast(rgb, 0) < CONTRAST_GOOD;

	*other = palette->entries[is_dark ? ANSI_WHITE : ANSI_BLACK];
}

void terminal_choose_colours(struct palette *palette, const struct terminal_options *options)
{
	/* These go first, because they move ANSI colours to other entries. */
	if (options->foreground & OPTION_RGB)
		palette_set(palette, PALETTE_FOREGROUND, (uint32_t)options->foreground);
	if (options->background & OPTION_RGB)
		palette_set(palette, PALETTE_BACKGROUND, (uint32_t)options->background);
	if (is_named(options->foreground))
		palette->foreground = palette->entries[options->foreground - 1];
	if (is_named(options->background))
		palette->background = palette->entries[options->background - 1];

	if (options->foreground != COLOUR_OPTION_AUTO && options->background == COLOUR_OPTION_AUTO)
		give_way(palette, options->foreground, &palette->background);
	if (options->background != COLOUR_OPTION_AUTO && options->foreground == COLOUR_OPTION_AUTO)
		give_way(palette, options->background, &palette->foreground);
}

static void derive_theme(struct terminal *terminal)
{
	terminal->theme = *terminal->base_theme;
	terminal_choose_colours(&terminal->theme.palette, &terminal->context.options);
}

/* These two go around every call to the dialect, so that it never sees the option "none". */
static void unmask_cursor(struct terminal *terminal)
{
	if (terminal->cursor_masked)
		terminal->context.screen->cursor.visible = true;
	terminal->cursor_masked = false;
}

static void mask_cursor(struct terminal *terminal)
{
	struct cursor *cursor = &terminal->context.screen->cursor;

	if (terminal->context.options.cursor == CURSOR_OPTION_NONE && cursor->visible) {
		cursor->visible = false;
		terminal->cursor_masked = true;
	}
}

/* Without the memory for a second screen, the hex debug mode stays off. */
static void follow_line_options(struct terminal *terminal)
{
	const struct terminal_options *options = &terminal->context.options;

	if (!options->hex_debug) {
		screen_destroy(terminal->hex);
		terminal->hex = NULL;
	} else if (!terminal->hex) {
		terminal->hex = screen_create(grid_size(terminal->context.screen->grid),
					      options->scrollback, &terminal->theme);
	}
	if (terminal->hex) {
		cursor_set_default(&terminal->hex->cursor, options, CURSOR_UNDERSCORE, true);
		terminal->hex->cursor.visible = options->cursor != CURSOR_OPTION_NONE;
	}
	terminal->direct = !terminal->hex && !options->cr_in && !options->lf_in &&
			   options->char_bits != 7 && options->cursor != CURSOR_OPTION_NONE;
}

struct terminal *terminal_create(const struct dialect *dialect, struct grid_size size,
				 const struct theme *theme, const struct terminal_options *options,
				 const struct terminal_host *host)
{
	struct terminal *terminal = calloc(1, sizeof(*terminal));

	if (!terminal)
		return NULL;
	terminal->dialect = dialect;
	terminal->base_theme = theme;
	terminal->context.options = *options;
	if (host)
		terminal->context.host = *host;
	derive_theme(terminal);
	terminal->context.screen = screen_create(size, options->scrollback, &terminal->theme);
	if (terminal->context.screen)
		terminal->state = dialect->create(&terminal->context);
	if (!terminal->state) {
		terminal_destroy(terminal);
		return NULL;
	}
	follow_line_options(terminal);
	mask_cursor(terminal);
	return terminal;
}

void terminal_destroy(struct terminal *terminal)
{
	if (!terminal)
		return;
	if (terminal->state)
		terminal->dialect->destroy(terminal->state);
	screen_destroy(terminal->hex);
	screen_destroy(terminal->context.screen);
	free(terminal);
}

struct screen *terminal_screen(struct terminal *terminal)
{
	return terminal->hex ? terminal->hex : terminal->context.screen;
}

static void feed_dialect(struct terminal *terminal, const void *bytes, size_t size)
{
	unmask_cursor(terminal);
	terminal->dialect->feed(terminal->state, bytes, size);
	mask_cursor(terminal);
}

static void feed_translated(struct terminal *terminal, const uint8_t *bytes, size_t size)
{
	const struct terminal_options *options = &terminal->context.options;
	uint8_t mask = options->char_bits == 7 ? SEVEN_BITS : UINT8_MAX;
	bool cr_in = options->cr_in && !terminal->dialect->translates_newlines;
	bool lf_in = options->lf_in && !terminal->dialect->translates_newlines;
	uint8_t chunk[CHUNK];

	while (size > 0) {
		size_t used = 0;

		for (; size > 0 && used + 2 <= sizeof(chunk); bytes++, size--) {
			uint8_t byte = *bytes & mask;

			if ((byte == '\r' && cr_in) || (byte == '\n' && lf_in)) {
				chunk[used++] = '\r';
				byte = '\n';
			}
			chunk[used++] = byte;
		}
		feed_dialect(terminal, chunk, used);
	}
}

void terminal_feed(struct terminal *terminal, const void *bytes, size_t size)
{
	if (terminal->direct)
		terminal->dialect->feed(terminal->state, bytes, size);
	else if (terminal->hex)
		hexdump_received(terminal->hex, bytes, size);
	else
		feed_translated(terminal, bytes, size);
}

static void print_own(struct terminal *terminal, const char *text)
{
	if (terminal->hex)
		hexdump_print(terminal->hex, text);
	else
		feed_dialect(terminal, text, strlen(text));
}

/* Only ASCII, short of the last column, means the same to every dialect. */
void terminal_notice(struct terminal *terminal, const char *text)
{
	const struct screen *screen = terminal_screen(terminal);
	size_t width = (size_t)grid_size(screen->grid).cols - 1;
	char line[GRID_MAX_COLS];

	print_own(terminal, (char[]){ ASCII_CAN, '\0' });
	if (screen->cursor.x > 0)
		print_own(terminal, "\r\n");
	while (*text) {
		size_t length = wrap_length(text, width);

		for (size_t i = 0; i < length; i++)
			line[i] = text[i] >= ' ' && text[i] <= '~' ? text[i] : '?';
		line[length] = '\0';
		print_own(terminal, line);
		print_own(terminal, "\r\n");
		text += length + strspn(text + length, " ");
	}
}

void terminal_key(struct terminal *terminal, const struct key *key, bool unseen)
{
	const struct terminal_options *options = &terminal->context.options;

	if (key->remote)
		return;
	unmask_cursor(terminal);

	struct typed typed = terminal->dialect->key(terminal->state, key);

	mask_cursor(terminal);
	if (typed.size == 0)
		return;
	if (options->cr_out && key->sym == KEYSYM_ENTER && typed.bytes[typed.size - 1] == '\r')
		typed.bytes[typed.size++] = '\n';
	dialect_send(&terminal->context, typed.bytes, typed.size);
	/* Shift must not leave the history, when it is on its way to Page Up. */
	if (key->sym == KEYSYM_OTHER)
		return;

	struct grid *grid = terminal_screen(terminal)->grid;

	grid_scroll_view(grid, -grid_view_offset(grid));
	if (unseen)
		return;
	if (terminal->hex)
		hexdump_sent(terminal->hex, (const uint8_t *)typed.bytes, typed.size);
	else if (options->echo)
		terminal_feed(terminal, typed.bytes, typed.size);
	else if (typed.echo)
		feed_dialect(terminal, typed.bytes, typed.size);
}

bool terminal_remote(struct terminal *terminal, const struct key *key)
{
	return !terminal->hex && terminal->dialect->remote &&
	       terminal->dialect->remote(terminal->state, key);
}

bool terminal_mouse(struct terminal *terminal, const struct mouse *mouse)
{
	return !terminal->hex && terminal->dialect->mouse &&
	       terminal->dialect->mouse(terminal->state, mouse);
}

void terminal_signal(struct terminal *terminal, enum terminal_signal signal)
{
	if (terminal->dialect->signal)
		terminal->dialect->signal(terminal->state, signal);
}

void terminal_frame_over(struct terminal *terminal, bool shown)
{
	if (terminal->dialect->frame_over)
		terminal->dialect->frame_over(terminal->state, shown);
}

void terminal_paste(struct terminal *terminal, const char *text, size_t size, bool unseen)
{
	uint32_t last = 0;

	terminal_signal(terminal, SIGNAL_PASTE_START);
	for (const char *end = text + size; text < end;) {
		uint32_t next = utf8_next(&text, end);
		struct key key = { .pasted = true };

		if (next == '\r' || (next == '\n' && last != '\r'))
			key.sym = KEYSYM_ENTER;
		else if (next == '\t')
			key.sym = KEYSYM_TAB;
		else if (!unicode_is_control(next))
			key.text = next;
		if (key.sym != KEYSYM_TEXT || key.text)
			terminal_key(terminal, &key, unseen);
		last = next;
	}
	terminal_signal(terminal, SIGNAL_PASTE_END);
}

int terminal_resize(struct terminal *terminal, struct grid_size size, bool clear)
{
	unmask_cursor(terminal);

	int result = terminal->dialect->resize(terminal->state, size, clear);

	mask_cursor(terminal);
	if (result == 0 && terminal->hex)
		result = hexdump_resize(terminal->hex, size, clear);
	return result;
}

static void configure_dialect(struct terminal *terminal)
{
	unmask_cursor(terminal);
	if (terminal->dialect->configure)
		terminal->dialect->configure(terminal->state);
	mask_cursor(terminal);
}

static void take_theme(struct terminal *terminal)
{
	derive_theme(terminal);
	screen_apply_theme(terminal->context.screen);
	if (terminal->hex)
		screen_apply_theme(terminal->hex);
}

static int follow_scrollback(struct terminal *terminal)
{
	const struct screen *screen = terminal->context.screen;
	int lines = terminal->context.options.scrollback;
	/* Of a dialect's pages, only the first has a history. */
	int result = grid_set_scrollback(screen->pages ? screen->pages[0] : screen->grid, lines);

	return result == 0 && terminal->hex ? grid_set_scrollback(terminal->hex->grid, lines)
					    : result;
}

int terminal_set_options(struct terminal *terminal, const struct terminal_options *options)
{
	bool new_scrollback = options->scrollback != terminal->context.options.scrollback;

	terminal->context.options = *options;
	take_theme(terminal);
	follow_line_options(terminal);

	int result = new_scrollback ? follow_scrollback(terminal) : 0;

	configure_dialect(terminal);
	return options->hex_debug && !terminal->hex ? -ENOMEM : result;
}

void terminal_apply_theme(struct terminal *terminal)
{
	take_theme(terminal);
	configure_dialect(terminal);
}

void terminal_snapshot(struct terminal *terminal, struct snapshot *snapshot)
{
	struct screen *screen = terminal->context.screen, *hex = terminal->hex;
	struct grid_size size = grid_size(screen->grid);
	char name[32];

	text_copy(name, sizeof(name), terminal->dialect->name);
	snapshot_text(snapshot, name, sizeof(name));
	grid_snapshot_size(&size, snapshot);
	if (!snapshot_check(snapshot, strcmp(name, terminal->dialect->name) == 0))
		return;
	if (snapshot->loading &&
	    !snapshot_check(snapshot, terminal_resize(terminal, size, false) == 0))
		return;
	unmask_cursor(terminal);
	screen_snapshot(screen, snapshot);
	terminal->dialect->snapshot(terminal->state, snapshot);
	mask_cursor(terminal);
	if (snapshot_value(snapshot, hex != NULL, 0, 1) && hex) {
		screen_snapshot(hex, snapshot);
		grid_snapshot(hex->grid, snapshot, false);
	}
	if (snapshot->loading && !snapshot->failed)
		terminal_apply_theme(terminal);
}
