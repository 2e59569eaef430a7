#include "daemon/worker/view/pages/pages.h"

#include <errno.h>

#include "base/language.h"
#include "base/memory.h"
#include "daemon/worker/view/log/log.h"
#include "daemon/worker/view/pages/builtin.h"
#include "daemon/worker/view/pages/journal.h"
#include "daemon/worker/view/pages/transmitter.h"
#include "daemon/worker/view/pages/viewer.h"
#include "parser/teletext/draw.h"
#include "parser/teletext/region.h"

/* In milliseconds. A broadcast brings dozens of pages a second, and few of them are on show. */
enum { SECOND = 1000, BROADCAST_DELAY = 40 };
enum { LARGE_SERVICE = 100 };

struct sent {
	struct service *service;
	const struct call *sender; /* While it is connected. */
};

struct pages {
	struct view view;
	struct viewer viewer;
	int left_panel; /* The columns before the page. */
	struct timer timer;
	bool shown, behind;

	struct sent on_air, loading;
	struct origin origin; /* Of `on_air`. */
	struct journal journal;
	bool builtin;	 /* `on_air` is the built-in service. */
	bool kernel_log; /* The screen holds its boot messages. */
	time_t made_at;	 /* When it was last made. */
	struct facts facts;
	struct transmitter transmitter;
};

static struct pages *pages_of(struct view *view)
{
	return CONTAINER_OF(view, struct pages, view);
}

/* A service is many small blocks, which the C library would otherwise keep from the system. */
static void drop(struct sent *sent)
{
	bool large = sent->service && service_size(sent->service) > LARGE_SERVICE;

	service_destroy(sent->service);
	*sent = (struct sent){ 0 };
	if (large)
		memory_trim();
}

static void copy_options(struct service *service, const struct service *from)
{
	struct page options;

	options_to_page(service_options(from), &options);
	service_add(service, &options, NULL);
}

/* With the options of `last`, unless that is NULL. False if memory runs out: nothing changes. */
static bool make_builtin(struct pages *pages, const struct service *last)
{
	bool is_seen = pages->shown || transmitter_is_on(&pages->transmitter, loop_now());
	struct view *log = is_seen ? view_find(&pages->view, VIEW_LOG) : NULL;

	if (is_seen)
		facts_gather(&pages->facts);
	for (int age = 0; age < FACTS_BOOT_LINES; age++)
		pages->facts.boot_lines[age] = log ? log_boot_line(log, age) : NULL;

	struct service *service = builtin_create(&pages->facts);

	if (!service)
		return false;
	if (last)
		copy_options(service, last);
	drop(&pages->on_air);
	pages->on_air.service = service;
	pages->builtin = true;
	pages->origin = (struct origin){ 0 };
	pages->transmitter.is_relaying = false;
	journal_reset(&pages->journal);
	tuner_follow(&pages->viewer.tuner, service);
	return true;
}

static void renew_builtin(struct pages *pages, time_t utc)
{
	if (pages->builtin && pages->made_at != utc && make_builtin(pages, pages->on_air.service))
		pages->made_at = utc;
}

static void take_settings(struct pages *pages)
{
	const struct settings *settings = pages->view.settings;

	pages->viewer.level = settings->teletext_level;
	pages->viewer.region = settings->teletext_region < 0
				       ? region_of_language(language_of_environment())
				       : (unsigned)settings->teletext_region;
}

/* Draws what is due now, and sets the timer for the next second or whatever comes sooner. */
static void refresh(void *user)
{
	struct pages *pages = user;
	struct page_cells cells;

	/* Out of sight there is nothing to draw, but there may be something to save. */
	if (!pages->shown) {
		view_redraw(&pages->view);
		return;
	}

	struct moment moment = clock_moment();

	renew_builtin(pages, moment.utc);
	take_settings(pages);

	int64_t due = viewer_tick(&pages->viewer, moment.now);

	viewer_draw(&pages->viewer, &moment, &cells);
	pages->left_panel = cells.style.left;
	page_fit_screen(&cells, pages->view.screen);
	page_colour_screen(&cells, pages->view.screen);

	int64_t flash = page_draw(&cells, pages->view.screen, moment.now);

	pages->kernel_log = pages->builtin && pages->viewer.tuner.at.number == BUILTIN_BOOT;
	pages->behind = false;
	view_redraw(&pages->view);
	timer_start(&pages->timer, MIN(MIN(due, flash) - moment.now, SECOND - moment.milliseconds));
}

