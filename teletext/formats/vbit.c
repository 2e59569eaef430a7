/* vbit.conf, the settings of the vbit2 inserter: a service's header, and its first page. */
#include <string.h>

#include "base/text.h"
#include "teletext/formats/format.h"
#include "teletext/formats/tti_row.h"
#include "teletext/options.h"

#define HEADER_NAME "header_template"
#define FIRST_PAGE_NAME "initial_teletext_page"
#define BLANKS " \t"

/* What follows the = in a line that sets `name`; or NULL. */
static char *value_of(char *line, const char *name)
{
	line += strspn(line, BLANKS);
	if (strncasecmp(line, name, strlen(name)) != 0)
		return NULL;
	line += strlen(name);
	line += strspn(line, BLANKS);
	return *line == '=' ? line + 1 : NULL;
}

static bool recognise(const struct page_file *file)
{
	if (strncasecmp(basename(file->name), VBIT_NAME, strlen(VBIT_NAME)) == 0)
		return true;
	for (char *line = file->text.data; *line; line += strspn(line, "\r\n")) {
		if (value_of(line, HEADER_NAME) || value_of(line, FIRST_PAGE_NAME))
			return true;
		line += strcspn(line, "\r\n");
	}
	return false;
}

static void read_header(const char *value, bool converted, struct page *page)
{
	struct buffer row = { 0 };

	buffer_printf(&row, "%*s%s", PAGE_ADDRESS_COLS, "", value);
	tti_read_row(page, 0, buffer_text(&row), buffer_text(&row) + row.size, converted);
	buffer_free(&row);
}

/* As in 100, or 100:0002. */
static bool read_first_page(const char *value, struct page *page)
{
	const char *end = value + strlen(value);
	int number = take_number(&value, end, 16, 3), subcode = SUBCODE_ANY;

	if (*value == ':') {
		value++;
		subcode = take_number(&value, end, 16, 4);
	}
	if (*value || subcode < 0 || !page_number_is_valid((unsigned)number))
		return false;
	page_set_link(page, LINK_INDEX, (unsigned)number, (unsigned)subcode);
	return true;
}

static int read_vbit(struct page_file *file)
{
	bool converted = tti_is_converted(file->text.data, file->text.size);
	struct buffer text = { 0 };
	struct text_lines lines = { .text = &text };
	struct page page;

	options_init_page(&page);
	text_normalise(file->bytes, file->size, &text);
	for (char *line, *value; (line = text_next_line(&lines));) {
		if ((value = value_of(line, HEADER_NAME)))
			read_header(value, converted, &page);
		else if ((value = value_of(line, FIRST_PAGE_NAME)) &&
			 !read_first_page(text_trim(value), &page))
			page_file_warn(
				file,
				"line %d: skipped, since the first page must be from 100 to 8FE",
				lines.number);
	}

	int result = text.failed ? page_file_no_memory(file) : page_file_give(file, &page);

	buffer_free(&text);
	return result;
}

const struct page_format vbit_format = { recognise, read_vbit };
