#include "daemon/worker/view/pages/tuner.h"

#include <string.h>

int tuner_count(const struct tuner *tuner)
{
	return service_count(tuner->service, tuner->at.number);
}

void tuner_follow(struct tuner *tuner, const struct service *service)
{
	tuner->service = service;
	if (!tuner->chosen)
		tuner->at.number = service_first_page(tuner->service);
	if (tuner->at.index >= tuner_count(tuner))
		tuner->at.index = 0;
}

int tuner_subcode(const struct tuner *tuner)
{
	if (tuner_count(tuner) == 0)
		return -1;
	return (int)service_subcode(tuner->service, tuner->at.number, tuner->at.index);
}

void tuner_keep(struct tuner *tuner, int subcode)
{
	int index = service_find(tuner->service, tuner->at.number, (unsigned)subcode);

	if (index >= 0)
		tuner->at.index = index;
	tuner_follow(tuner, tuner->service);
}

void tuner_keep_up(struct tuner *tuner)
{
	if (!tuner->held && tuner_count(tuner) > 0)
		tuner->at.index = service_find_latest(tuner->service, tuner->at.number, 0, 0);
}

void tuner_start(struct tuner *tuner, const struct service *service, unsigned number, int64_t now)
{
	*tuner = (struct tuner){ .at.number = number, .chosen = number != PAGE_NONE, .since = now };
	tuner_follow(tuner, service);
	if (!tuner->chosen)
		tuner_keep(tuner, service_options(service)->first.subcode
					  ? service_options(service)->first.subcode
					  : -1);
}

bool tuner_get(const struct tuner *tuner, struct page *page)
{
	if (tuner_count(tuner) == 0)
		return false;
	service_get(tuner->service, tuner->at.number, tuner->at.index, page);
	return true;
}

static void arrive(struct tuner *tuner, struct tuning to, int64_t now)
{
	tuner->at = to;
	tuner->chosen = true;
	tuner->held = false;
	tuner->since = now;
	tuner_follow(tuner, tuner->service);
}

void tuner_go(struct tuner *tuner, struct tuning to, int64_t now)
{
	if (to.number != tuner->at.number && tuner_count(tuner) > 0) {
		memmove(tuner->history + 1, tuner->history,
			sizeof(tuner->history) - sizeof(tuner->history[0]));
		tuner->history[0] = tuner->at;
		tuner->history_count = MIN(tuner->history_count + 1, TUNER_HISTORY);
	}
	arrive(tuner, to, now);
}

bool tuner_go_back(struct tuner *tuner, int64_t now)
{
	if (tuner->history_count == 0)
		return false;
	arrive(tuner, tuner->history[0], now);
	memmove(tuner->history, tuner->history + 1,
		sizeof(tuner->history) - sizeof(tuner->history[0]));
	tuner->history_count--;
	return true;
}

void tuner_turn(struct tuner *tuner, int direction, int64_t now)
{
	int count = MAX(tuner_count(tuner), 1);

	tuner->at.index = (tuner->at.index + direction + count) % count;
	tuner->since = now;
}

int64_t tuner_time(const struct tuner *tuner)
{
	struct page page;

	return tuner_get(tuner, &page) ? page_time(&page) : INT64_C(1000) * PAGE_USUAL_SECONDS;
}

int64_t tuner_deadline(const struct tuner *tuner)
{
	return tuner->held || tuner_count(tuner) < 2 ? INT64_MAX : tuner->since + tuner_time(tuner);
}
