#include "daemon/worker/view/pages/builtin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "daemon/worker/view/pages/artwork.h"
#include "daemon/worker/view/pages/notices.h"
#include "teletext/house_style.h"
#include "teletext/mosaic.h"

enum { LAST_BODY_ROW = PAGE_LABEL_ROW - 2, VALUE_COL = 12, MENU_NUMBER_COL = 35 };
enum { INTERFACE_ROWS = 4, INTERFACES_A_PAGE = 4, BOOT_COLS = PAGE_COLS - 2, BOOT_LINE_ROWS = 5 };
enum { SOURCES_A_PAGE = 8, LAST_DECIMAL = 0x899 };
enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

struct amount {
	char text[24];
};

static struct amount amount_of(uint64_t bytes)
{
	static const char *const units[] = { "kB", "MB", "GB", "TB", "PB" };
	double value = (double)bytes / 1000;
	struct amount amount;
	size_t unit = 0;

	for (; value >= 999.5 && unit + 1 < ARRAY_LEN(units); unit++)
		value /= 1000;
	snprintf(amount.text, sizeof(amount.text), "%.*f %s", value < 9.95, value, units[unit]);
	return amount;
}

static bool has_added(const struct facts *facts)
{
	return facts->sources && facts->sources->added > 0;
}

static bool is_replaced(const struct facts *facts)
{
	return facts->sources && facts->sources->count > facts->sources->added;
}

static struct amount age_of(const struct page_source *source, time_t utc)
{
	static const struct {
		long seconds;
		const char *name;
	} units[] = { { DAY, "day" }, { HOUR, "hour" }, { MINUTE, "minute" } };
	double age = MIN((double)utc - (double)source->origin.updated, 999.0 * DAY);
	struct amount amount = { "new" };

	for (size_t i = 0; i < ARRAY_LEN(units); i++) {
		int count = (int)(MAX(age, 0) / (double)units[i].seconds);

		if (count > 0) {
			snprintf(amount.text, sizeof(amount.text), "%d %s%s old", count % 1000,
				 units[i].name, count == 1 ? "" : "s");
			break;
		}
	}
	return amount;
}

/* Words, a row of dots, and a number at the right. Words that do not fit end in dots too. */
static void print_entry(struct page *page, int y, const char *colour, const char *words,
			unsigned number)
{
	int x = MIN(page_print(page, y, 2, "%s%s", colour, words), MENU_NUMBER_COL - 4);

	page_print(page, y, x, BLUE "%.*s" YELLOW "%03X  ", MENU_NUMBER_COL - 2 - x,
		   "........................................", number);
}

/* Each page's function makes subpage `index`, and returns whether there is another after it. */

static bool make_index(struct page *page, const struct facts *facts, UNUSED int index)
{
	static const struct {
		const char *title;
		enum builtin_page number;
	} menu[] = {
		{ "System status", BUILTIN_SYSTEM },	{ "Network", BUILTIN_NETWORK },
		{ "Boot messages", BUILTIN_BOOT },	{ "Your own pages", BUILTIN_OWN_PAGES },
		{ "Help with the keys", BUILTIN_HELP }, { "Test page", BUILTIN_TEST },
	};
	int y = artwork_dusk(page);
	/* Early in a boot the machine has no name yet. */
	bool named = *facts->names.nodename && strcmp(facts->names.nodename, "(none)") != 0;

	page_print(page, y, 1, YELLOW DOUBLE_HEIGHT "Welcome%s%s", named ? " to " : "",
		   named ? facts->names.nodename : "");
	y += 2;
	for (size_t i = 0; i < ARRAY_LEN(menu); i++, y++) {
		bool lists = menu[i].number == BUILTIN_OWN_PAGES && has_added(facts);
		unsigned number =
			builtin_place(facts->sources, lists ? BUILTIN_CONTENTS : menu[i].number);

		print_entry(page, y, i % 2 ? CYAN : WHITE, lists ? "All the pages" : menu[i].title,
			    number);
	}
	style_canvas(page, LAST_BODY_ROW - 1, 1, PAGE_BLUE, PAGE_BLACK);
	mosaic_fill(page, LAST_BODY_ROW * MOSAIC_DOTS_DOWN - 1, 0, 1, PAGE_DOTS_ACROSS);
	page_print(page, LAST_BODY_ROW, 0,
		   BLUE NEW_BACKGROUND WHITE "Key a number, or press OK to pick");
	return false;
}

static void print_fact(struct page *page, int y, const char *label)
{
	page_print(page, y, 0, CYAN "%-*s" WHITE, VALUE_COL - 2, label);
}

