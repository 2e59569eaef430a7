#include "daemon/worker/view/pages/pages.h"

#include <errno.h>
#include <stdio.h>

#include "base/language.h"
#include "base/text.h"
#include "daemon/worker/view/log/log.h"
#include "daemon/worker/view/pages/builtin.h"
#include "daemon/worker/view/pages/transmitter.h"
#include "daemon/worker/view/pages/viewer.h"
#include "parser/teletext/draw.h"
#include "parser/teletext/region.h"
#include "teletext/record.h"

/* In milliseconds. A broadcast brings dozens of pages a second, and few of them are on show. */
enum { SECOND = 1000, BROADCAST_DELAY = 40 };

/* How often the facts are gathered while only a template can show them. */
enum { MACHINE_SECONDS = 30 };

struct pages {
	struct view view;
	struct viewer viewer;
	int left_panel; /* The columns before the page. */
	struct timer timer;
	bool shown, behind;

	struct source_list sources;
	struct service *builtin;
	const struct service *layers[2 * SOURCES_MAX + 2];
	struct service *on_air; /* A stack of those. */
	/* By `lasts`, what commands have changed since the last whole load. */
	struct service_options adjusted[2];
	bool has_place; /* A snapshot has given the viewer one. */

	bool kernel_log; /* The screen holds the boot messages. */
	time_t made_at, gathered_at;
	struct facts facts;
	struct machine machine;
	struct transmitter transmitter;
};

static struct pages *pages_of(struct view *view)
{
	return CONTAINER_OF(view, struct pages, view);
}

static bool shows_builtin(const struct pages *pages)
{
	return pages->sources.count == pages->sources.added;
}

static void merge(struct service_options *options, const struct service_options *from)
{
	struct page page;

	options_to_page(from, &page);
	options_merge(options, &page);
}

static void gather_facts(struct pages *pages)
{
	struct facts *facts = &pages->facts;
	struct machine *machine = &pages->machine;

	facts_gather(facts);
	pages->gathered_at = facts->utc;
	*machine = (struct machine){ 0 };
	if (facts->temperature >= 0)
		snprintf(machine->temperature, sizeof(machine->temperature), "%3dC",
			 facts->temperature % 1000);
	for (int i = 0; i < facts->interface_count && !*machine->address; i++)
		if (!strchr(facts->interfaces[i].address, ':'))
			text_copy(machine->address, sizeof(machine->address),
				  facts->interfaces[i].address);
}

/* If memory runs out, the last edition stays. */
static void make_builtin(struct pages *pages)
{
	bool is_seen = pages->shown || transmitter_is_on(&pages->transmitter, loop_now());
	struct view *log = is_seen ? view_find(&pages->view, VIEW_LOG) : NULL;

	pages->facts.sources = &pages->sources;
	pages->facts.utc = time(NULL);
	if (is_seen && (shows_builtin(pages) ||
			pages->facts.utc / MACHINE_SECONDS != pages->gathered_at / MACHINE_SECONDS))
		gather_facts(pages);
	for (int age = 0; age < FACTS_BOOT_LINES; age++)
		pages->facts.boot_lines[age] = log ? log_boot_line(log, age) : NULL;

	struct service *service = builtin_create(&pages->facts);

	if (service) {
		service_destroy(pages->builtin);
		pages->builtin = service;
	}
}

/* For after any change to the sources. The viewer keeps its place. */
static void restack(struct pages *pages)
{
	const struct source_list *sources = &pages->sources;
	struct service_options options;
	size_t count = 0;

	make_builtin(pages);
	options_init(&options);
	for (; count < sources->count; count++) {
		pages->layers[count] = sources->ranked[count]->service;
		merge(&options,
		      service_options(sources->ranked[sources->count - 1 - count]->service));
	}
	if (pages->builtin)
		pages->layers[count++] = pages->builtin;
	/* A page that is added before a whole service's first does not take its place. */
	if (!options.first.number && !shows_builtin(pages) && sources->added > 0 &&
	    !sources_of_page(sources, PAGE_FIRST))
		options.first.number = (uint16_t)service_first_page(sources->base->service);
	options.level = options.region = OPTION_UNSTATED;
	if (!sources->base || sources->base->origin.lasts)
		merge(&options, &pages->adjusted[true]);
	merge(&options, &pages->adjusted[false]);
	options.machine = &pages->machine;
	service_stack(pages->on_air, pages->layers, count, &options);
	tuner_follow(&pages->viewer.tuner, pages->on_air);
}

static void renew_builtin(struct pages *pages, time_t utc)
{
	if (pages->made_at != utc)
		restack(pages);
	pages->made_at = utc;
}

/* Whether the page comes from a broadcast that is still arriving, or may yet. */
static bool is_live(const struct source_list *sources, unsigned number)
{
	const struct page_source *source = sources_of_page(sources, number);

	for (size_t i = 0; !source && i < sources->count; i++)
		if (sources->ranked[i]->is_live)
			return true;
	return source && source->is_live;
}

