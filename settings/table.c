/* The settings table. What is special about a key is in its row, or a function named there. */
#include <ctype.h>
#include <errno.h>
#include <linux/vt.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/file.h"
#include "base/rgb.h"
#include "base/text.h"
#include "settings/chord.h"
#include "settings/settings.h"

enum { OVERSCAN_MAX = 20, POSITION_MAX = 200, BLANK_MAX = 7 * 24 * 3600, BAUD_MAX = 4000000 };

/* Spellings. */

static void spell_percent(char *text)
{
	size_t length = strlen(text);

	if (length > 1 && text[length - 1] == '%')
		text[length - 1] = '\0';
}

static void spell_never(char *text)
{
	if (strcasecmp(text, "never") == 0)
		memcpy(text, "0", sizeof("0"));
}

static void spell_ratio(char *text)
{
	size_t length = strlen(text);

	if (length > 2 && strcmp(text + length - 2, ":1") == 0)
		text[length - 2] = '\0';
}

static void spell_times(char *text)
{
	size_t length = strlen(text);

	if (length == 2 && tolower((unsigned char)text[1]) == 'x')
		text[1] = '\0';
}

static void spell_framing(char *text)
{
	if (*text)
		text[1] = (char)toupper((unsigned char)text[1]);
}

static void spell_palette(char *text)
{
	int found = palette_find(text);

	if (found >= 0)
		text_copy(text, strlen(text) + 1, palette_names[found]);
}

/* Checks. */

static int check_given(const char *text, struct error *error)
{
	return *text ? 0
		     : error_set(error, -EINVAL, "the value is empty: use auto for the default");
}

static int check_socket(const char *text, struct error *error)
{
	const size_t room = sizeof(((struct sockaddr_un *)NULL)->sun_path) - 1;

	if (!*text || strlen(text) > room)
		return error_set(error, -EINVAL, "a socket's path must be 1 to %zu bytes long",
				 room);
	return 0;
}

static int check_user(const char *text, struct error *error)
{
	if (*text == '-' || strpbrk(text, " \t:/,"))
		return error_set(error, -EINVAL, "'%.60s' is not a user's name", text);
	return 0;
}

/* The size of the run of digits at `text`, if it is 1 to `most`; otherwise 0. */
static size_t digits(const char *text, size_t most)
{
	size_t count = strspn(text, "0123456789");

	return count <= most ? count : 0;
}

static int check_resolution(const char *text, struct error *error)
{
	const char *at = text + digits(text, 5);

	if (strcmp(text, "auto") == 0)
		return 0;
	if (at > text && *at == 'x' && digits(at + 1, 5)) {
		at += 1 + digits(at + 1, 5);
		at += *at == 'i';
		if (*at == '@' && digits(at + 1, 3))
			at += 1 + digits(at + 1, 3);
		if (!*at)
			return 0;
	}
	return error_set(error, -EINVAL, "'%.60s' is not auto, or like 1280x720 or 1280x720@50",
			 text);
}

/* A number with up to two decimals, in hundredths; or 0. */
static int hundredths(const char *text)
{
	size_t whole = digits(text, 2),
	       decimals = text[whole] == '.' ? digits(text + whole + 1, 2) : 0;
	int value = 0;

	if (!whole || text[whole + (decimals ? decimals + 1 : 0)])
		return 0;
	for (; *text; text++)
		value = *text == '.' ? value : value * 10 + *text - '0';
	return value * (decimals == 2 ? 1 : decimals == 1 ? 10 : 100);
}

int settings_contrast(const struct settings *settings)
{
	return hundredths(settings->contrast);
}

static int check_contrast(const char *text, struct error *error)
{
	if (hundredths(text) >= CONTRAST_READABLE && hundredths(text) <= CONTRAST_FULL)
		return 0;
	return error_set(error, -EINVAL, "'%.60s' is not a ratio from 3 to 21, such as 4.5", text);
}

static int check_size(const char *text, struct error *error)
{
	struct grid_size size;

	return strcasecmp(text, "auto") == 0 ? 0 : mode_parse(text, &size, error);
}

static int check_palette(const char *text, struct error *error)
{
	if (settings_is_path(text) || palette_find(text) >= 0)
		return 0;
	return error_set(error, -EINVAL,
			 "'%.60s' is not " PALETTE_NAMES ", or a path such as ./%.60s", text, text);
}

static int check_chords(const char *text, struct error *error)
{
	struct chords chords;

	return chords_parse(&chords, text, error);
}

