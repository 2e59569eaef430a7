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

/* A row of the picture makes at most so many rows of a strip, so a band reaches only so far. */
enum { STRETCH_MAX = 10, BAND_STRIPS = BAND_HEIGHT * STRETCH_MAX / CELL_HEIGHT + 2 };
enum { RING = SIXEL_KEPT_STRIPS + BAND_STRIPS, STRETCH_ONE = 1 << 16 };

typedef uint32_t column_t[CELL_HEIGHT];

struct sixel {
	struct sixel_facts facts;
	int width;
	int cell_height;
	int stretch; /* A strip's rows for each of the picture's, in parts of STRETCH_ONE. */
	int x;
	int64_t top; /* The band's place in the first unfinished strip, in the same parts. */
	bool has_begun;

	/* The band: where each of a strip's rows starts in `columns`, and those that each bit has.
	 */
	uint32_t *rows[BAND_STRIPS * CELL_HEIGHT];
	struct {
		int from, to;
	} bits[BAND_HEIGHT];
	int band_strips;
	int band_width; /* All of its strips have been cleared so far. */

	int repeat;
	uint32_t pixel;
	uint8_t command; /* The one whose parameters are being read, or 0. */
	struct parameters parameters;
	uint32_t registers[SIXEL_REGISTERS]; /* As pixels, or 0. */
	bool used_early[SIXEL_REGISTERS];

	/* A ring of strips. The columns of each are cleared only as drawing reaches them. */
	int widths[RING];
	column_t *columns;
};

static int place_of(int64_t strip)
{
	return (int)(strip % RING);
}

/* Every row of the picture has at least one row of a strip, so that no thin line is lost. */
static void place_band(struct sixel *sixel)
{
	for (int bit = 0; bit < BAND_HEIGHT; bit++) {
		int64_t top = sixel->top + (int64_t)bit * sixel->stretch;

		sixel->bits[bit].from = (int)(top / STRETCH_ONE);
		sixel->bits[bit].to =
			(int)(MAX(top + sixel->stretch, top + STRETCH_ONE) / STRETCH_ONE);
	}

	int end = sixel->bits[BAND_HEIGHT - 1].to;

	for (int y = sixel->bits[0].from; y < end; y++)
		sixel->rows[y] = &sixel->columns[place_of(sixel->facts.strips + y / CELL_HEIGHT) *
						 sixel->width][y % CELL_HEIGHT];
	sixel->band_strips = (end - 1) / CELL_HEIGHT + 1;
	sixel->band_width = 0;
}

static void set_aspect(struct sixel *sixel, int64_t high, int64_t wide)
{
	int64_t under = wide * sixel->cell_height;

	sixel->stretch = (int)MIN((high * CELL_HEIGHT * STRETCH_ONE + under - 1) / under,
				  STRETCH_MAX * STRETCH_ONE);
	place_band(sixel);
}

struct sixel *sixel_create(int width, int cell_height, int aspect)
{
	struct sixel *sixel = calloc(1, sizeof(*sixel));

	if (!sixel)
		return NULL;
	sixel->width = width;
	sixel->pixel = PIXEL_REGISTER | FIRST_REGISTER;
	sixel->columns = reallocarray(NULL, ARRAY_LEN(sixel->widths), width * sizeof(column_t));
	if (!sixel->columns) {
		free(sixel);
		return NULL;
	}
	sixel->cell_height = cell_height;
	set_aspect(sixel, aspect, 1);
	return sixel;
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

static void read_raster(struct sixel *sixel)
{
	const struct parameters *parameters = &sixel->parameters;
	const int *values = parameters->values;

	if (!sixel->has_begun && parameters->last >= 1)
		set_aspect(sixel, MAX(values[0], 1), MAX(values[1], 1));
	if (parameters->last >= 3) {
		sixel->facts.width = MIN(values[2], sixel->width);
		sixel->facts.height = (int)((int64_t)values[3] * sixel->stretch / STRETCH_ONE);
	}
}

static void end_command(struct sixel *sixel)
{
	const struct parameters *parameters = &sixel->parameters;

	if (sixel->command == REPEAT) {
		sixel->repeat = parameters->values[0];
	} else if (sixel->command == COLOUR) {
		choose_colour(sixel);
	} else if (sixel->command == RASTER) {
		read_raster(sixel);
	}
	sixel->command = 0;
}

static void widen_band(struct sixel *sixel, int to)
{
	for (int strip = 0; strip < sixel->band_strips; strip++) {
		int place = place_of(sixel->facts.strips + strip), *cleared = &sixel->widths[place];

		if (to > *cleared) {
			memset(&sixel->columns[place * sixel->width + *cleared], 0,
			       (size_t)(to - *cleared) * sizeof(column_t));
			*cleared = to;
		}
	}
	sixel->band_width = to;
	sixel->has_begun = true;
}

static void draw(struct sixel *sixel, unsigned bits)
{
	int from = sixel->x, to = MIN(from + MAX(sixel->repeat, 1), sixel->width);
	uint32_t pixel = sixel->pixel;

	sixel->x = to;
	sixel->repeat = 0;
	if (!bits || from == to)
		return;
	if (to > sixel->band_width)
		widen_band(sixel, to);
	if (pixel & PIXEL_REGISTER)
		sixel->used_early[pixel - PIXEL_REGISTER] = true;
	for (; bits; bits &= bits - 1) {
		int bit = __builtin_ctz(bits);

		for (int y = sixel->bits[bit].from, end = sixel->bits[bit].to; y < end; y++)
			for (int x = from; x < to; x++)
				sixel->rows[y][x * CELL_HEIGHT] = pixel;
	}
}

static void end_strip(struct sixel *sixel)
{
	sixel->widths[place_of(sixel->facts.strips++ + BAND_STRIPS)] = 0;
}

/* Returns whether that has finished any strip. */
static bool next_band(struct sixel *sixel)
{
	int64_t before = sixel->facts.strips;

	sixel->has_begun = true;
	sixel->top += (int64_t)BAND_HEIGHT * sixel->stretch;
	for (; sixel->top >= (int64_t)CELL_HEIGHT * STRETCH_ONE;
	     sixel->top -= (int64_t)CELL_HEIGHT * STRETCH_ONE)
		end_strip(sixel);
	place_band(sixel);
	return sixel->facts.strips > before;
}

/* Spaces and line ends mean nothing, even within a number. */
const uint8_t *sixel_decode(struct sixel *sixel, const uint8_t *at, const uint8_t *end)
{
	while (at < end) {
		if (sixel->command && (at = parameters_read(&sixel->parameters, at, end)) == end)
			break;

		uint8_t byte = *at++;

		if (byte <= ' ')
			continue;
		if (sixel->command)
			end_command(sixel);
		if (byte >= FIRST_SIXEL && byte <= LAST_SIXEL) {
			draw(sixel, byte - FIRST_SIXEL);
		} else if (byte == REPEAT || byte == RASTER || byte == COLOUR) {
			sixel->command = byte;
			parameters_clear(&sixel->parameters);
		} else if (byte == RETURN || byte == NEXT_BAND) {
			sixel->x = 0;
			if (byte == NEXT_BAND && next_band(sixel))
				break;
		}
	}
	return at;
}

void sixel_finish(struct sixel *sixel)
{
	end_command(sixel);
	do
		end_strip(sixel);
	while (sixel_strip_width(sixel, sixel->facts.strips) > 0);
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
