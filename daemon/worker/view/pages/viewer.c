#include "daemon/worker/view/pages/viewer.h"

#include <limits.h>
#include <string.h>

#include "teletext/top.h"

/* In milliseconds: how long a message stays, and how long a prompt waits for the next key. */
enum { NEWS_TIME = 3000, DIGIT_PATIENCE = 10000, PROMPT_PATIENCE = 60000 };

void viewer_start(struct viewer *viewer, const struct service *service, unsigned number,
		  int64_t now)
{
	*viewer = (struct viewer){ .now = now, .level = LEVEL_2_5 };
	tuner_start(&viewer->tuner, service, number, now);
}

void viewer_snapshot(struct viewer *viewer, struct snapshot *snapshot)
{
	struct tuner *tuner = &viewer->tuner;

	tuner->at.number =
		(unsigned)snapshot_value(snapshot, (int)tuner->at.number, PAGE_FIRST, PAGE_LAST);
	snapshot_int(snapshot, &tuner->at.index, 0, INT_MAX);
	snapshot_bool(snapshot, &tuner->chosen);
	snapshot_bool(snapshot, &tuner->held);
	snapshot_bool(snapshot, &viewer->revealed);
	snapshot_bool(snapshot, &viewer->mixed);
	viewer->zoom = snapshot_value(snapshot, viewer->zoom, ZOOM_NONE, ZOOM_BOTTOM);
	snapshot_int(snapshot, &viewer->cycle.item, 0, CYCLE_TEXT_MAX);
	viewer->cycle.number =
		(unsigned)snapshot_value(snapshot, (int)viewer->cycle.number, PAGE_NONE, PAGE_LAST);
	tuner_follow(tuner, tuner->service);
}

/* A new page starts plain, as on a set. */
static void forget_page(struct viewer *viewer)
{
	viewer->zoom = ZOOM_NONE;
	viewer->revealed = viewer->marked = false;
}

static void go(struct viewer *viewer, unsigned number, int index)
{
	tuner_go(&viewer->tuner, (struct tuning){ number, index }, viewer->now);
	forget_page(viewer);
}

/* A link to one subpage holds it. */
static void follow(struct viewer *viewer, struct page_link link)
{
	int index = link.subcode == SUBCODE_ANY || link.subcode == 0
			    ? -1
			    : service_find(viewer->tuner.service, link.number, link.subcode);

	go(viewer, link.number, MAX(index, 0));
	viewer->tuner.held = index >= 0;
}

/* From the first page, the index is the contents that TOP gives, where there are any. */
static unsigned index_page(const struct viewer *viewer)
{
	unsigned first = service_first_page(viewer->tuner.service);
	struct page table;

	return viewer->tuner.at.number == first && top_get_table(viewer->tuner.service, &table)
		       ? TOP_TABLE
		       : first;
}

static void follow_key(struct viewer *viewer, int key)
{
	struct page page;

	viewer_get_page(viewer, &page);
	if (key == LINK_INDEX && viewer->contents &&
	    viewer->tuner.at.number == service_first_page(viewer->tuner.service))
		go(viewer, viewer->contents, 0);
	else if (page.links[key].number)
		follow(viewer, page.links[key]);
	else if (key == LINK_INDEX)
		go(viewer, index_page(viewer), 0);
	else
		viewer->message = " That colour leads nowhere from here";
}

static void step_page(struct viewer *viewer, int direction)
{
	unsigned number = service_step(viewer->tuner.service, viewer->tuner.at.number, direction);

	if (number)
		go(viewer, number, 0);
}

static void step_subpage(struct viewer *viewer, int direction)
{
	if (tuner_count(&viewer->tuner) < 2) {
		viewer->message = " This page has no subpages";
		return;
	}
	tuner_turn(&viewer->tuner, direction, viewer->now);
	viewer->tuner.held = viewer->tuner.chosen = true;
}

static void go_back(struct viewer *viewer, UNUSED int argument)
{
	if (viewer->zoom != ZOOM_NONE)
		viewer->zoom = ZOOM_NONE;
	else if (tuner_go_back(&viewer->tuner, viewer->now))
		forget_page(viewer);
	else
		viewer->leaving = true;
}

static void leave(struct viewer *viewer, UNUSED int argument)
{
	viewer->leaving = true;
}

