#include "daemon/worker/display/display.h"

extern const struct display_type headless_display_type, kms_display_type, fbdev_display_type;

const struct display_type *const display_types[] = {
	&headless_display_type,
	&kms_display_type,
	&fbdev_display_type,
	NULL,
};
