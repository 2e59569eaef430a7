/*
 * How bad the news in a line is. Its level is lost in a pipe, so this goes by what the text says:
 * a label such as "WARN" or "level=error", or else words of trouble that are not denied ("no
 * errors"), counted as zero ("failed: 0") or part of a name ("error.log").
 */
#pragma once

enum severity { SEVERITY_NONE, SEVERITY_WARNING, SEVERITY_ERROR };

enum severity log_severity(const char *line);
