#include "tests/unit/daemon/worker/display/drivers.h"
#include "tests/unit/harness.h"

static struct port *list_of(const enum driver *drivers)
{
	struct port *ports = NULL;

	while (*drivers != NO_DRIVER)
		driver_port(&ports, *drivers++);
	return ports;
}

#define PORTS(...)                     \
	{                              \
		__VA_ARGS__, NO_DRIVER \
	}

static const struct {
	enum driver drivers[4];
	struct port_wish wish;
	const char *chosen;
} choices[] = {
	{ PORTS(HDMI_UNPLUGGED, VC4), { .name = "auto" }, "Composite-1" },
	{ PORTS(HDMI_UNPLUGGED, MESON), { .name = "auto" }, "Composite-1" },
	{ PORTS(VGA_UNSURE, VC4), { .name = "auto" }, "Composite-1" },
	{ PORTS(VC4, ROCKCHIP), { .name = "auto" }, "TV-1" },
	/* These say that they are connected, whether or not they are. */
	{ PORTS(RP1, HDMI_FULL_HD), { .name = "auto" }, "HDMI-A-1" },
	{ PORTS(SUN4I, HDMI_FULL_HD), { .name = "auto", .current = "Composite-1" }, "HDMI-A-1" },
	{ PORTS(SIMPLEDRM, VC4), { .name = "auto", .current = "Composite-2" }, "Composite-1" },
	{ PORTS(FBDEV, SIMPLEDRM), { .name = "auto" }, "Composite-2" },
	{ PORTS(HDMI_UNPLUGGED, FBDEV_OF_CARD), { .name = "auto" }, "none" },
	{ PORTS(HDMI_UNPLUGGED, FBDEV_OF_CARD, FBDEV), { .name = "auto" }, "/dev/fb1" },
	{ PORTS(HDMI_FULL_HD, MONITOR_1440P), { .name = "auto" }, "HDMI-A-1" },
	{ PORTS(HDMI_FULL_HD, MONITOR_1440P), { .name = "auto", .current = "DP-1" }, "DP-1" },
	{ PORTS(HDMI_FULL_HD, VC4), { .name = "auto", .shunned = "HDMI-A-1" }, "Composite-1" },
	{ PORTS(HDMI_FULL_HD), { .name = "auto", .shunned = "HDMI-A-1" }, "HDMI-A-1" },

	{ PORTS(HDMI_FULL_HD, VC4), { .name = "composite" }, "Composite-1" },
	{ PORTS(HDMI_FULL_HD, ROCKCHIP), { .name = "composite", .insist = true }, "TV-1" },
	{ PORTS(HDMI_FULL_HD, VC4), { .name = "card1-Composite-1" }, "Composite-1" },
	{ PORTS(HDMI_ULTRA_HD, HDMI_FULL_HD), { .name = "hdmi-a-1" }, "HDMI-A-1" },
	{ PORTS(MONITOR_1440P, HDMI_UNPLUGGED, HDMI_FULL_HD), { .name = "hdmi" }, "HDMI-A-1" },
	{ PORTS(HDMI_FULL_HD, FBDEV_OF_CARD), { .name = "/dev/fb0" }, "/dev/fb0" },
	{ PORTS(FBDEV, VC4), { .name = "/dev/dri/card1", .insist = true }, "Composite-1" },
	{ PORTS(HDMI_UNPLUGGED, VC4), { .name = "HDMI-A-2" }, "Composite-1" },
	{ PORTS(HDMI_UNPLUGGED, VC4), { .name = "HDMI-A-2", .insist = true }, "none" },
	{ PORTS(HDMI_FULL_HD, VC4), { .name = "hdmi", .shunned = "HDMI-A-1" }, "Composite-1" },
	{ PORTS(VC4), { .name = "nonsense" }, "Composite-1" },
};

TEST_EACH(the_best_port_is_chosen, choices)
{
	struct port *ports = list_of(choices[_i].drivers);
	struct port *chosen = ports_choose(ports, &choices[_i].wish);

	ck_assert_str_eq(chosen ? chosen->name : "none", choices[_i].chosen);
	ports_free(&ports);
}

TEST(an_unknown_name_gets_the_list)
{
	struct port *ports = list_of((enum driver[])PORTS(HDMI_UNPLUGGED, VC4, FBDEV));
	struct error error;

	ck_assert_int_eq(ports_check(ports, "HDMI-A-2", &error), 0);
	ck_assert_int_lt(ports_check(ports, "HDMI-A-1", &error), 0);
	ck_assert_str_eq(error.text, "there is no output 'HDMI-A-1': use one of auto, headless, "
				     "HDMI-A-2 (unplugged), Composite-1, /dev/fb1");
	ports_free(&ports);
}

static const struct {
	const char *name;
	bool possible;
} names[] = {
	{ "HDMI-A-1", true }, { "hdmi", true },	      { "svideo-2", true }, { "card0-DP-1", true },
	{ "/dev/fb3", true }, { "/dev/fb", false },   { "hmdi", false },    { "HDMI-A-", false },
	{ "", false },	      { "/dev/null", false }, { "card0", false },   { "HDMI-A-1x", false },
};

TEST_EACH(with_no_ports_only_an_impossible_name_is_refused, names)
{
	ck_assert_int_eq(ports_check(NULL, names[_i].name, NULL) == 0, names[_i].possible);
}

TEST(another_set_on_the_same_connector_is_not_equal)
{
	struct port *ports = list_of((enum driver[])PORTS(HDMI_FULL_HD, HDMI_FULL_HD));

	ck_assert(port_equal(ports, ports->next));
	ports->modes[ports->mode_count - 1].vrefresh++;
	ck_assert(!port_equal(ports, ports->next));
	ports_free(&ports);
}
