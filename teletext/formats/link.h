/* The links of the edit.tf and zxnet editors, which hold a whole page after the #. */
#pragma once

#include "teletext/formats/format.h"

/* Where the page starts in the link that `text` opens with, or NULL if that is not a link. */
const char *link_find(const char *text);

/* Reads the page that link_find() found, and steps over it. Returns 0 or -EINVAL. */
int link_read(const struct page_file *file, const char **text, struct page *page);
