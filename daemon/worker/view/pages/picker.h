/*
 * What the arrows and OK can choose: a row of tools over the header, the page numbers printed on
 * the page, and the labels of its Fastext keys.
 */
#pragma once

#include "base/key.h"
#include "parser/teletext/decode.h"
#include "teletext/service.h"

struct target {
	int y, x, width;
	char tool;	       /* The letter key that a tool stands for, or 0. */
	struct page_link link; /* Where anything else leads. */
};

enum { PICKER_MAX = PAGE_CELLS / 4 + PAGE_COLS };

/* In reading order. */
struct picker {
	struct target targets[PICKER_MAX];
	int count;
	int first_on_page; /* Or 0, if there are only tools. */
};

/* A number is offered if `service` has the page, or if `service` is NULL. */
void picker_scan(struct picker *picker, const struct page *page, const struct page_cells *cells,
		 const struct service *service);

/* The target that an arrow leads to from target `from`. Any other key gives -1. */
int picker_move(const struct picker *picker, int from, enum keysym arrow);

void picker_draw(const struct picker *picker, int selected, struct page_cells *cells);
