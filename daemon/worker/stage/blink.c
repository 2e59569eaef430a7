#include "daemon/worker/stage/blink.h"

/* Every change falls on a beat, so that the cursor and the text share their wake-ups. */
enum { BEAT_MS = 250 };

struct rhythm {
	int on, off; /* In beats. */
};

static const struct rhythm text_flash = { 1, 1 }, teletext_flash = { 3, 1 },
			   cursor_blink = { 2, 2 };

static bool is_off(struct rhythm rhythm, int64_t beats)
{
	return beats % (rhythm.on + rhythm.off) >= rhythm.on;
}

static struct phase phase_at(const struct blink *blink, int64_t beat)
{
	return (struct phase){
		.flash_off = is_off(blink->slow_flash ? teletext_flash : text_flash, beat),
		.cursor_off = is_off(cursor_blink, beat - blink->last_key / BEAT_MS),
	};
}

struct phase blink_phase(const struct blink *blink)
{
	return phase_at(blink, blink->now / BEAT_MS);
}

int64_t blink_next_change(const struct blink *blink, bool flash, bool cursor)
{
	struct phase present = blink_phase(blink);

	if (!flash && !cursor)
		return BLINK_NEVER;
	for (int64_t beat = blink->now / BEAT_MS + 1;; beat++) {
		struct phase then = phase_at(blink, beat);

		if ((flash && then.flash_off != present.flash_off) ||
		    (cursor && then.cursor_off != present.cursor_off))
			return beat * BEAT_MS;
	}
}
