/* The bell: a player, a beeper or a flash. */
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/presenter.h"
#include "daemon/worker/view/view.h"

/* Also keeps a stream of bells under the three flashes a second that can cause seizures. */
enum { BELL_REST_MS = 500 };

void stage_bell(struct view *view)
{
	struct stage *stage = view->stage;
	enum bell_setting bell = stage->settings.bell;
	int64_t now = loop_now();

	if (bell == BELL_OFF || now < stage->quiet_until)
		return;
	stage->quiet_until = now + BELL_REST_MS;

	if ((bell == BELL_AUTO || bell == BELL_PLAYER) && *stage->settings.bell_player) {
		link_play_bell(stage->link);
		return;
	}
	if ((bell == BELL_AUTO || bell == BELL_BEEPER) && input_beep(stage->input))
		return;
	if ((bell == BELL_AUTO || bell == BELL_VISUAL) && view == stage_current_view(stage))
		presenter_flash(stage->presenter);
}
