/*
 * The device nodes that the worker may have. The monitor keeps a copy of each card and input
 * device, through which it can take them away again.
 */
#pragma once

#include <stdbool.h>

#include "daemon/common/wire.h"

enum { DEVICES_KEPT = 8 };

struct held_device {
	int fd; /* -1 in a free place. */
	enum device_kind kind;
	bool master;
};

struct devices {
	bool headless;
	bool has_fbdev; /* The worker has asked for one. */
	struct held_device held[DEVICE_HANDLES];
	int serial_pty;			    /* The serial port if that is a pty, or -1. */
	int kept[DEVICES_KEPT], kept_count; /* See devices_keep_open(). */
};

void devices_init(struct devices *devices, bool headless);

/* Whether `path` is spelt exactly as a node of that kind is. */
bool devices_path_is_allowed(enum device_kind kind, const char *path);

/* Returns a descriptor for the caller to close, and the copy's handle or NO_HANDLE. */
int devices_open(struct devices *devices, const struct settings *settings, enum device_kind kind,
		 const char *path, int *handle);

/* Each of these cuts an input device off, even if the worker still has it open. */
int devices_close(struct devices *devices, int handle);
void devices_close_all(struct devices *devices);
void devices_revoke_inputs(struct devices *devices);

/* False if another program is still the master of one of the cards. */
bool devices_take_master(struct devices *devices);
void devices_drop_master(struct devices *devices);

/*
 * Bridges the gap between two workers. While its card is open the last picture stays up, and while
 * the serial port is, it neither hangs up nor loses what arrives.
 */
void devices_keep_open(struct devices *devices, const struct settings *settings);
void devices_close_kept(struct devices *devices);
