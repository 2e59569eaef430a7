#include "parser/log/tint.h"

#include "parser/log/severity.h"
#include "parser/log/stamp.h"

enum { RED = 1, GREEN = 2, CYAN = 6, BRIGHT_RED = 9, BRIGHT_YELLOW = 11 };
enum { SOURCE_MAX = 80 };

/* Where the message starts, after a source that ends in ": "; `from` if there is none. */
static int skip_source(const struct log_line *line, int from)
{
	enum { SPACES_MAX = 2 }; /* " host unit[1]:" or " usb 1-1:" */

	for (int x = from, spaces = 0; x < from + SOURCE_MAX && spaces <= SPACES_MAX; x++) {
		if (log_line_ascii(line, x) == ':' && log_line_ascii(line, x + 1) == ' ')
			return x + 1;
		spaces += log_line_ascii(line, x) == ' ';
	}
	return from;
}

static void paint(struct log_line *line, int from, int to, uint8_t entry)
{
	for (int x = from; x < to; x++)
		line->cells[x] = (line->cells[x] & ~CELL_FG_MASK) | cell_pen(entry, 0, 0);
}

static enum severity judge(const struct log_line *line, int from, int to)
{
	char text[LOG_LINE_MAX + 1];

	for (int x = from; x < to; x++) {
		int character = log_line_ascii(line, x);

		text[x - from] = (char)(character ? character : '?');
	}
	text[to - from] = '\0';
	return log_severity(text);
}

bool log_is_error(const struct log_line *line, const struct palette *palette)
{
	const uint8_t *entries = palette->entries;

	for (int x = 0; x < line->length; x++) {
		uint8_t fg = cell_fg(line->cells[x]), bg = cell_bg(line->cells[x]);

		if (fg != palette->foreground && (fg == entries[RED] || fg == entries[BRIGHT_RED]))
			return true;
		if (bg != palette->background && bg == entries[RED])
			return true;
	}
	return judge(line, 0, line->length) == SEVERITY_ERROR;
}

void log_tint(struct log_line *line, const struct palette *palette)
{
	int stamp = log_stamp_length(line), message = stamp ? skip_source(line, stamp) : 0;
	enum severity severity = judge(line, stamp, line->length);

	/* What looks like a source may be the news itself, as in "CRITICAL: ...". */
	if (severity && judge(line, stamp, message))
		message = stamp;
	paint(line, 0, stamp, palette->entries[GREEN]);
	paint(line, stamp, message, palette->entries[CYAN]);
	if (severity)
		paint(line, message, line->length,
		      palette->entries[severity == SEVERITY_ERROR ? BRIGHT_RED : BRIGHT_YELLOW]);
}
