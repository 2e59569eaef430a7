/* What the viewer shows: the page, with the state of the controls drawn over it. */
#include <stdio.h>
#include <string.h>

#include "daemon/worker/view/pages/notices.h"
#include "daemon/worker/view/pages/search.h"
#include "daemon/worker/view/pages/viewer.h"

enum { LABEL_COLS = PAGE_COLS / 4, LAST_SUBPAGE_SHOWN = 99 };

/* Links would be a secret without labels, so their numbers serve. */
static void label_links(struct page *page)
{
	if (page->flags & PAGE_BOXED || !page_row_is_blank(page, PAGE_LABEL_ROW, 0))
		return;
	for (int key = LINK_RED; key <= LINK_CYAN; key++)
		if (page->links[key].number)
			page_print(page, PAGE_LABEL_ROW, key * LABEL_COLS, "%c%03X",
				   CODE_TEXT + link_colour(key), page->links[key].number);
}

static struct receiver receiver_of(const struct viewer *viewer)
{
	return service_receiver(viewer->tuner.service, viewer->tuner.at.number, viewer->level,
				viewer->region);
}

/* Returns whether the page is one of the service's. */
static bool get_page(const struct viewer *viewer, struct page *page)
{
	unsigned region = receiver_of(viewer).region;
	const struct tuner *tuner = &viewer->tuner;

	if (viewer->mode == VIEWER_HELPING) {
		notice_help(page, tuner->at.number);
	} else if (!tuner_get(tuner, page)) {
		notice_missing(page, tuner->at.number, tuner->service, viewer->live);
	} else if (!(page->flags & PAGE_DATA)) {
		notice_top_links(tuner->service, region, page);
		label_links(page);
		return true;
	} else if (!notice_top_contents(tuner->service, region, page)) {
		notice_data(page, tuner->at.number);
	}
	return false;
}

void viewer_get_page(const struct viewer *viewer, struct page *page)
{
	get_page(viewer, page);
}

/* A notice is plain, whatever objects the service has for its number. */
static void decode(const struct viewer *viewer, const struct page *page, bool is_the_services,
		   struct page_cells *cells)
{
	struct receiver receiver = receiver_of(viewer);

	if (!is_the_services)
		receiver.store = NULL;
	page_decode_with(&receiver, page, cells);
	if (viewer->revealed)
		page_cells_reveal(cells);
}

int viewer_scan(const struct viewer *viewer, struct picker *picker)
{
	struct page_cells cells;
	struct page page;

	decode(viewer, &page, get_page(viewer, &page), &cells);
	picker_scan(picker, &page, &cells, viewer->live ? NULL : viewer->tuner.service);
	return MIN(viewer->selected, picker->count - 1);
}

static void draw_address(const struct tuner *tuner, struct page_cells *cells)
{
	char text[PAGE_COLS];
	int subpage = tuner->at.index % LAST_SUBPAGE_SHOWN + 1;
	int length = tuner->held ? snprintf(text, sizeof(text), "HOLD")
				 : snprintf(text, sizeof(text), "P%03X", tuner->at.number);

	if (tuner_count(tuner) > 1)
		snprintf(text + length, sizeof(text) - (size_t)length, ".%02d", subpage);
	if (tuner->held)
		page_cells_print(cells, 0, 0, text, PAGE_RED, PAGE_BLACK);
	else
		page_cells_print_address(cells, text);
}

static void draw_page(const struct viewer *viewer, const struct moment *moment,
		      struct page_cells *cells)
{
	bool news = viewer->now < viewer->news_ends || viewer->mode != VIEWER_READING;
	struct service_options options =
		service_options_at(viewer->tuner.service, viewer->tuner.at.number);
	struct page page;
	bool is_the_services = get_page(viewer, &page);

	/* A page that has no room for a header, or wants none, gets one just after a key. */
	bool covered = page.flags & PAGE_HEADLESS && !page_row_is_blank(&page, 0, 0);
	bool bare = page.flags & (PAGE_SUPPRESS_HEADER | PAGE_BOXED);

	if (news || !covered)
		header_fill(&page, viewer->tuner.at.number, &options, moment);
	decode(viewer, &page, is_the_services, cells);
	if (news || !(covered || bare))
		draw_address(&viewer->tuner, cells);
}

static void enlarge(struct page_cells *cells, enum viewer_zoom zoom)
{
	int top = 1 + (zoom == ZOOM_BOTTOM ? ZOOM_ROWS : 0);
	struct page_cell half[ZOOM_ROWS][PAGE_WIDE_COLS];
	uint8_t colours[ZOOM_ROWS];

	memcpy(half, cells->at + top, sizeof(half));
	memcpy(colours, cells->style.rows + top, sizeof(colours));
	for (int y = 0; y < 2 * ZOOM_ROWS; y++) {
		cells->style.rows[1 + y] = colours[y / 2];
		for (int x = 0; x < page_cells_width(cells); x++) {
			cells->at[1 + y][x] = half[y / 2][x];
			cells->at[1 + y][x].look |= y % 2 ? LOOK_ZOOM_BOTTOM : LOOK_ZOOM_TOP;
		}
	}
}

void viewer_draw(const struct viewer *viewer, const struct moment *moment, struct page_cells *cells)
{
	bool helping = viewer->mode == VIEWER_HELPING;

	draw_page(viewer, moment, cells);
	if (viewer->mode == VIEWER_PICKING) {
		struct picker picker;
		int selected = viewer_scan(viewer, &picker);

		picker_draw(&picker, selected, cells);
	} else if (viewer->marked && !helping) {
		search_mark(cells, &viewer->query);
	}
	if (viewer->zoom != ZOOM_NONE && !helping)
		enlarge(cells, viewer->zoom);

	if (viewer->mode == VIEWER_ENTERING)
		entry_draw(&viewer->entry, cells);
	else if (viewer->mode == VIEWER_ASKING)
		query_draw(&viewer->query, cells);
	else if (viewer->message)
		page_cells_print_bar(cells, PAGE_LABEL_ROW, viewer->message);
}
