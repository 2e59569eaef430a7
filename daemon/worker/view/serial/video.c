#include "daemon/worker/view/serial/video.h"

#include <string.h>

#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/display/output.h"

enum { CHANGE_DELAY_MS = 200, PAL_REFRESH = 50 };

static void change_norm(void *user)
{
	struct video *video = user;
	struct stage *stage = video->view->stage;
	struct error error;
	setting_text norm;

	if (video->wish == VIDEO_AS_SET)
		text_copy(norm, sizeof(norm), stage->lasting.norm);
	else
		text_copy(norm, sizeof(norm), video->wish == VIDEO_PAL ? "pal" : "ntsc");
	if (strcmp(norm, stage->settings.norm) == 0)
		return;
	video->changing = true;
	if (stage_set_passing(stage, "norm", norm, &error) < 0)
		report("the device on %s asked for %s", stage->settings.serial, error.text);
	video->changing = false;
}

void video_init(struct video *video, struct view *view)
{
	*video = (struct video){ .view = view };
	timer_init(&video->timer, view->stage->loop, change_norm, video);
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
	const struct stage *stage = video->view->stage;
	struct output_status status;

	if (video->wish != VIDEO_AS_SET)
		return video->wish == VIDEO_PAL;
	output_get_status(stage->output, &status);
	if (*status.norm || strcmp(stage->settings.norm, "auto") == 0)
		return status.refresh == PAL_REFRESH;
	return strncmp(stage->settings.norm, "ntsc", strlen("ntsc")) != 0;
}

void video_suppress(struct video *video, bool suppressed)
{
	video->suppressed = suppressed;
	stage_suppress_output(video->view, suppressed);
}

void video_configure(struct video *video, const struct settings *before)
{
	if (video->changing || strcmp(before->norm, video->view->stage->settings.norm) == 0)
		return;
	timer_stop(&video->timer);
	video->wish = VIDEO_AS_SET;
}
