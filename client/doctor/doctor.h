/*
 * tvcon doctor first gathers a report on the machine, and then judges only that. So a report that
 * an owner sends in can be judged again anywhere, and kept as a test. It is described in
 * docs/troubleshooting.md.
 */
#pragma once

#include <jansson.h>

#include "base/buffer.h"

/* Has the words of the bad settings, which may name people and files. */
#define REPORT_PRIVATE "private"

/* Each gives a new reference. `config` is the settings file, or "" for the usual one. */
json_t *report_cards(void);
json_t *report_machine(const char *socket, const char *config);

struct findings {
	struct buffer text; /* A line for each. */
	int problems;
};

/* The report may be any JSON at all. */
void diagnose_displays(const json_t *report, struct findings *findings);
void diagnose_system(const json_t *report, struct findings *findings);

/* Something that keeps tvcon off the TV, and something that only may be unwanted. */
void found_problem(struct findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);
void found_note(struct findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);

/* The text of a member, or "". */
const char *text_of(const json_t *object, const char *key);
bool text_is(const json_t *object, const char *key, const char *text);
/* Whether any text in the array starts with `start`. */
bool list_has(const json_t *list, const char *start);
