/* The look of the pages that tvcon makes itself. */
#pragma once

#include "parser/teletext/page.h"

/* Attributes, for page_print(). */
#define RED "\001"
#define GREEN "\002"
#define YELLOW "\003"
#define BLUE "\004"
#define MAGENTA "\005"
#define CYAN "\006"
#define WHITE "\007"
#define FLASH "\010"
#define STEADY "\011"
#define NORMAL_SIZE "\014"
#define DOUBLE_HEIGHT "\015"
#define DOUBLE_WIDTH "\016"
#define DOUBLE_SIZE "\017"
#define CONCEAL "\030"
#define SEPARATED "\032"
#define BLACK_BACKGROUND "\034"
#define NEW_BACKGROUND "\035"

/* The first row under a banner. */
enum { STYLE_BODY_ROW = 6 };

/* A blank page whose codes are ASCII. */
void style_start(struct page *page, unsigned number);

/* Makes rows mosaics in `ink` on `paper`. This takes their first cell, or three on a colour. */
void style_canvas(struct page *page, int y, int rows, enum page_colour ink, enum page_colour paper);

/* A title of at most twelve large letters across the top. */
void style_banner(struct page *page, const char *title, enum page_colour ink,
		  enum page_colour paper);

/* A thin line across row `y`. */
void style_rule(struct page *page, int y, enum page_colour colour);
