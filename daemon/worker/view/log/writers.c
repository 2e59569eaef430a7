#include "daemon/worker/view/log/writers.h"

#include <stdlib.h>

#include "base/text.h"

enum {
	UNSAFE_MAX = 4 << 20, /* A caller has to hold what is not safe. */
	PATIENCE_MS = 10000,
	SAVED_MAX = 256,
};

static void end_text(struct log_writer *writer)
{
	log_text_destroy(writer->text);
	writer->text = NULL;
}

static void mark_gap(struct log_writers *all)
{
	static const char mark[] = "\033[93;7mtvcond restarted: piped text may be missing here\n";
	struct log_text *text = log_text_create(all->lines, NULL);

	if (text)
		log_text_feed(text, mark, strlen(mark));
	log_text_destroy(text);
}

/* One who is only stopped keeps its place in its stream, but its line waits no longer. */
static void stop_waiting(void *user)
{
	struct log_writers *all = user;

	for (struct log_writer *writer = all->newest; writer; writer = writer->older)
		if (writer->is_away)
			end_text(writer);
	all->added(all->view, 0);
}

void log_writers_init(struct log_writers *all, struct view *view, struct log_screen *lines,
		      void (*added)(struct view *view, size_t bytes))
{
	*all = (struct log_writers){ .view = view, .lines = lines, .added = added };
	timer_init(&all->patience, view->loop, stop_waiting, all);
}

static void destroy(struct log_writer **place)
{
	struct log_writer *writer = *place;

	*place = writer->older;
	end_text(writer);
	free(writer);
}

void log_writers_release(struct log_writers *all)
{
	timer_stop(&all->patience);
	while (all->newest)
		destroy(&all->newest);
}

static struct log_writer *create(struct log_writers *all, struct log_writer **place)
{
	struct log_writer *writer = malloc(sizeof(*writer));

	if (writer) {
		*writer = (struct log_writer){ .all = all, .older = *place, .is_away = true };
		*place = writer;
	}
	return writer;
}

static void keep_writer(struct log_writer *writer, struct snapshot *snapshot)
{
	writer->safe = writer->taken - (writer->text ? log_text_pending(writer->text) : 0);
	snapshot_raw(snapshot, writer->uid);
	snapshot_raw(snapshot, writer->safe);
	snapshot_text(snapshot, writer->name, sizeof(writer->name));
	if (snapshot->loading)
		writer->taken = writer->safe;
	if (!snapshot_value(snapshot, writer->text != NULL, 0, 1))
		return;
	if (snapshot->loading)
		writer->text = log_text_create(writer->all->lines, NULL);
	if (snapshot_check(snapshot, writer->text))
		log_text_snapshot(writer->text, snapshot);
}

/* The list is in every snapshot whole, so one that was loaded from the base is forgotten. */
static void forget(struct log_writers *all)
{
	for (; all->newest; destroy(&all->newest))
		if (all->newest->text)
			log_text_discard(all->newest->text);
}

void log_writers_snapshot(struct log_writers *all, struct snapshot *snapshot)
{
	struct log_writer **place = &all->newest;

	if (snapshot->loading)
		forget(all);
	for (int count = 0; count < SAVED_MAX && snapshot_value(snapshot, *place != NULL, 0, 1);
	     count++) {
		if (!*place && !create(all, place)) {
			snapshot->failed = true;
			break;
		}
		keep_writer(*place, snapshot);
		place = &(*place)->older;
	}
	if (snapshot->loading && snapshot->failed)
		forget(all);
}

void log_writers_resume(struct log_writers *all)
{
	bool has_gap = false;

	for (struct log_writer **place = &all->newest; *place;) {
		if (*(*place)->name) {
			place = &(*place)->older;
			continue;
		}
		has_gap |= (*place)->text != NULL;
		destroy(place);
	}
	if (has_gap)
		mark_gap(all);
	if (all->newest)
		timer_start(&all->patience, PATIENCE_MS);
	log_screen_show_drafts(all->lines);
}

struct log_writer *log_writer_open(struct log_writers *all, uid_t uid, const char *name)
{
	struct log_writer *writer = all->newest;

	while (writer &&
	       !(writer->is_away && writer->uid == uid && *name && !strcmp(writer->name, name)))
		writer = writer->older;
	if (!writer && !(writer = create(all, &all->newest)))
		return NULL;
	writer->uid = uid;
	text_copy(writer->name, sizeof(writer->name), name);
	if (!writer->text)
		writer->text = log_text_create(all->lines, NULL);
	writer->is_away = !writer->text;
	return writer->text ? writer : NULL;
}

/* The first text is saved at once, so that a caller sees each worker get somewhere. */
void log_writer_feed(struct log_writer *writer, const void *bytes, size_t size)
{
	bool is_first = !writer->has_written;

	log_text_feed(writer->text, bytes, size);
	writer->taken += size;
	writer->has_written = true;
	writer->all->added(writer->all->view, size);
	if (is_first || writer->taken - writer->safe > UNSAFE_MAX)
		view_make_safe(writer->all->view);
}

void log_writer_skip_to(struct log_writer *writer, uint64_t offset)
{
	if (offset <= writer->taken)
		return;
	if (log_text_has_line(writer->text))
		log_text_feed(writer->text, "\n", 1);
	mark_gap(writer->all);
	writer->taken = writer->safe = offset;
	writer->all->added(writer->all->view, 0);
}

void log_writer_finish(struct log_writer *writer)
{
	end_text(writer);
	writer->all->added(writer->all->view, 0);
	view_make_safe(writer->all->view);
}

void log_writer_close(struct log_writer *writer)
{
	struct log_writers *all = writer->all;
	struct log_writer **place = &all->newest;

	while (*place != writer)
		place = &(*place)->older;
	destroy(place);
	all->added(all->view, 0);
}
