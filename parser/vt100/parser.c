/* Each state is a function that takes what it can from `at` on, and returns where it stopped. */
#include "parser/vt100/parser.h"

#include <ctype.h>
#include <string.h>

#include "base/utf8.h"

enum { C1_ST = 0x9C };
enum { CONTINUATION_LOW = 0x80, CONTINUATION_HIGH = 0xBF, CONTINUATION_BITS = 6 };

static bool is_intermediate(uint8_t byte)
{
	return byte >= ' ' && byte <= '/';
}

static void begin_escape(struct parser *parser)
{
	parser_begin(parser, PARSE_ESCAPE, parser->vt52 ? KIND_VT52 : KIND_ESC);
}

static void finish(struct parser *parser)
{
	parser->state = PARSE_GROUND;
	if (!parser->sequence.ignored)
		parser->token = TOKEN_SEQUENCE;
}

static void emit(struct parser *parser, enum token token, uint32_t codepoint)
{
	parser->token = token;
	parser->codepoint = codepoint;
}

static void add_intermediate(struct sequence *sequence, uint8_t byte)
{
	if (sequence->intermediate_count == INTERMEDIATES_MAX)
		sequence->ignored = true;
	else
		sequence->intermediates[sequence->intermediate_count++] = byte;
}

/*
 * What is not printable ASCII, in the middle of a sequence. Controls act at once, except in a DCS.
 * Anything beyond ASCII ends the sequence and is read again as text.
 */
static const uint8_t *interrupt(struct parser *parser, const uint8_t *at)
{
	if (*at > ASCII_DELETE) {
		parser->state = PARSE_GROUND;
		return at;
	}
	if (*at == C0_ESC)
		begin_escape(parser);
	else if (*at == C0_CAN || *at == C0_SUB)
		parser->state = PARSE_GROUND;
	else if (*at != ASCII_DELETE && parser->sequence.kind != KIND_DCS)
		emit(parser, TOKEN_CONTROL, *at);
	return at + 1;
}

static bool is_printable(uint8_t byte)
{
	return byte >= ' ' && byte < ASCII_DELETE;
}

/* The byte after ESC, which may open something longer. */
static void escape_final(struct parser *parser, uint8_t byte)
{
	parser->sequence.final = byte;
	if (parser->sequence.intermediate_count > 0) {
		finish(parser);
		return;
	}
	switch (byte) {
	case '[':
		parser_begin(parser, PARSE_PARAMETERS, KIND_CSI);
		break;
	case 'P':
		parser_begin(parser, PARSE_PARAMETERS, KIND_DCS);
		break;
	case ']':
		parser_begin(parser, PARSE_OSC_START, KIND_OSC);
		break;
	case 'X': /* SOS */
	case '^': /* PM */
	case '_': /* APC */
		parser->state = PARSE_STRING;
		parser->sequence.ignored = true;
		break;
	default:
		finish(parser);
	}
}

static const uint8_t *parse_escape(struct parser *parser, const uint8_t *at,
				   UNUSED const uint8_t *end)
{
	if (!is_printable(*at))
		return interrupt(parser, at);
	if (parser->vt52) {
		parser->sequence.final = *at;
		if (*at == 'Y')
			parser->state = PARSE_VT52_ADDRESS;
		else
			finish(parser);
	} else if (is_intermediate(*at)) {
		add_intermediate(&parser->sequence, *at);
	} else {
		escape_final(parser, *at);
	}
	return at + 1;
}

/* The row and the column become parameters that count from 1, like those of CUP. */
static const uint8_t *parse_vt52_address(struct parser *parser, const uint8_t *at,
					 UNUSED const uint8_t *end)
{
	struct parameters *address = &parser->sequence.parameters;

	if (!is_printable(*at))
		return interrupt(parser, at);
	if (address->values[0] > 0)
		address->last = 1;
	address->values[address->last] = *at - ' ' + 1;
	if (address->last == 1)
		finish(parser);
	return at + 1;
}

static void begin_string(struct parser *parser)
{
	parser->state = PARSE_STRING;
	buffer_truncate(&parser->string, 0);
}

static void begin_data(struct parser *parser)
{
	finish(parser);
	parser->state = PARSE_DATA;
}

