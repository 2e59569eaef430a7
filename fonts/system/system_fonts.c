#include "fonts/system/system_fonts.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "fonts/system/font_file.h"
#include "fonts/system/search.h"

enum { OPEN_FILES = 12, CACHE_SETS = 2048, CACHE_WAYS = 4 };

struct range {
	uint32_t first, last;
};

struct installed_font {
	const char *path;
	enum { FONT_UNREAD, FONT_GOOD, FONT_BAD } state;
	struct buffer ranges; /* What it has, so that it need not be open to say no. */
};

struct cached_glyph {
	struct glyph_request request; /* Its width is 0 while the place is unused. */
	bool exists;
	struct wide_bitmap bitmap;
};

struct font_shelf {
	struct buffer paths;
	struct installed_font *fonts;
	int count;

	/* In both, the newest comes first. */
	struct open_font {
		const struct installed_font *font;
		struct font_file *file;
	} open[OPEN_FILES];
	struct cached_glyph cache[CACHE_SETS][CACHE_WAYS];
};

static struct font_shelf *create_shelf(const char *list)
{
	struct font_shelf *shelf = calloc(1, sizeof(*shelf));

	if (!shelf)
		return NULL;
	font_search(list, &shelf->paths);

	const char *paths = buffer_text(&shelf->paths), *end = paths + shelf->paths.size;
	size_t count = 0;

	for (const char *path = paths; path < end; path += strlen(path) + 1)
		count++;
	shelf->fonts = calloc(count + 1, sizeof(*shelf->fonts));
	for (const char *path = paths; shelf->fonts && path < end; path += strlen(path) + 1)
		shelf->fonts[shelf->count++].path = path;
	return shelf;
}

void system_fonts_release(struct system_fonts *fonts)
{
	struct font_shelf *shelf = fonts->shelf;

	if (!shelf)
		return;
	for (int i = 0; i < OPEN_FILES; i++)
		font_file_close(shelf->open[i].file);
	for (int i = 0; i < shelf->count; i++)
		buffer_free(&shelf->fonts[i].ranges);
	free(shelf->fonts);
	buffer_free(&shelf->paths);
	free(shelf);
	fonts->shelf = NULL;
}

static void give_up(const struct system_fonts *fonts, struct installed_font *font,
		    struct error *error)
{
	font->state = FONT_BAD;
	error_prefix(error, "skipping the fallback font %s", font->path);
	fonts->report(error->text);
}

/* NULL if it cannot be opened. */
static struct font_file *file_of(const struct system_fonts *fonts, struct installed_font *font)
{
	struct open_font *open = fonts->shelf->open;
	struct error error;
	int place = 0;

	while (place < OPEN_FILES - 1 && open[place].font != font)
		place++;

	struct open_font found = open[place];

	if (found.font != font) {
		found = (struct open_font){ font, font_file_open(font->path, &error) };
		if (!found.file) {
			give_up(fonts, font, &error);
			return NULL;
		}
		font_file_close(open[place].file);
	}
	memmove(&open[1], &open[0], place * sizeof(*open));
	open[0] = found;
	return found.file;
}

static void read_ranges(const struct system_fonts *fonts, struct installed_font *font)
{
	struct error error;
	struct font_file *file = font_file_open(font->path, &error);

	if (!file) {
		give_up(fonts, font, &error);
		return;
	}
	for (uint32_t next = font_file_next(file, 0); next && next <= UNICODE_MAX;) {
		struct range range = { next, next };

		while ((next = font_file_next(file, next)) == range.last + 1 && next <= UNICODE_MAX)
			range.last = next;
		buffer_add(&font->ranges, &range, sizeof(range));
	}
	font_file_close(file);
	font->state = FONT_GOOD;
}

static int compare_with_range(const void *codepoint, const void *range)
{
	uint32_t wanted = *(const uint32_t *)codepoint;
	const struct range *held = range;

	return wanted < held->first ? -1 : wanted > held->last;
}

static bool has(const struct system_fonts *fonts, struct installed_font *font, uint32_t codepoint)
{
	if (font->state == FONT_UNREAD)
		read_ranges(fonts, font);
	return font->state == FONT_GOOD && bsearch(&codepoint, buffer_text(&font->ranges),
						   font->ranges.size / sizeof(struct range),
						   sizeof(struct range), compare_with_range);
}

/* The first font that has the character gives it, unless a later one fits it in better. */
static void draw(const struct system_fonts *fonts, struct cached_glyph *glyph)
{
	for (int i = 0; i < fonts->shelf->count; i++) {
		struct installed_font *font = &fonts->shelf->fonts[i];
		struct font_file *file =
			has(fonts, font, glyph->request.codepoint) ? file_of(fonts, font) : NULL;
		struct wide_bitmap bitmap;
		struct error error;

		if (!file)
			continue;

		int result = font_file_draw(file, &glyph->request, &bitmap, &error);

		if (result < 0) {
			give_up(fonts, font, &error);
		} else if (result == 0 || !glyph->exists) {
			glyph->bitmap = bitmap;
			glyph->exists = true;
		}
		if (result == 0)
			return;
	}
}

static bool requests_equal(const struct glyph_request *a, const struct glyph_request *b)
{
	return a->codepoint == b->codepoint && a->width == b->width && a->baseline == b->baseline &&
	       memcmp(a->marks, b->marks, sizeof(a->marks)) == 0;
}

static const struct wide_bitmap *find(struct fallback *fallback,
				      const struct glyph_request *request)
{
	struct system_fonts *fonts = CONTAINER_OF(fallback, struct system_fonts, fallback);

	if (!fonts->shelf && !(fonts->shelf = create_shelf(fonts->list)))
		return NULL;

	uint32_t key = request->codepoint + 67 * request->marks[0] + 331 * request->marks[1];
	struct cached_glyph *set = fonts->shelf->cache[key % CACHE_SETS], *glyph = set;

	while (glyph < set + CACHE_WAYS && !requests_equal(&glyph->request, request))
		glyph++;
	if (glyph == set + CACHE_WAYS) {
		memmove(&set[1], &set[0], (CACHE_WAYS - 1) * sizeof(*set));
		glyph = set;
		*glyph = (struct cached_glyph){ .request = *request };
		draw(fonts, glyph);
	}
	return glyph->exists ? &glyph->bitmap : NULL;
}

void system_fonts_set(struct system_fonts *fonts, const char *list,
		      void (*report)(const char *text))
{
	system_fonts_release(fonts);
	text_copy(fonts->list, sizeof(fonts->list), list);
	fonts->report = report;
	fonts->fallback.find = find;
	fonts->fallback.revision++;
}
