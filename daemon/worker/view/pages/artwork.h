/* The pictures of the built-in service. */
#pragma once

#include "parser/teletext/page.h"

/* The name over rooftops and their aerials at dusk, from row 1. Returns the row under it. */
int artwork_dusk(struct page *page);

/* Colour bars, mosaics, sizes and alphabets, on all the rows but the labels'. */
void artwork_test_page(struct page *page);
