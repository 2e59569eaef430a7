/*
 * Draws pictures over a frame whose tiles have been drawn, in which their cells are blank. It
 * exists only while a picture is on the screen. Private to the renderer.
 */
#pragma once

#include "renderer/draw/frame.h"
#include "renderer/draw/tile.h"

/* What the frame has just drawn. */
struct underlay {
	const struct screen *screen;
	const struct tile *tiles;
	struct grid_point cursor; /* `y` is -1 if it does not show. */
	bool new_colours;	  /* The frame's colours are the palette's again. */
	void (*expand)(uint8_t *pixels, size_t stride, const struct tile *tiles, int count);
};

struct picture_layer;

/*
 * Changes the frame's pixels, colours and damage. Give it NULL at first, and then what it last
 * returned, which is NULL if no picture shows or memory ran out.
 */
struct picture_layer *picture_layer_draw(struct picture_layer *layer, struct frame *frame,
					 const struct underlay *underlay);

/* For a frame that has lost its pixels. */
void picture_layer_destroy(struct picture_layer *layer);
