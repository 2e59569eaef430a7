#include "daemon/worker/view/check.h"

#include <ctype.h>
#include <stdio.h>

#include "base/text.h"
#include "base/wrap.h"
#include "daemon/worker/display/output.h"

/* A set that cannot lock to a norm shows nothing, so the next is tried without a key. */
enum { TRIAL_MS = 12000, FIRST_TRIAL_MS = 30000, PATIENCE_MS = 180000 };
enum { OVERSCAN_MOST = 15, MARGIN = 2, BARS_HEIGHT = 3, VALUE_MAX = 16 };

/* xterm's numbers, in the default palette. */
enum { BLACK = 16, BLUE = 21, GREEN = 46, CYAN = 51, RED = 196, MAGENTA = 201 };
enum { YELLOW = 226, WHITE = 231 };

enum step { PICTURE, COLOUR, EDGES, READING, LAYOUT, RED_KEY, TEXT_KEY, LAST, STEP_COUNT };
enum answer { UNASKED, YES, MENDED, NO, SKIPPED };
enum remedy { NORM, OVERSCAN, MODE, REMEDY_COUNT };

static const char *const answer_names[] = { "", "yes", "mended", "no", "skipped" };
static const char *const remedy_keys[] = { "norm", "overscan", "mode" };

struct check {
	struct view view;
	struct timer trial, patience, leaving;
	bool is_held; /* Between check_begin() and check_end(). */

	struct progress {
		const char *ending; /* NULL while it goes on. */
		enum step step;
		enum answer answers[STEP_COUNT];
		char tried[REMEDY_COUNT][VALUE_MAX]; /* "" where the setting is as it was. */
		char first_norm[VALUE_MAX];
		int norms_tried;
		bool says_no, has_keyboard, has_remote;
	} at;
};

static struct check *check_of(struct view *view)
{
	return CONTAINER_OF(view, struct check, view);
}

static struct output_status output_of(const struct check *check)
{
	struct output_status status;

	output_get_status(view_output(&check->view), &status);
	return status;
}

/* NULL takes it back. The size is tried on this view alone, which spares the console's programs. */
static bool try(struct check *check, enum remedy remedy, const char *value)
{
	struct error unheard;

	if (!value && !*check->at.tried[remedy])
		return true;
	if (remedy != MODE && view_override(&check->view, remedy_keys[remedy], value, &unheard) < 0)
		return false;
	text_copy(check->at.tried[remedy], VALUE_MAX, value ? value : "");
	return true;
}

/* Each remedy returns false, with the setting as it was, once it has nothing more to try. */

static bool try_next_norm(struct check *check)
{
	static const char *const usual[] = { "pal", "ntsc" };
	const int count = ARRAY_LEN(usual);
	struct progress *at = &check->at;

	while (*at->first_norm) {
		int index = at->norms_tried++;
		const char *norm =
			index < count ? usual[index]
				      : output_norm_at(view_output(&check->view), index - count);

		if (!norm || (at->step == PICTURE && index >= count))
			break;
		if (strcmp(norm, at->first_norm) == 0 || strcmp(norm, "mono") == 0 ||
		    (index >= count && (strcmp(norm, "pal") == 0 || strcmp(norm, "ntsc") == 0)))
			continue;
		if (try(check, NORM, norm)) {
			timer_start(&check->trial, TRIAL_MS);
			return true;
		}
	}
	at->norms_tried = 0;
	try(check, NORM, NULL);
	return false;
}

static bool try_more_overscan(struct check *check)
{
	struct output_status output = output_of(check);
	int percent = MAX(check->view.settings->overscan, 0);
	char text[VALUE_MAX];

	if (check->view.settings->overscan == OVERSCAN_AUTO && output.height)
		percent = (output.height - output.layout.safe.height) * 50 / output.height;
	snprintf(text, sizeof(text), "%d", percent + 1);
	if (percent < OVERSCAN_MOST && try(check, OVERSCAN, text))
		return true;
	try(check, OVERSCAN, NULL);
	return false;
}

static struct grid_size reading_size(const struct check *check)
{
	struct grid_size size = settings_plan_console(check->view.settings).size;

	if (*check->at.tried[MODE])
		mode_parse(check->at.tried[MODE], &size, NULL);
	return size;
}

static bool try_larger_text(struct check *check)
{
	const char *mode = mode_step(reading_size(check), -1);
	struct grid_size size;

	/* The question needs the room of System mode. */
	if (mode && mode_parse(mode, &size, NULL) == 0 && size.cols >= mode_size(MODE_SYSTEM).cols)
		return try(check, MODE, mode);
	try(check, MODE, NULL);
	return false;
}

