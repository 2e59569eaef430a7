/* Every subpage as text, cells, JSON, TTI or a picture, in file order. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/page/load.h"
#include "client/page/montage.h"
#include "client/page/request.h"
#include "parser/teletext/draw.h"
#include "parser/teletext/region.h"
#include "teletext/header.h"
#include "teletext/inserter/tti_writer.h"
#include "teletext/json.h"
#include "teletext/service.h"

/* A recording is written out in parts, once so many of its subpages wait. */
enum { WAITING_MAX = SERVICE_MAX_BYTES / 4 * 3 };

struct converter {
	const struct page_request *request;
	int format; /* enum export_format, or FORMAT_TTI. */
	struct document document;
	int lost;		/* Characters that TTI could not hold. */
	struct service *pages;	/* Those that are still to be written. */
	struct service *tables; /* What they may refer to, as it stands now. */
	struct screen *screen;
	size_t next, matched; /* Where next_page() has got to. */
	bool broadcast;	      /* A subpage of one has been read. */
	struct writer writer;
};

/* For a document, --number says where it goes, and all its pages are wanted. */
static bool is_wanted(const struct converter *converter, unsigned number)
{
	unsigned wanted = converter->request->number;

	return wanted == PAGE_NONE || number == wanted || converter->document.is_made;
}

static int catch_up(void *user, struct error *error);

/* Each state that a subpage of a broadcast goes through is kept. */
static int take_page(void *user, const struct page *page, struct error *error)
{
	struct converter *converter = user;
	struct page kept = *page;
	int result = 0;

	if (page->flags & (PAGE_NOTICES | PAGE_DATA) ||
	    (page_number_is_valid(page->number) && !page_number_is_decimal(page->number)))
		result = service_add(converter->tables, page, error);
	converter->broadcast |= (page->flags & PAGE_UPDATE) != 0;
	kept.flags &= ~PAGE_UPDATE;
	/* Of other pages, one subpage is enough to keep those without a number from their place. */
	if (result < 0 || (!(page->flags & PAGE_NOTICES) && !is_wanted(converter, page->number) &&
			   service_count(converter->pages, page->number) > 0))
		return result;
	result = service_add(converter->pages, &kept, error);
	return result == 0 && service_bytes(converter->pages) > WAITING_MAX
		       ? catch_up(converter, error)
		       : result;
}

static void take_warning(UNUSED void *user, const char *text)
{
	complain(0, "%s", text);
}

/* The next subpage that was asked for; false after the last. */
static bool next_page(struct converter *converter, struct page *page)
{
	const struct page_request *request = converter->request;

	while (converter->next < service_size(converter->pages)) {
		service_get_nth(converter->pages, converter->next++, page);
		if (page->flags & PAGE_BROADCAST)
			service_complete(converter->tables, page);
		if (!is_wanted(converter, page->number))
			continue;
		if (++converter->matched == (size_t)request->subpage || !request->subpage)
			return true;
	}
	return false;
}

static struct receiver receiver_of(const struct converter *converter)
{
	enum page_level usual = converter->format == EXPORT_PICTURE ? LEVEL_2_5 : LEVEL_1_5;

	return service_receiver(converter->tables, PAGE_NONE, usual, REGION_GUESSED);
}

/* Cells and JSON give the page as its file has it, and the others as a reader would see it. */
static void add_page(struct converter *converter, struct page *page)
{
	const struct receiver receiver = receiver_of(converter);
	bool for_readers = converter->format != EXPORT_CELLS;
	struct page_cells cells;
	char address[PAGE_ADDRESS_COLS];

	if (converter->format == EXPORT_JSON) {
		page_add_json(&receiver, page, &converter->writer.out);
		return;
	}
	if (converter->format == FORMAT_TTI) {
		converter->lost += page_add_tti(page, service_options(converter->tables),
						receiver.region, &converter->writer.out);
		return;
	}
	if (for_readers)
		header_expand(page, page->number, service_options(converter->tables), NULL);
	page_decode_with(&receiver, page, &cells);
	if (converter->request->reveal)
		page_cells_reveal(&cells);
	snprintf(address, sizeof(address), "P%03X", page->number);
	if (!(page->flags & PAGE_HEADLESS))
		page_cells_print_address(&cells, address);
	if (for_readers)
		page_fit_screen(&cells, converter->screen);
	page_colour_screen(&cells, converter->screen);
	page_draw(&cells, converter->screen, converter->format == EXPORT_PICTURE ? 0 : PAGE_STILL);
	export_screen(converter->screen, converter->format, &converter->writer.out);
}

/* A piece at a time, since a service's JSON is thirteen times its own size. */
static int write_pages(struct converter *converter, struct error *error)
{
	struct page page;
	int result = 0;

	while (result == 0 && next_page(converter, &page)) {
		add_page(converter, &page);
		if (converter->writer.out.size >= WRITER_PIECE)
			result = writer_flush(&converter->writer, error);
	}
	return result < 0 ? result : writer_flush(&converter->writer, error);
}

