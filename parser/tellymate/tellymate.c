/* The TellyMate dialect: its tables, text, options and reset. docs/serial.md lists the commands. */
#include <stdlib.h>

#include "parser/tellymate/state.h"

enum { TAB_WIDTH = 4, FIRST_TAB = 3 };

/* The parameter of ESC x and ESC y. */
enum {
	OPTION_BLOCK_CURSOR = '4',
	OPTION_HIDE_CURSOR = '5',
	OPTION_AUTO_LF = '8',
	OPTION_AUTO_CR = '9',
	OPTION_HIDE_DISPLAY = ':',
	OPTION_SUPPRESS_OUTPUT = ';',
	OPTION_ADVANCE_DOWNWARDS = '<',
	OPTION_PAL = '=',
	OPTION_INVERT = '>',
};

static void set_option(struct glass *glass, uint8_t option, bool on)
{
	struct screen *screen = glass->context->screen;
	const struct terminal_host *host = &glass->context->host;

	switch (option) {
	case OPTION_BLOCK_CURSOR:
		screen->cursor.shape = on ? CURSOR_BLOCK : CURSOR_UNDERSCORE;
		break;
	case OPTION_HIDE_CURSOR:
		screen->cursor.visible = !on;
		break;
	case OPTION_AUTO_LF:
		glass->auto_lf = on;
		break;
	case OPTION_AUTO_CR:
		glass->auto_cr = on;
		break;
	case OPTION_HIDE_DISPLAY:
		screen->hidden = on;
		break;
	case OPTION_SUPPRESS_OUTPUT:
		if (host->port && host->port->suppress_output)
			host->port->suppress_output(host->user, on);
		break;
	case OPTION_ADVANCE_DOWNWARDS:
		tellymate_of(glass)->modes.downwards = on;
		break;
	case OPTION_PAL:
		if (host->port && host->port->set_pal)
			host->port->set_pal(host->user, on);
		break;
	case OPTION_INVERT:
		screen->reversed = on;
		break;
	default:
		break;
	}
}

static void enable_option(struct glass *glass)
{
	set_option(glass, glass->parameters[0], true);
}

static void disable_option(struct glass *glass)
{
	set_option(glass, glass->parameters[0], false);
}

static void show_cursor(struct glass *glass)
{
	set_option(glass, OPTION_HIDE_CURSOR, false);
}

static void hide_cursor(struct glass *glass)
{
	set_option(glass, OPTION_HIDE_CURSOR, true);
}

static void enable_overflow(struct glass *glass)
{
	tellymate_of(glass)->modes.overflow = true;
}

static void disable_overflow(struct glass *glass)
{
	tellymate_of(glass)->modes.overflow = false;
}

static void save_cursor(struct glass *glass)
{
	tellymate_of(glass)->modes.saved = glass->at;
}

/* The grid may have shrunk since. */
static void restore_cursor(struct glass *glass)
{
	struct grid_point saved = tellymate_of(glass)->modes.saved;

	glass->at.y = MIN(saved.y, glass->size.rows - 1);
	glass->at.x = MIN(saved.x, glass->size.cols - 1);
}

static void form_feed(struct glass *glass)
{
	glass_clear_screen(glass);
	glass->at.y = glass->size.rows - 1;
}

static void take_next_literally(struct glass *glass)
{
	tellymate_of(glass)->modes.literal = true;
}

static void power_on(struct tellymate *tellymate, const struct glass_model *model,
		     struct dialect_context *context)
{
	glass_init(&tellymate->glass, model, context, CURSOR_UNDERSCORE);
	tellymate->modes = (struct tellymate_modes){ .overflow = context->options.overflow };
	context->screen->hidden = false;
	context->screen->reversed = false;
}

/* Programmed banks stay, as they do in the device's flash memory. */
static void reset(struct glass *glass)
{
	const struct terminal_host *host = &glass->context->host;

	power_on(tellymate_of(glass), glass->model, glass->context);
	glass_clear_screen(glass);
	banks_forget_user_characters(&tellymate_of(glass)->banks);
	tellymate_apply_pins(glass);
	set_option(glass, OPTION_SUPPRESS_OUTPUT, false);
	if (host->port && host->port->reset)
		host->port->reset(host->user);
}

static void erase(struct glass *glass, struct row *row, int from, int to)
{
	int bank = banks_of_row(row);

	for (int x = from; x < to; x++)
		banks_put(&tellymate_of(glass)->banks, row, x, bank, BANK_ERASED);
}