/* A line of figures, and under it a bar that turns from green to red as it fills. */
static void draw_meter(struct page *page, int y, const char *label, struct usage usage)
{
	const int left = MOSAIC_DOTS_ACROSS, width = (PAGE_COLS - 2) * MOSAIC_DOTS_ACROSS;
	int percent = usage.total ? (int)(100 * MIN(usage.used, usage.total) / usage.total) : 0;
	int top = (y + 1) * MOSAIC_DOTS_DOWN;

	print_fact(page, y, label);
	page_print(page, y, PAGE_COLS - 6, YELLOW "%3d%%", percent);
	style_canvas(page, y + 1, 1,
		     percent < 70   ? PAGE_GREEN
		     : percent < 90 ? PAGE_YELLOW
				    : PAGE_RED,
		     PAGE_BLACK);
	mosaic_fill(page, top, left, 2, width * percent / 100);
	for (int x = left + 1; x < left + width; x += 2)
		mosaic_fill(page, top + 1, x, 1, 1);
}

static void draw_storage(struct page *page, int y, const char *label, struct usage usage)
{
	draw_meter(page, y, label, usage);
	if (usage.total)
		page_print(page, y, VALUE_COL, "%s of %s", amount_of(usage.used).text,
			   amount_of(usage.total).text);
	else
		page_print(page, y, VALUE_COL, "none");
}

/* Of the source that is most out of date: one whose refresh has failed, or else the oldest. */
static void print_age(struct page *page, int y, const struct facts *facts)
{
	const struct page_source *worst = facts->sources->ranked[0];

	for (size_t i = 1; i < facts->sources->count; i++) {
		const struct page_source *source = facts->sources->ranked[i];

		if (source->origin.has_failed != worst->origin.has_failed
			    ? source->origin.has_failed
			    : source->origin.updated < worst->origin.updated)
			worst = source;
	}
	print_fact(page, y, "Pages");
	page_print(page, y, VALUE_COL - 1, "%s%s" WHITE "(see" YELLOW "%03X)",
		   worst->origin.has_failed ? RED : WHITE, age_of(worst, facts->utc).text,
		   builtin_place(facts->sources, BUILTIN_CONTENTS));
}

static bool make_system(struct page *page, const struct facts *facts, UNUSED int index)
{
	const struct utsname *names = &facts->names;
	long days = facts->uptime / DAY;
	int y = STYLE_BODY_ROW;

	style_banner(page, "System", PAGE_YELLOW, PAGE_BLUE);
	print_fact(page, y, "Name");
	page_print(page, y++, VALUE_COL, "%s", names->nodename);
	print_fact(page, y, "Kernel");
	page_print(page, y++, VALUE_COL, "%s %s", names->sysname, names->release);
	print_fact(page, y, "Machine");
	page_print(page, y++, VALUE_COL, "%s", names->machine);
	print_fact(page, y, "Up for");
	page_print(page, y++, VALUE_COL, "%ld day%s, %ld:%02ld:%02ld", days, days == 1 ? "" : "s",
		   facts->uptime % DAY / HOUR, facts->uptime % HOUR / MINUTE,
		   facts->uptime % MINUTE);
	print_fact(page, y, "Load");
	page_print(page, y++, VALUE_COL, "%.2f  %.2f  %.2f", facts->loads[0], facts->loads[1],
		   facts->loads[2]);
	if (has_added(facts))
		print_age(page, y, facts);

	draw_meter(page, ++y, "Processor", facts->processor);

	int x = page_print(page, y, VALUE_COL, "%d core%s", facts->processors,
			   facts->processors == 1 ? "" : "s");

	if (facts->temperature != FACTS_UNKNOWN)
		page_print(page, y, x, " at %d°C", facts->temperature);
	draw_storage(page, y + 3, "Memory", facts->memory);
	draw_storage(page, y + 6, "Swap", facts->swap);
	draw_storage(page, y + 9, "Disk", facts->disk);
	return false;
}

static void print_interface(struct page *page, int y, const struct interface_facts *interface)
{
	const char *otherwise = interface->has_public_address ? "public, and not shown" : "none";

	page_print(page, y, 0, YELLOW "%s", interface->name);
	page_print(page, y, PAGE_COLS - 15, "%s",
		   interface->connected ? GREEN "    connected" : RED "not connected");
	print_fact(page, y + 1, "Address");
	/* A long IPv6 address needs the whole row. */
	page_print(page, y + 1,
		   strlen(interface->address) > PAGE_COLS - VALUE_COL ? 0 : VALUE_COL - 1,
		   WHITE "%s", *interface->address ? interface->address : otherwise);
	print_fact(page, y + 2, "Traffic");
	page_print(page, y + 2, VALUE_COL, "%s in, %s out", amount_of(interface->received).text,
		   amount_of(interface->sent).text);
	style_rule(page, y + 3, PAGE_BLUE);
}

