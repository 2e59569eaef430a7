#include "parser/log/text.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/utf8.h"
#include "parser/log/tint.h"
#include "parser/vt100/character.h"
#include "parser/vt100/parser.h"
#include "parser/vt100/scan.h"
#include "parser/vt100/sgr.h"

enum { TAB_WIDTH = 8, LINUX_COLOUR_DIGITS = 7 };
enum { ERASE_TO_END, ERASE_TO_START, ERASE_ALL };

enum text_state {
	IN_TEXT,
	IN_CHARACTER,
	IN_ESCAPE,
	IN_INTERMEDIATES,
	IN_CSI,
	IN_OSC_START,
	IN_LINUX_COLOUR,
	IN_STRING,
};

struct log_text {
	struct log_screen *target;
	const struct log_trust *trust;
	struct rendition rendition;
	cell_t pen, plain;
	bool has_colours; /* Of its own choosing. */

	enum text_state state;
	struct parameters parameters;
	bool ignored; /* The sequence has a private marker or an intermediate. */
	char character[UTF8_MAX];
	int character_size;
	int missing; /* Bytes of the character, or digits of the colour. */

	struct log_line line;
};

static void finish_line(struct log_text *text)
{
	if (!text->has_colours)
		log_tint(&text->line, &text->target->screen->palette);
	if (text->trust) {
		text->trust->finished(text->trust->user, &text->line);
		/* In shortening a line, systemd often cuts out the end of its bold. */
		text->rendition = sgr_plain(&text->target->screen->palette);
		text->pen = screen_plain_pen(text->target->screen);
	}
	log_screen_finish(text->target, &text->line);
}

static void make_room(struct log_text *text, int cells)
{
	struct log_line *line = &text->line;

	if (line->column + cells <= LOG_LINE_MAX)
		return;
	log_line_take(line, 0, text->plain);
	log_screen_spill(text->target, line);
}

static void print(struct log_text *text, uint32_t codepoint)
{
	struct log_line *line = &text->line;
	int width = character_width(codepoint);

	if (width == 0) {
		if (line->column > 0 && line->column <= line->length)
			character_combine(&line->row, line->column - 1, codepoint);
		return;
	}
	make_room(text, width);

	int x = log_line_take(line, width, text->plain);

	row_put(&line->row, x, codepoint, text->pen, width == 2 ? ESCAPE_LEFT : 0);
	if (width == 2)
		row_put(&line->row, x + 1, codepoint, text->pen, ESCAPE_RIGHT);
}

/* Nearly all log text is ASCII at the end of its line. */
static const uint8_t *print_ascii(struct log_text *text, const uint8_t *at, const uint8_t *end)
{
	struct log_line *line = &text->line;

	if (line->column != line->length || line->column == LOG_LINE_MAX) {
		print(text, *at);
		return at + 1;
	}

	int room = LOG_LINE_MAX - line->column;
	int count = scan_text(line->cells + line->column, room, at, MIN(end - at, room), text->pen);

	log_line_take(line, count, text->plain);
	return at + count;
}

/* No further than the text or the screen is wide, so that a few bytes cannot fill many rows. */
static void move_to(struct log_text *text, int column)
{
	struct log_line *line = &text->line;
	int limit = MAX(line->length, grid_size(text->target->screen->grid).cols - 1);

	line->column = CLAMP(column, 0, limit);
}

static void tab(struct log_text *text)
{
	struct log_line *line = &text->line;

	make_room(text, TAB_WIDTH);
	line->column += TAB_WIDTH - line->column % TAB_WIDTH;
}

static void move_up(struct log_text *text)
{
	if (text->trust && log_screen_take_back(text->target, &text->line))
		text->trust->taken_back(text->trust->user, &text->line);
}

static void erase(struct log_text *text, int part)
{
	struct log_line *line = &text->line;

	if (part <= ERASE_ALL)
		log_line_erase(line, part == ERASE_TO_END ? line->column : 0,
			       part == ERASE_TO_START ? line->column + 1 : line->length,
			       text->plain);
}

static void run_csi(struct log_text *text, uint8_t final)
{
	const struct palette *palette = &text->target->screen->palette;
	int amount = MAX(text->parameters.values[0], 1);

	switch (final) {
	case 'm':
		text->has_colours = true;
		sgr_apply(&text->rendition, palette, &text->parameters);
		text->pen = sgr_pen(&text->rendition, palette);
		break;
	case 'K':
		erase(text, text->parameters.values[0]);
		break;
	case 'A':
		move_up(text);
		break;
	case 'C':
		move_to(text, text->line.column + amount);
		break;
	case 'D':
		move_to(text, text->line.column - amount);
		break;
	case 'G':
		move_to(text, amount - 1);
		break;
	default:
		break;
	}
}

static void read_csi(struct log_text *text, uint8_t byte)
{
	if (byte >= '@') {
		text->state = IN_TEXT;
		if (!text->ignored)
			run_csi(text, byte);
	} else if (parameters_read(&text->parameters, &byte, &byte + 1) == &byte) {
		text->ignored = true;
	}
}

