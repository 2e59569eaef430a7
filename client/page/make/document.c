#include "client/page/make/document.h"

#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "base/text.h"
#include "base/utf8.h"
#include "client/image.h"
#include "client/page/make/readers.h"

/* Text may have one stray control in this many bytes, and one byte that is not UTF-8 in that. */
enum { CONTROL_RARITY = 50, LEGACY_RARITY = 3, FIRST_AFTER_C1 = 0xA0 };

static struct document *document_of(const struct page_file *file)
{
	return CONTAINER_OF(file->choices.documents, struct document, format);
}

/* `endings` ends with NULL. One for compression may follow. */
static bool is_named(const struct page_file *file, const char *const *endings)
{
	for (const char *dot = strchr(basename(file->name), '.'); dot; dot = strchr(dot + 1, '.')) {
		size_t size = strcspn(dot + 1, ".");
		const char *rest = dot + 1 + size;

		if (*rest && strcmp(rest, ".gz") != 0 && strcmp(rest, ".xz") != 0 &&
		    strcmp(rest, ".bz2") != 0 && strcmp(rest, ".zst") != 0)
			continue;
		for (const char *const *ending = endings; *ending; ending++)
			if (strlen(*ending) == size && strncasecmp(dot + 1, *ending, size) == 0)
				return true;
	}
	return false;
}

static bool is_named_markdown(const struct page_file *file)
{
	return is_named(file, (const char *[]){ "md", "markdown", NULL });
}

/* The size of the character that `text` opens with, or 0 for a byte that is not UTF-8. */
static size_t character_size(const char *text, const char *end)
{
	utf8proc_int32_t codepoint;
	utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, end - text, &codepoint);

	return size > 0 ? (size_t)size : 0;
}

static bool is_text(const struct buffer *text)
{
	const char *at = buffer_text(text), *end = at + text->size;
	size_t controls = 0, legacy = 0, attributes = 0, ink = 0;

	for (size_t size; at < end; at += MAX(size, 1)) {
		uint8_t byte = (uint8_t)*at;

		size = character_size(at, end);
		if (byte == '\0')
			return false;
		ink += byte > ' ';
		legacy += size == 0;
		attributes += size == 0 && byte < FIRST_AFTER_C1;
		if (byte == '\x1B')
			controls += !at[1] || !strchr("[]()=>78\\", at[1]);
		else
			controls += byte == CODE_MASK ||
				    (byte < ' ' && !strchr("\a\b\t\n\f\r\x0E\x0F\x1A", byte));
	}
	return ink > 0 && controls <= text->size / CONTROL_RARITY &&
	       legacy <= text->size / LEGACY_RARITY &&
	       attributes <= 1 + text->size / (CONTROL_RARITY / 2);
}

/* What is left of a TTI file that has lost its number and its rows. */
static bool has_records(const char *text)
{
	static const char *const names[] = { "DE,", "DS,", "SP,", "CT,", "PS,", "PN,",
					     "SC,", "MS,", "RE,", "OL,", "FL," };
	size_t lines = 0, records = 0;

	for (; *(text += strspn(text, "\r\n")); text += strcspn(text, "\r\n")) {
		lines++;
		for (size_t i = 0; i < ARRAY_LEN(names); i++)
			records += strncmp(text, names[i], strlen(names[i])) == 0;
	}
	return 2 * records >= lines;
}

static bool is_markup(const char *text)
{
	text += strspn(text, " \t\r\n");
	return strncasecmp(text, "<!DOCTYPE", 9) == 0 || strncasecmp(text, "<html", 5) == 0 ||
	       strncmp(text, "<?xml", 5) == 0;
}

static bool has_colours(const char *text)
{
	for (; (text = strstr(text, "\x1B[")); text++)
		if (text[2 + strspn(text + 2, "0123456789;:")] == 'm')
			return true;
	return false;
}

/* These may quote a page, or have the size of one by chance, and are still not pages. */
static bool precedes(const struct page_file *file)
{
	const char *text = buffer_text(&file->text);

	if (document_of(file)->kind != DOCUMENT_AUTO || image_recognise(file->bytes, file->size) ||
	    feed_recognise(text))
		return true;
	return (is_named_markdown(file) || (has_colours(text) && !tti_format.recognise(file))) &&
	       is_text(&file->text);
}

