#include "base/text.h"
#include "tests/unit/daemon/worker/display/drivers.h"
#include "tests/unit/harness.h"

struct choice {
	enum driver driver;
	const char *timings; /* The first few, in the order in which they are tried. */
	const char *key, *value;
	const char *kernel_norm;
	int kernel_height; /* Of a mode on the kernel's command line. */
	const char *command_line;
	int lines_showing;
	int progressive_rows; /* Turns that on, for a frame of 320 by so many cells. */
};

static const struct choice choices[] = {
	{ VC4, .timings = "720x480i@60 (ntsc), 720x576i@50 (pal), end", .kernel_norm = "ntsc" },
	{ VC4, .timings = "720x576i@50 (secam), 720x480i@60 (ntsc)", .kernel_norm = "secam" },
	{ VC4, "720x576i@50 (pal), 720x480i@60", "norm", "pal", .kernel_norm = "ntsc" },
	{ VC4, "720x480i@60 (pal-m)", "norm", "pal-m", .kernel_norm = "pal" },
	{ VC4, "720x480i@60 (pal-60)", "norm", "pal-60", .kernel_norm = "ntsc" },
	{ VC4, "720x480i@60 (ntsc-j)", "norm", "pal-nc", .kernel_norm = "ntsc-j" },
	{ VC4, "720x480i@60 (ntsc)", "resolution", "720x576", .kernel_norm = "ntsc" },
	/* video=Composite-1:720x576@50ie without tv_mode, and then 720x480 with tv_mode=PAL. */
	{ VC4, "720x576i@50 (pal)", .kernel_norm = "ntsc", .kernel_height = 576 },
	{ VC4, "720x480i@60 (pal-60)", .kernel_norm = "pal", .kernel_height = 480 },
	{ VC4_6_1, "720x480i@60 (ntsc-j), end", "norm", "ntsc-j", .kernel_norm = "ntsc" },
	{ VC4_PI_6_1, "720x480i@60 (pal-60)", .kernel_norm = "pal-60" },
	{ RP1, "720x480i@60 (ntsc), 704x432i@60 (ntsc)", .kernel_norm = "ntsc" },
	{ RP1, "720x576i@50 (pal-n), 704x512i@50 (pal-n)", .kernel_norm = "pal-n" },
	{ RP1, "720x576i@50 (mono)", "norm", "mono", .kernel_norm = "pal" },
	{ SUN4I, "720x480i@60 (ntsc)", .lines_showing = 525 },
	{ SUN4I, "720x576i@50 (pal)", "norm", "pal", .lines_showing = 525 },
	{ SUN4I_6_3, "720x576i@50 (pal)", "norm", "pal", .kernel_norm = "ntsc" },
	{ MESON, .timings = "720x576i@50 (pal), 720x480i@60 (ntsc), end" },
	{ MESON, "720x480i@60 (ntsc)", .kernel_height = 480, .lines_showing = 625 },
	{ ROCKCHIP, .timings = "720x576i@50 (pal)" },

	{ VC4, "720x240@60 (ntsc), 720x480i@60 (ntsc)", "norm", "ntsc", .progressive_rows = 18 },
	{ VC4, "720x480i@60 (ntsc)", "norm", "ntsc", .progressive_rows = 19 },
	{ VC4, "720x240@60", "overscan", "0", .progressive_rows = 20 },
	{ VC4, "720x288@50 (pal)", "norm", "pal", .progressive_rows = 21 },
	{ VC4, "720x576i@50 (pal)", "norm", "pal", .progressive_rows = 25 },
	{ RP1, "720x288@50 (pal), 720x576i@50 (pal)", "norm", "pal", .progressive_rows = 15 },

	{ HDMI_FULL_HD, .timings = "1920x1080@50, 1920x1080@60, 1280x720@60, 1280x720@50, "
				   "720x576@50, 1920x1080i@60, end" },
	{ HDMI_FULL_HD, "1920x1080@50,", "norm", "pal", .progressive_rows = 15 },
	{ HDMI_FULL_HD, .timings = "1280x720@50", .kernel_height = 720 },
	{ HDMI_FULL_HD, "1280x720@60", "resolution", "1280x720", .kernel_height = 1080 },
	{ HDMI_FULL_HD, "1280x720@50", .key = "resolution", .value = "1280x720@50" },
	{ HDMI_FULL_HD, "1920x1080@50", .key = "resolution", .value = "800x600" },
	{ HDMI_ULTRA_HD, .timings = "1920x1080@60, 1920x1080@24, 1920x1080@120, 3840x2160@30" },
	{ HDMI_ULTRA_HD, "3840x2160@30", .key = "resolution", .value = "3840x2160" },
	{ HDMI_HD_READY, .timings = "1280x720@50" },
	{ HDMI_HD_READY, "1920x1080i@50", .key = "resolution", .value = "1920x1080@50" },
	{ HDMI_1080I, .timings = "1920x1080i@60" },
	{ HDMI_1080I, "1920x1080@60, 1920x1080i@60", .key = "resolution", .value = "1920x1080@60" },
	{ HDMI_1080I, "1920x1080@60", .key = "resolution", .value = "1920x1080" },
	{ HDMI_1080I, "1920x1080i@50", .key = "resolution", .value = "1920x1080i@50" },
	{ HDMI_1080I, "1920x1080@60", .kernel_height = 1080,
	  .command_line = "video=HDMI-A-1:1920x1080@60" },
	{ HDMI_FULL_HD, "1920x1080i@60", .kernel_height = 1080,
	  .command_line = "video=HDMI-A-1:1920x1080@60i" },
	{ MONITOR_1440P, .timings = "2560x1440@60" },
	{ VGA_UNSURE, .timings = "1024x768@60" },
	{ HDMI_UNPLUGGED, .timings = "end" },
};

