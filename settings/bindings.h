/* The keys that work in every view: an identifier, the setting, its default, and a label. */
#pragma once

enum { BINDING_TEXT_MAX = 64 };

/* Super with = and - sends what Alt with them does, so programs lose nothing by those. */
/* clang-format off */
#define BINDINGS(X) \
	X(BINDING_HELP, "key-help", "Ctrl+Shift+H", "List of keys") \
	X(BINDING_SETUP, "key-setup", "Alt+F1", "Setup menu") \
	X(BINDING_PAGES, "key-pages", "Ctrl+Shift+T", "Teletext") \
	X(BINDING_LOG, "key-log", "Ctrl+Shift+L", "Log") \
	X(BINDING_NEXT_VIEW, "key-next-view", "Ctrl+Shift+Right, Ctrl+Alt+Right", "Next view") \
	X(BINDING_PREVIOUS_VIEW, "key-previous-view", "Ctrl+Shift+Left, Ctrl+Alt+Left", "Previous view") \
	X(BINDING_PAGE_UP, "key-page-up", "Shift+PgUp", "Half page up") \
	X(BINDING_PAGE_DOWN, "key-page-down", "Shift+PgDn", "Half page down") \
	X(BINDING_LINE_UP, "key-line-up", "Ctrl+Shift+Up", "Line up") \
	X(BINDING_LINE_DOWN, "key-line-down", "Ctrl+Shift+Down", "Line down") \
	X(BINDING_TOP, "key-top", "Ctrl+Shift+Home", "Oldest line") \
	X(BINDING_BOTTOM, "key-bottom", "Ctrl+Shift+End", "Newest line") \
	X(BINDING_COPY, "key-copy", "Ctrl+Shift+C", "Copy mode") \
	X(BINDING_PASTE, "key-paste", "Ctrl+Shift+V, Shift+Insert", "Paste") \
	X(BINDING_LARGER, "key-larger", "Super+Plus, Super+=", "Larger text") \
	X(BINDING_SMALLER, "key-smaller", "Super+Minus", "Smaller text") \
	X(BINDING_LOCK, "key-lock", "Super+L", "Lock") \
	X(BINDING_MAGNIFY_MORE, "key-magnify-more", "Super+PgUp", "Magnify more") \
	X(BINDING_MAGNIFY_LESS, "key-magnify-less", "Super+PgDn", "Magnify less") \
	X(BINDING_LOOK_UP, "key-look-up", "Super+Up", "Look up") \
	X(BINDING_LOOK_DOWN, "key-look-down", "Super+Down", "Look down") \
	X(BINDING_LOOK_LEFT, "key-look-left", "Super+Left", "Look left") \
	X(BINDING_LOOK_RIGHT, "key-look-right", "Super+Right", "Look right")

#define BINDING_ID(id, name, keys, label) id,

enum binding_id { BINDINGS(BINDING_ID) BINDING_COUNT };
/* clang-format on */
