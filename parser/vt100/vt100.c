/*
 * The default dialect: a VT420 with xterm's extensions, in UTF-8. parser.c cuts the stream up,
 * this file finds the function for each piece, and those change a `struct vt100` and the screen.
 */
#include "parser/vt100/vt100.h"

#include <stdlib.h>

static const struct sequence_row *const tables[] = {
	/* The commonest first, so that they get the slots that they hash to. */
	vt100_rendition_sequences, vt100_motion_sequences,    vt100_edit_sequences,
	vt100_mode_sequences,	   vt100_text_sequences,      vt100_charset_sequences,
	vt100_report_sequences,	   vt100_rectangle_sequences, vt100_reset_sequences,
	vt100_size_sequences,	   vt100_string_sequences,    vt100_graphics_sequences,
	vt100_key_sequences,
};

/* The slot that holds the sequence, or the empty one where it would go. */
static unsigned find_slot(const struct vt100 *vt, uint32_t id)
{
	const uint32_t golden_ratio = 0x9E3779B1;
	unsigned slot = (id * golden_ratio >> 24) % SEQUENCE_SLOTS;

	while (vt->sequences[slot] && vt->sequences[slot]->id != id)
		slot = (slot + 1) % SEQUENCE_SLOTS;
	return slot;
}

static void index_sequences(struct vt100 *vt)
{
	for (size_t i = 0; i < ARRAY_LEN(tables); i++)
		for (const struct sequence_row *row = tables[i]; row->run; row++)
			vt->sequences[find_slot(vt, row->id)] = row;
}

static inline void dispatch(struct vt100 *vt)
{
	const struct sequence *sequence = &vt->parser.sequence;
	uint8_t intermediate = sequence->intermediate_count ? sequence->intermediates[0] : 0;
	uint32_t id = SEQUENCE_ID(sequence->kind, sequence->marker, intermediate, sequence->final);
	const struct sequence_row *row = vt->sequences[find_slot(vt, id)];

	if (row && vt->level >= row->level && sequence->intermediate_count <= 1 &&
	    (!sequence->parameters.colons || id == CSI('m')))
		row->run(vt);
	else if (sequence->kind == KIND_ESC && intermediate)
		vt100_designate(vt);
	vt->repeatable = 0;
}

static void bell(struct vt100 *vt)
{
	dialect_bell(vt->context);
}

static void control(struct vt100 *vt, uint8_t byte)
{
	static void (*const controls[C0_COUNT])(struct vt100 *) = {
		[C0_BEL] = bell,
		[C0_BS] = vt100_backspace,
		[C0_HT] = vt100_tab,
		[C0_LF] = vt100_line_feed,
		[C0_VT] = vt100_line_feed,
		[C0_FF] = vt100_line_feed,
		[C0_CR] = vt100_carriage_return,
		[C0_SO] = vt100_shift_out,
		[C0_SI] = vt100_shift_in,
	};

	if (controls[byte]) {
		vt->repeatable = 0;
		controls[byte](vt);
	}
}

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
	index_sequences(vt);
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

	if (vt->redraw.is_awaited && vt100_follow_redraw(vt))
		vt->repeatable = 0;
	else if (parser->token == TOKEN_SEQUENCE)
		dispatch(vt);
	else if (parser->token == TOKEN_CHARACTER)
		vt100_print(vt, parser->codepoint);
	else if (parser->token == TOKEN_BYTE)
		vt100_print_byte(vt, (uint8_t)parser->codepoint);
	else if (parser->token == TOKEN_CONTROL)
		control(vt, (uint8_t)parser->codepoint);
	else if (parser->token == TOKEN_DATA)
		vt100_graphics_data(vt, at, next);
	return next;
}

static inline const uint8_t *take_csi(struct vt100 *vt, const uint8_t *at, const uint8_t *end)
{
	const uint8_t *next =
		end - at > 1 && at[1] == '8' ? vt100_select_colours(vt, at, end) : NULL;

	if (next)
		return next;
	next = parser_read_csi(&vt->parser, at, end);
	if (vt->parser.state == PARSE_GROUND)
		dispatch(vt);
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
			control(vt, *at++);
		} else if (end - at > 1 && at[1] == '[' && !parser->vt52) {
			at = take_csi(vt, at + 2, end);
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
		bytes = vt->parser.state == PARSE_GROUND && !vt->redraw.is_awaited
				? take_common(vt, bytes, end)
				: step(vt, bytes, end);
	place_cursor(vt);
}

static int resize(void *state, struct grid_size size, bool clear)
{
	struct vt100 *vt = state;
	int result = vt100_resize_under_shell(vt, size);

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
	.remote = vt100_remote,
	.signal = vt100_signal,
	.frame_over = vt100_frame_over,
	.resize = resize,
	.snapshot = vt100_snapshot,
	.configure = configure,
};
