#include "parser/glass/glass.h"

#include <string.h>

#include "base/cp437.h"
#include "base/macros.h"
#include "parser/dialect.h"

void glass_init(struct glass *glass, const struct glass_model *model,
		struct dialect_context *context, enum cursor_shape shape)
{
	struct screen *screen = context->screen;

	*glass = (struct glass){
		.model = model,
		.context = context,
		.grid = screen->grid,
		.size = grid_size(screen->grid),
		.auto_lf = context->options.cr_in,
		.auto_cr = context->options.lf_in,
		.before = context->options,
	};
	screen->cursor = (struct cursor){ .visible = true };
	cursor_set_default(&screen->cursor, &context->options, shape, true);
}

void glass_configure(struct glass *glass, enum cursor_shape shape)
{
	const struct terminal_options *options = &glass->context->options;

	if (options->cr_in != glass->before.cr_in)
		glass->auto_lf = options->cr_in;
	if (options->lf_in != glass->before.lf_in)
		glass->auto_cr = options->lf_in;
	if (options->cursor != glass->before.cursor ||
	    options->cursor_blink != glass->before.cursor_blink)
		cursor_set_default(&glass->context->screen->cursor, options, shape, true);
	glass->before = *options;
}

int glass_resize_grid(const struct glass *glass, struct grid *grid, struct grid_point *at,
		      struct grid_size size, bool clear)
{
	int result = grid_resize(grid, size, at, glass_pen(glass));

	if (result < 0)
		return result;
	at->x = MIN(at->x, size.cols - 1);
	if (clear) {
		grid_erase_rows(grid, 0, size.rows, glass_pen(glass));
		grid_clear_history(grid);
		*at = (struct grid_point){ 0, 0 };
	}
	return 0;
}

void glass_snapshot(struct glass *glass, struct snapshot *snapshot)
{
	grid_snapshot_point(&glass->at, glass->size, snapshot);
	snapshot_bool(snapshot, &glass->auto_lf);
	snapshot_bool(snapshot, &glass->auto_cr);
}

cell_t glass_pen(const struct glass *glass)
{
	return screen_plain_pen(glass->context->screen);
}

struct row *glass_row(const struct glass *glass)
{
	return grid_row(glass->grid, glass->at.y);
}

static void start_command(struct glass *glass, uint8_t letter)
{
	glass->escaped = false;
	glass->count = 0;
	if (letter >= GLASS_LETTERS || !glass->model->commands[letter].run)
		return;

	const struct glass_command *command = &glass->model->commands[letter];

	if (command->parameters > 0)
		glass->command = command;
	if (command->stepwise || !glass->command)
		command->run(glass);
}

static void take_parameter(struct glass *glass, uint8_t byte)
{
	const struct glass_command *command = glass->command;

	glass->parameters[glass->count++] = byte;
	if (glass->count == command->parameters)
		glass->command = NULL;
	if (command->stepwise || !glass->command)
		command->run(glass);
}

bool glass_interpret(struct glass *glass, uint8_t byte)
{
	if (byte < GLASS_CONTROLS) {
		if (glass->model->controls[byte])
			glass->model->controls[byte](glass);
	} else if (glass->escaped) {
		start_command(glass, byte);
	} else if (glass->command) {
		take_parameter(glass, byte);
	} else {
		return false;
	}
	return true;
}

static void next_row(struct glass *glass)
{
	if (glass->at.y < glass->size.rows - 1)
		glass->at.y++;
	else
		grid_scroll(glass->grid, 0, glass->size.rows - 1, 1, glass_pen(glass));
}

void glass_advance(struct glass *glass, bool wrap)
{
	if (glass->at.x < glass->size.cols - 1) {
		glass->at.x++;
	} else if (wrap) {
		glass_row(glass)->wrapped = true;
		glass->at.x = 0;
		next_row(glass);
	}
}

void glass_escape(struct glass *glass)
{
	glass->command = NULL;
	glass->escaped = true;
}

void glass_cancel(struct glass *glass)
{
	glass->command = NULL;
	glass->escaped = false;
}

void glass_bell(struct glass *glass)
{
	dialect_bell(glass->context);
}

void glass_tab(struct glass *glass)
{
	const struct glass_model *model = glass->model;
	int stop = glass->at.x + model->tab_width -
		   (glass->at.x + model->tab_width - model->first_tab) % model->tab_width;

	if (stop < glass->size.cols)
		glass->at.x = stop;
}