static void hold(struct viewer *viewer, UNUSED int argument)
{
	viewer->tuner.held = !viewer->tuner.held;
	viewer->tuner.chosen = true;
	viewer->tuner.since = viewer->now;
}

static void reveal(struct viewer *viewer, UNUSED int argument)
{
	viewer->revealed = !viewer->revealed;
}

static void zoom(struct viewer *viewer, UNUSED int argument)
{
	viewer->zoom = (viewer->zoom + 1) % ZOOMS;
}

static void mix(struct viewer *viewer, UNUSED int argument)
{
	viewer->mixed = viewer->has_wallpaper && !viewer->mixed;
	if (!viewer->has_wallpaper)
		viewer->message = " No picture: see tvcon show --behind";
}

static void ask(struct viewer *viewer, UNUSED int argument)
{
	viewer->mode = VIEWER_ASKING;
	query_open(&viewer->query);
}

static void find(struct viewer *viewer, int again)
{
	struct tuning at = viewer->tuner.at;

	if (viewer->query.line.length == 0) {
		ask(viewer, 0);
	} else if (search_service(viewer->tuner.service, viewer->level, viewer->region,
				  &viewer->query, again, &at)) {
		go(viewer, at.number, at.index);
		viewer->tuner.held = tuner_count(&viewer->tuner) > 1;
		viewer->marked = true;
	} else {
		viewer->message = " Not found on any page";
	}
}

static void help(struct viewer *viewer, UNUSED int argument)
{
	viewer->mode = VIEWER_HELPING;
}

static void dial(struct viewer *viewer, UNUSED int argument)
{
	viewer->mode = VIEWER_ENTERING;
	entry_start_dialling(&viewer->entry, viewer->tuner.at.number);
}

/* Keeps the selected target in the half that a zoom shows. */
static void select_target(struct viewer *viewer, const struct picker *picker, int index)
{
	int y = picker->targets[index].y;

	viewer->selected = index;
	if (viewer->zoom != ZOOM_NONE && y > 0)
		viewer->zoom = y <= ZOOM_ROWS ? ZOOM_TOP : ZOOM_BOTTOM;
}

/* While zoomed it opens where it was left, which is on Zoom if that is how the zoom came about. */
static void pick(struct viewer *viewer, UNUSED int argument)
{
	struct picker picker;
	int last = viewer_scan(viewer, &picker);

	viewer->mode = VIEWER_PICKING;
	if (viewer->zoom == ZOOM_NONE)
		viewer->selected = picker.first_on_page;
	else if (!picker.targets[last].tool)
		viewer->selected = 0;
}

static const struct binding {
	void (*action)(struct viewer *viewer, int argument);
	int argument;
	const char *letters;
	enum keysym syms[3]; /* Any that are left over are KEYSYM_TEXT. */
	bool repeats;
} bindings[] = {
	{ step_page, 1, "+=", { KEYSYM_UP, KEYSYM_PAGE_UP, KEYSYM_CHANNEL_UP }, true },
	{ step_page, -1, "-", { KEYSYM_DOWN, KEYSYM_PAGE_DOWN, KEYSYM_CHANNEL_DOWN }, true },
	{ step_subpage, 1, "", { KEYSYM_RIGHT }, true },
	{ step_subpage, -1, "", { KEYSYM_LEFT }, true },
	{ follow_key, LINK_RED, "rR", { KEYSYM_RED, KEYSYM_F1 }, false },
	{ follow_key, LINK_GREEN, "gG", { KEYSYM_GREEN, KEYSYM_F1 + 1 }, false },
	{ follow_key, LINK_YELLOW, "yY", { KEYSYM_YELLOW, KEYSYM_F1 + 2 }, false },
	{ follow_key, LINK_CYAN, "bBcC", { KEYSYM_BLUE, KEYSYM_F1 + 3 }, false },
	{ follow_key, LINK_INDEX, "iI", { KEYSYM_INDEX, KEYSYM_HOME }, false },
	{ go_back, 0, "", { KEYSYM_ESCAPE, KEYSYM_BACKSPACE }, false },
	{ hold, 0, "hH ", { KEYSYM_HOLD }, false },
	{ reveal, 0, "vV", { KEYSYM_INFO }, false },
	{ zoom, 0, "zZ", { KEYSYM_ZOOM }, false },
	{ mix, 0, "mM", { KEYSYM_MIX }, false },
	{ ask, 0, "fF/", { KEYSYM_TEXT }, false },
	{ find, true, "nN", { KEYSYM_TEXT }, false },
	{ help, 0, "?", { KEYSYM_TEXT }, false },
	{ dial, 0, "pP", { KEYSYM_TEXT }, false },
	{ pick, 0, "", { KEYSYM_ENTER, KEYSYM_TAB }, false },
	{ leave, 0, "qQ", { KEYSYM_TEXT }, false },
};

