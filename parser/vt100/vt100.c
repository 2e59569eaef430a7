/*
 * The default dialect: a VT420 with xterm's extensions, in UTF-8. parser.c cuts the stream up,
 * sequences.c finds the function for each piece, and those change state.h and the screen.
 */
#include <stdlib.h>

#include "parser/vt100/graphics.h"
#include "parser/vt100/keys.h"
#include "parser/vt100/mouse.h"
#include "parser/vt100/rendition.h"
#include "parser/vt100/reset.h"
#include "parser/vt100/sequences.h"
#include "parser/vt100/size.h"
#include "parser/vt100/snapshot.h"
#include "parser/vt100/text.h"

static void place_cursor(struct vt100 *vt)
{
	vt->screen->cursor.y = vt->y;
	vt->screen->cursor.x = vt->x;
}

static void *create(struct dialect_context *context)
{
	struct vt100 *vt = calloc(1, sizeof(*vt));
	struct screen *screen = context->screen;

	if (!vt)
		return NULL;
	vt->context = context;
	vt->screen = screen;
	vt->home_size = vt->size = grid_size(screen->grid);
	vt->pages[PAGE_MAIN] = vt->grid = screen->grid;
	vt->pages[PAGE_ALTERNATE] = grid_create(vt->size, 0, screen_plain_pen(screen));
	if (!vt->pages[PAGE_ALTERNATE]) {
		free(vt);
		return NULL;
	}
	screen->pages = vt->pages;
	screen->page_count = PAGE_COUNT;
	vt100_index_sequences(vt);
	vt100_reset_settings(vt);
	place_cursor(vt);
	return vt;
}

static void destroy(void *state)
{
	struct vt100 *vt = state;

	vt100_show_page(vt, PAGE_MAIN);
	vt->screen->pages = NULL;
	vt->screen->page_count = 0;
	grid_destroy(vt->pages[PAGE_ALTERNATE]);
	vt100_graphics_abandon(vt);
	buffer_free(&vt->parser.string);
	free(vt);
}

static const uint8_t *step(struct vt100 *vt, const uint8_t *at, const uint8_t *end)
{
	struct parser *parser = &vt->parser;
	const uint8_t *next = parser_step(parser, at, end);

	if (parser->token == TOKEN_SEQUENCE)
		vt100_dispatch(vt);
	else if (parser->token == TOKEN_CHARACTER)
		vt100_print(vt, parser->codepoint);
	else if (parser->token == TOKEN_BYTE)
		vt100_print_byte(vt, (uint8_t)parser->codepoint);
	else if (parser->token == TOKEN_CONTROL)
		vt100_control(vt, (uint8_t)parser->codepoint);
	else if (parser->token == TOKEN_DATA)
		vt100_graphics_data(vt, at, next);
	return next;
}

static const uint8_t *take_common(struct vt100 *vt, const uint8_t *at, const uint8_t *end)
{
	struct parser *parser = &vt->parser;

	do {
		if (*at >= ' ') {
			at = vt100_print_run(vt, at, end);
			if (at < end && *at >= ' ')
				at = step(vt, at, end);
		} else if (*at != C0_ESC) {
			vt100_control(vt, *at++);
		} else if (end - at > 1 && at[1] == '[' && !parser->vt52) {
			at = parser_read_csi(parser, at + 2, end);
			if (parser->state == PARSE_GROUND)
				vt100_dispatch(vt);
		} else {
			at = parser_step(parser, at, end);
		}
	} while (at < end && parser->state == PARSE_GROUND);
	return at;
}

static void feed(void *state, const uint8_t *bytes, size_t size)
{
	struct vt100 *vt = state;

	for (const uint8_t *end = size ? bytes + size : bytes; bytes < end;)
		bytes = vt->parser.state == PARSE_GROUND ? take_common(vt, bytes, end)
							 : step(vt, bytes, end);
	place_cursor(vt);
}

static int resize(void *state, struct grid_size size, bool clear)
{
	struct vt100 *vt = state;
	int result = vt100_resize(vt, size);

	if (result < 0)
		return result;
	vt->home_size = size;
	if (clear)
		vt100_clear_everything(vt);
	place_cursor(vt);
	return 0;
}

static void configure(void *state)
{
	struct vt100 *vt = state;

	vt100_follow_palette(vt);
	vt100_style_cursor(vt);
}

const struct dialect vt100_dialect = {
	.name = "vt100",
	.create = create,
	.destroy = destroy,
	.feed = feed,
	.key = vt100_key,
	.mouse = vt100_mouse,
	.signal = vt100_signal,
	.resize = resize,
	.snapshot = vt100_snapshot,
	.configure = configure,
};
