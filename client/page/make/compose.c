/* Rows of letters become subpages: their heading, their attributes, their labels and their
 * alphabet. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/text.h"
#include "base/utf8.h"
#include "client/page/make/layout.h"
#include "parser/teletext/charset.h"
#include "teletext/house_style.h"
#include "teletext/mosaic.h"

enum { TITLE_COL = 4, TITLE_COLS = PAGE_COLS - TITLE_COL, TITLE_LINES_MAX = 2 };
enum { LAST_BODY_ROW = PAGE_LABEL_ROW - 2, KEPT_ROWS_MAX = 6, COLOUR_KEYS = LINK_CYAN + 1 };
enum { NO_BREAK_SPACE = 0xA0, ELLIPSIS = 0x2026, FIRST_GREEK = 0x370, LAST_CYRILLIC = 0x4FF };

/* X/26 has room for about 190 characters. A page with more than this looks for another alphabet. */
enum { FOREIGN_MAX = 100, LAST_LEFT_TO_RIGHT_SET = 0x3F };

int compose_place(struct layout *layout, int count, unsigned *number)
{
	struct document *document = layout->document;
	struct phrase title = phrase_of(&layout->title);
	struct buffer text = { 0 };

	for (size_t i = 0;
	     i < MIN(title.count, PAGE_COLS) && text.size + UTF8_MAX < sizeof(document->heading);
	     i++)
		buffer_add_utf8(&text, letter_code(title.at[i]));
	text_copy(document->heading, sizeof(document->heading), buffer_text(&text));
	buffer_free(&text);
	*number = document->number ? document->number : layout->file->number;
	if (!*number)
		*number = document->place ? document->place(document->user, count) : PAGE_FIRST;
	return *number ? 0
		       : page_file_fail(layout->file,
					"no page is free for it: give one with --number");
}

static void put_letter(struct page *page, int y, int x, uint32_t codepoint)
{
	bool is_code = codepoint < CODE_MASK;

	page->codes[y][x] = is_code ? (uint8_t)MAX(codepoint, ' ') : ' ';
	page->characters[y][x] = is_code || codepoint == NO_BREAK_SPACE ? 0 : codepoint;
}

static void put_phrase(struct page *page, int y, int x, struct phrase phrase)
{
	for (size_t i = 0; i < phrase.count; i++)
		put_letter(page, y, x + (int)i, letter_code(phrase.at[i]));
}

/* What is left of the title once the heading has had all that it can. */
static struct phrase title_overflow(const struct layout *layout, int *lines)
{
	struct phrase rest = phrase_of(&layout->title);

	for (*lines = 0; *lines < TITLE_LINES_MAX && (rest.count > 0 || *lines == 0); ++*lines)
		phrase_take_row(&rest, TITLE_COLS - (*lines > 0));
	return rest;
}

int compose_heading(struct layout *layout, struct page *page)
{
	struct phrase rest = phrase_of(&layout->title);
	int lines, y = 2;

	title_overflow(layout, &lines);
	style_canvas(page, 1, 1, PAGE_BLUE, PAGE_BLACK);
	mosaic_fill(page, y * MOSAIC_DOTS_DOWN - 1, 0, 1, PAGE_DOTS_ACROSS);
	for (int line = 0; line < lines; line++, y += 2) {
		struct phrase piece = phrase_take_row(&rest, TITLE_COLS - (line > 0));

		page_print(page, y, 0, BLUE NEW_BACKGROUND YELLOW DOUBLE_HEIGHT);
		put_phrase(page, y, TITLE_COL, piece);
		if (line == lines - 1 && rest.count > 0)
			put_letter(page, y, TITLE_COL + (int)piece.count, ELLIPSIS);
	}
	style_canvas(page, y, 1, PAGE_BLUE, PAGE_BLACK);
	mosaic_fill(page, y * MOSAIC_DOTS_DOWN, 0, 1, PAGE_DOTS_ACROSS);
	return y + 1;
}

