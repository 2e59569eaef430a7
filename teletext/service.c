#include "teletext/service.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "teletext/record.h"

enum { NUMBERS = PAGE_LAST - PAGE_FIRST + 1, LAST_DECIMAL = 0x899 };

struct subpage {
	uint8_t *record;
	uint32_t arrival; /* The service's count of them, when it came. */
	uint16_t size;
	uint16_t number; /* Where it is filed, or PAGE_NONE. */
	uint16_t subcode;
	bool continues;
};

/* Indices into the service's subpages. */
struct carousel {
	uint32_t *members;
	size_t count;
};

/* What M/29 has said. */
struct magazine {
	struct page_sets sets;
	bool has_style;
	int32_t style[PACKET_TRIPLETS];
};

struct service {
	struct page_store store;
	struct subpage *subpages;
	size_t count;
	size_t bytes;
	uint32_t arrivals;
	struct service_options options;
	struct magazine magazines[PAGE_MAGAZINES];
	struct carousel carousels[NUMBERS];
	const struct service *const *layers;
	size_t layer_count;
};

/* The layer that has this page, or else the service itself. */
static const struct service *holder(const struct service *service, unsigned number)
{
	for (size_t i = 0; page_number_is_valid(number) && i < service->layer_count; i++)
		if (service->layers[i]->carousels[number - PAGE_FIRST].count > 0)
			return service->layers[i];
	return service;
}

/* The low digit of a data page's subcode names it; the rest counts its changes (annex A.1). */
static bool get_data(const struct page_store *store, unsigned number, unsigned subpage,
		     struct page *page)
{
	const struct service *service = CONTAINER_OF(store, const struct service, store);
	int index = service_find_latest(service, number, DATA_SUBPAGE_MASK, subpage);

	/* An inserter numbers the subpages of a file itself. */
	bool by_place = index < 0 && (int)subpage < service_count(service, number);

	if (index < 0 && !by_place)
		return false;
	service_get(service, number, by_place ? (int)subpage : index, page);
	return (page->flags & PAGE_DATA || !page_number_is_decimal(number)) &&
	       !(by_place && page->flags & PAGE_BROADCAST);
}

struct service *service_create(void)
{
	struct service *service = calloc(1, sizeof(*service));

	if (!service)
		return NULL;
	service->store.get = get_data;
	options_init(&service->options);
	for (int i = 0; i < PAGE_MAGAZINES; i++)
		service->magazines[i].sets = (struct page_sets){ SET_UNSTATED, SET_UNSTATED };
	return service;
}

void service_destroy(struct service *service)
{
	if (!service)
		return;
	for (size_t i = 0; i < service->count; i++)
		free(service->subpages[i].record);
	for (int i = 0; i < NUMBERS; i++)
		free(service->carousels[i].members);
	free(service->subpages);
	free(service);
}

static int no_memory(struct error *error)
{
	return error_set(error, -ENOMEM, "there is not enough memory for so many pages");
}

/* An array has room up to the next power of two. Returns it with room for one more, or NULL. */
static void *grow(void *array, size_t count, size_t item_size)
{
	return count & (count - 1) ? array : reallocarray(array, MAX(2 * count, 1), item_size);
}

static size_t magazine_of(unsigned number)
{
	return (number >> 8) % PAGE_MAGAZINES;
}

/* Puts subpage `index` in the carousel of `number`: last, or in its subcode's place. */
static bool file_under(struct service *service, size_t index, unsigned number, bool sorted)
{
	struct carousel *carousel = &service->carousels[number - PAGE_FIRST];
	struct subpage *subpage = &service->subpages[index];
	uint32_t *members = grow(carousel->members, carousel->count, sizeof(*members));
	size_t at = carousel->count;

	if (!members)
		return false;
	for (; sorted && at > 0 && service->subpages[members[at - 1]].subcode > subpage->subcode;
	     at--)
		members[at] = members[at - 1];
	members[at] = (uint32_t)index;
	carousel->members = members;
	carousel->count++;
	subpage->number = (uint16_t)number;
	return true;
}

static struct subpage *member(const struct service *service, unsigned number, int index)
{
	service = holder(service, number);
	return &service->subpages[service->carousels[number - PAGE_FIRST].members[index]];
}

/* A new subpage without a record, or NULL. */
static struct subpage *append(struct service *service, const struct page *page)
{
	struct subpage *subpages = grow(service->subpages, service->count, sizeof(*subpages));

