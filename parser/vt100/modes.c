/* Setting, resetting, saving and reporting the ANSI modes and DEC's and xterm's private ones. */
#include <string.h>

#include "parser/vt100/vt100.h"

/* Added to the number of a mode that is set with a question mark. */
enum { PRIVATE = PARAMETER_VALUE_MAX + 1 };

/* The answers to DECRQM. */
enum { STATE_UNKNOWN, STATE_SET, STATE_RESET, STATE_ALWAYS_SET, STATE_ALWAYS_RESET };

/* A row with nothing but a number is a mode that is always reset. */
struct mode_row {
	int number;
	uint32_t bit;				   /* In vt->modes. */
	void (*change)(struct vt100 *vt, bool on); /* In place of setting the bit. */
	bool (*is_set)(const struct vt100 *vt);	   /* In place of reading it. */
};

static bool is_ansi(const struct vt100 *vt)
{
	return !vt->parser.vt52;
}

static void change_ansi(struct vt100 *vt, bool on)
{
	if (on != is_ansi(vt))
		vt->charsets = vt100_default_charsets();
	vt->parser.vt52 = !on;
}

/*
 * Resetting goes back to the width there was, not to 80: terminfo resets this mode whenever it
 * initialises the terminal.
 */
static void change_columns(struct vt100 *vt, bool on)
{
	enum { WIDE_COLS = 132 };

	if (!(vt->modes & MODE_ALLOW_RESIZE))
		return;
	if (!(vt->modes & MODE_132_COLUMNS))
		vt->narrow_cols = vt->size.cols;
	vt100_clear_page(vt);
	vt100_move_to(vt, 0, 0);
	vt100_request_size(vt,
			   (struct grid_size){ on ? WIDE_COLS : vt->narrow_cols, vt->size.rows });
	vt100_set_modes(vt, MODE_132_COLUMNS, on);
	vt->margins = vt100_whole_screen(vt);
}

static void change_reversed(struct vt100 *vt, bool on)
{
	vt->screen->reversed = on;
}

static bool is_reversed(const struct vt100 *vt)
{
	return vt->screen->reversed;
}

static void change_origin(struct vt100 *vt, bool on)
{
	vt100_set_modes(vt, MODE_ORIGIN, on);
	vt100_home(vt);
}

static void change_blink(struct vt100 *vt, bool on)
{
	vt100_set_modes(vt, MODE_BLINK, on);
	vt100_style_cursor(vt);
}

static void change_cursor_visible(struct vt100 *vt, bool on)
{
	vt->screen->cursor.visible = on;
}

static bool is_cursor_visible(const struct vt100 *vt)
{
	return vt->screen->cursor.visible;
}

/* Side margins and rows of double size rule each other out. */
static void change_side_margins(struct vt100 *vt, bool on)
{
	if (vt->level < LEVEL_VT400)
		return;
	vt100_set_modes(vt, MODE_SIDE_MARGINS, on);
	for (int page = 0; on && page < PAGE_COUNT; page++)
		for (int y = 0; y < vt->size.rows; y++) {
			grid_row(vt->pages[page], y)->wide = false;
			grid_row(vt->pages[page], y)->half = 0;
		}
	if (!on) {
		vt->margins.left = 0;
		vt->margins.right = vt->size.cols - 1;
	}
}

static void change_page(struct vt100 *vt, bool on)
{
	vt100_show_page(vt, on ? PAGE_ALTERNATE : PAGE_MAIN);
}

static bool is_alternate(const struct vt100 *vt)
{
	return vt->page == PAGE_ALTERNATE;
}

static void change_page_clearing_after(struct vt100 *vt, bool on)
{
	if (!on && is_alternate(vt))
		vt100_clear_page(vt);
	change_page(vt, on);
}

static void change_saved_cursor(struct vt100 *vt, bool on)
{
	if (on)
		vt100_save_cursor(vt);
	else
		vt100_restore_cursor(vt);
}

static void change_page_saving_cursor(struct vt100 *vt, bool on)
{
	if (on) {
		vt100_save_cursor(vt);
		change_page(vt, true);
		vt100_clear_page(vt);
		vt100_move_to(vt, vt->y, vt->x);
	} else {
		change_page(vt, false);
		vt100_restore_cursor(vt);
	}
}

static void change_held(struct vt100 *vt, bool on)
{
	vt->screen->held = on;
}

static bool is_held(const struct vt100 *vt)
{
	return vt->screen->held;
}

static void change_clusters(struct vt100 *vt, bool on)
{
	if (on != !!(vt->modes & MODE_CLUSTERS))
		memset(vt->known, 0, sizeof(vt->known));
	vt100_set_modes(vt, MODE_CLUSTERS, on);
}

static bool always(UNUSED const struct vt100 *vt)
{
	return true;
}

