/* Keyboards, remote controls, pointing devices and beepers, as they come and go. */
#pragma once

#include <stdbool.h>

#include "base/key.h"
#include "daemon/common/loop.h"
#include "daemon/worker/io/link.h"
#include "settings/settings.h"

struct input;

/* What a pointing device did at one moment. */
struct pointer_report {
	int dx, dy;	/* In a mouse's counts. */
	bool is_placed; /* It is at x, y on the display as that is scanned, up to POINTER_SPAN. */
	int x, y;
	int wheel;	  /* Steps away from the user. */
	unsigned buttons; /* Bit N: enum mouse_button N is down. */
	unsigned modifiers;
};

struct input_events {
	/* A key was pressed, repeats or was released. Closing its device releases it too. */
	void (*key)(void *user, const struct key *key);
	void (*point)(void *user, const struct pointer_report *report);
	/* Ctrl+Alt+Fn, or whatever the layout uses for it. */
	void (*switch_vt)(void *user, int vt);
};

/* Starts inactive. On the headless output it opens no device. `settings` must outlive it. */
struct input *input_create(struct loop *loop, struct link *link, const struct settings *settings,
			   const struct input_events *events, void *user, struct error *error);
void input_destroy(struct input *input);

/* The settings are no longer `before`. If they cannot be met, it fails and changes nothing. */
int input_configure(struct input *input, const struct settings *before, struct error *error);

/* While inactive no device is open, and no key is held. */
void input_set_active(struct input *input, bool active);

/* The kernel reads the keyboards too, so their lights and the keys that switch VTs are its own. */
void input_share_with_kernel(struct input *input, bool is_shared);

/* The key that is down now is not to repeat, nor to put an accent on the next. */
void input_stop_repeat(struct input *input);

/* Sounds a short tone. False if there is no beeper. */
bool input_beep(struct input *input);
