/* A dumb buffer: memory that a card can scan out. It is slow to read, and so is only written. */
#pragma once

#include "renderer/scale/scale.h"

/* Starts zeroed. */
struct dumb {
	uint32_t handle, framebuffer;
	int width, height;
	size_t size;
	struct surface surface;
};

/* XRGB8888, or RGB565 on a card without that. Returns 0 or a negative errno. */
int dumb_create(struct dumb *dumb, int fd, int width, int height);
/* Leaves it zeroed. If it is on show, the kernel turns the display off. */
void dumb_destroy(struct dumb *dumb, int fd);