static int check_framing(const char *text, struct error *error)
{
	if (strlen(text) == 3 && strchr("5678", text[0]) && strchr("NEOMS", text[1]) &&
	    strchr("12", text[2]))
		return 0;
	return error_set(error, -EINVAL,
			 "'%.60s' is not like 8N1: 5 to 8 bits, parity N, E, O, M or S, and 1 or 2 "
			 "stop bits",
			 text);
}

/* Warnings. */

#define XKB_FOLDER "/usr/share/X11/xkb"

enum { XKB_LIST_MAX = 1 << 20 };

static bool unknown_user(const char *name, struct error *warning)
{
	if (strcmp(name, "auto") == 0 || getpwnam(name))
		return false;
	error_format(warning, "there is no user '%.60s'; check the name with `id`", name);
	return true;
}

static bool unknown_port(const char *path, struct error *warning)
{
	struct stat node;

	if (stat(path, &node) == 0 ? S_ISCHR(node.st_mode) : errno == EACCES)
		return false;
	error_format(warning,
		     "there is no port at %s yet; `ls /dev/serial* /dev/serial/by-id` shows those "
		     "that there are",
		     path);
	return true;
}

static bool unknown_file(const char *path, struct error *warning)
{
	if (*path != '/' || access(path, F_OK) == 0 || errno == EACCES)
		return false;
	error_format(warning, "there is no file %s", path);
	return true;
}

/* The list has a line "  NAME  description" for each. A layout of one's own is only a file. */
static bool xkb_has(const struct buffer *list, const char *name)
{
	char line[OPTION_TEXT_MAX + 8], path[OPTION_TEXT_MAX + sizeof(XKB_FOLDER "/symbols/")];

	snprintf(line, sizeof(line), "\n  %s ", name);
	snprintf(path, sizeof(path), XKB_FOLDER "/symbols/%s", name);
	return strstr(buffer_text(list), line) || access(path, F_OK) == 0;
}

static bool unknown_xkb_name(const char *names, struct error *warning)
{
	struct buffer list = { 0 };
	char copy[OPTION_TEXT_MAX], *rest = copy, *name = NULL;

	text_copy(copy, sizeof(copy), names);
	if (file_read(XKB_FOLDER "/rules/evdev.lst", XKB_LIST_MAX, &list, NULL) == 0)
		while ((name = strsep(&rest, ",()")) &&
		       (!*(name = text_trim(name)) || xkb_has(&list, name)))
			continue;
	if (name)
		error_format(
			warning,
			"the keyboard data has no '%.60s'; `man xkeyboard-config` lists the names",
			name);
	buffer_free(&list);
	return name;
}

/* Values that could keep somebody from logging in. docs/security.md gives the reasons. */

/* The sizes that the menu offers, and the shortest sleep that leaves time to read a prompt. */
enum { LEAST_COLS = 32, LEAST_ROWS = 15, MOST_COLS = 128, MOST_ROWS = 60, LEAST_BLANK = 30 };

static bool is_unreadable(const void *values, UNUSED const struct option_row *row)
{
	struct grid_size size;

	return mode_parse(((const struct settings *)values)->size, &size, NULL) == 0 &&
	       (size.cols < LEAST_COLS || size.cols > MOST_COLS || size.rows < LEAST_ROWS ||
		size.rows > MOST_ROWS);
}

static bool hides_console(const void *values, UNUSED const struct option_row *row)
{
	const struct settings *settings = values;

	return settings->view == VIEW_AUTO ? *settings->serial != '\0'
					   : settings->view != VIEW_CONSOLE;
}

static bool is_the_keyboard(const void *values, UNUSED const struct option_row *row)
{
	return ((const struct settings *)values)->remote_keyboard;
}

static bool silences_reader(const void *values, UNUSED const struct option_row *row)
{
	return ((const struct settings *)values)->screen_reader == SWITCH_OFF;
}

static bool sleeps_too_soon(const void *values, UNUSED const struct option_row *row)
{
	const struct settings *settings = values;

	return settings->blank != BLANK_NEVER && settings->blank < LEAST_BLANK;
}

/* Root's palette file is never read here, so beside one no colour is known to be safe. */
static bool hides_text(const void *values, const struct option_row *row)
{
	const struct settings *settings = values;
	int palette = palette_find(settings->palette);

	if (palette >= 0)
		return palette_hides_text(palette, &settings->terminal);
	return row->takes_rgb && *(const int *)(const void *)((const char *)values + row->offset) !=
					 COLOUR_OPTION_AUTO;
}

