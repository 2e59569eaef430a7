/* TV encoders as their drivers' source describes them, and some typical sets and monitors. */
#pragma once

#include "daemon/worker/display/timing.h"

enum driver {
	VC4,	       /* Raspberry Pi 0 to 4: `TV mode`, and the older `mode` beside it. */
	VC4_OLDER,     /* A tree with only `mode`, numbered and spelt otherwise. */
	RP1,	       /* Raspberry Pi 5. */
	SUN4I,	       /* Allwinner, before `TV mode`. */
	MESON,	       /* Amlogic. */
	ROCKCHIP,      /* The vendor's kernel. */
	HDMI_FULL_HD,  /* A television. */
	HDMI_ULTRA_HD, /* One that prefers 2160p. */
	HDMI_HD_READY, /* One that prefers 720p, and takes 1080i. */
	HDMI_UNPLUGGED,
	MONITOR_1440P, /* Without 1080p. */
	VGA_UNSURE,
	SIMPLEDRM,
	FBDEV,
	FBDEV_OF_CARD,
	NO_DRIVER,
};

/* Adds that driver's port to a list. */
struct port *driver_port(struct port **ports, enum driver driver);
