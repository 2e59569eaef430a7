/*
 * A picture as mosaics. Each change of colour takes a cell, so a row is the cheapest path through
 * the states that its attributes can be in. Mosaics are held, which fills most of those cells.
 */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "client/image.h"
#include "client/page/make/readers.h"
#include "teletext/house_style.h"
#include "teletext/mosaic.h"

/* A row opens with a colour and with the code that holds. */
enum { LEFT = 2, COLS = PAGE_COLS - LEFT, DOTS = MOSAIC_DOTS_ACROSS * MOSAIC_DOTS_DOWN, RGB = 3 };

/* In pixels of the screen. */
enum { DOT_WIDTH = 5, DOT_HEIGHT = 4 };

enum { STATES = PAGE_COLOURS * PAGE_COLOURS, NEVER = INT_MAX / 2 };

/* How wrong each colour would be at each dot of a cell. */
struct costs {
	int of[DOTS][PAGE_COLOURS];
};

/* The best way to be in a state, which is ink times eight plus paper, after a cell. */
struct step {
	int cost;
	uint8_t from, code;
	uint8_t held; /* The pattern. */
};

/* The mean of the pixels under a dot, over black. `y` and `x` may be outside the picture. */
static void sample(const struct image *image, int y, int x, int rgb[RGB])
{
	int count = 0;

	memset(rgb, 0, RGB * sizeof(*rgb));
	for (int down = MAX(y, 0); down < MIN(y + DOT_HEIGHT, image->size.height); down++) {
		for (int across = MAX(x, 0); across < MIN(x + DOT_WIDTH, image->size.width);
		     across++) {
			const uint8_t *pixel = image->pixels[down * image->size.width + across];

			count++;
			for (int i = 0; i < RGB; i++)
				rgb[i] += pixel[i] * pixel[IMAGE_ALPHA];
		}
	}
	for (int i = 0; i < RGB; i++)
		rgb[i] /= UINT8_MAX * MAX(count, 1);
}

/* Colours are made stronger, as there are only pure ones. Middle tones become a pattern. */
static void weigh_dot(const int rgb[RGB], int y, int x, int costs[PAGE_COLOURS])
{
	static const int weights[RGB] = { 3, 5, 2 }, pattern[2][2] = { { -48, 16 }, { 48, -16 } };
	int grey = (rgb[0] + rgb[1] + rgb[2]) / RGB;

	for (int colour = 0; colour < PAGE_COLOURS; colour++) {
		costs[colour] = 0;
		for (int i = 0; i < RGB; i++) {
			int wanted = CLAMP(grey + (rgb[i] - grey) * 3 / 2, 0, UINT8_MAX) +
				     pattern[y % 2][x % 2];
			int miss = wanted - (colour >> i & 1) * UINT8_MAX;

			costs[colour] += weights[i] * miss * miss / 16;
		}
	}
}

static int cost_of(const struct costs *costs, unsigned pattern, int ink, int paper)
{
	int sum = 0;

	for (int dot = 0; dot < DOTS; dot++)
		sum += costs->of[dot][pattern >> dot & 1 ? ink : paper];
	return sum;
}

static void consider(struct step *best, struct step step)
{
	if (step.cost < best->cost)
		*best = step;
}

/* A colour acts after its cell, and a background at it. */
static void step_from(const struct step *last, int state, const struct costs *costs,
		      struct step next[STATES])
{
	int ink = state / PAGE_COLOURS, paper = state % PAGE_COLOURS;
	uint8_t from = (uint8_t)state, held = last->held, pattern = 0;

	for (int dot = 0; dot < DOTS; dot++)
		pattern |= (costs->of[dot][ink] < costs->of[dot][paper]) << dot;
	consider(&next[state],
		 (struct step){ last->cost + cost_of(costs, pattern, ink, paper), from,
				' ' | (pattern & 0x1F) | (pattern & 0x20) << 1, pattern });