static void finish(struct view *view)
{
	struct pages *pages = pages_of(view);

	timer_stop(&pages->timer);
	transmitter_stop(&pages->transmitter);
	drop(&pages->on_air);
	drop(&pages->loading);
	journal_reset(&pages->journal);
	screen_destroy(view->screen);
}

static int init(struct view *view)
{
	struct pages *pages = pages_of(view);

	view->screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, view->theme);
	timer_init(&pages->timer, view->loop, refresh, pages);
	if (!view->screen || !make_builtin(pages, NULL)) {
		finish(view);
		return -ENOMEM;
	}
	page_prepare_screen(view->screen);
	return 0;
}

static void set_shown(struct view *view, bool shown)
{
	struct pages *pages = pages_of(view);

	pages->shown = shown;
	pages->viewer.mode = VIEWER_READING;
	pages->viewer.tuner.since = loop_now();
	timer_stop(&pages->timer);
	refresh(pages);
}

static bool press(struct view *view, const struct key *key)
{
	struct pages *pages = pages_of(view);
	bool used = viewer_key(&pages->viewer, key, loop_now());

	if (pages->viewer.leaving)
		view_leave(view);
	refresh(pages);
	return used;
}

static bool click(struct view *view, int y, int x)
{
	struct pages *pages = pages_of(view);

	return viewer_point(&pages->viewer, y, x - pages->left_panel) &&
	       press(view, &(struct key){ .sym = KEYSYM_ENTER });
}

static int configure(struct view *view, UNUSED const struct settings *before)
{
	if (!view->settings->vbi)
		transmitter_stop(&pages_of(view)->transmitter);
	refresh(pages_of(view));
	return 0;
}

static void apply_theme(struct view *view)
{
	screen_apply_theme(view->screen);
	page_prepare_screen(view->screen);
	refresh(pages_of(view));
}

/* The built-in service is made anew, so only its options are kept. */
static void keep_builtin(struct pages *pages, struct snapshot *snapshot)
{
	struct service *options =
		snapshot->loading ? journal_load(NULL, snapshot) : service_create();

	if (!options) {
		snapshot->failed = true;
	} else if (snapshot->loading) {
		snapshot_check(snapshot, make_builtin(pages, options));
	} else {
		copy_options(options, pages->on_air.service);
		journal_save(&(struct journal){ 0 }, options, snapshot);
	}
	service_destroy(options);
}

static void load_service(struct pages *pages, struct snapshot *snapshot)
{
	struct service *service =
		journal_load(pages->builtin ? NULL : pages->on_air.service, snapshot);

	if (!service)
		return;
	if (service != pages->on_air.service)
		drop(&pages->on_air);
	pages->on_air.service = service;
	pages->builtin = false;
	viewer_start(&pages->viewer, service, PAGE_NONE, loop_now());
}

static void keep(struct view *view, struct snapshot *snapshot)
{
	struct pages *pages = pages_of(view);
	bool builtin = pages->builtin;

	snapshot_bool(snapshot, &builtin);
	if (builtin)
		keep_builtin(pages, snapshot);
	else if (snapshot->loading)
		load_service(pages, snapshot);
	else
		journal_save(&pages->journal, pages->on_air.service, snapshot);
	snapshot_raw(snapshot, pages->origin.uid);
	snapshot_raw(snapshot, pages->origin.number);
	snapshot_bool(snapshot, &pages->origin.is_feed);
	viewer_snapshot(&pages->viewer, snapshot);
	if (snapshot->loading && snapshot->failed)
		pages_turn(view, PAGE_NONE);
	else if (snapshot->loading)
		refresh(pages);
}

static bool shows_kernel_log(struct view *view)
{
	return pages_of(view)->kernel_log;
}

const struct view_type pages_view_type = {
	.size = sizeof(struct pages),
	.init = init,
	.finish = finish,
	.shown = set_shown,
	.key = press,
	.click = click,
	.configure = configure,
	.snapshot = keep,
	.apply_theme = apply_theme,
	.shows_kernel_log = shows_kernel_log,
};

static int superseded(struct error *error)
{
	return error_set(error, -ECANCELED, "another `tvcon page` has taken over the TV");
}

