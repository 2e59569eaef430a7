#include "renderer/screen/pictures.h"

#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 8192 };

/* A sweep leaves room for many more patches, so that its cost is spread over them. */
enum { MOST_KEPT = PICTURES_MAX_PATCHES / 4 * 3, LEAST_ROOM = 1024, ROWS_FOR_A_PATCH = 4 };

struct entry {
	struct entry *next;
	word_t word;
	bool is_named; /* Only during a sweep. */
	bool is_saved; /* The last whole snapshot has it. */
	struct patch patch;
};

struct pictures {
	int count, sweep_at;
	int unsaved;
	int resaved; /* Patches written to partial snapshots since the last whole one. */
	int named;   /* Only during a sweep. */
	struct entry *buckets[BUCKETS];
};

static struct entry **bucket_of(struct pictures *pictures, word_t word)
{
	return &pictures->buckets[word_patch(word) % BUCKETS];
}

static struct entry *find(struct pictures *pictures, word_t word)
{
	struct entry *entry = pictures && word_is_picture(word) ? *bucket_of(pictures, word) : NULL;

	while (entry && entry->word != word)
		entry = entry->next;
	return entry;
}

const struct patch *pictures_find(const struct screen *screen, word_t word)
{
	const struct entry *entry = find(screen->pictures, word);

	return entry ? &entry->patch : NULL;
}

static void free_unnamed(struct pictures *pictures)
{
	for (int bucket = 0; bucket < BUCKETS; bucket++) {
		for (struct entry **link = &pictures->buckets[bucket], *entry; (entry = *link);) {
			if (entry->is_named) {
				entry->is_named = false;
				link = &entry->next;
				continue;
			}
			*link = entry->next;
			pictures->count--;
			pictures->unsaved -= !entry->is_saved;
			free(entry);
		}
	}
}

void pictures_destroy(struct pictures *pictures)
{
	if (pictures)
		free_unnamed(pictures);
	free(pictures);
}

static void note_name(word_t word, void *user)
{
	struct pictures *pictures = user;
	struct entry *entry = find(pictures, word);

	if (entry && !entry->is_named && pictures->named < MOST_KEPT) {
		entry->is_named = true;
		pictures->named++;
	}
}

void pictures_sweep(struct screen *screen)
{
	struct pictures *pictures = screen->pictures;

	if (!pictures)
		return;
	pictures->named = 0;

	int rows = grid_visit_words(screen->grid, note_name, pictures);

	for (int page = 0; page < screen->page_count; page++)
		if (screen->pages[page] && screen->pages[page] != screen->grid)
			rows += grid_visit_words(screen->pages[page], note_name, pictures);
	free_unnamed(pictures);
	pictures->sweep_at = MIN(2 * pictures->count + LEAST_ROOM + rows / ROWS_FOR_A_PATCH,
				 PICTURES_MAX_PATCHES);
	if (pictures->count == 0) {
		free(pictures);
		screen->pictures = NULL;
	}
}

static bool insert(struct screen *screen, word_t word, const struct patch *patch)
{
	if (screen->pictures && screen->pictures->count >= screen->pictures->sweep_at)
		pictures_sweep(screen);
	if (!screen->pictures) {
		screen->pictures = calloc(1, sizeof(*screen->pictures));
		if (!screen->pictures)
			return false;
		screen->pictures->sweep_at = LEAST_ROOM;
	}

	struct entry *entry = malloc(sizeof(*entry)), **bucket = bucket_of(screen->pictures, word);

	if (!entry)
		return false;
	*entry = (struct entry){ .next = *bucket, .word = word, .patch = *patch };
	*bucket = entry;
	screen->pictures->count++;
	screen->pictures->unsaved++;
	return true;
}

static uint64_t hash(const struct patch *patch)
{
	uint64_t sum = patch->width;

	for (int x = 0; x < CELL_WIDTH; x++) {
		for (int y = 0; y < CELL_HEIGHT; y += 2) {
			sum ^= (uint64_t)patch->pixels[x][y] << 32 | patch->pixels[x][y + 1];
			sum *= 0x9E3779B97F4A7C15;
			sum ^= sum >> 29;
		}
	}
	return sum;
}

/* A patch is named after its content, so a word never comes to mean another. */
word_t pictures_add(struct screen *screen, const struct patch *patch)
{
	for (uint64_t name = hash(patch);; name++) {
		word_t word = word_make_picture(name);
		const struct patch *known = pictures_find(screen, word);

		if (!known)
			return insert(screen, word, patch) ? word : ' ';
		if (memcmp(known, patch, sizeof(*patch)) == 0)
			return word;
	}
}

void pictures_plan_snapshot(const struct screen *screen, struct snapshot *snapshot)
{
	const struct pictures *pictures = screen->pictures;

	if (pictures && pictures->resaved + pictures->unsaved >= pictures->count)
		snapshot->has_base = false;
}

static void save(struct pictures *pictures, struct snapshot *snapshot)
{
	bool whole = !snapshot->is_partial;

	snapshot_int(snapshot, whole ? &pictures->count : &pictures->unsaved, 0,
		     PICTURES_MAX_PATCHES);
	for (int bucket = 0; bucket < BUCKETS; bucket++) {
		for (struct entry *entry = pictures->buckets[bucket]; entry; entry = entry->next) {
			if (!whole && entry->is_saved)
				continue;
			snapshot_raw(snapshot, entry->word);
			snapshot_raw(snapshot, entry->patch);
			entry->is_saved = whole;
		}
	}
	pictures->resaved = whole ? 0 : pictures->resaved + pictures->unsaved;
	if (whole)
		pictures->unsaved = 0;
}

static bool is_sound(word_t word, const struct patch *patch)
{
	for (int x = 0; x < CELL_WIDTH; x++)
		for (int y = 0; y < CELL_HEIGHT; y++)
			if (patch->pixels[x][y] && patch->pixels[x][y] / PIXEL_OPAQUE != 1)
				return false;
	return word_is_picture(word) &&
	       (patch->width == CELL_WIDTH || patch->width == NARROW_CELL_WIDTH);
}

/* Without the memory for a patch, its cells are blank. */
static void load(struct screen *screen, struct snapshot *snapshot)
{
	for (int left = snapshot_value(snapshot, 0, 0, PICTURES_MAX_PATCHES); left > 0; left--) {
		struct patch patch = { 0 };
		word_t word = 0;

		snapshot_raw(snapshot, word);
		snapshot_raw(snapshot, patch);
		if (!snapshot_check(snapshot, is_sound(word, &patch)))
			return;
		if (!pictures_find(screen, word))
			insert(screen, word, &patch);
	}
}

void pictures_snapshot(struct screen *screen, struct snapshot *snapshot)
{
	if (snapshot->loading) {
		load(screen, snapshot);
		return;
	}
	if (!snapshot->is_partial)
		pictures_sweep(screen);
	if (screen->pictures)
		save(screen->pictures, snapshot);
	else
		snapshot_value(snapshot, 0, 0, 0);
}
