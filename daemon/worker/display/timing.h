/*
 * Which video mode and norm to give a port, which to try if it refuses them, and what raster a mode
 * makes on the glass. None of it touches a device.
 */
#pragma once

#include "daemon/worker/display/output.h"
#include "daemon/worker/display/port.h"

struct timing {
	drmModeModeInfo mode;
	const struct norm *norm; /* One of the port's, or NULL. */
	bool harmful;		 /* Count it as refused, without asking the driver. */
};

/* In pixels. */
struct margins {
	int left, right, top, bottom;
};

/* How the kernel had a connector set before we took it. */
struct inheritance {
	const struct norm *norm; /* One of the port's, or NULL. */
	int lines;		 /* Of the mode that it was showing, or LINES_ANY. */
	struct margins margins;
};

struct timing_request {
	const struct port *port;
	const struct settings *settings;
	struct inheritance inherited;
	int frame_width, frame_height;
};

/* The norm that is wanted, whether or not the port lists a mode for it. NULL if there is none. */
const struct norm *timing_norm(const struct timing_request *request);

/* Attempt 0 is the best, and each next one is for when that is refused. False past the last. */
bool timing_choose(const struct timing_request *request, int attempt, struct timing *timing);

/* Why Teletext cannot be added to this mode of a TV port, in a few words; or NULL. */
const char *timing_vbi_obstacle(const struct port *port, const drmModeModeInfo *mode);

/* Such a mode with its blanking lines in reach. The picture keeps its place after each sync. */
drmModeModeInfo timing_with_vbi(drmModeModeInfo mode);

/* Refuses a value of the resolution setting that a digital port does not offer, with the list. */
int timing_check_resolution(const struct port *port, const char *resolution, struct error *error);

/* What is known of the set, apart from the mode. It stands for the settings that are auto. */
struct viewing {
	bool composite;	     /* Or any other output of a TV encoder. */
	bool has_subcarrier; /* Colour and brightness share a wire. */
	bool rgb_set;	     /* A television on a monitor's connector. */
	bool driver_filters; /* It has a flicker filter of its own. */
	enum cropping cropping;
	struct margins margins;
	struct orientation orientation;
};

struct viewing timing_viewing(const struct timing_request *request, const drmModeModeInfo *mode);
struct raster timing_raster(const drmModeModeInfo *mode, const struct viewing *viewing,
			    const struct settings *settings);

/* Fills in all but the name, the driver and what the plane does, and returns the raster. */
struct raster timing_lay_out(const struct timing *timing, const struct viewing *viewing,
			     const struct settings *settings, const struct frame *frame,
			     struct output_status *status);

struct timing_name {
	char text[48]; /* As in "720x576i@50 (pal)". */
};

struct timing_name timing_name(const struct timing *timing);
