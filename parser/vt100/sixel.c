#include "parser/vt100/sixel.h"

#include <stdlib.h>
#include <string.h>

#include "base/rgb.h"
#include "parser/vt100/parameters.h"

enum { BAND_HEIGHT = 6, FIRST_SIXEL = '?', LAST_SIXEL = '~', FIRST_REGISTER = 15 };
enum { REPEAT = '!', RASTER = '"', COLOUR = '#', RETURN = '$', NEXT_BAND = '-' };
enum { SPACE_HLS = 1, SPACE_RGB = 2 };

/*
 * A pixel has the colour that its register had when it was drawn, so a picture may use more colours
 * than there are registers. If it had none yet, the pixel is this with the register's number.
 */
enum { PIXEL_REGISTER = PIXEL_OPAQUE << 1 };

typedef uint32_t column_t[CELL_HEIGHT];

struct sixel {
	struct sixel_facts facts;
	int width;
	int x, top; /* The place in the strip. */
	int repeat;
	uint32_t pixel;
	uint8_t command; /* The one whose parameters are being read, or 0. */
	struct parameters parameters;
	uint32_t registers[SIXEL_REGISTERS]; /* As pixels, or 0. */
	bool used_early[SIXEL_REGISTERS];

	/* A ring of strips. The columns of each are cleared only as drawing reaches them. */
	int widths[SIXEL_KEPT_STRIPS + 1];
	column_t *columns;
};

struct sixel *sixel_create(int width)
{
	struct sixel *sixel = calloc(1, sizeof(*sixel));

	if (!sixel)
		return NULL;
	sixel->width = width;
	sixel->pixel = PIXEL_REGISTER | FIRST_REGISTER;
	sixel->columns = reallocarray(NULL, ARRAY_LEN(sixel->widths), width * sizeof(column_t));
	if (sixel->columns)
		return sixel;
	free(sixel);
	return NULL;
}

void sixel_destroy(struct sixel *sixel)
{
	if (sixel)
		free(sixel->columns);
	free(sixel);
}

const struct sixel_facts *sixel_facts(const struct sixel *sixel)
{
	return &sixel->facts;
}

static int place_of(int64_t strip)
{
	return (int)(strip % (SIXEL_KEPT_STRIPS + 1));
}

static int level(int percent)
{
	return (MIN(percent, 100) * 255 + 50) / 100;
}

/* The VT340's sixteen, in percent. As in libsixel, a cube and greys follow. */
static uint32_t default_colour(int number)
{
	static const uint8_t vt340[][3] = {
		{ 0, 0, 0 },	{ 20, 20, 80 }, { 80, 13, 13 }, { 20, 80, 20 },
		{ 80, 20, 80 }, { 20, 80, 80 }, { 80, 80, 20 }, { 53, 53, 53 },
		{ 26, 26, 26 }, { 33, 33, 60 }, { 60, 26, 26 }, { 33, 60, 33 },
		{ 60, 33, 60 }, { 33, 60, 60 }, { 60, 60, 33 }, { 80, 80, 80 },
	};
	enum { SIDE = 6, CUBE = SIDE * SIDE * SIDE, CUBE_STEP = 51, GREY_STEP = 11 };
	int cube = number - (int)ARRAY_LEN(vt340), grey = (cube - CUBE) * GREY_STEP;

	if (cube < 0)
		return rgb_make(level(vt340[number][0]), level(vt340[number][1]),
				level(vt340[number][2]));
	if (cube >= CUBE)
		return rgb_make(grey, grey, grey);
	return rgb_make(cube / SIDE / SIDE * CUBE_STEP, cube / SIDE % SIDE * CUBE_STEP,
			cube % SIDE * CUBE_STEP);
}

/* The channel that is strongest at the hue `peak`. */
static int hls_level(const int *hls, int peak)
{
	enum { SECTOR = 60, CIRCLE = 6 * SECTOR, WHOLE = 100 * 100 * SECTOR };
	int lightness = MIN(hls[1], 100);
	int swing = MIN(lightness, 100 - lightness) * MIN(hls[2], 100);
	int away = abs(MIN(hls[0], CIRCLE) - peak);
	int strength = CLAMP(3 * SECTOR - 2 * MIN(away, CIRCLE - away), -SECTOR, SECTOR);

	return ((lightness * 100 * SECTOR + swing * strength) * 255 + WHOLE / 2) / WHOLE;
}

