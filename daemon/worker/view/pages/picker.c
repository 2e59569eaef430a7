#include "daemon/worker/view/pages/picker.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_DIGITS = 3, COLOUR_KEYS = LINK_CYAN + 1 };

static const struct {
	const char *label;
	char key;
} tools[] = { { "Go", 'p' },   { "Index", 'i' }, { "Hold", 'h' }, { "Reveal", 'v' },
	      { "Zoom", 'z' }, { "Find", 'f' },	 { "Help", '?' }, { "Exit", 'q' } };

static void add(struct picker *picker, struct target target)
{
	if (picker->count < PICKER_MAX)
		picker->targets[picker->count++] = target;
}

static bool is_digit(char character)
{
	return character >= '0' && character <= '9';
}

static bool is_letter(char character)
{
	return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/* The page number that stands alone at text[at], or PAGE_NONE. */
static unsigned number_at(const char *text, int at)
{
	char digits[] = { text[at], text[at + 1], text[at + 2], '\0' };
	char after = text[at + NUMBER_DIGITS];
	unsigned number = page_number_parse(digits);

	if ((at > 0 && is_digit(text[at - 1])) || is_digit(after))
		return PAGE_NONE;
	return page_number_is_decimal(number) || !is_letter(after) ? number : PAGE_NONE;
}

static void add_numbers(struct picker *picker, const struct page_cell row[PAGE_COLS], int y,
			const struct service *service)
{
	char text[PAGE_COLS + 1] = "";
	int columns[PAGE_COLS], length = 0;

	for (int x = 0; x < PAGE_COLS; x++) {
		uint32_t codepoint = page_cell_text(&row[x]);

		if (codepoint) {
			text[length] = codepoint < CODE_MASK ? (char)codepoint : ' ';
			columns[length++] = x;
		}
	}
	for (int at = 0; at + NUMBER_DIGITS <= length; at++) {
		unsigned number = number_at(text, at);
		int x = columns[at], width = columns[at + NUMBER_DIGITS - 1] + 1 - x;

		if (service ? service_count(service, number) > 0 : page_number_is_decimal(number))
			add(picker, (struct target){ y, x, width, 0, { number, SUBCODE_ANY } });
	}
}

/* Narrows a target to the text in one colour. False if there is none. */
static bool find_label(const struct page_cell row[PAGE_COLS], enum page_colour colour,
		       struct target *target)
{
	int first = -1, last = -1;

	for (int x = 0; x < PAGE_COLS; x++) {
		if (page_cell_text(&row[x]) <= ' ' ||
		    (row[x].fg % PAGE_COLOURS != colour && row[x].bg % PAGE_COLOURS != colour))
			continue;
		first = first < 0 ? x : first;
		last = x;
	}
	if (first >= 0) {
		target->x = first;
		target->width = last + 1 - first;
	}
	return first >= 0;
}

/* A label that is not in its key's colour is taken to be in its key's quarter of the row. */
static void add_labels(struct picker *picker, const struct page *page,
		       const struct page_cell row[PAGE_COLS])
{
	const int quarter = PAGE_COLS / COLOUR_KEYS;

	for (int key = 0; key < COLOUR_KEYS; key++) {
		struct target target = { PAGE_LABEL_ROW, key * quarter, quarter, 0,
					 page->links[key] };

		if (!target.link.number)
			continue;
		if (!find_label(row, link_colour(key), &target) && key == LINK_CYAN)
			find_label(row, PAGE_BLUE, &target);
		add(picker, target);
	}
}

void picker_scan(struct picker *picker, const struct page *page, const struct page_cells *cells,
		 const struct service *service)
{
	picker->count = 0;
	for (int i = 0, x = 0; i < (int)ARRAY_LEN(tools); i++) {
		int width = (int)strlen(tools[i].label);

		add(picker, (struct target){ .x = x, .width = width, .tool = tools[i].key });
		x += width + 1;
	}
	for (int y = 1; y < PAGE_LABEL_ROW; y++)
		add_numbers(picker, cells->at[y], y, service);

	int before_labels = picker->count;

	add_labels(picker, page, cells->at[PAGE_LABEL_ROW]);
	if (picker->count == before_labels)
		add_numbers(picker, cells->at[PAGE_LABEL_ROW], PAGE_LABEL_ROW, service);
	picker->first_on_page = picker->count > (int)ARRAY_LEN(tools) ? ARRAY_LEN(tools) : 0;
}

/* The nearest in the next row that has any, going round. */
static int move_vertically(const struct picker *picker, int from, int direction)
{
	const struct target *start = &picker->targets[from];
	int best = from, least = INT_MAX;

	for (int i = 0; i < picker->count; i++) {
		const struct target *target = &picker->targets[i];
		int rows = ((target->y - start->y) * direction + PAGE_ROWS) % PAGE_ROWS;
		int across = abs(2 * (target->x - start->x) + target->width - start->width);
		int distance = rows * 2 * PAGE_COLS + across;

		if (rows > 0 && distance < least) {
			least = distance;
			best = i;
		}
	}
	return best;
}

int picker_move(const struct picker *picker, int from, enum keysym arrow)
{
	if (arrow == KEYSYM_UP || arrow == KEYSYM_DOWN)
		return move_vertically(picker, from, arrow == KEYSYM_DOWN ? 1 : -1);
	if (arrow == KEYSYM_LEFT || arrow == KEYSYM_RIGHT)
		return (from + (arrow == KEYSYM_RIGHT ? 1 : picker->count - 1)) % picker->count;
	return -1;
}

void picker_draw(const struct picker *picker, int selected, struct page_cells *cells)
{
	const struct target *target = &picker->targets[selected];

	page_cells_print_bar(cells, 0, "");
	for (size_t i = 0; i < ARRAY_LEN(tools); i++)
		page_cells_print(cells, 0, picker->targets[i].x, tools[i].label,
				 i % 2 ? PAGE_CYAN : PAGE_WHITE, PAGE_BLUE);
	page_cells_highlight(cells, target->y, target->x, target->width);
}
