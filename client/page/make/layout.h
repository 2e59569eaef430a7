/*
 * Text in, subpages out. A reader adds letters to a line and ends it; lines are wrapped into rows;
 * and at the end the rows are dealt onto subpages, under a heading and over the Fastext labels.
 *
 * A letter is never a code, so nothing that is added can be taken for an attribute.
 */
#pragma once

#include "client/page/make/document.h"

enum { LAYOUT_COLS = PAGE_COLS - 1, LAYOUT_SUBPAGES_MAX = 3000, LAYOUT_TABLE_COLS = 128 };

/* A code point, with an `enum page_colour` above it. */
typedef uint32_t letter_t;

enum { LETTER_COLOUR_SHIFT = 24 };

static inline letter_t letter_make(uint32_t codepoint, enum page_colour colour)
{
	return codepoint | (uint32_t)colour << LETTER_COLOUR_SHIFT;
}

static inline uint32_t letter_code(letter_t letter)
{
	return letter & ((1U << LETTER_COLOUR_SHIFT) - 1);
}

static inline enum page_colour letter_colour(letter_t letter)
{
	return (enum page_colour)(letter >> LETTER_COLOUR_SHIFT);
}

struct phrase {
	const letter_t *at;
	size_t count;
};

static inline struct phrase phrase_of(const struct buffer *letters)
{
	return (struct phrase){ (const void *)buffer_text(letters),
				letters->size / sizeof(letter_t) };
}

/* Takes what fits in a row from the front, breaking at a space where it can. */
struct phrase phrase_take_row(struct phrase *rest, int width);

struct layout_row {
	letter_t letters[PAGE_COLS]; /* Any that is 0 is a space. */
	bool keeps;		     /* It belongs with the next. */
	bool opens;		     /* It starts a subpage. */
	bool is_rule;
	uint8_t head_rows; /* The head of its table, to repeat if it starts a subpage. */
	uint32_t head_at;
};

struct layout_link {
	size_t row;
	struct page_link to;
	letter_t label[LAYOUT_COLS];
	size_t length;
};

enum alignment { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

/* Start from its file and its document, with layout_restart(). */
struct layout {
	struct page_file *file;
	struct document *document;
	size_t replaced; /* Characters that no page can show. */
	size_t subpages; /* That have been given. */

	/* A reader may set these at any time. */
	enum page_colour colour;
	int emphasis; /* While it is above 0, text is yellow. */
	int indent;   /* In columns. */
	int hang;     /* More of them for the rows after the first, until the line ends. */
	int verbatim; /* While it is above 0, spaces and line ends are kept. */
	bool is_flat; /* Nothing ends the line. */
	bool is_wide; /* Rows take the cell of their colour too, so they start in white. */
	bool keeps;   /* The line belongs with what follows it. */

	struct buffer line, title; /* Of letters. */
	struct buffer rows, links;
	bool opens, is_too_long;

	/* The lists that are open: the next number of each, or -1 for bullets. */
	int lists[DOCUMENT_DEPTH_MAX], list_depth;
	char marker[16]; /* For the next line. */

	/* While a table is open, `line` holds all its cells. */
	int table_depth;
	struct buffer cells;
	int table_row, table_col;
	bool has_head;
	enum alignment alignments[LAYOUT_TABLE_COLS];
};

/* Makes it ready for another page, with the same title. */
void layout_restart(struct layout *layout);
void layout_release(struct layout *layout);

/* Adds a character to any buffer of letters. An accent joins the letter before it. */
void layout_append(struct layout *layout, struct buffer *letters, uint32_t codepoint,
		   enum page_colour colour);

/* These add to the line. Unless `verbatim`, the first two make one space of any run of them. */
void layout_put(struct layout *layout, uint32_t codepoint);
void layout_add(struct layout *layout, const char *text, size_t size);
void layout_add_text(struct layout *layout, const char *text);
void layout_add_phrase(struct layout *layout, struct phrase phrase);

/* Does nothing if the line is empty. */
void layout_end_line(struct layout *layout);
/* Ends it, and sees that a blank row follows. */
void layout_gap(struct layout *layout);
/* Ends it with dots and a page number, as in an index. */
void layout_end_entry(struct layout *layout, unsigned number);
/* Makes the line the title, in place of any other. */
void layout_end_title(struct layout *layout);
/* Sees that there is a title: the document's name, or else its page's number. */
void layout_name(struct layout *layout, unsigned number);
void layout_rule(struct layout *layout);
/* A blank row, for the caller to fill; or one that is thrown away, once there are too many. */
struct layout_row *layout_new_row(struct layout *layout);

/* `first` is the first item's number, or -1 for bullets. */
void layout_open_list(struct layout *layout, int first);
void layout_open_item(struct layout *layout);
void layout_close_list(struct layout *layout);

/* Offers a page on a Fastext key. The label is the line from letter `from` on. */
void layout_link(struct layout *layout, unsigned number, size_t from);

/* table.c. A table within a table is only text. */
void table_open(struct layout *layout);
void table_end_cell(struct layout *layout, enum alignment alignment);
void table_end_row(struct layout *layout, bool is_head);
void table_close(struct layout *layout);

/* compose.c. */

/* Notes its title, and finds where it goes if it needs `count` pages. Fails if there is no room. */
int compose_place(struct layout *layout, int count, unsigned *number);
/* Draws the heading, and returns the first row under it. */
int compose_heading(struct layout *layout, struct page *page);
/* Gives the rows as subpages of `number`, after the `*given` that it has, which it adds to. */
int compose_page(struct layout *layout, unsigned number, unsigned index, int *given);
/* Adds the labels and the links, and gives the page. */
int compose_finish(struct layout *layout, struct page *page, unsigned index);
