/* Sixel pictures: where their strips go on the screen, and what programs may ask about them. */

#include <stdlib.h>

#include "parser/vt100/sixel.h"
#include "parser/vt100/vt100.h"

/* A picture that is arriving. Unless it is fixed, the cursor goes down with it. */
struct graphic {
	struct sixel *sixel;
	int left, cell_width;
	bool is_fixed;	     /* It starts in the top left corner, and nothing scrolls. */
	bool is_transparent; /* What it does not draw on stays. */
	int64_t strip;	     /* The one in the cursor's row. */
	int64_t cleared;     /* So many strips have had their background erased. */
	int cols;	     /* The most that a strip has taken. */
};

void vt100_graphics_abandon(struct vt100 *vt)
{
	if (vt->graphic)
		sixel_destroy(vt->graphic->sixel);
	free(vt->graphic);
	vt->graphic = NULL;
}

/* A VT340 takes 0, or nothing, for 2. Programs that leave it out today mean square pixels. */
static int aspect_of(int parameter)
{
	static const uint8_t aspects[] = { 1, 2, 5, 3, 3, 2, 2 };

	return parameter < (int)ARRAY_LEN(aspects) ? aspects[parameter] : 1;
}

static void begin(struct vt100 *vt)
{
	enum { BACKGROUND = 1, BACKGROUND_STAYS = 1 };
	struct graphic graphic = { .cell_width = screen_cell_width(vt->screen),
				   .is_fixed = vt->modes & MODE_SIXEL_FIXED,
				   .is_transparent =
					   vt100_parameter(vt, BACKGROUND) == BACKGROUND_STAYS };

	/* After text that filled its row, or after another picture. */
	if (!graphic.is_fixed && vt->pending_wrap && vt->modes & MODE_WRAP) {
		vt100_index(vt);
		vt100_move_to(vt, vt->y, vt->margins.left);
	}

	int right = graphic.is_fixed ? vt->size.cols - 1 : vt100_right_limit(vt);

	graphic.left = graphic.is_fixed ? 0 : vt->x;
	graphic.sixel =
		sixel_create(MAX(right + 1 - graphic.left, 1) * graphic.cell_width,
			     screen_cell_height(vt->screen), aspect_of(vt100_parameter(vt, 0)));
	vt->graphic = graphic.sixel ? malloc(sizeof(graphic)) : NULL;
	if (vt->graphic)
		*vt->graphic = graphic;
	else
		sixel_destroy(graphic.sixel);
}

static int cols_for(const struct graphic *graphic, int pixels)
{
	return (pixels + graphic->cell_width - 1) / graphic->cell_width;
}

/* The row that a strip is in, or NULL if that is off the screen or has scrolled away. */
static struct row *row_of(const struct vt100 *vt, int64_t strip)
{
	const struct graphic *graphic = vt->graphic;
	int64_t y = graphic->is_fixed ? strip : vt->y - (graphic->strip - strip);
	int top = !graphic->is_fixed && vt->y >= vt->margins.top ? vt->margins.top : 0;

	return y >= top && y < vt->size.rows ? vt100_row(vt, (int)y) : NULL;
}

/* Takes the cursor down to a strip's row. More than a screenful of nothing counts as one. */
static void reach(struct vt100 *vt, int64_t strip)
{
	struct graphic *graphic = vt->graphic;
	const struct sixel_facts *facts = sixel_facts(graphic->sixel);
	int cols = cols_for(graphic, facts->width);

	if (!graphic->is_fixed && strip - graphic->cleared > vt->size.rows) {
		graphic->strip += strip - vt->size.rows - graphic->cleared;
		graphic->cleared = strip - vt->size.rows;
	}
	for (; graphic->cleared <= strip; graphic->cleared++) {
		if (!graphic->is_fixed && graphic->strip < graphic->cleared)
			vt100_index(vt);
		graphic->strip = graphic->cleared;

		struct row *row = row_of(vt, graphic->strip);
		int end = MIN(graphic->left + cols, vt->size.cols);

		if (row && !graphic->is_transparent && end > graphic->left &&
		    graphic->strip * CELL_HEIGHT < facts->height)
			vt100_erase_cells(vt, row, graphic->left, end - 1, PROTECTION_NONE);
	}
	graphic->cols = MAX(graphic->cols, cols);
}

