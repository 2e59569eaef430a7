#include "daemon/worker/view/pages/viewer.h"

#include "base/text.h"
#include "teletext/formats/reader.h"
#include "tests/unit/harness.h"

static const char pages[] =
	"PN,100\nOL,1,News 200   Sport 300   1200 or 999\nOL,3,\033MQuiz 1A0 and missing 555\n"
	"OL,5,Q:\033Xsecret 400\nOL,13,lower half  400\n"
	"OL,24,\033ANews   \033BSport\nFL,200,300,0,0,0,400\n"
	"PN,20001\nCT,5,T\nSC,1\nOL,0,XXXXXXXXNEWS %%# %%a %d %%b %H.%M\nOL,1,first story\n"
	"PN,20002\nCT,20,T\nSC,2\nOL,1,second story in a\nOL,2,\033CCafé\n"
	"PN,20003\nSC,3\nOL,1,third story\n"
	"PN,300\nOL,0,XXXXXXXXOld header              09:00:00\nOL,1,Sport %t+04\nFL,100\n"
	"PN,1A0\nOL,1,hidden answer\n"
	"PN,400\nOL,1,cafe index\n"
	"PN,7FE\nPF,6,3\nOL,1,@@@\n";

static struct service *service;
static struct viewer viewer;
static int64_t now;

static int keep(UNUSED void *user, const struct page *page, struct error *error)
{
	return service_add(service, page, error);
}

static void start(void)
{
	service_destroy(service);
	service = service_create();
	ck_assert_int_eq(page_read("pages", pages, sizeof(pages) - 1,
				   &(struct page_sink){ .page = keep }, NULL),
			 0);
	now = 1000;
	viewer_start(&viewer, service, PAGE_NONE, now);
}

static bool press_key(struct key key)
{
	bool used = viewer_key(&viewer, &key, now);

	viewer_tick(&viewer, now);
	return used;
}

/* Text, in which ^ _ < > are the arrows, ! is OK and ~ is Back. */
static void press(const char *keys)
{
	static const enum keysym syms[128] = {
		['^'] = KEYSYM_UP,    ['_'] = KEYSYM_DOWN,  ['<'] = KEYSYM_LEFT,
		['>'] = KEYSYM_RIGHT, ['!'] = KEYSYM_ENTER, ['~'] = KEYSYM_ESCAPE,
	};

	for (; *keys; keys++)
		press_key((struct key){ .sym = syms[(int)*keys], .text = (uint32_t)*keys });
}

static void pass(int64_t milliseconds)
{
	now += milliseconds;
	viewer_tick(&viewer, now);
}

static const struct page_cells *picture(void)
{
	static struct page_cells cells;
	struct moment moment = { .now = now, .utc = 1700000000 + now / 1000 };

	gmtime_r(&moment.utc, &moment.local);
	viewer_draw(&viewer, &moment, &cells);
	return &cells;
}

/* The text of some rows, trimmed; or only of what is highlighted in them. */
static const char *text_of(int from, int to, bool highlighted)
{
	static char text[4 * PAGE_CELLS];
	const struct page_cells *cells = picture();
	struct buffer found = { 0 };

	for (int y = from; y < to; y++)
		for (int x = 0; x < PAGE_COLS; x++)
			if (page_cell_text(&cells->at[y][x]) &&
			    (!highlighted || cells->at[y][x].bg == PAGE_RED))
				buffer_add_utf8(&found, page_cell_text(&cells->at[y][x]));
	text_copy(text, sizeof(text), buffer_text(&found));
	buffer_free(&found);
	return text_trim(text);
}

#define assert_row(y, text) ck_assert_str_eq(text_of(y, (y) + 1, false), text)
#define assert_shows(text) assert_contains(text_of(0, PAGE_ROWS, false), text)
#define assert_highlighted(text) ck_assert_str_eq(text_of(0, PAGE_ROWS, true), text)
#define assert_page(wanted) ck_assert_uint_eq(viewer.tuner.at.number, wanted)

TEST(digits_show_in_the_header_until_there_are_three)
{
	start();
	press("093");
	assert_shows("P3--");
	press("0");
	assert_shows("P30-");
	assert_page(0x100);
	press_key((struct key){ .sym = KEYSYM_BACKSPACE });
	assert_shows("P3--");
	press("00");
	assert_page(0x300);
	press("1a0");
	assert_row(1, "hidden answer");
}

TEST(an_unfinished_number_is_dropped_by_back_time_or_another_key)
{
	start();
	press("2~");
	assert_shows("P100");
	ck_assert(!viewer.leaving);
	press("2");
	pass(10000);
	assert_shows("P100");
	press("3^");
	assert_page(0x200);
}

