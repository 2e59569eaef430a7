/*
 * Memory that a card can scan out, and what it has missed since it was last painted. It is slow to
 * read, and so is only written. It may be taller than the window that is shown, so that a scroll
 * moves the window and paints only the new rows.
 */
#pragma once

#include "renderer/scale/scale.h"

enum { DAMAGE_RECTS_MAX = 16 };

/* Starts zeroed. */
struct framebuffer {
	uint32_t handle, id;
	int width, height;
	size_t size;
	struct surface surface;
	bool has_alpha;

	int top;   /* The window's first line. */
	int slack; /* How far down that can go. */
	int above; /* The lines of the window that lie above the scaler's raster. */
	struct damage missed;
	bool stale; /* It has missed everything. */
};

/* A buffer that has just been painted. */
struct update {
	const struct framebuffer *buffer;
	int count; /* Of the parts that have changed; 0 for all of it. */
	struct rect damage[DAMAGE_RECTS_MAX];
};

/*
 * Leaves it stale, with a window of this size: in ARGB8888 with `alpha`, and otherwise in XRGB8888,
 * or RGB565 on a card without that. Returns 0 or a negative errno.
 */
int framebuffer_resize(struct framebuffer *buffer, int fd, int width, int height, int slack,
		       bool alpha);

/* Leaves it zeroed. If it is on show, the kernel turns the display off. */
void framebuffer_destroy(struct framebuffer *buffer, int fd);

/*
 * The same, but the kernel goes on showing it, and frees it when another has taken its place.
 * Before Linux 6.8 this does nothing, and returns false.
 */
bool framebuffer_abandon(struct framebuffer *buffer, int fd);

void framebuffer_miss(struct framebuffer *buffer, const struct damage *damage);

/* From line `y` of the window on. */
struct surface framebuffer_surface(const struct framebuffer *buffer, int y);

/* Brings it up to date, and says which parts of it are new. */
void framebuffer_paint(struct framebuffer *buffer, struct scaler *scaler, const struct frame *frame,
		       struct update *update);
