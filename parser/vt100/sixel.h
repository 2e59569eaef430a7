/*
 * Decodes the data of a sixel picture as it arrives. It gives the picture out in strips that are
 * one row of cells high, so a picture may be of any height. Its rows are stretched or squeezed to
 * the CELL_HEIGHT rows of a strip.
 */
#pragma once

#include <stddef.h>

#include "renderer/screen/pictures.h"

enum { SIXEL_REGISTERS = 1024 };

/* How many of the last strips can still be asked for. */
enum { SIXEL_KEPT_STRIPS = 64 };

struct sixel;

/*
 * What lies beyond `width` pixels is dropped. A strip is as high as `cell_height` square pixels.
 * Until the picture says otherwise, its own are `aspect` times as high as wide. NULL if memory runs
 * out.
 */
struct sixel *sixel_create(int width, int cell_height, int aspect);
void sixel_destroy(struct sixel *sixel);

/* Takes bytes until strips are finished, and returns where it stopped. */
const uint8_t *sixel_decode(struct sixel *sixel, const uint8_t *at, const uint8_t *end);
/* There is no more data: the last strips are finished too. */
void sixel_finish(struct sixel *sixel);

struct sixel_facts {
	int64_t strips;	   /* How many are finished. */
	int width, height; /* As the picture declares them, in a strip's pixels; or zeros. */
	bool recoloured;   /* A colour was first defined after it had been drawn with. */
};

const struct sixel_facts *sixel_facts(const struct sixel *sixel);

/* The columns of a strip, up to the last one that has been drawn in. */
int sixel_strip_width(const struct sixel *sixel, int64_t strip);

/* Lays the strip from column `x` over a patch. Returns whether it has a pixel there. */
bool sixel_paint(const struct sixel *sixel, int64_t strip, int x, struct patch *patch);
