#include "daemon/worker/view/pages/header.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "daemon/worker/view/pages/style.h"

enum { CLOCK_SIZE = 8, CLOCK_COL = PAGE_COLS - CLOCK_SIZE, HALF_HOUR = 30 * 60 };

static const char default_header[] = " tvcon" CYAN "%%#" WHITE "%%a %e %%b  " YELLOW "%H:%M:%S";

/* Each token is as long as what it stands for. */
struct token {
	const char *name;
	const char *format; /* For strftime(). */
};

static const struct token header_tokens[] = {
	{ "%%a", "%a" }, { "%%b", "%b" }, { "%d", "%d" }, { "%e", "%e" }, { "%m", "%m" },
	{ "%y", "%y" },	 { "%H", "%H" },  { "%M", "%M" }, { "%S", "%S" },
};

/* MRG's inserters used words, and wxTED still gives them to each new page. */
static const struct {
	const char *word, *token;
} header_words[] = {
	{ "mpp", "%%#" }, { "DAY", "%%a" }, { "MTH", "%%b" }, { "dd", "%d" },
	{ "hh", "%H" },	  { "nn", "%M" },   { "ss", "%S" },
};

static const struct token row_token = { "%%%%%%%%%%%%timedate", "%a %d %b  %H:%M/%S" };

static uint8_t *find(uint8_t row[PAGE_COLS], const char *name)
{
	return memmem(row, PAGE_COLS, name, strlen(name));
}

static uint8_t *find_word(uint8_t row[PAGE_COLS], const char *word)
{
	size_t size = strlen(word);

	for (size_t x = PAGE_ADDRESS_COLS; x + size <= PAGE_COLS; x++)
		if (memcmp(row + x, word, size) == 0 &&
		    (x == PAGE_ADDRESS_COLS || !isalpha(row[x - 1])) &&
		    (x + size == PAGE_COLS || !isalpha(row[x + size])))
			return row + x;
	return NULL;
}

/* DAY may be only a word, so it takes one that cannot be to show that these are meant. */
static void words_to_tokens(uint8_t row[PAGE_COLS])
{
	if (!find_word(row, "mpp") && !find_word(row, "MTH") && !find_word(row, "hh"))
		return;
	for (size_t i = 0; i < ARRAY_LEN(header_words); i++)
		for (uint8_t *at; (at = find_word(row, header_words[i].word));)
			memcpy(at, header_words[i].token, strlen(header_words[i].token));
}

static void put_time(uint8_t *at, size_t size, const char *format, const struct tm *time)
{
	char text[PAGE_COLS + 1];

	memset(at, ' ', size);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* The formats are all in this file. */
	size_t length = strftime(text, sizeof(text), format, time);
#pragma GCC diagnostic pop
	memcpy(at, text, MIN(length, size));
}

static void expand(uint8_t row[PAGE_COLS], const struct token *token, const struct tm *time)
{
	for (uint8_t *at; (at = find(row, token->name));)
		put_time(at, strlen(token->name), token->format, time);
}

/* As in %t+02, which is the time two half hours east of Greenwich. */
static void expand_world_times(uint8_t row[PAGE_COLS], time_t utc)
{
	const size_t size = strlen("%t+00");

	for (uint8_t *at = row; at + size <= row + PAGE_COLS; at++) {
		unsigned tens = at[3] - (unsigned)'0', units = at[4] - (unsigned)'0';
		struct tm time;

		if (at[0] != '%' || at[1] != 't' || (at[2] != '+' && at[2] != '-') || tens > 9 ||
		    units > 9)
			continue;

		time_t there =
			utc + (at[2] == '+' ? HALF_HOUR : -HALF_HOUR) * (int)(10 * tens + units);

		if (gmtime_r(&there, &time))
			put_time(at, size, "%H:%M", &time);
	}
}

static void expand_header(uint8_t row[PAGE_COLS], unsigned number, const struct tm *time)
{
	char digits[sizeof("FFF")];

	snprintf(digits, sizeof(digits), "%03X", number & 0xFFF);
	for (uint8_t *at; (at = find(row, "%%#"));)
		memcpy(at, digits, sizeof(digits) - 1);
	for (size_t i = 0; i < ARRAY_LEN(header_tokens); i++)
		expand(row, &header_tokens[i], time);
}

/* Makes the header's text ASCII from column `x`, whatever its mode and the page's alphabet. */
static void lay_over(struct page *page, int x)
{
	for (; x < PAGE_COLS; x++)
		page->characters[0][x] = page->codes[0][x] > ' ' ? page->codes[0][x] : 0;
}

void header_fill(struct page *page, unsigned number, const struct moment *moment)
{
	bool template = page->flags & PAGE_TEMPLATE;

	for (int y = 1; template && y < PAGE_ROWS; y++) {
		expand(page->codes[y], &row_token, &moment->local);
		expand_world_times(page->codes[y], moment->utc);
	}
	if (page->flags & PAGE_HEADLESS || page_row_is_blank(page, 0, PAGE_ADDRESS_COLS)) {
		page->flags &= ~PAGE_HEADLESS;
		page_print(page, 0, PAGE_ADDRESS_COLS, "%s", default_header);
		expand_header(page->codes[0], number, &moment->local);
		lay_over(page, PAGE_ADDRESS_COLS);
		return;
	}

	bool has_clock = false;

	if (template) {
		words_to_tokens(page->codes[0]);
		has_clock = find(page->codes[0], "%M");
		expand_header(page->codes[0], number, &moment->local);
	}
	if (!has_clock) {
		put_time(page->codes[0] + CLOCK_COL, CLOCK_SIZE, "%H:%M:%S", &moment->local);
		lay_over(page, CLOCK_COL);
	}
}