/* A cell keeps its background, and any picture that shows through the new one. */
static void put_cell(struct vt100 *vt, struct row *row, int col, int64_t strip)
{
	const struct graphic *graphic = vt->graphic;
	int x = graphic->left + col;
	const struct patch *under = pictures_find(vt->screen, row_get(row, x));
	struct patch patch = { .width = graphic->cell_width };

	if (under && under->width == patch.width)
		patch = *under;
	if (!sixel_paint(graphic->sixel, strip, col * graphic->cell_width, &patch))
		return;
	vt100_split(vt, row, x);
	vt100_split(vt, row, x + 1);

	rgb_pen_t rgb = row_rgb(row, x);

	row_put(row, x, pictures_add(vt->screen, &patch),
		row->cells[x] & (CELL_FG_MASK | CELL_BG_MASK), 0);
	row_set_rgb(row, x, x + 1, rgb);
}

static void put_strip(struct vt100 *vt, int64_t strip)
{
	struct graphic *graphic = vt->graphic;
	int cols = cols_for(graphic, sixel_strip_width(graphic->sixel, strip));

	if (cols == 0)
		return;
	reach(vt, strip);
	graphic->cols = MAX(graphic->cols, cols);

	struct row *row = row_of(vt, strip);

	for (int col = 0; row && col < cols && graphic->left + col < vt->size.cols; col++)
		put_cell(vt, row, col, strip);
}

/*
 * The cursor stays in the picture's last row, as on a VT340, so that a picture can fill the screen.
 * Text that follows at once goes on the next line, since few programs end a picture with one.
 */
static void leave_cursor(struct vt100 *vt)
{
	const struct graphic *graphic = vt->graphic;
	int x = graphic->left + (vt->modes & MODE_SIXEL_CURSOR_RIGHT ? graphic->cols : 0);

	vt100_move_to(vt, vt->y, graphic->left);
	vt100_move_to(vt, vt->y, MIN(x, vt100_right_limit(vt)));
	vt->pending_wrap = x > vt->x || !(vt->modes & MODE_SIXEL_CURSOR_RIGHT);
}

static void finish(struct vt100 *vt)
{
	struct graphic *graphic = vt->graphic;
	const struct sixel_facts *facts = sixel_facts(graphic->sixel);

	int64_t done = facts->strips;

	sixel_finish(graphic->sixel);

	int64_t again = facts->recoloured ? SIXEL_KEPT_STRIPS : facts->strips - done;

	for (int64_t strip = MAX(facts->strips - again, 0); strip < facts->strips; strip++)
		put_strip(vt, strip);
	/* A height that is only declared does not push what was drawn off the screen. */
	if (facts->height > 0)
		reach(vt, MIN((facts->height - 1) / CELL_HEIGHT,
			      MAX(facts->strips, vt->size.rows) - 1));
	if (!graphic->is_fixed && graphic->cleared > 0)
		leave_cursor(vt);
	vt100_graphics_abandon(vt);
}

void vt100_graphics_data(struct vt100 *vt, const uint8_t *at, const uint8_t *end)
{
	if (!vt->graphic)
		return;

	const struct sixel_facts *facts = sixel_facts(vt->graphic->sixel);

	while (at < end) {
		int64_t strip = facts->strips;

		at = sixel_decode(vt->graphic->sixel, at, end);
		for (; strip < facts->strips; strip++)
			put_strip(vt, strip);
	}
	if (vt->parser.state != PARSE_DATA)
		finish(vt);
}

/* Nothing can be set: the answer is always what is in force. */
static void report_graphics(struct vt100 *vt)
{
	enum { ITEM_COLOURS = 1, ITEM_GEOMETRY, ACTION_LAST = 4 };
	enum { DONE, BAD_ITEM, BAD_ACTION };
	int item = vt100_parameter(vt, 0), action = vt100_parameter(vt, 1);

	if (item != ITEM_COLOURS && item != ITEM_GEOMETRY)
		vt100_reply(vt, REPLY_CSI "?%d;%dS", item, BAD_ITEM);
	else if (action < 1 || action > ACTION_LAST)
		vt100_reply(vt, REPLY_CSI "?%d;%dS", item, BAD_ACTION);
	else if (item == ITEM_COLOURS)
		vt100_reply(vt, REPLY_CSI "?%d;%d;%dS", item, DONE, PALETTE_SIZE);
	else
		vt100_reply(vt, REPLY_CSI "?%d;%d;%d;%dS", item, DONE,
			    vt->size.cols * screen_cell_width(vt->screen),
			    vt->size.rows * screen_cell_height(vt->screen));
}

const struct sequence_row vt100_graphics_sequences[] = {
	{ DCS_WITH(0, 'q'), LEVEL_VT100, begin },
	{ CSI_PRIVATE('?', 'S'), LEVEL_VT100, report_graphics }, /* XTSMGRAPHICS */
	{ 0 },
};
