/* CommonMark, with tables and task lists, through md4c. */
#include <errno.h>
#include <md4c.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "client/page/make/readers.h"

enum { QUOTE_INDENT = 2, TOO_DEEP = 1 };

struct markdown {
	struct layout *layout;
	int depth, quotes;
	bool has_blocks, in_title, in_head, in_html;
	size_t link_from;   /* Where the text of a link starts in the line. */
	struct buffer html; /* A block of it, which comes a line at a time. */
};

static enum page_colour body_colour(const struct markdown *markdown)
{
	return markdown->quotes > 0		  ? PAGE_GREEN
	       : markdown->layout->list_depth > 0 ? PAGE_CYAN
						  : PAGE_WHITE;
}

static void open_heading(struct markdown *markdown, unsigned level)
{
	struct layout *layout = markdown->layout;

	layout_gap(layout);
	markdown->in_title = !markdown->has_blocks && !layout->document->title;
	layout->is_flat = markdown->in_title;
	layout->colour = level <= 2 ? PAGE_YELLOW : PAGE_GREEN;
	layout->keeps = true;
}

static void open_item(struct layout *layout, const MD_BLOCK_LI_DETAIL *item)
{
	layout_open_item(layout);
	if (item->is_task)
		layout_add_text(layout, item->task_mark == ' ' ? "[ ] " : "[x] ");
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *user)
{
	struct markdown *markdown = user;
	struct layout *layout = markdown->layout;

	if (++markdown->depth > DOCUMENT_DEPTH_MAX)
		return -TOO_DEEP;
	if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
		layout_open_list(layout, type == MD_BLOCK_OL
						 ? (int)((MD_BLOCK_OL_DETAIL *)detail)->start
						 : -1);
	else if (type != MD_BLOCK_TH && type != MD_BLOCK_TD)
		layout_end_line(layout);
	markdown->quotes += type == MD_BLOCK_QUOTE;
	markdown->in_head |= type == MD_BLOCK_THEAD;
	markdown->in_html = type == MD_BLOCK_HTML;
	layout->indent = markdown->quotes * QUOTE_INDENT;
	layout->verbatim = type == MD_BLOCK_CODE;
	layout->colour = type == MD_BLOCK_CODE ? PAGE_GREEN
			 : layout->table_depth ? PAGE_WHITE
					       : body_colour(markdown);
	if (type == MD_BLOCK_H)
		open_heading(markdown, ((MD_BLOCK_H_DETAIL *)detail)->level);
	else if (type == MD_BLOCK_LI)
		open_item(layout, detail);
	else if (type == MD_BLOCK_HR)
		layout_rule(layout);
	else if (type == MD_BLOCK_TABLE)
		table_open(layout);
	markdown->has_blocks |= type != MD_BLOCK_DOC && type != MD_BLOCK_HTML;
	return 0;
}

static enum alignment alignment_of(const MD_BLOCK_TD_DETAIL *cell)
{
	return cell->align == MD_ALIGN_RIGHT	? ALIGN_RIGHT
	       : cell->align == MD_ALIGN_CENTER ? ALIGN_CENTRE
						: ALIGN_LEFT;
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *user)
{
	struct markdown *markdown = user;
	struct layout *layout = markdown->layout;

	markdown->depth--;
	markdown->quotes -= type == MD_BLOCK_QUOTE;
	if (type == MD_BLOCK_HTML) {
		html_add(layout, buffer_text(&markdown->html), markdown->html.size);
		buffer_truncate(&markdown->html, 0);
		markdown->in_html = false;
	}
	if (markdown->in_title) {
		layout_end_title(layout);
		layout->is_flat = markdown->in_title = false;
	}
	if (type == MD_BLOCK_TABLE)
		table_close(layout);
	if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
		layout_close_list(layout);
	else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD)
		table_end_cell(layout, alignment_of(detail));
	else if (type == MD_BLOCK_TR)
		table_end_row(layout, markdown->in_head);
	else if (type == MD_BLOCK_H || type == MD_BLOCK_LI)
		layout_end_line(layout);
	else
		layout_gap(layout);
	markdown->in_head &= type != MD_BLOCK_THEAD;
	layout->keeps = false;
	layout->verbatim = layout->emphasis = 0;
	layout->colour = body_colour(markdown);
	return 0;
}

static int enter_span(MD_SPANTYPE type, UNUSED void *detail, void *user)
{
	struct markdown *markdown = user;

	if (++markdown->depth > DOCUMENT_DEPTH_MAX)
		return -TOO_DEEP;
	if (type == MD_SPAN_A)
		markdown->link_from = phrase_of(&markdown->layout->line).count;
	else if (type == MD_SPAN_IMG)
		layout_put(markdown->layout, '[');
	else
		markdown->layout->emphasis++;
	return 0;
}

/* As in 210, P210, #210 or 210.md; or PAGE_NONE. */
static unsigned page_of(const MD_ATTRIBUTE *address)
{
	char text[sizeof("#210.markdown")] = "";

	if (address->size == 0 || address->size >= sizeof(text))
		return PAGE_NONE;
	memcpy(text, address->text, address->size);

	char *digits = text + (*text == 'P' || *text == 'p' || *text == '#'),
	     *dot = strchr(digits, '.');

	if (dot &&
	    (strcmp(dot, ".md") == 0 || strcmp(dot, ".tti") == 0 || strcmp(dot, ".txt") == 0))
		*dot = '\0';
	return page_number_parse(digits);
}

