#include "tests/unit/daemon/worker/display/drivers.h"

#include "base/text.h"
#include "tests/unit/harness.h"

enum { I = DRM_MODE_FLAG_INTERLACE, PREFERRED = DRM_MODE_TYPE_PREFERRED };

/* clang-format off */
#define TV(khz, width, line, height, sync_start, sync_end, lines, hz, flag, kind) \
	{ .clock = (khz), .hdisplay = (width), .htotal = (line), .vdisplay = (height), \
	  .vsync_start = (sync_start), .vsync_end = (sync_end), .vtotal = (lines), \
	  .vrefresh = (hz), .flags = (flag), .type = (kind) }
#define MODE(width, height, hz, flag, kind) TV(0, width, 0, height, 0, 0, 0, hz, flag, kind)

static struct drm_mode_property_enum tv_mode_names[] = {
	{ 0, "NTSC" }, { 1, "NTSC-443" }, { 2, "NTSC-J" }, { 3, "PAL" }, { 4, "PAL-M" },
	{ 5, "PAL-N" }, { 6, "SECAM" }, { 7, "Mono" },
};
static struct drm_mode_property_enum vc4_names[] = {
	{ 0, "NTSC" }, { 4, "NTSC-443" }, { 1, "NTSC-J" }, { 2, "PAL" }, { 5, "PAL-60" },
	{ 3, "PAL-M" }, { 6, "PAL-N" }, { 7, "SECAM" }, { 8, "Mono" },
};
static struct drm_mode_property_enum sun4i_names[] = { { 0, "NTSC" }, { 3, "PAL" } };
static struct drm_mode_property_enum vc4_6_1_names[] = {
	{ 0, "NTSC" }, { 1, "NTSC-J" }, { 2, "PAL" }, { 3, "PAL-M" },
};
static struct drm_mode_property_enum pi_6_1_names[] = {
	{ 0, "NTSC" }, { 1, "NTSC-J" }, { 2, "NTSC-443" }, { 3, "PAL" }, { 4, "PAL-M" },
	{ 5, "PAL-N" }, { 6, "PAL60" }, { 7, "SECAM" },
};

static const drmModePropertyRes
	tv_mode = { .prop_id = 40, .count_enums = 8, .enums = tv_mode_names },
	sun4i_tv_mode = { .prop_id = 40, .count_enums = 2, .enums = sun4i_names },
	vc4_mode = { .prop_id = 41, .count_enums = 9, .enums = vc4_names },
	vc4_6_1_mode = { .prop_id = 41, .count_enums = 4, .enums = vc4_6_1_names },
	pi_6_1_mode = { .prop_id = 41, .count_enums = 8, .enums = pi_6_1_names };

/* What the kernel's helper lists for a driver with `TV mode`. */
#define ANALOGUE_MODES \
	TV(13500, 720, 858, 480, 486, 492, 525, 60, I, PREFERRED), \
	TV(13500, 720, 864, 576, 581, 587, 625, 50, I, 0)

