/* The strings that change colours, glyphs and the clipboard. Titles and the rest are dropped. */
#include <string.h>

#include "parser/vt100/colour.h"
#include "parser/vt100/glyph.h"
#include "parser/vt100/rendition.h"
#include "parser/vt100/sequences.h"

enum { OSC_CLIPBOARD = 52 };

/* TARGETS;BASE64, and every target is the one clipboard. A query is no base64, and gets nothing. */
static void copy_text(struct vt100 *vt, const char *at)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	const struct terminal_host *host = &vt->context->host;
	const char *data = strchr(at, ';');
	size_t size = data ? strspn(++data, digits) : 0;
	struct buffer text = { 0 };
	unsigned bits = 0, count = 0;

	if (!data || data[size + strspn(data + size, "=")] || !host->copy)
		return;
	for (size_t i = 0; i < size; i++) {
		bits = bits << 6 | (unsigned)(strchr(digits, data[i]) - digits);
		count += 6;
		if (count >= 8)
			buffer_add_byte(&text, (uint8_t)(bits >> (count -= 8)));
	}
	host->copy(host->user, &text);
}

static void operating_system_command(struct vt100 *vt)
{
	const uint8_t *start = (const uint8_t *)buffer_text(&vt->parser.string);
	const uint8_t *at = start, *end = start + vt->parser.string.size;
	int command = 0;

	for (; at < end && *at >= '0' && *at <= '9'; at++)
		command = MIN(command * 10 + (*at - '0'), PARAMETER_VALUE_MAX);
	if (at < end && *at++ != ';')
		return;
	if (command == OSC_CLIPBOARD) {
		copy_text(vt, (const char *)at);
		buffer_free(&vt->parser.string);
		return;
	}
	if (command == OSC_GLYPH) {
		glyph_osc(vt->screen, (const char *)at, end - at);
		return;
	}
	colour_osc(vt->context, command, (const char *)at, end - at,
		   vt->parser.sequence.bell_ended);
	vt100_follow_palette(vt);
}

static void set_linux_colour(struct vt100 *vt)
{
	colour_linux_set(vt->screen, vt->parser.string.data);
	vt100_follow_palette(vt);
}

static void reset_linux_colours(struct vt100 *vt)
{
	colour_linux_reset(vt->screen);
	vt100_follow_palette(vt);
}

static void load_soft_set(struct vt100 *vt)
{
	dld_load(&vt->dld, vt->screen, vt->parser.sequence.parameters.values,
		 vt100_parameter_count(vt), buffer_text(&vt->parser.string),
		 vt->parser.string.size);
}

const struct sequence_row vt100_string_sequences[] = {
	{ SEQUENCE_ID(KIND_OSC, 0, 0, 0), LEVEL_VT100, operating_system_command },
	{ SEQUENCE_ID(KIND_LINUX_COLOUR, 0, 0, 'P'), LEVEL_VT100, set_linux_colour },
	{ SEQUENCE_ID(KIND_LINUX_COLOUR, 0, 0, 'R'), LEVEL_VT100, reset_linux_colours },
	{ DCS_WITH(0, '{'), LEVEL_VT200, load_soft_set }, /* DECDLD */
	{ 0 },
};