/* Whether the text of the link ends in these words already. */
static bool says(const struct markdown *markdown, const char *text, size_t size)
{
	struct phrase line = phrase_of(&markdown->layout->line);

	if (line.count < markdown->link_from + size)
		return false;
	for (size_t i = 0; i < size; i++)
		if (letter_code(line.at[line.count - size + i]) != (uint8_t)text[i])
			return false;
	return true;
}

/* A page's number is printed after its words, where OK can pick it. So is any other address. */
static void end_link(struct markdown *markdown, const MD_ATTRIBUTE *address)
{
	static const char mail[] = "mailto:";
	struct layout *layout = markdown->layout;
	unsigned number = page_of(address);
	size_t skip = address->size > strlen(mail) && memcmp(address->text, mail, strlen(mail)) == 0
			      ? strlen(mail)
			      : 0;
	char digits[sizeof("FFF")];

	snprintf(digits, sizeof(digits), "%03X", number & 0xFFF);
	if (number)
		layout_link(layout, number, markdown->link_from);
	if (number && !says(markdown, digits, strlen(digits))) {
		layout->emphasis++;
		layout_put(layout, ' ');
		layout_add_text(layout, digits);
		layout->emphasis--;
	} else if (!number && address->size > 0 && *address->text != '#' &&
		   !says(markdown, address->text + skip, address->size - skip)) {
		layout_add_text(layout, " (");
		html_add_text(layout, address->text + skip, address->size - skip);
		layout_put(layout, ')');
	}
}

static int leave_span(MD_SPANTYPE type, void *detail, void *user)
{
	struct markdown *markdown = user;

	markdown->depth--;
	if (type == MD_SPAN_A)
		end_link(markdown, &((MD_SPAN_A_DETAIL *)detail)->href);
	else if (type == MD_SPAN_IMG)
		layout_put(markdown->layout, ']');
	else
		markdown->layout->emphasis--;
	return 0;
}

static int take_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *user)
{
	struct markdown *markdown = user;

	if (type == MD_TEXT_BR)
		layout_end_line(markdown->layout);
	else if (type == MD_TEXT_HTML && markdown->in_html)
		buffer_add(&markdown->html, text, size);
	else if (type == MD_TEXT_HTML || type == MD_TEXT_ENTITY)
		html_add(markdown->layout, text, size);
	else
		layout_add(markdown->layout, text, size);
	return 0;
}

int markdown_read(struct layout *layout, const struct buffer *text)
{
	static const MD_PARSER parser = { .flags = MD_FLAG_TABLES | MD_FLAG_TASKLISTS,
					  .enter_block = enter_block,
					  .leave_block = leave_block,
					  .enter_span = enter_span,
					  .leave_span = leave_span,
					  .text = take_text };
	struct markdown markdown = { .layout = layout };
	int result = md_parse(buffer_text(text), (MD_SIZE)text->size, &parser, &markdown);
	bool failed = result != 0 || markdown.html.failed;

	buffer_free(&markdown.html);
	if (markdown.depth > DOCUMENT_DEPTH_MAX)
		return page_file_fail(
			layout->file,
			"its lists, quotations or styles pass the limit of %d within each other",
			DOCUMENT_DEPTH_MAX);
	while (layout->table_depth > 0)
		table_close(layout);
	return failed ? page_file_no_memory(layout->file) : 0;
}

static bool has_pair(const char *line, size_t size, const char *first, const char *second)
{
	const char *at = memmem(line, size, first, strlen(first));

	if (!at)
		return false;
	at += strlen(first);
	return memmem(at, size - (size_t)(at - line), second, strlen(second));
}

/* Scripts and settings have comments that look like headings, so one sign is not enough. */
bool markdown_recognise(const char *text)
{
	enum { HEADING = 1, SUBHEADING = 2, LIST = 4, STRONG = 8, CERTAIN = 16 };
	unsigned signs = 0;

	text += strspn(text, "\n");
	if (strncmp(text, "#!", 2) == 0 || strchr(text, '\x1B'))
		return false;
	for (const char *line = text; *line; line += strspn(line, "\n")) {
		size_t size = strcspn(line, "\n"), hashes = strspn(line, "#");
		bool stands_apart = line[size] && line[size + 1] == '\n' && line[size + 2] != '#';

		if (hashes > 0 && line[hashes] == ' ')
			signs |= hashes > 1	? SUBHEADING
				 : line != text ? 0
				 : stands_apart ? CERTAIN
						: HEADING;
		if (strncmp(line, "- ", 2) == 0 || strncmp(line, "* ", 2) == 0)
			signs |= LIST;
		if (has_pair(line, size, "**", "**"))
			signs |= STRONG;
		if (strncmp(line, "```", 3) == 0 || has_pair(line, size, "](", ")") ||
		    (strspn(line, "|-: ") == size && has_pair(line, size, "-", "|") &&
		     has_pair(line, size, "|", "-")))
			signs |= CERTAIN;
		line += size;
	}
	return signs & CERTAIN || __builtin_popcount(signs) > 1;
}
