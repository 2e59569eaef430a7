/*
 * Turns the sheets of strokes into tables. A line is a name and then its strokes, in the measures
 * of fonts/scalable/strokes.h, with y going up from the baseline:
 *
 *	X,Y		A point, joined to the one before. A stroke of one point is a dot.
 *	~X,Y		Pulls a curve. Between two of these, the curve passes halfway.
 *	|		Lifts the pen.
 *	thin		Lifts the pen, and takes a finer one for the rest of the line.
 *	fill		The same, and fills what the strokes enclose.
 *	square		Measures from 0,0 to 8,8 over a true square, and not by the letters.
 *	&NAME		The strokes of an earlier line.
 *	&NAME:X,Y,X,Y	The same, with 0,0 and 8,12 moved to these places. Small copies are thin.
 *
 * A name is a character or U+XXXX, perhaps after "teletext:", or a colon and a word for a part.
 * Several characters with no space between are all drawn alike.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "fonts/compiler/compiler.h"
#include "fonts/scalable/strokes.h"

#define TELETEXT_PREFIX "teletext:"

enum { MOST_GLYPHS = 2048, PART = 2 * STROKE_TELETEXT, THIN_BELOW = 6 };

static struct stroke_glyph glyphs[MOST_GLYPHS];
static struct stroke_point points[UINT16_MAX];
static int glyph_count, point_count;

static const char *sheet;
static struct text_lines lines;

static noreturn void fail(const char *problem, const char *word)
{
	compiler_fail("%s: line %d: %s: %s", sheet, lines.number, problem, word);
}

/* Steps over one name. A part is known by a hash of its word. */
static uint32_t read_name(const char **text)
{
	const char *at = *text;
	uint32_t name = 0;

	if (strncmp(at, TELETEXT_PREFIX, strlen(TELETEXT_PREFIX)) == 0) {
		*text += strlen(TELETEXT_PREFIX);
		return read_name(text) | STROKE_TELETEXT;
	}
	if (at[0] == 'U' && at[1] == '+')
		return (uint32_t)strtoul(at + 2, (char **)text, 16);
	if (at[0] != ':')
		return utf8_next(text, at + strlen(at));
	while (*++at && *at != ':')
		name = name * 31 + (uint8_t)*at;
	*text = at;
	return name | PART;
}

static const struct stroke_glyph *find(uint32_t name)
{
	for (int i = 0; i < glyph_count; i++)
		if (glyphs[i].codepoint == name)
			return &glyphs[i];
	return NULL;
}

static void read_numbers(const char *text, float *numbers, int count)
{
	const char *at = text;

	for (int i = 0; i < count; i++) {
		char *end;

		numbers[i] = strtof(at, &end) * STROKE_STEPS;
		if (end == at || *end != (i + 1 < count ? ',' : '\0'))
			fail("these are not the numbers of a point or a box", text);
		at = end + 1;
	}
}

static void add_point(float x, float y, unsigned flags, const char *word)
{
	if (fabsf(x) > INT8_MAX || fabsf(y) > INT8_MAX || point_count == ARRAY_LEN(points))
		fail("there is no room for the point", word);
	points[point_count++] =
		(struct stroke_point){ (int8_t)lroundf(x), (int8_t)lroundf(y), (uint8_t)flags };
}

static void add_copy(const char *word, unsigned flags)
{
	enum { WIDTH = STROKE_RIGHT * STROKE_STEPS, HEIGHT = STROKE_CAPITAL * STROKE_STEPS };
	const char *at = word + 1;
	const struct stroke_glyph *glyph = find(read_name(&at));
	float box[] = { 0, 0, WIDTH, HEIGHT };

	if (!glyph)
		fail("no earlier line has that name", word);
	if (*at)
		read_numbers(at + 1, box, ARRAY_LEN(box));
	if (fabsf(box[2] - box[0]) < THIN_BELOW * STROKE_STEPS)
		flags |= POINT_THIN;
	for (int i = glyph->first; i < glyph->first + glyph->count; i++)
		add_point(box[0] + (box[2] - box[0]) * (float)points[i].x / WIDTH,
			  box[1] + (box[3] - box[1]) * (float)points[i].y / HEIGHT,
			  points[i].flags | flags, word);
}

static unsigned flags_named(const char *word)
{
	if (strcmp(word, "fill") == 0)
		return POINT_THIN | POINT_FILLED;
	if (strcmp(word, "thin") == 0)
		return POINT_THIN;
	return strcmp(word, "square") == 0 ? POINT_SQUARE : 0;
}

static void read_line(char *line)
{
	const char *names = strtok(line, " \t");
	unsigned weight = 0, start = POINT_STARTS;
	int first = point_count;

	for (const char *word; (word = strtok(NULL, " \t"));) {
		float place[2];

		if (*word == '&')
			add_copy(word, weight);
		weight |= flags_named(word);
		if (*word == '&' || *word == '|' || flags_named(word)) {
			start = POINT_STARTS;
			continue;
		}
		read_numbers(word + (*word == '~'), place, ARRAY_LEN(place));
		add_point(place[0], place[1], weight | start | (*word == '~' ? POINT_PULLS : 0),
			  word);
		start = 0;
	}
	for (int i = first; i < point_count; i++)
		if (points[i].flags & POINT_PULLS &&
		    (i + 1 == point_count ||
		     (points[i].flags | points[i + 1].flags) & POINT_STARTS))
			fail("a curve needs a point at each end", names);
	for (const char *at = names; *at;) {
		uint32_t name = read_name(&at);

		if (find(name) || glyph_count == MOST_GLYPHS)
			fail("it is drawn twice, or is one too many", names);
		glyphs[glyph_count++] = (struct stroke_glyph){ name, (uint16_t)first,
							       (uint16_t)(point_count - first) };
	}
}

void strokes_read(const char *path, struct buffer *text)
{
	sheet = path;
	lines = (struct text_lines){ .text = text };
	for (char *line; (line = text_next_line(&lines));)
		if (*line && *line != ';')
			read_line(line);
}

static int compare_glyphs(const void *a, const void *b)
{
	uint32_t first = ((const struct stroke_glyph *)a)->codepoint;
	uint32_t second = ((const struct stroke_glyph *)b)->codepoint;

	return first < second ? -1 : first > second;
}

void strokes_print(void)
{
	int count = 0;

	qsort(glyphs, (size_t)glyph_count, sizeof(*glyphs), compare_glyphs);
	printf("#include \"fonts/scalable/strokes.h\"\n");
	printf("const struct stroke_point stroke_points[] = {\n");
	for (int i = 0; i < point_count; i++)
		printf("{%d,%d,%d},\n", points[i].x, points[i].y, points[i].flags);
	printf("};\nconst struct stroke_glyph stroke_glyphs[] = {\n");
	for (; count < glyph_count && glyphs[count].codepoint < PART; count++)
		printf("{0x%X,%d,%d},\n", glyphs[count].codepoint, glyphs[count].first,
		       glyphs[count].count);
	printf("};\nconst size_t stroke_glyph_count = %d;\n", count);
}
