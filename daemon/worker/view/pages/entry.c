#include "daemon/worker/view/pages/entry.h"

#include "base/text.h"

void entry_start_dialling(struct entry *entry, unsigned number)
{
	*entry = (struct entry){ { number >> 8, number >> 4 & 0xF, number & 0xF }, 0, true };
}

unsigned entry_number(const struct entry *entry)
{
	return (unsigned)(entry->digits[0] << 8 | entry->digits[1] << 4 | entry->digits[2]);
}

static enum prompt_state take_digit(struct entry *entry, uint32_t text)
{
	int digit = hex_digit((int)text);

	if (digit < 0 || (entry->at == 0 && (digit < 1 || digit > PAGE_MAGAZINES)))
		return PROMPT_NOT_MINE;
	entry->digits[entry->at] = (uint8_t)digit;
	if (entry->at == ENTRY_DIGITS - 1)
		return PROMPT_DONE;
	entry->at++;
	return PROMPT_OPEN;
}

static void roll(struct entry *entry, int direction)
{
	int lowest = entry->at == 0, count = entry->at == 0 ? PAGE_MAGAZINES : 10;
	uint8_t *digit = &entry->digits[entry->at];

	*digit = (uint8_t)(lowest + (*digit - lowest + direction + count) % count);
}

static enum prompt_state dial(struct entry *entry, enum keysym sym)
{
	if (sym == KEYSYM_UP || sym == KEYSYM_DOWN)
		roll(entry, sym == KEYSYM_UP ? 1 : -1);
	else if (sym == KEYSYM_LEFT || sym == KEYSYM_RIGHT)
		entry->at = CLAMP(entry->at + (sym == KEYSYM_RIGHT ? 1 : -1), 0, ENTRY_DIGITS - 1);
	else
		return sym == KEYSYM_ENTER ? PROMPT_DONE : PROMPT_NOT_MINE;
	return PROMPT_OPEN;
}

enum prompt_state entry_key(struct entry *entry, const struct key *key)
{
	if (key->sym == KEYSYM_TEXT)
		return key->repeat ? PROMPT_OPEN : take_digit(entry, key->text);
	if (key->sym == KEYSYM_ESCAPE || (key->sym == KEYSYM_BACKSPACE && entry->at <= 1))
		return PROMPT_CANCELLED;
	if (key->sym == KEYSYM_BACKSPACE) {
		entry->at--;
		return PROMPT_OPEN;
	}
	return entry->dialling ? dial(entry, key->sym) : PROMPT_NOT_MINE;
}

void entry_draw(const struct entry *entry, struct page_cells *cells)
{
	page_cells_print(cells, 0, 0, "P---    ", PAGE_GREEN, PAGE_BLACK);
	for (int i = 0; i < (entry->dialling ? ENTRY_DIGITS : entry->at); i++)
		cells->at[0][1 + i].code = (uint32_t) "0123456789ABCDEF"[entry->digits[i]];
	if (!entry->dialling)
		return;
	page_cells_highlight(cells, 0, 1 + entry->at, 1);
	page_cells_print_bar(cells, PAGE_LABEL_ROW, " ↑↓ change    ←→ next digit    OK go");
}
