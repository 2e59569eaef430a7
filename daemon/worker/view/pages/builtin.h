/* The service that tvcon makes itself. It does no I/O. */
#pragma once

#include "daemon/worker/view/pages/facts.h"
#include "daemon/worker/view/pages/sources.h"

enum builtin_page {
	BUILTIN_INDEX = 0x100,
	BUILTIN_SYSTEM = 0x101,
	BUILTIN_NETWORK = 0x102,
	BUILTIN_BOOT = 0x103,
	BUILTIN_OWN_PAGES = 0x104,
	BUILTIN_HELP = 0x105,
	BUILTIN_CONTENTS = 0x106, /* Only while there are added sources. */
	BUILTIN_TEST = 0x199,
};

/* Whether the built-in service has a page there, when no source takes it. */
bool builtin_has(unsigned number);

/* Where one of its pages is. Those that a source has taken move to the last free numbers. */
unsigned builtin_place(const struct source_list *sources, enum builtin_page page);

/* Under a whole service, it has no more than the contents. NULL if memory runs out. */
struct service *builtin_create(const struct facts *facts);
