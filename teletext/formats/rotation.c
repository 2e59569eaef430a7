#include "teletext/formats/rotation.h"

#include <errno.h>
#include <stdlib.h>

#include "parser/teletext/page.h"

/* A subcode above this is no place in a carousel, but often the time of day (annex A.1). */
enum { LAST_IN_CAROUSEL = 0x79, TURNS_OF_OTHERS = 200 };

/* Where packets are being lost, a subpage must miss its turn this often. */
enum { MISSES_WITH_LOSSES = 3 };

/* One that comes twice as often in a row as any has before, and this many more, is alone. */
enum { SPARE_REPEATS = 8 };

/* Times are counted in the turns of its carousel. */
struct member {
	uint16_t subcode;
	bool stale;
	uint8_t misses;
	uint32_t last, before; /* Its last two turns. */
	uint32_t awaited;      /* Since when. */
	unsigned losses;       /* By then. */
};

struct carousel {
	struct member *members;
	uint32_t count, now;
	uint32_t repeats, most_repeats;
};

struct rotation {
	struct carousel carousels[PAGE_LAST - PAGE_FIRST + 1];
};

struct rotation *rotation_create(void)
{
	return calloc(1, sizeof(struct rotation));
}

void rotation_destroy(struct rotation *rotation)
{
	for (size_t i = 0; rotation && i < ARRAY_LEN(rotation->carousels); i++)
		free(rotation->carousels[i].members);
	free(rotation);
}

unsigned rotation_mask(unsigned number, unsigned subcode)
{
	return subcode > 0xFF && !page_number_is_decimal(number) ? 0xF : SUBCODE_ANY;
}

/* Finds or adds it. NULL if memory runs out. */
static struct member *member_of(struct carousel *carousel, unsigned subcode)
{
	for (uint32_t i = 0; i < carousel->count; i++)
		if (carousel->members[i].subcode == subcode)
			return &carousel->members[i];

	struct member *members =
		reallocarray(carousel->members, carousel->count + 1, sizeof(*members));

	if (!members)
		return NULL;
	carousel->members = members;
	members[carousel->count] = (struct member){ .subcode = (uint16_t)subcode };
	return &members[carousel->count++];
}

/* Carousels may go in any order, as 1 2 1 3 does. So each that has come since must have come twice.
 */
static bool has_missed_turn(const struct carousel *carousel, const struct member *member)
{
	for (const struct member *other = carousel->members;
	     other < carousel->members + carousel->count; other++)
		if (other->last > member->awaited && other->before <= member->awaited)
			return false;
	return carousel->now > member->awaited;
}

static bool is_gone(const struct carousel *carousel, struct member *member, unsigned losses)
{
	if (member->subcode > LAST_IN_CAROUSEL && carousel->now - member->last > TURNS_OF_OTHERS)
		return true;
	if (carousel->repeats > 2 * carousel->most_repeats + SPARE_REPEATS)
		return true;
	if (!has_missed_turn(carousel, member))
		return false;
	member->awaited = carousel->now;
	return member->losses == losses || ++member->misses == MISSES_WITH_LOSSES;
}

int rotation_note(struct rotation *rotation, unsigned number, unsigned subcode, unsigned losses)
{
	struct carousel *carousel = &rotation->carousels[number - PAGE_FIRST];
	struct member *member = member_of(carousel, subcode);
	unsigned mask = rotation_mask(number, subcode);

	if (!member)
		return -ENOMEM;

	bool turned = !member->last || member->last != carousel->now;

	if (turned) {
		carousel->most_repeats = MAX(carousel->most_repeats, carousel->repeats);
		carousel->repeats = 0;
		member->before = member->last;
		member->last = member->awaited = ++carousel->now;
	}
	carousel->repeats++;
	member->losses = losses;
	member->misses = 0;
	for (struct member *other = carousel->members; other < carousel->members + carousel->count;
	     other++) {
		if (other == member)
			continue;
		/* Only a page without subpages has the subcode 0, unless it is one of data. */
		if (page_number_is_decimal(number))
			other->stale =
				!subcode || !other->subcode || is_gone(carousel, other, losses);
		else
			other->stale = ((other->subcode ^ subcode) & mask) == 0;
	}
	return turned;
}

int rotation_take_stale(struct rotation *rotation, unsigned number)
{
	struct carousel *carousel = &rotation->carousels[number - PAGE_FIRST];

	for (uint32_t i = 0; i < carousel->count; i++) {
		int subcode = carousel->members[i].subcode;

		if (carousel->members[i].stale) {
			carousel->members[i] = carousel->members[--carousel->count];
			return subcode;
		}
	}
	return -1;
}