static const struct prompt {
	const char *name, *title, *text;
	bool (*mend)(struct check *check); /* For a question of yes or no. */
	enum remedy remedy;
	const char *button; /* For any other. */
} questions[STEP_COUNT] = {
	[PICTURE] = { "picture", "TV check",
		      "Sit where you usually do. If this picture is steady, press Enter, or OK on "
		      "the remote.",
		      .remedy = NORM, .button = "Start" },
	[COLOUR] = { "colour", "Colour", "Are these bars in colour?", .mend = try_next_norm,
		     .remedy = NORM },
	[EDGES] = { "edges", "Edges",
		    "Can you see a white line along all four edges? Each No moves it inwards.",
		    .mend = try_more_overscan, .remedy = OVERSCAN },
	[READING] = { "reading", "Reading", "Can you read this line easily from your seat?",
		      .mend = try_larger_text, .remedy = MODE },
	[LAYOUT] = { "layout", "Keyboard", "Type the sign @ as it is marked on your keyboard.",
		     .button = "Skip" },
	[RED_KEY] = { "red_key", "Remote", "Press the red key on the TV's remote.",
		      .button = "Nothing happens" },
	[TEXT_KEY] = { "text_key", "Remote",
		       "Press TEXT on the remote. If the TV's own Teletext comes up, leave that "
		       "again.",
		       .button = "Nothing happens" },
	[LAST] = { "keep", "Finished", "The report is where you typed the command.",
		   .button = "Close" },
};

static bool has_changes(const struct check *check)
{
	return *check->at.tried[NORM] || *check->at.tried[OVERSCAN] || *check->at.tried[MODE];
}

static bool is_yes_or_no(const struct check *check)
{
	return questions[check->at.step].mend || (check->at.step == LAST && has_changes(check));
}

/* Drawing */

static cell_t pen(const struct screen *screen, int ink, int paper)
{
	return cell_pen(screen->palette.entries[ink], screen->palette.entries[paper], 0);
}

/* Returns the next row. */
static int print(struct screen *screen, int y, const char *text, int ink)
{
	struct grid_size size = grid_size(screen->grid);

	for (; *text && y < size.rows; y++) {
		size_t length = wrap_length(text, size.cols - 2 * MARGIN);
		char line[GRID_MAX_COLS + 1];

		text_copy(line, length + 1, text);
		grid_print(screen->grid, y, MARGIN, line, pen(screen, ink, BLACK));
		text += length + (text[length] == ' ');
	}
	return y;
}

static void draw_bars(struct screen *screen, int top)
{
	static const int bars[] = { WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE };
	int width = (grid_size(screen->grid).cols - 2 * MARGIN) / (int)ARRAY_LEN(bars);

	for (int y = top; y < top + BARS_HEIGHT; y++)
		for (int i = 0; i < (int)ARRAY_LEN(bars); i++)
			row_erase(grid_row(screen->grid, y), MARGIN + i * width,
				  MARGIN + (i + 1) * width, pen(screen, bars[i], bars[i]));
}

/* The chosen one has arrows too, for a set that shows no colour. */
static int draw_button(struct screen *screen, int y, int x, const char *label, bool is_chosen)
{
	char text[32];

	snprintf(text, sizeof(text), is_chosen ? "> %s <" : "  %s  ", label);
	return grid_print(screen->grid, y, x, text,
			  is_chosen ? pen(screen, BLACK, YELLOW) : pen(screen, WHITE, BLACK));
}

static void draw_trials(struct check *check, int y)
{
	for (enum remedy remedy = 0; remedy < REMEDY_COUNT; remedy++) {
		char line[2 * VALUE_MAX];

		snprintf(line, sizeof(line), "%s = %s", remedy_keys[remedy],
			 check->at.tried[remedy]);
		if (*check->at.tried[remedy] &&
		    (check->at.step == LAST ||
		     (check->at.step <= READING && questions[check->at.step].remedy == remedy)))
			y = print(check->view.screen, y, line, CYAN);
	}
}