static void choose_colour(struct sixel *sixel)
{
	enum { BLUE_HUE = 0, RED_HUE = 120, GREEN_HUE = 240 };
	const int *values = sixel->parameters.values, *parts = &values[2];
	int number = values[0] % SIXEL_REGISTERS;
	uint32_t *colour = &sixel->registers[number];

	if (sixel->parameters.last >= 4 && (values[1] == SPACE_HLS || values[1] == SPACE_RGB)) {
		sixel->facts.recoloured |= sixel->used_early[number];
		*colour = PIXEL_OPAQUE;
		if (values[1] == SPACE_RGB)
			*colour |= rgb_make(level(parts[0]), level(parts[1]), level(parts[2]));
		else
			*colour |= rgb_make(hls_level(parts, RED_HUE), hls_level(parts, GREEN_HUE),
					    hls_level(parts, BLUE_HUE));
	}
	sixel->pixel = *colour ? *colour : PIXEL_REGISTER | (uint32_t)number;
}

static void end_command(struct sixel *sixel)
{
	const struct parameters *parameters = &sixel->parameters;

	if (sixel->command == REPEAT) {
		sixel->repeat = parameters->values[0];
	} else if (sixel->command == COLOUR) {
		choose_colour(sixel);
	} else if (sixel->command == RASTER && parameters->last >= 3) {
		sixel->facts.width = MIN(parameters->values[2], sixel->width);
		sixel->facts.height = parameters->values[3];
	}
	sixel->command = 0;
}

static void draw(struct sixel *sixel, int place, unsigned bits)
{
	int from = sixel->x, to = MIN(from + MAX(sixel->repeat, 1), sixel->width);
	column_t *columns = &sixel->columns[place * sixel->width];
	int *cleared = &sixel->widths[place];
	uint32_t pixel = sixel->pixel;

	sixel->x = to;
	sixel->repeat = 0;
	if (!bits || from == to)
		return;
	if (to > *cleared) {
		memset(&columns[*cleared], 0, (size_t)(to - *cleared) * sizeof(column_t));
		*cleared = to;
	}
	if (pixel & PIXEL_REGISTER)
		sixel->used_early[pixel - PIXEL_REGISTER] = true;
	for (; bits; bits &= bits - 1)
		for (int x = from, y = sixel->top + __builtin_ctz(bits); x < to; x++)
			columns[x][y] = pixel;
}

static void end_strip(struct sixel *sixel)
{
	sixel->top = 0;
	sixel->widths[place_of(++sixel->facts.strips)] = 0;
}

/* Spaces and line ends mean nothing, even within a number. */
const uint8_t *sixel_decode(struct sixel *sixel, const uint8_t *at, const uint8_t *end)
{
	int place = place_of(sixel->facts.strips);

	while (at < end) {
		if (sixel->command && (at = parameters_read(&sixel->parameters, at, end)) == end)
			break;

		uint8_t byte = *at++;

		if (byte <= ' ')
			continue;
		if (sixel->command)
			end_command(sixel);
		if (byte >= FIRST_SIXEL && byte <= LAST_SIXEL) {
			draw(sixel, place, byte - FIRST_SIXEL);
		} else if (byte == REPEAT || byte == RASTER || byte == COLOUR) {
			sixel->command = byte;
			parameters_clear(&sixel->parameters);
		} else if (byte == RETURN || byte == NEXT_BAND) {
			sixel->x = 0;
			if (byte == NEXT_BAND && (sixel->top += BAND_HEIGHT) == CELL_HEIGHT) {
				end_strip(sixel);
				break;
			}
		}
	}
	return at;
}

void sixel_finish(struct sixel *sixel)
{
	end_command(sixel);
	end_strip(sixel);
}

int sixel_strip_width(const struct sixel *sixel, int64_t strip)
{
	return sixel->widths[place_of(strip)];
}

static uint32_t resolve(const struct sixel *sixel, int number)
{
	return sixel->registers[number] ? sixel->registers[number]
					: PIXEL_OPAQUE | default_colour(number);
}

bool sixel_paint(const struct sixel *sixel, int64_t strip, int x, struct patch *patch)
{
	int count = MIN((int)patch->width, sixel_strip_width(sixel, strip) - x);
	int first = place_of(strip) * sixel->width + x;
	uint32_t last = 0, resolved = 0;

	for (int i = 0; i < count; i++) {
		for (int y = 0; y < CELL_HEIGHT; y++) {
			uint32_t pixel = sixel->columns[first + i][y];

			if (!pixel)
				continue;
			if (pixel != last)
				resolved = pixel & PIXEL_REGISTER
						   ? resolve(sixel, (int)(pixel - PIXEL_REGISTER))
						   : pixel;
			last = pixel;
			patch->pixels[i][y] = resolved;
		}
	}
	return last;
}
