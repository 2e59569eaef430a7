#include "teletext/top.h"

#include "parser/teletext/charset.h"

/* The basic table has a nibble for each page from 100 to 899, and then links to the others. */
enum {
	TOP_PAGES = 800,
	FIRST_LINK_ROW = 21,
	LAST_LINK_ROW = 22,
	LINK_SIZE = 8,
	LINK_TO_TITLES = 2
};

/* A table of titles has two in a row, each after a link to its page. */
enum { SUBPAGES_MAX = 16, LAST_TITLE_ROW = 22, ENTRY_SIZE = LINK_SIZE + TOP_TITLE_SIZE };

bool top_get_table(const struct service *service, struct page *table)
{
	int index = service_find_latest(service, TOP_TABLE, 0, 0);

	if (index >= 0)
		service_get(service, TOP_TABLE, index, table);
	return index >= 0 && table->flags & PAGE_DATA;
}

static int place_of(unsigned number)
{
	return (int)((number >> 8) - 1) * 100 + (int)MIN(number >> 4 & 0xF, 9) * 10 +
	       (int)MIN(number & 0xF, 9);
}

static enum top_rank rank_at(const struct page *table, int place)
{
	/* Subtitles, the television guide, blocks, groups and pages; most with or without subpages.
	 */
	static const uint8_t ranks[16] = { TOP_NONE,  TOP_PAGE,	 TOP_BLOCK, TOP_BLOCK,
					   TOP_BLOCK, TOP_BLOCK, TOP_GROUP, TOP_GROUP,
					   TOP_PAGE,  TOP_PAGE,	 TOP_PAGE,  TOP_PAGE };
	int code = table_nibble(table, 1 + place / PAGE_COLS, place % PAGE_COLS);

	return code < 0 ? TOP_NONE : ranks[code];
}

enum top_rank top_rank(const struct page *table, unsigned number)
{
	return page_number_is_decimal(number) ? rank_at(table, place_of(number)) : TOP_NONE;
}

unsigned top_step(const struct page *table, unsigned number, int direction, enum top_rank rank)
{
	for (int steps = 1; page_number_is_valid(number) && steps <= TOP_PAGES; steps++) {
		int place = (place_of(number) + direction * steps + TOP_PAGES) % TOP_PAGES;

		if (rank_at(table, place) >= rank)
			return page_number_from_decimal(100U + (unsigned)place);
	}
	return PAGE_NONE;
}

/* Reads so many hex digits; negative if any is lost. */
static int number_at(const struct page *page, int y, int x, int digits)
{
	int number = 0;

	for (; digits > 0 && number >= 0; digits--) {
		int nibble = table_nibble(page, y, x++);

		number = nibble < 0 ? -1 : number << 4 | nibble;
	}
	return number;
}

static bool find_title(const struct page *titles, unsigned number, unsigned region,
		       uint16_t title[TOP_TITLE_SIZE])
{
	uint16_t g0[CHARSET_SIZE];

	for (int place = PAGE_COLS; place < (LAST_TITLE_ROW + 1) * PAGE_COLS; place += ENTRY_SIZE) {
		int y = place / PAGE_COLS, x = place % PAGE_COLS;

		if (number_at(titles, y, x, 3) != (int)number)
			continue;
		charset_get_g0(charset_first(titles, region), g0);
		for (int i = 0; i < TOP_TITLE_SIZE; i++)
			title[i] = g0[MAX(titles->codes[y][x + LINK_SIZE + i], ' ') - ' '];
		return true;
	}
	return false;
}

bool top_get_title(const struct service *service, const struct page *table, unsigned number,
		   unsigned region, uint16_t title[TOP_TITLE_SIZE])
{
	for (int place = FIRST_LINK_ROW * PAGE_COLS; place < (LAST_LINK_ROW + 1) * PAGE_COLS;
	     place += LINK_SIZE) {
		int y = place / PAGE_COLS, x = place % PAGE_COLS;
		unsigned link = (unsigned)number_at(table, y, x, 3);
		struct page titles;

		if (table_nibble(table, y, x + LINK_SIZE - 1) != LINK_TO_TITLES)
			continue;
		for (int index = 0; index < MIN(service_count(service, link), SUBPAGES_MAX);
		     index++) {
			service_get(service, link, index, &titles);
			if (find_title(&titles, number, region, title))
				return true;
		}
	}
	return false;
}