static void draw(struct check *check)
{
	const struct prompt *question = &questions[check->at.step];
	struct screen *screen = check->view.screen;
	struct grid_size size = mode_size(MODE_SYSTEM), reading = reading_size(check);
	int height = size.rows;

	if (check->at.step == READING && !check->at.ending)
		size = (struct grid_size){ MAX(reading.cols, size.cols),
					   MAX(reading.rows, height) };
	if (grid_resize(screen->grid, size, NULL, 0) < 0)
		return;
	palette_init_default(&screen->palette);
	grid_erase_rows(screen->grid, 0, size.rows, pen(screen, WHITE, BLACK));
	screen->test_card = check->at.step == EDGES && !check->at.ending;
	view_redraw(&check->view);
	if (check->at.ending) {
		print(screen, MARGIN, "To check the TV, run: sudo tvcon doctor --check", WHITE);
		return;
	}

	int top = (size.rows - height) / 2 + 1, buttons = top + height - 5;
	bool asks_to_keep = check->at.step == LAST && has_changes(check);
	int y = print(screen, top, question->title, YELLOW) + 1;

	y = print(screen, y, asks_to_keep ? "Keep these settings?" : question->text, WHITE) + 1;
	if (check->at.step == COLOUR) {
		draw_bars(screen, y);
		y += BARS_HEIGHT + 1;
	} else if (check->at.step == READING) {
		y = print(screen, y, "Bill8B mrn 0O 1lI ~/.ssh", WHITE) + 1;
	}
	draw_trials(check, y);
	if (is_yes_or_no(check))
		draw_button(screen, buttons,
			    draw_button(screen, buttons, MARGIN, "Yes", !check->at.says_no) + 1,
			    "No", check->at.says_no);
	else
		draw_button(screen, buttons, MARGIN, question->button, true);
	print(screen, buttons + 2,
	      is_yes_or_no(check)	  ? "Arrows, then Enter or OK"
	      : check->at.step == PICTURE ? "Esc or Back stops the check"
					  : "Enter or OK chooses that",
	      CYAN);
}

/* The course of the check */

static void conclude(struct check *check, const char *ending)
{
	if (check->at.ending)
		return;
	check->at.ending = ending;
	timer_stop(&check->trial);
	timer_stop(&check->patience);
	for (enum remedy remedy = 0; remedy < REMEDY_COUNT; remedy++)
		if (check->at.answers[LAST] != YES)
			try(check, remedy, NULL);
	if (view_is_shown(&check->view))
		view_leave(&check->view);
}

static bool applies(const struct check *check, enum step step)
{
	if (step == LAYOUT)
		return check->at.has_keyboard;
	return step != TEXT_KEY || check->at.has_remote;
}

static void answer(struct check *check, enum answer answer)
{
	struct progress *at = &check->at;

	timer_stop(&check->trial);
	at->answers[at->step] = answer;
	at->says_no = false;
	if (at->step == LAST) {
		conclude(check, "done");
		return;
	}
	do
		at->step++;
	while (!applies(check, at->step));
}

static void say_yes(struct check *check)
{
	const struct progress *at = &check->at;
	bool was_mended = at->step == PICTURE ? *at->tried[NORM] : at->answers[at->step] == NO;

	answer(check, was_mended ? MENDED : YES);
}

static void say_no(struct check *check)
{
	struct progress *at = &check->at;

	at->says_no = true;
	at->answers[at->step] = NO;
	if (at->step == LAST || !questions[at->step].mend(check)) {
		/* Go back to the norm that at least gave a picture. */
		if (at->step == COLOUR && at->answers[PICTURE] == MENDED)
			try(check, NORM, at->first_norm);
		answer(check, NO);
	}
}

static void on_trial_over(void *user)
{
	struct check *check = user;

	if (check->at.step == COLOUR)
		say_no(check);
	else if (!try_next_norm(check))
		timer_start(&check->trial, TRIAL_MS);
	draw(check);
}

static void on_silence(void *check)
{
	conclude(check, "unanswered");
}

static void on_leaving(void *check)
{
	conclude(check, "stopped");
}

static void choose(struct check *check, const struct key *key)
{
	int letter = key->sym == KEYSYM_TEXT && key->text < 128 ? tolower((int)key->text) : 0;
	bool is_enter = key->sym == KEYSYM_ENTER;

	if (key->sym >= KEYSYM_UP && key->sym <= KEYSYM_LEFT)
		check->at.says_no = key->sym == KEYSYM_RIGHT || key->sym == KEYSYM_DOWN;
	else if (letter == 'y' || (is_enter && !check->at.says_no))
		say_yes(check);
	else if (letter == 'n' || is_enter)
		say_no(check);
}

