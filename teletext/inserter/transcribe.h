/* Says in the codes and packets of a broadcast what only a file can say of a page. */
#pragma once

#include "parser/teletext/page.h"

/*
 * States its sets, and turns its Unicode characters into codes or X/26. One that the sets lack
 * loses its accents, or becomes a question mark. `region` is as in region.h.
 */
void page_transcribe(struct page *page, unsigned region);
