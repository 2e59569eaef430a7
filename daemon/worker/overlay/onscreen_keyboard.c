#include "daemon/worker/overlay/onscreen_keyboard.h"

#include <ctype.h>
#include <string.h>

enum { COLS = 14, ROWS = 7, WIDEST_KEY = 4 };
enum { BLACK = 0, YELLOW = 11, CYAN = 14, WHITE = 15, NAVY = 17 };

/* A capital stands for one of the keys below, which is as wide as its run. */
/* clang-format off */
static const char layout[ROWS][COLS + 1] = {
	"abcdefghijklmn",
	"opqrstuvwxyz.-",
	"1234567890_@/:",
	"!?#$%&*+=,;'\"~",
	"()[]{}<>\\|^`TT",
	"SSSPPPPPBBBEEE",
	"CCCXXLUDRMMMHH",
};
/* clang-format on */

static const struct special {
	const char *label;
	struct key key;
} specials['Z' - 'A' + 1] = {
	['B' - 'A'] = { "Delete", { .sym = KEYSYM_BACKSPACE } },
	['C' - 'A'] = { "Ctrl", { .modifiers = MODIFIER_CTRL } },
	['D' - 'A'] = { "↓", { .sym = KEYSYM_DOWN } },
	['E' - 'A'] = { "Enter", { .sym = KEYSYM_ENTER } },
	['H' - 'A'] = { "Hide", { .sym = KEYSYM_OTHER } },
	['L' - 'A'] = { "←", { .sym = KEYSYM_LEFT } },
	['M' - 'A'] = { "Menu", { .sym = KEYSYM_MENU } },
	['P' - 'A'] = { "Space", { .text = ' ' } },
	['R' - 'A'] = { "→", { .sym = KEYSYM_RIGHT } },
	['S' - 'A'] = { "Shift", { .modifiers = MODIFIER_SHIFT } },
	['T' - 'A'] = { "Tab", { .sym = KEYSYM_TAB } },
	['U' - 'A'] = { "↑", { .sym = KEYSYM_UP } },
	['X' - 'A'] = { "Esc", { .sym = KEYSYM_ESCAPE } },
};

struct place {
	int top, left, key_width;
};

static const struct special *special_for(char code)
{
	return code >= 'A' && code <= 'Z' ? &specials[code - 'A'] : NULL;
}

static char chosen(const struct onscreen_keyboard *keyboard)
{
	return layout[keyboard->at.y][keyboard->at.x];
}

static uint32_t character_for(const struct onscreen_keyboard *keyboard, char code)
{
	return (uint32_t)(keyboard->modifiers & MODIFIER_SHIFT ? toupper(code) : code);
}

/* Shift holds for one key; pressed twice, until it is pressed again. */
static void toggle(struct onscreen_keyboard *keyboard, unsigned modifier)
{
	bool locks = modifier == MODIFIER_SHIFT && keyboard->modifiers & modifier &&
		     !keyboard->caps_lock;

	if (modifier == MODIFIER_SHIFT)
		keyboard->caps_lock = locks;
	if (!locks)
		keyboard->modifiers ^= modifier;
}

static bool press(struct onscreen_keyboard *keyboard, struct key *typed)
{
	const struct special *special = special_for(chosen(keyboard));

	*typed = special ? special->key
			 : (struct key){ .text = character_for(keyboard, chosen(keyboard)) };
	if (typed->modifiers) {
		toggle(keyboard, typed->modifiers);
		return false;
	}
	keyboard->is_on = typed->sym != KEYSYM_OTHER;
	if (typed->sym != KEYSYM_MENU)
		typed->modifiers =
			keyboard->modifiers &
			~(typed->sym == KEYSYM_TEXT || keyboard->caps_lock ? MODIFIER_SHIFT : 0);
	keyboard->modifiers = keyboard->caps_lock ? MODIFIER_SHIFT : 0;
	return keyboard->is_on;
}

