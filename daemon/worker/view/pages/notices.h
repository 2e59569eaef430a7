/* The pages that the viewer shows in place of a service's. */
#pragma once

#include "parser/teletext/service.h"

void notice_help(struct page *page, unsigned number);

/* With `live`, the page may still come. */
void notice_missing(struct page *page, unsigned number, const struct service *service, bool live);

/* For a page with PAGE_DATA. */
void notice_data(struct page *page, unsigned number);
