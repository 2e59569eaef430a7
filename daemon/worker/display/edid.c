#include "daemon/worker/display/edid.h"

#include "base/macros.h"

enum { BLOCK_SIZE = 128, CTA_EXTENSION = 0x02, VGA_WIDTH = 640 };

/* The start of a CTA extension. Its data blocks end where its detailed timings begin. */
enum { REVISION_AT = 1, TIMINGS_AT = 2, FLAGS_AT = 3, DATA_BLOCKS_AT = 4 };
enum { REVISION_WITH_FLAGS = 2, REVISION_WITH_DATA_BLOCKS = 3, UNDERSCANS_IT = 0x80 };

/* A data block's first byte has its tag and the length of the rest. */
enum { TAG_SHIFT = 5, LENGTH_MASK = 0x1F, EXTENDED_TAG = 7, VIDEO_CAPABILITY = 0 };

static void read_extension(const uint8_t *block, struct scans *scans)
{
	int end = MIN(block[TIMINGS_AT], BLOCK_SIZE - 1);

	if (end < DATA_BLOCKS_AT)
		return;
	if (block[REVISION_AT] < REVISION_WITH_DATA_BLOCKS)
		end = 0;
	for (int at = DATA_BLOCKS_AT; at < end; at += 1 + (block[at] & LENGTH_MASK)) {
		int length = block[at] & LENGTH_MASK;

		if (block[at] >> TAG_SHIFT == EXTENDED_TAG && length >= 2 && at + length < end &&
		    block[at + 1] == VIDEO_CAPABILITY)
			*scans = (struct scans){ .preferred = block[at + 2] >> 4 & 3,
						 .it = block[at + 2] >> 2 & 3,
						 .ce = block[at + 2] & 3 };
	}
	if (block[REVISION_AT] >= REVISION_WITH_FLAGS && block[FLAGS_AT] & UNDERSCANS_IT &&
	    scans->it != SCAN_OVER)
		scans->it = SCAN_UNDER;
}

struct scans edid_read_scans(const uint8_t *edid, size_t size)
{
	struct scans scans = { 0 };

	for (size_t at = BLOCK_SIZE; at + BLOCK_SIZE <= size; at += BLOCK_SIZE)
		if (edid[at] == CTA_EXTENSION)
			read_extension(&edid[at], &scans);
	return scans;
}

/*
 * One of the standard's own formats, other than 640x480. Computers' timings of the same size have
 * other totals of lines, or other rates.
 */
static bool is_ce_format(const drmModeModeInfo *mode)
{
	static const struct {
		uint16_t shown, least, most;
	} lines[] = {
		{ 240, 262, 263 },    { 288, 312, 314 },    { 480, 525, 525 },
		{ 576, 625, 625 },    { 720, 750, 750 },    { 720, 825, 825 },
		{ 1080, 1100, 1100 }, { 1080, 1125, 1125 }, { 1080, 1250, 1250 },
		{ 2160, 2200, 2200 }, { 2160, 2250, 2250 }, { 2160, 2475, 2475 },
		{ 4320, 4400, 4500 }, { 4320, 4950, 4950 },
	};
	static const uint8_t rates[] = { 24, 25, 30, 48, 50, 60, 100, 120, 200, 240 };
	bool has_lines = false, has_rate = false;

	for (size_t i = 0; i < ARRAY_LEN(lines); i++)
		has_lines |= mode->vdisplay == lines[i].shown && mode->vtotal >= lines[i].least &&
			     mode->vtotal <= lines[i].most;
	for (size_t i = 0; i < ARRAY_LEN(rates); i++)
		has_rate |= mode->vrefresh == rates[i];
	return has_lines && has_rate && mode->hdisplay != VGA_WIDTH;
}

/* The kernel lists a timing again for each shape of picture, and at 1000/1001 of its rate. */
static bool same_timing(const drmModeModeInfo *a, const drmModeModeInfo *b)
{
	return a->hdisplay == b->hdisplay && a->vdisplay == b->vdisplay && a->vtotal == b->vtotal &&
	       a->vrefresh == b->vrefresh && !((a->flags ^ b->flags) & DRM_MODE_FLAG_INTERLACE);
}

enum scan edid_scan_of(struct scans scans, const drmModeModeInfo *mode,
		       const drmModeModeInfo *preferred)
{
	if (scans.preferred != SCAN_UNSAID && preferred && same_timing(mode, preferred))
		return scans.preferred;
	return is_ce_format(mode) ? scans.ce : scans.it;
}
