#include "daemon/worker/view/serial/pins.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/text.h"
#include "daemon/common/report.h"

#define CHIP_PREFIX "/dev/gpiochip"

/* One entry of the setting. */
struct wanted {
	const char *name; /* Of the line; NULL if a chip and an offset are given instead. */
	const char *chip;
	int offset;
};

void pins_init(struct pins *pins)
{
	*pins = (struct pins){ .lines = { -1, -1, -1, -1 } };
}

static struct gpio_v2_line_config config_for(bool output, bool level)
{
	struct gpio_v2_line_config config = { .flags = GPIO_V2_LINE_FLAG_INPUT };

	if (output) {
		config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
		config.num_attrs = 1;
		config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
		config.attrs[0].attr.values = level;
		config.attrs[0].mask = 1;
	} else {
		config.flags |=
			level ? GPIO_V2_LINE_FLAG_BIAS_PULL_UP : GPIO_V2_LINE_FLAG_BIAS_DISABLED;
	}
	return config;
}

static struct wanted parse_entry(char *entry)
{
	struct wanted wanted = { .name = entry };
	char *colon = strrchr(entry, ':');

	if (colon && text_to_int(colon + 1, 0, INT_MAX, &wanted.offset)) {
		*colon = '\0';
		wanted.name = NULL;
		wanted.chip = entry;
	}
	return wanted;
}

/* A chip goes by its path, its name, its number or its label. */
static bool chip_matches(const char *chip, const char *path, const struct gpiochip_info *info)
{
	return strcmp(chip, path) == 0 || strcmp(chip, info->name) == 0 ||
	       strcmp(chip, path + strlen(CHIP_PREFIX)) == 0 || strcmp(chip, info->label) == 0;
}

/* The line's offset on this chip, or -ENOENT. */
static int find_line(int chip, const char *path, const struct wanted *wanted)
{
	struct gpiochip_info info = { .lines = 0 };

	if (ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, &info) < 0)
		return -ENOENT;
	if (!wanted->name)
		return chip_matches(wanted->chip, path, &info) && wanted->offset < (int)info.lines
			       ? wanted->offset
			       : -ENOENT;
	for (unsigned offset = 0; offset < info.lines; offset++) {
		struct gpio_v2_line_info line = { .offset = offset };

		if (ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &line) == 0 &&
		    strcmp(line.name, wanted->name) == 0)
			return (int)offset;
	}
	return -ENOENT;
}

/* Returns the line's descriptor. */
static int request_from(int chip, const char *path, const struct wanted *wanted,
			struct gpio_v2_line_config config)
{
	int offset = find_line(chip, path, wanted);
	struct gpio_v2_line_request request = { .offsets = { (unsigned)offset },
						.num_lines = 1,
						.consumer = "tvcon",
						.config = config };

	if (offset < 0)
		return offset;
	return ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) < 0 ? -errno : request.fd;
}

static int request_line(struct view *view, const char *entry, struct gpio_v2_line_config config)
{
	setting_text copy;
	glob_t chips;
	int line = -ENOENT, refusal = -ENOENT;

	text_copy(copy, sizeof(copy), entry);

	struct wanted wanted = parse_entry(copy);

	if (glob(CHIP_PREFIX "[0-9]*", 0, NULL, &chips) != 0)
		return -ENOENT;
	for (size_t i = 0; i < chips.gl_pathc && line == -ENOENT; i++) {
		int chip = view_open_device(view, DEVICE_GPIO, chips.gl_pathv[i]);

		if (chip < 0)
			refusal = chip;
		else
			line = request_from(chip, chips.gl_pathv[i], &wanted, config);
		file_close(&chip);
	}
	globfree(&chips);
	return line == -ENOENT ? refusal : line;
}

static const char *reason_for(int code)
{
	if (code == -ENOENT)
		return "no such GPIO line";
	return code == -EBUSY ? "the line is in use" : strerror(-code);
}

int pins_claim(struct pins *pins, struct view *view, const char *list, struct error *error)
{
	struct buffer faults = { 0 };
	setting_text copy;
	char *rest = copy;

	pins_release(pins);
	text_copy(copy, sizeof(copy), list);
	for (int pin = 0; pin < PIN_COUNT && rest; pin++) {
		const char *entry = text_trim(strsep(&rest, ","));

		if (!*entry)
			continue;

		int line = request_line(
			view, entry, config_for(pins->outputs >> pin & 1, pins->levels >> pin & 1));

		pins->lines[pin] = MAX(line, -1);
		if (line < 0)
			buffer_printf(&faults, "Aux%d is '%.40s': %s; ", pin + 1, entry,
				      reason_for(line));
	}
	if (rest && *text_trim(rest))
		buffer_printf(&faults, "there are only %d pins; ", PIN_COUNT);

	int result = faults.size ? error_set(error, -EINVAL,
					     "aux-pins: %sgive names or CHIP:NUMBER as gpioinfo "
					     "lists them",
					     buffer_text(&faults))
				 : 0;

	buffer_free(&faults);
	return result;
}

static void configure_line(int line, int pin, bool output, bool level)
{
	struct gpio_v2_line_config config = config_for(output, level);

	if (line >= 0 && ioctl(line, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config) < 0)
		report("cannot set the GPIO line of Aux%d: %s", pin + 1, strerror(errno));
}

void pins_release(struct pins *pins)
{
	for (int pin = 0; pin < PIN_COUNT; pin++) {
		configure_line(pins->lines[pin], pin, false, false);
		file_close(&pins->lines[pin]);
	}
}

void pins_set(struct pins *pins, unsigned outputs, unsigned levels)
{
	unsigned changed = (outputs ^ pins->outputs) | (levels ^ pins->levels);

	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (changed >> pin & 1)
			configure_line(pins->lines[pin], pin, outputs >> pin & 1,
				       levels >> pin & 1);
	pins->outputs = outputs;
	pins->levels = levels;
}

unsigned pins_read(const struct pins *pins)
{
	unsigned levels = pins->levels;

	for (int pin = 0; pin < PIN_COUNT; pin++) {
		struct gpio_v2_line_values values = { .mask = 1 };

		if (pins->lines[pin] >= 0 &&
		    ioctl(pins->lines[pin], GPIO_V2_LINE_GET_VALUES_IOCTL, &values) == 0)
			levels = (levels & ~(1U << pin)) | (unsigned)(values.bits & 1) << pin;
	}
	return levels;
}