static const struct glass_model model = {
	.tab_width = TAB_WIDTH,
	.first_tab = FIRST_TAB,
	.erase = erase,
	.controls = {
		GLASS_COMMON_CONTROLS,
		['\f'] = form_feed,
		[ASCII_DLE] = take_next_literally,
	},
	.commands = {
		GLASS_COMMON_COMMANDS,
		['Q'] = { .run = tellymate_diagnostics },
		['R'] = { .run = tellymate_program_section, .parameters = 2 },
		['S'] = { .run = tellymate_read_definition, .parameters = 2 },
		['T'] = { .run = tellymate_redefine, .parameters = TELLYMATE_REDEFINE_PARAMETERS,
			  .stepwise = true },
		['^'] = { .run = tellymate_send_data, .parameters = 1 },
		['_'] = { .run = tellymate_set_row, .parameters = 1 },
		['`'] = { .run = tellymate_send_character_at, .parameters = 2 },
		['e'] = { .run = show_cursor },
		['f'] = { .run = hide_cursor },
		['j'] = { .run = save_cursor },
		['k'] = { .run = restore_cursor },
		['q'] = { .run = tellymate_pin_direction, .parameters = 2, .stepwise = true },
		['r'] = { .run = tellymate_pin_output, .parameters = 2, .stepwise = true },
		['s'] = { .run = tellymate_pin_input, .parameters = 2, .stepwise = true },
		['v'] = { .run = enable_overflow },
		['w'] = { .run = disable_overflow },
		['x'] = { .run = enable_option, .parameters = 1 },
		['y'] = { .run = disable_option, .parameters = 1 },
		['z'] = { .run = reset },
		['|'] = { .run = tellymate_send_character },
		['~'] = { .run = tellymate_enable_transmit, .parameters = 3, .stepwise = true },
	},
};

static void *create(struct dialect_context *context)
{
	struct tellymate *tellymate = calloc(1, sizeof(*tellymate));

	if (!tellymate)
		return NULL;
	tellymate->banks.screen = context->screen;
	power_on(tellymate, &model, context);
	return tellymate;
}

static void print(struct tellymate *tellymate, uint8_t character)
{
	struct glass *glass = &tellymate->glass;
	struct row *row = glass_row(glass);

	banks_put(&tellymate->banks, row, glass->at.x, banks_of_row(row), character);
	if (tellymate->modes.downwards)
		glass_down(glass);
	else
		glass_advance(glass, tellymate->modes.overflow);
}

static void place_cursor(const struct glass *glass)
{
	glass->context->screen->cursor.y = glass->at.y;
	glass->context->screen->cursor.x = glass->at.x;
}

static void feed(void *state, const uint8_t *bytes, size_t size)
{
	struct tellymate *tellymate = state;

	for (size_t i = 0; i < size; i++) {
		bool literal = tellymate->modes.literal;

		if (bytes[i] == '\0')
			continue;
		tellymate->modes.literal = false;
		if (literal || !glass_interpret(&tellymate->glass, bytes[i]))
			print(tellymate, bytes[i]);
	}
	place_cursor(&tellymate->glass);
}

/* Erased cells in other banks would wrap like text. The first cell keeps the row's bank. */
static void trim_rows(struct glass *glass)
{
	for (int y = 0; y < glass->size.rows; y++) {
		struct row *row = grid_row(glass->grid, y);
		int end = glass->size.cols;

		while (end > 1 && banks_character_at(row, end - 1) == BANK_ERASED)
			end--;
		row_erase(row, end, glass->size.cols, glass_pen(glass));
	}
}

static int resize(void *state, struct grid_size size, bool clear)
{
	struct tellymate *tellymate = state;
	struct glass *glass = &tellymate->glass;

	trim_rows(glass);

	int result = glass_resize_grid(glass, glass->grid, &glass->at, size, clear);

	glass->size = grid_size(glass->grid);
	banks_refresh_rows(&tellymate->banks);
	place_cursor(glass);
	return result;
}

static void configure(void *state)
{
	struct tellymate *tellymate = state;
	struct glass *glass = &tellymate->glass;

	if (glass->context->options.overflow != glass->before.overflow)
		tellymate->modes.overflow = glass->context->options.overflow;
	glass_configure(glass, CURSOR_UNDERSCORE);
	banks_restore_glyphs(&tellymate->banks);
}

static void keep_definitions(struct definition *definitions, int count, struct snapshot *snapshot)
{
	for (struct definition *each = definitions; each < definitions + count; each++) {
		snapshot_bool(snapshot, &each->changed);
		if (each->changed)
			snapshot_raw(snapshot, each->slices);
	}
}

static void keep_state(void *state, struct snapshot *snapshot)
{
	struct tellymate *tellymate = state;
	struct tellymate_modes *modes = &tellymate->modes;

	grid_snapshot(tellymate->glass.grid, snapshot, true);
	glass_snapshot(&tellymate->glass, snapshot);
	snapshot_bool(snapshot, &modes->overflow);
	snapshot_bool(snapshot, &modes->downwards);
	snapshot_bool(snapshot, &modes->transmit);
	grid_snapshot_point(&modes->saved, (struct grid_size){ GRID_MAX_COLS, GRID_MAX_ROWS },
			    snapshot);
	snapshot_raw(snapshot, modes->pin_outputs);
	snapshot_raw(snapshot, modes->pin_levels);
	for (int bank = 0; bank < BANK_COUNT; bank++)
		keep_definitions(tellymate->banks.programmed[bank], BANK_CHARACTERS, snapshot);
	keep_definitions(tellymate->banks.user, BANK_USER_CHARACTERS, snapshot);
	if (snapshot->loading && !snapshot->failed)
		tellymate_apply_pins(&tellymate->glass);
}

const struct dialect tellymate_dialect = {
	.name = "tellymate",
	.translates_newlines = true,
	.create = create,
	.destroy = free,
	.feed = feed,
	.key = glass_key,
	.resize = resize,
	.snapshot = keep_state,
	.configure = configure,
};