static const char *const scale_names[] = { "auto", "integer", "fit", "fill", NULL };
static const char *const view_names[] = { MAIN_VIEWS(VIEW_NAME) NULL };
static const char *const rotate_names[] = { "auto", "0", "90", "180", "270", NULL };
static const char *const aspect_names[] = { "auto", "4:3", "16:9", NULL };
static const char *const lock_screen_names[] = { "clock", "pages", NULL };
static const char *const flash_names[] = { "hide", "swap", "off", NULL };
static const char *const bell_names[] = { "auto", "beeper", "player", "visual", "off", NULL };
static const char *const flow_names[] = { "none", "rtscts", "xonxoff", NULL };
static const char *const setup_names[] = { "open", "locked", NULL };

/* clang-format off */
#define ROW(key, member, value, ...) \
	{ .name = (key), .offset = offsetof(struct settings, member), .fallback = (value), __VA_ARGS__ }
#define TEXT(what) .type = OPTION_TEXT, .argument = (what)
#define NUMBER(what, low, high) \
	.type = OPTION_NUMBER, .argument = (what), .min = (low), .max = (high)
#define BINDING_ROW(id, key, chords, label) \
	ROW(key, bindings[id], chords, TEXT("none|KEYS"), .max = BINDING_TEXT_MAX, \
	    .check = check_chords, .flags = SETTING_LOGIN, .help = (label)),
#define CHOICE(names) .type = OPTION_CHOICE, .choices = (names)

