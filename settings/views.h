/*
 * The one list of the views: each has an identifier, a name, and a label and a line for the menu.
 * The code of the view `name` is the `struct view_type name_view_type` under worker/view/.
 */
#pragma once

/* clang-format off */
/* Those that a person stays in, and that the `view` setting can name. */
#define MAIN_VIEWS(X) \
	X(VIEW_CONSOLE, console, "Console", "The login prompt or shell.") \
	X(VIEW_LOG, log, "Log", "Messages from the kernel and the boot.") \
	X(VIEW_PAGES, pages, "Teletext", "The page viewer.") \
	X(VIEW_SERIAL, serial, "Serial terminal", "Whatever is on the serial port.")

/* These are left out when cycling through the views. */
#define MENU_VIEWS(X) \
	X(VIEW_SETUP, setup, "Setup", "") \
	X(VIEW_TESTCARD, testcard, "Test card", "") \
	X(VIEW_KEYS, keys, "Keys", "") \
	X(VIEW_QUESTION, question, "Question", "") \
	X(VIEW_LOCK, lock, "Lock", "") \
	X(VIEW_CHECK, check, "TV check", "")

#define ALL_VIEWS(X) MAIN_VIEWS(X) MENU_VIEWS(X)
#define VIEW_ID(id, name, label, help) id,
#define VIEW_NAME(id, name, label, help) #name,

enum view_id { VIEW_AUTO = -1, ALL_VIEWS(VIEW_ID) VIEW_COUNT, VIEW_FIRST_MENU = VIEW_SETUP };
/* clang-format on */
