/*
 * The output: finds a display, keeps one as displays come and go, and shows frames on it.
 */
#pragma once

#include <stdbool.h>

#include "daemon/common/loop.h"
#include "daemon/worker/display/edid.h"
#include "daemon/worker/io/link.h"
#include "renderer/draw/frame.h"
#include "renderer/scale/scale.h"
#include "settings/settings.h"
#include "teletext/vbi.h"

struct output;

struct output_events {
	/* output_busy(), which said true when last asked, has become false. */
	void (*ready)(void *user);
	/* The picture is gone or the display is another: present a frame, changed or not. */
	void (*lost_picture)(void *user);
};

/* Gives the Teletext for the `vbi` setting. `resumes` says that the last may not have gone out. */
struct vbi_source {
	void (*fill)(void *user, bool resumes, struct vbi_frame *frame);
	void *user;
};

struct output_status {
	char name[64];	 /* "HDMI-A-1", "/dev/fb0", "headless", or "none" while waiting. */
	char driver[32]; /* "vc4", or "". */
	char norm[16];	 /* "pal", or "" on a digital output. */
	int width, height, refresh;
	bool interlaced;
	bool hardware_scaled, hardware_scrolled;
	bool flicker_filter;
	bool vbi;		  /* Teletext is going out. */
	const char *vbi_obstacle; /* Why it could not, in a few words; or NULL. */
	int frames;		  /* How many have been presented. It may start again from 0. */
	const char *kernels;	  /* The vector code that drew the last frame, "plain", or "". */
	enum cropping cropping;	  /* As the set, or the kernel's margins, say of this mode. */
	struct raster raster;	  /* Zeros on the headless output. */
	struct orientation orientation;
	struct layout layout; /* In the raster as it is scanned, whatever the orientation. */
};

/*
 * Starts inactive. With no display yet it waits for one; it fails, naming what is on offer, only
 * if a flag asks for what the displays that are here cannot be. `settings` must outlive it.
 */
struct output *output_create(struct loop *loop, struct link *link, const struct settings *settings,
			     const struct output_events *events, void *user, struct error *error);
void output_destroy(struct output *output);

/*
 * The settings are no longer `before`, and the next frame follows them. It fails if they cannot be
 * met; unless the caller then puts them back, the output does the best that it can.
 */
int output_configure(struct output *output, const struct settings *before, struct error *error);

/* Call before it is first active. */
void output_set_vbi_source(struct output *output, struct vbi_source source);

/* Whether the display is ours to use. */
void output_set_active(struct output *output, bool active);
void output_set_power(struct output *output, bool on);

/* True while a frame waits for its vblank, and while there is nothing to show one on. */
bool output_busy(const struct output *output);

/* Call after every frame_draw() that changed the frame, and only when not busy. */
void output_present(struct output *output, const struct frame *frame);

void output_get_status(const struct output *output, struct output_status *status);

/* The norms that the display offers, for a menu; NULL past the last. */
const char *output_norm_at(const struct output *output, int index);

/*
 * Turns a place on the display, as that is scanned, into the nearest in the frame. Both run to
 * POINTER_SPAN.
 */
void output_locate(const struct output *output, int *x, int *y);
