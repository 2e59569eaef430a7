/* Viewdata: a stream as a host sent it, or a frame as a terminal saved it. */
#include <string.h>

#include "base/utf8.h"
#include "parser/viewdata/stream.h"
#include "teletext/formats/format.h"

enum { TOP_BIT = 0x80, DOS_END_OF_FILE = 0x1A, SAVED_FRAME_MAX = 1024 };

/* Line noise may spoil one byte in this many. */
enum { NOISE = 50 };

/* A frame has an attribute in every few rows at least, and so in this many bytes. */
enum { SPARSE = 200 };

struct survey {
	size_t escaped;	   /* Attributes as ESC and a letter. */
	size_t high;	   /* Attributes as 80 to 9F, if that is what they are. */
	size_t foreign;	   /* Controls that Viewdata does not have. */
	unsigned controls; /* A bit for each one that occurs. */
	bool has_parity;
};

static bool is_high_attribute(uint8_t byte)
{
	return byte >= TOP_BIT && byte < TOP_BIT + ' ';
}

static bool is_control(uint8_t code)
{
	return (code >= VIEWDATA_LEFT && code <= VIEWDATA_RETURN) || code == VIEWDATA_ENQUIRY ||
	       code == VIEWDATA_CURSOR_ON || code == VIEWDATA_CURSOR_OFF || code == VIEWDATA_HOME ||
	       code == DOS_END_OF_FILE || code == '\0';
}

static struct survey survey_of(const struct buffer *text)
{
	const uint8_t *bytes = (const uint8_t *)text->data;
	struct survey survey = { 0 };
	size_t odd = 0;

	for (size_t i = 0; i < text->size; i++)
		odd += (size_t)__builtin_parity(bytes[i]);
	survey.has_parity = odd <= text->size / NOISE;
	for (size_t i = 0; i < text->size; i++) {
		uint8_t code = bytes[i] & CODE_MASK;

		if (is_high_attribute(bytes[i]) && !survey.has_parity)
			survey.high++;
		/* Viewdata has no use for ESC [, which opens the sequences of other terminals. */
		else if (code == VIEWDATA_ESCAPE && viewdata_is_attribute(bytes[i + 1]) &&
			 (bytes[i + 1] & CODE_MASK) != '[')
			survey.escaped++;
		else if (code < ' ' && !is_control(code))
			survey.foreign++;
		else if (code < ' ')
			survey.controls |= 1U << code;
	}
	return survey;
}

/* As in 101a: a page number and a letter. */
static bool is_named_as_frame(const char *path)
{
	const char *name = basename(path);
	const char *letter = name + strspn(name, "0123456789");

	return letter > name && *letter >= 'a' && *letter <= 'z' && !letter[1];
}

/* Settings, scripts and notes may quote an attribute or two. */
static bool is_other_text(const struct buffer *text, const struct survey *survey)
{
	const char *start = text->data + strspn(text->data, " \t\r\n");
	size_t word = strspn(start, "abcdefghijklmnopqrstuvwxyz_-");

	if (survey->controls & (1U << VIEWDATA_CLEAR | 1U << VIEWDATA_HOME))
		return false;
	return (text->size > SAVED_FRAME_MAX && survey->escaped < text->size / SPARSE) ||
	       *start == ';' || strncmp(start, "#!", 2) == 0 || (word > 0 && start[word] == '=');
}

static bool recognise(const struct page_file *file)
{
	const struct buffer *text = &file->text;
	struct survey survey = survey_of(text);
	uint8_t first = (uint8_t)text->data[0] & CODE_MASK;

	if (text->size == 0 || survey.foreign > text->size / NOISE)
		return false;
	if (survey.escaped > survey.foreign)
		return is_named_as_frame(file->name) || !is_other_text(text, &survey);
	if (dump_format.recognise(file) || survey.foreign > 0)
		return false;
	if (first == VIEWDATA_CLEAR || first == VIEWDATA_HOME || is_named_as_frame(file->name))
		return true;
	/* Text in other encodings has bytes from 80 to 9F too, but fewer, or as parts of UTF-8. */
	return survey.high > text->size / NOISE && text->size <= SAVED_FRAME_MAX &&
	       !utf8_is_valid(text->data, text->size);
}

static int give_unless_blank(struct page_file *file, const struct page *page)
{
	struct page frame;

	page_init(&frame, PAGE_NONE);
	if (memcmp(frame.codes, page->codes, sizeof(frame.codes)) == 0)
		return 0;
	frame = *page;
	return page_file_give(file, &frame);
}

/*
 * A host ends a row with CR LF, and has other uses for either alone. But if those are all that ever
 * move the cursor, the file has been through an editor, and any of the three ends a line.
 */
static bool has_saved_line_ends(const struct survey *survey)
{
	return !survey->has_parity &&
	       !(survey->controls &
		 (1U << VIEWDATA_LEFT | 1U << VIEWDATA_RIGHT | 1U << VIEWDATA_UP));
}

/* Whether the byte at `at` ends a line by itself. */
static bool is_lone_line_end(const char *at, const struct viewdata *viewdata, unsigned controls)
{
	if (*at == VIEWDATA_DOWN)
		return true;
	if (*at != VIEWDATA_RETURN || at[strspn(at, "\r")] == VIEWDATA_DOWN)
		return false;
	/* In column 0 of a file with line feeds it does nothing, as in LF CR. */
	return viewdata->x > 0 || !(controls & 1U << VIEWDATA_DOWN);
}

/* Each clearing of the screen starts a subpage. */
static int read_frames(struct page_file *file)
{
	struct survey survey = survey_of(&file->text);
	bool saved = survey.high > survey.escaped;
	bool edited = has_saved_line_ends(&survey);
	struct viewdata viewdata;
	int result = 0;

	viewdata_init(&viewdata);
	for (size_t i = 0; i < file->text.size && result == 0; i++) {
		uint8_t byte = (uint8_t)file->text.data[i];

		if (is_high_attribute(byte) && !survey.has_parity) {
			viewdata_put(&viewdata, byte);
		} else if (edited &&
			   is_lone_line_end(file->text.data + i, &viewdata, survey.controls)) {
			viewdata_feed(&viewdata, VIEWDATA_RETURN);
			viewdata_feed(&viewdata, VIEWDATA_DOWN);
		} else if (byte == VIEWDATA_CLEAR && saved && i > 0) {
			viewdata_put(&viewdata, ' '); /* It marks a field to fill in. */
		} else {
			if ((byte & CODE_MASK) == VIEWDATA_CLEAR)
				result = give_unless_blank(file, &viewdata.page);
			viewdata_feed(&viewdata, byte);
		}
	}
	return result < 0 ? result : give_unless_blank(file, &viewdata.page);
}

const struct page_format frames_format = { recognise, read_frames };
