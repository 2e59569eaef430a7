/* The picture behind the text. It never changes, and is shared by counting references. */
#pragma once

#include <stdint.h>

#include "base/error.h"
#include "base/snapshot.h"

enum { WALLPAPER_MAX_SIDE = 1920, WALLPAPER_FILE_MAX = 3 * 1920 * 1200 + 1024 };

struct wallpaper {
	int references;
	int width, height;
	uint32_t darkest, lightest;
	uint32_t pixels[]; /* 0xRRGGBB, by rows. They are square. */
};

/* Reads a binary PPM with eight bits to a channel. NULL on failure. */
struct wallpaper *wallpaper_parse(const void *data, size_t size, struct error *error);

/* Both take NULL. */
struct wallpaper *wallpaper_ref(struct wallpaper *wallpaper);
void wallpaper_unref(struct wallpaper *wallpaper);

/* `*wallpaper` may be NULL, and must be before loading. */
void wallpaper_snapshot(struct wallpaper **wallpaper, struct snapshot *snapshot);

/* A wallpaper as it shows through a screen: mixed with the paper, so that text can be read. */
struct backdrop {
	struct wallpaper *wallpaper; /* NULL if none shows, and then the rest is zeros. */
	uint8_t entry;		     /* The colour that lets it through. */
	uint32_t paper;
	int strength;	/* Of the wallpaper in the mixture, up to BACKDROP_WHOLE. */
	uint32_t worst; /* The colour in the mixture on which plain text is hardest to read. */
};

enum { BACKDROP_WHOLE = 256 };

struct screen;

/* It takes no reference. */
struct backdrop backdrop_of(const struct screen *screen);

static inline bool backdrop_equal(const struct backdrop *a, const struct backdrop *b)
{
	return a->wallpaper == b->wallpaper && a->entry == b->entry && a->paper == b->paper &&
	       a->strength == b->strength;
}
