#include "teletext/header.h"

#include "tests/unit/teletext/support.h"

static const struct {
	const char *before, *live, *still;
} headers[] = {
	{ "OURFAX mpp DAY dd MTH   hh:nn.ss", "OURFAX 123 Tue 14 Nov   22:13.20", "OURFAX 123" },
	{ "mpp Press add hh.nn TODAY", "123 Press add 22.13 TODAY", "123 Press add       TODAY" },
	{ "NEWS %%# %%a %d %%b %H:%M/%S", "NEWS 123 Tue 14 Nov 22:13/20", "NEWS 123" },
	{ "Dated                   %y%m.%d", "Dated                   2311.14", "Dated" },
	{ "THE BIG DAY", "THE BIG DAY             22:13:20", NULL },
	{ "PARISH 100 Sat14 Jan\3ITV\0062132:38", "PARISH 100 Sat14 Jan ITV 2213:20", NULL },
	{ "OURFAX 100 Sat Oct 29\3 20:04/51", "OURFAX 100 Sat Oct 29  22:13/20", NULL },
	{ "OURFAX 100       Oct 29 20.04", "OURFAX 100       Oct 29 22.13", NULL },
	{ "Words that reach the very corner", "Words that reach the very corner", NULL },
};

static const char *header_of(struct page *page, const struct service_options *options, bool live)
{
	struct moment moment = { .utc = 1700000000 };

	gmtime_r(&moment.utc, &moment.local);
	if (live)
		header_fill(page, 0x123, options, &moment);
	else
		header_expand(page, 0x123, options, NULL);
	return row_text(page, 0) + PAGE_ADDRESS_COLS;
}

static struct page page_under(const char *header, unsigned flags)
{
	struct page page;

	page_init(&page, 0x123);
	page.flags = (uint16_t)flags;
	page_print(&page, 0, 0, "XXXXXXXX%s", header);
	return page;
}

TEST_EACH(tokens_are_filled_in_and_a_clock_keeps_its_form, headers)
{
	struct page page = page_under(headers[_i].before, PAGE_TEMPLATE), copy = page;
	struct service_options options;

	options_init(&options);
	ck_assert_str_eq(header_of(&page, &options, true), headers[_i].live);
	if (headers[_i].still)
		ck_assert_str_eq(header_of(&copy, &options, false), headers[_i].still);
}

TEST(a_services_header_is_for_its_tti_files_and_for_pages_without_one)
{
	const struct page *settings =
		read_pages(BYTES("; header_template=OLD\r\nheader_template=CAFÉ %%#\33C%H.%M\r\n"
				 " initial_teletext_page = 2a0:0002 \r\n"),
			   1);
	struct page own = page_under("Own", PAGE_TEMPLATE), bare = page_under("", 0);
	struct page recorded = page_under("Recorded", 0);
	struct service_options options;

	options_init(&options);
	options_merge(&options, settings);
	ck_assert_uint_eq(options.first.number, 0x2A0);
	ck_assert_uint_eq(options.first.subcode, 2);
	ck_assert_str_eq(header_of(&own, &options, true), "CAFÉ 123 22.13");
	ck_assert_str_eq(header_of(&bare, &options, true), "CAFÉ 123 22.13");
	ck_assert_str_eq(header_of(&recorded, &options, false), "Recorded");
}

TEST(a_bad_first_page_is_named)
{
	assert_contains(read_file("vbit.conf", BYTES("\ninitial_teletext_page=900\n"))->warnings,
			"line 2");
}
