/* The text in Telstar's frames, which is UTF-8 and may hold tags such as [R]. */
#pragma once

#include <stddef.h>

#include "parser/viewdata/stream.h"

/* Plays a Viewdata stream. */
void markup_play_stream(struct viewdata *viewdata, const char *text, size_t size);

/* Likewise, obeying tags. Anything else in brackets is text. */
void markup_play(struct viewdata *viewdata, const char *text, size_t size);
