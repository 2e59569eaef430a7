/* Teletext is as in ETS 300 706, sections 5 and 6, and the wide-screen signal as in EN 300 294. */
#include "teletext/vbi.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

/* At 13.5 MHz and 6.9375 Mbit/s, a pixel is 37 of a bit's 72 phases. */
enum { BIT_PHASES = 72, PIXEL_PHASES = 37 };

/* The middle of bit 12 comes 12 microseconds after the sync. All bits must lie within the row. */
enum { REFERENCE_BIT = 12, REFERENCE_PIXEL = 162, LEAST_PORCH = 120, MOST_PORCH = 132 };

/* Of 255: 66% of white, and 500 of 700 mV. */
enum { TELETEXT_LEVEL = 168, WSS_LEVEL = 182 };

/* A pixel depends on this many bits. Rows begin and end with bytes of black. */
enum { WINDOW_BITS = 6, LEAD_BYTES = 2, TAIL_BYTES = 3, RUN_IN = 0x55, FRAMING_CODE = 0x27 };

/* More than the standard's figure shows, since what a pulse has below black is lost. */
#define ROLL_OFF 0.6

enum { WSS_RUN_IN = 0x1F1C71C7, WSS_RUN_IN_ELEMENTS = 29 };
enum { WSS_START_CODE = 0x1E3C1F, WSS_START_ELEMENTS = 24 };
enum { WSS_ONE = 0x38, WSS_ZERO = 0x07, WSS_BIT_ELEMENTS = 6, WSS_BITS = 14 };
enum { WSS_ELEMENTS = WSS_RUN_IN_ELEMENTS + WSS_START_ELEMENTS + WSS_BITS * WSS_BIT_ELEMENTS };
enum { WSS_FULL_4_3 = 0x8, WSS_FULL_16_9 = 0x7 };

/* In pixels: 11 microseconds, and 200 nanoseconds. */
#define WSS_START 148.5
#define WSS_ELEMENT 2.7

struct vbi {
	int first_phase; /* Of a row's first pixel, counting from its lead. */
	uint8_t levels[BIT_PHASES][1 << WINDOW_BITS];
	uint32_t wss[VBI_WIDTH];
	uint32_t line[VBI_WIDTH];
};

static uint32_t grey(uint32_t level)
{
	return level * 0x010101;
}

static double sinc(double x)
{
	return fabs(x) < 1e-9 ? 1 : sin(M_PI * x) / (M_PI * x);
}

/* A raised cosine, so many bits from its middle. It is zero in the middle of every other bit. */
static double pulse(double bits)
{
	return sinc(bits) * M_PI / 4 * (sinc(ROLL_OFF * bits + 0.5) + sinc(ROLL_OFF * bits - 0.5));
}

/* The pixel lies after the middle of the window's third bit. */
static void shape_bits(uint8_t levels[1 << WINDOW_BITS], int phase)
{
	const int before = WINDOW_BITS / 2 - 1;
	double pulses[WINDOW_BITS];

	for (int bit = 0; bit < WINDOW_BITS; bit++)
		pulses[bit] = TELETEXT_LEVEL * pulse((double)phase / BIT_PHASES + before - bit);
	for (int window = 0; window < 1 << WINDOW_BITS; window++) {
		double level = 0.5;

		for (int bit = 0; bit < WINDOW_BITS; bit++)
			level += window >> bit & 1 ? pulses[bit] : 0;
		levels[window] = (uint8_t)MAX(level, 0);
	}
}

static bool *add_elements(bool *elements, unsigned bits, int count)
{
	while (count-- > 0)
		*elements++ = bits >> count & 1;
	return elements;
}