	if (!subpages)
		return NULL;
	service->subpages = subpages;
	subpages[service->count] = (struct subpage){ .subcode = page->subcode,
						     .continues = page->flags & PAGE_CONTINUES };
	if (page_number_is_valid(page->number) &&
	    !file_under(service, service->count, page->number, page->flags & PAGE_UPDATE))
		return NULL;
	return &subpages[service->count++];
}

/* The last subpage of the service moves into the gap. */
static void withdraw(struct service *service, unsigned number, int index)
{
	struct carousel *carousel = &service->carousels[number - PAGE_FIRST];
	uint32_t gap = carousel->members[index];
	struct subpage *subpage = &service->subpages[gap];

	service->bytes -= subpage->size;
	free(subpage->record);
	memmove(carousel->members + index, carousel->members + index + 1,
		(--carousel->count - (size_t)index) * sizeof(*carousel->members));
	*subpage = service->subpages[--service->count];
	for (int i = 0; i < service_count(service, subpage->number); i++) {
		uint32_t *place = &service->carousels[subpage->number - PAGE_FIRST].members[i];

		if (*place == service->count)
			*place = gap;
	}
}

/* M/29/4 has the sets too, but those of M/29/0 come first. */
static void take_magazine(struct magazine *magazine, const struct page *page)
{
	const int32_t *style = page_packet(page, SLOT_STYLE);

	if (style || !magazine->has_style)
		magazine->sets = page->sets;
	if (style)
		memcpy(magazine->style, style, sizeof(magazine->style));
	magazine->has_style |= style != NULL;
}

static void take_notice(struct service *service, const struct page *page)
{
	int index = service_find(service, page->number, page->subcode);

	if (page->flags & PAGE_MAGAZINE)
		take_magazine(&service->magazines[magazine_of(page->number)], page);
	else if (page->flags & PAGE_OPTIONS)
		options_merge(&service->options, page);
	else if (index >= 0)
		withdraw(service, page->number, index);
}

int service_add(struct service *service, const struct page *page, struct error *error)
{
	if (page->flags & PAGE_NOTICES) {
		take_notice(service, page);
		return 0;
	}

	uint8_t packed[RECORD_MAX];
	size_t size = record_pack(page, packed);
	int old =
		page->flags & PAGE_UPDATE ? service_find(service, page->number, page->subcode) : -1;
	struct subpage *subpage = old < 0 ? NULL : member(service, page->number, old);
	size_t bytes = service->bytes + size - (subpage ? subpage->size : 0);

	if (bytes > SERVICE_MAX_BYTES)
		return error_set(
			error, -EFBIG,
			"the pages pass the limit of %d MiB for a service, at %zu subpages; "
			"take fewer at a time",
			SERVICE_MAX_BYTES >> 20, service->count);

	uint8_t *record = malloc(size);

	if (record && !subpage)
		subpage = append(service, page);
	if (!record || !subpage) {
		free(record);
		return no_memory(error);
	}
	free(subpage->record);
	subpage->record = memcpy(record, packed, size);
	subpage->size = (uint16_t)size;
	subpage->arrival = ++service->arrivals;
	service->bytes = bytes;
	return 0;
}

int service_read(struct service *service, const void *bytes, size_t size, struct error *error)
{
	for (int used = 0;;) {
		struct page page;
		int taken =
			record_unpack((const uint8_t *)bytes + used, size - (size_t)used, &page);

		if (taken == 0)
			return used;
		if (taken < 0)
			return error_set(error, taken, "those are not pages as tvcon sends them");

		int result = service_add(service, &page, error);

		if (result < 0)
			return result;
		used += taken;
	}
}

static void put_magazine(const struct magazine *magazine, struct page *page)
{
	/* A TTI file's region gives only the first set. */
	if (page->sets.first == SET_UNSTATED)
		page->sets.first = magazine->sets.first;
	if (page->sets.second == SET_UNSTATED)
		page->sets.second = magazine->sets.second;
	if (magazine->has_style && !page_packet(page, SLOT_STYLE))
		page_set_packet(page, SLOT_STYLE, magazine->style);
}

void service_write(const struct service *service,
		   void (*put)(void *user, const void *record, size_t size), void *user)
{
	uint8_t record[RECORD_MAX];
	struct page page;

	options_to_page(&service->options, &page);
	put(user, record, record_pack(&page, record));
	for (unsigned i = 0; i < PAGE_MAGAZINES; i++) {
		page_init(&page, page_number_make(i, 0));
		page.flags = PAGE_MAGAZINE;
		put_magazine(&service->magazines[i], &page);
		put(user, record, record_pack(&page, record));
	}
	for (size_t i = 0; i < service->count; i++)
		put(user, service->subpages[i].record, service->subpages[i].size);
}

const struct service_options *service_options(const struct service *service)
{
	return &service->options;
}

