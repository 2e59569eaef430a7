#include "teletext/header.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { CLOCK_PAIRS = 3, CLOCK_SIZE = 8, CLOCK_COL = PAGE_COLS - CLOCK_SIZE, HALF_HOUR = 30 * 60 };

static const char default_header[] = " tvcon\006%%#\007%%a %e %%b  \003%H:%M:%S";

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
	if (!time)
		return;
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* The formats are all in this file. */
	size_t length = strftime(text, sizeof(text), format, time);
#pragma GCC diagnostic pop
	memcpy(at, text, MIN(length, size));
}

static bool is_separator(uint8_t code)
{
	return code == ':' || code == '.' || code == '/' || code == '-';
}

static void expand(uint8_t row[PAGE_COLS], const struct token *token, const struct tm *time)
{
	size_t size = strlen(token->name);

	for (uint8_t *at; (at = find(row, token->name));) {
		put_time(at, size, token->format, time);
		/* Blank numbers need nothing between them. */
		if (!time && at + size + 1 < row + PAGE_COLS && is_separator(at[size]) &&
		    (at[size + 1] == '%' || at[size + 1] == ' '))
			at[size] = ' ';
	}
}

/* As in %t+02, which is the time two half hours east of Greenwich. */
static void expand_world_times(uint8_t row[PAGE_COLS], const struct moment *moment)
{
	const size_t size = strlen("%t+00");

	for (uint8_t *at = row; at + size <= row + PAGE_COLS; at++) {
		unsigned tens = at[3] - (unsigned)'0', units = at[4] - (unsigned)'0';
		struct tm time;

		if (at[0] != '%' || at[1] != 't' || (at[2] != '+' && at[2] != '-') || tens > 9 ||
		    units > 9)
			continue;

		time_t there = (moment ? moment->utc : 0) +
			       (at[2] == '+' ? HALF_HOUR : -HALF_HOUR) * (int)(10 * tens + units);

		put_time(at, size, "%H:%M", moment ? gmtime_r(&there, &time) : NULL);
	}
}

static void expand_machine(uint8_t row[PAGE_COLS], const struct machine *machine)
{
	const char *const tokens[][2] = { { "%%%%%%%%%%%%%%n", machine->address },
					  { "%%%%%V", "v" TVCON_VERSION },
					  { "%%%T", machine->temperature } };

	for (size_t i = 0; i < ARRAY_LEN(tokens); i++) {
		uint8_t *at = find(row, tokens[i][0]);

		for (size_t x = 0; at && tokens[i][0][x]; x++)
			at[x] = x < strlen(tokens[i][1]) ? (uint8_t)tokens[i][1][x] : ' ';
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

static bool has_no_header(const struct page *page)
{
	return page->flags & PAGE_HEADLESS || page_row_is_blank(page, 0, PAGE_ADDRESS_COLS);
}

/* Returns whether the header has had a time or a date filled in. */
static bool expand_page(struct page *page, unsigned number, const struct service_options *options,
			const struct moment *moment)
{
	const struct tm *time = moment ? &moment->local : NULL;
	bool template = page->flags & PAGE_TEMPLATE;

	for (int y = 1; template && y < PAGE_ROWS; y++) {
		expand(page->codes[y], &row_token, time);
		expand_world_times(page->codes[y], moment);
		if (options->machine)
			expand_machine(page->codes[y], options->machine);
	}
	/* As from an inserter, which sends no file's own header. */
	if (options_have_header(options) && !(page->flags & PAGE_HEADLESS) &&
	    (template || has_no_header(page))) {
		memcpy(page->codes[0], options->header, sizeof(options->header));
		memcpy(page->characters[0], options->header_characters,
		       sizeof(options->header_characters));
	} else if (!template) {
		return false;
	}
	words_to_tokens(page->codes[0]);

	bool has_clock =
		find(page->codes[0], "%M") || memchr(page->codes[0] + CLOCK_COL, '%', CLOCK_SIZE);

	expand_header(page->codes[0], number, time);
	return has_clock;
}

void header_expand(struct page *page, unsigned number, const struct service_options *options,
		   const struct moment *moment)
{
	expand_page(page, number, options, moment);
}

/*
 * Finds the digits of a clock that ends the header, as in 21:32/38, 2132:38 or 21.32, and returns
 * how many it has. Any one cell may part its pairs.
 */
static int find_clock(const uint8_t row[PAGE_COLS], int pairs[CLOCK_PAIRS])
{
	int x = PAGE_COLS, count = 0;
	bool parted = false;

	while (x > CLOCK_COL && row[x - 1] <= ' ')
		x--;
	while (count < CLOCK_PAIRS && x > CLOCK_COL - 2 && isdigit(row[x - 1]) &&
	       isdigit(row[x - 2])) {
		x -= 2;
		pairs[count++] = x;
		/* A blank comes between the date and the time too. */
		if (!isalnum(row[x - 1]) && (row[x - 1] > ' ' || !parted) && isdigit(row[x - 2])) {
			parted |= row[x - 1] > ' ';
			x--;
		}
	}
	return count == CLOCK_PAIRS || (count == 2 && parted) ? count : 0;
}

/* A clock keeps its form. Where there is none, one is added if there is room. */
static void set_clock(struct page *page, const struct tm *time)
{
	static const char *const formats[CLOCK_PAIRS] = { "%H", "%M", "%S" };
	int pairs[CLOCK_PAIRS] = { 0 }, count = find_clock(page->codes[0], pairs), letters = 0;

	for (int i = 0; i < MIN(count, CLOCK_PAIRS); i++)
		put_time(page->codes[0] + pairs[count - 1 - i], 2, formats[i], time);
	for (int x = CLOCK_COL; x < PAGE_COLS; x++)
		letters += isalpha(page->codes[0][x]) || page->characters[0][x];
	if (count > 0 || letters > 0)
		return;
	put_time(page->codes[0] + CLOCK_COL, CLOCK_SIZE, "%H:%M:%S", time);
	lay_over(page, CLOCK_COL);
}

void header_fill(struct page *page, unsigned number, const struct service_options *options,
		 const struct moment *moment)
{
	if (page->flags & PAGE_HEADLESS)
		page_print(page, 0, 0, "%*s", PAGE_COLS, "");
	page->flags &= ~PAGE_HEADLESS;

	bool has_clock = expand_page(page, number, options, moment);

	if (has_no_header(page)) {
		page_print(page, 0, PAGE_ADDRESS_COLS, "%s", default_header);
		/* Level 2.5 may have made those colours anything, and only white is likely to show.
		 */
		for (int x = 0; page_packet(page, SLOT_STYLE) && x < PAGE_COLS; x++)
			page->codes[0][x] = MAX(page->codes[0][x], ' ');
		expand_header(page->codes[0], number, &moment->local);
		lay_over(page, PAGE_ADDRESS_COLS);
	} else if (!has_clock) {
		set_clock(page, &moment->local);
	}
}
