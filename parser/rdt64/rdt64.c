/*
 * The RDT64 dialect: the ANSI terminal behind a filter that gives it the RDT64's character set and
 * line ends. The device's other options serve every dialect, so they are in terminal.c.
 */
#include <stdlib.h>

#include "base/cp437.h"
#include "base/utf8.h"
#include "parser/dialect.h"

enum { CHUNK = 512, BYTE_GROWS_TO = UTF8_MAX + 1, ESC = 0x1B, FIRST_NOT_ASCII = 0x7F };

extern const struct dialect vt100_dialect;

struct rdt64 {
	const struct dialect_context *context;
	struct dialect_context ansi_context; /* The same, with the RDT64's defaults. */
	void *ansi;
	bool after_cr;
};

static void copy_context(struct rdt64 *rdt64)
{
	struct terminal_options *options = &rdt64->ansi_context.options;

	rdt64->ansi_context = *rdt64->context;
	if (options->cursor == CURSOR_OPTION_AUTO)
		options->cursor = CURSOR_OPTION_UNDERSCORE;
	if (options->cursor_blink == SWITCH_AUTO)
		options->cursor_blink = SWITCH_ON;
}

static void *create(struct dialect_context *context)
{
	struct rdt64 *rdt64 = calloc(1, sizeof(*rdt64));

	if (!rdt64)
		return NULL;
	rdt64->context = context;
	copy_context(rdt64);
	rdt64->ansi = vt100_dialect.create(&rdt64->ansi_context);
	if (!rdt64->ansi) {
		free(rdt64);
		return NULL;
	}
	return rdt64;
}

static void destroy(void *state)
{
	struct rdt64 *rdt64 = state;

	vt100_dialect.destroy(rdt64->ansi);
	free(rdt64);
}

/*
 * Untranslated, CR does nothing on the device, so LF must be what starts a line. CR straight before
 * an escape sequence does return, because ANSI programs redraw a line that way.
 */
static size_t translate(struct rdt64 *rdt64, uint8_t byte, char out[BYTE_GROWS_TO])
{
	bool new_line = byte == '\n' || (byte == '\r' && rdt64->context->options.cr_in);
	size_t size = 0;

	if (new_line || (byte == ESC && rdt64->after_cr))
		out[size++] = '\r';
	rdt64->after_cr = byte == '\r';
	if (new_line)
		out[size++] = '\n';
	else if (byte >= FIRST_NOT_ASCII)
		size += utf8_encode(cp437_codepoint(byte), out + size);
	else if (byte != '\r')
		out[size++] = (char)byte;
	return size;
}

static void feed(void *state, const uint8_t *bytes, size_t size)
{
	struct rdt64 *rdt64 = state;
	char chunk[CHUNK];

	copy_context(rdt64);
	while (size > 0) {
		size_t used = 0;

		for (; size > 0 && used + BYTE_GROWS_TO <= sizeof(chunk); bytes++, size--)
			used += translate(rdt64, *bytes, chunk + used);
		vt100_dialect.feed(rdt64->ansi, (const uint8_t *)chunk, used);
	}
}

static struct typed send_key(void *state, const struct key *key)
{
	struct rdt64 *rdt64 = state;

	if (key->sym == KEYSYM_BACKSPACE)
		return (struct typed){ "\b", .size = 1 };
	if (key->sym == KEYSYM_TEXT && key->text >= FIRST_NOT_ASCII) {
		int byte = cp437_byte(key->text);

		return (struct typed){ { (char)byte }, .size = byte > FIRST_NOT_ASCII };
	}
	copy_context(rdt64);
	return vt100_dialect.key(rdt64->ansi, key);
}

static int resize(void *state, struct grid_size size, bool clear)
{
	struct rdt64 *rdt64 = state;

	copy_context(rdt64);
	return vt100_dialect.resize(rdt64->ansi, size, clear);
}

static void configure(void *state)
{
	struct rdt64 *rdt64 = state;

	copy_context(rdt64);
	vt100_dialect.configure(rdt64->ansi);
}

static void keep_state(void *state, struct snapshot *snapshot)
{
	vt100_dialect.snapshot(((struct rdt64 *)state)->ansi, snapshot);
}

const struct dialect rdt64_dialect = {
	.name = "rdt64",
	.opening = "RDT64 terminal, tvcon " TVCON_VERSION,
	.translates_newlines = true,
	.create = create,
	.destroy = destroy,
	.feed = feed,
	.key = send_key,
	.resize = resize,
	.snapshot = keep_state,
	.configure = configure,
};
