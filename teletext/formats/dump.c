/* Raw Mode 7 dumps: the screen memory of a BBC Micro, which only its size gives away. */
#include <string.h>

#include "base/utf8.h"
#include "teletext/formats/format.h"

enum { MEMORY_SIZE = 1024, TRAILER_MAX = 3 };

/* A thousand random bytes have about 250 values, and go on in the same step about 4 times. */
enum { NOISE_VALUES = 200, NOISE_STEPS = 100 };

struct layout {
	int rows;
	size_t pitch;
};

/* Whether only line ends and ^Z follow the first `size` bytes. */
static bool ends_at(const struct page_file *file, size_t size)
{
	return file->size >= size && file->size <= size + TRAILER_MAX &&
	       strspn((const char *)file->bytes + size, "\r\n\x1A") == file->size - size;
}

/* edit.tf ends each row with a line feed, which an editor may then change. */
static bool has_row_ends(const struct page_file *file, int rows, const char *end)
{
	size_t size = strlen(end), pitch = PAGE_COLS + size;

	if (!ends_at(file, (size_t)rows * pitch - size))
		return false;
	for (int y = 1; y < rows; y++)
		if (memcmp(file->bytes + (size_t)y * pitch - size, end, size) != 0)
			return false;
	return true;
}

/* Lines of ordinary text, which may add up to the size of a dump by chance. */
static bool is_prose(const struct page_file *file)
{
	for (size_t i = 0; i < file->text.size; i++) {
		uint8_t byte = (uint8_t)file->text.data[i];

		if (byte < ' ' && byte != '\n' && byte != '\r' && byte != '\t')
			return false;
	}
	return strchr(file->text.data, '\n') && utf8_is_valid(file->text.data, file->text.size);
}

/* Random or compressed data, which has nearly every byte and no runs. */
static bool is_noise(const struct page_file *file)
{
	const uint8_t *bytes = file->bytes;
	bool seen[UINT8_MAX + 1] = { false };
	int values = 0, steps = 0;

	for (size_t i = 2; i < file->size; i++) {
		values += !seen[bytes[i]];
		seen[bytes[i]] = true;
		steps += bytes[i] - bytes[i - 1] == bytes[i - 1] - bytes[i - 2];
	}
	return values > NOISE_VALUES && steps < NOISE_STEPS;
}

static bool find_layout(const struct page_file *file, struct layout *layout)
{
	static const char *const row_ends[] = { "\n", "\r\n", "\r" };

	for (layout->rows = PAGE_ROWS; layout->rows >= PAGE_ROWS - 1; layout->rows--) {
		for (size_t i = 0; i < ARRAY_LEN(row_ends); i++) {
			layout->pitch = PAGE_COLS + strlen(row_ends[i]);
			if (has_row_ends(file, layout->rows, row_ends[i]))
				return true;
		}
	}
	layout->pitch = PAGE_COLS;
	layout->rows = file->size < PAGE_CELLS ? PAGE_ROWS - 1 : PAGE_ROWS;
	return (ends_at(file, (size_t)layout->rows * PAGE_COLS) || ends_at(file, MEMORY_SIZE)) &&
	       !is_prose(file) && !is_noise(file);
}

static bool recognise(const struct page_file *file)
{
	struct layout layout;

	return find_layout(file, &layout);
}

static int read_dump(struct page_file *file)
{
	struct layout layout;
	struct page page;

	find_layout(file, &layout);
	page_init(&page, PAGE_NONE);
	page.flags = PAGE_HEADLESS | PAGE_WESTERN;
	/* Editors write whole rows. Only the machine itself saves all of its screen memory. */
	if (layout.pitch == PAGE_COLS && file->size >= MEMORY_SIZE)
		page.flags |= PAGE_SAA5050;
	page_take_rows(&page, file->bytes, layout.rows, layout.pitch);
	return page_file_give(file, &page);
}

const struct page_format dump_format = { recognise, read_dump };
