#include "fonts/system/system_fonts.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/buffer.h"
#include "base/text.h"
#include "base/utf8.h"
#include "fonts/system/font_file.h"

enum { OPEN_FILES = 12, CACHE_SETS = 2048, CACHE_WAYS = 4 };

struct range {
	uint32_t first, last;
};

struct installed_font {
	const char *path;
	enum { FONT_UNREAD, FONT_GOOD, FONT_BAD } state;
	bool has_outlines;
	struct buffer ranges; /* What it has, so that it need not be open to say no. */
};

struct cached_glyph {
	struct glyph_request request; /* Its width is 0 while the place is unused. */
	bool exists;
	struct wide_bitmap bitmap;
};

struct font_shelf {
	struct buffer paths; /* In order, each with its NUL. */
	struct installed_font *fonts;
	int count;

	/* In both, the newest comes first. */
	struct open_font {
		const struct installed_font *font;
		struct font_file *file;
	} open[OPEN_FILES];
	struct cached_glyph cache[CACHE_SETS][CACHE_WAYS];
};

/*
 * What "auto" stands for. Bitmaps that were drawn for our height come first, and the largest files
 * last, since a font is opened only when those before it have failed.
 */
static const char automatic[] = "b12.pcf*,12x13ja.pcf*,wenquanyi_9pt.pcf*,DejaVuSansMono.ttf,"
				"NotoSansThai-Regular.*,NotoSansArabic-Regular.*,"
				"NotoSansDevanagari-Regular.*,NotoEmoji*.ttf,Symbola*.ttf,"
				"*NerdFont*-Regular.*,DejaVuSans.ttf,NotoSans*-Regular.*,"
				"NotoSerifTibetan-Regular.*,FreeSans.*,FreeSerif.*,wqy-*.ttc,"
				"DroidSansFallback*.ttf,unifont*.otf,unifont*.ttf,unifont.pcf*";

static const char *const folders[] = { "/usr/local/share/fonts", "/usr/share/fonts" };
static const char *const depths[] = { "/", "/*/", "/*/*/" };

static bool is_listed(const struct buffer *paths, const char *path)
{
	for (size_t at = 0; at < paths->size; at += strlen(paths->data + at) + 1)
		if (strcmp(paths->data + at, path) == 0)
			return true;
	return false;
}

static void add_path(struct buffer *paths, const char *path)
{
	if (!is_listed(paths, path))
		buffer_add(paths, path, strlen(path) + 1);
}

/* Returns whether there are any. */
static bool add_matches(struct buffer *paths, const char *folder, const char *depth,
			const char *name)
{
	char pattern[PATH_MAX];
	glob_t found = { 0 };

	snprintf(pattern, sizeof(pattern), "%s%s%s", folder, depth, name);

	bool any = glob(pattern, GLOB_MARK, NULL, &found) == 0;

	for (size_t i = 0; any && i < found.gl_pathc; i++)
		if (found.gl_pathv[i][strlen(found.gl_pathv[i]) - 1] != '/')
			add_path(paths, found.gl_pathv[i]);
	globfree(&found);
	return any;
}

/* Returns whether it names anything. */
static bool add_item(struct buffer *paths, const char *item)
{
	struct stat file;
	bool any = false;

	if (strchr(item, '/') && stat(item, &file) == 0 && S_ISDIR(file.st_mode))
		return add_matches(paths, item, "/", "*");
	if (strchr(item, '/'))
		return add_matches(paths, "", "", item);
	for (size_t i = 0; i < ARRAY_LEN(folders); i++)
		for (size_t j = 0; j < ARRAY_LEN(depths); j++)
			any |= add_matches(paths, folders[i], depths[j], item);
	return any;
}

/* What somebody chose and is not there stays in the list, so that it is reported in its turn. */
static void add_list(struct buffer *paths, const char *list)
{
	for (const char *at = list; *(at += strspn(at, ", ")); at += strcspn(at, ",")) {
		int length = (int)strcspn(at, ",");
		char item[PATH_MAX];

		while (at[length - 1] == ' ')
			length--;
		snprintf(item, sizeof(item), "%.*s", length, at);
		if (strcmp(item, "auto") == 0)
			add_list(paths, automatic);
		else if (strcmp(item, "none") != 0 && !add_item(paths, item) && list != automatic)
			add_path(paths, item);
	}
}

static struct font_shelf *create_shelf(const char *list)
{
	struct font_shelf *shelf = calloc(1, sizeof(*shelf));

	if (!shelf)
		return NULL;
	add_list(&shelf->paths, list);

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
	font->has_outlines = font_file_has_outlines(file);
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
static void make_bitmap(const struct system_fonts *fonts, struct cached_glyph *glyph)
{
	for (int i = 0; i < fonts->shelf->count; i++) {
		struct installed_font *font = &fonts->shelf->fonts[i];
		struct font_file *file = has(fonts, font, glyph->request.character.codepoint)
						 ? file_of(fonts, font)
						 : NULL;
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
	return a->width == b->width && a->baseline == b->baseline &&
	       memcmp(&a->character, &b->character, sizeof(a->character)) == 0;
}

static const struct wide_bitmap *find(struct fallback *fallback,
				      const struct glyph_request *request)
{
	struct system_fonts *fonts = CONTAINER_OF(fallback, struct system_fonts, fallback);

	if (!fonts->shelf && !(fonts->shelf = create_shelf(fonts->list)))
		return NULL;

	uint32_t key = request->character.codepoint + 67 * request->character.marks[0] +
		       331 * request->character.marks[1];
	struct cached_glyph *set = fonts->shelf->cache[key % CACHE_SETS], *glyph = set;

	while (glyph < set + CACHE_WAYS && !requests_equal(&glyph->request, request))
		glyph++;
	if (glyph == set + CACHE_WAYS) {
		memmove(&set[1], &set[0], (CACHE_WAYS - 1) * sizeof(*set));
		glyph = set;
		*glyph = (struct cached_glyph){ .request = *request };
		make_bitmap(fonts, glyph);
	}
	return glyph->exists ? &glyph->bitmap : NULL;
}

static bool draw_from(const struct system_fonts *fonts, bool outlines_only,
		      const struct greymap_request *request, const struct greymap *map)
{
	for (int i = 0; i < fonts->shelf->count; i++) {
		struct installed_font *font = &fonts->shelf->fonts[i];
		struct error error;

		if (!has(fonts, font, request->character.codepoint) ||
		    (outlines_only && !font->has_outlines))
			continue;

		struct font_file *file = file_of(fonts, font);

		if (file && font_file_render(file, request, map, &error) == 0)
			return true;
		if (file)
			give_up(fonts, font, &error);
	}
	return false;
}

/* The caller keeps what is drawn. Where a bitmap would be twice its size, outlines come first. */
static bool draw(struct fallback *fallback, const struct greymap_request *request,
		 const struct greymap *map)
{
	struct system_fonts *fonts = CONTAINER_OF(fallback, struct system_fonts, fallback);

	if (!fonts->shelf && !(fonts->shelf = create_shelf(fonts->list)))
		return false;
	return (map->height >= 2 * FONT_HEIGHT && draw_from(fonts, true, request, map)) ||
	       draw_from(fonts, false, request, map);
}

void system_fonts_set(struct system_fonts *fonts, const char *list,
		      void (*report)(const char *text))
{
	system_fonts_release(fonts);
	text_copy(fonts->list, sizeof(fonts->list), list);
	fonts->report = report;
	fonts->fallback.find = find;
	fonts->fallback.draw = draw;
	fonts->fallback.revision++;
}
