/* What a device on the serial port may do to the real output: choose PAL or NTSC, or turn it off.
 */
#pragma once

#include "daemon/worker/view/view.h"

enum video_wish { VIDEO_AS_SET, VIDEO_PAL, VIDEO_NTSC };

struct video {
	struct view *view;
	struct timer timer;
	enum video_wish wish;
	bool suppressed;
	bool changing; /* The change of settings now being announced is ours. */
};

void video_init(struct video *video, struct view *view);
void video_stop(struct video *video);

/* Takes effect a little later, so that a stream cannot keep the display changing modes. */
void video_wish(struct video *video, enum video_wish wish);
bool video_is_pal(const struct video *video);

/* The output is off only while the view is showing. */
void video_suppress(struct video *video, bool suppressed);

/* A norm that the user chooses overrules the device's. */
void video_configure(struct video *video, const struct settings *before);

void video_snapshot(struct video *video, struct snapshot *snapshot);
