/* The parts of a page that a broadcaster fills in as it goes out: the header, and the time. */
#pragma once

#include "base/clock.h"
#include "teletext/options.h"

/*
 * Gives the page its service's header, if there is one, and expands the tokens of a template.
 * Without a `moment`, the date and the time are left blank.
 */
void header_expand(struct page *page, unsigned number, const struct service_options *options,
		   const struct moment *moment);

/*
 * The same, and sees that row 0 has text, and that its clock runs. A headless page loses its top
 * row to that.
 */
void header_fill(struct page *page, unsigned number, const struct service_options *options,
		 const struct moment *moment);
