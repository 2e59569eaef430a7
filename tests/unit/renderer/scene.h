/* For the tests of frames and scalers: a screen, a frame that draws it, and random changes. */
#pragma once

#include "renderer/draw/frame.h"

struct scene {
	struct theme theme;
	struct screen *screen;
	struct frame *frame;
	struct phase phase;
	uint32_t seed;
};

struct scene *scene_create(int cols, int rows);
void scene_destroy(struct scene *scene);

void scene_draw(struct scene *scene);
void scene_put(struct scene *scene, int y, int x, word_t character, cell_t pen, unsigned halves);

/* One cell, of any character, colours, styles and enlargement. */
void scene_put_random(struct scene *scene, int y, int x);
void scene_fill_random(struct scene *scene);

/* One change to anything that decides the picture. */
void scene_change_randomly(struct scene *scene);

/* From 0 to `limit` - 1. The same seed gives the same numbers on every machine. */
int random_below(uint32_t *seed, int limit);