TEST(every_header_has_a_running_clock)
{
	start();
	assert_row(0, "P100     tvcon 100 Tue 14 Nov   22:13:21");
	pass(1000);
	assert_shows("22:13:22");
	press("200");
	assert_row(0, "P200.01 NEWS 200 Tue 14 Nov 22.13");
	press("300");
	assert_row(0, "P300    Old header              22:13:22");
	assert_row(1, "Sport 00:13");
}

TEST(next_previous_colours_index_and_back)
{
	start();
	press("^^");
	assert_page(0x300);
	assert_row(24, "100");
	press("r_");
	assert_page(0x400);
	press("i");
	assert_page(0x100);
	press("y");
	assert_shows("leads nowhere");
	pass(3000);
	assert_row(24, "News    Sport");
	press_key((struct key){ .sym = KEYSYM_GREEN, .remote = true });
	assert_page(0x300);
	press("~i");
	assert_page(0x400);
	press("~~~~~");
	assert_page(0x200);
	press("~");
	ck_assert(!viewer.leaving);
	press("~");
	ck_assert(viewer.leaving);
}

TEST(a_carousel_turns_at_each_subpages_own_time_unless_held)
{
	start();
	ck_assert(viewer_tick(&viewer, now) == INT64_MAX);
	press("200");
	pass(4999);
	assert_row(1, "first story");
	ck_assert_int_eq(viewer_tick(&viewer, now), now + 1);
	pass(1);
	assert_shows("P200.02");
	pass(19999);
	press("h");
	pass(100000);
	assert_shows("HOLD.02");
	press("h");
	pass(20000);
	assert_row(1, "third story");
	press(">");
	assert_shows("HOLD.01");
	press("<<");
	assert_shows("HOLD.02");
}

TEST(a_carousel_waits_while_a_prompt_is_open)
{
	start();
	press("200!");
	pass(30000);
	press("~");
	pass(4000);
	assert_row(1, "first story");
}

TEST(reveal_and_zoom_last_until_the_next_page)
{
	start();
	assert_row(5, "Q:");
	press("v");
	assert_row(5, "Q: secret 400");
	press("z");
	assert_row(9, "Q: secret 400");
	ck_assert(picture()->at[10][0].look & LOOK_ZOOM_BOTTOM);
	press("z");
	assert_row(1, "lower half  400");
	press("z");
	assert_row(13, "lower half  400");
	press("z^_");
	assert_row(5, "Q:");
}

TEST(a_missing_page_says_so_and_offers_its_neighbours)
{
	start();
	press("250");
	assert_shows("Page 250 is not in this service");
	press("g");
	assert_page(0x300);
	press("~");
	assert_page(0x100);
	press("7fe");
	assert_shows("holds data");
}

TEST(a_broadcast_is_followed_until_a_page_is_chosen)
{
	struct page page;

	start();
	service_destroy(service);
	service = service_create();
	viewer_start(&viewer, service, PAGE_NONE, now);
	viewer.live = true;
	assert_shows("Page 100 has not arrived yet");
	for (unsigned number = 0x500; number >= 0x100; number -= 0x100) {
		page_init(&page, number);
		service_add(service, &page, NULL);
		tuner_follow(&viewer.tuner, service);
		assert_page(MAX(number, 0x300));
		if (number == 0x300)
			press("300");
	}
}

TEST(arrows_and_ok_pick_the_numbers_that_lead_somewhere)
{
	static const char *const order[] = { "200", "300", "1A0", "400", "News", "Sport", "Go" };

	start();
	press("!");
	for (size_t i = 0; i < ARRAY_LEN(order); i++, press(">"))
		assert_highlighted(order[i]);
	ck_assert_uint_eq(picture()->at[0][3].bg, PAGE_RED);
	press("__");
	assert_highlighted("1A0");
	ck_assert_uint_eq(picture()->at[4][6].bg, PAGE_RED);
	press("!");
	assert_page(0x1A0);
	press("~!__>>!");
	assert_page(0x300);
}

TEST(arrows_and_ok_reach_every_tool)
{
	start();
	press("400!");
	assert_highlighted("Go");
	press("!__>^_!");
	assert_page(0x200);
	press("!>>!");
	assert_shows("HOLD");
	press("!>!");
	assert_page(0x100);
	press("!<<<<<!");
	assert_row(5, "Q: secret 400");
	press("!<<<<!!!");
	assert_row(1, "lower half  400");
	press("~!<<!");
	assert_shows("This help");
	press("!!<!");
	ck_assert(viewer.leaving);
}

TEST(arrows_and_ok_can_spell_a_search)
{
	start();
	press("!<<<!>>>!<<!!");
	assert_row(23, "Find: CAA_");
	press("<<!__<<<<<!");
	assert_row(23, "Find: CAF_");
	press("^!");
	assert_highlighted("Caf");
}

