#include "teletext/vbi.h"

#include <stdlib.h>

#include "tests/unit/harness.h"

static const int porches[] = { 124, 132 };
static uint32_t pixels[VBI_HEIGHT][VBI_WIDTH];

static void paint(int porch, const struct vbi_frame *frame)
{
	struct vbi *vbi = vbi_create(porch, true);

	memset(pixels, 1, sizeof(pixels));
	vbi_paint(vbi, frame,
		  &(struct surface){ (uint8_t *)pixels,
				     sizeof(pixels[0]),
				     4,
				     { 16, 8 },
				     { 8, 8 },
				     { 0, 8 },
				     0 });
	vbi_destroy(vbi);
}

/* In percent of white, so many microseconds after the sync. */
static double level_at(int y, int porch, double time)
{
	double x = time * 13.5 - porch, share = x - (int)x;

	return ((pixels[y][(int)x] & 0xFF) * (1 - share) + (pixels[y][(int)x + 1] & 0xFF) * share) /
	       2.55;
}

TEST_EACH(every_bit_is_at_its_time_and_level_in_its_own_field, porches)
{
	uint8_t bytes[3 + VBI_PACKET_SIZE] = { 0x55, 0x55, 0x27 };
	struct vbi_frame frame = { 0 };

	for (int i = 0; i < VBI_PACKET_SIZE; i++)
		bytes[3 + i] = frame.packets[VBI_FIELD_LINES + 1][i] =
			i < 2 ? 0xFF : (uint8_t)(i * 37);
	paint(porches[_i], &frame);
	for (int bit = 0; bit < 8 * (int)sizeof(bytes); bit++) {
		double level = level_at(3, porches[_i], 12 + (bit - 12) / 6.9375);
		double wanted = bytes[bit / 8] >> bit % 8 & 1 ? 66 : 0;

		/* Straight lines between the pixels miss some of each peak. */
		if (level < wanted - 13 || level > wanted + 13)
			ck_abort_msg("bit %d is at %g%%", bit, level);
	}
	ck_assert_int_eq((int)(level_at(3, porches[_i], 12 + 20 / 6.9375) + 0.5), 66);
	for (int y = 0; y < VBI_HEIGHT; y++)
		if (y != 3 && y != VBI_LINES)
			ck_assert_int_eq(pixels[y][100],
					 y < VBI_LINES || y >= VBI_LINES + VBI_PICTURE_LINES
						 ? 0
						 : 0x01010101);
}

TEST_EACH(line_23_signals_a_wide_screen, porches)
{
	const char *elements = "11111000111000111000111000111"
			       "000111100011110000011111"
			       "111000111000111000000111";

	paint(porches[_i], &(struct vbi_frame){ 0 });
	for (int i = 0; elements[i]; i++)
		ck_assert_int_eq(level_at(VBI_LINES, porches[_i], 11.1 + i * 0.2) > 36,
				 elements[i] - '0');
	ck_assert_int_eq((int)level_at(VBI_LINES, porches[_i], 11.5), 71);
}
