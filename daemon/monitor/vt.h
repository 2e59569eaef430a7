/* A virtual terminal of the kernel's, taken from its own console and handed back. */
#pragma once

#include <signal.h>
#include <stdbool.h>

#include "base/error.h"

/* The kernel asks us to leave the display, and says that we have it again. */
enum { VT_SIGNAL_LEAVE = SIGUSR1, VT_SIGNAL_ENTER = SIGUSR2 };

struct vt {
	int number; /* 0 when there is none. */
	char path[24];
	int fd;
	int lock;	   /* Keeps a second daemon away. */
	int keyboard_mode; /* To restore. */
	int came_from;	   /* The VT that was in front, or 0. */
	bool is_text;	   /* Taken, it stays in text mode, for screen readers; */
	bool has_keys;	   /* and it gets keys. */
};

/*
 * Opens VT `number`, or with 0 the first free one, and changes nothing yet. With 0 on a
 * kernel that has no VTs it succeeds, and vt->number is 0.
 */
int vt_open(struct vt *vt, int number, struct error *error);
void vt_close(struct vt *vt);

/*
 * Has the kernel ask before switching away, and stops it from drawing and from reading keys. With
 * `has_keys` it does read them, but neither echoes them nor acts on them as a terminal would.
 */
int vt_take(struct vt *vt, struct error *error);
/* Whether all of that still holds. */
bool vt_is_taken(struct vt *vt);

/* Text mode, a working keyboard and free switching. */
int vt_restore(struct vt *vt, struct error *error);

/* Sends the kernel's messages to a VT that is never shown, or no longer does. */
void vt_divert_messages(struct vt *vt, bool diverts);
/* Gives all VTs to the kernel's frame buffer console, or takes them. Returns whether that changed.
 */
bool vt_bind_console(bool binds);

/* Whether another program has asked to be told of switches, as one does for a compositor. */
bool vt_is_claimed(struct vt *vt);
/* Whether a program is waiting in read() on it. */
bool vt_is_being_read(struct vt *vt);
/* Whether it is the device behind a descriptor of /dev/console or /dev/tty0. */
bool vt_is_behind(const struct vt *vt, int fd);

bool vt_is_in_front(struct vt *vt);
int vt_switch_to(struct vt *vt, int number);

/* The answer to VT_SIGNAL_LEAVE. */
void vt_allow_leaving(struct vt *vt);

/*
 * Nothing in the kernel restores a VT whose owner was killed. Where no service manager will, a
 * sleeping shell does: it runs `tvcond --restore-vt` if the monitor goes without a word. Not being
 * a tvcond, it outlives an attempt to kill them all. Returns the descriptor that it waits on, or -1
 * having reported why there is none.
 */
int vt_start_restorer(int vt);
void vt_dismiss_restorer(int *restorer);