TEST(search_ignores_case_accents_and_row_ends_and_goes_round)
{
	start();
	press("fCAFE!");
	assert_shows("HOLD.02");
	assert_highlighted("Café");
	press("n");
	assert_page(0x400);
	press("f!");
	assert_page(0x200);
	press("fin  a caf!");
	assert_highlighted("inaCaf");
	press("fsecret!");
	assert_shows("Not found");
	press("fanswer!");
	assert_shows("Not found");
	assert_page(0x200);
}

TEST(a_headless_page_has_a_header_only_just_after_a_key)
{
	struct page page;

	start();
	page_init(&page, 0x500);
	page.flags = PAGE_HEADLESS;
	page_print(&page, 0, 0, "top row");
	service_add(service, &page, NULL);
	press("500");
	assert_shows("P500");
	pass(3000);
	assert_row(0, "top row");
}

TEST(held_and_modified_keys_do_not_act)
{
	start();
	ck_assert(!press_key((struct key){ .text = 'r', .modifiers = MODIFIER_CTRL }));
	ck_assert(!press_key((struct key){ .text = 'x' }));
	press("2");
	press_key((struct key){ .text = '2', .repeat = true });
	assert_shows("P2--");
	press("~");
	press_key((struct key){ .sym = KEYSYM_ENTER, .repeat = true });
	assert_highlighted("");
	press_key((struct key){ .sym = KEYSYM_UP, .repeat = true });
	assert_page(0x200);
}

static void start_cycle(const char *list, unsigned seconds)
{
	struct service_options options;
	struct page page;

	start();
	options_init(&options);
	text_copy(options.cycle, sizeof(options.cycle), list);
	options.cycle_seconds = (uint16_t)seconds;
	options_to_page(&options, &page);
	service_add(service, &page, NULL);
	pass(0);
}

TEST(a_cycle_shows_every_subpage_for_its_time_and_waits_for_someone_at_the_keys)
{
	start_cycle("200,400", 0);
	assert_shows("first story");
	pass(5000);
	pass(19999);
	assert_shows("second story");
	pass(1);
	assert_shows("third story");
	pass(20000);
	assert_page(0x400);
	press("300");
	pass(59999);
	assert_page(0x300);
	pass(1);
	assert_page(0x200);
}

TEST(a_cycle_may_set_the_pace)
{
	start_cycle("300,100", 2);
	ck_assert_int_eq(viewer_tick(&viewer, now), now + 2000);
	pass(2000);
	assert_page(0x100);
}

static void send(unsigned subcode, unsigned flags, const char *text)
{
	int on = tuner_subcode(&viewer.tuner);
	struct page page;

	page_init(&page, 0x500);
	page.subcode = (uint16_t)subcode;
	page.flags = (uint16_t)flags;
	page_print(&page, 1, 0, "%s", text);
	service_add(service, &page, NULL);
	tuner_keep(&viewer.tuner, on);
	pass(0);
}

TEST(a_live_carousel_turns_with_the_broadcast_unless_it_is_held)
{
	start();
	viewer.live = true;
	send(2, PAGE_UPDATE, "two");
	send(3, PAGE_UPDATE, "three");
	press("500");
	pass(99000);
	assert_row(1, "three");
	press("h");
	send(1, PAGE_UPDATE, "one");
	assert_row(1, "three");
	press("h");
	assert_row(1, "one");
	send(1, PAGE_WITHDRAWN, "");
	assert_row(1, "three");
}

TEST(top_gives_links_and_contents_to_pages_without_fastext)
{
	static const char tables[] = "PN,1F0\nPF,8,3\nOL,1,D\nOL,3,@@@@@@@@@@@@@@@@@@@@F\nOL,6,H\n"
				     "OL,8,@@@@@@@@@@@@@@@@@@@@D\nOL,21,AOA@@@@B\n"
				     "PN,1F1\nPF,9,4\nOL,1,B@@@@@@@Stories     D@@@@@@@Food\n";
	struct page options;

	start();
	page_read("top", tables, sizeof(tables) - 1, &(struct page_sink){ .page = keep }, NULL);
	assert_row(24, "News    Sport");
	press("400");
	assert_row(24, "-300  +100   100           100");
	press("200");
	assert_row(24, "-100  +300   Food          Food");
	press("b");
	assert_page(0x400);
	options_init_page(&options);
	page_set_link(&options, LINK_INDEX, 0x300, SUBCODE_ANY);
	service_add(service, &options, NULL);
	press("i");
	assert_page(0x300);
	press("i");
	assert_shows("200  Stories");
	assert_shows("400 Food");
}

TEST(mix_needs_a_wallpaper_and_lasts_from_page_to_page)
{
	start();
	press("m");
	ck_assert(!viewer.mixed);
	assert_contains(viewer.message, "--behind");
	viewer.has_wallpaper = true;
	press("m200");
	ck_assert(viewer.mixed);
	press_key((struct key){ .sym = KEYSYM_MIX });
	ck_assert(!viewer.mixed);
}