	/* An attribute costs a little, so that none is spent for nothing. */
	int cost = last->cost + 1, shown = cost_of(costs, held, ink, paper);

	for (int other = PAGE_RED; other < PAGE_COLOURS; other++)
		consider(&next[other * PAGE_COLOURS + paper],
			 (struct step){ cost + shown, from, (uint8_t)(CODE_MOSAIC + other), held });
	consider(&next[ink * PAGE_COLOURS + ink],
		 (struct step){ cost + cost_of(costs, held, ink, ink), from, CODE_NEW_BACKGROUND,
				held });
	consider(&next[ink * PAGE_COLOURS],
		 (struct step){ cost + cost_of(costs, held, ink, PAGE_BLACK), from,
				CODE_BLACK_BACKGROUND, held });
}

/* `top` and `left` are the pixel of the picture that the row starts at. */
static void draw_row(uint8_t codes[PAGE_COLS], const struct image *image, int top, int left)
{
	struct step steps[COLS + 1][STATES];
	int state = 0;

	for (int x = 0; x <= COLS; x++)
		for (int i = 0; i < STATES; i++)
			steps[x][i] = (struct step){
				.cost = x == 0 && i > 0 && i % PAGE_COLOURS == 0 ? 0 : NEVER
			};
	for (int x = 0; x < COLS; x++) {
		struct costs costs;

		for (int dot = 0; dot < DOTS; dot++) {
			int down = dot / MOSAIC_DOTS_ACROSS,
			    across = x * MOSAIC_DOTS_ACROSS + dot % MOSAIC_DOTS_ACROSS;
			int y = top + down * DOT_HEIGHT, rgb[RGB];

			sample(image, y, left + across * DOT_WIDTH, rgb);
			weigh_dot(rgb, abs(y / DOT_HEIGHT), across, costs.of[dot]);
		}
		for (int i = 0; i < STATES; i++)
			if (steps[x][i].cost < NEVER)
				step_from(&steps[x][i], i, &costs, steps[x + 1]);
	}
	for (int i = 0; i < STATES; i++)
		state = steps[COLS][i].cost < steps[COLS][state].cost ? i : state;
	for (int x = COLS; x > 0; x--) {
		codes[LEFT + x - 1] = steps[x][state].code;
		state = steps[x][state].from;
	}
	codes[0] = (uint8_t)(CODE_MOSAIC + state / PAGE_COLOURS);
	codes[1] = CODE_HOLD;
}

int picture_read(struct layout *layout)
{
	const struct page_file *file = layout->file;
	const int cell_width = DOT_WIDTH * MOSAIC_DOTS_ACROSS,
		  cell_height = DOT_HEIGHT * MOSAIC_DOTS_DOWN;
	struct image image = { 0 };
	struct page page;
	unsigned number;

	style_start(&page, PAGE_NONE);

	int top = layout->document->title ? compose_heading(layout, &page) : 1;
	/* The two columns at the left are matched at the right, so that it is in the middle. */
	struct image_size room = { (COLS - LEFT) * cell_width,
				   (PAGE_LABEL_ROW - top) * cell_height };
	int result = image_read(&image,
				&(struct buffer){ .data = (char *)file->bytes, .size = file->size },
				room, file->error);

	if (result < 0)
		error_prefix(file->error, "%s", file->name);
	else
		result = compose_place(layout, 1, &number);
	for (int y = top; result == 0 && y < PAGE_LABEL_ROW; y++)
		draw_row(page.codes[y], &image,
			 (y - top) * cell_height -
				 (room.height - image.size.height) / 2 / DOT_HEIGHT * DOT_HEIGHT,
			 -((room.width - image.size.width) / 2 / DOT_WIDTH * DOT_WIDTH));
	free(image.pixels);
	if (result < 0)
		return result;
	page.number = (uint16_t)number;
	layout_name(layout, number);
	return compose_finish(layout, &page, layout->document->is_alone ? number : PAGE_FIRST);
}