static bool make_network(struct page *page, const struct facts *facts, int index)
{
	int first = index * INTERFACES_A_PAGE;
	int count = MIN(facts->interface_count - first, INTERFACES_A_PAGE);

	style_banner(page, "Network", PAGE_BLUE, PAGE_CYAN);
	if (count == 0)
		page_print(page, STYLE_BODY_ROW + 1, 0, YELLOW "This machine has no network.");
	for (int i = 0; i < count; i++)
		print_interface(page, STYLE_BODY_ROW + 1 + i * INTERFACE_ROWS,
				&facts->interfaces[first + i]);
	return first + count < facts->interface_count;
}

/* Where the row that starts at `text` ends: after a space if it can. */
static const char *wrap(const char *text, const char *end)
{
	const char *gap = NULL;

	for (int x = 0; x < BOOT_COLS && text < end; x++)
		if (utf8_next(&text, end) == ' ')
			gap = text;
	return text < end && gap ? gap : text;
}

/* Wraps the line so that it ends in row `y`, if it fits. Returns the row above it. */
static int print_boot_line(struct page *page, int y, const char *line, const char *colour)
{
	const char *starts[BOOT_LINE_ROWS + 1], *end = line + strlen(line);
	size_t stamp = strspn(line, "[ 0123456789.");
	int rows = 0;

	/* The kernel's time stamp would take a third of the row. */
	if (*line == '[' && strncmp(line + stamp, "] ", 2) == 0)
		line += stamp + 2;
	for (starts[0] = line; line < end && rows < BOOT_LINE_ROWS; starts[++rows] = line)
		line = wrap(line, end);
	y -= rows;
	for (int i = 0; i < rows && y + 1 >= STYLE_BODY_ROW; i++)
		page_print(page, y + 1 + i, 0, "%s%s%.*s", colour, i ? " " : "",
			   (int)(starts[i + 1] - starts[i]), starts[i]);
	return y;
}

static bool make_boot(struct page *page, const struct facts *facts, UNUSED int index)
{
	int y = LAST_BODY_ROW;

	style_banner(page, "Boot log", PAGE_WHITE, PAGE_MAGENTA);
	if (!facts->boot_lines[0])
		page_print(page, STYLE_BODY_ROW + 1, 0,
			   YELLOW "There are no boot messages to show.");
	for (int age = 0; age < FACTS_BOOT_LINES && facts->boot_lines[age]; age++)
		y = print_boot_line(page, y, facts->boot_lines[age], age % 2 ? CYAN : WHITE);
	return false;
}

static bool make_own_pages(struct page *page, UNUSED const struct facts *facts, UNUSED int index)
{
	static const char *const lines[] = {
		WHITE "This is a real Teletext receiver. Log",
		WHITE "in, and give it something to show:",
		"",
		CYAN "A page, or a folder of them",
		GREEN "  tvcon page ~/pages",
		CYAN "Any text, Markdown, feed or picture",
		GREEN "  df -h | tvcon page --add",
		CYAN "The public services",
		GREEN "  tvcon page --services",
		CYAN "These pages again",
		GREEN "  tvcon page",
		"",
		WHITE "It reads" YELLOW "TTI, T42, EP1, Mode 7 dumps,",
		YELLOW "edit.tf" WHITE "and" YELLOW "zxnet" WHITE "links, and" YELLOW "Viewdata",
		WHITE "and" YELLOW "Telstar" WHITE "frames.",
	};

	style_banner(page, "Your pages", PAGE_YELLOW, PAGE_RED);
	for (int i = 0; i < (int)ARRAY_LEN(lines); i++)
		page_print(page, STYLE_BODY_ROW + 1 + i, 0, "%s", lines[i]);
	return false;
}

static int compare_places(const void *a, const void *b)
{
	return (int)(*(const struct page_source *const *)a)->first -
	       (int)(*(const struct page_source *const *)b)->first;
}

static void print_source(struct page *page, int y, const struct page_source *source, time_t utc)
{
	const struct origin *origin = &source->origin;
	unsigned first = service_options(source->service)->first.number;

	print_entry(page, y, WHITE, *origin->title ? origin->title : origin->name,
		    service_count(source->service, first) > 0 ? first : source->first);
	page_print(page, y + 1, 3, CYAN "%d page%s,%s%s%s", source->shown,
		   source->shown == 1 ? "" : "s", origin->has_failed ? RED : " ",
		   source->is_live ? "live" : age_of(source, utc).text,
		   origin->has_failed ? ", stale" : "");
}

