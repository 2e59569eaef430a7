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
