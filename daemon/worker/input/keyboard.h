/*
 * Turns evdev key codes into keys. All keyboards share one of these, as on the kernel's console:
 * Shift on one works with a letter on another, and Caps Lock is the same on all.
 */
#pragma once

#include <stdbool.h>
#include <xkbcommon/xkbcommon.h>

#include "base/key.h"
#include "daemon/worker/input/compose.h"

/* What one press comes to. A press that types nothing is one KEYSYM_OTHER. */
struct stroke {
	struct key keys[COMPOSE_TEXT_MAX];
	int count;
	int vt; /* If not 0, the VT to switch to, and there are no keys. */
	bool repeats;
	bool modifier; /* So it does not end another key's repeat. */
};

struct keyboard;

/* Takes the keymap, which may be NULL. NULL if it is, or if memory runs out. */
struct keyboard *keyboard_create(struct xkb_keymap *keymap);
void keyboard_destroy(struct keyboard *keyboard);

/* For a change of layout: takes over Caps Lock and Num Lock. */
void keyboard_copy_locks(struct keyboard *keyboard, const struct keyboard *from);

/* A modifier that is tapped stays down for the next key, or if tapped twice until a third tap. */
void keyboard_set_sticky(struct keyboard *keyboard, bool is_sticky);

/* Each press and each hold needs its release. */
void keyboard_press(struct keyboard *keyboard, unsigned code, struct stroke *stroke);
struct key keyboard_release(struct keyboard *keyboard, unsigned code);

/* For a key whose press was missed: holds it, and is true, only if it is a plain modifier. */
bool keyboard_hold(struct keyboard *keyboard, unsigned code);

/* What a held key gives now, with the modifiers as they are now. */
struct key keyboard_repeat(struct keyboard *keyboard, unsigned code);

/* Forgets a dead key or an unfinished compose sequence. */
void keyboard_cancel_compose(struct keyboard *keyboard);

/* Those that are held now. */
unsigned keyboard_modifiers(const struct keyboard *keyboard);

/* Bit N is evdev's LED N. */
unsigned keyboard_leds(const struct keyboard *keyboard);
