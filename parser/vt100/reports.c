/* The questions that a program may ask about the terminal and its settings. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "parser/vt100/vt100.h"

enum { REPLY_MAX = 128 };

/* UTF-8 has no room for C1 bytes. */
size_t vt100_shorten_controls(const struct vt100 *vt, char *text, size_t size)
{
	size_t kept = 0;

	if (!vt->eight_bit_replies || !vt->parser.eight_bit || vt->parser.vt52)
		return size;
	for (size_t i = 0; i < size; i++) {
		bool pair = text[i] == C0_ESC && i + 1 < size && text[i + 1] >= '@' &&
			    text[i + 1] <= '_';

		text[kept++] = (char)(pair ? text[++i] + C1_OFFSET : text[i]);
	}
	return kept;
}

void vt100_reply(struct vt100 *vt, const char *format, ...)
{
	char text[REPLY_MAX];
	va_list arguments;

	va_start(arguments, format);

	int size = vsnprintf(text, sizeof(text), format, arguments);

	va_end(arguments);
	if (size > 0 && size < REPLY_MAX)
		dialect_reply(vt->context, text, vt100_shorten_controls(vt, text, size));
}

/* Programs read the second number of DA2 as a release of xterm. This is the one we act like. */
enum { DEVICE_VT420 = 41, XTERM_RELEASE = 379 };

/*
 * 132 columns (1), sixel (4), selective erase (6), soft characters (7), national sets (9),
 * horizontal scrolling (21), colour (22) and rectangles (28).
 */
static void identify(struct vt100 *vt)
{
	if (vt100_parameter(vt, 0) == 0)
		vt100_reply(vt, REPLY_CSI "?%d;1;4;6;7;9;21;22;28c", CLASS_BASE + LEVEL_VT400);
}

static void identify_model(struct vt100 *vt)
{
	if (vt100_parameter(vt, 0) == 0)
		vt100_reply(vt, REPLY_CSI ">%d;%d;0c", DEVICE_VT420, XTERM_RELEASE);
}

static void identify_unit(struct vt100 *vt)
{
	if (vt100_parameter(vt, 0) == 0)
		vt100_reply(vt, REPLY_DCS "!|00000000" REPLY_ST);
}

static void identify_program(struct vt100 *vt)
{
	if (vt100_parameter(vt, 0) == 0)
		vt100_reply(vt, REPLY_DCS ">|tvcon(" TVCON_VERSION ")" REPLY_ST);
}

static void identify_vt52(struct vt100 *vt)
{
	vt100_reply(vt, "\033/Z");
}

/* No parity, eight bits, 38,400 baud both ways. */
static void report_line(struct vt100 *vt)
{
	if (vt100_parameter(vt, 0) <= 1)
		vt100_reply(vt, REPLY_CSI "%d;1;1;128;128;1;0x", vt100_parameter(vt, 0) + 2);
}

enum { STATUS_OPERATING = 5, STATUS_CURSOR = 6, STATUS_MACRO_CHECKSUM = 63 };

static struct grid_point cursor_address(const struct vt100 *vt)
{
	struct rectangle area = vt100_addressable(vt);

	return (struct grid_point){ MAX(vt->y - area.top, 0) + 1, MAX(vt->x - area.left, 0) + 1 };
}

static void report_status(struct vt100 *vt)
{
	struct grid_point at = cursor_address(vt);

	if (vt100_parameter(vt, 0) == STATUS_OPERATING)
		vt100_reply(vt, REPLY_CSI "0n");
	else if (vt100_parameter(vt, 0) == STATUS_CURSOR)
		vt100_reply(vt, REPLY_CSI "%d;%dR", at.y, at.x);
}

static void report_private_status(struct vt100 *vt)
{
	static const struct {
		int question;
		const char *answer;
	} answers[] = {
		{ 15, "?13n" },	      /* There is no printer. */
		{ 25, "?21n" },	      /* User-defined keys are locked. */
		{ 26, "?27;0;0;5n" }, /* A PC keyboard of unknown language is ready. */
		{ 53, "?50n" },	      /* There is no locator. */
		{ 55, "?50n" },	      { 56, "?57;0n" }, /* Nor has it a type. */
		{ 62, "0*{" },				/* There is no room for macros. */
		{ 75, "?70n" },				/* The line has had no errors. */
		{ 85, "?83n" },				/* There is one session. */
	};
	struct grid_point at = cursor_address(vt);
	int question = vt100_parameter(vt, 0);

	if (question == STATUS_CURSOR)
		vt100_reply(vt, REPLY_CSI "?%d;%d;1R", at.y, at.x);
	if (question == STATUS_NEXT_FRAME)
		vt100_await_frame(vt);
	if (question == STATUS_MACRO_CHECKSUM)
		vt100_reply(vt, REPLY_DCS "%d!~0000" REPLY_ST, vt100_parameter(vt, 1));
	for (size_t i = 0; i < ARRAY_LEN(answers); i++)
		if (answers[i].question == question)
			vt100_reply(vt, REPLY_CSI "%s", answers[i].answer);
}

