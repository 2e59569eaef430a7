/* RSS and Atom, through expat: an index, and a page for each story. */
#include <ctype.h>
#include <expat.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/text.h"
#include "client/page/make/readers.h"

#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentLineNumber64 XML_GetCurrentLineNumber
#endif

#define BLANKS " \t\r\n"

enum { LAST_PAGE = 899, UNTITLED_LETTERS = 60 };

enum field { FIELD_TITLE, FIELD_DATE, FIELD_BODY, FIELDS };
enum markup { MARKUP_NONE, MARKUP_ENTITIES, MARKUP_HTML, MARKUP_XHTML };

/* Where a story has several for one field, the later row wins. */
static const struct element {
	const char *name;
	enum field field;
} elements[] = {
	{ "title", FIELD_TITLE },	   { "updated", FIELD_DATE },
	{ "dc:date", FIELD_DATE },	   { "published", FIELD_DATE },
	{ "pubDate", FIELD_DATE },	   { "media:description", FIELD_BODY },
	{ "itunes:summary", FIELD_BODY },  { "summary", FIELD_BODY },
	{ "description", FIELD_BODY },	   { "content", FIELD_BODY },
	{ "content:encoded", FIELD_BODY },
};

/* A part of the feed's `text`, with a NUL after it. */
struct value {
	size_t at, size;
	enum markup markup;
	const struct element *element;
};

struct story {
	struct value values[FIELDS];
};

struct feed {
	struct layout *layout;
	XML_Parser parser;
	int result;
	bool is_atom;
	size_t prefix; /* The length of the root's, as in "atom:". */
	char root[32];
	int depth, story_depth, value_depth; /* The last two are 0 outside one. */
	struct value value;
	struct story channel, story;
	struct buffer text, stories;
};

/* The name of the first element, after any declarations and comments; or NULL. */
static const char *root_of(const char *text)
{
	while (*(text += strspn(text, BLANKS)) == '<') {
		if (text[1] != '?' && text[1] != '!')
			return text + 1;

		const char *end = strncmp(text, "<!--", 4) == 0	     ? "-->"
				  : text[strcspn(text, "[>")] == '[' ? "]>"
								     : ">";

		text = strstr(text, end);
		if (!text)
			return NULL;
		text += strlen(end);
	}
	return NULL;
}

static bool is_root(const char *name, size_t size)
{
	const char *colon = memchr(name, ':', size), *local = colon ? colon + 1 : name;

	size -= (size_t)(local - name);
	return (size == 3 && (strncmp(local, "rss", 3) == 0 || strncmp(local, "RDF", 3) == 0)) ||
	       (size == 4 && strncmp(local, "feed", 4) == 0);
}

bool feed_recognise(const char *text)
{
	const char *root = root_of(text);

	return root && is_root(root, strcspn(root, BLANKS "/>"));
}

static void stop(struct feed *feed, int result)
{
	feed->result = result;
	XML_StopParser(feed->parser, XML_FALSE);
}

static enum markup markup_of(const struct feed *feed, enum field field, const char **attributes)
{
	for (; *attributes; attributes += 2)
		if (strcmp(attributes[0], "type") == 0)
			return strstr(attributes[1], "xhtml")  ? MARKUP_XHTML
			       : strstr(attributes[1], "html") ? MARKUP_HTML
							       : MARKUP_NONE;
	return feed->is_atom ? MARKUP_NONE : field == FIELD_BODY ? MARKUP_HTML : MARKUP_ENTITIES;
}

static void open_value(struct feed *feed, const char *name, const char **attributes)
{
	int parent = feed->story_depth ? feed->story_depth : feed->is_atom ? 1 : 2;

	for (size_t i = 0; i < ARRAY_LEN(elements); i++) {
		if (strcmp(name, elements[i].name) == 0 &&
		    (feed->depth == parent + 1 || strncmp(name, "media:", 6) == 0)) {
			feed->value =
				(struct value){ feed->text.size, 0,
						markup_of(feed, elements[i].field, attributes),
						&elements[i] };
			feed->value_depth = feed->depth;
		}
	}
}

static const char *local_name(const struct feed *feed, const char *name)
{
	return strncmp(name, feed->root, feed->prefix) == 0 ? name + feed->prefix : name;
}

/* Elements within a value go back to being tags. */
static void add_tag(struct feed *feed, const char *name, const char *slash)
{
	const char *colon = strchr(name, ':');

	if (feed->value.markup >= MARKUP_HTML)
		buffer_printf(&feed->text, "<%s%s x=''>", slash, colon ? colon + 1 : name);
}