/* A broadcast in a pipe may never end. It is written as it comes, and left once it has given all.
 */
static int catch_up(void *user, struct error *error)
{
	struct converter *converter = user;
	size_t wanted = (size_t)converter->request->subpage;
	bool is_picture = converter->format == EXPORT_PICTURE;
	struct page page;
	int result = 0;

	if (!converter->broadcast || (is_picture && !wanted) || service_size(converter->pages) == 0)
		return 0;
	if (is_picture && next_page(converter, &page)) {
		converter->next--;
		converter->matched--;
		return -ESHUTDOWN;
	}
	if (!is_picture)
		result = service_place_strays(converter->pages, error);
	if (!is_picture && result == 0)
		result = write_pages(converter, error);
	if (result < 0 || (wanted && converter->matched >= wanted))
		return result < 0 ? result : -ESHUTDOWN;
	service_destroy(converter->pages);
	converter->pages = service_create();
	converter->next = 0;
	return converter->pages ? 0 : error_set(error, -ENOMEM, "out of memory");
}

static int explain_nothing(const struct converter *converter)
{
	const struct page_request *request = converter->request;

	if (converter->matched == 0)
		return complain(EXIT_FAILURE, "page %03X is not among those pages",
				request->number);
	return complain(EXIT_FAILURE, "there are fewer than %d subpages", request->subpage);
}

static int save_montage(struct converter *converter)
{
	const struct receiver receiver = receiver_of(converter);
	size_t count = 0, next = converter->next, matched = converter->matched;
	struct page_cells cells;
	struct montage montage;
	struct page page;
	int cols = 0;

	for (; next_page(converter, &page); count++) {
		if (count < MONTAGE_MAX) {
			page_decode_with(&receiver, &page, &cells);
			cols = MAX(cols, page_cells_width(&cells));
		}
	}
	if (count == 0)
		return explain_nothing(converter);
	if (count > MONTAGE_MAX)
		return complain(EXIT_FAILURE,
				"%zu subpages are too many for one picture, which takes %d: choose "
				"with --number or --subpage",
				count, MONTAGE_MAX);
	if (!montage_init(&montage, count, cols))
		return complain(EXIT_FAILURE, "there is not enough memory for the picture");
	converter->next = next;
	converter->matched = matched;
	while (!converter->writer.out.failed && next_page(converter, &page)) {
		buffer_truncate(&converter->writer.out, 0);
		add_page(converter, &page);
		if (!converter->writer.out.failed)
			montage_paste(&montage, &converter->writer.out);
	}

	int status = converter->writer.out.failed
			     ? complain(EXIT_FAILURE, "out of memory")
			     : save_export(converter->request->destination.path, EXPORT_PICTURE,
					   &montage.picture);

	buffer_free(&montage.picture);
	return status;
}

static int convert(struct converter *converter)
{
	const struct page_request *request = converter->request;
	const struct loader loader = {
		.sink = { .user = converter, .page = take_page, .warn = take_warning },
		.pause = catch_up,
		.choices = { .pid = request->pid, .documents = &converter->document.format }
	};
	struct error error;
	struct page options;

	page_request_document(request, &converter->document);
	page_prepare_screen(converter->screen);
	options_to_page(&request->options, &options);
	service_add(converter->tables, &options, NULL);

	int result = load_path(&loader, request->path, &error);

	if ((result < 0 && result != -ESHUTDOWN) ||
	    service_place_strays(converter->pages, &error) < 0)
		return complain(EXIT_FAILURE, "%s", error.text);
	if (converter->format == EXPORT_PICTURE)
		return save_montage(converter);
	result = write_pages(converter, &error);
	if (result == 0)
		result = writer_close(&converter->writer, &error);
	if (result < 0)
		return complain(EXIT_FAILURE, "%s", error.text);
	if (converter->lost > 0)
		complain(0,
			 "%d characters are beyond Level 1.5, and have lost an accent or become ?",
			 converter->lost);
	return converter->writer.has_written ? EXIT_SUCCESS : explain_nothing(converter);
}

int page_convert(const struct page_request *request)
{
	struct converter converter = { .request = request,
				       .format = request->destination.format == FORMAT_TTI
							 ? FORMAT_TTI
							 : (int)save_format(&request->destination),
				       .pages = service_create(),
				       .tables = service_create(),
				       .writer.path = request->destination.path };
	struct theme theme = { 0 };

	if (theme_init(&theme) == 0)
		converter.screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, &theme);

	int status = converter.pages && converter.tables && converter.screen
			     ? convert(&converter)
			     : complain(EXIT_FAILURE, "out of memory");

	buffer_free(&converter.writer.out);
	screen_destroy(converter.screen);
	service_destroy(converter.pages);
	service_destroy(converter.tables);
	theme_release(&theme);
	return status;
}