static bool matches(const struct binding *binding, const struct key *key)
{
	if (key->sym == KEYSYM_TEXT)
		return key->text && key->text < CODE_MASK &&
		       strchr(binding->letters, (int)key->text);
	for (size_t i = 0; i < ARRAY_LEN(binding->syms); i++)
		if (binding->syms[i] == key->sym)
			return true;
	return false;
}

static bool key_while_reading(struct viewer *viewer, const struct key *key)
{
	viewer->mode = VIEWER_READING;
	for (size_t i = 0; i < ARRAY_LEN(bindings); i++) {
		if (matches(&bindings[i], key)) {
			if (!key->repeat || bindings[i].repeats)
				bindings[i].action(viewer, bindings[i].argument);
			return true;
		}
	}
	viewer->entry = (struct entry){ 0 };
	if (key->sym != KEYSYM_TEXT || key->repeat || entry_key(&viewer->entry, key) != PROMPT_OPEN)
		return false;
	viewer->mode = VIEWER_ENTERING;
	return true;
}

static enum prompt_state key_while_entering(struct viewer *viewer, const struct key *key)
{
	enum prompt_state state = entry_key(&viewer->entry, key);

	if (state == PROMPT_DONE)
		go(viewer, entry_number(&viewer->entry), 0);
	return state;
}

static enum prompt_state key_while_asking(struct viewer *viewer, const struct key *key)
{
	enum prompt_state state = query_key(&viewer->query, key);

	if (state == PROMPT_DONE)
		find(viewer, viewer->query.line.stale);
	return state;
}

static enum prompt_state key_while_picking(struct viewer *viewer, const struct key *key)
{
	struct picker picker;
	int selected = viewer_scan(viewer, &picker);
	int next = picker_move(&picker, selected, key->sym == KEYSYM_TAB ? KEYSYM_RIGHT : key->sym);
	const struct target *target = &picker.targets[selected];

	if (next >= 0) {
		select_target(viewer, &picker, next);
		return PROMPT_OPEN;
	}
	if (key->sym != KEYSYM_ENTER)
		return key->sym == KEYSYM_ESCAPE ? PROMPT_CANCELLED : PROMPT_NOT_MINE;
	if (!target->tool) {
		follow(viewer, target->link);
		return PROMPT_DONE;
	}
	key_while_reading(viewer, &(struct key){ .text = (uint32_t)target->tool });
	return PROMPT_OPEN; /* In whatever mode the tool has left. */
}

static enum prompt_state key_while_helping(UNUSED struct viewer *viewer, const struct key *key)
{
	if (key->repeat)
		return PROMPT_OPEN;
	return key->sym == KEYSYM_ESCAPE || key->sym == KEYSYM_ENTER ||
			       key->sym == KEYSYM_BACKSPACE || key->text == '?'
		       ? PROMPT_CANCELLED
		       : PROMPT_NOT_MINE;
}

bool viewer_key(struct viewer *viewer, const struct key *key, int64_t now)
{
	static enum prompt_state (*const prompts[])(struct viewer *, const struct key *) = {
		[VIEWER_ENTERING] = key_while_entering,
		[VIEWER_PICKING] = key_while_picking,
		[VIEWER_ASKING] = key_while_asking,
		[VIEWER_HELPING] = key_while_helping,
	};
	bool used = true;

	viewer->leaving = false;

	bool edits = viewer->mode == VIEWER_ASKING && key->modifiers == MODIFIER_CTRL &&
		     key->sym == KEYSYM_TEXT;

	if ((key->modifiers & ~MODIFIER_SHIFT && !edits) || key->sym == KEYSYM_OTHER)
		return false;
	if (key->repeat && (key->sym == KEYSYM_ENTER || key->sym == KEYSYM_ESCAPE))
		return true;
	viewer->now = now;
	viewer->message = NULL;
	viewer->news_ends = now + NEWS_TIME;
	viewer->cycle_resumes = now + PROMPT_PATIENCE;

	/* A key that a prompt has no use for closes it, and then does what it always does. */
	enum prompt_state state =
		prompts[viewer->mode] ? prompts[viewer->mode](viewer, key) : PROMPT_NOT_MINE;

	if (state == PROMPT_NOT_MINE)
		used = key_while_reading(viewer, key);
	else if (state != PROMPT_OPEN)
		viewer->mode = VIEWER_READING;

	bool keying = viewer->mode == VIEWER_ENTERING && !viewer->entry.dialling;

	viewer->mode_ends = now + (keying ? DIGIT_PATIENCE : PROMPT_PATIENCE);
	return used;
}