const struct page_store *service_store(const struct service *service)
{
	return service ? &service->store : NULL;
}

void service_stack(struct service *service, const struct service *const *layers, size_t count,
		   const struct service_options *options)
{
	service->layers = layers;
	service->layer_count = count;
	service->options = *options;
}

struct service_options service_options_at(const struct service *service, unsigned number)
{
	struct service_options options = holder(service, number)->options;

	if (service->options.level != OPTION_UNSTATED)
		options.level = service->options.level;
	options.region = (uint8_t)region_prefer(service->options.region, options.region);
	options.machine = service->options.machine;
	return options;
}

struct receiver service_receiver(const struct service *service, unsigned number,
				 enum page_level level, unsigned region)
{
	struct service_options options = service_options_at(service, number);

	return (struct receiver){ service_store(holder(service, number)),
				  options.level == OPTION_UNSTATED ? level : options.level,
				  region_prefer(options.region, region) };
}

void service_complete(const struct service *service, struct page *page)
{
	if (page_number_is_valid(page->number))
		put_magazine(&holder(service, page->number)->magazines[magazine_of(page->number)],
			     page);
}

int service_place_strays(struct service *service, struct error *error)
{
	unsigned number = PAGE_FIRST;

	for (size_t i = 0; i < service->count; i++) {
		const struct subpage *subpage = &service->subpages[i];

		if (subpage->number != PAGE_NONE)
			continue;
		/* When the numbers run out, the last page takes all the rest as subpages. */
		while (!subpage->continues && number < LAST_DECIMAL &&
		       (!page_number_is_decimal(number) || service_count(service, number) > 0))
			number++;
		if (!file_under(service, i, number, false))
			return no_memory(error);
	}
	return 0;
}

static void unpack(const struct service *service, const struct subpage *subpage, struct page *page)
{
	record_unpack(subpage->record, subpage->size, page);
	service_complete(service, page);
	if (page->number == PAGE_NONE)
		page->number = subpage->number;
}

size_t service_size(const struct service *service)
{
	size_t size = service->count;

	for (size_t i = 0; i < service->layer_count; i++)
		size += service->layers[i]->count;
	return size;
}

size_t service_bytes(const struct service *service)
{
	return service->bytes;
}

int service_page_count(const struct service *service)
{
	int count = 0;

	for (unsigned number = PAGE_FIRST; number <= PAGE_LAST; number++)
		count += service_count(service, number) > 0;
	return count;
}

void service_get_nth(const struct service *service, size_t index, struct page *page)
{
	unpack(service, &service->subpages[index], page);
}

int service_count(const struct service *service, unsigned number)
{
	if (!page_number_is_valid(number))
		return 0;
	return (int)holder(service, number)->carousels[number - PAGE_FIRST].count;
}

void service_get(const struct service *service, unsigned number, int index, struct page *page)
{
	unpack(holder(service, number), member(service, number, index), page);
}

int service_find(const struct service *service, unsigned number, unsigned subcode)
{
	for (int i = 0, count = service_count(service, number); i < count; i++)
		if (member(service, number, i)->subcode == subcode)
			return i;
	return -1;
}

unsigned service_subcode(const struct service *service, unsigned number, int index)
{
	return member(service, number, index)->subcode;
}

int service_find_latest(const struct service *service, unsigned number, unsigned mask,
			unsigned value)
{
	uint32_t least_age = UINT32_MAX;
	int latest = -1;

	for (int i = 0, count = service_count(service, number); i < count; i++) {
		const struct subpage *subpage = member(service, number, i);
		uint32_t age = holder(service, number)->arrivals - subpage->arrival;

		if ((subpage->subcode & mask) == value && age <= least_age) {
			least_age = age;
			latest = i;
		}
	}
	return latest;
}

static unsigned step_among(const struct service *service, unsigned number, int direction,
			   bool (*wanted)(unsigned number))
{
	for (int tries = 0; tries < NUMBERS; tries++) {
		number = PAGE_FIRST + (number - PAGE_FIRST + (unsigned)direction) % NUMBERS;
		if (wanted(number) && service_count(service, number) > 0)
			return number;
	}
	return PAGE_NONE;
}

unsigned service_step(const struct service *service, unsigned number, int direction)
{
	unsigned found = step_among(service, number, direction, page_number_is_decimal);

	return found ? found : step_among(service, number, direction, page_number_is_valid);
}

unsigned service_first_page(const struct service *service)
{
	unsigned number = service->options.first.number;

	if (service_count(service, number) == 0)
		number = service_step(service, PAGE_LAST, 1);
	return number ? number : PAGE_FIRST;
}
