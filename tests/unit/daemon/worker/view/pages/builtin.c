#include "daemon/worker/view/pages/builtin.h"

#include <arpa/inet.h>

#include "base/text.h"
#include "parser/teletext/decode.h"
#include "tests/unit/harness.h"

/* A subpage's text, with a space for each run of them. */
static const char *text_of(const struct facts *facts, unsigned number, int index)
{
	static char text[4 * PAGE_CELLS];
	struct service *service = builtin_create(facts);
	struct buffer found = { 0 };
	struct page_cells cells;
	struct page page;

	ck_assert_int_gt(service_count(service, number), index);
	service_get(service, number, index, &page);
	page_decode(&page, &cells);
	for (int cell = 0, last = ' '; cell < PAGE_CELLS; cell++) {
		int codepoint = (int)page_cell_text(&cells.at[cell / PAGE_COLS][cell % PAGE_COLS]);

		if (codepoint && (codepoint != ' ' || last != ' '))
			buffer_add_utf8(&found, (uint32_t)(last = codepoint));
	}
	text_copy(text, sizeof(text), buffer_text(&found));
	buffer_free(&found);
	service_destroy(service);
	return text;
}

TEST(every_link_leads_to_a_page)
{
	struct service *service = builtin_create(&(struct facts){ 0 });
	struct page page;

	ck_assert_uint_eq(service_size(service), 7);
	for (size_t i = 0; i < service_size(service); i++) {
		service_get_nth(service, i, &page);
		for (int key = LINK_RED; key <= LINK_CYAN; key++) {
			ck_assert_int_eq(service_count(service, page.links[key].number), 1);
			ck_assert_uint_ne(page.links[key].number, page.number);
		}
	}
	service_destroy(service);
}

TEST(the_system_page_gives_the_figures)
{
	const struct facts facts = { .names.nodename = "den",
				     .uptime = 90061,
				     .processors = 4,
				     .temperature = 51,
				     .processor = { 1, 4 },
				     .memory = { 999600000, 2000000000 } };
	const char *text = text_of(&facts, BUILTIN_SYSTEM, 0);

	assert_contains(text, "Name den");
	assert_contains(text, "1 day, 1:01:01");
	assert_contains(text, "4 cores at 51°C 25%");
	assert_contains(text, "1.0 GB of 2.0 GB 49%");
	assert_contains(text, "Swap none");
}

static void add_address(struct interface_facts *interface, const char *text)
{
	struct sockaddr_in ipv4 = { .sin_family = AF_INET };
	struct sockaddr_in6 ipv6 = { .sin6_family = AF_INET6 };

	if (inet_pton(AF_INET, text, &ipv4.sin_addr) == 1)
		facts_add_address(interface, (struct sockaddr *)&ipv4);
	else if (inet_pton(AF_INET6, text, &ipv6.sin6_addr) == 1)
		facts_add_address(interface, (struct sockaddr *)&ipv6);
}

static const struct {
	const char *first, *second, *shown;
} addresses[] = {
	{ "fd00::2", "192.168.1.20", "Address 192.168.1.20" },
	{ "172.31.0.1", "fd00::2", "Address 172.31.0.1" },
	{ "2001:db8::1", "fd00::2", "Address fd00::2" },
	{ "172.32.0.1", "2001:db8::1", "Address public, and not shown" },
	{ "fe80::1", "", "Address none" },
};

TEST_EACH(only_local_addresses_are_shown, addresses)
{
	struct facts facts = { .interface_count = 5, .interfaces[4].name = "eth4" };

	add_address(&facts.interfaces[4], addresses[_i].first);
	add_address(&facts.interfaces[4], addresses[_i].second);
	assert_contains(text_of(&facts, BUILTIN_NETWORK, 1), addresses[_i].shown);
}

TEST(boot_messages_wrap_and_end_with_the_newest)
{
	struct facts facts = { 0 };

	for (int age = 0; age < FACTS_BOOT_LINES; age++)
		facts.boot_lines[age] = "[   12.500000] older";
	facts.boot_lines[0] = "[ OK ] Started a service with a long na#me…";
	assert_contains(text_of(&facts, BUILTIN_BOOT, 0),
			"older older [ OK ] Started a service with a long na#me… Own pages");
}

TEST(this_machine_has_facts)
{
	struct facts facts = { 0 };

	facts_gather(&facts);
	ck_assert_str_eq(facts.names.sysname, "Linux");
	ck_assert_int_gt(facts.processors, 0);
	ck_assert(facts.memory.used > 0 && facts.memory.used < facts.memory.total);
}
