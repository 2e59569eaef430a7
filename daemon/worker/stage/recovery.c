/*
 * Makes the worker's death hard to notice. Soon after a view changes, it is saved to a file in
 * memory that the monitor keeps, and the next worker loads that.
 */
#include <errno.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/stage/state.h"

/* With the time that saving takes, what is lost is under a second old. */
enum { SAVE_DELAY_MS = 750 };

#ifndef MFD_NOEXEC_SEAL
#define MFD_NOEXEC_SEAL 8U
#endif

struct saving {
	struct snapshot snapshot;
	int fd;
	int result;
};

/* Which view was showing, and the size from `tvcon mode`. */
static void stage_snapshot(struct stage *stage, struct snapshot *snapshot)
{
	const char *override =
		overrides_find(&stage->overrides, option_find(settings_table, "mode", NULL));
	struct view *shown = stage_current_view(stage);
	setting_text mode;

	text_copy(mode, sizeof(mode), override ? override : "");
	snapshot_text(snapshot, mode, sizeof(mode));

	int id =
		snapshot_value(snapshot, (view_is_menu(shown) ? stage_home_view(stage) : shown)->id,
			       0, VIEW_FIRST_MENU - 1);

	if (!snapshot->loading || snapshot->failed)
		return;
	if (*mode)
		snapshot_check(snapshot, stage_override(stage, "mode", mode, NULL) == 0);
	if (stage_view(stage, id, NULL))
		stage_show(stage, stage->views[id]);
}

/* `owner` is a view's identifier, or SNAPSHOT_STAGE. */
static void transfer(struct stage *stage, int owner, struct snapshot *snapshot)
{
	if (owner == SNAPSHOT_STAGE)
		stage_snapshot(stage, snapshot);
	else
		stage->views[owner]->type->snapshot(stage->views[owner], snapshot);
}

static void flush(struct snapshot *snapshot)
{
	struct saving *saving = CONTAINER_OF(snapshot, struct saving, snapshot);

	if (saving->result == 0)
		saving->result = file_write_all(saving->fd, snapshot->out.data, snapshot->out.size);
	snapshot->failed |= saving->result < 0;
	buffer_truncate(&snapshot->out, 0);
}

static int create_file(void)
{
	/* Linux 6.3 warns unless it is given the second flag, and older kernels refuse it. */
	int fd = memfd_create("tvcon-snapshot", MFD_CLOEXEC | MFD_NOEXEC_SEAL);

	if (fd < 0)
		fd = memfd_create("tvcon-snapshot", MFD_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

static int save(struct stage *stage, int owner)
{
	struct saving saving = { { .flush = flush, .has_base = stage->recovery.has_base[owner] },
				 .fd = create_file() };
	struct snapshot *snapshot = &saving.snapshot;

	if (saving.fd < 0)
		return saving.fd;
	transfer(stage, owner, snapshot);
	flush(snapshot);
	if (saving.result == 0 && snapshot->failed)
		saving.result = -ENOMEM;
	if (saving.result == 0)
		saving.result = link_keep_snapshot(
			stage->link,
			owner * SNAPSHOT_PARTS +
				(snapshot->is_partial ? SNAPSHOT_CHANGES : SNAPSHOT_BASE),
			saving.fd);
	stage->recovery.has_base[owner] = saving.result == 0;
	buffer_free(&snapshot->out);
	close(saving.fd);
	return saving.result;
}

static void save_changed(void *user)
{
	struct stage *stage = user;
	struct recovery *recovery = &stage->recovery;

	for (int owner = 0; owner <= SNAPSHOT_STAGE; owner++) {
		int result = recovery->changed[owner] ? save(stage, owner) : 0;

		recovery->changed[owner] = false;
		if (result < 0 && result != -ESTALE && !recovery->has_complained) {
			report("cannot save the screen against a crash: %s", strerror(-result));
			recovery->has_complained = true;
		}
	}
}

void recovery_init(struct stage *stage)
{
	timer_init(&stage->recovery.timer, stage->loop, save_changed, stage);
}

void recovery_note_change(struct stage *stage, int owner)
{
	stage->recovery.changed[owner] = true;
	if (!stage->recovery.timer.running)
		timer_start(&stage->recovery.timer, SAVE_DELAY_MS);
}

/* Returns 0, -ENOENT if there is no such part, or another negative errno. */
static int load(struct stage *stage, int owner, int part)
{
	int fd = link_open_snapshot(stage->link, owner * SNAPSHOT_PARTS + part);
	struct stat file = { 0 };

	if (fd < 0)
		return fd;

	size_t size = fstat(fd, &file) == 0 && file.st_size <= INT32_MAX ? (size_t)file.st_size : 0;
	uint8_t *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);

	close(fd);
	if (bytes == MAP_FAILED)
		return -EBADMSG;

	struct snapshot snapshot = { .loading = true, .at = bytes, .end = bytes + size };

	transfer(stage, owner, &snapshot);
	munmap(bytes, size);
	return snapshot.failed ? -EBADMSG : 0;
}

static void restore(struct stage *stage, int owner)
{
	int result = load(stage, owner, SNAPSHOT_BASE);

	if (result == 0)
		result = load(stage, owner, SNAPSHOT_CHANGES);
	if (result == -EBADMSG)
		report("cannot use what the last worker saved of the %s",
		       owner == SNAPSHOT_STAGE ? "stage" : view_name(owner));
}

/* The stage comes first, since its size is for every view. */
void recovery_restore(struct stage *stage)
{
	restore(stage, SNAPSHOT_STAGE);
	for (int id = 0; id < VIEW_COUNT; id++)
		if (stage->views[id]->type->snapshot)
			restore(stage, id);
}
