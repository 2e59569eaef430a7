/* Text, Markdown and feeds as the client makes pages of them. The last byte chooses the reader. */
#include <stdlib.h>

#include "client/image.h"
#include "client/page/make/document.h"
#include "teletext/inserter/tti_writer.h"
#include "teletext/record.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_WRITTEN = 2 };

struct maker {
	struct document document;
	int count;
};

/* Text stays text: the body has no attribute but a colour, a rule's mosaic or a change of set. */
static void check_codes(const struct page *page)
{
	int top = page->codes[4][3] == CODE_DOUBLE_HEIGHT ? 7 : 5;

	for (int y = top; y < PAGE_ROWS; y++) {
		for (int x = 0; x < PAGE_COLS; x++) {
			uint8_t code = page->codes[y][x];

			if (code < ' ' && (code == PAGE_BLACK || code > PAGE_WHITE) &&
			    code != CODE_SWITCH_SET && (x > 0 || code != CODE_MOSAIC + PAGE_BLUE))
				abort();
		}
	}
}

static int check(void *user, const struct page *page, UNUSED struct error *error)
{
	struct maker *maker = user;
	uint8_t record[RECORD_MAX];
	struct service_options options;
	struct buffer tti = { 0 };
	struct page copy;

	if (!maker->document.is_made)
		return 0;
	if (!page_number_is_valid(page->number) || page->flags & PAGE_TEMPLATE ||
	    record_unpack(record, record_pack(page, record), &copy) <= 0)
		abort();
	check_codes(page);
	options_init(&options);
	if (maker->count++ < MOST_WRITTEN)
		page_add_tti(page, &options, 0, &tti);
	buffer_free(&tti);
	return 0;
}

static void ignore(UNUSED void *user, UNUSED const char *text)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct maker maker = { 0 };
	struct error error;

	/* Pictures have a fuzzer of their own. */
	if (size == 0 || image_recognise(data, size))
		return 0;
	document_init(&maker.document);
	maker.document.kind = (enum document_kind)(data[size - 1] % 4 - 1);
	maker.document.number = data[size - 1] & 4 ? 0x898 : PAGE_NONE;

	struct page_reader *reader = page_reader_create(
		"fuzz", &(struct page_sink){ .user = &maker, .page = check, .warn = ignore },
		(struct page_choices){ .documents = &maker.document.format });

	if (page_reader_feed(reader, data, size - 1, &error) == 0)
		page_reader_finish(reader, &error);
	page_reader_destroy(reader);
	return 0;
}
