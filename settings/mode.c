#include "settings/mode.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

const char *const mode_names[] = { "terminal", "system", "videotext", "wide", NULL };

static const struct grid_size sizes[] = { { 64, 30 }, { 32, 15 }, { 40, 25 }, { 80, 30 } };

struct grid_size mode_size(enum mode mode)
{
	return sizes[mode];
}

enum mode mode_of(struct grid_size size)
{
	enum mode mode = 0;

	while (mode < MODE_COUNT && !grid_size_equal(size, sizes[mode]))
		mode++;
	return mode;
}

const char *mode_name(struct grid_size size)
{
	enum mode mode = mode_of(size);

	return mode < MODE_COUNT ? mode_names[mode] : "custom";
}

int mode_parse(const char *text, struct grid_size *size, struct error *error)
{
	struct grid_size parsed;
	char cols[32];

	for (size_t i = 0; i < ARRAY_LEN(sizes); i++) {
		if (strcasecmp(text, mode_names[i]) == 0) {
			*size = sizes[i];
			return 0;
		}
	}

	char *rows = text_copy(cols, sizeof(cols), text) ? strpbrk(cols, "xX") : NULL;

	if (rows)
		*rows++ = '\0';
	if (!rows || !text_to_int(text_trim(cols), GRID_MIN_COLS, GRID_MAX_COLS, &parsed.cols) ||
	    !text_to_int(text_trim(rows), GRID_MIN_ROWS, GRID_MAX_ROWS, &parsed.rows))
		return error_set(
			error, -EINVAL,
			"'%s' is not a mode or grid: use terminal|system|videotext|wide, or "
			"COLSxROWS from %dx%d to %dx%d",
			text, GRID_MIN_COLS, GRID_MIN_ROWS, GRID_MAX_COLS, GRID_MAX_ROWS);
	*size = parsed;
	return 0;
}

const char *mode_step(struct grid_size from, int step)
{
	static const char *const ladder[] = { MODE_LADDER };
	int count = ARRAY_LEN(ladder);

	for (int i = step > 0 ? 0 : count - 1; i >= 0 && i < count; i += step) {
		struct grid_size size = from;

		(void)mode_parse(ladder[i], &size, NULL);
		if (step * (size.cols != from.cols ? size.cols - from.cols
						   : size.rows - from.rows) >
		    0)
			return ladder[i];
	}
	return NULL;
}
