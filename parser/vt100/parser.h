/*
 * The state machine that cuts a stream into text, controls, sequences and strings, after
 * ECMA-48. It gives them no meaning: the terminal and the log each do that.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "parser/vt100/parameters.h"

/* A longer string is ignored. */
enum { STRING_MAX = 64 << 10, CLIPBOARD_STRING_MAX = 2 << 20 };
enum { INTERMEDIATES_MAX = 3, LINUX_COLOUR_DIGITS = 7 };

enum {
	C0_BEL = 0x07,
	C0_BS,
	C0_HT,
	C0_LF,
	C0_VT,
	C0_FF,
	C0_CR,
	C0_SO,
	C0_SI,
	C0_CAN = 0x18,
	C0_SUB = 0x1A,
	C0_ESC,
	C0_COUNT = 0x20,
	ASCII_DELETE = 0x7F,
	C1_FIRST = 0x80,
	C1_END = 0xA0,
	C1_OFFSET = 0x40, /* A C1 control is also ESC and the byte that is this much less. */
};

enum parser_state {
	PARSE_GROUND,
	PARSE_UTF8,
	PARSE_ESCAPE,
	PARSE_PARAMETERS, /* Of a CSI or DCS. */
	PARSE_STRING,
	PARSE_STRING_ESCAPE,
	PARSE_DATA, /* Of a picture, which is handed on as it comes. */
	PARSE_OSC_START,
	PARSE_LINUX_COLOUR,
	PARSE_VT52_ADDRESS,
	PARSE_PRINTER,
};

enum sequence_kind { KIND_ESC = 1, KIND_CSI, KIND_DCS, KIND_OSC, KIND_VT52, KIND_LINUX_COLOUR };

struct sequence {
	enum sequence_kind kind;
	uint8_t marker; /* One of < = > ? before the parameters, or 0. */
	uint8_t final;
	uint8_t intermediates[INTERMEDIATES_MAX];
	uint8_t intermediate_count;
	bool ignored;	 /* Malformed, too long, or a string that means nothing here. */
	bool bell_ended; /* An OSC ended with BEL rather than ST. */
	struct parameters parameters;
};

enum token {
	TOKEN_NONE,
	TOKEN_CONTROL,	 /* `codepoint` is a C0 control. */
	TOKEN_BYTE,	 /* It is a byte that stands for a character by itself. */
	TOKEN_CHARACTER, /* It came in UTF-8. */
	TOKEN_SEQUENCE,	 /* `sequence` is whole, and so is `string` if it has one. */
	TOKEN_DATA,	 /* All that the step took is a picture's data. */
};

/* Start from `{ 0 }`, and free `string` at the end. */
struct parser {
	enum parser_state state;
	enum token token; /* What the last step found. */
	bool vt52;
	bool eight_bit; /* ISO 8859-1 with C1 controls, rather than UTF-8. */
	struct sequence sequence;
	struct buffer string;

	/* A character that is not yet complete, and the range that its next byte must be in. */
	uint32_t codepoint;
	int missing;
	uint8_t low, high;

	uint32_t recent; /* The last four bytes that went to the printer. */
};

/*
 * Takes some of the bytes, of which there must be one, and returns where it stopped. In
 * PARSE_GROUND the caller may instead take text and controls other than ESC for itself.
 */
const uint8_t *parser_step(struct parser *parser, const uint8_t *at, const uint8_t *end);

/* Discards everything up to CSI 4 i, as a terminal whose printer is unplugged does. */
void parser_start_printing(struct parser *parser);

static inline bool parser_is_final(uint8_t byte)
{
	return byte >= '@' && byte < ASCII_DELETE;
}

static inline void parser_begin(struct parser *parser, enum parser_state state,
				enum sequence_kind kind)
{
	struct sequence *sequence = &parser->sequence;

	parser->state = state;
	sequence->kind = kind;
	sequence->marker = 0;
	sequence->intermediate_count = 0;
	sequence->ignored = false;
	parameters_clear(&sequence->parameters);
}

/*
 * A short cut from just after ESC [, since most sequences are numbers alone, all in one read. If
 * it ends in PARSE_GROUND the sequence is whole; otherwise parser_step() goes on with it.
 */
static inline const uint8_t *parser_read_csi(struct parser *parser, const uint8_t *at,
					     const uint8_t *end)
{
	parser_begin(parser, PARSE_PARAMETERS, KIND_CSI);
	at = parameters_read(&parser->sequence.parameters, at, end);
	if (at == end || !parser_is_final(*at))
		return at;
	parser->sequence.final = *at;
	parser->state = PARSE_GROUND;
	return at + 1;
}
