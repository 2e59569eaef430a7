/* The commands that choose, read and change the views. */
#include <errno.h>
#include <string.h>

#include "base/text.h"
#include "daemon/worker/control/access.h"
#include "renderer/export/export.h"

#define IN_A_LIST(id, name, label, help) ", " #name

/* view NAME */
static int view_start(struct call *call)
{
	enum view_id id = view_named(call->words[0]);

	if (id == VIEW_COUNT)
		return error_set(&call->error, -EINVAL, "there is no view '%.60s': use one of %s",
				 call->words[0], &ALL_VIEWS(IN_A_LIST)[strlen(", ")]);

	struct view *view = stage_view(call->stage, id, &call->error);

	if (!view)
		return -ENODEV;
	if (!view_is_shown(view) && !stage_may_switch(call->stage, &call->error))
		return -EBUSY;
	stage_show(call->stage, view);
	return 0;
}

const struct command view_command = {
	.name = "view", .min_words = 1, .max_words = 1, .start = view_start
};

/* screen FORMAT */
static int screen_start(struct call *call)
{
	struct view *view = stage_current_view(call->stage);
	int format = 0;

	while (export_format_names[format] &&
	       strcmp(export_format_names[format], call->words[0]) != 0)
		format++;
	if (!export_format_names[format])
		return error_set(&call->error, -EINVAL, "unknown format '%.60s'", call->words[0]);
	if (view->type->shows_kernel_log && view->type->shows_kernel_log(view) &&
	    !access_to_kernel_log(call))
		return error_set(&call->error, -EPERM,
				 "permission denied: the screen shows kernel messages, and "
				 "kernel.dmesg_restrict is set; be root, or show another view");
	return export_screen(view->screen, format, &call->output);
}

const struct command screen_command = {
	.name = "screen", .min_words = 1, .max_words = 1, .start = screen_start
};

/* Three hex digits for each row, top first. */
static bool read_rows(const char *hex, uint16_t rows[CELL_HEIGHT])
{
	static const char digits[] = "0123456789abcdef";
	const size_t size = (size_t)3 * CELL_HEIGHT;

	if (strlen(hex) != size || strspn(hex, digits) != size)
		return false;
	memset(rows, 0, CELL_HEIGHT * sizeof(*rows));
	for (size_t i = 0; i < size; i++)
		rows[i / 3] =
			(rows[i / 3] << 4 | (strchr(digits, hex[i]) - digits)) & GLYPH_ROW_MASK;
	return true;
}

/* glyph INDEX ROWS */
static int glyph_start(struct call *call)
{
	uint16_t rows[CELL_HEIGHT];
	int index;

	if (!text_to_int(call->words[0], GLYPH_USER, GLYPH_COUNT - 1, &index) ||
	    !read_rows(call->words[1], rows))
		return error_set(&call->error, -EINVAL, "expected an index from %d to %d, and rows",
				 GLYPH_USER, GLYPH_COUNT - 1);
	return stage_define_glyph(call->stage, (unsigned)index, rows);
}

const struct command glyph_command = {
	.name = "glyph", .min_words = 2, .max_words = 2, .start = glyph_start
};