static bool make_contents(struct page *page, const struct facts *facts, int index)
{
	const struct page_source *sorted[ARRAY_LEN(facts->sources->ranked)];
	int count = 0, y = STYLE_BODY_ROW, at = index * SOURCES_A_PAGE;

	for (size_t i = 0; i < facts->sources->count; i++)
		if (facts->sources->ranked[i]->shown > 0)
			sorted[count++] = facts->sources->ranked[i];
	qsort(sorted, (size_t)count, sizeof(const struct page_source *), compare_places);
	style_banner(page, "All pages", PAGE_BLUE, PAGE_YELLOW);
	for (; at < MIN(count, (index + 1) * SOURCES_A_PAGE); at++, y += 2)
		print_source(page, y, sorted[at], facts->utc);
	if (!is_replaced(facts))
		print_entry(page, LAST_BODY_ROW, GREEN, "This machine",
			    builtin_place(facts->sources, BUILTIN_INDEX));
	return at < count;
}

static bool make_help(struct page *page, UNUSED const struct facts *facts, UNUSED int index)
{
	notice_help(page, page->number);
	return false;
}

static bool make_test(struct page *page, UNUSED const struct facts *facts, UNUSED int index)
{
	artwork_test_page(page);
	return false;
}

static const struct {
	enum builtin_page number;
	const char *label;
	bool (*make)(struct page *page, const struct facts *facts, int index);
} pages[] = {
	{ BUILTIN_INDEX, "Index", make_index },
	{ BUILTIN_SYSTEM, "System", make_system },
	{ BUILTIN_NETWORK, "Network", make_network },
	{ BUILTIN_BOOT, "Boot log", make_boot },
	{ BUILTIN_OWN_PAGES, "Own pages", make_own_pages },
	{ BUILTIN_HELP, "Help", make_help },
	{ BUILTIN_TEST, "Test page", make_test },
	{ BUILTIN_CONTENTS, "All pages", make_contents },
};

enum { CONTENTS_PLACE = ARRAY_LEN(pages) - 1 };

bool builtin_has(unsigned number)
{
	for (size_t place = 0; place < ARRAY_LEN(pages); place++)
		if (pages[place].number == number)
			return true;
	return false;
}

/* The contents come first, as the others can be found from there. */
unsigned builtin_place(const struct source_list *sources, enum builtin_page page)
{
	unsigned number = LAST_DECIMAL + 1;

	if (!sources || !sources_of_page(sources, page))
		return page;
	for (size_t i = 0; i < ARRAY_LEN(pages); i++) {
		unsigned usual = pages[(CONTENTS_PLACE + i) % ARRAY_LEN(pages)].number;

		if (!sources_of_page(sources, usual))
			continue;
		do
			number--;
		while (number >= PAGE_FIRST &&
		       (!page_number_is_decimal(number) || builtin_has(number) ||
			sources_of_page(sources, number)));
		if (usual == page)
			break;
	}
	return number >= PAGE_FIRST ? number : page;
}

/* The colours lead to the next three pages, and back to the index. */
static void add_links(struct page *page, const struct facts *facts, size_t place)
{
	for (int key = LINK_RED; key <= LINK_CYAN; key++) {
		size_t target = (place + (size_t)key) % (CONTENTS_PLACE - 1) + 1;

		if (key == LINK_CYAN)
			target = place ? 0 : CONTENTS_PLACE - !has_added(facts);
		page_print(page, PAGE_LABEL_ROW, key * PAGE_COLS / 4, "%c%s",
			   CODE_TEXT + link_colour(key), pages[target].label);
		page_set_link(page, key, builtin_place(facts->sources, pages[target].number),
			      SUBCODE_ANY);
	}
}

struct service *builtin_create(const struct facts *facts)
{
	struct service *service = service_create();

	for (size_t place = 0; service && place < ARRAY_LEN(pages); place++) {
		bool more = place == CONTENTS_PLACE ? has_added(facts) : !is_replaced(facts);

		for (int index = 0; more; index++) {
			struct page page;

			style_start(&page, builtin_place(facts->sources, pages[place].number));
			more = pages[place].make(&page, facts, index);
			if (!is_replaced(facts))
				add_links(&page, facts, place);
			if (service_add(service, &page, NULL) < 0) {
				service_destroy(service);
				return NULL;
			}
		}
	}
	return service;
}
