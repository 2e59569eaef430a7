#include "client/page/make/layout.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/utf8.h"

enum {
	INDENT_MAX = 16,
	BULLET_COLS = 2,
	NUMBER_COLS = 3,
	ROWS_MAX = LAYOUT_SUBPAGES_MAX * PAGE_ROWS
};
enum { SOFT_HYPHEN = 0xAD, LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029 };

/* They only choose a form of the character before them. */
static bool is_selector(uint32_t codepoint)
{
	return (codepoint >= 0xFE00 && codepoint <= 0xFE0F) || codepoint >= 0xE0000;
}

static bool is_space(letter_t letter)
{
	return letter_code(letter) == ' ';
}

struct phrase phrase_take_row(struct phrase *rest, int width)
{
	size_t room = (size_t)width, end = 0, gap = 0, joint = 0, word = 0;
	bool has_ink = false;

	for (; end < rest->count && end <= room && letter_code(rest->at[end]) != '\n'; end++) {
		uint32_t code = letter_code(rest->at[end]);

		if (code == ' ' && has_ink)
			gap = end;
		else if (end < room && end > room / 2 && (code == '-' || code == '/'))
			joint = end + 1;
		has_ink |= code != ' ';
	}
	/* A word that no row could hold may as well start on this one. */
	while (gap + 1 + word < rest->count && word <= room &&
	       letter_code(rest->at[gap + 1 + word]) > ' ')
		word++;
	if (end > room)
		end = gap && (word <= room || gap + 4 > room) ? gap : joint > gap ? joint : room;

	struct phrase row = { rest->at, end };

	while (end < rest->count && is_space(rest->at[end]))
		end++;
	end += end < rest->count && letter_code(rest->at[end]) == '\n';
	*rest = (struct phrase){ rest->at + end, rest->count - end };
	while (row.count > 0 && is_space(row.at[row.count - 1]))
		row.count--;
	return row;
}

void layout_restart(struct layout *layout)
{
	struct layout fresh = { .file = layout->file,
				.document = layout->document,
				.replaced = layout->replaced,
				.subpages = layout->subpages,
				.colour = PAGE_WHITE,
				.title = layout->title };

	layout->title = (struct buffer){ 0 };
	layout_release(layout);
	*layout = fresh;
}

void layout_release(struct layout *layout)
{
	buffer_free(&layout->line);
	buffer_free(&layout->title);
	buffer_free(&layout->rows);
	buffer_free(&layout->links);
	buffer_free(&layout->cells);
}

static void add_letter(struct buffer *letters, letter_t letter)
{
	buffer_add(letters, &letter, sizeof(letter));
}

static bool join_accent(struct buffer *letters, uint32_t mark)
{
	if (letters->size == 0)
		return false;

	letter_t *last = (letter_t *)(void *)(letters->data + letters->size) - 1;
	utf8proc_int32_t pair[] = { (int32_t)letter_code(*last), (int32_t)mark };

	if (utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) != 1)
		return false;
	*last = letter_make((uint32_t)pair[0], letter_colour(*last));
	return true;
}

void layout_append(struct layout *layout, struct buffer *letters, uint32_t codepoint,
		   enum page_colour colour)
{
	utf8proc_category_t category = codepoint < CODE_MASK
					       ? UTF8PROC_CATEGORY_LL
					       : utf8proc_category((int32_t)codepoint);
	bool is_mark = category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME;

	if (category == UTF8PROC_CATEGORY_CF || codepoint == SOFT_HYPHEN ||
	    (is_mark && (is_selector(codepoint) || join_accent(letters, codepoint))))
		return;
	/* A decoder has its own uses for private code points. */
	if (is_mark || unicode_is_control(codepoint) || category == UTF8PROC_CATEGORY_CO ||
	    category == UTF8PROC_CATEGORY_CS || codepoint > UNICODE_MAX) {
		layout->replaced++;
		codepoint = UNICODE_REPLACEMENT;
	}
	if (codepoint == LINE_SEPARATOR || codepoint == PARAGRAPH_SEPARATOR)
		codepoint = ' ';
	add_letter(letters, letter_make(codepoint, colour));
}

