/* Compiles keymaps with libxkbcommon, such that each can type a user name and a password. */
#pragma once

#include <xkbcommon/xkbcommon.h>

#include "base/error.h"
#include "daemon/worker/input/layout.h"

/* An XKB key code is the evdev one plus this. */
enum { KEYMAP_EVDEV_OFFSET = 8 };

/* A context that prints nothing and takes no names from the environment. May be NULL. */
struct xkb_context *keymap_create_context(void);

/*
 * Compiles `wanted`, with the system's names in its gaps. A keymap without Latin letters gains
 * "us" as its last layout, and one with several layouts but no key to change them gains Alt+Shift.
 */
struct xkb_keymap *keymap_compile(const struct layout_names *wanted, struct error *error);

/*
 * Where `wanted` fails, reports that and takes the system's layout, then "us", then a built-in
 * keymap that needs no files. NULL only if memory runs out.
 */
struct xkb_keymap *keymap_compile_or_fall_back(const struct layout_names *wanted);

/* The ASCII character on a key in the first layout that has one there, or 0. */
uint32_t keymap_latin_character(struct xkb_keymap *keymap, xkb_keycode_t code);