static void mark_as_given(struct port *port, int height)
{
	for (int i = 0; i < port->mode_count; i++) {
		if (port->modes[i].vdisplay == height) {
			port->modes[i].type |= DRM_MODE_TYPE_USERDEF;
			return;
		}
	}
}

TEST_EACH(timings_are_tried_from_the_best, choices)
{
	const struct choice *choice = &choices[_i];
	struct port *port = NULL;
	struct settings settings;
	struct buffer tried = { 0 };
	struct timing timing;

	mark_as_given(driver_port(&port, choice->driver), choice->kernel_height);
	if (choice->command_line)
		port->boot = boot_video_parse(choice->command_line, port->name, 0);
	settings_init(&settings);
	settings.progressive = choice->progressive_rows;
	if (choice->key)
		ck_assert_int_eq(settings_set(&settings, choice->key, choice->value, NULL), 0);

	struct timing_request request = {
		port,
		&settings,
		{ .norm = choice->kernel_norm ? norms_find(&port->norms, choice->kernel_norm)
					      : NULL,
		  .lines = choice->lines_showing },
		320,
		CELL_HEIGHT * MAX(choice->progressive_rows, 1),
	};

	for (int attempt = 0; timing_choose(&request, attempt, &timing); attempt++)
		buffer_printf(&tried, "%s, ", timing_name(&timing).text);
	buffer_add_text(&tried, "end");
	buffer_truncate(&tried, MIN(tried.size, strlen(choice->timings)));
	ck_assert_str_eq(buffer_text(&tried), choice->timings);
	buffer_free(&tried);
	ports_free(&port);
}

static const enum driver encoders[] = { VC4, RP1 };