static bool ends_in_space(const struct layout *layout)
{
	struct phrase line = phrase_of(&layout->line);

	return line.count == 0 || letter_code(line.at[line.count - 1]) <= ' ';
}

void layout_put(struct layout *layout, uint32_t codepoint)
{
	enum { TAB_COLS = 4 };
	bool is_blank =
		codepoint == ' ' || codepoint == '\t' || codepoint == '\n' || codepoint == '\r';
	bool is_kept = layout->verbatim > 0 && !layout->is_flat;

	if (!is_blank)
		layout_append(layout, &layout->line, codepoint,
			      layout->emphasis > 0 ? PAGE_YELLOW : layout->colour);
	else if (is_kept && codepoint == '\n')
		add_letter(&layout->line, '\n');
	else if (is_kept || !ends_in_space(layout))
		for (int i = 0; i < (is_kept && codepoint == '\t' ? TAB_COLS : 1); i++)
			add_letter(&layout->line, ' ');
}

void layout_add(struct layout *layout, const char *text, size_t size)
{
	for (const char *end = text + size; text < end;)
		layout_put(layout, utf8_next(&text, end));
}

void layout_add_text(struct layout *layout, const char *text)
{
	layout_add(layout, text, strlen(text));
}

void layout_add_phrase(struct layout *layout, struct phrase phrase)
{
	if (phrase.count > 0)
		buffer_add(&layout->line, phrase.at, phrase.count * sizeof(letter_t));
}

static struct layout_row *last_row(const struct layout *layout)
{
	return layout->rows.size
		       ? (struct layout_row *)(void *)(layout->rows.data + layout->rows.size) - 1
		       : NULL;
}

struct layout_row *layout_new_row(struct layout *layout)
{
	static struct layout_row spare;
	size_t size = layout->rows.size;

	layout->is_too_long |= size / sizeof(spare) >= ROWS_MAX;
	if (!layout->is_too_long)
		buffer_add(&layout->rows, &(struct layout_row){ .opens = layout->opens },
			   sizeof(spare));
	layout->opens = false;
	return layout->rows.size > size ? last_row(layout) : &spare;
}

static int list_indent(const struct layout *layout)
{
	int indent = 0;

	for (int i = 0; i < MIN(layout->list_depth, DOCUMENT_DEPTH_MAX); i++)
		indent += layout->lists[i] < 0 ? BULLET_COLS : NUMBER_COLS;
	return indent;
}

/* Returns the column after the marker and its space. */
static int put_marker(struct layout *layout, struct layout_row *row, int text_at)
{
	int length = (int)strlen(layout->marker), x = MAX(text_at - length - 1, 1);

	for (int i = 0; i < length; i++)
		row->letters[x++] = letter_make((uint8_t)layout->marker[i], PAGE_GREEN);
	*layout->marker = '\0';
	return x + 1;
}

/* Leaves `margin` columns free at the right. Returns the last row. */
static struct layout_row *wrap_line(struct layout *layout, int margin)
{
	struct phrase rest = phrase_of(&layout->line);
	int left = !layout->is_wide + CLAMP(layout->indent + list_indent(layout), 0, INDENT_MAX);
	struct layout_row *row;

	for (bool first = true;; first = false) {
		row = layout_new_row(layout);
		if (*layout->marker)
			left = put_marker(layout, row, left);

		int x = first ? left : MIN(left + layout->hang, 1 + INDENT_MAX);
		struct phrase piece = phrase_take_row(&rest, PAGE_COLS - margin - x);

		for (size_t i = 0; i < piece.count; i++)
			row->letters[x + (int)i] = piece.at[i];
		/* No row of a paragraph is left alone at the foot of a subpage, or at its top. */
		row->keeps = layout->keeps ||
			     (rest.count > 0 &&
			      (first || margin > 0 || rest.count <= (size_t)(PAGE_COLS - x)));
		if (rest.count == 0 || layout->is_too_long)
			break;
	}
	buffer_truncate(&layout->line, 0);
	layout->hang = 0;
	return row;
}

