/*
 * Colours for the lines of journalctl and dmesg, which leave their own out of a pipe. The level of
 * a line is lost by then, so this marks only what the text itself says.
 */
#pragma once

#include "parser/log/line.h"
#include "renderer/colour/palette.h"

/* If the line starts with a time stamp, colours that, the source after it, and words of alarm. */
void log_tint(struct log_line *line, const struct palette *palette);

/* Whether any of the line is red, or it has a word that log_tint() would make red. */
bool log_is_error(const struct log_line *line, const struct palette *palette);
