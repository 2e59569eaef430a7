/*
 * The region of a page that does not state its character set: the top four bits of a code in table
 * 32. The three bits of the page's header then choose within it.
 */
#pragma once

#include "settings/choices.h"

/* Added to a region that comes from a language. Pages that are plainly English then stay so. */
enum { REGION_GUESSED = 0x10 };

/* A guess from a locale such as "pl_PL.UTF-8", or a code of ISO 639-2 such as "pol". */
unsigned region_of_language(const char *name);
