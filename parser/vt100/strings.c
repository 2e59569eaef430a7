/* The strings that change colours, glyphs and the clipboard. Titles and the rest are dropped. */
#include <ctype.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "parser/vt100/strings.h"
#include "parser/vt100/vt100.h"

struct field {
	const char *text; /* Not ended by NUL. */
	size_t size;
};

/* Moves the first field of `rest` into `field`. False when nothing is left. */
static bool field_take(struct field *rest, struct field *field)
{
	if (rest->size == 0)
		return false;

	const char *semicolon = memchr(rest->text, ';', rest->size);

	*field = (struct field){ rest->text,
				 semicolon ? (size_t)(semicolon - rest->text) : rest->size };
	rest->text += field->size + !!semicolon;
	rest->size -= field->size + !!semicolon;
	return true;
}

/* The field as a decimal number below `limit`, or -1. */
static int field_number(struct field field, int limit)
{
	int number = 0;

	for (size_t i = 0; i < field.size && number < limit; i++) {
		if (field.text[i] < '0' || field.text[i] > '9')
			return -1;
		number = number * 10 + (field.text[i] - '0');
	}
	return field.size > 0 && number < limit ? number : -1;
}

enum {
	OSC_COLOUR = 4,
	OSC_FOREGROUND = 10,
	OSC_BACKGROUND = 11,
	OSC_CURSOR = 12,
	OSC_RESET_COLOUR = 104,
	OSC_RESET_FOREGROUND = 110,
	OSC_RESET_BACKGROUND = 111,
	OSC_RESET_CURSOR = 112,
};

struct request {
	const struct dialect_context *context;
	struct palette *palette;
	const struct palette *initial;
	int command;
	struct field rest;
	bool ended_by_bell;
};

static int plain_number(int command)
{
	return PALETTE_FOREGROUND + command % 100 - OSC_FOREGROUND;
}

static void report(const struct request *request, int number)
{
	enum { WIDEN = 0x101 }; /* X11's channels have sixteen bits. */
	uint32_t rgb = palette_get(request->palette, number);
	char name[16], reply[64];

	if (number < PALETTE_SIZE)
		snprintf(name, sizeof(name), "%d;%d", OSC_COLOUR, number);
	else
		snprintf(name, sizeof(name), "%d", OSC_FOREGROUND + number - PALETTE_FOREGROUND);

	int size = snprintf(reply, sizeof(reply), "\033]%s;rgb:%04x/%04x/%04x%s", name,
			    (rgb >> 16) * WIDEN, (rgb >> 8 & 0xFF) * WIDEN, (rgb & 0xFF) * WIDEN,
			    request->ended_by_bell ? "\a" : "\033\\");

	dialect_reply(request->context, reply, (size_t)size);
}

/* A colour that cannot be read is passed over. */
static void set_or_report(const struct request *request, int number, struct field value)
{
	uint32_t rgb;

	if (value.size == 1 && value.text[0] == '?')
		report(request, number);
	else if (palette_parse_colour(value.text, value.size, &rgb) == 0)
		palette_set(request->palette, number, rgb);
}

static void change_numbers(struct request *request)
{
	struct field name, value;

	while (field_take(&request->rest, &name) && field_take(&request->rest, &value)) {
		int number = field_number(name, PALETTE_SIZE);

		if (number >= 0)
			set_or_report(request, number, value);
	}
}

/* Each further value goes to the next command's colour. */
static void change_plain(struct request *request)
{
	struct field value;

	for (int number = plain_number(request->command);
	     number <= PALETTE_CURSOR && field_take(&request->rest, &value); number++)
		set_or_report(request, number, value);
}

static void reset_numbers(struct request *request)
{
	struct field name;

	if (request->rest.size == 0)
		palette_reset_numbers(request->palette, request->initial);
	while (field_take(&request->rest, &name)) {
		int number = field_number(name, PALETTE_SIZE);

		if (number >= 0)
			palette_reset(request->palette, request->initial, number);
	}
}

static void reset_plain(struct request *request)
{
	palette_reset(request->palette, request->initial, plain_number(request->command));
}

static const struct {
	int command;
	void (*obey)(struct request *request);
} commands[] = {
	{ OSC_COLOUR, change_numbers },	       { OSC_FOREGROUND, change_plain },
	{ OSC_BACKGROUND, change_plain },      { OSC_RESET_COLOUR, reset_numbers },
	{ OSC_RESET_FOREGROUND, reset_plain }, { OSC_RESET_BACKGROUND, reset_plain },
	{ OSC_CURSOR, change_plain },	       { OSC_RESET_CURSOR, reset_plain },
};

void colour_osc(const struct dialect_context *context, int command, const char *text, size_t size,
		bool ended_by_bell)
{
	struct request request = {
		.context = context,
		.palette = &context->screen->palette,
		.initial = &context->screen->theme->palette,
		.command = command,
		.rest = { text, size },
		.ended_by_bell = ended_by_bell,
	};

	for (size_t i = 0; i < ARRAY_LEN(commands); i++)
		if (commands[i].command == command)
			commands[i].obey(&request);
}

void colour_linux_set(struct screen *screen, const char digits[LINUX_COLOUR_DIGITS])
{
	char text[LINUX_COLOUR_DIGITS + 1] = "";

	for (int i = 0; i < LINUX_COLOUR_DIGITS; i++) {
		if (!isxdigit((unsigned char)digits[i]))
			return;
		text[i] = digits[i];
	}

	uint32_t value = (uint32_t)strtoul(text, NULL, 16);

	palette_set(&screen->palette, (int)(value >> 24), value & 0xFFFFFF);
}

void colour_linux_reset(struct screen *screen)
{
	palette_reset_numbers(&screen->palette, &screen->theme->palette);
}

enum { ROW_DIGITS = 3 };

/* Spaces and commas may stand between the rows. */
static bool read_rows(struct field field, uint16_t rows[CELL_HEIGHT])
{
	int digits = 0;

	for (size_t i = 0; i < field.size; i++) {
		int byte = tolower((unsigned char)field.text[i]), y = digits / ROW_DIGITS;

		if ((byte == ' ' || byte == ',') && digits % ROW_DIGITS == 0)
			continue;
		if (!isxdigit(byte) || y == CELL_HEIGHT)
			return false;
		rows[y] = (uint16_t)(rows[y] << 4 | (isdigit(byte) ? byte - '0' : byte - 'a' + 10));
		if (rows[y] > GLYPH_ROW_MASK)
			return false;
		digits++;
	}
	return digits % ROW_DIGITS == 0;
}

void glyph_osc(struct screen *screen, const char *text, size_t size)
{
	struct field rest = { text, size }, index, drawing;

	while (field_take(&rest, &index) && field_take(&rest, &drawing)) {
		int number = field_number(index, GLYPH_COUNT);
		uint16_t rows[CELL_HEIGHT] = { 0 };

		if (number < GLYPH_USER || !read_rows(drawing, rows) ||
		    glyphs_define(screen->glyphs, (unsigned)number, rows) < 0)
			return;
	}
}

enum { OSC_CLIPBOARD = 52, OSC_SHELL_MARK = 133 };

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
	if (command == OSC_SHELL_MARK) {
		/* A is a prompt, unless it is a continuation's; C is output, and D its end. */
		if ((*at == 'A' && !strstr((const char *)at, ";k=s")) || *at == 'C' || *at == 'D')
			vt100_mark_prompt(vt, *at == 'A');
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
