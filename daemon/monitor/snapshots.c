#include "daemon/monitor/snapshots.h"

#include <errno.h>
#include <fcntl.h>

#include "base/file.h"

void snapshots_init(struct snapshots *snapshots)
{
	for (int place = 0; place < SNAPSHOT_PLACES; place++)
		snapshots->files[place] = -1;
}

static bool is_place(int place)
{
	return place >= 0 && place < SNAPSHOT_PLACES;
}

int snapshots_keep(struct snapshots *snapshots, int place, int fd)
{
	/* Only memory has seals, so this is no way to keep a device or a pty open. */
	if (!is_place(place) || fcntl(fd, F_GET_SEALS) < 0)
		return -EINVAL;

	int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);

	if (copy < 0)
		return -errno;
	if (place % SNAPSHOT_PARTS == SNAPSHOT_BASE)
		file_close(&snapshots->files[place + SNAPSHOT_CHANGES]);
	file_close(&snapshots->files[place]);
	snapshots->files[place] = copy;
	return 0;
}

int snapshots_open(const struct snapshots *snapshots, int place)
{
	if (!is_place(place) || snapshots->files[place] < 0)
		return -ENOENT;

	int copy = fcntl(snapshots->files[place], F_DUPFD_CLOEXEC, 0);

	return copy < 0 ? -errno : copy;
}

bool snapshots_is_private(int place)
{
	return place / SNAPSHOT_PARTS < SNAPSHOT_LASTING;
}

void snapshots_drop_private(struct snapshots *snapshots)
{
	for (int place = 0; place < SNAPSHOT_PLACES; place++)
		if (snapshots_is_private(place))
			file_close(&snapshots->files[place]);
}

void snapshots_drop_all(struct snapshots *snapshots)
{
	for (int place = 0; place < SNAPSHOT_PLACES; place++)
		file_close(&snapshots->files[place]);
}
