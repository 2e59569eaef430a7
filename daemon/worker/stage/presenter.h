/*
 * Decides when the view on show is drawn: at once after a rest, at most once a frame in a flood,
 * on each phase of whatever blinks, and never while the display sleeps.
 */
#pragma once

#include <stdbool.h>

#include "daemon/worker/display/output.h"
#include "daemon/worker/stage/stage.h"

/* Their `user` is the presenter. */
extern const struct output_events presenter_output_events;

struct presenter *presenter_create(struct stage *stage);
void presenter_destroy(struct presenter *presenter);

/* The picture may have changed. */
void presenter_request(struct presenter *presenter);

/* So many bytes were parsed, which tells a flood from typing. */
void presenter_note_input(struct presenter *presenter, size_t bytes);

/* Somebody is there: restarts the idle time. Returns whether the display was asleep. */
bool presenter_wake(struct presenter *presenter);
bool presenter_asleep(const struct presenter *presenter);

/* Turns the video signal off or on, whatever the idle time. */
void presenter_suppress(struct presenter *presenter, bool suppressed);

/* Lightens the background for a moment. */
void presenter_flash(struct presenter *presenter);
