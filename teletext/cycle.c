#include "teletext/cycle.h"

#include <string.h>

#define SEPARATORS ", "

struct range {
	unsigned from, to;
};

static unsigned take_page(const char **text)
{
	char digits[sizeof("FFF")] = "";
	size_t size = strnlen(*text, sizeof(digits) - 1);

	memcpy(digits, *text, size);
	*text += size;
	return page_number_parse(digits);
}

/* Reads an item and steps over it. False at the end, or at anything that is no item. */
static bool take_range(const char **text, struct range *range)
{
	const char *at = *text + strspn(*text, SEPARATORS);

	if (strncmp(at, "all", strlen("all")) == 0) {
		*range = (struct range){ PAGE_FIRST, PAGE_LAST };
		at += strlen("all");
	} else {
		range->from = range->to = take_page(&at);
		if (*at == '-') {
			at++;
			range->to = take_page(&at);
		}
	}
	if (!range->from || range->to < range->from || (*at && !strchr(SEPARATORS, *at)))
		return false;
	*text = at + strspn(at, SEPARATORS);
	return true;
}

bool cycle_is_valid(const char *text)
{
	struct range range;

	while (take_range(&text, &range))
		if (!*text)
			return true;
	return false;
}

/* The first page that comes after `place` in the list. */
static bool find_after(const char *text, const struct service *service, struct cycle_place *place)
{
	struct range range;

	for (int item = 0; take_range(&text, &range); item++) {
		unsigned number =
			item == place->item ? MAX(range.from, place->number + 1) : range.from;

		for (; item >= place->item && number <= range.to; number++) {
			if (service_count(service, number) > 0 &&
			    (range.from == range.to || page_number_is_decimal(number))) {
				*place = (struct cycle_place){ item, number };
				return true;
			}
		}
	}
	return false;
}

bool cycle_step(const char *text, const struct service *service, struct cycle_place *place)
{
	if (find_after(text, service, place))
		return true;
	*place = (struct cycle_place){ 0 };
	return find_after(text, service, place);
}
