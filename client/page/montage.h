/* Many subpages in one picture: one under another, in columns. */
#pragma once

#include "base/buffer.h"

enum { MONTAGE_MAX = 1000 };

struct montage {
	struct buffer picture; /* As export_screen() gives one. */
	size_t width, page_width;
	size_t count; /* Of those pasted so far. */
	int colours;
};

/* For so many subpages, the widest of which has `cols`. False if memory runs out. */
bool montage_init(struct montage *montage, size_t count, int cols);

/* Adds the next. Once there are more colours than a picture has, the nearest serve. */
void montage_paste(struct montage *montage, const struct buffer *picture);