static void take_key(struct check *check, const struct key *key)
{
	struct progress *at = &check->at;

	if (is_yes_or_no(check)) {
		choose(check, key);
	} else if (at->step == LAYOUT && key->sym == KEYSYM_TEXT && !key->remote) {
		answer(check, key->text == '@' ? YES : NO);
	} else if (key->sym == (at->step == RED_KEY ? KEYSYM_RED : KEYSYM_TELETEXT) &&
		   (at->step == RED_KEY || at->step == TEXT_KEY)) {
		answer(check, YES);
	} else if (key->sym == KEYSYM_ENTER && at->step == PICTURE) {
		say_yes(check);
		text_copy(at->first_norm, VALUE_MAX, output_of(check).norm);
		at->norms_tried = 0;
	} else if (key->sym == KEYSYM_ENTER) {
		answer(check, at->step == LAYOUT ? SKIPPED : at->step == LAST ? YES : NO);
	}
}

static bool check_key(struct view *view, const struct key *key)
{
	struct check *check = check_of(view);

	if (check->at.ending)
		view_leave(view);
	if (key->repeat || check->at.ending)
		return true;
	check->at.has_remote |= key->remote;
	check->at.has_keyboard |= !key->remote;
	timer_start(&check->patience, PATIENCE_MS);
	if (check->at.step == COLOUR && check->at.answers[COLOUR] == NO)
		timer_start(&check->trial, TRIAL_MS);
	if (key->sym == KEYSYM_ESCAPE)
		conclude(check, "stopped");
	else
		take_key(check, key);
	draw(check);
	return true;
}

int check_begin(struct view *view, struct error *error)
{
	struct check *check = check_of(view);

	if (check->is_held)
		return error_set(error, -EBUSY, "a check is already running");
	check->is_held = true;
	check->at = (struct progress){ 0 };
	text_copy(check->at.first_norm, VALUE_MAX, output_of(check).norm);
	timer_stop(&check->leaving);
	timer_start(&check->patience, PATIENCE_MS);
	if (*check->at.first_norm)
		timer_start(&check->trial, FIRST_TRIAL_MS);
	draw(check);
	view_show(view);
	return 0;
}

void check_add_result(struct view *view, struct buffer *out)
{
	const struct progress *at = &check_of(view)->at;
	const char *comma = "";

	if (!at->ending)
		return;
	buffer_printf(out, "{\"ending\":\"%s\",\"remote\":%s,\"answers\":{", at->ending,
		      at->has_remote ? "true" : "false");
	for (enum step step = 0; step < STEP_COUNT; step++)
		buffer_printf(out, "%s\"%s\":\"%s\"", step ? "," : "", questions[step].name,
			      answer_names[at->answers[step]]);
	buffer_add_text(out, "},\"keep\":{");
	for (enum remedy remedy = 0; remedy < REMEDY_COUNT; remedy++) {
		if (!*at->tried[remedy])
			continue;
		buffer_printf(out, "%s\"%s\":\"%s\"", comma, remedy_keys[remedy],
			      at->tried[remedy]);
		comma = ",";
	}
	buffer_add_text(out, "}}\n");
}

void check_end(struct view *view)
{
	struct check *check = check_of(view);

	conclude(check, "stopped");
	for (enum remedy remedy = 0; remedy < REMEDY_COUNT; remedy++)
		try(check, remedy, NULL);
	check->is_held = false;
}

/* Leaving ends it, but not from here: the stage may be midway through another change. */
static void check_shown(struct view *view, bool is_shown)
{
	if (is_shown)
		draw(check_of(view));
	else
		timer_start(&check_of(view)->leaving, 0);
}

/* It has no cells until it is first shown. */
static int check_init(struct view *view)
{
	struct check *check = check_of(view);

	check->at.ending = "stopped";
	timer_init(&check->trial, view->loop, on_trial_over, check);
	timer_init(&check->patience, view->loop, on_silence, check);
	timer_init(&check->leaving, view->loop, on_leaving, check);
	view->screen =
		screen_create((struct grid_size){ GRID_MIN_COLS, GRID_MIN_ROWS }, 0, view->theme);
	return view->screen ? 0 : -ENOMEM;
}

static void check_finish(struct view *view)
{
	struct check *check = check_of(view);

	timer_stop(&check->trial);
	timer_stop(&check->patience);
	timer_stop(&check->leaving);
	screen_destroy(view->screen);
}

const struct view_type check_view_type = {
	.size = sizeof(struct check),
	.takes_remote = true,
	.init = check_init,
	.finish = check_finish,
	.shown = check_shown,
	.key = check_key,
};