static void brief_viewer(struct pages *pages)
{
	const struct settings *settings = pages->view.settings;
	struct viewer *viewer = &pages->viewer;

	viewer->level = settings->teletext_level;
	viewer->region = settings->teletext_region < 0
				 ? region_of_language(language_of_environment())
				 : (unsigned)settings->teletext_region;
	viewer->live = is_live(&pages->sources, viewer->tuner.at.number) &&
		       service_count(pages->builtin, viewer->tuner.at.number) == 0;
	viewer->has_wallpaper = pages->view.theme->wallpaper;
	viewer->contents =
		pages->sources.added ? builtin_place(&pages->sources, BUILTIN_CONTENTS) : PAGE_NONE;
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
	brief_viewer(pages);

	int64_t due = viewer_tick(&pages->viewer, moment.now);

	viewer_draw(&pages->viewer, &moment, &cells);
	pages->left_panel = cells.style.left;
	page_fit_screen(&cells, pages->view.screen);
	page_colour_screen(&cells, pages->view.screen);
	page_mix_screen(&cells, pages->view.screen, pages->viewer.mixed);

	int64_t flash = page_draw(&cells, pages->view.screen, moment.now);

	pages->kernel_log =
		shows_builtin(pages) &&
		pages->viewer.tuner.at.number == builtin_place(&pages->sources, BUILTIN_BOOT);
	pages->behind = false;
	view_redraw(&pages->view);
	timer_start(&pages->timer, MIN(MIN(due, flash) - moment.now, SECOND - moment.milliseconds));
}

static void finish(struct view *view)
{
	struct pages *pages = pages_of(view);

	timer_stop(&pages->timer);
	transmitter_stop(&pages->transmitter);
	sources_release(&pages->sources);
	service_destroy(pages->builtin);
	service_destroy(pages->on_air);
	screen_destroy(view->screen);
}

