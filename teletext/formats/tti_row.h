/*
 * The text of a row in a TTI file. The format is bytes, with three ways to write an attribute, but
 * people edit it as text: they type UTF-8, and their editors convert the bytes that were there.
 */
#pragma once

#include <stddef.h>

#include "parser/teletext/page.h"

/* What a row had that its author should hear of. */
enum row_fault {
	ROW_LOST_BYTE = 1, /* U+FFFD, where an editor met a byte that it could not convert. */
	ROW_LEGACY = 2,	   /* What may be a letter in a code page such as Latin-1. */
};

/* Whether an editor has taken this file's attributes for Windows-1252, and saved them as UTF-8. */
bool tti_is_converted(const char *text, size_t size);

/* Replaces row `y`, padded or cut to fit. Returns any faults. */
unsigned tti_read_row(struct page *page, int y, const char *text, const char *end, bool converted);