static void describe_rendition(const struct vt100 *vt, struct buffer *out)
{
	sgr_describe(&vt->rendition, out);
}

static void describe_top_and_bottom(const struct vt100 *vt, struct buffer *out)
{
	buffer_printf(out, "%d;%d", vt->margins.top + 1, vt->margins.bottom + 1);
}

static void describe_sides(const struct vt100 *vt, struct buffer *out)
{
	buffer_printf(out, "%d;%d", vt->margins.left + 1, vt->margins.right + 1);
}

static void describe_level(const struct vt100 *vt, struct buffer *out)
{
	buffer_printf(out, "%d;%d", CLASS_BASE + vt->level, !vt->eight_bit_replies);
}

static void describe_protection(const struct vt100 *vt, struct buffer *out)
{
	buffer_printf(out, "%d", vt->protected && vt->protection == PROTECTION_DEC);
}

static void describe_cursor_style(const struct vt100 *vt, struct buffer *out)
{
	buffer_printf(out, "%d", vt100_cursor_style(vt));
}

static void describe_extent(const struct vt100 *vt, struct buffer *out)
{
	buffer_add_text(out, vt->exact_extent ? "2" : "0");
}

static void describe_rows(const struct vt100 *vt, struct buffer *out)
{
	buffer_printf(out, "%d", vt->size.rows);
}

static void describe_cols(const struct vt100 *vt, struct buffer *out)
{
	buffer_printf(out, "%d", vt->size.cols);
}

static void describe_no_status_line(UNUSED const struct vt100 *vt, struct buffer *out)
{
	buffer_add_text(out, "0");
}

static const struct setting {
	const char *name; /* How the sequence that sets it ends. */
	void (*describe)(const struct vt100 *vt, struct buffer *out);
} settings[] = {
	{ "m", describe_rendition },	   /* SGR */
	{ "r", describe_top_and_bottom },  /* DECSTBM */
	{ "s", describe_sides },	   /* DECSLRM */
	{ "\"p", describe_level },	   /* DECSCL */
	{ "\"q", describe_protection },	   /* DECSCA */
	{ " q", describe_cursor_style },   /* DECSCUSR */
	{ "*x", describe_extent },	   /* DECSACE */
	{ "t", describe_rows },		   /* DECSLPP */
	{ "*|", describe_rows },	   /* DECSNLS */
	{ "$|", describe_cols },	   /* DECSCPP */
	{ "$}", describe_no_status_line }, /* DECSASD */
	{ "$~", describe_no_status_line }, /* DECSSDT */
};

static void report_setting(struct vt100 *vt)
{
	const struct setting *setting = NULL;
	struct buffer value = { 0 };

	for (size_t i = 0; i < ARRAY_LEN(settings); i++)
		if (strcmp(buffer_text(&vt->parser.string), settings[i].name) == 0)
			setting = &settings[i];
	if (setting)
		setting->describe(vt, &value);
	if (setting && !value.failed)
		vt100_reply(vt, REPLY_DCS "1$r%s%s" REPLY_ST, buffer_text(&value), setting->name);
	else
		vt100_reply(vt, REPLY_DCS "0$r" REPLY_ST);
	buffer_free(&value);
}

/* Any other answer would repeat the name that was asked for. */
static void refuse_capability(struct vt100 *vt)
{
	vt100_reply(vt, REPLY_DCS "0+r" REPLY_ST);
}

const struct sequence_row vt100_report_sequences[] = {
	{ CSI('c'), LEVEL_VT100, identify },			       /* DA1 */
	{ ESC('Z'), LEVEL_VT100, identify },			       /* DECID */
	{ CSI_PRIVATE('>', 'c'), LEVEL_VT100, identify_model },	       /* DA2 */
	{ CSI_PRIVATE('=', 'c'), LEVEL_VT400, identify_unit },	       /* DA3 */
	{ CSI_PRIVATE('>', 'q'), LEVEL_VT100, identify_program },      /* XTVERSION */
	{ CSI('x'), LEVEL_VT100, report_line },			       /* DECREQTPARM */
	{ CSI('n'), LEVEL_VT100, report_status },		       /* DSR */
	{ CSI_PRIVATE('?', 'n'), LEVEL_VT100, report_private_status }, /* DECDSR */
	{ DCS_WITH('$', 'q'), LEVEL_VT100, report_setting },	       /* DECRQSS */
	{ DCS_WITH('+', 'q'), LEVEL_VT100, refuse_capability },	       /* XTGETTCAP */
	{ VT52('Z'), LEVEL_VT100, identify_vt52 },
	{ 0 },
};
