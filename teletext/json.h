/* A subpage as one line of JSON, in the form that docs/teletext.md describes. */
#pragma once

#include "base/buffer.h"
#include "parser/teletext/decode.h"

void page_add_json(const struct receiver *receiver, const struct page *page, struct buffer *out);