static void read_escape(struct log_text *text, uint8_t byte)
{
	text->state = byte < '0' ? IN_INTERMEDIATES : IN_TEXT;
	switch (byte) {
	case '[':
		text->state = IN_CSI;
		text->ignored = false;
		parameters_clear(&text->parameters);
		break;
	case ']':
		text->state = IN_OSC_START;
		break;
	case 'P': /* DCS, SOS, PM and APC. */
	case 'X':
	case '^':
	case '_':
		text->state = IN_STRING;
		break;
	case 'M':
		move_up(text);
		break;
	default:
		break;
	}
}

static void read_control(struct log_text *text, uint8_t byte)
{
	switch (byte) {
	case C0_LF:
		text->state = IN_TEXT;
		finish_line(text);
		break;
	case C0_CR:
		text->line.column = 0;
		break;
	case C0_BS:
		text->line.column = MAX(text->line.column - 1, 0);
		break;
	case C0_HT:
		tab(text);
		break;
	case C0_ESC:
		text->state = IN_ESCAPE;
		break;
	case C0_BEL:
	case C0_CAN:
	case C0_SUB:
		text->state = IN_TEXT;
		break;
	default:
		break;
	}
}

static void begin_character(struct log_text *text, uint8_t byte)
{
	if (byte < 0xC2 || byte > 0xF4) {
		print(text, UNICODE_REPLACEMENT);
		return;
	}
	text->state = IN_CHARACTER;
	text->character[0] = (char)byte;
	text->character_size = 1;
	text->missing = 1 + (byte >= 0xE0) + (byte >= 0xF0);
}

/* What was begun and cut short shows as U+FFFD. C1 controls are dropped. */
static void end_character(struct log_text *text)
{
	const char *at = text->character;
	uint32_t codepoint = utf8_next(&at, at + text->character_size);

	text->state = IN_TEXT;
	if (codepoint >= C1_END)
		print(text, codepoint);
}

/* Returns whether the byte was part of the character. */
static bool read_character(struct log_text *text, uint8_t byte)
{
	bool continues = (byte & 0xC0) == 0x80;

	if (continues)
		text->character[text->character_size++] = (char)byte;
	if (!continues || --text->missing == 0)
		end_character(text);
	return continues;
}

static void read_byte(struct log_text *text, uint8_t byte)
{
	if (text->state == IN_CHARACTER && read_character(text, byte))
		return;
	if (byte < C0_COUNT) {
		read_control(text, byte);
		return;
	}
	/* systemd shortens a line by putting an ellipsis anywhere in it, even inside a sequence. */
	if (byte > ASCII_DELETE && text->state != IN_STRING)
		text->state = IN_TEXT;
	switch (text->state) {
	case IN_TEXT:
		if (byte > ASCII_DELETE)
			begin_character(text, byte);
		else if (byte < ASCII_DELETE)
			print(text, byte);
		break;
	case IN_ESCAPE:
		read_escape(text, byte);
		break;
	case IN_INTERMEDIATES:
		text->state = byte < '0' ? IN_INTERMEDIATES : IN_TEXT;
		break;
	case IN_CSI:
		read_csi(text, byte);
		break;
	case IN_OSC_START: /* The Linux console's two palette sequences have no terminator. */
		text->state = byte == 'P' ? IN_LINUX_COLOUR : byte == 'R' ? IN_TEXT : IN_STRING;
		text->missing = LINUX_COLOUR_DIGITS;
		break;
	case IN_LINUX_COLOUR:
		if (!isxdigit(byte) || --text->missing == 0)
			text->state = IN_TEXT;
		break;
	default:
		break;
	}
}

/* The theme may have changed since the last text. */
static void follow_palette(struct log_text *text)
{
	const struct screen *screen = text->target->screen;

	sgr_follow_palette(&text->rendition, &screen->palette);
	text->pen = sgr_pen(&text->rendition, &screen->palette);
	text->plain = screen_plain_pen(screen);
}

void log_text_feed(struct log_text *text, const void *bytes, size_t size)
{
	const uint8_t *at = bytes;

	follow_palette(text);
	for (const uint8_t *end = at + size; at < end;) {
		if (text->state == IN_TEXT && *at >= ' ' && *at < ASCII_DELETE)
			at = print_ascii(text, at, end);
		else
			read_byte(text, *at++);
	}
	log_screen_show_drafts(text->target);
}

struct log_text *log_text_create(struct log_screen *target, const struct log_trust *trust)
{
	struct log_text *text = malloc(sizeof(*text));

	if (!text)
		return NULL;
	text->target = target;
	text->trust = trust;
	text->rendition = sgr_plain(&target->screen->palette);
	text->has_colours = false;
	text->state = IN_TEXT;
	log_line_init(&text->line);
	log_screen_attach(target, &text->line);
	return text;
}

void log_text_destroy(struct log_text *text)
{
	if (!text)
		return;
	if (text->state == IN_CHARACTER)
		end_character(text);
	if (text->line.length > 0)
		finish_line(text);
	log_screen_detach(text->target, &text->line);
	log_screen_show_drafts(text->target);
	free(text);
}
