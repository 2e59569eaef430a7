#include "fonts/system/search.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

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

void font_search(const char *list, struct buffer *paths)
{
	add_list(paths, list);
}
