/* Transport streams, in pieces of any size, with the check of each table put right. */
#include <stdlib.h>
#include <string.h>

#include "teletext/formats/reader.h"
#include "teletext/formats/transport.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { SECTION_AT = 5, CHECK_SIZE = 4 };

static void mend_check(uint8_t *packet)
{
	size_t end = SECTION_AT + 3U + packet[SECTION_AT + 2];
	uint32_t sum = UINT32_MAX;

	if (packet[SECTION_AT - 1] != 0 || !packet[SECTION_AT] || end > TRANSPORT_SIZE ||
	    end < SECTION_AT + 2 * CHECK_SIZE)
		return;
	for (size_t bit = 8 * SECTION_AT; bit < 8 * (end - CHECK_SIZE); bit++)
		sum = sum << 1 ^
		      ((sum >> 31 ^ packet[bit / 8] >> (7 - bit % 8)) & 1 ? 0x04C11DB7 : 0);
	for (; sum; sum >>= 8)
		packet[--end] = (uint8_t)sum;
}

static int accept_page(UNUSED void *user, UNUSED const struct page *page,
		       UNUSED struct error *error)
{
	return 0;
}

/* A broadcaster's names must not reach a terminal as controls. */
static void check_warning(UNUSED void *user, const char *text)
{
	for (; *text; text++)
		if ((unsigned char)*text < ' ')
			abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	uint8_t *bytes = size ? malloc(size) : NULL;

	if (!bytes)
		return 0;
	memcpy(bytes, data, size);
	for (size_t at = 0; at + TRANSPORT_SIZE <= size; at += TRANSPORT_SIZE)
		mend_check(bytes + at);

	size_t piece = 1 + 7U * data[size - 1];
	struct page_reader *reader = page_reader_create(
		"fuzz",
		&(struct page_sink){ .user = NULL, .page = accept_page, .warn = check_warning },
		(struct page_choices){ .pid = size % 2 ? 100 : 0, .live = true });
	int result = transport_find_pitch(bytes, size) ? 0 : -1;

	for (size_t at = 0; at < size && result == 0; at += piece) {
		result = page_reader_feed(reader, bytes + at, MIN(piece, size - at), NULL);
		if (result == 0)
			result = at % 3 ? page_reader_tick(reader, NULL)
					: page_reader_flush(reader, NULL);
	}
	if (result == 0)
		page_reader_finish(reader, NULL);
	page_reader_destroy(reader);
	free(bytes);
	return 0;
}
