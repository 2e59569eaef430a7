#include "daemon/worker/display/boot.h"

#include "tests/unit/harness.h"

static const struct {
	const char *command_line;
	struct resolution resolution;
} modes[] = {
	{ "", { 0 } },
	{ "quiet video=HDMI-A-1:1920x1080@60 init=/bin/sh\n", { 1920, 1080, 60, false } },
	{ "video=HDMI-A-1:1920x1080M-32@50iD", { 1920, 1080, 50, true } },
	{ "video=HDMI-A-1:1920x1080i", { 1920, 1080, 0, true } },
	{ "video=HDMI-A-1:1280x720,margin_right=8", { 1280, 720, 0, false } },
	{ "video=\"HDMI-A-1:1280x720\" i", { 1280, 720, 0, false } },
	{ "video=HDMI-A-1:800x600 video=HDMI-A-1:1280x720 video=640x480", { 1280, 720, 0, false } },
	{ "video=1024x768@75 video=HDMI-A-10:800x600 root=a:b", { 1024, 768, 75, false } },
	{ "video=1024x768 video=HDMI-A-1:D", { 0 } },
	{ "novideo=800x600 video=HDMI-A-2:800x600 video= video", { 0 } },
};

TEST_EACH(the_mode_is_the_one_that_the_kernel_takes_for_the_connector, modes)
{
	struct resolution found =
		boot_video_parse(modes[_i].command_line, "HDMI-A-1", 0).resolution;

	ck_assert_int_eq(found.width, modes[_i].resolution.width);
	ck_assert_int_eq(found.height, modes[_i].resolution.height);
	ck_assert_int_eq(found.refresh, modes[_i].resolution.refresh);
	ck_assert_int_eq(found.interlaced, modes[_i].resolution.interlaced);
}

static const struct {
	const char *command_line, *connector;
	int panel_turns;
	struct orientation orientation;
} orientations[] = {
	{ "video=DSI-1:800x480@60,rotate=90", "DSI-1", 0, { false, 1 } },
	{ "video=DSI-1:800x480@60,rotate=90", "HDMI-A-1", 2, { false, 2 } },
	{ "video=DSI-1:800x480,margin_top=4,rotate=270", "DSI-1", 2, { false, 1 } },
	{ "video=Composite-1:PAL,rotate=180", "Composite-1", 0, { false, 2 } },
	{ "video=800x480,reflect_x,rotate=90", "DSI-1", 0, { true, 1 } },
	{ "video=800x480,reflect_y", "DSI-1", 0, { true, 2 } },
	{ "video=800x480,reflect_y,reflect_x", "DSI-1", 0, { false, 2 } },
	/* The kernel refuses these. */
	{ "video=DSI-1:rotate=90", "DSI-1", 0, { 0 } },
	{ "video=DSI-1:800x480,rotate=-90", "DSI-1", 0, { 0 } },
	{ "video=DSI-1:800x480 x,rotate=90", "DSI-1", 0, { 0 } },
	{ "fbcon=rotate:1", "DSI-1", 3, { false, 3 } },
	{ "fbcon=rotate:0", "DSI-1", 3, { 0 } },
	{ "video=800x480,rotate=180 fbcon=font:VGA8x8,rotate:3", NULL, 0, { false, 1 } },
};

TEST_EACH(the_orientation_is_that_of_the_kernels_console, orientations)
{
	struct boot_video video =
		boot_video_parse(orientations[_i].command_line, orientations[_i].connector,
				 orientations[_i].panel_turns);

	ck_assert_int_eq(video.orientation.mirrored, orientations[_i].orientation.mirrored);
	ck_assert_int_eq(video.orientation.turns, orientations[_i].orientation.turns);
}
