/* VTX version 4, as VideoteXt, AleVT, dvbtext and VDR save a subpage: 24 rows after a header. */
#include <string.h>

#include "teletext/formats/format.h"

#define SIGNATURE "VTXV4"

enum { HEADER_SIZE = 12, ROWS = 24 };
enum { NEWSFLASH = 0x40, SUBTITLE = 0x20, SUPPRESS_HEADER = 0x10 };

static bool recognise(const struct page_file *file)
{
	return strncmp((const char *)file->bytes, SIGNATURE, strlen(SIGNATURE)) == 0;
}

/*
 * VideoteXt writes the page, the magazine, two bytes of subcode, the option and the flags. The
 * recorders of DVB write 1, the magazine, the page, the flags and the option with its bits
 * reversed. So only page x01 is in doubt, and there the file's name tells them apart.
 */
static void read_header(const struct page_file *file, const uint8_t *fields, struct page *page)
{
	const char *name = basename(file->name), *subpage = strchr(name, '_');
	unsigned named = (unsigned)take_number(&name, name + strlen(name), 16, 3);
	bool is_of_dvb = fields[0] == 1 && (named == page_number_make(fields[1], fields[2]) ||
					    (fields[2] && named != page_number_make(fields[1], 1)));
	unsigned flags = fields[is_of_dvb ? 3 : 5], option = fields[4] % SETS_PER_REGION;

	page->number = (uint16_t)page_number_make(MIN(fields[1], PAGE_MAGAZINES),
						  fields[is_of_dvb ? 2 : 0]);
	page->option =
		(uint8_t)(is_of_dvb ? (option & 1) << 2 | (option & 2) | option >> 2 : option);
	page->flags = (flags & (NEWSFLASH | SUBTITLE) ? PAGE_BOXED : 0) |
		      (flags & SUPPRESS_HEADER ? PAGE_SUPPRESS_HEADER : 0);
	if (subpage++) {
		int subcode = take_number(&subpage, subpage + strlen(subpage), 16, 4);

		page->subcode = MAX(subcode, 0) & SUBCODE_ANY;
	}
}

static int read_vtx(struct page_file *file)
{
	const size_t size = HEADER_SIZE + ROWS * PAGE_COLS;
	struct page page;

	if (file->size < size)
		return page_file_fail(file, "this VTX page is cut short by %zu bytes",
				      size - file->size);
	page_init(&page, PAGE_NONE);
	read_header(file, file->bytes + strlen(SIGNATURE), &page);
	page_take_rows(&page, file->bytes + HEADER_SIZE, ROWS, PAGE_COLS);
	memset(page.codes[0], ' ', PAGE_ADDRESS_COLS);
	return page_file_give(file, &page);
}

const struct page_format vtx_format = { recognise, read_vtx };
