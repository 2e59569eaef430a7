#include "daemon/worker/view/pages/notices.h"

#include "teletext/house_style.h"
#include "teletext/top.h"

void notice_help(struct page *page, unsigned number)
{
	static const struct {
		const char *what, *keyboard, *remote;
	} keys[] = {
		{ "Any page", "3 digits", "3 digits" },
		{ "Next, previous", "↑ ↓", "↑ ↓ CH+-" },
		{ "Subpages", "← →", "← →" },
		{ "Colour links", "R G Y B", "colours" },
		{ "Index", "I", "INDEX" },
		{ "Back", "Esc", "BACK" },
		{ "Hold", "H", "PAUSE" },
		{ "Reveal", "V", "INFO" },
		{ "Zoom", "Z", "ZOOM" },
		{ "Mix", "M", "SUBTITLE" },
		{ "Find, again", "F, N", "OK" },
		{ "This help", "?", "OK" },
		{ "Leave", "Q", "TEXT" },
	};
	int y = STYLE_BODY_ROW;

	style_start(page, number);
	style_banner(page, "Help", PAGE_BLUE, PAGE_GREEN);
	page_print(page, y++, 17, GREEN "Keyboard   Remote");
	for (size_t i = 0; i < ARRAY_LEN(keys); i++, y++) {
		page_print(page, y, 0, CYAN "%s", keys[i].what);
		page_print(page, y, 17, WHITE "%s", keys[i].keyboard);
		page_print(page, y, 29, "%s", keys[i].remote);
	}
	style_rule(page, y++, PAGE_GREEN);
	page_print(page, y++, 0, YELLOW "Only arrows and OK?" WHITE "Press OK, move to a");
	page_print(page, y++, 0, " number on the page, a colour link or a");
	page_print(page, y, 0, " tool in the top row, and press OK.");
}

void notice_missing(struct page *page, unsigned number, const struct service *service, bool live)
{
	unsigned before = service_step(service, number, -1),
		 after = service_step(service, number, 1);
	int y = STYLE_BODY_ROW + 2;

	style_start(page, number);
	style_banner(page, live ? "Waiting" : "No page", PAGE_WHITE, PAGE_RED);
	page_print(page, y, 0, YELLOW DOUBLE_HEIGHT "Page %03X %s", number,
		   live ? "has not arrived yet" : "is not in this service");
	if (!before)
		return;
	page_print(page, y + 3, 0, CYAN "The page before it is" WHITE "%03X", before);
	page_print(page, y + 4, 0, CYAN "The page after it is " WHITE "%03X", after);
	page_print(page, PAGE_LABEL_ROW, 0, RED "Before   " GREEN "After");
	page_set_link(page, LINK_RED, before, SUBCODE_ANY);
	page_set_link(page, LINK_GREEN, after, SUBCODE_ANY);
}

void notice_data(struct page *page, unsigned number)
{
	style_start(page, number);
	style_banner(page, "Data", PAGE_WHITE, PAGE_RED);
	page_print(page, STYLE_BODY_ROW + 2, 0, YELLOW "Page %03X holds data for receivers,",
		   number);
	page_print(page, STYLE_BODY_ROW + 3, 0, YELLOW "and nothing to read.");
}

enum {
	LIST_ROWS = PAGE_LABEL_ROW - STYLE_BODY_ROW,
	LIST_COLS = PAGE_COLS / 2,
	LIST_MAX = 2 * LIST_ROWS
};

/* False if the page has none. */
static bool print_title(const struct service *service, unsigned region, const struct page *table,
			unsigned number, struct page *page, int y, int x)
{
	uint16_t title[TOP_TITLE_SIZE];

	if (!top_get_title(service, table, number, region, title))
		return false;
	for (int i = 0; i < TOP_TITLE_SIZE; i++)
		page->characters[y][x + i] = title[i] == ' ' ? 0 : title[i];
	return true;
}

void notice_top_links(const struct service *service, unsigned region, struct page *page)
{
	static const struct {
		int direction;
		enum top_rank rank;
		int x;
		const char *sign;
	} keys[] = { { -1, TOP_PAGE, 0, "-" },
		     { 1, TOP_PAGE, 6, "+" },
		     { 1, TOP_GROUP, 13, "" },
		     { 1, TOP_BLOCK, 27, "" } };
	struct page table;

	for (size_t key = 0; key < ARRAY_LEN(keys); key++)
		if (page->links[key].number)
			return;
	if (page->flags & PAGE_BOXED || !top_get_table(service, &table))
		return;
	/* Row 24 is the receiver's own in such a service. */
	page->flags &= ~PAGE_NO_LABELS;
	page_print(page, PAGE_LABEL_ROW, 0, "%*s", PAGE_COLS, "");
	for (size_t key = 0; key < ARRAY_LEN(keys); key++) {
		unsigned number =
			top_step(&table, page->number, keys[key].direction, keys[key].rank);

		if (!number)
			continue;
		page_set_link(page, key, number, SUBCODE_ANY);

		int x = page_print(page, PAGE_LABEL_ROW, keys[key].x, "%c%s",
				   CODE_TEXT + link_colour(key), keys[key].sign);

		if (*keys[key].sign ||
		    !print_title(service, region, &table, number, page, PAGE_LABEL_ROW, x))
			page_print(page, PAGE_LABEL_ROW, x, "%03X", number);
	}
}

static int count_from(const struct page *table, enum top_rank rank)
{
	int count = 0;

	for (unsigned number = PAGE_FIRST; number <= PAGE_LAST; number++)
		count += top_rank(table, number) >= rank;
	return count;
}

bool notice_top_contents(const struct service *service, unsigned region, struct page *page)
{
	struct page table;

	if (page->number != TOP_TABLE || !top_get_table(service, &table))
		return false;

	enum top_rank least = count_from(&table, TOP_GROUP) <= LIST_MAX ? TOP_GROUP : TOP_BLOCK;
	int count = 0;

	style_start(page, TOP_TABLE);
	style_banner(page, "Contents", PAGE_YELLOW, PAGE_BLUE);
	for (unsigned number = PAGE_FIRST; number <= PAGE_LAST && count < LIST_MAX; number++) {
		enum top_rank rank = top_rank(&table, number);
		int y = STYLE_BODY_ROW + count % LIST_ROWS, x = count / LIST_ROWS * LIST_COLS;

		if (rank < least)
			continue;
		x = page_print(page, y, x, WHITE "%03X%s", number,
			       rank == TOP_BLOCK ? YELLOW : CYAN " ");
		print_title(service, region, &table, number, page, y, x);
		count++;
	}
	return true;
}
