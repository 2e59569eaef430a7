/* A subpage as the lines of a TTI file, for other editors and inserters. */
#pragma once

#include "base/buffer.h"
#include "teletext/options.h"

/*
 * Its characters are written as a broadcast would send them. Returns how many could not be, and so
 * have lost an accent or become a question mark. `region` is as in region.h.
 */
int page_add_tti(const struct page *page, const struct service_options *options, unsigned region,
		 struct buffer *out);