/* These are the checks that vc4's encoder makes. */
TEST_LOOP(progressive_timings_are_those_of_one_field, 2 * ARRAY_LEN(encoders))
{
	bool pal = _i % 2;
	struct port *port = NULL;
	struct settings settings;
	struct timing timing;

	settings_init(&settings);
	settings.progressive = true;
	settings_set(&settings, "norm", pal ? "pal" : "ntsc", NULL);

	struct timing_request request = { .port = driver_port(&port, encoders[_i / 2]),
					  .settings = &settings,
					  .frame_width = 320,
					  .frame_height = 180 };

	ck_assert(timing_choose(&request, 0, &timing));
	ck_assert(!timing.harmful);
	ck_assert_int_eq(timing.mode.flags & DRM_MODE_FLAG_INTERLACE, 0);
	ck_assert_int_eq(timing.mode.clock, 13500);
	ck_assert_int_eq(timing.mode.hdisplay % 4, 0);
	ck_assert_int_eq(timing.mode.htotal, pal ? 864 : 858);
	ck_assert_int_eq(timing.mode.vtotal, pal ? 312 : 262);
	ck_assert_int_gt(timing.mode.vsync_start, timing.mode.vdisplay);
	ck_assert_int_eq(timing.mode.vsync_end - timing.mode.vsync_start, 3);
	ck_assert_int_ge(timing.mode.vtotal - timing.mode.vsync_end, 4);
	ports_free(&port);
}

static const enum driver credulous[] = { SUN4I, SUN4I_6_3, ROCKCHIP };

TEST_EACH(a_driver_that_checks_nothing_gets_only_its_own_modes, credulous)
{
	struct port *port = NULL;
	struct settings settings;
	struct timing timing;

	settings_init(&settings);
	settings.progressive = true;

	struct timing_request request = { .port = driver_port(&port, credulous[_i]),
					  .settings = &settings,
					  .frame_width = 320,
					  .frame_height = 180 };

	ck_assert(timing_choose(&request, 0, &timing) && timing.harmful);
	ck_assert(timing_choose(&request, 1, &timing) && !timing.harmful);
	ck_assert_mem_eq(&timing.mode, &port->modes[0], sizeof(timing.mode));
	ports_free(&port);
}

TEST(a_norm_is_wanted_even_if_no_mode_is_listed_for_it)
{
	struct port *port = NULL;
	struct settings settings;

	settings_init(&settings);
	settings_set(&settings, "norm", "pal", NULL);

	struct timing_request request = { .port = driver_port(&port, VC4_6_1),
					  .settings = &settings };

	ck_assert_str_eq(timing_norm(&request)->name, "pal");
	ck_assert(port_has_lines(port, LINES_525) && !port_has_lines(port, LINES_625));
	ports_free(&port);
}

TEST(an_unknown_resolution_gets_the_list)
{
	struct port *port = NULL;
	struct error error;

	driver_port(&port, HDMI_FULL_HD);
	ck_assert_int_eq(timing_check_resolution(port, "1280x720@50", &error), 0);
	ck_assert_int_lt(timing_check_resolution(port, "1280x720@75", &error), 0);
	assert_contains(error.text, "one of 1920x1080, 1280x720@50, 1280x720@60, 720x576, auto");
	ports_free(&port);
}

static const struct {
	drmModeModeInfo mode;
	bool composite;
	int aspect, glass_width;
} shapes[] = {
	{ { .hdisplay = 1280, .vdisplay = 1024 }, false, ASPECT_16_9, 0 },
	{ { .hdisplay = 640, .vdisplay = 480 }, false, ASPECT_AUTO, 0 },
	{ { .hdisplay = 720, .vdisplay = 480 }, false, ASPECT_AUTO, 4 },
	{ { .hdisplay = 1440, .vdisplay = 288 }, false, ASPECT_AUTO, 4 },
	{ { .hdisplay = 720, .vdisplay = 576, .flags = DRM_MODE_FLAG_PIC_AR_16_9 }, false, 0, 16 },
	{ { .hdisplay = 704, .vdisplay = 432 }, true, ASPECT_AUTO, 4 },
	{ { .hdisplay = 720, .vdisplay = 576 }, true, ASPECT_16_9, 16 },
};

