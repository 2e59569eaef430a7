/* The frames of the Telstar Viewdata server: a JSON object each, alone or in an array. */
#include <jansson.h>
#include <limits.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "teletext/formats/link.h"
#include "teletext/formats/markup.h"

/* The server writes the top and bottom rows itself. A title in a link has four unless it says. */
enum { CONTENT_ROWS = VIEWDATA_ROWS - 2, TITLE_ROWS = 4, FRAME_NAME_COL = 24 };

/* What a title, content or footer holds. */
struct part {
	const struct page_file *file;
	struct viewdata *viewdata;
	const char *data;
	size_t size;
	int rows;
};

static const char *text_at(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

/* A page number, however a script has written it; 0 if it is none. */
static int number_of(const json_t *value)
{
	double written = json_number_value(value);
	int number = written > 0 && written < INT_MAX ? (int)written : 0;

	if (json_is_string(value))
		text_to_int(json_string_value(value), 0, INT_MAX, &number);
	return number;
}

static int page_of(const json_t *name)
{
	return number_of(json_object_get(name, "page-no"));
}

/* Viewdata's numbers have up to nine digits, and only some of them are Teletext's too. */
static unsigned teletext_number(int number)
{
	return number >= 100 && number <= 899 ? page_number_from_decimal((unsigned)number)
					      : PAGE_NONE;
}

static int play_stream(const struct part *part)
{
	markup_play_stream(part->viewdata, part->data, part->size);
	return 0;
}

static int play_markup(const struct part *part)
{
	markup_play(part->viewdata, part->data, part->size);
	return 0;
}

static int play_codes(const struct part *part)
{
	const char *text = part->data, *end = text + part->size;

	/* A whole screen of them has its own top row. */
	if (part->size >= VIEWDATA_ROWS * PAGE_COLS)
		viewdata_feed(part->viewdata, VIEWDATA_HOME);
	for (int cell = part->viewdata->y * PAGE_COLS + part->viewdata->x;
	     cell < VIEWDATA_ROWS * PAGE_COLS && text < end; cell++)
		viewdata_put(part->viewdata, (uint8_t)utf8_next(&text, end));
	return 0;
}

static int play_link(const struct part *part)
{
	const char *text = link_find(part->data);
	int rows = MIN(part->rows, VIEWDATA_ROWS - part->viewdata->y);
	struct page page;

	if (!text)
		return page_file_fail(part->file, "a part of type edit.tf does not hold a link");

	int result = link_read(part->file, &text, &page);

	for (int y = 1; result == 0 && y <= rows; y++)
		for (int x = 0; x < PAGE_COLS; x++)
			viewdata_put(part->viewdata, page.codes[y][x]);
	return result;
}

static const struct {
	const char *name;
	int (*play)(const struct part *part);
} types[] = {
	{ "rawV", play_stream },   { "raw", play_stream },   { "rawT", play_codes },
	{ "markup", play_markup }, { "edit.tf", play_link }, { "edittf", play_link },
	{ "zxnet", play_link },
};

static int play_part(const struct page_file *file, struct viewdata *viewdata, const json_t *object,
		     int rows)
{
	const char *type = text_at(object, "type");

	type += strspn(type, " ");

	size_t length = strcspn(type, ", ");
	struct part part = { file, viewdata, text_at(object, "data"),
			     json_string_length(json_object_get(object, "data")), rows };

	if (part.size == 0)
		return 0;
	text_to_int(type + length + strspn(type + length, ", "), 1, VIEWDATA_ROWS, &part.rows);
	for (size_t i = 0; i < ARRAY_LEN(types); i++)
		if (strlen(types[i].name) == length &&
		    strncasecmp(type, types[i].name, length) == 0)
			return types[i].play(&part);
	return page_file_fail(file, "a part of the frame has a type other than rawV, rawT, markup, "
				    "edit.tf and zxnet");
}

static void print_name(struct viewdata *viewdata, const json_t *name)
{
	viewdata->x = page_print(&viewdata->page, viewdata->y, viewdata->x, "%c%d%.1s",
				 CODE_TEXT + PAGE_WHITE, page_of(name), text_at(name, "frame-id")) %
		      PAGE_COLS;
}

/* Leaves the cursor at the start of row 1. */
static void play_header(struct viewdata *viewdata, const json_t *frame)
{
	static const char leads_to[] = "\r\n\033CThis frame leads to";
	const char *text = text_at(frame, "header-text");
	const json_t *redirect = json_object_get(frame, "redirect");

	markup_play(viewdata, text, strlen(text));
	viewdata->y = 0;
	viewdata->x = FRAME_NAME_COL;
	print_name(viewdata, json_object_get(frame, "pid"));
	viewdata->y = 1;
	viewdata->x = 0;
	if (*text_at(redirect, "frame-id")) {
		markup_play_stream(viewdata, leads_to, strlen(leads_to));
		print_name(viewdata, redirect);
		markup_play_stream(viewdata, "\r\n", 2);
	}
}

/* The routes of keys 1 to 4 become the colours, and that of 0 the index. */
static void set_links(struct page *page, const json_t *routes)
{
	static const enum page_key keys[] = { LINK_INDEX, LINK_RED, LINK_GREEN, LINK_YELLOW,
					      LINK_CYAN };

	for (size_t digit = 0; digit < ARRAY_LEN(keys); digit++)
		page_set_link(page, keys[digit],
			      teletext_number(number_of(json_array_get(routes, digit))),
			      SUBCODE_ANY);
}

static int read_frame(struct page_file *file, const json_t *frame)
{
	const json_t *name = json_object_get(frame, "pid");
	int letter = (unsigned char)*text_at(name, "frame-id");
	struct viewdata viewdata;

	if (!json_is_object(name) && !json_is_object(json_object_get(frame, "content")))
		return page_file_fail(file,
				      "this JSON is not a Telstar frame, which has a \"pid\"");
	viewdata_init(&viewdata);
	play_header(&viewdata, frame);

	int result = play_part(file, &viewdata, json_object_get(frame, "title"), TITLE_ROWS);

	if (result == 0)
		result =
			play_part(file, &viewdata, json_object_get(frame, "content"), CONTENT_ROWS);
	if (result == 0)
		result = play_part(file, &viewdata, json_object_get(frame, "footer"), TITLE_ROWS);
	if (result < 0)
		return result;
	viewdata.page.number = (uint16_t)teletext_number(page_of(name));
	if (letter >= 'a' && letter <= 'z')
		viewdata.page.subcode = (uint16_t)page_number_from_decimal(letter - 'a' + 1U);
	set_links(&viewdata.page, json_object_get(frame, "routing-table"));
	return page_file_give(file, &viewdata.page);
}

static bool recognise(const struct page_file *file)
{
	const char *text = file->text.data + strspn(file->text.data, " \t\r\n[");

	return *text == '{' && text[1 + strspn(text + 1, " \t\r\n")] == '"';
}

static int read_telstar(struct page_file *file)
{
	struct buffer text = { 0 };
	json_error_t failure;

	text_normalise(file->bytes, file->size, &text);

	json_t *root = json_loadb(buffer_text(&text), text.size, JSON_ALLOW_NUL, &failure);
	int result = 0;

	buffer_free(&text);
	if (!root)
		return page_file_fail(file, "line %d: this JSON is broken: %s", failure.line,
				      failure.text);
	if (!json_is_array(root))
		result = read_frame(file, root);
	for (size_t i = 0; i < json_array_size(root) && result == 0; i++)
		result = read_frame(file, json_array_get(root, i));
	json_decref(root);
	return result;
}

const struct page_format telstar_format = { recognise, read_telstar };
