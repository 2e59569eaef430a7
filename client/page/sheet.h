/* Many subpages in one picture: one under another, in columns. */
#pragma once

#include "base/buffer.h"

enum { SHEET_MAX = 1000 };

struct sheet {
	struct buffer picture; /* As export_screen() gives one. */
	size_t width, page_width;
	size_t count; /* Of those pasted so far. */
	int colours;
};

/* For so many subpages, the widest of which has `cols`. False if memory runs out. */
bool sheet_init(struct sheet *sheet, size_t count, int cols);

/* Adds the next. Once there are more colours than a picture has, the nearest serve. */
void sheet_paste(struct sheet *sheet, const struct buffer *picture);