static const struct option_row rows[] = {
	ROW("output", output, "auto", TEXT("auto|headless|CONNECTOR|/dev/fbN"), .check = check_given,
	    .flags = SETTING_ROOT_IF_PATH | SETTING_RISKY | SETTING_LOGIN,
	    .help = "the display to use"),
	ROW("norm", norm, "auto", TEXT("auto|pal|ntsc|..."), .check = check_given,
	    .flags = SETTING_RISKY, .help = "the colour system on composite"),
	ROW("resolution", resolution, "auto", TEXT("auto|WIDTHxHEIGHT[i][@HZ]"),
	    .check = check_resolution, .flags = SETTING_RISKY,
	    .help = "the video mode of a digital output"),
	ROW("progressive", progressive, "off", .flags = SETTING_RISKY,
	    .help = "240p or 288p on composite, for frames that fit"),
	ROW("scale", scale, "auto", CHOICE(scale_names), .help = "how the frame is enlarged"),
	ROW("overscan", overscan, "auto", NUMBER("PERCENT", 0, OVERSCAN_MAX), .word = "auto",
	    .respell = spell_percent, .help = "how much of each edge the set hides"),
	ROW("position-x", position_x, "0", NUMBER("PIXELS", -POSITION_MAX, POSITION_MAX),
	    .help = "move the picture to the right"),
	ROW("position-y", position_y, "0", NUMBER("PIXELS", -POSITION_MAX, POSITION_MAX),
	    .help = "move the picture down"),
	ROW("rotate", rotate, "auto", CHOICE(rotate_names),
	    .help = "degrees anticlockwise; auto follows the kernel's console"),
	ROW("aspect", aspect, "auto", CHOICE(aspect_names),
	    .help = "the shape of the set on composite"),
	ROW("flicker-filter", flicker_filter, "auto", CHOICE(auto_switch_names),
	    .help = "steady one-line strokes; auto does so when interlaced"),
	ROW("hardware-scaling", hardware_scaling, "on", .flags = SETTING_LOGIN | SETTING_RISKY,
	    .help = "let the display hardware enlarge and scroll the picture"),
	ROW("vbi", vbi, "off", .flags = SETTING_RISKY,
	    .help = "send Teletext down a PAL composite cable, to the set's own decoder"),
	ROW("blank", blank, "0", NUMBER("SECONDS", BLANK_NEVER, BLANK_MAX), .word = "never",
	    .respell = spell_never, .hinders = sleeps_too_soon,
	    .help = "idle time before the display is powered down; 0 for never"),
	ROW("lock-after", lock_after, "0", NUMBER("SECONDS", BLANK_NEVER, BLANK_MAX), .word = "never",
	    .respell = spell_never, .flags = SETTING_LOGIN,
	    .help = "idle time before the console locks; 0 for never"),
	ROW("lock-screen", lock_screen, "clock", CHOICE(lock_screen_names),
	    .help = "what a locked console shows"),

	ROW("view", view, "auto", CHOICE(view_names), .word = "auto",
	    .flags = SETTING_FIRST_CONSOLE, .hinders = hides_console,
	    .help = "the view to show once the system is up"),
	ROW("mode", size, "auto", TEXT("auto|terminal|system|videotext|wide|COLSxROWS"),
	    .check = check_size, .flags = SETTING_SIZE, .hinders = is_unreadable,
	    .help = "64x30, 32x15, 40x25, 80x30 or any grid; auto is the dialect's own"),
	ROW("grid", size, "auto", TEXT("auto|COLSxROWS"), .check = check_size,
	    .flags = SETTING_GRID | SETTING_SIZE, .hinders = is_unreadable,
	    .help = "another grid, in place of the mode's"),
	ROW("palette", palette, "default", TEXT(PALETTE_NAMES "|FILE"), .check = check_palette,
	    .flags = SETTING_FILE | SETTING_ROOT_IF_PATH | SETTING_PALETTE,
	    .respell = spell_palette,
	    .warn = unknown_file, .hinders = hides_text, .help = "the 256 colours"),
	ROW("font", font, "", TEXT("FILE"), .flags = SETTING_FILE | SETTING_ROOT | SETTING_GLYPHS,
	    .warn = unknown_file, .help = "a TTF, OTF, PSF, BDF, PCF or text font"),
	ROW("glyphs", glyphs, "", TEXT("FILE"),
	    .flags = SETTING_FILE | SETTING_ROOT | SETTING_GLYPHS,
	    .warn = unknown_file, .help = "user glyphs, in the font's text format"),
	ROW("wallpaper", wallpaper, "", TEXT("FILE"),
	    .flags = SETTING_FILE | SETTING_ROOT | SETTING_WALLPAPER,
	    .warn = unknown_file, .help = "a picture behind the text, as a PPM"),
	ROW("fallback-fonts", fallback_fonts, "auto", TEXT(SYSTEM_FONTS_ARGUMENT),
	    .flags = SETTING_ROOT_IF_PATH | SETTING_FALLBACK,
	    .help = "fonts for the characters that the built-in one lacks"),
	ROW("face", face, "bold", CHOICE(face_names), .flags = SETTING_GLYPHS,
	    .help = "the built-in font; narrow has cells of 8 pixels, not 10"),
	ROW("look", look, "tv", CHOICE(look_names), .flags = SETTING_GLYPHS,
	    .help = "made to be read from a sofa, or exactly as AntOS draws"),
	ROW("flash", flash, "hide", CHOICE(flash_names),
	    .help = "flashing text vanishes or swaps its colours; off stops all flashing"),

	ROW("dialect", dialect, "vt100", CHOICE(dialect_names), .flags = SETTING_LINE,
	    .help = "the terminal to be, on the serial port or else the console"),
	TERMINAL_OPTION_ROWS_WITH(struct settings, hides_text),
	ROW("bell", bell, "auto", CHOICE(bell_names),
	    .help = "auto is the player, else a beeper, else a flash"),
	ROW("bell-player", bell_player, "", TEXT("COMMAND"), .flags = SETTING_ROOT,
	    .help = "a shell command that sounds the bell"),

	ROW("xkb-model", xkb_model, "", TEXT("MODEL"),
	    .flags = SETTING_UNTRIED | SETTING_ROOT_IF_PATH | SETTING_LOGIN,
	    .warn = unknown_xkb_name, .help = "the keyboard's model, in place of the system's"),
	ROW("xkb-layout", xkb_layout, "", TEXT("LAYOUT"),
	    .flags = SETTING_UNTRIED | SETTING_ROOT_IF_PATH | SETTING_LOGIN,
	    .warn = unknown_xkb_name, .help = "the keyboard's layout, in place of the system's"),
	ROW("xkb-variant", xkb_variant, "", TEXT("VARIANT"),
	    .flags = SETTING_UNTRIED | SETTING_ROOT_IF_PATH | SETTING_LOGIN,
	    .warn = unknown_xkb_name, .help = "the layout's variant"),
	ROW("xkb-options", xkb_options, "", TEXT("OPTIONS"),
	    .flags = SETTING_UNTRIED | SETTING_ROOT_IF_PATH | SETTING_LOGIN,
	    .warn = unknown_xkb_name, .help = "XKB options, between commas"),
	ROW("repeat-delay", repeat_delay, "400", NUMBER("MILLISECONDS", 100, 5000),
	    .flags = SETTING_LOGIN, .help = "how long a key is held before it repeats"),
	ROW("repeat-rate", repeat_rate, "25", NUMBER("PER-SECOND", 0, 100),
	    .flags = SETTING_LOGIN, .help = "how fast a key repeats; 0 for not at all"),
	ROW("cec", cec, "on", .hinders = is_the_keyboard,
	    .help = "use the TV's remote through HDMI-CEC"),
	ROW("remote-keyboard", remote_keyboard, "off", .flags = SETTING_ROOT, .safe = "off",
	    .help = "let a remote control type, on a keyboard on the screen"),
	BINDINGS(BINDING_ROW)

	ROW("screen-reader", screen_reader, "auto", CHOICE(auto_switch_names),
	    .hinders = silences_reader, .help = "serve Speakup, BRLTTY and Fenrir"),
	ROW("magnify", magnify, "off", NUMBER("TIMES", MAGNIFY_OFF + 1, MAGNIFY_MAX), .word = "off",
	    .respell = spell_times, .help = "enlarge part of the screen, and keep the grid"),
	ROW("contrast", contrast, "3", TEXT("RATIO"), .max = sizeof(((struct settings *)0)->contrast),
	    .check = check_contrast, .respell = spell_ratio, .flags = SETTING_PALETTE,
	    .help = "the least contrast of any text, from 3 to 21"),
	ROW("sticky-keys", sticky_keys, "off",
	    .help = "a tap of Shift, Ctrl or Alt holds it for the next key"),

	ROW("serial", serial, "", TEXT("DEVICE"), .flags = SETTING_FIRST_CONSOLE | SETTING_ROOT,
	    .warn = unknown_port, .help = "the port of the serial view"),
	ROW("baud", baud, "9600", NUMBER("RATE", BAUD_AUTO + 1, BAUD_MAX), .word = "auto",
	    .help = "its speed; auto finds it from a run of U"),
	ROW("framing", framing, "8N1", TEXT("FRAMING"), .check = check_framing,
	    .respell = spell_framing, .help = "its data bits, parity and stop bits"),
	ROW("flow", flow, "none", CHOICE(flow_names), .help = "its flow control"),
	ROW("aux-pins", aux_pins, "", TEXT("LINE,..."),
	    .flags = SETTING_FIRST_CONSOLE | SETTING_ROOT,
	    .help = "tellymate: four GPIO lines, each a name or CHIP:NUMBER"),

	ROW("teletext-level", teletext_level, "2.5", CHOICE(page_level_names),
	    .help = "the presentation level of Teletext"),
	ROW("teletext-region", teletext_region, "auto", NUMBER("N", 0, REGION_LAST), .word = "auto",
	    .help = "the alphabets of pages that state none; auto goes by the locale"),

	ROW("vt", vt, "auto", NUMBER("N", VT_ANY + 1, MAX_NR_CONSOLES), .word = "auto",
	    .flags = SETTING_ROOT | SETTING_AT_START, .help = "the VT to take and switch to"),
	ROW("socket", socket, CONTROL_DEFAULT_SOCKET, TEXT("PATH"), .check = check_socket,
	    .flags = SETTING_ROOT | SETTING_AT_START, .help = "the control socket"),
	ROW("user", user, "auto", TEXT("auto|USER"), .check = check_user,
	    .flags = SETTING_ROOT | SETTING_AT_START, .warn = unknown_user,
	    .help = "who the worker runs as; auto is tvcon, or else nobody"),
	ROW("login", login, "", TEXT("COMMAND"), .flags = SETTING_FIRST_CONSOLE | SETTING_ROOT,
	    .help = "a shell command to run in place of agetty"),
	ROW("autologin", autologin, "", TEXT("USER"), .check = check_user,
	    .flags = SETTING_FIRST_CONSOLE | SETTING_UNTRIED | SETTING_ROOT, .safe = "",
	    .warn = unknown_user, .help = "log this user in without a password"),
	ROW("setup", setup, "open", CHOICE(setup_names), .flags = SETTING_ROOT, .safe = "locked",
	    .help = "locked takes away the setup menu, and lets only root save"),
	ROW("kernel-log", kernel_log, "on",
	    .flags = SETTING_FIRST_CONSOLE | SETTING_ROOT | SETTING_AT_START, .safe = "off",
	    .help = "show the kernel's messages in the log view"),
	ROW("boot-status", boot_status, "on",
	    .flags = SETTING_FIRST_CONSOLE | SETTING_ROOT | SETTING_AT_START, .safe = "off",
	    .help = "show what is written to /dev/console in the log view"),
};
/* clang-format on */

_Static_assert(ARRAY_LEN(rows) <= SETTINGS_MAX, "from_flag has a place for each row");

const struct option_table settings_table = { rows, ARRAY_LEN(rows) };
