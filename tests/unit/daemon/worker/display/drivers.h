/* TV encoders as their drivers' source describes them, and some typical sets and monitors. */
#pragma once

#include "daemon/worker/display/timing.h"

enum driver {
	VC4,	       /* Raspberry Pi 0 to 4: `TV mode`, and the older `mode` beside it. */
	VC4_6_1,       /* Linux 6.1: only `mode`, and only the timing of NTSC, which is in force. */
	VC4_PI_6_1,    /* Raspberry Pi's tree of that time, with more norms and a field's timing. */
	RP1,	       /* Raspberry Pi 5. */
	SUN4I,	       /* Allwinner, before `TV mode`. */
	SUN4I_6_3,     /* And with it. */
	MESON,	       /* Amlogic. */
	ROCKCHIP,      /* The vendor's kernel. */
	HDMI_FULL_HD,  /* A television. */
	HDMI_ULTRA_HD, /* One that prefers 2160p. */
	HDMI_HD_READY, /* One that prefers 720p, and takes 1080i. */
	HDMI_1080I,    /* One that prefers 1080i, and takes 1080p. */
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
