#include "teletext/formats/markup.h"

#include <string.h>
#include <utf8proc.h>

#include "base/utf8.h"
#include "teletext/formats/format.h"
#include "teletext/mosaic.h"

enum { RULE_COLS = PAGE_COLS - 1, HEADLINE_ROWS = 4, HEADLINE_MARGIN = 2 };

static const char text_colours[] = "RGYBMCW", mosaic_colours[] = "rgybmcw";

/* Each stands for its stream, some number of times. */
static const struct {
	const char *name, *stream;
	int times;
} tags[] = {
	{ "[F]", "\033H", 1 },	    { "[S]", "\033I", 1 },	{ "[N]", "\033L", 1 },
	{ "[D]", "\033M", 1 },	    { "[-]", "\033\\", 1 },	{ "[n]", "\033]", 1 },
	{ "[H]", "\t", 1 },	    { "[V]", "\v", 1 },		{ "[@]", "\036", 1 },
	{ "[_+]", "\021", 1 },	    { "[_-]", "\024", 1 },	{ "[=]", "s", RULE_COLS },
	{ "[h.]", "!", RULE_COLS }, { "[m.]", "$", RULE_COLS }, { "[l.]", "0", RULE_COLS },
	{ "[h-]", "#", RULE_COLS }, { "[m-]", ",", RULE_COLS }, { "[l-]", "p", RULE_COLS },
};

static void play_character(struct viewdata *viewdata, uint32_t codepoint)
{
	uint32_t *character = &viewdata->page.characters[viewdata->y][viewdata->x];

	if (codepoint <= CODE_MASK) {
		viewdata_feed(viewdata, (uint8_t)codepoint);
	} else if (page_character_is_valid(codepoint) &&
		   utf8proc_charwidth((utf8proc_int32_t)codepoint) == 0) {
		int last = MAX(viewdata->y * PAGE_COLS + viewdata->x - 1, 0);

		page_add_accent(&viewdata->page, last / PAGE_COLS, last % PAGE_COLS, codepoint);
	} else if (page_character_is_valid(codepoint)) {
		viewdata_put(viewdata, ' ');
		*character = codepoint;
	} else {
		viewdata_put(viewdata, (uint8_t)codepoint); /* An attribute, as 80 to 9F. */
	}
}

void markup_play_stream(struct viewdata *viewdata, const char *text, size_t size)
{
	for (const char *end = text + size; text < end;)
		play_character(viewdata, utf8_next(&text, end));
}

/* The colour that a letter names, or PAGE_BLACK. */
static enum page_colour colour_of(const char *names, char letter)
{
	const char *found = letter ? strchr(names, letter) : NULL;

	return found ? PAGE_RED + (found - names) : PAGE_BLACK;
}

/* In dots. A space is only a cell wide, as authors centre their headlines with them. */
static int letter_width(char letter)
{
	return letter == ' ' ? MOSAIC_DOTS_ACROSS : LETTER_PITCH;
}

/* Four rows of large letters; or of double height, if they are too many for that. */
static void play_headline(struct viewdata *viewdata, enum page_colour colour, const char *text,
			  size_t size)
{
	struct page *page = &viewdata->page;
	int top = MIN(viewdata->y, VIEWDATA_ROWS - HEADLINE_ROWS), x = MOSAIC_DOTS_ACROSS;
	size_t width = 0;

	for (size_t i = 0; i < size; i++)
		width += (size_t)letter_width(text[i]);
	if (width > RULE_COLS * MOSAIC_DOTS_ACROSS) {
		page_print(page, top + 1, 0, "%c%c%.*s", CODE_TEXT + colour, CODE_DOUBLE_HEIGHT,
			   (int)size, text);
	} else {
		for (int y = top; y < top + HEADLINE_ROWS; y++)
			page_print(page, y, 0, "%c%*s", CODE_MOSAIC + colour, RULE_COLS, "");
		for (size_t i = 0; i < size; x += letter_width(text[i++]))
			mosaic_letters(page, top * MOSAIC_DOTS_DOWN + HEADLINE_MARGIN, x, text + i,
				       1);
	}
	viewdata->y = (top + HEADLINE_ROWS) % VIEWDATA_ROWS;
	viewdata->x = 0;
}

/* Obeys the tag that `text` opens with, and returns its size; 0 if there is none. */
static size_t play_tag(struct viewdata *viewdata, const char *text, size_t size)
{
	if (size < 3 || text[0] != '[')
		return 0;

	enum page_colour plain = colour_of(text_colours, text[1]);
	enum page_colour mosaic = colour_of(mosaic_colours, text[1]);
	const char *close = memmem(text + 3, MIN(size - 3, 2 * PAGE_COLS), "]]", 2);

	if ((plain || mosaic) && text[2] == ']') {
		viewdata_put(viewdata, plain ? CODE_TEXT + plain : CODE_MOSAIC + mosaic);
		return 3;
	}
	if (mosaic && text[2] == '[' && close) {
		play_headline(viewdata, mosaic, text + 3, (size_t)(close - text - 3));
		return (size_t)(close + 2 - text);
	}
	for (size_t i = 0; i < ARRAY_LEN(tags); i++) {
		size_t length = strlen(tags[i].name);

		if (length > size || memcmp(text, tags[i].name, length) != 0)
			continue;
		for (int done = 0; done < tags[i].times; done++)
			markup_play_stream(viewdata, tags[i].stream, strlen(tags[i].stream));
		return length;
	}
	return 0;
}

void markup_play(struct viewdata *viewdata, const char *text, size_t size)
{
	for (const char *end = text + size; text < end;) {
		size_t tag = play_tag(viewdata, text, (size_t)(end - text));

		text += tag;
		if (!tag)
			play_character(viewdata, utf8_next(&text, end));
	}
}
