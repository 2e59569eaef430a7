/* What the next worker has after a crash, and after a logout. */
#include "daemon/worker/view/channel.h"
#include "daemon/worker/view/log/log.h"
#include "renderer/export/export.h"
#include "tests/unit/harness.h"
#include "tests/unit/stage/fixture.h"

static struct view *log_of(struct fixture *fixture)
{
	return stage_view(fixture->stage, VIEW_LOG, NULL);
}

static struct log_writer *open_writer(struct fixture *fixture, uid_t uid, const char *name)
{
	return log_writer_open(log_writers(log_of(fixture)), uid, name);
}

static void write_log(struct fixture *fixture, const char *text)
{
	struct log_writer *writer = open_writer(fixture, 0, "");

	log_writer_feed(writer, text, strlen(text));
	log_writer_finish(writer);
	log_writer_close(writer);
}

static void add_everything(struct fixture *fixture, struct buffer *out)
{
	for (int id = 0; id < VIEW_COUNT; id++) {
		struct view *view = stage_view(fixture->stage, id, NULL);

		/* Teletext shows the time. */
		if (view && id != VIEW_PAGES && !view_is_menu(view)) {
			export_screen(view->screen, EXPORT_JSON, out);
			export_screen(view->screen, EXPORT_PICTURE, out);
		}
	}
	buffer_printf(out, "%d %s", stage_current_view(fixture->stage)->id,
		      buffer_text(stage_clipboard(fixture->stage)));
}

static void assert_alike(struct fixture *one, struct fixture *other)
{
	struct buffer a = { 0 }, b = { 0 };

	add_everything(one, &a);
	add_everything(other, &b);
	ck_assert_str_eq(fixture_text(log_of(one)), fixture_text(log_of(other)));
	ck_assert(a.size == b.size && memcmp(a.data, b.data, a.size) == 0);
	buffer_free(&a);
	buffer_free(&b);
	fixture_destroy(one);
	fixture_destroy(other);
}

static const char stream[] = "one\n\033[1;31mred 日本 e\u0301\nstill\033[m red\r\033[Kno\n"
			     "\033]0;title\aplain\nlast";

TEST(a_stream_cut_anywhere_by_a_crash_arrives_whole_and_once)
{
	for (size_t cut = 1; cut < strlen(stream); cut++) {
		struct fixture *whole = fixture_create(), *fixture = fixture_create();
		struct log_writer *writer = open_writer(fixture, 0, "a");

		write_log(whole, stream);
		log_writer_feed(writer, stream, 1);
		log_writer_feed(writer, stream + 1, cut - 1);
		stage_hand_over(fixture->stage);
		log_writer_feed(writer, stream + cut, strlen(stream + cut));
		fixture_crash(fixture);
		writer = open_writer(fixture, 0, "a");
		ck_assert_uint_le(writer->taken, cut);
		log_writer_feed(writer, stream + writer->taken, strlen(stream + writer->taken));
		log_writer_close(writer);
		assert_alike(whole, fixture);
	}
}

TEST(a_stream_is_resumed_only_by_its_own_user_and_name)
{
	struct fixture *fixture = fixture_create();
	struct log_writer *writer = open_writer(fixture, 7, "a");

	log_writer_feed(writer, "text", 4);
	log_writer_finish(writer);
	fixture_crash(fixture);
	ck_assert_uint_eq(open_writer(fixture, 8, "a")->taken, 0);
	ck_assert_uint_eq(open_writer(fixture, 7, "b")->taken, 0);
	ck_assert_uint_eq(open_writer(fixture, 7, "a")->taken, 4);
	ck_assert_str_eq(fixture_text(log_of(fixture)), "text");
	fixture_destroy(fixture);
}

#define GAP "tvcond restarted: piped text may be missing here"

TEST(a_gap_is_marked)
{
	struct fixture *fixture = fixture_create();

	log_writer_feed(open_writer(fixture, 0, ""), "old client", 10);
	log_writer_feed(open_writer(fixture, 0, "a"), "new client", 10);
	fixture_crash(fixture);

	struct log_writer *writer = open_writer(fixture, 0, "a");

	log_writer_skip_to(writer, 20);
	log_writer_feed(writer, "later", 5);
	ck_assert_str_eq(fixture_text(log_of(fixture)),
			 "old client\n" GAP "\nnew client\n" GAP "\nlater");
	fixture_destroy(fixture);
}

static const char *const grids[] = { "2x30", "3x30", "15x4", "16x4", "200x60" };

TEST_EACH(the_log_survives_on_any_grid, grids)
{
	struct fixture *fixture = fixture_create();

	write_log(fixture, "hello\n");
	ck_assert_int_eq(stage_set_mode(fixture->stage, grids[_i], false, NULL), 0);
	stage_hand_over(fixture->stage);
	fixture_crash(fixture);
	ck_assert_int_eq(stage_set_mode(fixture->stage, "terminal", false, NULL), 0);
	ck_assert_str_eq(fixture_text(log_of(fixture)), "hello");
	fixture_destroy(fixture);
}

static struct fixture *with_a_log(void)
{
	struct fixture *fixture = fixture_create();

	for (int i = 0; i < 40; i++)
		write_log(fixture, "a line that is long enough to wrap in System mode\n");
	write_log(fixture, "\uE200\uE000\n");
	return fixture;
}

static struct fixture *after_a_busy_session(void)
{
	static const uint16_t rows[CELL_HEIGHT] = { 1, 2, 3, 4, 5 };
	struct fixture *fixture = with_a_log();
	struct stage *stage = fixture->stage;
	struct buffer text = { 0 };

	channel_notice(stage_current_view(stage)->channel, "private");
	buffer_add_text(&text, "private");
	ck_assert_int_eq(stage_copy(stage, &text), 0);
	ck_assert_int_eq(stage_set(stage, "palette", "amber", -1, NULL), 0);
	ck_assert_int_eq(stage_set_mode(stage, "system", false, NULL), 0);
	for (unsigned index = GLYPH_USER; index < GLYPH_COUNT; index++)
		ck_assert_int_eq(stage_define_glyph(stage, index, rows), 0);
	stage_show(stage, log_of(fixture));
	for (const char *press = "/line"; *press; press++)
		stage_key(stage, &(struct key){ .text = *press });
	stage_key(stage, &(struct key){ .sym = KEYSYM_PAGE_UP });
	return fixture;
}

TEST(a_crash_keeps_the_session)
{
	struct fixture *fixture = after_a_busy_session();

	stage_hand_over(fixture->stage);
	fixture_crash(fixture);
	ck_assert_str_eq(buffer_text(stage_clipboard(fixture->stage)), "private");
	assert_alike(fixture, after_a_busy_session());
}

TEST(a_logout_keeps_the_log_and_nothing_of_the_session)
{
	struct fixture *used = after_a_busy_session(), *fresh = with_a_log();

	fixture_log_out(used);
	for (int i = 0; i < 2; i++) {
		struct stage *stage = (i ? used : fresh)->stage;

		stage_show(stage, stage_view(stage, VIEW_LOG, NULL));
		stage_key(stage, &(struct key){ .text = 'n' });
	}
	assert_alike(used, fresh);
}