void layout_end_line(struct layout *layout)
{
	if (layout->is_flat)
		layout_put(layout, ' ');
	else if (layout->table_depth > 0 && !ends_in_space(layout))
		add_letter(&layout->line, '\n');
	else if (layout->table_depth == 0 && layout->line.size > 0)
		wrap_line(layout, 0);
}

static bool row_is_blank(const struct layout_row *row)
{
	for (int x = 0; x < PAGE_COLS; x++)
		if (letter_code(row->letters[x]) > ' ')
			return false;
	return !row->is_rule;
}

void layout_gap(struct layout *layout)
{
	layout_end_line(layout);

	const struct layout_row *last = last_row(layout);

	if (layout->is_flat || layout->table_depth > 0 || layout->opens || !last ||
	    row_is_blank(last))
		return;

	bool keeps = last->keeps;

	layout_new_row(layout)->keeps = keeps;
}

void layout_end_entry(struct layout *layout, unsigned number)
{
	char digits[NUMBER_COLS + 1];
	const int at = PAGE_COLS - NUMBER_COLS;

	layout->hang = 1;

	struct layout_row *row = wrap_line(layout, NUMBER_COLS + 1);

	for (int x = at - 2; x > 1 && !row->letters[x] && !row->letters[x - 1]; x--)
		row->letters[x] = letter_make('.', PAGE_BLUE);
	snprintf(digits, sizeof(digits), "%03X", number & 0xFFF);
	for (int i = 0; i < NUMBER_COLS; i++)
		row->letters[at + i] = letter_make((uint8_t)digits[i], PAGE_YELLOW);
}

void layout_end_title(struct layout *layout)
{
	buffer_free(&layout->title);
	layout->title = layout->line;
	layout->line = (struct buffer){ 0 };
}

void layout_name(struct layout *layout, unsigned number)
{
	const char *name = layout->document->name;
	char numbered[sizeof("Page FFF")];

	if (layout->title.size > 0)
		return;
	snprintf(numbered, sizeof(numbered), "Page %03X", number & 0xFFF);
	layout->verbatim = 0;
	layout_add_text(layout, name && *name ? name : numbered);
	layout_end_title(layout);
}

void layout_rule(struct layout *layout)
{
	layout_end_line(layout);
	if (!layout->is_flat && layout->table_depth == 0)
		layout_new_row(layout)->is_rule = true;
}

void layout_open_list(struct layout *layout, int first)
{
	if (layout->list_depth == 0)
		layout_gap(layout);
	layout_end_line(layout);
	if (layout->list_depth < DOCUMENT_DEPTH_MAX)
		layout->lists[layout->list_depth] = first;
	layout->list_depth++;
}

void layout_open_item(struct layout *layout)
{
	int *number = &layout->lists[CLAMP(layout->list_depth, 1, DOCUMENT_DEPTH_MAX) - 1];

	layout_end_line(layout);
	if (layout->is_flat || layout->table_depth > 0)
		return;
	/* An empty item still shows. */
	if (*layout->marker)
		wrap_line(layout, 0);
	if (layout->list_depth == 0 || *number < 0)
		strcpy(layout->marker, "-");
	else
		snprintf(layout->marker, sizeof(layout->marker), "%d.", (*number)++);
}

void layout_close_list(struct layout *layout)
{
	layout_end_line(layout);
	if (*layout->marker && !layout->is_flat && layout->table_depth == 0)
		wrap_line(layout, 0);
	layout->list_depth = MAX(layout->list_depth - 1, 0);
	if (layout->list_depth == 0)
		layout_gap(layout);
}

void layout_link(struct layout *layout, unsigned number, size_t from)
{
	struct phrase line = phrase_of(&layout->line);
	struct layout_link link = { .row = layout->rows.size / sizeof(struct layout_row),
				    .to = { (uint16_t)number, SUBCODE_ANY } };

	for (; from < line.count && link.length < ARRAY_LEN(link.label); from++)
		link.label[link.length++] = MAX(letter_code(line.at[from]), ' ');
	buffer_add(&layout->links, &link, sizeof(link));
}
