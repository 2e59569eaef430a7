/* Reading page files from memory, and looking at what they decode to. */
#pragma once

#include "base/buffer.h"
#include "parser/teletext/decode.h"
#include "teletext/service.h"
#include "tests/unit/harness.h"

#define BYTES(text) text, sizeof(text) - 1

enum { READING_MAX = 8 };

struct reading {
	int result;
	struct error error;
	char warnings[1024];
	int count;
	struct page pages[READING_MAX];
};

/* The result is good until the next call. */
const struct reading *read_file(const char *name, const void *bytes, size_t size);
/* Fails unless the file has this many subpages, and gives no warning. */
const struct page *read_pages(const void *bytes, size_t size, int count);

/* Bytes without a pattern, which are the same each time. */
void add_noise(struct buffer *file, size_t size);

struct page_cell cell_of(const struct page *page, int y, int x);

/* What a reader finds in a row, trimmed; a mosaic is its Unicode form. Good until the next call. */
const char *row_text(const struct page *page, int y);

#define assert_row(page, y, text) ck_assert_str_eq(row_text(page, y), text)

static inline int32_t triplet(int address, int mode, int data)
{
	return address | mode << 6 | data << 11;
}