/* It goes round at the edges, so that no key is more than ten presses from another. */
static void move(struct onscreen_keyboard *keyboard, int down, int right)
{
	char from = chosen(keyboard);

	keyboard->at.y = (keyboard->at.y + down + ROWS) % ROWS;
	while (right && chosen(keyboard) == from)
		keyboard->at.x = (keyboard->at.x + right + COLS) % COLS;
}

bool onscreen_keyboard_key(struct onscreen_keyboard *keyboard, const struct key *key,
			   struct key *typed)
{
	*typed = (struct key){ .sym = key->sym, .text = key->text };
	if (key->sym == KEYSYM_ENTER)
		return press(keyboard, typed);
	if (key->sym == KEYSYM_ESCAPE)
		keyboard->is_on = false;
	move(keyboard, (key->sym == KEYSYM_DOWN) - (key->sym == KEYSYM_UP),
	     (key->sym == KEYSYM_RIGHT) - (key->sym == KEYSYM_LEFT));
	return key->sym == KEYSYM_TEXT || key->sym == KEYSYM_BACKSPACE;
}

static struct place place_on(const struct screen *screen)
{
	struct grid_size size = grid_size(screen->grid);
	int key_width = CLAMP(size.cols / COLS, 1, WIDEST_KEY), low = MAX(size.rows - ROWS, 0);
	int cursor = screen->cursor.y + grid_view_offset(screen->grid);

	return (struct place){ cursor < low ? low : MIN(cursor - ROWS, 0),
			       MAX((size.cols - COLS * key_width) / 2, 0), key_width };
}

bool onscreen_keyboard_point(struct onscreen_keyboard *keyboard, const struct screen *screen,
			     struct grid_point cell)
{
	struct place place = place_on(screen);
	struct grid_point at = { cell.y - place.top, (cell.x - place.left) / place.key_width };

	if (at.y < 0 || at.y >= ROWS || cell.x < place.left || at.x >= COLS)
		return false;
	keyboard->at = at;
	return true;
}

static cell_t pen_for(const struct onscreen_keyboard *keyboard, const struct palette *palette,
		      char code)
{
	const struct special *special = special_for(code);
	int ink = special ? CYAN : WHITE, paper = NAVY;

	if (code == chosen(keyboard) || (special && special->key.modifiers & keyboard->modifiers)) {
		ink = BLACK;
		paper = code == chosen(keyboard) ? YELLOW : CYAN;
	}
	return cell_pen(palette->entries[ink], palette->entries[paper], 0);
}

static void draw_row(const struct onscreen_keyboard *keyboard, struct screen *shown,
		     struct place place, int row)
{
	int y = place.top + row, cols = grid_size(shown->grid).cols;

	grid_erase_rows(shown->grid, y, y + 1, cell_pen(0, shown->palette.entries[NAVY], 0));
	for (int col = 0, span; col < COLS; col += span) {
		char code = layout[row][col];
		const struct special *special = special_for(code);
		const char plain[] = { (char)character_for(keyboard, code), '\0' };
		const char *label = code == 'S' && keyboard->caps_lock ? "CAPS"
				    : special			       ? special->label
								       : plain;
		cell_t pen = pen_for(keyboard, &shown->palette, code);

		span = (int)strspn(&layout[row][col], (const char[]){ code, '\0' });

		int x = place.left + col * place.key_width, width = span * place.key_width;
		int length = span == 1 ? 1 : (int)strlen(label);

		row_erase(grid_row(shown->grid, y), MIN(x, cols), MIN(x + width, cols), pen);
		grid_print(shown->grid, y, x + MAX(width - length, 0) / 2, label, pen);
	}
}

void onscreen_keyboard_draw(const struct onscreen_keyboard *keyboard, const struct screen *screen,
			    struct screen *shown)
{
	struct place place = place_on(screen);
	int end = MIN(ROWS, grid_size(shown->grid).rows - place.top);

	for (int row = MAX(-place.top, 0); row < end; row++)
		draw_row(keyboard, shown, place, row);
}
