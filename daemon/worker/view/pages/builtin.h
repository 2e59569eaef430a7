/* The service that shows until another is loaded. It does no I/O. */
#pragma once

#include "daemon/worker/view/pages/facts.h"
#include "teletext/service.h"

enum builtin_page {
	BUILTIN_INDEX = 0x100,
	BUILTIN_SYSTEM = 0x101,
	BUILTIN_NETWORK = 0x102,
	BUILTIN_BOOT = 0x103,
	BUILTIN_OWN_PAGES = 0x104,
	BUILTIN_HELP = 0x105,
	BUILTIN_TEST = 0x199,
};

/* NULL if memory runs out. */
struct service *builtin_create(const struct facts *facts);