static void start_element(void *user, const char *name, const char **attributes)
{
	struct feed *feed = user;

	if (++feed->depth > DOCUMENT_DEPTH_MAX) {
		stop(feed, page_file_fail(feed->layout->file,
					  "its elements pass the limit of %d within each other",
					  DOCUMENT_DEPTH_MAX));
	} else if (feed->depth == 1) {
		snprintf(feed->root, sizeof(feed->root), "%s", name);
		feed->prefix = strchr(feed->root, ':') ? strcspn(feed->root, ":") + 1 : 0;
		feed->is_atom = strcmp(local_name(feed, name), "feed") == 0;
		if (!is_root(name, strlen(name)))
			stop(feed, page_file_fail(feed->layout->file,
						  "this XML is neither RSS nor Atom"));
	} else if (feed->value_depth) {
		add_tag(feed, name, "");
	} else if (!feed->story_depth &&
		   strcmp(local_name(feed, name), feed->is_atom ? "entry" : "item") == 0) {
		feed->story_depth = feed->depth;
		feed->story = (struct story){ 0 };
	} else {
		open_value(feed, local_name(feed, name), attributes);
	}
}

static void close_value(struct feed *feed)
{
	struct value *value = &feed->value;
	struct value *place =
		&(feed->story_depth ? &feed->story : &feed->channel)->values[value->element->field];
	const char *text = buffer_text(&feed->text) + value->at;

	value->size = feed->text.size - value->at;
	if (strspn(text, BLANKS) < value->size &&
	    (!place->element || value->element > place->element))
		*place = *value;
	buffer_add_byte(&feed->text, '\0');
	feed->value_depth = 0;
}

static void end_element(void *user, const char *name)
{
	struct feed *feed = user;

	if (feed->depth == feed->value_depth) {
		close_value(feed);
	} else if (feed->value_depth && strcmp(name, "br") != 0 && strcmp(name, "hr") != 0) {
		add_tag(feed, name, "/");
	} else if (feed->depth == feed->story_depth) {
		buffer_add(&feed->stories, &feed->story, sizeof(feed->story));
		feed->story_depth = 0;
	}
	feed->depth--;
}

static void take_text(void *user, const char *text, int size)
{
	struct feed *feed = user;

	if (feed->value_depth && feed->value.markup != MARKUP_XHTML)
		buffer_add(&feed->text, text, (size_t)size);
	for (int i = 0; feed->value_depth && feed->value.markup == MARKUP_XHTML && i < size; i++)
		if (text[i] == '<' || text[i] == '&')
			buffer_add_text(&feed->text, text[i] == '<' ? "&lt;" : "&amp;");
		else
			buffer_add_byte(&feed->text, (uint8_t)text[i]);
}

/* Many feeds use HTML's entities as if XML had them. */
static void take_entity(void *user, const char *name, int is_parameter)
{
	struct feed *feed = user;
	uint32_t codepoint = html_entity(name, strlen(name));

	if (feed->value_depth && !is_parameter && codepoint)
		buffer_add_utf8(&feed->text, codepoint);
	else if (feed->value_depth && !is_parameter)
		buffer_printf(&feed->text, "&%s;", name);
}

/* Without entities of its own, a feed can neither name a file nor grow as it is read. */
static void refuse_entity(void *user, const char *name, UNUSED int is_parameter,
			  UNUSED const char *value, UNUSED int size, UNUSED const char *base,
			  UNUSED const char *system, UNUSED const char *public,
			  UNUSED const char *notation)
{
	struct feed *feed = user;

	stop(feed,
	     page_file_fail(feed->layout->file,
			    "it declares the entity '%.40s', and a feed may declare none", name));
}

/* Any that has a byte for each character. */
static int describe_encoding(UNUSED void *user, const char *name, XML_Encoding *encoding)
{
	iconv_t converter = iconv_open("UTF-32LE", name);

	if ((intptr_t)converter == -1)
		return XML_STATUS_ERROR;
	*encoding = (XML_Encoding){ 0 };
	for (size_t byte = 0; byte < ARRAY_LEN(encoding->map); byte++) {
		uint8_t in = (uint8_t)byte, out[4];
		char *from = (char *)&in, *to = (char *)out;
		size_t left = 1, room = sizeof(out);

		/* Some hold a letter back, to see whether an accent follows. */
		iconv(converter, &from, &left, &to, &room);
		iconv(converter, NULL, NULL, &to, &room);
		encoding->map[byte] = room == 0 && !out[2] ? out[0] | out[1] << 8 : -1;
	}
	iconv_close(converter);
	return XML_STATUS_OK;
}

