#include "parser/dialect.h"

extern const struct dialect vt100_dialect, tellymate_dialect, rdt64_dialect, m6800_dialect,
	viewdata_dialect;

const struct dialect *const dialects[] = {
	&vt100_dialect, &tellymate_dialect, &rdt64_dialect, &m6800_dialect, &viewdata_dialect, NULL,
};

void dialect_send(const struct dialect_context *context, const void *bytes, size_t size)
{
	if (context->host.send)
		context->host.send(context->host.user, bytes, size);
}

void dialect_reply(const struct dialect_context *context, const void *bytes, size_t size)
{
	if (context->host.reply)
		context->host.reply(context->host.user, bytes, size);
}

void dialect_bell(const struct dialect_context *context)
{
	if (context->host.bell)
		context->host.bell(context->host.user);
}

void cursor_set_default(struct cursor *cursor, const struct terminal_options *options,
			enum cursor_shape shape, bool blinking)
{
	const enum cursor_shape shapes[] = {
		[CURSOR_OPTION_AUTO] = shape,	  [CURSOR_OPTION_UNDERSCORE] = CURSOR_UNDERSCORE,
		[CURSOR_OPTION_BAR] = CURSOR_BAR, [CURSOR_OPTION_BLOCK] = CURSOR_BLOCK,
		[CURSOR_OPTION_NONE] = shape,
	};

	cursor->shape = shapes[options->cursor];
	cursor->blinking = options->cursor_blink == SWITCH_AUTO
				   ? blinking
				   : options->cursor_blink == SWITCH_ON;
}
