#include "daemon/worker/view/pages/notices.h"

#include "daemon/worker/view/pages/style.h"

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
