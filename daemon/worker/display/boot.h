/* What the kernel's command line asks of a display, where the kernel does not pass that on. */
#pragma once

#include <stdbool.h>

#include "renderer/layout/geometry.h"

/* All 0 for none; `refresh` is 0 if it was not given. */
struct resolution {
	long width, height, refresh;
	bool interlaced;
};

/* Reads 1920x1080, with @50 and an i in either order, as the setting and the kernel write it. */
struct resolution resolution_parse(const char *text);

struct boot_video {
	struct resolution resolution;
	struct orientation orientation; /* That of the kernel's console. */
};

/*
 * `connector` is a name such as "HDMI-A-1", or NULL for a framebuffer device. `panel_turns` are
 * those that the way its panel is mounted calls for.
 */
struct boot_video boot_video_parse(const char *command_line, const char *connector,
				   int panel_turns);
/* The same of the running kernel. */
struct boot_video boot_video_read(const char *connector, int panel_turns);