static int init(struct view *view)
{
	struct pages *pages = pages_of(view);

	view->screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, view->theme);
	timer_init(&pages->timer, view->loop, refresh, pages);
	options_init(&pages->adjusted[false]);
	options_init(&pages->adjusted[true]);
	pages->on_air = service_create();
	if (pages->on_air)
		restack(pages);
	if (!view->screen || !pages->builtin) {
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

	brief_viewer(pages);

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

static void keep_options(struct service_options *options, struct snapshot *snapshot)
{
	uint8_t record[RECORD_MAX];
	struct page page;

	options_to_page(options, &page);

	size_t size =
		(size_t)snapshot_value(snapshot, (int)record_pack(&page, record), 0, RECORD_MAX);

	snapshot_bytes(snapshot, record, size);
	if (snapshot->loading && snapshot_check(snapshot, record_unpack(record, size, &page) > 0)) {
		options_init(options);
		options_merge(options, &page);
	}
}

static void keep_sources(struct pages *pages, bool lasts, struct snapshot *snapshot)
{
	sources_snapshot(&pages->sources, lasts, snapshot);
	keep_options(&pages->adjusted[lasts], snapshot);
	if (snapshot->loading)
		restack(pages);
}

static void keep_lasting(struct view *view, struct snapshot *snapshot)
{
	keep_sources(pages_of(view), true, snapshot);
}

static void keep_session(struct view *view, struct snapshot *snapshot)
{
	struct pages *pages = pages_of(view);

	keep_sources(pages, false, snapshot);
	viewer_snapshot(&pages->viewer, snapshot);
	pages->has_place = !snapshot->failed;
}

static void restored(struct view *view)
{
	struct pages *pages = pages_of(view);
	const struct page_source *base = pages->sources.base;

	if (!pages->has_place)
		viewer_start(&pages->viewer, pages->on_air, base ? base->origin.number : PAGE_NONE,
			     loop_now());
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
	.snapshot = keep_session,
	.lasting = keep_lasting,
	.restored = restored,
	.apply_theme = apply_theme,
	.shows_kernel_log = shows_kernel_log,
};

static int superseded(struct error *error)
{
	return error_set(error, -ECANCELED, "another `tvcon page` has taken over the TV");
}

/* The source that `sender` has on show, or NULL. */
static struct page_source *sent_by(const struct pages *pages, const struct call *sender)
{
	struct page_source *source = sources_of_sender(&pages->sources, sender, false);

	return source && (source->origin.is_added || source == pages->sources.base) ? source : NULL;
}

/* The sources have come or gone. A subpage that is being read stays, if it is still there. */
static void follow_sources(struct pages *pages, int subcode)
{
	pages->transmitter.is_relaying = false;
	restack(pages);
	if (subcode > 0)
		tuner_keep(&pages->viewer.tuner, subcode);
}

struct source_list *pages_sources(struct view *view)
{
	return &pages_of(view)->sources;
}

int pages_begin(struct view *view, const struct call *sender, const struct origin *origin,
		bool edition, struct error *error)
{
	struct pages *pages = pages_of(view);

	if (edition && !sent_by(pages, sender))
		return superseded(error);
	return sources_begin(&pages->sources, sender, origin, error);
}

int pages_add(struct view *view, const struct call *sender, const struct page *page,
	      struct error *error)
{
	struct pages *pages = pages_of(view);
	struct page_source *source = sources_of_sender(&pages->sources, sender, true);

	if (source)
		return sources_add(&pages->sources, source, page, error);
	source = sent_by(pages, sender);
	if (!source || !source->is_live)
		return superseded(error);

	int subcode = tuner_subcode(&pages->viewer.tuner);
	int result = sources_add(&pages->sources, source, page, error);

	if (page->flags & PAGE_OPTIONS || service_count(pages->builtin, page->number) > 0)
		restack(pages);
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
	const struct page_source *base = pages_of(view)->sources.base;

	return base && base->origin.is_feed && origin->is_feed && base->origin.uid == origin->uid &&
	       base->origin.number == origin->number;
}

static void forget_adjustments(struct pages *pages, bool lasts)
{
	options_init(&pages->adjusted[false]);
	if (lasts)
		options_init(&pages->adjusted[true]);
}

int pages_commit(struct view *view, const struct call *sender, const struct origin *origin,
		 unsigned manner, struct error *error)
{
	struct pages *pages = pages_of(view);
	struct page_source *source = sources_of_sender(&pages->sources, sender, true);
	const struct page_source *base = pages->sources.base;
	bool resumes = manner & COMMIT_RESUMES;
	bool keeps_place = origin->is_added || resumes || sent_by(pages, sender) ||
			   pages_are_from(view, origin);
	int subcode = tuner_subcode(&pages->viewer.tuner);

	if (!source || (resumes && !origin->is_added && base && base->origin.since > origin->since))
		return superseded(error);
	source->origin = *origin;
	source->is_live = manner & COMMIT_LIVE;
	/* A broadcast that was cut off goes on from the pages that it had sent. */
	if (resumes && source->is_live)
		sources_inherit(&pages->sources, source);

	int result = sources_commit(&pages->sources, source, error);

	if (result == 0 && !origin->is_added && !resumes)
		forget_adjustments(pages, origin->lasts);
	follow_sources(pages, subcode);
	if (result == 0 && !keeps_place)
		viewer_start(&pages->viewer, pages->on_air, origin->number, loop_now());
	refresh(pages);
	return result;
}

void pages_remove(struct view *view, struct page_source *source)
{
	struct pages *pages = pages_of(view);
	int subcode = tuner_subcode(&pages->viewer.tuner);

	sources_drop(&pages->sources, source);
	follow_sources(pages, subcode);
	refresh(pages);
}

void pages_forget(struct view *view, const struct call *sender)
{
	struct pages *pages = pages_of(view);
	struct page_source *source = sources_of_sender(&pages->sources, sender, true);

	if (source)
		sources_drop(&pages->sources, source);
	while ((source = sources_of_sender(&pages->sources, sender, false))) {
		pages->transmitter.is_relaying &= !source->is_live;
		source->sender = NULL;
		source->is_live = false;
		refresh(pages);
	}
}

void pages_adjust(struct view *view, const struct page *options, bool lasts)
{
	struct pages *pages = pages_of(view);

	options_merge(&pages->adjusted[false], options);
	if (lasts)
		options_merge(&pages->adjusted[true], options);
	restack(pages);
	viewer_restart_cycle(&pages->viewer);
	refresh(pages);
}

void pages_turn(struct view *view, unsigned number)
{
	struct pages *pages = pages_of(view);

	viewer_start(&pages->viewer, pages->on_air, number, loop_now());
	refresh(pages);
}

int pages_show_builtin(struct view *view, const struct origin *origin, struct error *error)
{
	struct pages *pages = pages_of(view);
	int result = sources_cover(&pages->sources, origin, error);

	if (result < 0)
		return result;
	forget_adjustments(pages, origin->lasts);
	follow_sources(pages, 0);
	pages->made_at = 0;
	pages_turn(view, PAGE_NONE);
	return 0;
}

bool pages_has(struct view *view, unsigned number)
{
	return service_count(pages_of(view)->on_air, number) > 0;
}

bool pages_may_come(struct view *view, unsigned number)
{
	return is_live(&pages_of(view)->sources, number);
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
	brief_viewer(pages);
	transmitter_fill(&pages->transmitter, pages->on_air, pages->viewer.region, &moment, resumes,
			 frame);
}

int pages_relay(struct view *view, const struct call *sender, const void *packets, size_t size,
		struct error *error)
{
	struct pages *pages = pages_of(view);

	if (!sent_by(pages, sender))
		return superseded(error);
	/* Its own packets would leave no room for the pages of other sources. */
	if (pages->sources.added > 0)
		return 0;
	return transmitter_relay(&pages->transmitter, packets, size, loop_now());
}