int pages_begin(struct view *view, const struct call *sender, bool edition, struct error *error)
{
	struct pages *pages = pages_of(view);

	if (edition && pages->on_air.sender != sender)
		return superseded(error);
	drop(&pages->loading);
	pages->loading = (struct sent){ service_create(), sender };
	if (pages->loading.service)
		return 0;
	pages->loading.sender = NULL;
	return error_set(error, -ENOMEM, "the daemon has no memory for pages");
}

int pages_add(struct view *view, const struct call *sender, const struct page *page,
	      struct error *error)
{
	struct pages *pages = pages_of(view);

	if (pages->loading.sender == sender)
		return service_add(pages->loading.service, page, error);
	if (pages->on_air.sender != sender || !pages->viewer.live)
		return superseded(error);

	int subcode = tuner_subcode(&pages->viewer.tuner);
	int result = service_add(pages->on_air.service, page, error);

	if (result == 0)
		journal_add(&pages->journal, pages->on_air.service, page);
	tuner_keep(&pages->viewer.tuner, subcode);
	if (!pages->shown)
		view_redraw(view);
	else if (!pages->behind)
		timer_start(&pages->timer, BROADCAST_DELAY);
	pages->behind = true;
	return result;
}

bool pages_are_from(struct view *view, const struct origin *origin)
{
	const struct origin *last = &pages_of(view)->origin;

	return last->is_feed && origin->is_feed && last->uid == origin->uid &&
	       last->number == origin->number;
}

int pages_commit(struct view *view, const struct call *sender, const struct origin *origin,
		 bool live, struct error *error)
{
	struct pages *pages = pages_of(view);
	bool edition = pages->on_air.sender == sender || pages_are_from(view, origin);

	if (pages->loading.sender != sender)
		return superseded(error);

	int result = service_place_strays(pages->loading.service, error);

	if (result < 0)
		return result;
	drop(&pages->on_air);
	pages->on_air = pages->loading;
	pages->loading = (struct sent){ 0 };
	pages->builtin = false;
	pages->origin = *origin;
	pages->transmitter.is_relaying = false;
	journal_reset(&pages->journal);
	if (edition)
		tuner_follow(&pages->viewer.tuner, pages->on_air.service);
	else
		viewer_start(&pages->viewer, pages->on_air.service, origin->number, loop_now());
	pages->viewer.live = live;
	refresh(pages);
	return 0;
}

void pages_forget(struct view *view, const struct call *sender)
{
	struct pages *pages = pages_of(view);

	if (pages->loading.sender == sender)
		drop(&pages->loading);
	if (pages->on_air.sender == sender) {
		pages->on_air.sender = NULL;
		pages->transmitter.is_relaying = false;
		pages->viewer.live = false;
		refresh(pages);
	}
}

void pages_adjust(struct view *view, const struct page *options)
{
	struct pages *pages = pages_of(view);

	service_add(pages->on_air.service, options, NULL);
	journal_add(&pages->journal, pages->on_air.service, options);
	viewer_restart_cycle(&pages->viewer);
	refresh(pages);
}

void pages_turn(struct view *view, unsigned number)
{
	struct pages *pages = pages_of(view);
	bool live = pages->viewer.live && number != PAGE_NONE;

	if (number == PAGE_NONE && make_builtin(pages, NULL))
		pages->made_at = 0;
	viewer_start(&pages->viewer, pages->on_air.service, number, loop_now());
	pages->viewer.live = live;
	refresh(pages);
}

bool pages_has(struct view *view, unsigned number)
{
	return service_count(pages_of(view)->on_air.service, number) > 0;
}

void pages_transmit(struct view *view, bool resumes, struct vbi_frame *frame)
{
	struct pages *pages = pages_of(view);
	struct moment moment = clock_moment();

	/* The first frame turns the transmitter on, so that the facts are gathered. */
	if (!transmitter_is_on(&pages->transmitter, moment.now))
		pages->made_at = 0;
	else
		renew_builtin(pages, moment.utc);
	take_settings(pages);
	transmitter_fill(&pages->transmitter, pages->on_air.service, pages->viewer.region, &moment,
			 resumes, frame);
}

int pages_relay(struct view *view, const struct call *sender, const void *packets, size_t size,
		struct error *error)
{
	struct pages *pages = pages_of(view);

	if (pages->on_air.sender != sender)
		return superseded(error);
	return transmitter_relay(&pages->transmitter, packets, size, loop_now());
}
