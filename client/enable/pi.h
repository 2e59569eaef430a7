/* What composite video needs in a Raspberry Pi's config.txt and cmdline.txt. */
#pragma once

#include "client/enable/edit.h"

enum tv_norm { TV_PAL, TV_NTSC };

/* The folder of config.txt below `root`, or NULL. */
const char *pi_boot_folder(const char *root);

/*
 * `model` is the device tree's, and `folder` the whole path. Fails on whatever it cannot be sure
 * of, and with -ENOTSUP if the system writes those files itself.
 */
int pi_enable_composite(struct edit **edits, const char *folder, const char *model,
			enum tv_norm norm, struct error *error);

/* For config.txt and the files that it includes. */
edit_undo_fn pi_undo_line;

/* Whether the text is a kernel's command line, and puts its norm back as it is in `copy`. */
bool pi_is_command_line(const char *text);
int pi_undo_command_line(struct edit *edit, const char *copy, struct error *error);
