#include "parser/vt100/colour.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "parser/vt100/field.h"

enum {
	OSC_COLOUR = 4,
	OSC_FOREGROUND = 10,
	OSC_BACKGROUND = 11,
	OSC_RESET_COLOUR = 104,
	OSC_RESET_FOREGROUND = 110,
	OSC_RESET_BACKGROUND = 111,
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
	return command % 100 == OSC_FOREGROUND ? PALETTE_FOREGROUND : PALETTE_BACKGROUND;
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
	     number <= PALETTE_BACKGROUND && field_take(&request->rest, &value); number++)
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
