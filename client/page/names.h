/* What the name of a file in a folder or an archive says of it. */
#pragma once

#include <stdbool.h>

/* Whether any part of the path is hidden, or an editor's backup. Those are left out in silence. */
bool name_is_hidden(const char *path);

/* Whether it is that of a note, a program or the like, which may quote a page but is none. */
bool name_is_foreign(const char *path);