static const struct description {
	const char *name, *driver;
	uint32_t type; /* 0 for a framebuffer device. */
	drmModeConnection connection;
	const drmModePropertyRes *tv_mode, *older_mode;
	drmModeModeInfo modes[9];
} descriptions[] = {
	[VC4] = { "Composite-1", "vc4", DRM_MODE_CONNECTOR_Composite, DRM_MODE_UNKNOWNCONNECTION,
		&tv_mode, &vc4_mode, { ANALOGUE_MODES } },
	[VC4_6_1] = { "Composite-1", "vc4", DRM_MODE_CONNECTOR_Composite,
		DRM_MODE_UNKNOWNCONNECTION, NULL, &vc4_6_1_mode, {
		TV(13500, 720, 858, 480, 487, 493, 525, 60, I, 0) } },
	[VC4_PI_6_1] = { "Composite-1", "vc4", DRM_MODE_CONNECTOR_Composite,
		DRM_MODE_UNKNOWNCONNECTION, NULL, &pi_6_1_mode, {
		TV(13500, 720, 858, 480, 487, 493, 525, 60, I, PREFERRED),
		TV(13500, 720, 858, 240, 243, 246, 262, 60, 0, 0) } },
	[RP1] = { "Composite-1", "drm-rp1-vec", DRM_MODE_CONNECTOR_Composite, DRM_MODE_CONNECTED,
		&tv_mode, NULL, {
		TV(15429, 704, 980, 432, 462, 468, 525, 60, I, PREFERRED),
		TV(13500, 720, 864, 576, 581, 586, 625, 50, I, 0),
		TV(15429, 704, 987, 512, 549, 554, 625, 50, I, 0),
		TV(13500, 720, 858, 480, 486, 492, 525, 60, I, 0),
		TV(13500, 720, 864, 288, 290, 293, 312, 50, 0, 0),
		TV(15429, 704, 987, 256, 274, 277, 312, 50, 0, 0),
		TV(13500, 720, 858, 240, 243, 246, 262, 60, 0, 0),
		TV(15429, 704, 980, 216, 231, 234, 262, 60, 0, 0) } },
	[SUN4I] = { "Composite-1", "sun4i-drm", DRM_MODE_CONNECTOR_Composite, DRM_MODE_CONNECTED,
		NULL, NULL, {
		TV(13500, 720, 864, 576, 604, 606, 625, 50, I, 0),
		TV(13500, 720, 858, 480, 506, 508, 525, 60, I, 0) } },
	[SUN4I_6_3] = { "Composite-1", "sun4i-drm", DRM_MODE_CONNECTOR_Composite,
		DRM_MODE_CONNECTED, &sun4i_tv_mode, NULL, { ANALOGUE_MODES } },
	[MESON] = { "Composite-1", "meson", DRM_MODE_CONNECTOR_Composite,
		DRM_MODE_UNKNOWNCONNECTION, NULL, NULL, {
		TV(13500, 720, 864, 576, 580, 586, 625, 50, I | DRM_MODE_FLAG_PIC_AR_4_3, 0),
		TV(13500, 720, 858, 480, 488, 494, 525, 60, I | DRM_MODE_FLAG_PIC_AR_4_3, 0) } },
	[ROCKCHIP] = { "TV-1", "rockchip", DRM_MODE_CONNECTOR_TV, DRM_MODE_CONNECTED, NULL, NULL, {
		TV(13500, 720, 864, 576, 580, 586, 625, 50, I | DRM_MODE_FLAG_DBLCLK, PREFERRED),
		TV(13500, 720, 858, 480, 480, 486, 525, 60, I | DRM_MODE_FLAG_DBLCLK, 0) } },
	[HDMI_FULL_HD] = { "HDMI-A-1", "vc4", DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTED,
		NULL, NULL, {
		MODE(1920, 1080, 50, 0, PREFERRED), MODE(1920, 1080, 60, 0, 0),
		MODE(1920, 1080, 60, I, 0), MODE(1280, 720, 50, 0, 0), MODE(1280, 720, 60, 0, 0),
		MODE(720, 576, 50, DRM_MODE_FLAG_PIC_AR_16_9, 0) } },
	[HDMI_ULTRA_HD] = { "HDMI-A-10", "vc4", DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTED,
		NULL, NULL, {
		MODE(3840, 2160, 30, 0, PREFERRED), MODE(4096, 2160, 24, 0, 0),
		MODE(1920, 1080, 120, 0, 0), MODE(1920, 1080, 60, I, 0),
		MODE(1920, 1080, 60, 0, 0), MODE(1920, 1080, 24, 0, 0) } },
	[HDMI_HD_READY] = { "HDMI-A-3", "meson", DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTED,
		NULL, NULL, { MODE(1280, 720, 50, 0, PREFERRED), MODE(1920, 1080, 50, I, 0) } },
	[HDMI_1080I] = { "HDMI-A-1", "vc4", DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTED,
		NULL, NULL, {
		MODE(1920, 1080, 60, I, PREFERRED), MODE(1920, 1080, 60, 0, 0),
		MODE(1920, 1080, 50, 0, 0), MODE(1920, 1080, 50, I, 0) } },
	[HDMI_UNPLUGGED] = { "HDMI-A-2", "vc4", DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_DISCONNECTED },
	[MONITOR_1440P] = { "DP-1", "i915", DRM_MODE_CONNECTOR_DisplayPort, DRM_MODE_CONNECTED,
		NULL, NULL, { MODE(2560, 1440, 60, 0, PREFERRED), MODE(1280, 720, 60, 0, 0) } },
	[VGA_UNSURE] = { "VGA-1", "sun4i-drm", DRM_MODE_CONNECTOR_VGA, DRM_MODE_UNKNOWNCONNECTION,
		NULL, NULL, { MODE(1024, 768, 60, 0, 0), MODE(800, 600, 60, 0, 0) } },
	[SIMPLEDRM] = { "Composite-2", "simpledrm", DRM_MODE_CONNECTOR_Composite,
		DRM_MODE_CONNECTED, NULL, NULL, { MODE(720, 480, 60, 0, PREFERRED) } },
	[FBDEV] = { "/dev/fb1", "fb_ili9341", 0, DRM_MODE_CONNECTED },
	[FBDEV_OF_CARD] = { "/dev/fb0", "vc4drmfb", 0, DRM_MODE_CONNECTED },
};
/* clang-format on */

struct port *driver_port(struct port **ports, enum driver driver)
{
	const struct description *description = &descriptions[driver];
	int count = 0;

	while (description->modes[count].hdisplay)
		count++;

	struct port *port = ports_add(ports, count);

	ck_assert_ptr_nonnull(port);
	text_copy(port->name, sizeof(port->name), description->name);
	text_copy(port->driver, sizeof(port->driver), description->driver);
	memcpy(port->modes, description->modes, count * sizeof(port->modes[0]));
	port->connection = description->connection;
	if (!description->type) {
		port->kind = driver == FBDEV ? PORT_FBDEV : PORT_FBDEV_OF_CARD;
		return port;
	}
	text_copy(port->node, sizeof(port->node), "/dev/dri/card1");
	port->connector = 1 + driver;
	port->kind = port_kind_of(description->type, description->driver);
	if (port->kind == PORT_TV)
		norms_gather(&port->norms,
			     &(struct norm_sources){ description->driver, description->tv_mode,
						     description->older_mode, port->modes, count });
	return port;
}
