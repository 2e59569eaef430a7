/*
 * A port is somewhere a picture can go: a card's connector, or a framebuffer device. This is what
 * is known of each, and the choice between them. None of it touches a device.
 */
#pragma once

#include <stdbool.h>

#include "base/error.h"
#include "daemon/worker/display/boot.h"
#include "daemon/worker/display/edid.h"
#include "daemon/worker/display/norm.h"

enum port_kind {
	PORT_DIGITAL,  /* And VGA: any connector but the next two. */
	PORT_TV,       /* Composite, S-Video and the like. */
	PORT_FIRMWARE, /* What the firmware set up, until the real driver loads. */
	PORT_FBDEV,
	PORT_FBDEV_OF_CARD, /* A card's own imitation of one. Used only by name. */
};

struct port {
	struct port *next;
	const struct display_type *type;
	int fd; /* The device's, and not the port's to close. */
	char node[32];
	char name[32]; /* "HDMI-A-1", or the node. */
	char driver[32];
	enum port_kind kind;
	struct boot_video boot;
	drmModeConnection connection;

	/* The rest is for connectors. */
	uint32_t connector, connector_type;
	bool link_failed; /* The kernel asks for the mode to be set again. */
	bool is_hdmi;
	struct scans scans;
	struct norms norms;
	int mode_count;
	drmModeModeInfo modes[];
};

/* Adds a zeroed port to the end of a list. NULL if memory runs out. */
struct port *ports_add(struct port **ports, int mode_count);
void ports_remove(struct port **ports, struct port *port);
/* Frees a list, and leaves it empty. */
void ports_free(struct port **ports);

/* A list of one: the port, with other modes. NULL if memory runs out. */
struct port *port_with_modes(const struct port *port, const drmModeModeInfo *modes, int count);

/* Whether it lists a mode of this line standard. */
bool port_has_lines(const struct port *port, int lines);

enum port_kind port_kind_of(uint32_t connector_type, const char *driver);

/* Whether a picture that was made for one suits the other as it is. */
bool port_equal(const struct port *a, const struct port *b);

struct port_wish {
	const char *name;    /* The output setting. */
	bool insist;	     /* Wait for that port, rather than use another meanwhile. */
	const char *current; /* Keeps its place among equals. */
	const char *shunned; /* Has refused every mode, so it comes last. */
};

/* NULL if there is nothing to show a picture on. */
struct port *ports_choose(struct port *ports, const struct port_wish *wish);

/*
 * Refuses a value of the output setting that means none of the ports, with the list of them. While
 * there are none, it refuses only what could never be a port.
 */
int ports_check(const struct port *ports, const char *name, struct error *error);
