#include "daemon/worker/view/log/system.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "base/utf8.h"
#include "daemon/common/report.h"

enum {
	RECORDS_PER_TURN = 128, /* Then the keyboard and the picture have theirs. */
	STATUS_READ_SIZE = 4096,
	RECENT_LINE_CELLS = 200,
};

static struct buffer *next_recent(struct system_log *log)
{
	struct buffer *slot = &log->recent[log->recent_next];

	buffer_truncate(slot, 0);
	log->recent_next = (log->recent_next + 1) % RECENT_LINES;
	log->recent_count = MIN(log->recent_count + 1, RECENT_LINES);
	return slot;
}

static void remember_line(void *user, const struct log_line *line)
{
	if (line->length > 0)
		log_line_add_text(line, RECENT_LINE_CELLS, next_recent(user));
}

static void forget_line(void *user, const struct log_line *line)
{
	struct system_log *log = user;

	if (line->length == 0 || log->recent_count == 0)
		return;
	log->recent_next = (log->recent_next + RECENT_LINES - 1) % RECENT_LINES;
	log->recent_count--;
}

const char *system_log_recent_line(const struct system_log *log, int age)
{
	if (age < 0 || age >= log->recent_count)
		return NULL;
	return buffer_text(
		&log->recent[(log->recent_next + RECENT_LINES - 1 - age) % RECENT_LINES]);
}

void system_log_snapshot(struct system_log *log, struct snapshot *snapshot)
{
	int count = snapshot_value(snapshot, log->recent_count, 0, RECENT_LINES);
	char text[RECENT_LINE_CELLS * (1 + WORD_MARKS) * UTF8_MAX + 1];

	if (snapshot->loading)
		log->recent_count = 0;
	for (int age = count - 1; age >= 0; age--) {
		text_copy(text, sizeof(text),
			  snapshot->loading ? "" : system_log_recent_line(log, age));
		snapshot_text(snapshot, text, sizeof(text));
		if (snapshot->loading &&
		    snapshot_check(snapshot, utf8_is_valid(text, strlen(text))))
			buffer_add_text(next_recent(log), text);
	}
	snapshot_raw(snapshot, log->records.next_sequence);
	snapshot_bool(snapshot, &log->has_kernel_lines);
	if (snapshot->loading && snapshot->failed) {
		log->records.next_sequence = 0;
		log->recent_count = 0;
	}
}

static void check_read(struct system_source *source, const char *name, ssize_t result)
{
	if (result > 0 || (result < 0 && (errno == EAGAIN || errno == EINTR)))
		return;
	report("cannot read %s any more: %s", name, result < 0 ? strerror(errno) : "it has ended");
	watch_close(&source->watch);
}

static void read_kernel(void *user, UNUSED uint32_t events)
{
	struct system_log *log = user;
	struct buffer lines = { 0 };
	char record[KERNEL_RECORD_MAX];

	for (int turn = 0; turn < RECORDS_PER_TURN; turn++) {
		ssize_t size = read(log->kernel.watch.fd, record, sizeof(record));

		/* The ring has overtaken us. The next record's number tells by how much. */
		if (size < 0 && errno == EPIPE)
			continue;
		check_read(&log->kernel, "/dev/kmsg", size);
		if (size <= 0)
			break;
		if (kernel_log_format(&log->records, record, size, &lines) == 0)
			log->has_kernel_lines = true;
	}
	log_text_feed(log->kernel.text, buffer_text(&lines), lines.size);
	buffer_free(&lines);
	log->added(log->view, 0);
}

static void read_status(void *user, UNUSED uint32_t events)
{
	struct system_log *log = user;
	char bytes[STATUS_READ_SIZE];
	ssize_t size = read(log->status.watch.fd, bytes, sizeof(bytes));

	check_read(&log->status, "/dev/console", size);
	if (size > 0) {
		log_text_feed(log->status.text, bytes, size);
		log->added(log->view, size);
	}
}

/* The headless output has no such device, which is no failure. */
static int open_source(struct system_log *log, struct system_source *source,
		       struct log_screen *target, enum device_kind kind, watch_fn *read_source)
{
	int fd = view_open_device(log->view, kind, NULL);
	int result = -ENOMEM;

	if (fd < 0)
		return fd == -ENODEV ? 0 : fd;
	source->text = log_text_create(target, &log->trust);
	if (source->text)
		result = watch_add(&source->watch, log->view->loop, fd, EPOLLIN, read_source, log);
	if (result < 0)
		close(fd);
	return result;
}

void system_log_open(struct system_log *log, struct view *view, struct log_screen *target,
		     system_text_fn *added)
{
	const struct settings *settings = view->settings;
	int result;

	log->view = view;
	log->added = added;
	log->trust = (struct log_trust){ remember_line, forget_line, log };

	result = settings->kernel_log
			 ? open_source(log, &log->kernel, target, DEVICE_KMSG, read_kernel)
			 : 0;
	if (result < 0)
		report("cannot read /dev/kmsg: %s; run as root, or set 'kernel-log = off'",
		       strerror(-result));

	result = settings->boot_status
			 ? open_source(log, &log->status, target, DEVICE_BOOT_STATUS, read_status)
			 : 0;
	if (result < 0)
		report("cannot take over /dev/console: %s; %s, or set 'boot-status = off'",
		       strerror(-result), result == -EBUSY ? "turn Plymouth off" : "run as root");
}

void system_log_close(struct system_log *log)
{
	watch_close(&log->kernel.watch);
	watch_close(&log->status.watch);
	log_text_destroy(log->kernel.text);
	log_text_destroy(log->status.text);
	for (int i = 0; i < RECENT_LINES; i++)
		buffer_free(&log->recent[i]);
}
