/*
 * The route from a buffer to a connector, through a plane and a CRTC, and the two ways of driving
 * it. Functions that can fail return a negative errno.
 */
#pragma once

#include "daemon/worker/display/kms/framebuffer.h"
#include "daemon/worker/display/kms/properties.h"
#include "daemon/worker/display/timing.h"

struct route {
	int fd;
	const struct port *port;
	struct port *relisted; /* What `port` is, once another norm's modes have been listed. */
	const struct modesetter *setter;
	struct properties connector, crtc;
	struct properties plane;   /* Empty under legacy modesetting. */
	struct properties overlay; /* A plane above that one which blends; or empty. */
	bool uses_overlay;
	struct inheritance inherited;
	uint16_t *gamma; /* The legacy table that was found, while ours is in its place. */
	size_t gamma_size;
	bool wipes;	/* Setting a mode may clear the buffers, so `set` waits until it is done. */
	bool can_scale; /* Without blurring. */
	int pan_height; /* The tallest buffer that the plane can show a part of; or 0. */
	bool taken;	/* Nobody else has had the card since route_take(). */
};

/* A buffer, and how it is to be shown. */
struct scanout {
	struct timing timing;
	const struct framebuffer *buffer;
	const struct framebuffer *under; /* If not NULL, `buffer` is blended over this. */
	int height;			 /* Of the window, at the top of the buffer. */
	struct orientation orientation;	 /* The plane does this to the window, */
	struct rect place;		 /* and scales it to this. */
};

/* A change is in effect when the call returns, or else when the card sends an event. */
enum { CHANGE_DONE, CHANGE_PENDING };

struct modesetter {
	/* Changes nothing. Only `set` can say for certain. */
	int (*test)(struct route *route, const struct scanout *scanout);
	int (*set)(struct route *route, const struct scanout *scanout);
	/* Shows it from the next vblank; -ENOSYS if the driver cannot. */
	int (*flip)(struct route *route, const struct update *update);
};

extern const struct modesetter atomic_modesetter;

/* The port must outlive it. Whether or not this fails, release it. */
int route_init(struct route *route, const struct port *port);
void route_release(struct route *route);

/* Turns off what the card's last user left on: other displays, planes, cursors and gamma. */
int route_take(struct route *route);
/* Puts back the properties that route_take() found, which the next user may not know of. */
void route_hand_over(struct route *route);

/* The value of the plane's `rotation` that does this, or 0 if it has none. */
uint64_t route_rotation(const struct route *route, struct orientation orientation);

/* Until a mode is set again. */
void route_stop(struct route *route);
void route_set_power(struct route *route, bool on);
/*
 * Call before choosing a mode. Before Linux 6.3, vc4 lists only the modes of the norm in force, and
 * sends a new norm only after the display has been off. This may replace `route->port`.
 */
int route_prepare_norm(struct route *route, const struct norm *norm);

/* Anyone may ask, whoever has the card. */
bool route_shows(const struct route *route, const struct framebuffer *buffer);

/* For a buffer that was painted while on show. */
void route_mark_dirty(struct route *route, const struct update *update);
