#include "daemon/worker/view/pages/query.h"

#include <string.h>

static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 ";

/* After the letters in the strip. Up and Down move by a stride. */
enum { RUB_OUT = sizeof(letters) - 1, GO, CHOICES, STRIDE = 6 };

void query_open(struct query *query)
{
	query->selected = GO;
	query->stale = true;
}

static void add(struct query *query, uint32_t codepoint)
{
	if (query->stale)
		query->length = 0;
	query->stale = false;
	if (query->length < QUERY_MAX && page_character_is_valid(codepoint))
		query->text[query->length++] = codepoint;
}

static void rub_out(struct query *query)
{
	query->stale = false;
	query->length = MAX(query->length - 1, 0);
}

static enum prompt_state choose(struct query *query)
{
	if (query->selected == GO)
		return query->length ? PROMPT_DONE : PROMPT_CANCELLED;
	if (query->selected == RUB_OUT)
		rub_out(query);
	else
		add(query, (uint32_t)letters[query->selected]);
	return PROMPT_OPEN;
}

enum prompt_state query_key(struct query *query, const struct key *key)
{
	static const int moves[] = { [KEYSYM_UP] = -STRIDE,
				     [KEYSYM_DOWN] = STRIDE,
				     [KEYSYM_RIGHT] = 1,
				     [KEYSYM_LEFT] = -1 };

	switch (key->sym) {
	case KEYSYM_ENTER:
		return choose(query);
	case KEYSYM_ESCAPE:
		return PROMPT_CANCELLED;
	case KEYSYM_TEXT:
		add(query, key->text);
		query->selected = GO;
		return PROMPT_OPEN;
	case KEYSYM_BACKSPACE:
		rub_out(query);
		return PROMPT_OPEN;
	default:
		if (key->sym >= ARRAY_LEN(moves) || !moves[key->sym])
			return PROMPT_NOT_MINE;
		query->selected = (query->selected + moves[key->sym] + CHOICES) % CHOICES;
		return PROMPT_OPEN;
	}
}

void query_draw(const struct query *query, struct page_cells *cells)
{
	const int y = PAGE_LABEL_ROW - 1, x = (int)strlen("Find: ");

	page_cells_print_bar(cells, y, "Find:");
	for (int i = 0; i <= query->length; i++) {
		cells->at[y][x + i].code = i < query->length ? query->text[i] : '_';
		cells->at[y][x + i].fg = PAGE_YELLOW;
	}
	page_cells_print_bar(cells, PAGE_LABEL_ROW, letters);
	page_cells_print(cells, PAGE_LABEL_ROW, RUB_OUT, "←", PAGE_CYAN, PAGE_BLUE);
	page_cells_print(cells, PAGE_LABEL_ROW, GO, "Go", PAGE_GREEN, PAGE_BLUE);
	page_cells_highlight(cells, PAGE_LABEL_ROW, query->selected, query->selected == GO ? 2 : 1);
}
