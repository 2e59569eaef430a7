/*
 * tvcon doctor first gathers a report on the machine, and then judges only that. So a report that
 * an owner sends in can be judged again anywhere, and kept as a test. It is described in
 * docs/troubleshooting.md.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "client/client.h"

/* The member with all that may name people and files. */
#define REPORT_PRIVATE "private"

/* Gives a new reference. `config` is the settings file, or "" for the usual one. */
json_t *report_machine(const struct client *client, const char *config);

/* The text of a member, or "". */
const char *text_of(const json_t *object, const char *key);
bool text_is(const json_t *object, const char *key, const char *text);
/* Whether any text in the array starts with `start`. */
bool list_has(const json_t *list, const char *start);
