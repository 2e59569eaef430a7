#include "daemon/worker/view/pages/builtin.h"

#include <stdio.h>
#include <string.h>

#include "base/utf8.h"
#include "daemon/worker/view/pages/artwork.h"
#include "daemon/worker/view/pages/notices.h"
#include "teletext/house_style.h"
#include "teletext/mosaic.h"

enum { LAST_BODY_ROW = PAGE_LABEL_ROW - 2, VALUE_COL = 12, MENU_NUMBER_COL = 35 };
enum { INTERFACE_ROWS = 4, INTERFACES_A_PAGE = 4, BOOT_COLS = PAGE_COLS - 2, BOOT_LINE_ROWS = 5 };
enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

struct amount {
	char text[16];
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
		int x = page_print(page, y, 2, "%s%s" BLUE, i % 2 ? CYAN : WHITE, menu[i].title);

		memset(&page->codes[y][x], '.', (size_t)(MENU_NUMBER_COL - 1 - x));
		page_print(page, y, MENU_NUMBER_COL - 1, YELLOW "%03X", menu[i].number);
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
		CYAN "The same, while you edit it",
		GREEN "  tvcon page --watch ~/pages",
		CYAN "A broadcast, as it comes",
		GREEN "  cat broadcast.t42 | tvcon page",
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
};

/* The colours lead to the next three pages, and back to the index. */
static void add_links(struct page *page, size_t place)
{
	for (int key = LINK_RED; key <= LINK_CYAN; key++) {
		size_t target = (place + (size_t)key) % (ARRAY_LEN(pages) - 1) + 1;

		if (key == LINK_CYAN)
			target = place ? 0 : ARRAY_LEN(pages) - 1;
		page_print(page, PAGE_LABEL_ROW, key * PAGE_COLS / 4, "%c%s",
			   CODE_TEXT + link_colour(key), pages[target].label);
		page_set_link(page, key, pages[target].number, SUBCODE_ANY);
	}
}

struct service *builtin_create(const struct facts *facts)
{
	struct service *service = service_create();

	for (size_t place = 0; service && place < ARRAY_LEN(pages); place++) {
		for (int index = 0, more = true; more; index++) {
			struct page page;

			style_start(&page, pages[place].number);
			more = pages[place].make(&page, facts, index);
			add_links(&page, place);
			if (service_add(service, &page, NULL) < 0) {
				service_destroy(service);
				return NULL;
			}
		}
	}
	return service;
}
