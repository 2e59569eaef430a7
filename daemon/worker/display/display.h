/*
 * A display is one way to show a frame. To add one, write a `struct display_type` and name it in
 * list.c. The output decides which is in use, and when it may draw.
 */
#pragma once

#include "daemon/worker/display/output.h"

struct port;

/* What a display may use. It outlives the display. */
struct display_host {
	struct loop *loop;
	const struct settings *settings;
	/* Clear `busy` before calling either. The frame after `lost_picture` comes `afresh`. */
	const struct output_events *events;
	void *user;
	struct vbi_source vbi;
};

/* The first member of each display's own struct. */
struct display {
	const struct display_type *type;
	const struct display_host *host;
	bool busy; /* It cannot take a frame yet. */
	struct output_status status;
};

struct display_type {
	/* A display that needs no device: whether this value of the output setting means it. */
	bool (*claims)(const char *output);

	/* Any other: its device nodes, and what one of them offers. 0 or a negative errno. */
	const char *subsystem;
	const char *node_prefix;
	enum device_kind device_kind;
	int (*survey)(int fd, const char *node, struct port **ports);

	/*
	 * Fills in all of `struct display`. The port and its descriptor outlive the display; it is
	 * NULL for one that needs no device.
	 */
	struct display *(*create)(const struct display_host *host, const struct port *port,
				  struct error *error);
	void (*destroy)(struct display *display);

	/*
	 * Shows the frame's damage. With `afresh`, nothing is as it was left: the settings, the
	 * frame's size or the state of the device may have changed.
	 */
	int (*present)(struct display *display, const struct frame *frame, bool afresh,
		       struct error *error);

	/*
	 * Optional. Somebody has found it `busy`: clear that, without an event, or else see that
	 * `ready` follows. A lone frame, such as a blink, then needs no wake-up when it is done.
	 */
	void (*await)(struct display *display);

	/* Optional. The frame after any of these comes `afresh`. */
	void (*power_down)(struct display *display);
	/* The device is about to be someone else's. Also called before `destroy`, if it is ours. */
	void (*hand_over)(struct display *display);
	/* Follows that, if it lives on: give back what the next user may need. */
	void (*hide)(struct display *display);
};

/* Ends with NULL. */
extern const struct display_type *const display_types[];