static bool is_alphanumeric(uint32_t codepoint)
{
	utf8proc_category_t category = utf8proc_category((int32_t)codepoint);

	return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

/* A change of colour takes a cell, so a word can have only one. Its punctuation counts least. */
static enum page_colour colour_of_word(const letter_t *letters, int count)
{
	enum page_colour colour = PAGE_WHITE;
	int best = 0;

	for (int i = 0; i < count; i++) {
		int weight = 2 * is_alphanumeric(letter_code(letters[i])) +
			     (letter_colour(letters[i]) != PAGE_WHITE);

		if (weight > best) {
			best = weight;
			colour = letter_colour(letters[i]);
		}
	}
	return colour;
}

static void put_row(struct page *page, int y, const struct layout_row *row)
{
	enum page_colour now = PAGE_WHITE;

	if (row->is_rule)
		style_rule(page, y, PAGE_BLUE);
	for (int x = 0, end; x < PAGE_COLS; x = end + 1) {
		for (end = x; end < PAGE_COLS && letter_code(row->letters[end]) > ' '; end++)
			put_letter(page, y, end, letter_code(row->letters[end]));

		enum page_colour colour = colour_of_word(row->letters + x, end - x);

		if (x > 0 && end > x && colour != now) {
			page->codes[y][x - 1] = CODE_TEXT + colour;
			now = colour;
		}
	}
}

struct labels {
	struct layout_link keys[COLOUR_KEYS];
	int count;
};

static void offer(struct labels *labels, const struct layout_link *link, int most)
{
	for (int i = 0; i < labels->count; i++)
		if (labels->keys[i].to.number == link->to.number &&
		    labels->keys[i].to.subcode == link->to.subcode)
			return;
	if (labels->count < most)
		labels->keys[labels->count++] = *link;
}

static struct layout_link link_named(const char *text, unsigned number, unsigned subcode)
{
	struct layout_link link = { .to = { (uint16_t)number, (uint16_t)subcode } };

	while (*text)
		link.label[link.length++] = (uint8_t)*text++;
	return link;
}

/* The longest give way until all fit. The whole of a label is on the page too. */
static int shorten(struct labels *labels)
{
	for (;;) {
		struct layout_link *longest = labels->keys;
		int total = 0;

		for (int i = 0; i < labels->count; i++) {
			total += 1 + (int)labels->keys[i].length;
			if (labels->keys[i].length > longest->length)
				longest = &labels->keys[i];
		}
		if (total <= PAGE_COLS)
			return PAGE_COLS - total;

		size_t word_end = --longest->length;

		while (word_end > 0 && longest->label[word_end] != ' ')
			word_end--;
		if (word_end > longest->length / 2)
			longest->length = word_end;
	}
}

/* The index is always on cyan, unless four links of the page's own need that. */
static void put_labels(struct page *page, struct labels *labels, unsigned index)
{
	struct layout_link home = link_named("Index", index, SUBCODE_ANY);
	int before = labels->count, x = 0;

	offer(labels, &home, COLOUR_KEYS);
	page_set_link(page, LINK_INDEX, index, SUBCODE_ANY);

	int spare = shorten(labels);

	for (int i = 0; i < labels->count; i++) {
		const struct layout_link *link = &labels->keys[i];
		int key = i == before ? LINK_CYAN : i;
		int shift = CLAMP(key * PAGE_COLS / COLOUR_KEYS - x, 0, spare);

		spare -= shift;
		x += shift;
		page->codes[PAGE_LABEL_ROW][x++] = CODE_TEXT + link_colour(key);
		put_phrase(page, PAGE_LABEL_ROW, x, (struct phrase){ link->label, link->length });
		page_set_link(page, key, link->to.number, link->to.subcode);
		x += (int)link->length;
	}
}

static uint32_t character_at(const struct page *page, int y, int x)
{
	return page->characters[y][x] ? page->characters[y][x] : page->codes[y][x];
}

static bool is_of_text(const struct page *page, int y)
{
	return page->codes[y][0] < CODE_MOSAIC || page->codes[y][0] >= ' ';
}

static int code_in(const uint16_t set[CHARSET_SIZE], uint32_t codepoint)
{
	for (int i = 0; i < CHARSET_SIZE; i++)
		if (set[i] == codepoint)
			return ' ' + i;
	return 0;
}

static bool is_greek_or_cyrillic(uint32_t codepoint)
{
	return codepoint >= FIRST_GREEK && codepoint <= LAST_CYRILLIC;
}

/* The set of table 32 that has the most of the page's characters; 0 where English will do. */
static unsigned best_set(const struct page *page)
{
	uint32_t foreign[PAGE_CELLS];
	int count = 0, other_script = 0, most = 0;
	unsigned best = 0;

	for (int cell = 0; cell < PAGE_CELLS; cell++) {
		foreign[count] = page->characters[cell / PAGE_COLS][cell % PAGE_COLS];
		other_script += is_greek_or_cyrillic(foreign[count]);
		count += foreign[count] != 0;
	}
	if (count <= FOREIGN_MAX && other_script < 2)
		return 0;
	for (unsigned code = 0; code <= LAST_LEFT_TO_RIGHT_SET; code++) {
		const struct charset *charset = charset_by_code(code, NULL);
		uint16_t set[CHARSET_SIZE];
		int found = 0;

		if (!charset || charset_code(charset) != code)
			continue;
		charset_get_g0(charset, set);
		for (int i = 0; i < count; i++)
			found += code_in(set, foreign[i]) != 0;
		if (found > most) {
			most = found;
			best = code;
		}
	}
	return best;
}

/* The number of characters in the word at `x` that a set lacks. */
static int count_lacking(const struct page *page, int y, int x, const uint16_t set[CHARSET_SIZE])
{
	int count = 0;

	for (; x < PAGE_COLS && character_at(page, y, x) > ' '; x++)
		count += !code_in(set, character_at(page, y, x));
	return count;
}

/* Makes a space at `x`, out of the next that can be spared. False if there is none. */
static bool open_space(struct page *page, int y, int x)
{
	int end = x;

	while (end < PAGE_COLS && (character_at(page, y, end) != ' ' ||
				   (end + 1 < PAGE_COLS && character_at(page, y, end + 1) > ' ')))
		end++;
	for (int at = end; end < PAGE_COLS && at > x; at--) {
		page->codes[y][at] = page->codes[y][at - 1];
		page->characters[y][at] = page->characters[y][at - 1];
	}
	if (end < PAGE_COLS)
		put_letter(page, y, x, ' ');
	return end < PAGE_COLS;
}

/* A space before a word may switch sets. Whatever is in neither is laid over the page. */
static void recode_row(struct page *page, int y, uint16_t sets[2][CHARSET_SIZE])
{
	int set = 0, space = -1;

	for (int x = 0; x < PAGE_COLS; x++) {
		uint32_t codepoint = character_at(page, y, x);

		if (codepoint <= ' ') {
			space = codepoint == ' ' ? x : space;
			continue;
		}

		bool switches = (x == 0 || page->codes[y][x - 1] < ' ' || space == x - 1) &&
				count_lacking(page, y, x, sets[!set]) <
					count_lacking(page, y, x, sets[set]);

		if (switches && space < 0 && open_space(page, y, x))
			space = x++;
		if (switches && space >= 0) {
			page->codes[y][space] = CODE_SWITCH_SET;
			set = !set;
		}
		space = -1;

		int code = code_in(sets[set], codepoint);

		page->codes[y][x] = code ? (uint8_t)code : ' ';
		page->characters[y][x] = code ? 0 : codepoint;
	}
}

/* Our own screen shows any character. This is for the set's decoder, and for other editors. */
static void choose_alphabet(struct page *page)
{
	unsigned code = best_set(page);
	uint16_t sets[2][CHARSET_SIZE];

	if (code == 0)
		return;
	page_choose_set(page, code);
	page->sets.second = 0;
	charset_get_g0(charset_first(page, 0), sets[0]);
	charset_get_g0(charset_second(page, 0), sets[1]);
	for (int y = 1; y < PAGE_ROWS; y++)
		if (is_of_text(page, y))
			recode_row(page, y, sets);
}

static int give(struct layout *layout, struct page *page)
{
	layout->subpages++;
	layout->document->is_made = true;
	return page_file_give(layout->file, page);
}

int compose_finish(struct layout *layout, struct page *page, unsigned index)
{
	put_labels(page, &(struct labels){ 0 }, index);
	return give(layout, page);
}

struct dealer {
	const struct layout_row *rows;
	size_t count, room;
	size_t from, to; /* The rows of the subpage in hand. */
};

static bool is_empty(const struct layout_row *row)
{
	static const letter_t none[PAGE_COLS];

	return !row->is_rule && memcmp(row->letters, none, sizeof(none)) == 0;
}

/* Steps to the next subpage. False if there is none. */
static bool deal(struct dealer *dealer)
{
	const struct layout_row *rows = dealer->rows;
	size_t from = dealer->to;

	while (from < dealer->count && is_empty(&rows[from]))
		from++;
	if (from == dealer->count)
		return false;

	size_t to = from + 1, kept = 0;

	while (to < dealer->count && to - from < dealer->room - rows[from].head_rows &&
	       !rows[to].opens)
		to++;
	if (to < dealer->count && !rows[to].opens)
		while (kept <= KEPT_ROWS_MAX && rows[to - 1 - kept].keeps)
			kept++;
	dealer->from = from;
	dealer->to = kept <= KEPT_ROWS_MAX ? to - kept : to;
	return true;
}

static int put_body(struct page *page, int y, const struct dealer *dealer)
{
	const struct layout_row *first = &dealer->rows[dealer->from];

	for (size_t i = 0; dealer->to > dealer->from && i < first->head_rows; i++)
		put_row(page, y++, &dealer->rows[first->head_at + i]);
	for (size_t i = dealer->from; i < dealer->to; i++)
		put_row(page, y++, &dealer->rows[i]);
	return y;
}

/* The links in these rows come first, and then the document's first few. */
static void choose_links(const struct layout *layout, const struct dealer *dealer, size_t *next,
			 struct labels *labels)
{
	const struct layout_link *links = (const void *)layout->links.data;
	size_t count = layout->links.size / sizeof(*links);

	for (; *next < count && links[*next].row < dealer->to; ++*next)
		offer(labels, &links[*next], COLOUR_KEYS);
	for (size_t i = 0; i < MIN(count, COLOUR_KEYS); i++)
		offer(labels, &links[i], COLOUR_KEYS - 1);
}

/* A title that is too long for the heading is given whole above the text. */
static void spill_title(struct layout *layout)
{
	struct buffer body = layout->rows;

	layout->rows = (struct buffer){ 0 };
	layout->indent = layout->list_depth = 0;
	layout_add_phrase(layout, phrase_of(&layout->title));
	layout_gap(layout);

	size_t added = layout->rows.size / sizeof(struct layout_row);
	struct layout_row *rows = (void *)body.data;
	struct layout_link *links = (void *)layout->links.data;

	for (size_t i = 0; i < body.size / sizeof(*rows); i++)
		rows[i].head_at += (uint32_t)added;
	for (size_t i = 0; i < layout->links.size / sizeof(*links); i++)
		links[i].row += added;
	buffer_add(&layout->rows, buffer_text(&body), body.size);
	layout->rows.failed |= body.failed;
	buffer_free(&body);
}

int compose_page(struct layout *layout, unsigned number, unsigned index, int *given)
{
	int lines, total = 0, result = 0;

	layout_end_line(layout);
	if (title_overflow(layout, &lines).count > 0 && layout->subpages == 0)
		spill_title(layout);
	if (layout->rows.failed || layout->line.failed || layout->links.failed ||
	    layout->cells.failed)
		return page_file_no_memory(layout->file);

	const struct dealer start = { (const void *)buffer_text(&layout->rows),
				      layout->rows.size / sizeof(struct layout_row),
				      (size_t)(LAST_BODY_ROW - 2 - 2 * lines), 0, 0 };
	struct dealer dealer = start;
	size_t next_link = 0;

	while (deal(&dealer))
		total++;
	if (layout->is_too_long || total > LAYOUT_SUBPAGES_MAX)
		return page_file_fail(
			layout->file,
			"it would pass the limit of %d subpages for one text; split it",
			LAYOUT_SUBPAGES_MAX);
	dealer = start;
	for (int i = 0; result == 0 && i < MAX(total, 1); i++) {
		struct labels labels = { 0 };
		struct page page;
		char count[sizeof(WHITE "2147483647/2147483647")];

		deal(&dealer);
		style_start(&page, number);

		int top = compose_heading(layout, &page);

		/* It stays for as long as it takes to read. */
		page.seconds = (uint16_t)(PAGE_USUAL_SECONDS + put_body(&page, top, &dealer) - top);
		page.subcode = total > 1 || *given > 0 ? page_subcode_at(*given + i) : 0;
		choose_links(layout, &dealer, &next_link, &labels);
		if (total > 1) {
			struct layout_link more =
				link_named(i + 1 < total ? "More" : "Top", number,
					   page_subcode_at(*given + (i + 1) % total));

			offer(&labels, &more, COLOUR_KEYS - 1);
			snprintf(count, sizeof(count), WHITE "%d/%d", i + 1, total);
			page_print(&page, LAST_BODY_ROW + 1, PAGE_COLS - (int)strlen(count), "%s",
				   count);
		}
		put_labels(&page, &labels, index);
		choose_alphabet(&page);
		result = give(layout, &page);
	}
	*given += MAX(total, 1);
	return result;
}
