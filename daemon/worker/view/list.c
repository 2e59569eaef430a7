#include "daemon/worker/view/view.h"

extern const struct view_type console_view_type, log_view_type, pages_view_type, serial_view_type,
	setup_view_type, testcard_view_type;

const struct view_type *const view_types[] = {
	&console_view_type,  &log_view_type, &pages_view_type, &serial_view_type, &setup_view_type,
	&testcard_view_type, NULL,
};

_Static_assert(ARRAY_LEN(view_types) <= STAGE_MAX_VIEWS + 1, "the stage has room for every view");
