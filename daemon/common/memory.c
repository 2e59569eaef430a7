#include "daemon/common/memory.h"

#include <link.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/macros.h"

/* Here and below, a failure costs only memory. */
void footprint_refuse_huge_pages(void)
{
	prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}

static bool has_text_relocations(const ElfW(Dyn) * entry)
{
	for (; entry->d_tag != DT_NULL; entry++)
		if (entry->d_tag == DT_TEXTREL ||
		    (entry->d_tag == DT_FLAGS && entry->d_un.d_val & DF_TEXTREL))
			return true;
	return false;
}

/* Whether its file still has its code: a debugger writes to the program's, and the loader may. */
static bool is_unmodified_library(const struct dl_phdr_info *object)
{
	for (int i = 0; *object->dlpi_name == '/' && i < object->dlpi_phnum; i++)
		if (object->dlpi_phdr[i].p_type == PT_DYNAMIC)
			return !has_text_relocations(
				(const void *)(object->dlpi_addr + object->dlpi_phdr[i].p_vaddr));
	return false;
}

static int unmap_code(struct dl_phdr_info *object, UNUSED size_t size, UNUSED void *user)
{
	uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);

	if (!is_unmodified_library(object))
		return 0;
	for (int i = 0; i < object->dlpi_phnum; i++) {
		const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
		uintptr_t start = object->dlpi_addr + segment->p_vaddr;
		/* Whole pages only: one at either end may be shared with data. */
		uintptr_t from = (start + page - 1) / page * page;
		uintptr_t to = (start + segment->p_filesz) / page * page;

		if (segment->p_type == PT_LOAD && !(segment->p_flags & PF_W) && from < to)
			madvise((void *)from, to - from, MADV_DONTNEED);
	}
	return 0;
}

void footprint_trim(void)
{
	malloc_trim(0);
	dl_iterate_phdr(unmap_code, NULL);
}