static const struct mode_row modes[] = {
	{ PRIVATE + 25, .change = change_cursor_visible,
	  .is_set = is_cursor_visible },			      /* DECTCEM */
	{ PRIVATE + 2026, .change = change_held, .is_set = is_held }, /* Synchronised output. */
	{ PRIVATE + 1, .bit = MODE_CURSOR_KEYS },		      /* DECCKM */
	{ PRIVATE + 2, .change = change_ansi, .is_set = is_ansi },    /* DECANM */
	{ PRIVATE + 3, .bit = MODE_132_COLUMNS, .change = change_columns }, /* DECCOLM */
	{ PRIVATE + 4, .bit = MODE_SMOOTH_SCROLL },			    /* DECSCLM */
	{ PRIVATE + 5, .change = change_reversed, .is_set = is_reversed },  /* DECSCNM */
	{ PRIVATE + 6, .bit = MODE_ORIGIN, .change = change_origin },	    /* DECOM */
	{ PRIVATE + 7, .bit = MODE_WRAP },				    /* DECAWM */
	{ PRIVATE + 8, .bit = MODE_REPEAT },				    /* DECARM */
	{ PRIVATE + 12, .bit = MODE_BLINK, .change = change_blink },
	{ PRIVATE + 18, .bit = MODE_PRINT_FORM_FEED }, /* DECPFF */
	{ PRIVATE + 19, .bit = MODE_PRINT_EXTENT },    /* DECPEX */
	{ PRIVATE + 40, .bit = MODE_ALLOW_RESIZE },
	{ PRIVATE + 41, .bit = MODE_TAB_WRAPS },
	{ PRIVATE + 42, .bit = MODE_NATIONAL }, /* DECNRCM */
	{ PRIVATE + 45, .bit = MODE_REVERSE_WRAP },
	{ PRIVATE + 47, .change = change_page, .is_set = is_alternate },
	{ .number = PRIVATE + 60 },						   /* DECHCCM */
	{ PRIVATE + 66, .bit = MODE_KEYPAD },					   /* DECNKM */
	{ PRIVATE + 67, .bit = MODE_BACKSPACE_IS_BS },				   /* DECBKM */
	{ PRIVATE + 69, .bit = MODE_SIDE_MARGINS, .change = change_side_margins }, /* DECLRMM */
	{ .number = PRIVATE + 1034 },	      /* Alt sets the eighth bit. */
	{ PRIVATE + 1036, .is_set = always }, /* Meta sends ESC. */
	{ PRIVATE + 1039, .is_set = always }, /* Alt sends ESC. */
	{ PRIVATE + 1045, .bit = MODE_REVERSE_WRAP },
	{ PRIVATE + 1047, .change = change_page_clearing_after, .is_set = is_alternate },
	{ PRIVATE + 1048, .change = change_saved_cursor },
	{ PRIVATE + 1049, .change = change_page_saving_cursor, .is_set = is_alternate },
	{ PRIVATE + 80, .bit = MODE_SIXEL_FIXED }, /* DECSDM */
	{ PRIVATE + 1070, .is_set = always },	   /* Each picture has its own colours. */
	{ PRIVATE + 6400, .change = vt100_change_remote, .is_set = vt100_has_remote },
	{ PRIVATE + 6401, .change = vt100_change_signal_keys, .is_set = vt100_has_signal_keys },
	{ PRIVATE + 8452, .bit = MODE_SIXEL_CURSOR_RIGHT },
	{ PRIVATE + 2004, .bit = MODE_BRACKETED_PASTE },
	{ PRIVATE + 2027, .bit = MODE_CLUSTERS, .change = change_clusters },
	{ PRIVATE + 9, .bit = MODE_MOUSE_X10 },
	{ PRIVATE + 1000, .bit = MODE_MOUSE_CLICK },
	{ PRIVATE + 1002, .bit = MODE_MOUSE_DRAG },
	{ PRIVATE + 1003, .bit = MODE_MOUSE_ANY },
	{ PRIVATE + 1004, .bit = MODE_FOCUS },
	{ PRIVATE + 1006, .bit = MODE_MOUSE_SGR },
	{ PRIVATE + 1007, .bit = MODE_WHEEL_KEYS },

	{ 2, .bit = MODE_KEYBOARD_LOCKED }, /* KAM */
	{ 4, .bit = MODE_INSERT },	    /* IRM */
	{ 12, .bit = MODE_NO_ECHO },	    /* SRM */
	{ 20, .bit = MODE_NEW_LINE },	    /* LNM */
	{ .number = 1 },		    /* GATM */
	{ .number = 3 },		    /* CRM */
	{ .number = 5 },		    /* SRTM */
	{ .number = 7 },		    /* VEM */
	{ .number = 10 },		    /* HEM */
	{ .number = 11 },		    /* PUM */
	{ .number = 13 },		    /* FEAM */
	{ .number = 14 },		    /* FETM */
	{ .number = 15 },		    /* MATM */
	{ .number = 16 },		    /* TTM */
	{ .number = 17 },		    /* SATM */
	{ .number = 18 },		    /* TSM */
	{ .number = 19 },		    /* EBM */
};

_Static_assert(ARRAY_LEN(modes) <= 64, "saved_modes has a bit for each row");

