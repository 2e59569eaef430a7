/* The colours and side panels that a page has before its X/26 and its objects have their say. */
#pragma once

#include "parser/teletext/cells.h"

/* As at Level 1. */
void page_style_init(struct page_style *style);

/* From the page's X/28/0, or else from the `fallback` of its sources. */
void page_style_read(struct page_style *style, const struct page *page, unsigned fallback);

/* Gives the page an X/28/0 that states its sets. A new one changes nothing else. */
void page_style_state_sets(struct page *page);
