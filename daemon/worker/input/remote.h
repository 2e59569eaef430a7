/* The buttons of remote controls, and how to tell a remote from a keyboard. */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>

#include "base/key.h"

enum key_source { SOURCE_NONE, SOURCE_KEYBOARD, SOURCE_REMOTE };

/* Judges by the keys that a device has. */
enum key_source remote_classify(const struct libevdev *evdev);

/* Whether no keyboard layout has a use for this button, so that it is a remote's on any device. */
bool remote_owns(unsigned code);

/* Always has `remote` set. A button with no meaning here is KEYSYM_OTHER. */
struct key remote_translate(unsigned code);

/* Holding an arrow moves on; holding OK or a digit is still one press. */
bool remote_repeats(const struct key *key);
