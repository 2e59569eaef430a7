/*
 * The parts of a stage. Each has a header of its own and knows nothing of the whole. stage.c builds
 * them; keys.c, mouse.c and host.c turn what a person or a view asks for into calls on them.
 */
#pragma once

#include "daemon/worker/stage/appearance.h"
#include "daemon/worker/stage/clipboard.h"
#include "daemon/worker/stage/locker.h"
#include "daemon/worker/stage/reader.h"
#include "daemon/worker/stage/size.h"
#include "daemon/worker/stage/stage.h"

struct stage {
	struct loop *loop;
	struct link *link;
	struct config config;
	struct appearance appearance;
	struct output *output;
	struct input *input;
	struct presenter *presenter;
	struct overlay overlay;
	struct views views;
	struct text_size size;
	struct clipboard clipboard;
	struct recovery recovery;
	struct locker locker;
	struct reader reader;
	struct stage_watcher *watchers;

	bool by_watcher;     /* The key in hand is from stage_type(). */
	bool has_glyphs;     /* A caller has defined some in this session. */
	unsigned stuck;	     /* The modifiers that the banner names. */
	int64_t quiet_until; /* No bell before this time. */
};
