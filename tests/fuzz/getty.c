/* A getty's drop-in. Whatever it says, an autologin is either refused or has a plain user. */
#include "daemon/monitor/getty.h"

#include <assert.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"

#define DROP_IN "/run/systemd/system/getty@tty1.service.d/a.conf"

static char root[] = "/dev/shm/tvcon-fuzz-XXXXXX";

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void put(const char *name, const void *data, size_t size)
{
	char path[128];

	snprintf(path, sizeof(path), "%s%s", root, name);
	for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}
	if (file_replace(path, data, size, NULL) < 0)
		abort();
}

static int remove_one(const char *path, UNUSED const struct stat *node, UNUSED int kind,
		      UNUSED struct FTW *place)
{
	return remove(path);
}

static void remove_root(void)
{
	nftw(root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

int LLVMFuzzerInitialize(UNUSED int *argc, UNUSED char ***argv)
{
	static const char unit[] = "[Service]\nExecStart=-/sbin/agetty - $TERM\n"
				   "StandardInput=tty\nTTYPath=/dev/%I\n";

	if (!mkdtemp(root) || atexit(remove_root))
		abort();
	put("/sbin/agetty", unit, 1);
	put("/run/systemd/system/getty@.service", unit, strlen(unit));
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct autologin found;

	put(DROP_IN, data, size);
	getty_find_autologin(root, 1, &found);
	if (*found.user) {
		assert(!*found.refusal && strstr(found.source, DROP_IN));
		assert(*found.user != '-' && !strpbrk(found.user, " \t\n/$%\\"));
	}
	return 0;
}
