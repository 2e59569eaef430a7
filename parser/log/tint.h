/* Colours for the lines of programs that leave their own out of a pipe. */
#pragma once

#include "parser/log/line.h"
#include "renderer/colour/palette.h"

/* Colours a time stamp and the source after it, and the message if it is an error or a warning. */
void log_tint(struct log_line *line, const struct palette *palette);

/* Whether any of the line is red, or log_tint() would make it so. */
bool log_is_error(const struct log_line *line, const struct palette *palette);
