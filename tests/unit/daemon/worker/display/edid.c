#include "daemon/worker/display/edid.h"

#include <stdlib.h>

#include "tests/unit/harness.h"

enum { BLOCK = 128, AUDIO = 0x23, EXTENDED_2 = 0xE2, IT_FLAG = 0x80 };

static const struct {
	uint8_t start[12]; /* Of the last block. */
	struct scans scans;
} extensions[] = {
	{ { 2, 3, 7, 0, EXTENDED_2, 0, 0x39 }, { SCAN_EITHER, SCAN_UNDER, SCAN_OVER } },
	{ { 2, 3, 11, 0, AUDIO, 9, 7, 7, EXTENDED_2, 0, 0xC1 }, { .ce = SCAN_OVER } },
	/* What looks like the block, inside another and among the detailed timings. */
	{ { 2, 3, 8, 0, AUDIO, EXTENDED_2, 0, 0x15 }, { 0 } },
	{ { 2, 3, 4, 0, EXTENDED_2, 0, 0x15 }, { 0 } },
	{ { 2, 3, 6, 0, EXTENDED_2, 0, 0x15 }, { 0 } },
	{ { 2, 3, 7, 0, EXTENDED_2, 5, 0x15 }, { 0 } },
	{ { 2, 3, 7, 0, 0xE1, 0, 0x15 }, { 0 } },
	{ { 2, 1, 7, IT_FLAG, EXTENDED_2, 0, 0x15 }, { 0 } },
	{ { 2, 3, 0, IT_FLAG }, { 0 } },
	{ { 0x70, 3, 7, IT_FLAG, EXTENDED_2, 0, 0x15 }, { 0 } },
	{ { 2, 3, 255, IT_FLAG, 0xFF }, { .it = SCAN_UNDER } },
	{ { 2, 3, 7, IT_FLAG, EXTENDED_2, 0, 0x0F }, { .it = SCAN_UNDER, .ce = SCAN_EITHER } },
	{ { 2, 3, 7, IT_FLAG, EXTENDED_2, 0, 0x04 }, { .it = SCAN_OVER } },
};

TEST_EACH(the_video_capability_block_is_found_in_any_extension, extensions)
{
	for (size_t size = 2 * (size_t)BLOCK; size <= 4 * (size_t)BLOCK; size += BLOCK) {
		uint8_t *edid = calloc(1, size);

		memcpy(&edid[size - BLOCK], extensions[_i].start, sizeof(extensions[_i].start));

		struct scans whole = edid_read_scans(edid, size);
		struct scans cut = edid_read_scans(edid, size - 1);

		ck_assert_mem_eq(&whole, &extensions[_i].scans, sizeof(whole));
		ck_assert(!cut.preferred && !cut.it && !cut.ce);
		free(edid);
	}
}

#define MODE(width, height, lines, hz) \
	.hdisplay = (width), .vdisplay = (height), .vtotal = (lines), .vrefresh = (hz)

static const struct {
	drmModeModeInfo mode;
	enum scan scan;
} modes[] = {
	{ { MODE(1920, 1080, 1125, 50), .flags = DRM_MODE_FLAG_PIC_AR_16_9 }, SCAN_EITHER },
	{ { MODE(1920, 1080, 1125, 50), .flags = DRM_MODE_FLAG_INTERLACE }, SCAN_OVER },
	{ { MODE(1920, 1080, 1125, 60) }, SCAN_OVER },
	{ { MODE(1280, 720, 750, 50) }, SCAN_OVER },
	{ { MODE(720, 480, 525, 60) }, SCAN_OVER },
	{ { MODE(3840, 2160, 2250, 30) }, SCAN_OVER },
	{ { MODE(640, 480, 525, 60) }, SCAN_UNDER },
	{ { MODE(1920, 1080, 1111, 60) }, SCAN_UNDER },
	{ { MODE(1920, 1080, 1125, 75) }, SCAN_UNDER },
	{ { MODE(1360, 768, 795, 60) }, SCAN_UNDER },
};

TEST_EACH(each_mode_goes_by_its_own_field, modes)
{
	const drmModeModeInfo preferred = { MODE(1920, 1080, 1125, 50) };
	struct scans scans = { .preferred = SCAN_EITHER, .it = SCAN_UNDER, .ce = SCAN_OVER };

	ck_assert_int_eq(edid_scan_of(scans, &modes[_i].mode, &preferred), modes[_i].scan);
	scans.preferred = SCAN_UNSAID;
	ck_assert_int_eq(edid_scan_of(scans, &preferred, &preferred), SCAN_OVER);
}