static bool follows(const struct page_file *file)
{
	static const char *const others[] = { "tti", "ttix", "t42", "ts",   "m2ts", "ep1",
					      "epx", "vtx",  "ttp", "bin",  "rss",  "atom",
					      "xml", "png",  "jpg", "jpeg", "gif",  "webp",
					      "zip", "tar",  "tgz", "7z",   NULL };
	const char *text = buffer_text(&file->text);

	return is_text(&file->text) && !is_named(file, others) && !has_records(text) &&
	       !is_markup(text);
}

static enum document_kind kind_of(const struct page_file *file, const struct buffer *text)
{
	if (document_of(file)->kind != DOCUMENT_AUTO)
		return document_of(file)->kind;
	if (is_named_markdown(file))
		return DOCUMENT_MARKDOWN;
	return !is_named(file, (const char *[]){ "txt", "log", NULL }) &&
			       markdown_recognise(buffer_text(text))
		       ? DOCUMENT_MARKDOWN
		       : DOCUMENT_TEXT;
}

static void make_utf8(const struct page_file *file, struct buffer *text)
{
	struct buffer bytes = { 0 };
	size_t legacy = 0;

	text_normalise(file->bytes, file->size, &bytes);
	for (const char *at = buffer_text(&bytes), *end = at + bytes.size; at < end;) {
		size_t size = character_size(at, end);

		legacy += size == 0;
		if (size == 0)
			buffer_add_utf8(text, windows_1252_codepoint((uint8_t)*at));
		else
			buffer_add(text, at, size);
		at += MAX(size, 1);
	}
	text->failed |= bytes.failed;
	buffer_free(&bytes);
	if (legacy > 0)
		page_file_warn(file, "it is not all UTF-8, so the rest is read as Windows-1252");
}

static int read_text(struct layout *layout)
{
	struct buffer text = { 0 };
	unsigned number = PAGE_NONE;
	int result;

	make_utf8(layout->file, &text);
	if (text.failed)
		result = page_file_no_memory(layout->file);
	else
		result = (kind_of(layout->file, &text) == DOCUMENT_MARKDOWN
				  ? markdown_read
				  : plain_read)(layout, &text);
	buffer_free(&text);
	if (result == 0)
		result = compose_place(layout, 1, &number);
	if (result < 0)
		return result;
	layout_end_line(layout);
	layout_name(layout, number);
	return compose_page(layout, number, layout->document->is_alone ? number : PAGE_FIRST,
			    &(int){ 0 });
}

static int too_large(const struct page_file *file, size_t limit, const char *kind)
{
	return page_file_fail(file, "it is larger than the limit of %zu MiB for %s; split it",
			      limit >> 20, kind);
}

static int read_document(struct page_file *file)
{
	struct layout layout = { .file = file, .document = document_of(file) };
	enum document_kind kind = layout.document->kind;
	int result;

	if (kind == DOCUMENT_AUTO && image_recognise(file->bytes, file->size))
		kind = DOCUMENT_PICTURE;
	else if (kind == DOCUMENT_AUTO && feed_recognise(buffer_text(&file->text)))
		kind = DOCUMENT_FEED;
	layout_restart(&layout);
	if (layout.document->title) {
		layout_add_text(&layout, layout.document->title);
		layout_end_title(&layout);
	}
	if (kind == DOCUMENT_PICTURE)
		result = picture_read(&layout);
	else if (kind == DOCUMENT_FEED)
		result = file->size > DOCUMENT_FEED_MAX
				 ? too_large(file, DOCUMENT_FEED_MAX, "a feed")
				 : feed_read(&layout);
	else
		result = file->size > DOCUMENT_TEXT_MAX
				 ? too_large(file, DOCUMENT_TEXT_MAX, "a text")
				 : read_text(&layout);
	if (result == 0 && layout.replaced > 0)
		page_file_warn(file,
			       "%zu of its characters are controls, or marks that no page can "
			       "hold, and show as U+FFFD",
			       layout.replaced);
	layout_release(&layout);
	return result;
}

void document_init(struct document *document)
{
	*document = (struct document){ .format = { precedes, follows, read_document },
				       .kind = DOCUMENT_AUTO };
}