/* The mode that a parameter of the present sequence names, or NULL. */
static const struct mode_row *mode_at(const struct vt100 *vt, int index)
{
	int number = vt100_parameter(vt, index) + (vt->parser.sequence.marker ? PRIVATE : 0);

	for (size_t i = 0; i < ARRAY_LEN(modes); i++)
		if (modes[i].number == number)
			return &modes[i];
	return NULL;
}

static bool mode_is_set(const struct vt100 *vt, const struct mode_row *mode)
{
	return mode->is_set ? mode->is_set(vt) : vt->modes & mode->bit;
}

static void mode_change(struct vt100 *vt, const struct mode_row *mode, bool on)
{
	if (mode->bit & MODES_MOUSE)
		vt100_set_modes(vt, MODES_MOUSE, false);
	if (mode->change)
		mode->change(vt, on);
	else
		vt100_set_modes(vt, mode->bit, on);
}

static void change_modes(struct vt100 *vt)
{
	for (int i = 0; i < vt100_parameter_count(vt); i++) {
		const struct mode_row *mode = mode_at(vt, i);

		if (mode)
			mode_change(vt, mode, vt->parser.sequence.final == 'h');
	}
}

static void save_modes(struct vt100 *vt)
{
	for (int i = 0; i < vt100_parameter_count(vt); i++) {
		const struct mode_row *mode = mode_at(vt, i);
		uint64_t bit = mode ? (uint64_t)1 << (mode - modes) : 0;

		vt->saved_modes.known |= bit;
		vt->saved_modes.set &= ~bit;
		if (mode && mode_is_set(vt, mode))
			vt->saved_modes.set |= bit;
	}
}

static void restore_modes(struct vt100 *vt)
{
	for (int i = 0; i < vt100_parameter_count(vt); i++) {
		const struct mode_row *mode = mode_at(vt, i);

		if (mode && vt->saved_modes.known >> (mode - modes) & 1)
			mode_change(vt, mode, vt->saved_modes.set >> (mode - modes) & 1);
	}
}

static void report_mode(struct vt100 *vt)
{
	const struct mode_row *mode = mode_at(vt, 0);
	int state = STATE_UNKNOWN;

	if (mode && (mode->bit || mode->change))
		state = mode_is_set(vt, mode) ? STATE_SET : STATE_RESET;
	else if (mode)
		state = mode_is_set(vt, mode) ? STATE_ALWAYS_SET : STATE_ALWAYS_RESET;
	vt100_reply(vt, REPLY_CSI "%s%d;%d$y", vt->parser.sequence.marker ? "?" : "",
		    vt100_parameter(vt, 0), state);
}

static void change_keypad(struct vt100 *vt)
{
	vt100_set_modes(vt, MODE_KEYPAD, vt->parser.sequence.final == '=');
}

static void leave_vt52(struct vt100 *vt)
{
	change_ansi(vt, true);
}

static void media_copy(struct vt100 *vt)
{
	enum { PRINTER_CONTROLLER_ON = 5 };

	if (vt100_parameter(vt, 0) == PRINTER_CONTROLLER_ON)
		parser_start_printing(&vt->parser);
}

/* Of the Linux console's own settings, only the time before the display sleeps. */
static void set_linux_option(struct vt100 *vt)
{
	enum { BLANK_MINUTES = 9, MOST_MINUTES = 60 };
	const struct terminal_host *host = &vt->context->host;

	if (vt100_parameter(vt, 0) == BLANK_MINUTES && host->blank_after)
		host->blank_after(host->user, 60 * MIN(vt100_parameter(vt, 1), MOST_MINUTES));
}

const struct sequence_row vt100_mode_sequences[] = {
	{ CSI(']'), LEVEL_VT100, set_linux_option },
	{ CSI('h'), LEVEL_VT100, change_modes },			    /* SM */
	{ CSI('l'), LEVEL_VT100, change_modes },			    /* RM */
	{ CSI_PRIVATE('?', 'h'), LEVEL_VT100, change_modes },		    /* DECSET */
	{ CSI_PRIVATE('?', 'l'), LEVEL_VT100, change_modes },		    /* DECRST */
	{ CSI_PRIVATE('?', 's'), LEVEL_VT100, save_modes },		    /* XTSAVE */
	{ CSI_PRIVATE('?', 'r'), LEVEL_VT100, restore_modes },		    /* XTRESTORE */
	{ CSI_WITH('$', 'p'), LEVEL_VT300, report_mode },		    /* DECRQM */
	{ SEQUENCE_ID(KIND_CSI, '?', '$', 'p'), LEVEL_VT300, report_mode }, /* DECRQM */
	{ ESC('='), LEVEL_VT100, change_keypad },			    /* DECKPAM */
	{ ESC('>'), LEVEL_VT100, change_keypad },			    /* DECKPNM */
	{ CSI('i'), LEVEL_VT100, media_copy },				    /* MC */
	{ VT52('='), LEVEL_VT100, change_keypad },
	{ VT52('>'), LEVEL_VT100, change_keypad },
	{ VT52('<'), LEVEL_VT100, leave_vt52 },
	{ 0 },
};