/* Each element is a pulse in the shape of a squared sine. */
static void shape_wss(uint32_t line[VBI_WIDTH], int porch, unsigned data)
{
	bool elements[1 + WSS_ELEMENTS + 1] = { 0 };
	bool *next = add_elements(elements + 1, WSS_RUN_IN, WSS_RUN_IN_ELEMENTS);

	next = add_elements(next, WSS_START_CODE, WSS_START_ELEMENTS);
	for (int bit = 0; bit < WSS_BITS; bit++)
		next = add_elements(next, data >> bit & 1 ? WSS_ONE : WSS_ZERO, WSS_BIT_ELEMENTS);
	for (int x = 0; x < VBI_WIDTH; x++) {
		double place = (x + porch - WSS_START) / WSS_ELEMENT + 0.5;
		int before = (int)place;

		if (place < 0 || before > WSS_ELEMENTS)
			continue;

		double share = (1 - cos(M_PI * (place - before))) / 2;

		line[x] = grey((uint32_t)(WSS_LEVEL * (elements[before] * (1 - share) +
						       elements[before + 1] * share) +
					  0.5));
	}
}

struct vbi *vbi_create(int porch, bool wide_screen)
{
	struct vbi *vbi = calloc(1, sizeof(*vbi));

	if (!vbi)
		return NULL;
	porch = CLAMP(porch, LEAST_PORCH, MOST_PORCH);
	vbi->first_phase = (8 * LEAD_BYTES + REFERENCE_BIT) * BIT_PHASES +
			   (porch - REFERENCE_PIXEL) * PIXEL_PHASES;
	for (int phase = 0; phase < BIT_PHASES; phase++)
		shape_bits(vbi->levels[phase], phase);
	shape_wss(vbi->wss, porch, wide_screen ? WSS_FULL_16_9 : WSS_FULL_4_3);
	return vbi;
}

void vbi_destroy(struct vbi *vbi)
{
	free(vbi);
}

/* Each byte goes lowest bit first. The row starts in the lead, with a window of black. */
static void shape_packet(struct vbi *vbi, const uint8_t packet[VBI_PACKET_SIZE])
{
	uint8_t bytes[LEAD_BYTES + 3 + VBI_PACKET_SIZE + TAIL_BYTES] = { [LEAD_BYTES] = RUN_IN,
									 RUN_IN,
									 FRAMING_CODE };
	unsigned phase = (unsigned)vbi->first_phase % BIT_PHASES, window = 0;
	unsigned newest = (unsigned)vbi->first_phase / BIT_PHASES + WINDOW_BITS / 2;

	memcpy(&bytes[LEAD_BYTES + 3], packet, VBI_PACKET_SIZE);
	for (int x = 0; x < VBI_WIDTH; x++) {
		vbi->line[x] = grey(vbi->levels[phase][window]);
		phase += PIXEL_PHASES;
		if (phase >= BIT_PHASES) {
			phase -= BIT_PHASES;
			newest++;
			window = window >> 1 | (bytes[newest / 8] >> newest % 8 & 1U)
						       << (WINDOW_BITS - 1);
		}
	}
}

static void write_line(struct vbi *vbi, const struct surface *surface, int y)
{
	surface_convert(surface, vbi->line, VBI_WIDTH);
	surface_pack(surface, vbi->line, VBI_WIDTH);
	memcpy(surface_at(surface, 0, y), vbi->line, VBI_WIDTH * (size_t)surface->bytes_per_pixel);
}

void vbi_paint(struct vbi *vbi, const struct vbi_frame *frame, const struct surface *surface)
{
	for (int y = 0; y < VBI_LINES; y++) {
		const uint8_t *packet = frame->packets[y % 2 * VBI_FIELD_LINES + y / 2];

		if (packet[0] | packet[1]) {
			shape_packet(vbi, packet);
			write_line(vbi, surface, y);
		} else {
			surface_clear(surface, 0, y, VBI_WIDTH);
		}
	}
	memcpy(vbi->line, vbi->wss, sizeof(vbi->line));
	write_line(vbi, surface, VBI_LINES);
	for (int y = VBI_LINES + VBI_PICTURE_LINES; y < VBI_HEIGHT; y++)
		surface_clear(surface, 0, y, VBI_WIDTH);
}
