/* A tail is a shorter tail, or none, and a code point. Its number is its place in a hash table. */
#include "renderer/screen/tails.h"

#include <stdlib.h>

#include "base/utf8.h"

/* Place 0 stands for no tail. */
enum { PLACES = 16384, TAIL_LENGTH_MAX = CLUSTER_MAX - 2 };

struct tail {
	uint32_t last; /* 0 in an empty place. */
	uint16_t rest;
};

struct tails {
	int count;
	struct tail places[PLACES];
};

static bool have_tails(struct screen *screen)
{
	if (!screen->tails)
		screen->tails = calloc(1, sizeof(*screen->tails));
	return screen->tails;
}

static int length_of(const struct tails *tails, unsigned tail)
{
	int length = 0;

	while (tails && tail < PLACES && tails->places[tail].last && length < TAIL_LENGTH_MAX) {
		tail = tails->places[tail].rest;
		length++;
	}
	return length;
}

/* 0 if there is no room. */
static unsigned find_or_add(struct tails *tails, unsigned rest, uint32_t last)
{
	unsigned place = (last + rest * 0x10001) * 0x9E3779B1 >> 16;

	for (;; place++) {
		struct tail *tail = &tails->places[place %= PLACES];

		if (place == 0)
			continue;
		if (!tail->last) {
			if (tails->count == TAILS_MAX || length_of(tails, rest) == TAIL_LENGTH_MAX)
				return 0;
			*tail = (struct tail){ last, (uint16_t)rest };
			tails->count++;
		}
		if (tail->last == last && tail->rest == rest)
			return place;
	}
}

word_t tails_extend(struct screen *screen, word_t word, uint32_t codepoint)
{
	unsigned tail = word_tail(word);

	if (word & WORD_SOFT || !have_tails(screen))
		return word;
	/* The tail takes the second mark's place. */
	if (word_mark(word, 1) && !(tail = find_or_add(screen->tails, 0, word_mark(word, 1))))
		return word;
	tail = find_or_add(screen->tails, tail, codepoint);
	return tail ? word_with_note(word, NOTE_TAIL + tail) : word;
}

int tails_spell(const struct screen *screen, word_t word, uint32_t text[CLUSTER_MAX])
{
	unsigned tail = word_tail(word);
	int count = 0, length = length_of(screen->tails, tail);

	text[count++] = word_codepoint(word);
	for (int mark = 0; mark < WORD_MARKS && word_mark(word, mark); mark++)
		text[count++] = word_mark(word, mark);
	for (int i = length - 1; i >= 0; i--) {
		text[count + i] = screen->tails->places[tail].last;
		tail = screen->tails->places[tail].rest;
	}
	return count + length;
}

void tails_clear(struct screen *screen)
{
	free(screen->tails);
	screen->tails = NULL;
}

static void load_tail(struct tails *tails, struct snapshot *snapshot)
{
	int place = snapshot_value(snapshot, 1, 1, PLACES - 1);
	uint32_t last = (uint32_t)snapshot_value(snapshot, 0, 0, UNICODE_MAX);
	int rest = snapshot_value(snapshot, 0, 0, PLACES - 1);

	if (snapshot_check(snapshot, !unicode_is_control(last))) {
		tails->places[place] = (struct tail){ last, (uint16_t)rest };
		tails->count++;
	}
}

void tails_snapshot(struct screen *screen, struct snapshot *snapshot)
{
	if (snapshot->loading)
		tails_clear(screen);

	int count =
		snapshot_value(snapshot, screen->tails ? screen->tails->count : 0, 0, TAILS_MAX);

	if (count == 0 || !snapshot_check(snapshot, have_tails(screen)))
		return;
	for (int i = 0; snapshot->loading && i < count; i++)
		load_tail(screen->tails, snapshot);
	for (int place = 1; !snapshot->loading && place < PLACES; place++) {
		const struct tail *tail = &screen->tails->places[place];

		if (tail->last) {
			snapshot_value(snapshot, place, 1, PLACES - 1);
			snapshot_value(snapshot, (int)tail->last, 0, UNICODE_MAX);
			snapshot_value(snapshot, tail->rest, 0, PLACES - 1);
		}
	}
}
