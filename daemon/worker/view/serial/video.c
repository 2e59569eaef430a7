#include "daemon/worker/view/serial/video.h"

#include <string.h>

#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"

enum { CHANGE_DELAY_MS = 200, PAL_REFRESH = 50 };

static void change_norm(void *user)
{
	static const char *const norms[] = { [VIDEO_PAL] = "pal", [VIDEO_NTSC] = "ntsc" };
	struct video *video = user;
	struct error error;

	video->changing = true;
	if (view_override(video->view, "norm", norms[video->wish], &error) < 0)
		report("the device on %s asked for %s", video->view->settings->serial, error.text);
	video->changing = false;
}

void video_init(struct video *video, struct view *view)
{
	*video = (struct video){ .view = view };
	timer_init(&video->timer, view->loop, change_norm, video);
}

void video_stop(struct video *video)
{
	timer_stop(&video->timer);
}

void video_wish(struct video *video, enum video_wish wish)
{
	if (wish != video->wish && !video->timer.running)
		timer_start(&video->timer, CHANGE_DELAY_MS);
	video->wish = wish;
}

bool video_is_pal(const struct video *video)
{
	const char *norm = video->view->settings->norm;
	struct output_status status;

	if (video->wish != VIDEO_AS_SET)
		return video->wish == VIDEO_PAL;
	output_get_status(view_output(video->view), &status);
	if (*status.norm || strcmp(norm, "auto") == 0)
		return status.refresh == PAL_REFRESH;
	return strncmp(norm, "ntsc", strlen("ntsc")) != 0;
}

void video_suppress(struct video *video, bool suppressed)
{
	video->suppressed = suppressed;
	view_suppress_output(video->view, suppressed);
}

void video_configure(struct video *video, const struct settings *before)
{
	if (video->changing || strcmp(before->norm, video->view->settings->norm) == 0)
		return;
	timer_stop(&video->timer);
	video->wish = VIDEO_AS_SET;
}

void video_snapshot(struct video *video, struct snapshot *snapshot)
{
	video_wish(video, snapshot_value(snapshot, video->wish, VIDEO_AS_SET, VIDEO_NTSC));
	video_suppress(video, snapshot_value(snapshot, video->suppressed, 0, 1));
}
