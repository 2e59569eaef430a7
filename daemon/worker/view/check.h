/*
 * The check view: the questions of `tvcon doctor --check`. It tries settings as overrides, and it
 * is for the caller to make them last.
 */
#pragma once

#include "daemon/worker/view/view.h"

/* Shows the first question. */
int check_begin(struct view *view, struct error *error);

/*
 * Adds nothing while questions remain. Then it adds a JSON object: "ending" is done, stopped or
 * unanswered, "remote" is whether a remote control was heard, "answers" has yes, mended, no,
 * skipped or nothing for each question, and "keep" has the settings that the person wants.
 */
void check_add_result(struct view *view, struct buffer *out);

/* Leaves the view, and ends its overrides. */
void check_end(struct view *view);
