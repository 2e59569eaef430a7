/* What `tvcon doctor` and `tvcon enable` tell the user of a screen reader. */
#pragma once

/* The name of one that is installed under `root`, or "". */
const char *screen_reader_find(const char *root);

#define SCREEN_READER_NOTE                                                                    \
	"%s is installed. While it runs, the keyboard has the kernel's layout and no sticky " \
	"keys: see accessibility.md in the manual."
