#include "daemon/worker/view/setup/pages.h"

#define PRESETS(...)                     \
	.presets = (const char *const[]) \
	{                                \
		__VA_ARGS__, NULL        \
	}
#define ITEMS(array) .items = (array), .count = ARRAY_LEN(array)
#define OPENS(target) .action = menu_open_page, .page = &(target)

/* clang-format off */
static const struct menu_item tv_items[] = {
	{ "Test card", "Set the overscan and position by eye.",
	  .action = menu_show_view, .view = "testcard" },
	{ "Overscan", .key = "overscan" },
	{ "Scale", .key = "scale" },
	{ "Resolution", .key = "resolution",
	  PRESETS("auto", "1920x1080", "1280x720", "720x576", "720x480") },
	{ "Norm", .key = "norm", PRESETS("auto") },
	{ "Send Teletext", "For the TV's own TEXT button, on a composite cable.", .key = "vbi" },
	{ "Progressive", .key = "progressive" },
	{ "Flicker filter", "Steadies thin lines on an interlaced picture.",
	  .key = "flicker-filter" },
	{ "Shape", .key = "aspect" },
	{ "Sleep after", "Idle time before the display is powered down.", .key = "blank",
	  PRESETS("0", "60", "300", "600", "1800", "3600") },
};

/* The test card changes these. They are here for Defaults. */
static const struct menu_item test_card_items[] = {
	{ .key = "position-x" },
	{ .key = "position-y" },
};

static const struct menu_item text_items[] = {
	{ "Mode", "Terminal has 64 columns, Wide 80 and System 32.", .key = "mode",
	  PRESETS("auto", "terminal", "system", "videotext", "wide", "64x24", "80x24", "80x25",
		  "96x45", "128x60") },
	{ "Look", "TV is the easier to read. AntOS is the original.", .key = "look" },
	{ "Palette", .key = "palette", .presets = palette_names },
	{ "Font", "Narrow letters leave room for more columns.", .key = "face" },
	{ "Foreground", .key = "foreground" },
	{ "Background", .key = "background" },
	{ "Cursor", .key = "cursor" },
	{ "Cursor blink", .key = "cursor-blink" },
	{ "Flashing", .key = "flash" },
	{ "View the font", "Every character there is.", OPENS(menu_specimen_page) },
};

static const struct menu_item terminal_items[] = {
	{ "Dialect", "The terminal to be. A change clears its screen.", .key = "dialect" },
	{ "Local echo", .key = "echo" },
	{ "CR in", .key = "cr-in" },
	{ "LF in", .key = "lf-in" },
	{ "CR out", .key = "cr-out" },
	{ "Characters", .key = "char-bits" },
	{ "Line overflow", "A TellyMate wraps long lines to the next row.",
	  .key = "overflow" },
	{ "Bell", "Auto is the player, or else a beeper, or else a flash.", .key = "bell" },
	{ "Hex debug", .key = "hex-debug" },
};

static const struct menu_item serial_items[] = {
	{ "Baud rate", "Auto finds the rate from a run of U.", .key = "baud",
	  PRESETS("auto", "300", "600", "1200", "2400", "4800", "9600", "14400", "19200", "28800",
		  "38400", "57600", "74880", "115200", "230400", "250000", "460800", "500000",
		  "921600") },
	{ "Framing", "Data bits, parity and stop bits.", .key = "framing",
	  PRESETS("8N1", "8N2", "8E1", "8O1", "7N1", "7E1", "7O1", "7E2", "7O2") },
	{ "Flow control", "How each end asks the other to wait.", .key = "flow" },
};

static const struct menu_item access_items[] = {
	{ "Magnify", "Enlarges part of the screen. Super+arrows look around.", .key = "magnify" },
	{ "Contrast", "The least that any text has. 21 is black and white.", .key = "contrast",
	  PRESETS("3", "4.5", "7", "10", "15", "21") },
	{ "Palette", "High contrast and Colour-blind change every colour.", .key = "palette",
	  PRESETS("default", "high-contrast", "colour-blind", "paper") },
	{ "Flashing", "Off also stops the cursor and the visual bell.", .key = "flash" },
	{ "Sticky keys", "Tap Shift, Ctrl or Alt, and then the other key.", .key = "sticky-keys" },
	{ "Screen reader", "Auto serves Speakup, BRLTTY or Fenrir when one runs.",
	  .key = "screen-reader" },
};

static const struct menu_item defaults_items[] = {
	{ "Cancel", "Leave everything as it is.", .action = menu_go_back },
	{ "Restore the defaults", "For every setting in this menu. Save makes it last.",
	  .action = menu_restore_defaults },
};

/* The safe choice is first, for someone who is pressing OK at a dark screen. */
static const struct menu_item trial_items[] = {
	{ "Go back", "Return to what worked before.", .action = menu_revert_trial },
	{ "Keep it", "The picture is good.", .action = menu_keep_trial },
};

static const struct menu_page tv_page = { .title = "TV", ITEMS(tv_items) };
static const struct menu_page test_card_page = { .title = "Test card", ITEMS(test_card_items) };
static const struct menu_page text_page = { .title = "Text", ITEMS(text_items), .has_sample = true };
static const struct menu_page terminal_page = { .title = "Terminal", ITEMS(terminal_items) };
static const struct menu_page serial_page = { .title = "Serial port", ITEMS(serial_items) };
static const struct menu_page access_page = { .title = "Accessibility", ITEMS(access_items) };
static const struct menu_page defaults_page = { .title = "Defaults", ITEMS(defaults_items) };
const struct menu_page menu_trial_page = { .title = "Keep this?", ITEMS(trial_items) };
const struct menu_page menu_specimen_page = { .title = "Font" };
const struct menu_page menu_size_page = { .title = "Text size" };

static const struct menu_item main_items[] = {
	{ "Switch view", "Show another of the screens.", .action = menu_open_views },
	{ "TV", "The video signal, overscan and the test card.", OPENS(tv_page) },
	{ "Text size", "See each size, and keep one. Many programs need 80 columns.",
	  .action = menu_open_sizes },
	{ "Text", "Mode, palette, font, colours and cursor.", OPENS(text_page) },
	{ "Terminal", "Dialect, echo, line ends, bell and hex debug.", OPENS(terminal_page) },
	{ "Serial port", "Rate, framing and flow control.", OPENS(serial_page) },
	{ "Accessibility", "Magnifier, contrast, flashing and sticky keys.", OPENS(access_page) },
	{ "Defaults", "Put everything in this menu back as it came.", OPENS(defaults_page) },
	{ "Lock", "Hide the console until its user gives their password.", .action = menu_lock },
	{ "Save", "Keep these settings after a restart.", .action = menu_save },
	{ "Quit", "Changes that are not saved last until logout.", .action = menu_go_back },
};
/* clang-format on */

const struct menu_page menu_main_page = { .title = "Setup", ITEMS(main_items) };
const struct menu_item menu_face_item = { .key = "face" };

const struct menu_item *menu_setting_at(int index)
{
	static const struct menu_page *const pages[] = { &tv_page,     &test_card_page,
							 &text_page,   &terminal_page,
							 &serial_page, &access_page };

	for (size_t page = 0; page < ARRAY_LEN(pages); page++)
		for (int i = 0; i < pages[page]->count; i++)
			if (pages[page]->items[i].key && index-- == 0)
				return &pages[page]->items[i];
	return NULL;
}
