#include "parser/viewdata/stream.h"

#include <string.h>

enum { CELLS = VIEWDATA_ROWS * PAGE_COLS };

void viewdata_init(struct viewdata *viewdata)
{
	*viewdata = (struct viewdata){ 0 };
	page_init(&viewdata->page, PAGE_NONE);
	viewdata->page.flags = PAGE_HEADLESS | PAGE_WESTERN;
}

/* Each row runs on into the next, and the last into the first. */
static void move(struct viewdata *viewdata, int cells)
{
	int cell = (viewdata->y * PAGE_COLS + viewdata->x + cells + CELLS) % CELLS;

	viewdata->y = cell / PAGE_COLS;
	viewdata->x = cell % PAGE_COLS;
}

void viewdata_put(struct viewdata *viewdata, uint8_t code)
{
	viewdata->page.codes[viewdata->y][viewdata->x] = code & CODE_MASK;
	viewdata->page.characters[viewdata->y][viewdata->x] = 0;
	move(viewdata, 1);
}

static void obey(struct viewdata *viewdata, uint8_t control)
{
	switch (control) {
	case VIEWDATA_LEFT:
	case VIEWDATA_RIGHT:
		move(viewdata, control == VIEWDATA_LEFT ? -1 : 1);
		break;
	case VIEWDATA_UP:
	case VIEWDATA_DOWN:
		move(viewdata, control == VIEWDATA_UP ? -PAGE_COLS : PAGE_COLS);
		break;
	case VIEWDATA_CLEAR:
		memset(viewdata->page.codes, ' ', sizeof(viewdata->page.codes));
		memset(viewdata->page.characters, 0, sizeof(viewdata->page.characters));
		viewdata->y = viewdata->x = 0;
		break;
	case VIEWDATA_HOME:
		viewdata->y = viewdata->x = 0;
		break;
	case VIEWDATA_RETURN:
		viewdata->x = 0;
		break;
	case VIEWDATA_CURSOR_ON:
	case VIEWDATA_CURSOR_OFF:
		viewdata->cursor_on = control == VIEWDATA_CURSOR_ON;
		break;
	default:
		break;
	}
}

bool viewdata_is_attribute(uint8_t byte)
{
	byte &= CODE_MASK;
	return byte >= VIEWDATA_ATTRIBUTES && byte < VIEWDATA_ATTRIBUTES + ' ';
}

void viewdata_feed(struct viewdata *viewdata, uint8_t byte)
{
	uint8_t code = byte & CODE_MASK;
	bool escaped = viewdata->escaped;

	/* Hosts pad with NUL, anywhere. */
	if (code == '\0')
		return;
	viewdata->escaped = code == VIEWDATA_ESCAPE;
	if (code < ' ')
		obey(viewdata, code);
	else if (!escaped)
		viewdata_put(viewdata, code);
	else if (viewdata_is_attribute(code))
		viewdata_put(viewdata, code - VIEWDATA_ATTRIBUTES);
}
