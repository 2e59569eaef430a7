/* Archives and compressed files, as the client reads them. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/file.h"
#include "client/page/load.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static int accept_page(UNUSED void *user, UNUSED const struct page *page,
		       UNUSED struct error *error)
{
	return 0;
}

static void ignore(UNUSED void *user, UNUSED const char *text)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	int fd = memfd_create("archive", 0);
	struct error error;
	char path[32];

	if (fd < 0 || file_write_all(fd, data, size) < 0)
		abort();
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	load_path(&(struct loader){ .sink = { .page = accept_page, .warn = ignore } }, path,
		  &error);
	close(fd);
	return 0;
}
