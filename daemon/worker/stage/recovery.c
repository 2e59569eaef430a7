#include "daemon/worker/stage/recovery.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/report.h"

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

static int save(struct recovery *recovery, int owner)
{
	struct saving saving = { { .flush = flush, .has_base = recovery->has_base[owner] },
				 .fd = create_file() };
	struct snapshot *snapshot = &saving.snapshot;

	if (saving.fd < 0)
		return saving.fd;
	recovery->transfer(recovery->user, owner, snapshot);
	flush(snapshot);
	if (saving.result == 0 && snapshot->failed)
		saving.result = -ENOMEM;
	if (saving.result == 0)
		saving.result = link_keep_snapshot(
			recovery->link,
			owner * SNAPSHOT_PARTS +
				(snapshot->is_partial ? SNAPSHOT_CHANGES : SNAPSHOT_BASE),
			saving.fd);
	recovery->has_base[owner] = saving.result == 0;
	buffer_free(&snapshot->out);
	close(saving.fd);
	return saving.result;
}

void recovery_save(struct recovery *recovery, int owner)
{
	int result = recovery->changed[owner] ? save(recovery, owner) : 0;

	recovery->changed[owner] = false;
	if (result < 0 && result != -ESTALE && !recovery->has_complained) {
		report("cannot save the screen against a crash: %s", strerror(-result));
		recovery->has_complained = true;
	}
}

void recovery_save_all(struct recovery *recovery)
{
	for (int owner = 0; owner < SNAPSHOT_OWNERS; owner++)
		recovery_save(recovery, owner);
}

static void save_changed(void *recovery)
{
	recovery_save_all(recovery);
}

void recovery_init(struct recovery *recovery, struct loop *loop, struct link *link,
		   recovery_fn *transfer, void *user)
{
	*recovery = (struct recovery){ .link = link, .transfer = transfer, .user = user };
	timer_init(&recovery->timer, loop, save_changed, recovery);
}

void recovery_release(struct recovery *recovery)
{
	timer_stop(&recovery->timer);
}

void recovery_note_change(struct recovery *recovery, int owner)
{
	recovery->changed[owner] = true;
	if (!recovery->timer.running)
		timer_start(&recovery->timer, SAVE_DELAY_MS);
}

/* Returns 0, -ENOENT if there is no such part, or another negative errno. */
static int load(struct recovery *recovery, int owner, int part)
{
	int fd = link_open_snapshot(recovery->link, owner * SNAPSHOT_PARTS + part);
	struct stat file = { 0 };

	if (fd < 0)
		return fd;

	size_t size = fstat(fd, &file) == 0 && file.st_size <= INT32_MAX ? (size_t)file.st_size : 0;
	uint8_t *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);

	close(fd);
	if (bytes == MAP_FAILED)
		return -EBADMSG;

	struct snapshot snapshot = { .loading = true, .at = bytes, .end = bytes + size };

	recovery->transfer(recovery->user, owner, &snapshot);
	munmap(bytes, size);
	return snapshot.failed ? -EBADMSG : 0;
}

int recovery_load(struct recovery *recovery, int owner)
{
	int result = load(recovery, owner, SNAPSHOT_BASE);

	if (result == 0)
		result = load(recovery, owner, SNAPSHOT_CHANGES);
	return result == -EBADMSG ? result : 0;
}