/* The tools can be seen only while picking, and a click on the header shows them. */
bool viewer_point(struct viewer *viewer, int y, int x)
{
	struct picker picker;

	if (viewer->zoom != ZOOM_NONE && y > 0)
		y = 1 + (y - 1) / 2 + (viewer->zoom == ZOOM_BOTTOM ? ZOOM_ROWS : 0);
	if (viewer->mode != VIEWER_PICKING && (y == 0 || viewer->mode != VIEWER_READING))
		return y == 0 || viewer->mode == VIEWER_HELPING;
	viewer_scan(viewer, &picker);
	for (int i = 0; i < picker.count; i++) {
		const struct target *target = &picker.targets[i];

		if (target->y == y && x >= target->x && x < target->x + target->width) {
			viewer->mode = VIEWER_PICKING;
			viewer->selected = i;
			return true;
		}
	}
	return false;
}

void viewer_restart_cycle(struct viewer *viewer)
{
	viewer->cycle = (struct cycle_place){ 0 };
	viewer->cycle_resumes = 0;
	if (cycle_is_valid(service_options(viewer->tuner.service)->cycle))
		viewer->tuner.chosen = false;
}

static int64_t cycle_deadline(const struct viewer *viewer)
{
	unsigned seconds = service_options(viewer->tuner.service)->cycle_seconds;

	return viewer->tuner.since +
	       (seconds ? (int64_t)1000 * seconds : tuner_time(&viewer->tuner));
}

/* Shows each subpage of a page, and then the next page. False if there is no cycle to follow. */
static bool follow_cycle(struct viewer *viewer)
{
	struct tuner *tuner = &viewer->tuner;
	struct cycle_place next = viewer->cycle;

	if (viewer->now < viewer->cycle_resumes ||
	    !cycle_step(service_options(tuner->service)->cycle, tuner->service, &next))
		return false;
	if (tuner->chosen && viewer->now < cycle_deadline(viewer))
		return true;
	if (tuner->chosen && !viewer->live && !tuner->held &&
	    tuner->at.index + 1 < tuner_count(tuner)) {
		tuner_turn(tuner, 1, viewer->now);
	} else {
		viewer->cycle = next;
		go(viewer, next.number, 0);
	}
	return true;
}

/* Returns when the page or the subpage is next due to turn. */
static int64_t turn_pages(struct viewer *viewer)
{
	struct tuner *tuner = &viewer->tuner;
	bool cycling = follow_cycle(viewer);

	if (viewer->live)
		tuner_keep_up(tuner);
	else if (!cycling && viewer->now >= tuner_deadline(tuner))
		tuner_turn(tuner, 1, viewer->now);
	if (cycling)
		return cycle_deadline(viewer);

	int64_t next = viewer->live ? INT64_MAX : tuner_deadline(tuner);
	bool waiting =
		*service_options(tuner->service)->cycle && viewer->now < viewer->cycle_resumes;

	return waiting ? MIN(next, viewer->cycle_resumes) : next;
}

int64_t viewer_tick(struct viewer *viewer, int64_t now)
{
	viewer->now = now;
	if (now >= viewer->mode_ends)
		viewer->mode = VIEWER_READING;
	if (now >= viewer->news_ends)
		viewer->message = NULL;

	/* The page keeps still under a prompt, and has its whole time again afterwards. */
	if (viewer->mode != VIEWER_READING)
		viewer->tuner.since = now;

	int64_t next = viewer->mode == VIEWER_READING ? turn_pages(viewer) : viewer->mode_ends;

	return now < viewer->news_ends ? MIN(next, viewer->news_ends) : next;
}
