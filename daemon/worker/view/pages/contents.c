#include "daemon/worker/view/pages/contents.h"

#include "daemon/worker/view/pages/style.h"
#include "parser/teletext/top.h"

enum {
	LIST_ROWS = PAGE_LABEL_ROW - STYLE_BODY_ROW,
	LIST_COLS = PAGE_COLS / 2,
	LIST_MAX = 2 * LIST_ROWS
};

/* False if the page has none. */
static bool print_title(const struct receiver *receiver, const struct page *table, unsigned number,
			struct page *page, int y, int x)
{
	uint16_t title[TOP_TITLE_SIZE];

	if (!top_get_title(receiver->service, table, number, receiver->region, title))
		return false;
	for (int i = 0; i < TOP_TITLE_SIZE; i++)
		page->characters[y][x + i] = title[i] == ' ' ? 0 : title[i];
	return true;
}

void contents_add_links(const struct receiver *receiver, struct page *page)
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
	if (page->flags & PAGE_BOXED || !top_get_table(receiver->service, &table))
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
		    !print_title(receiver, &table, number, page, PAGE_LABEL_ROW, x))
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

bool contents_make_page(const struct receiver *receiver, struct page *page)
{
	struct page table;

	if (page->number != TOP_TABLE || !top_get_table(receiver->service, &table))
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
		print_title(receiver, &table, number, page, y, x);
		count++;
	}
	return true;
}
