/* The HTML in a feed's stories and in Markdown: its text, paragraphs, lists and tables. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>

#include "base/utf8.h"
#include "client/page/make/readers.h"

enum { ENTITY_MAX = 10, TAG_NAME_MAX = 15, LATIN_1_FIRST = 0xA0 };

/* Lists of names have a space on either side of each. These are in order from U+00A0. */
static const char latin_1_names[] =
	" nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
	"plusmn"
	" sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
	"Agrave"
	" Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc "
	"Iuml"
	" ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute "
	"THORN"
	" szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave"
	" iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute"
	" ucirc uuml yacute thorn yuml ";

static const char other_names[] = " amp lt gt quot apos ndash mdash lsquo rsquo sbquo ldquo rdquo "
				  "bdquo lsaquo rsaquo hellip bull"
				  " euro trade minus larr uarr rarr darr harr dagger Dagger permil "
				  "prime Prime OElig oelig Scaron"
				  " scaron Zcaron zcaron Yuml le ge ne asymp infin hearts check "
				  "ensp emsp thinsp zwnj zwj lrm rlm ";
static const char16_t others[] =
	u"&<>\"'–—‘’‚“”„‹›…•€™−←↑→↓↔†‡‰′″ŒœŠšŽžŸ≤≥≠≈∞♥✓   \u200C\u200D\u200E\u200F";

/* The place of a name in a list, or -1. */
static int place_in(const char *list, const char *name, size_t size)
{
	char padded[TAG_NAME_MAX + 3] = " ";
	int place = 0;

	if (size == 0 || size > TAG_NAME_MAX || memchr(name, ' ', size) || memchr(name, '\0', size))
		return -1;
	memcpy(padded + 1, name, size);
	padded[1 + size] = ' ';

	const char *found = strstr(list, padded);

	for (; found && list < found; list++)
		place += *list == ' ';
	return found ? place : -1;
}

uint32_t html_entity(const char *name, size_t size)
{
	if (size > 1 && *name == '#') {
		bool is_hex = name[1] == 'x' || name[1] == 'X';
		const char *at = name + 1 + is_hex;
		int value = take_number(&at, name + size, is_hex ? 16 : 10, 7);

		if (value <= 0 || at != name + size)
			return 0;
		return value < LATIN_1_FIRST ? windows_1252_codepoint((uint8_t)value)
					     : (uint32_t)value;
	}

	int place = place_in(latin_1_names, name, size);

	if (place >= 0)
		return LATIN_1_FIRST + (uint32_t)place;
	place = place_in(other_names, name, size);
	return place < 0 ? 0 : others[place];
}

/* Adds one character or entity, and returns what follows it. */
static const char *add_character(struct layout *layout, const char *at, const char *end)
{
	const char *stop =
		*at == '&' ? memchr(at, ';', MIN((size_t)(end - at), ENTITY_MAX + 2)) : NULL;
	uint32_t codepoint = stop ? html_entity(at + 1, (size_t)(stop - at - 1)) : 0;

	layout_put(layout, codepoint ? codepoint : utf8_next(&at, end));
	return codepoint ? stop + 1 : at;
}

void html_add_text(struct layout *layout, const char *text, size_t size)
{
	for (const char *end = text + size; text < end;)
		text = add_character(layout, text, end);
}

struct tag {
	char name[TAG_NAME_MAX + 1];
	bool closes;
};

static bool is(const struct tag *tag, const char *list)
{
	return place_in(list, tag->name, strlen(tag->name)) >= 0;
}

#define PARAGRAPHS                                                                             \
	" p div blockquote figure figcaption section article header footer aside main nav dl " \
	"details summary center address "
#define HEADINGS " h1 h2 h3 h4 h5 h6 "
#define STRONG " b strong em i mark "
#define LINES " br dt dd caption "
#define HIDDEN " script style head svg template "
#define STRUCTURE " hr pre ul ol li table tr td th "
#define IGNORED                                                                                    \
	" a span img u s del ins sub sup small big font code tt kbd samp var cite q abbr time wbr" \
	" html body thead tbody tfoot col colgroup picture source video audio track iframe embed " \
	"object"                                                                                   \
	" param noscript form input button label link meta strike "

