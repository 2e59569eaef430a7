#include "daemon/worker/view/query_line.h"

void query_line_add(struct query_line *query, uint32_t codepoint)
{
	if (query->stale)
		query->length = 0;
	query->stale = false;
	if (query->length < QUERY_LINE_MAX)
		query->text[query->length++] = codepoint;
}

void query_line_rub_out(struct query_line *query)
{
	query->stale = false;
	query->length = MAX(query->length - 1, 0);
}

static void rub_out_word(struct query_line *query)
{
	while (query->length && query->text[query->length - 1] == ' ')
		query_line_rub_out(query);
	while (query->length && query->text[query->length - 1] != ' ')
		query_line_rub_out(query);
}

bool query_line_key(struct query_line *query, const struct key *key)
{
	unsigned modifiers = key->modifiers & ~MODIFIER_SHIFT;

	if (key->sym == KEYSYM_BACKSPACE)
		query_line_rub_out(query);
	else if (key->sym != KEYSYM_TEXT)
		return false;
	else if (!modifiers)
		query_line_add(query, key->text);
	else if (modifiers == MODIFIER_CTRL && key->text == 'w')
		rub_out_word(query);
	else if (modifiers == MODIFIER_CTRL && key->text == 'u')
		query->length = 0;
	return true;
}

void query_line_add_text(const struct query_line *query, int room, struct buffer *out)
{
	for (int i = MAX(query->length - room, 0); i < query->length; i++)
		buffer_add_utf8(out, query->text[i]);
}
