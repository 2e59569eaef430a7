/*
 * Every setting. One table makes each a line of tvcon.conf, a flag of tvcond and a key of
 * `tvcon set`. The struct holds no pointers, so that the monitor can send it to the worker whole.
 */
#pragma once

#include <stdbool.h>

#include "base/option.h"
#include "settings/bindings.h"
#include "settings/choices.h"
#include "settings/views.h"

#define SETTINGS_DEFAULT_PATH "/etc/tvcon/tvcon.conf"
#define CONTROL_DEFAULT_SOCKET "/run/tvcon/control"

enum { SETTINGS_MAX = 128 };
enum { MAGNIFY_OFF = 1, MAGNIFY_MAX = 8 };
enum { VT_ANY = 0, BAUD_AUTO = 299, BLANK_NEVER = 0 };

enum flash_setting { FLASH_HIDE, FLASH_SWAP, FLASH_OFF };
enum aspect_setting { ASPECT_AUTO, ASPECT_4_3, ASPECT_16_9 };
enum rotate_setting { ROTATE_AUTO, ROTATE_0, ROTATE_90, ROTATE_180, ROTATE_270 };
enum flow_setting { FLOW_NONE, FLOW_RTSCTS, FLOW_XONXOFF };
enum bell_setting { BELL_AUTO, BELL_BEEPER, BELL_PLAYER, BELL_VISUAL, BELL_OFF };
enum lock_screen_setting { LOCK_SCREEN_CLOCK, LOCK_SCREEN_PAGES };
enum setup_setting { SETUP_OPEN, SETUP_LOCKED };

typedef char setting_text[OPTION_TEXT_MAX];

struct settings {
	/* The process. */
	setting_text socket;
	setting_text user; /* Who the worker runs as, or "auto". */
	int vt;
	setting_text login; /* A shell command to run instead of agetty, or "". */
	setting_text autologin;
	int lock_after;	 /* Idle seconds, or 0 for never. */
	int lock_screen; /* enum lock_screen_setting */

	/* The output. */
	setting_text output;
	setting_text norm;
	setting_text resolution; /* "auto", or WIDTHxHEIGHT with an optional @HZ. */
	bool progressive;
	int scale;    /* enum scale_rule */
	int overscan; /* Percent, or OVERSCAN_AUTO. */
	int position_x, position_y;
	int rotate;	    /* enum rotate_setting */
	int aspect;	    /* enum aspect_setting: the shape of a set on composite. */
	int flicker_filter; /* enum auto_switch */
	bool hardware_scaling;
	bool vbi;
	int blank; /* Idle seconds before the display sleeps, or BLANK_NEVER. */

	/* The picture. */
	int view;	   /* enum view_id */
	setting_text size; /* "auto", a mode's name or COLSxROWS: both `mode` and `grid` set it. */
	setting_text palette;	   /* A name, or a path. */
	setting_text font, glyphs; /* Paths, or "". */
	setting_text wallpaper;
	setting_text fallback_fonts;
	int face;  /* enum face */
	int look;  /* enum text_look */
	int flash; /* enum flash_setting */

	/* Terminals. */
	int dialect; /* An index into `dialect_names`. */
	struct terminal_options terminal;
	int bell; /* enum bell_setting */
	setting_text bell_player;

	/* Input. An empty xkb setting takes the system's. */
	setting_text xkb_model, xkb_layout, xkb_variant, xkb_options;
	int repeat_delay, repeat_rate;
	bool cec;
	bool remote_keyboard;
	char bindings[BINDING_COUNT][BINDING_TEXT_MAX];

	/* For those who cannot see it well. */
	int screen_reader; /* enum auto_switch */
	int magnify;	   /* Or MAGNIFY_OFF. */
	char contrast[sizeof("21.00:1")];
	bool sticky_keys;

	/* The serial port. */
	setting_text serial;
	int baud;	       /* Or BAUD_AUTO. */
	setting_text framing;  /* As in "8N1": 5-8 bits, N, E, O, M or S, and 1 or 2. */
	int flow;	       /* enum flow_setting */
	setting_text aux_pins; /* Up to four of CHIP:LINE or a line's name, between commas. */

	/* Teletext. */
	int teletext_level;  /* enum page_level */
	int teletext_region; /* Negative to follow the locale. */

	int setup; /* enum setup_setting */
	bool kernel_log;
	bool boot_status;

	/* No key sets this. Unless it is zeros, the worker's font wants it for `mode = auto`. */
	struct grid_size font_grid;