void glass_carriage_return(struct glass *glass)
{
	glass->at.x = 0;
	if (glass->auto_lf)
		next_row(glass);
}

void glass_line_feed(struct glass *glass)
{
	next_row(glass);
	if (glass->auto_cr)
		glass->at.x = 0;
}

void glass_reverse_line_feed(struct glass *glass)
{
	if (glass->at.y > 0)
		glass->at.y--;
	else
		grid_scroll(glass->grid, 0, glass->size.rows - 1, -1, glass_pen(glass));
}

static void move_to(struct glass *glass, int y, int x)
{
	if (y >= 0 && y < glass->size.rows && x >= 0 && x < glass->size.cols)
		glass->at = (struct grid_point){ y, x };
}

void glass_up(struct glass *glass)
{
	move_to(glass, glass->at.y - 1, glass->at.x);
}

void glass_down(struct glass *glass)
{
	move_to(glass, glass->at.y + 1, glass->at.x);
}

void glass_right(struct glass *glass)
{
	move_to(glass, glass->at.y, glass->at.x + 1);
}

void glass_left(struct glass *glass)
{
	move_to(glass, glass->at.y, glass->at.x - 1);
}

void glass_home(struct glass *glass)
{
	move_to(glass, 0, 0);
}

void glass_address(struct glass *glass)
{
	if (glass->count == 1)
		move_to(glass, glass->parameters[0] - GLASS_OFFSET, glass->at.x);
	else if (glass->count == 2)
		move_to(glass, glass->at.y, glass->parameters[1] - GLASS_OFFSET);
}

static void erase_rows(struct glass *glass, int from, int to)
{
	if (from < to)
		grid_erase_rows(glass->grid, from, to, glass_pen(glass));
}

void glass_clear_screen(struct glass *glass)
{
	erase_rows(glass, 0, glass->size.rows);
	glass_home(glass);
}

void glass_erase_to_row_end(struct glass *glass)
{
	glass->model->erase(glass, glass_row(glass), glass->at.x, glass->size.cols);
	glass_row(glass)->wrapped = false;
}

void glass_erase_to_row_start(struct glass *glass)
{
	glass->model->erase(glass, glass_row(glass), 0, glass->at.x + 1);
}

void glass_erase_row(struct glass *glass)
{
	erase_rows(glass, glass->at.y, glass->at.y + 1);
	glass->at.x = 0;
}

void glass_erase_to_screen_end(struct glass *glass)
{
	bool whole_row = glass->at.x == 0;

	glass_erase_to_row_end(glass);
	erase_rows(glass, glass->at.y + !whole_row, glass->size.rows);
}

void glass_erase_to_screen_start(struct glass *glass)
{
	bool whole_row = glass->at.x == glass->size.cols - 1;

	glass_erase_to_row_start(glass);
	erase_rows(glass, 0, glass->at.y + whole_row);
}

/* The keyboard. */

enum { CONTROL_MASK = 0x1F };

static const char *const named_keys[] = {
	[KEYSYM_ENTER] = "\r",	   [KEYSYM_ESCAPE] = "\033",  [KEYSYM_TAB] = "\t",
	[KEYSYM_BACKSPACE] = "\b", [KEYSYM_UP] = "\033A",     [KEYSYM_DOWN] = "\033B",
	[KEYSYM_RIGHT] = "\033C",  [KEYSYM_LEFT] = "\033D",   [KEYSYM_HOME] = "\033H",
	[KEYSYM_DELETE] = "\177",  [KEYSYM_F1] = "\033P",     [KEYSYM_F1 + 1] = "\033Q",
	[KEYSYM_F1 + 2] = "\033R", [KEYSYM_F1 + 3] = "\033S",
};

struct typed glass_key(UNUSED void *state, const struct key *key)
{
	struct typed typed = { .size = 0 };
	int byte = key->sym == KEYSYM_TEXT ? cp437_byte(key->text) : 0;

	/* The pictures in place of the control codes cannot be typed: they would act as those. */
	if (byte >= ' ') {
		if (key->modifiers & MODIFIER_CTRL &&
		    (byte == ' ' || (byte >= '@' && byte < ASCII_DEL)))
			byte &= CONTROL_MASK;
		typed.bytes[typed.size++] = (char)byte;
	} else if (key->sym < ARRAY_LEN(named_keys) && named_keys[key->sym]) {
		typed.size = strlen(named_keys[key->sym]);
		memcpy(typed.bytes, named_keys[key->sym], typed.size);
	}
	return typed;
}
