/*
 * Television norms: PAL, NTSC and their variants. Drivers number and spell them in their own ways,
 * so they are only ever matched by name.
 */
#pragma once

#include <stdint.h>
#include <xf86drmMode.h>

#include "base/error.h"

enum { LINES_ANY = 0, LINES_525 = 525, LINES_625 = 625 };
enum { NORMS_MAX = 32 };

struct norm {
	char name[16];	/* In lower case. */
	int lines;	/* The line standard that goes with it. */
	uint64_t value; /* For the connector's property. */
};

/* What one connector offers. */
struct norms {
	uint32_t property; /* 0 if the video mode alone decides. */
	bool is_older;	   /* It is `mode`, not `TV mode`. */
	int count;
	struct norm each[NORMS_MAX];
};

/* What a driver says of a connector. Either property may be NULL. */
struct norm_sources {
	const char *driver;
	const drmModePropertyRes *tv_mode, *older_mode;
	const drmModeModeInfo *modes;
	int mode_count;
};

void norms_gather(struct norms *norms, const struct norm_sources *sources);

/* Each gives NULL if there is none. Case and punctuation in a name are ignored. */
const struct norm *norms_find(const struct norms *norms, const char *name);
const struct norm *norms_find_value(const struct norms *norms, uint64_t value);
/* The usual norm for a line standard. */
const struct norm *norms_find_lines(const struct norms *norms, int lines);

/*
 * Refuses a value of the norm setting that `connector` does not offer, with the list of those that
 * it does. With NULL for both, refuses what is no norm at all.
 */
int norms_check(const struct norms *norms, const char *connector, const char *name,
		struct error *error);

/* The line standard of a video mode, interlaced or not; LINES_ANY if it is neither. */
int norm_lines_of(const drmModeModeInfo *mode);

/* The colour subcarrier in cycles a pixel, or 0. With no norm, that of the mode's usual one. */
float norm_subcarrier(const struct norm *norm, const drmModeModeInfo *mode);