	/* By row. */
	bool from_flag[SETTINGS_MAX];
	bool serial_only[SETTINGS_MAX]; /* The console ignores it, since root did not choose it. */
};

/* The flags of a row. */
enum {
	SETTING_ROOT = 1,	  /* Names a command, a user or a path, or locks something. */
	SETTING_ROOT_IF_PATH = 2, /* Only a value that is a path does. */
	SETTING_AT_START = 4,	  /* Read only when the daemon starts. */
	SETTING_RISKY = 8,	  /* A wrong value can lose the picture. */
	SETTING_SIZE = 16,	  /* A key of `size`. */
	SETTING_LOGIN = 32,	  /* Any value could keep somebody from logging in. */
	SETTING_GRID = 64,	  /* The key of `size` that takes only COLSxROWS. */
	SETTING_FILE = 128, /* A path in it is a file that the monitor opens for the worker. */
	SETTING_FIRST_CONSOLE = 256, /* Other consoles take its safe value, or else its default. */
	SETTING_UNTRIED = 512,	  /* Nothing tries it at the start, so its warning is given then. */
	SETTING_PALETTE = 1024,	  /* A change means loading the palette again, */
	SETTING_GLYPHS = 2048,	  /* or the glyphs, */
	SETTING_WALLPAPER = 4096, /* or the wallpaper, */
	SETTING_FALLBACK = 8192,  /* or choosing among the system's fonts again. */
	SETTING_LINE = TERMINAL_LINE, /* The dialect, or one of its line options. */
};

extern const struct option_table settings_table;

static inline size_t settings_index(const struct option_row *row)
{
	return (size_t)(row - settings_table.rows);
}

void settings_init(struct settings *settings);

/* Checks the value, alone and with the other settings. On failure nothing changes. */
int settings_set(struct settings *settings, const char *key, const char *value,
		 struct error *error);

/* One row's part of the settings: its value as it is stored, and what is known of its source. */
struct setting {
	setting_text bytes;
	bool from_flag, serial_only;
};

struct setting settings_take(const struct settings *settings, const struct option_row *row);
void settings_put(struct settings *settings, const struct option_row *row,
		  const struct setting *setting);
void settings_copy(struct settings *settings, const struct settings *from,
		   const struct option_row *row);

/* A file or a command line, in which `grid` beats `mode` wherever they stand. Start from zeros. */
struct settings_source {
	bool is_flags;
	setting_text mode, grid; /* The last that it gave of each. */
};

int settings_set_from(struct settings *settings, struct settings_source *source, const char *key,
		      const char *value, struct error *error);

/* The value as settings_set() takes it. settings_get() is for people: it names the auto mode. */
void settings_format(const struct settings *settings, const struct option_row *row,
		     struct buffer *out);
int settings_get(const struct settings *settings, const char *key, struct buffer *out,
		 struct error *error);

/* Whether only root may choose that value; and whether only root could have chosen this one. */
bool settings_need_root(const struct option_row *row, const char *value);
bool settings_is_roots(const struct settings *settings, const struct option_row *row);

/*
 * Whether the row's value could keep somebody from logging in. A video signal that was `seen` has
 * passed the menu's trial.
 */
bool settings_hinder_login(const struct settings *settings, const struct option_row *row,
			   bool seen);

/* The path of the file that a row names, or NULL. */
const char *settings_file_of(const struct settings *settings, const struct option_row *row);

/* A value that names something which this machine lacks is accepted, since that may come later. */
bool settings_warn(const char *key, const char *value, struct error *warning);

/*
 * Whether the command line gave this setting. If it cannot be met, a flag stops the daemon, but a
 * line of the file is only reported: a machine must never be left without a console.
 */
bool settings_from_flag(const struct settings *settings, const char *key);

bool settings_is_headless(const struct settings *settings);

/* The `contrast` setting, in hundredths. */
int settings_contrast(const struct settings *settings);

/* Whether the size is given as COLSxROWS. */
bool settings_size_is_grid(const struct settings *settings);

/* Whether a value, such as the palette's, is a path rather than a name. */
bool settings_is_path(const char *value);

/* What a terminal view is to be. */
struct terminal_plan {
	int dialect;
	struct grid_size size;
	struct terminal_options options;
};

/*
 * The dialect and the line options belong to the serial view when there is one, and otherwise to
 * the console, so that a serial device never takes away the means to log in. The size is the
 * console's, and the serial view's only if its dialect has none of its own.
 */
struct terminal_plan settings_plan_console(const struct settings *settings);
struct terminal_plan settings_plan_serial(const struct settings *settings);
