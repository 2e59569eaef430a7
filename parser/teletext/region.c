#include "parser/teletext/region.h"

#include <string.h>
#include <strings.h>

#include "base/macros.h"

/* The languages that region 0 does not serve. */
static const char *const languages[] = {
	[1] = "pl pol",
	[2] = "tr tur",
	[3] = "bs bos hr hrv scr sl slv sr srp scc cnr ro ron rum",
	[4] = "be bel bg bul et est lt lit lv lav mk mkd mac ru rus uk ukr",
	[6] = "el ell gre",
	[8] = "ar ara fa fas per",
	[10] = "he heb",
};

unsigned region_of_language(const char *name)
{
	size_t size = strcspn(name, "_.@-");

	for (unsigned region = 0; region < ARRAY_LEN(languages); region++) {
		for (const char *at = languages[region]; at && *at; at += strspn(at, " ")) {
			size_t length = strcspn(at, " ");

			if (length == size && strncasecmp(at, name, size) == 0)
				return region | REGION_GUESSED;
			at += length;
		}
	}
	return REGION_GUESSED;
}