static int parse(struct feed *feed)
{
	const struct page_file *file = feed->layout->file;
	const char *bytes = (const char *)file->bytes;
	bool is_recoded = !text_is_plain(file->bytes, file->size);

	if (is_recoded)
		bytes = buffer_text(&file->text);

	/* Servers often put a blank line before the declaration. */
	size_t skip = strspn(bytes, BLANKS),
	       size = (is_recoded ? file->text.size : file->size) - skip;

	feed->parser = XML_ParserCreate(is_recoded ? "UTF-8" : NULL);
	if (!feed->parser)
		return page_file_no_memory(file);
	XML_SetUserData(feed->parser, feed);
	XML_SetElementHandler(feed->parser, start_element, end_element);
	XML_SetCharacterDataHandler(feed->parser, take_text);
	XML_SetEntityDeclHandler(feed->parser, refuse_entity);
	XML_SetSkippedEntityHandler(feed->parser, take_entity);
	XML_SetUnknownEncodingHandler(feed->parser, describe_encoding, NULL);
	/* Nothing loads that DTD, but it makes an unknown entity one to skip and not an error. */
	XML_UseForeignDTD(feed->parser, XML_TRUE);
	if (XML_Parse(feed->parser, bytes + skip, (int)size, XML_TRUE) != XML_STATUS_OK &&
	    feed->result == 0)
		feed->result =
			page_file_fail(file, "line %lu: this feed is damaged or cut short: %s",
				       (unsigned long)XML_GetCurrentLineNumber64(feed->parser),
				       XML_ErrorString(XML_GetErrorCode(feed->parser)));
	XML_ParserFree(feed->parser);
	return feed->text.failed || feed->stories.failed ? page_file_no_memory(file) : feed->result;
}

static void add_value(struct feed *feed, struct value value)
{
	struct layout *layout = feed->layout;
	const char *text = buffer_text(&feed->text) + value.at, *end = text + value.size;

	if (value.markup >= MARKUP_HTML && memchr(text, '<', value.size)) {
		html_add(layout, text, value.size);
		while (layout->table_depth > 0)
			table_close(layout);
		if (layout->list_depth > 0)
			layout_end_line(layout);
		layout->emphasis = layout->verbatim = layout->list_depth = 0;
		*layout->marker = '\0';
		return;
	}
	/* Without tags, a blank line parts the paragraphs. */
	for (const char *gap; text < end; text = gap ? gap + 1 : end) {
		gap = memmem(text, (size_t)(end - text), "\n\n", 2);
		(value.markup == MARKUP_NONE ? layout_add : html_add_text)(
			layout, text, (size_t)((gap ? gap : end) - text));
		if (gap)
			layout_gap(layout);
	}
}

static void add_flat(struct feed *feed, struct value value)
{
	feed->layout->is_flat = true;
	add_value(feed, value);
	feed->layout->is_flat = false;
}

/* Seconds east of Greenwich, from +0100, +01:00, Z or GMT. False for any other zone. */
static bool read_zone(const char *text, long *offset)
{
	text += strspn(text, ".0123456789");
	text += strspn(text, " ");
	*offset = 0;
	if (*text != '+' && *text != '-')
		return *text == 'Z' || strncmp(text, "GMT", 3) == 0 || strncmp(text, "UT", 2) == 0;

	const char *at = text + 1, *end = at + strlen(at);
	long hours = take_number(&at, end, 10, 2);

	at += *at == ':';

	long minutes = take_number(&at, end, 10, 2);

	*offset = (*text == '-' ? -60 : 60) * (60 * hours + MAX(minutes, 0));
	return hours >= 0;
}

/* In local time; or as it was written, if it is in neither of the usual forms. */
static void add_date(struct feed *feed, struct value value)
{
	const char *text = buffer_text(&feed->text) + value.at;
	struct tm time = { 0 };
	char local[64];
	long offset;

	text += strspn(text, BLANKS);

	const char *rest = isalpha((uint8_t)*text) ? strptime(text, "%a, %d %b %Y %H:%M:%S", &time)
						   : strptime(text, "%Y-%m-%dT%H:%M:%S", &time);

	if (rest && read_zone(rest, &offset) &&
	    localtime_r(&(time_t){ timegm(&time) - offset }, &time) && time.tm_year > 0 &&
	    strftime(local, sizeof(local), "%a %e %b %Y, %H:%M", &time) > 0)
		layout_add_text(feed->layout, local);
	else
		add_flat(feed, value);
}