TEST_EACH(only_standard_definition_has_pixels_that_are_not_square, shapes)
{
	struct settings settings;

	settings_init(&settings);
	settings.aspect = shapes[_i].aspect;

	struct viewing viewing = { .composite = shapes[_i].composite };
	struct raster raster = timing_raster(&shapes[_i].mode, &viewing, &settings);

	ck_assert_int_eq(raster.glass_width, shapes[_i].glass_width);
}

TEST(margins_are_the_overscan_until_that_is_set)
{
	const drmModeModeInfo mode = { .hdisplay = 1920, .vdisplay = 1080 };
	const struct margins margins = { .left = 60, .right = 20, .top = 30, .bottom = 40 };
	const struct viewing viewing = { .cropping = CROPPING_ALWAYS, .margins = margins };
	struct settings settings;

	settings_init(&settings);

	struct raster raster = timing_raster(&mode, &viewing, &settings);
	struct rect safe = layout_compute(&raster, 640, 360).safe;

	ck_assert_int_eq(raster.overscan, 4);
	ck_assert(safe.x >= margins.left && safe.x + safe.width <= 1920 - margins.right);
	ck_assert(safe.y >= margins.top && safe.y + safe.height <= 1080 - margins.bottom);
	settings.overscan = 0;
	raster = timing_raster(&mode, &viewing, &settings);
	ck_assert(raster.overscan == 0 && raster.shift_x == 0 && raster.shift_y == 0);
}

static const drmModeModeInfo ntsc_mode = { .clock = 13500,
					   .hdisplay = 720,
					   .htotal = 858,
					   .vdisplay = 480,
					   .vtotal = 525,
					   .flags = DRM_MODE_FLAG_INTERLACE };

static struct raster raster_on(const char *driver, uint32_t connector, const drmModeModeInfo *mode)
{
	struct port port = { .connector_type = connector };
	struct timing_request request = { .port = &port };
	struct frame frame = { .width = 640, .height = 360 };
	struct output_status status = { 0 };
	struct settings settings;

	settings_init(&settings);
	text_copy(port.driver, sizeof(port.driver), driver);

	struct viewing viewing = timing_viewing(&request, mode);

	return timing_lay_out(&(struct timing){ .mode = *mode }, &viewing, &settings, &frame,
			      &status);
}

TEST(only_a_composite_cable_has_a_subcarrier_in_its_brightness)
{
	ck_assert_float_eq_tol(
		raster_on("vc4", DRM_MODE_CONNECTOR_Composite, &ntsc_mode).subcarrier,
		3.5795 / 13.5, 0.001);
	ck_assert(raster_on("vc4", DRM_MODE_CONNECTOR_SVIDEO, &ntsc_mode).subcarrier == 0);
	ck_assert(raster_on("vc4", DRM_MODE_CONNECTOR_DPI, &ntsc_mode).subcarrier == 0);
}

TEST(a_driver_that_filters_flicker_is_not_helped)
{
	ck_assert(raster_on("vc4", DRM_MODE_CONNECTOR_Composite, &ntsc_mode).flicker_filter);
	ck_assert(!raster_on("meson", DRM_MODE_CONNECTOR_Composite, &ntsc_mode).flicker_filter);
}

static const uint32_t rgb_connectors[] = { DRM_MODE_CONNECTOR_DPI, DRM_MODE_CONNECTOR_VGA };

TEST_EACH(only_a_television_scans_rgb_at_15_khz, rgb_connectors)
{
	const drmModeModeInfo vga = {
		.clock = 25175, .hdisplay = 640, .htotal = 800, .vdisplay = 480, .vtotal = 525
	};
	struct raster set = raster_on("vc4", rgb_connectors[_i], &ntsc_mode);
	struct raster monitor = raster_on("vc4", rgb_connectors[_i], &vga);

	ck_assert(set.overscan > 0 && set.flicker_filter && set.glass_width == 4);
	ck_assert(monitor.overscan == OVERSCAN_AUTO && !monitor.flicker_filter);
}
