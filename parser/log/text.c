#include "parser/log/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "base/utf8.h"
#include "parser/log/tint.h"
#include "parser/vt100/character.h"
#include "parser/vt100/parser.h"
#include "parser/vt100/scan.h"
#include "parser/vt100/sgr.h"

enum { TAB_WIDTH = 8 };
enum { ERASE_TO_END, ERASE_TO_START, ERASE_ALL };

struct log_text {
	struct log_screen *target;
	const struct log_trust *trust;
	struct rendition rendition;
	cell_t pen, plain;
	bool has_colours; /* Of its own choosing. */

	struct parser parser;
	int spoilt; /* Bytes yet to come of a bad character, which shows as one U+FFFD. */
	size_t pending;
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
	int width = unicode_width(codepoint);

	if (width == 0) {
		if (line->column > 0 && line->column <= line->length)
			character_replace(&line->row, line->column - 1,
					  character_with_mark(row_get(&line->row, line->column - 1),
							      codepoint));
		return;
	}
	make_room(text, width);

	int x = log_line_take(line, width, text->plain);
	word_t word = sgr_word(&text->rendition, codepoint);

	row_put(&line->row, x, word, text->pen, width == 2 ? ESCAPE_LEFT : 0);
	if (width == 2)
		row_put(&line->row, x + 1, word, text->pen, ESCAPE_RIGHT);
}

/* Nearly all log text is ASCII at the end of its line. */
static const uint8_t *print_ascii(struct log_text *text, const uint8_t *at, const uint8_t *end)
{
	struct log_line *line = &text->line;

	if (line->column != line->length || line->column == LOG_LINE_MAX ||
	    text->rendition.concealed) {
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

static void run_csi(struct log_text *text, uint8_t final, const struct parameters *parameters)
{
	const struct palette *palette = &text->target->screen->palette;
	int amount = MAX(parameters->values[0], 1);

	switch (final) {
	case 'm':
		text->has_colours = true;
		sgr_apply(&text->rendition, palette, parameters);
		text->pen = sgr_pen(&text->rendition, palette);
		break;
	case 'K':
		erase(text, parameters->values[0]);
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

static void run_sequence(struct log_text *text, const struct sequence *sequence)
{
	if (sequence->marker || sequence->intermediate_count)
		return;
	if (sequence->kind == KIND_CSI)
		run_csi(text, sequence->final, &sequence->parameters);
	else if (sequence->kind == KIND_ESC && sequence->final == 'M')
		move_up(text);
}

/* Unlike on a terminal, these act inside a string too, so that none can swallow the next line. */
static void run_control(struct log_text *text, uint8_t byte)
{
	if (byte == C0_LF || byte == C0_BEL || byte == C0_CAN || byte == C0_SUB)
		text->parser.state = PARSE_GROUND;
	if (byte == C0_LF)
		finish_line(text);
	else if (byte == C0_CR)
		text->line.column = 0;
	else if (byte == C0_BS)
		text->line.column = MAX(text->line.column - 1, 0);
	else if (byte == C0_HT)
		tab(text);
}

static const uint8_t *take(struct log_text *text, const uint8_t *at, const uint8_t *end)
{
	struct parser *parser = &text->parser;

	if (text->spoilt > 0 && (*at & 0xC0) == 0x80) {
		text->spoilt--;
		return at + 1;
	}
	text->spoilt = 0;
	if (parser->state == PARSE_GROUND && *at >= ' ' && *at < ASCII_DELETE)
		return print_ascii(text, at, end);
	if (parser->state != PARSE_UTF8 && *at < C0_COUNT && *at != C0_ESC) {
		run_control(text, *at);
		return at + 1;
	}
	/* A byte at a time, so that the parser never takes a control for part of a string. */
	at = parser_step(parser, at, at + 1);
	if (parser->token == TOKEN_CHARACTER) {
		text->spoilt = parser->missing;
		print(text, parser->codepoint);
	}
	if (parser->token == TOKEN_SEQUENCE)
		run_sequence(text, &parser->sequence);
	return at;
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
	for (const uint8_t *end = at + size, *next; at < end; at = next) {
		next = take(text, at, end);
		text->pending =
			text->parser.state == PARSE_GROUND ? 0 : text->pending + (next - at);
	}
	log_screen_show_drafts(text->target);
}

/* A string that never ends must not be waited for. */
size_t log_text_pending(const struct log_text *text)
{
	return text->pending > STRING_MAX ? 0 : text->pending;
}

bool log_text_has_line(const struct log_text *text)
{
	return text->line.length > 0;
}

void log_text_discard(struct log_text *text)
{
	text->line.length = text->line.column = 0;
}

/* Colours are kept as the sequence that would set them, which needs no checking. */
static void keep_rendition(struct log_text *text, struct snapshot *snapshot)
{
	struct buffer described = { 0 };
	char sequence[128];

	sgr_describe(&text->rendition, &described);
	snprintf(sequence, sizeof(sequence), "\033[%sm", buffer_text(&described));
	buffer_free(&described);
	snapshot_text(snapshot, sequence, sizeof(sequence));
	if (snapshot->loading && !snapshot->failed)
		log_text_feed(text, sequence, strlen(sequence));
}

void log_text_snapshot(struct log_text *text, struct snapshot *snapshot)
{
	struct log_line *line = &text->line;

	keep_rendition(text, snapshot);
	snapshot_bool(snapshot, &text->has_colours);
	snapshot_int(snapshot, &line->column, 0, LOG_LINE_MAX);
	snapshot_int(snapshot, &line->length, 0, LOG_LINE_MAX);
	if (line->length > 0)
		row_snapshot(&line->row, line->length, snapshot);
	if (snapshot->loading && snapshot->failed)
		log_text_discard(text);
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
	text->spoilt = 0;
	text->pending = 0;
	text->parser = (struct parser){ 0 };
	log_line_init(&text->line);
	log_screen_attach(target, &text->line);
	return text;
}

void log_text_destroy(struct log_text *text)
{
	if (!text)
		return;
	if (text->parser.state == PARSE_UTF8)
		print(text, UNICODE_REPLACEMENT);
	if (text->line.length > 0)
		finish_line(text);
	log_screen_detach(text->target, &text->line);
	log_screen_show_drafts(text->target);
	buffer_free(&text->parser.string);
	free(text);
}