/* Stories beyond the last page become its subpages. */
static unsigned page_of_story(unsigned index, size_t story)
{
	unsigned first = (index >> 8) * 100 + MIN(index >> 4 & 0xF, 9) * 10 +
			 ((index >> 4 & 0xF) > 9 ? 9 : MIN(index & 0xF, 9));

	return page_number_from_decimal((unsigned)MIN(first + 1 + story, LAST_PAGE));
}

static void add_link(struct layout *layout, const char *label, unsigned number)
{
	layout_add_text(layout, label);
	layout_link(layout, number, 0);
	buffer_truncate(&layout->line, 0);
}

/* One without a title is listed by its first words. */
static void add_headline(struct feed *feed, const struct story *story)
{
	struct layout *layout = feed->layout;
	size_t replaced = layout->replaced;

	add_flat(feed, story->values[story->values[FIELD_TITLE].size ? FIELD_TITLE : FIELD_BODY]);
	layout->replaced = replaced;

	struct phrase rest = phrase_of(&layout->line),
		      start = phrase_take_row(&rest, UNTITLED_LETTERS);

	if (!story->values[FIELD_TITLE].size && rest.count > 0) {
		buffer_truncate(&layout->line, start.count * sizeof(letter_t));
		layout_add_text(layout, "...");
	}
}

static void lay_out_index(struct feed *feed, const struct story *stories, size_t count,
			  unsigned number)
{
	struct layout *layout = feed->layout;

	if (count > 0)
		add_link(layout, "First story", page_of_story(number, 0));
	else
		layout_add_text(layout, "There are no stories just now.");
	for (size_t i = 0; i < count; i++) {
		layout->colour = i % 2 ? PAGE_CYAN : PAGE_WHITE;
		add_headline(feed, &stories[i]);
		layout_end_entry(layout, page_of_story(number, i));
		if (count <= PAGE_ROWS / 4)
			layout_gap(layout);
	}
}

static void lay_out_story(struct feed *feed, const struct story *story)
{
	struct layout *layout = feed->layout;

	layout->colour = PAGE_GREEN;
	add_flat(feed, story->values[FIELD_TITLE]);
	layout_end_line(layout);
	layout->colour = PAGE_CYAN;
	if (story->values[FIELD_DATE].size)
		add_date(feed, story->values[FIELD_DATE]);
	layout_gap(layout);
	layout->colour = PAGE_WHITE;
	add_value(feed, story->values[FIELD_BODY]);
}

static int give_pages(struct feed *feed)
{
	struct layout *layout = feed->layout;
	const struct story *stories = (const void *)feed->stories.data;
	size_t count = feed->stories.size / sizeof(*stories);
	unsigned first, last;
	int given = 0, crowded = 0;

	if (!layout->document->title && feed->channel.values[FIELD_TITLE].size) {
		add_flat(feed, feed->channel.values[FIELD_TITLE]);
		layout_end_title(layout);
	}

	int result = compose_place(layout, (int)MIN(count + 1, LAST_PAGE), &first);

	if (result < 0)
		return result;

	unsigned index = layout->document->is_alone ? first : PAGE_FIRST;

	layout_name(layout, first);
	lay_out_index(feed, stories, count, first);
	result = compose_page(layout, last = first, index, &given);
	for (size_t i = 0; result == 0 && i < count; i++) {
		unsigned number = page_of_story(first, i);

		crowded += number == last;
		given = number == last ? given : 0;
		layout_restart(layout);
		/* Each key keeps its meaning from story to story, so they go round. */
		add_link(layout, "Headlines", first);
		if (count > 1)
			add_link(layout, "Next", page_of_story(first, (i + 1) % count));
		if (count > 2)
			add_link(layout, "Previous", page_of_story(first, (i + count - 1) % count));
		lay_out_story(feed, &stories[i]);
		result = compose_page(layout, last = number, index, &given);
	}
	if (result == 0 && crowded > 0)
		page_file_warn(layout->file,
			       "the page numbers ran out, so the last %d stories are more subpages "
			       "of %03X",
			       crowded, last);
	return result;
}

int feed_read(struct layout *layout)
{
	struct feed feed = { .layout = layout };
	int result = parse(&feed);

	if (result == 0)
		result = give_pages(&feed);
	buffer_free(&feed.text);
	buffer_free(&feed.stories);
	return result;
}