/* Any escape sequence ends the data. What ends it is left for PARSE_GROUND, where ST is nothing. */
static const uint8_t *parse_data(struct parser *parser, const uint8_t *at, const uint8_t *end)
{
	while (at < end && *at != C0_ESC && *at != C0_CAN && *at != C0_SUB &&
	       !(*at == C1_ST && parser->eight_bit))
		at++;
	if (at < end)
		parser->state = PARSE_GROUND;
	parser->token = TOKEN_DATA;
	return at;
}

static void add_marker(struct sequence *sequence, uint8_t byte)
{
	if (sequence->marker || sequence->intermediate_count || sequence->parameters.last ||
	    sequence->parameters.values[0])
		sequence->ignored = true;
	sequence->marker = byte;
}

static const uint8_t *parse_parameters(struct parser *parser, const uint8_t *at, const uint8_t *end)
{
	struct sequence *sequence = &parser->sequence;
	const uint8_t *start = at;

	at = parameters_read(&sequence->parameters, at, end);
	if (sequence->intermediate_count > 0 && at > start)
		sequence->ignored = true;
	if (at == end)
		return at;
	if (parser_is_final(*at)) {
		sequence->final = *at;
		if (sequence->kind == KIND_CSI)
			finish(parser);
		else if (*at == 'q' && !sequence->intermediate_count)
			begin_data(parser);
		else
			begin_string(parser);
	} else if (is_intermediate(*at)) {
		add_intermediate(sequence, *at);
	} else if (is_printable(*at)) {
		add_marker(sequence, *at);
	} else if (sequence->kind == KIND_DCS && *at > ASCII_DELETE) {
		sequence->ignored = true;
		begin_string(parser);
		return at;
	} else {
		return interrupt(parser, at);
	}
	return at + 1;
}

static bool has_room(const struct parser *parser, const uint8_t *bytes, size_t size)
{
	static const char clipboard[] = "52;";
	const struct buffer *string = &parser->string;

	if (string->size + size <= STRING_MAX)
		return true;
	for (size_t i = 0; i < strlen(clipboard); i++)
		if ((i < string->size ? string->data[i] : (char)bytes[i - string->size]) !=
		    clipboard[i])
			return false;
	return parser->sequence.kind == KIND_OSC && string->size + size <= CLIPBOARD_STRING_MAX;
}

static void add_to_string(struct parser *parser, const uint8_t *bytes, size_t size)
{
	if (!parser->sequence.ignored && has_room(parser, bytes, size))
		buffer_add(&parser->string, bytes, size);
	else
		parser->sequence.ignored = true;
	if (parser->string.failed) {
		buffer_free(&parser->string);
		parser->sequence.ignored = true;
	}
}

static const uint8_t *parse_string(struct parser *parser, const uint8_t *at, const uint8_t *end)
{
	const uint8_t *start = at;

	while (at < end && *at >= ' ' && !(*at == C1_ST && parser->eight_bit))
		at++;
	add_to_string(parser, start, at - start);
	if (at == end)
		return at;
	parser->sequence.bell_ended = *at == C0_BEL;
	if (*at == C0_ESC)
		parser->state = PARSE_STRING_ESCAPE;
	else if (*at == C0_CAN || *at == C0_SUB)
		parser->state = PARSE_GROUND;
	else if (*at == C1_ST || (*at == C0_BEL && parser->sequence.kind == KIND_OSC))
		finish(parser);
	return at + 1;
}

/* Any escape sequence but ST abandons the string, so that `reset` always gets through. */
static const uint8_t *parse_string_escape(struct parser *parser, const uint8_t *at,
					  UNUSED const uint8_t *end)
{
	if (*at != '\\') {
		begin_escape(parser);
		return at;
	}
	finish(parser);
	return at + 1;
}

/* The Linux console's ESC ] R and ESC ] P nrrggbb have no terminator. */
static const uint8_t *parse_osc_start(struct parser *parser, const uint8_t *at,
				      UNUSED const uint8_t *end)
{
	begin_string(parser);
	parser->sequence.final = 0;
	if (*at != 'P' && *at != 'R')
		return at;
	parser_begin(parser, PARSE_LINUX_COLOUR, KIND_LINUX_COLOUR);
	parser->sequence.final = *at;
	if (*at == 'R')
		finish(parser);
	return at + 1;
}