/* Returns what follows the tag at `at`, or NULL if that is only a less-than sign. */
static const char *read_tag(const char *at, const char *end, struct tag *tag)
{
	size_t length = 0;
	bool has_attributes = false;

	*tag = (struct tag){ .closes = end - at > 1 && at[1] == '/' };
	for (at += 1 + tag->closes; at < end && length < TAG_NAME_MAX &&
				    (isalnum((uint8_t)*at) || *at == ':' || *at == '-');
	     at++)
		tag->name[length++] = (char)tolower((uint8_t)*at);
	if (!isalpha((uint8_t)*tag->name) || at == end ||
	    !(isspace((uint8_t)*at) || *at == '>' || *at == '/'))
		return NULL;
	/* No tag runs over the start of another, so that nothing is looked at more than twice. */
	for (char quote = 0; at < end && *at != '<'; at++) {
		if (*at == '>' && !quote)
			return has_attributes || strpbrk(tag->name, ":-") ||
					       is(tag, PARAGRAPHS HEADINGS STRONG LINES HIDDEN
							       STRUCTURE IGNORED)
				       ? at + 1
				       : NULL;
		if (*at == quote)
			quote = 0;
		else if (!quote && (*at == '"' || *at == '\'') && at[-1] == '=')
			quote = *at;
		has_attributes |= quote != 0;
	}
	return NULL;
}

static void obey_table(struct layout *layout, const struct tag *tag, bool *is_head)
{
	if (is(tag, " table ")) {
		(tag->closes ? table_close : table_open)(layout);
		layout_gap(layout);
	} else if (tag->closes && is(tag, " tr ")) {
		table_end_row(layout, *is_head);
	} else if (tag->closes) {
		*is_head = is(tag, " th ");
		table_end_cell(layout, ALIGN_LEFT);
	}
}

static void obey(struct layout *layout, const struct tag *tag, bool *is_head)
{
	int step = tag->closes ? -1 : 1;

	if (is(tag, PARAGRAPHS HEADINGS " pre ")) {
		if (layout->list_depth > 0 || (tag->closes && is(tag, HEADINGS)))
			layout_end_line(layout);
		else
			layout_gap(layout);
		layout->keeps = !tag->closes && is(tag, HEADINGS);
	}
	if (is(tag, STRONG HEADINGS))
		layout->emphasis = MAX(layout->emphasis + step, 0);
	else if (is(tag, " pre "))
		layout->verbatim = MAX(layout->verbatim + step, 0);
	else if (is(tag, LINES) && layout->line.size == 0 && is(tag, " br "))
		layout_gap(layout);
	else if (is(tag, LINES))
		layout_end_line(layout);
	else if (is(tag, " hr "))
		layout_rule(layout);
	else if (is(tag, " ul ol ") && tag->closes)
		layout_close_list(layout);
	else if (is(tag, " ul ol "))
		layout_open_list(layout, is(tag, " ol ") ? 1 : -1);
	else if (is(tag, " li ") && !tag->closes)
		layout_open_item(layout);
	else if (is(tag, " table tr td th "))
		obey_table(layout, tag, is_head);
}

void html_add(struct layout *layout, const char *text, size_t size)
{
	struct tag hidden = { 0 }; /* The element whose content is not for reading. */
	bool is_head = false;

	for (const char *end = text + size; text < end;) {
		struct tag tag;
		const char *after = *text == '<' ? read_tag(text, end, &tag) : NULL;

		if (end - text > 4 && memcmp(text, "<!--", 4) == 0) {
			after = memmem(text, (size_t)(end - text), "-->", 3);
			text = after ? after + 3 : end;
		} else if (!after) {
			text = *hidden.name ? text + 1 : add_character(layout, text, end);
		} else {
			if (*hidden.name && tag.closes && strcmp(tag.name, hidden.name) == 0)
				*hidden.name = '\0';
			else if (!*hidden.name && !tag.closes && after[-2] != '/' &&
				 is(&tag, HIDDEN))
				hidden = tag;
			else if (!*hidden.name)
				obey(layout, &tag, &is_head);
			text = after;
		}
	}
}
