#include "daemon/worker/view/pages/search.h"

#include <string.h>
#include <utf8proc.h>

#define PROMPT "Find: "

static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 ";

/* After the letters in the strip. Up and Down move by a stride. */
enum { RUB_OUT = sizeof(letters) - 1, GO, CHOICES, STRIDE = 6 };

void query_open(struct query *query)
{
	query->selected = GO;
	query->line.stale = true;
}

static enum prompt_state choose(struct query *query)
{
	if (query->selected == GO)
		return query->line.length ? PROMPT_DONE : PROMPT_CANCELLED;
	if (query->selected == RUB_OUT)
		query_line_rub_out(&query->line);
	else
		query_line_add(&query->line, (uint32_t)letters[query->selected]);
	return PROMPT_OPEN;
}

enum prompt_state query_key(struct query *query, const struct key *key)
{
	static const int moves[] = { [KEYSYM_UP] = -STRIDE,
				     [KEYSYM_DOWN] = STRIDE,
				     [KEYSYM_RIGHT] = 1,
				     [KEYSYM_LEFT] = -1 };

	if (key->sym == KEYSYM_ENTER)
		return choose(query);
	if (key->sym == KEYSYM_ESCAPE)
		return PROMPT_CANCELLED;
	if (key->sym == KEYSYM_TEXT)
		query->selected = GO;
	if (query_line_key(&query->line, key))
		return PROMPT_OPEN;
	if (key->sym >= ARRAY_LEN(moves) || !moves[key->sym])
		return PROMPT_NOT_MINE;
	query->selected = (query->selected + moves[key->sym] + CHOICES) % CHOICES;
	return PROMPT_OPEN;
}

void query_draw(const struct query *query, struct page_cells *cells)
{
	const int y = PAGE_LABEL_ROW - 1, x = (int)strlen(PROMPT);
	struct buffer text = { 0 };

	query_line_add_text(&query->line, PAGE_COLS - x - 1, &text);
	buffer_add_byte(&text, '_');
	page_cells_print_bar(cells, y, PROMPT);
	page_cells_print(cells, y, x, buffer_text(&text), PAGE_YELLOW, PAGE_BLUE);
	buffer_free(&text);
	page_cells_print_bar(cells, PAGE_LABEL_ROW, letters);
	page_cells_print(cells, PAGE_LABEL_ROW, RUB_OUT, "←", PAGE_CYAN, PAGE_BLUE);
	page_cells_print(cells, PAGE_LABEL_ROW, GO, "Go", PAGE_GREEN, PAGE_BLUE);
	page_cells_highlight(cells, PAGE_LABEL_ROW, query->selected, query->selected == GO ? 2 : 1);
}

/* Text in the form that is compared, and the cell that each character came from. */
struct folded {
	uint32_t text[PAGE_CELLS + PAGE_ROWS];
	uint16_t cells[PAGE_CELLS + PAGE_ROWS];
	int length;
};

static uint32_t fold(uint32_t codepoint)
{
	utf8proc_int32_t parts[4];
	int boundary = 0;

	if (codepoint <= CODE_MASK)
		return codepoint >= 'A' && codepoint <= 'Z' ? codepoint - 'A' + 'a' : codepoint;

	utf8proc_ssize_t count = utf8proc_decompose_char(
		(utf8proc_int32_t)codepoint, parts, ARRAY_LEN(parts),
		UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK, &boundary);

	return count == 1 ? (uint32_t)parts[0] : codepoint;
}

static void add_folded(struct folded *folded, uint32_t codepoint, int cell)
{
	if (!codepoint ||
	    (codepoint == ' ' && (folded->length == 0 || folded->text[folded->length - 1] == ' ')))
		return;
	folded->cells[folded->length] = (uint16_t)cell;
	folded->text[folded->length++] = fold(codepoint);
}

int search_mark(struct page_cells *cells, const struct query *query)
{
	struct folded page, words;
	int matches = 0;

	page.length = words.length = 0;
	for (int i = 0; i < query->line.length; i++)
		add_folded(&words, query->line.text[i], 0);
	for (int y = 1; y < PAGE_ROWS; y++)
		for (int x = 0; x <= PAGE_COLS; x++)
			add_folded(&page, x < PAGE_COLS ? page_cell_text(&cells->at[y][x]) : ' ',
				   y * PAGE_COLS + x);

	for (int at = 0; words.length > 0 && at + words.length <= page.length; at++) {
		if (page.text[at] != words.text[0] ||
		    memcmp(page.text + at, words.text,
			   (size_t)words.length * sizeof(*words.text)) != 0)
			continue;
		matches++;
		for (int i = at; i < at + words.length; i++)
			if (page.text[i] != ' ')
				page_cells_highlight(cells, page.cells[i] / PAGE_COLS,
						     page.cells[i] % PAGE_COLS, 1);
		at += words.length - 1;
	}
	return matches;
}

static struct tuning next_subpage(const struct service *service, struct tuning at)
{
	if (at.index + 1 < service_count(service, at.number))
		return (struct tuning){ at.number, at.index + 1 };
	return (struct tuning){ service_step(service, at.number, 1), 0 };
}

/* Objects could take too long over a whole service, so this goes no further than Level 1.5. */
static bool has_match(const struct service *service, enum page_level level, unsigned region,
		      struct tuning at, const struct query *query)
{
	struct receiver receiver = service_receiver(service, at.number, level, region);
	struct page_cells cells;
	struct page page;

	if (at.index >= service_count(service, at.number))
		return false;
	service_get(service, at.number, at.index, &page);
	receiver.level = MIN(receiver.level, LEVEL_1_5);
	page_decode_with(&receiver, &page, &cells);
	return !(page.flags & PAGE_DATA) && search_mark(&cells, query) > 0;
}

bool search_service(const struct service *service, enum page_level level, unsigned region,
		    const struct query *query, bool after, struct tuning *at)
{
	struct tuning trial = after ? next_subpage(service, *at) : *at;

	for (size_t tries = 0; tries <= service_size(service) && trial.number; tries++) {
		if (has_match(service, level, region, trial, query)) {
			*at = trial;
			return true;
		}
		trial = next_subpage(service, trial);
	}
	return false;
}