static const uint8_t *parse_linux_colour(struct parser *parser, const uint8_t *at,
					 UNUSED const uint8_t *end)
{
	if (!isxdigit(*at)) {
		parser->state = PARSE_GROUND;
		return at;
	}
	add_to_string(parser, at, 1);
	if (parser->sequence.ignored || parser->string.size == LINUX_COLOUR_DIGITS)
		finish(parser);
	return at + 1;
}

void parser_start_printing(struct parser *parser)
{
	parser->state = PARSE_PRINTER;
	parser->recent = 0;
}

/* CAN and RIS get out too: with no printer, a stray CSI 5 i must not be the end. */
static const uint8_t *parse_printer(struct parser *parser, const uint8_t *at,
				    UNUSED const uint8_t *end)
{
	enum { PRINTER_OFF = C0_ESC << 24 | '[' << 16 | '4' << 8 | 'i', RIS = C0_ESC << 8 | 'c' };

	parser->recent = parser->recent << 8 | *at;
	if ((uint16_t)parser->recent == RIS) {
		begin_escape(parser);
		return at;
	}
	if (parser->recent == PRINTER_OFF || *at == C0_CAN)
		parser->state = PARSE_GROUND;
	return at + 1;
}

/* The ranges of the second byte rule out overlong forms, surrogates and all above U+10FFFF. */
static void begin_utf8(struct parser *parser, uint8_t byte)
{
	if (byte < 0xC2 || byte > 0xF4) {
		emit(parser, TOKEN_CHARACTER, UNICODE_REPLACEMENT);
		return;
	}
	parser->state = PARSE_UTF8;
	parser->missing = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
	parser->codepoint = byte & (0x3F >> parser->missing);
	parser->low = byte == 0xE0 ? 0xA0 : byte == 0xF0 ? 0x90 : CONTINUATION_LOW;
	parser->high = byte == 0xED ? 0x9F : byte == 0xF4 ? 0x8F : CONTINUATION_HIGH;
}

/*
 * C1 controls in UTF-8 are dropped. In practice they are text that was encoded twice, and U+009D
 * would swallow all that follows.
 */
static const uint8_t *parse_utf8(struct parser *parser, const uint8_t *at,
				 UNUSED const uint8_t *end)
{
	if (*at < parser->low || *at > parser->high) {
		parser->state = PARSE_GROUND;
		emit(parser, TOKEN_CHARACTER, UNICODE_REPLACEMENT);
		return at;
	}
	parser->codepoint = parser->codepoint << CONTINUATION_BITS | (*at - CONTINUATION_LOW);
	parser->low = CONTINUATION_LOW;
	parser->high = CONTINUATION_HIGH;
	if (--parser->missing == 0) {
		parser->state = PARSE_GROUND;
		if (parser->codepoint >= C1_END)
			emit(parser, TOKEN_CHARACTER, parser->codepoint);
	}
	return at + 1;
}

static const uint8_t *parse_ground(struct parser *parser, const uint8_t *at,
				   UNUSED const uint8_t *end)
{
	if (*at == C0_ESC) {
		begin_escape(parser);
	} else if (*at < C0_COUNT) {
		emit(parser, TOKEN_CONTROL, *at);
	} else if (*at > ASCII_DELETE && !parser->eight_bit) {
		begin_utf8(parser, *at);
	} else if (*at < C1_FIRST || *at >= C1_END) {
		emit(parser, TOKEN_BYTE, *at);
	} else if (!parser->vt52) {
		begin_escape(parser);
		escape_final(parser, *at - C1_OFFSET);
	}
	return at + 1;
}

const uint8_t *parser_step(struct parser *parser, const uint8_t *at, const uint8_t *end)
{
	static const uint8_t *(*const states[])(struct parser *, const uint8_t *,
						const uint8_t *) = {
		[PARSE_GROUND] = parse_ground,
		[PARSE_UTF8] = parse_utf8,
		[PARSE_ESCAPE] = parse_escape,
		[PARSE_PARAMETERS] = parse_parameters,
		[PARSE_STRING] = parse_string,
		[PARSE_STRING_ESCAPE] = parse_string_escape,
		[PARSE_DATA] = parse_data,
		[PARSE_OSC_START] = parse_osc_start,
		[PARSE_LINUX_COLOUR] = parse_linux_colour,
		[PARSE_VT52_ADDRESS] = parse_vt52_address,
		[PARSE_PRINTER] = parse_printer,
	};

	parser->token = TOKEN_NONE;
	return states[parser->state](parser, at, end);
}
