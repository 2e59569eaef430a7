#include "teletext/formats/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "teletext/formats/broadcast.h"

/* A file that has shown no sign of a format by now has none. A tape may open with noise. */
enum { SNIFF_SIZE = 1 << 20 };

/* Those with a signature come before those that are only likely. */
static const struct page_format *const formats[] = {
	&ep1_format,  &vtx_format,  &telstar_format, &tti_format,
	&vbit_format, &link_format, &frames_format,  &dump_format,
};

static const struct stream_format *const stream_formats[] = { &dvb_format, &t42_format };

struct page_reader {
	struct page_sink sink;
	struct page_file file;
	struct buffer bytes;
	bool sniffed;

	/* For a broadcast, whose `bytes` are only those that it has not used yet. */
	const struct stream_format *stream_format;
	void *stream;
	struct broadcast *broadcast;
};

/* The number in a name such as P1A0.tti, p123news.ep1 or 12301.bin; or PAGE_NONE. */
static unsigned number_in_name(const char *path)
{
	const char *name = basename(path);
	bool marked = *name == 'P' || *name == 'p';
	char digits[4] = "";

	text_copy(digits, sizeof(digits), name + marked);

	unsigned number = page_number_parse(digits);
	size_t count = strspn(name, "0123456789");

	return marked || count == 3 || count == 5 ? number : PAGE_NONE;
}

struct page_reader *page_reader_create(const char *name, const struct page_sink *sink,
				       struct page_choices choices)
{
	struct page_reader *reader = calloc(1, sizeof(*reader));

	if (!reader)
		return NULL;
	reader->sink = *sink;
	reader->file.name = name;
	reader->file.choices = choices;
	reader->file.number = number_in_name(name);
	reader->file.sink = &reader->sink;
	return reader;
}

void page_reader_destroy(struct page_reader *reader)
{
	if (!reader)
		return;
	if (reader->stream)
		reader->stream_format->destroy(reader->stream);
	broadcast_destroy(reader->broadcast);
	buffer_free(&reader->bytes);
	buffer_free(&reader->file.text);
	free(reader);
}

/* Readies the file for the formats, with what has come so far. False if memory runs out. */
static bool prepare(struct page_reader *reader)
{
	struct page_file *file = &reader->file;

	file->bytes = (const uint8_t *)buffer_text(&reader->bytes);
	file->size = reader->bytes.size;
	buffer_truncate(&file->text, 0);
	text_decode(file->bytes, file->size, &file->text);
	return !file->text.failed;
}

/* Finds the function that reads it. */
static int recognise(struct page_reader *reader, int (**read)(struct page_file *file))
{
	struct page_file *file = &reader->file;
	const struct document_format *documents = file->choices.documents;

	if (!prepare(reader))
		return page_file_no_memory(file);
	*read = documents && file->size > 0 && documents->precedes(file) ? documents->read : NULL;
	for (size_t i = 0; !*read && i < ARRAY_LEN(formats); i++)
		*read = formats[i]->recognise(file) ? formats[i]->read : NULL;
	if (!*read && documents && documents->follows(file))
		*read = documents->read;
	if (*read)
		return 0;
	return error_set(file->error, -EINVAL,
			 "%s is %s; give a TTI, T42, TS, EP1, VTX, Mode 7, edit.tf, Viewdata or "
			 "Telstar file%s",
			 file->name, file->size ? "not a page" : "empty",
			 documents ? ", or text, Markdown, a feed or a picture" : "");
}

/* A picture or regular lines of text may have the rhythm of packets by chance. */
static bool is_document(struct page_reader *reader)
{
	const struct page_file *file = &reader->file;
	const struct document_format *documents = file->choices.documents;

	if (!documents || !prepare(reader))
		return false;

	const char *last_line = memrchr(file->text.data, '\n', file->text.size);

	return documents->precedes(file) ||
	       (last_line &&
		utf8_is_valid(file->text.data, (size_t)(last_line - file->text.data)) &&
		documents->follows(file));
}

static int take_stream(struct page_reader *reader, bool patient)
{
	ssize_t used = reader->stream_format->take(reader->stream,
						   (const uint8_t *)buffer_text(&reader->bytes),
						   reader->bytes.size, patient);

	if (used < 0)
		return (int)used;
	buffer_consume(&reader->bytes, (size_t)used);
	return 0;
}

static int start_stream(struct page_reader *reader, const struct stream_format *format)
{
	reader->stream_format = format;
	reader->broadcast = broadcast_create(&reader->file);
	if (reader->broadcast)
		reader->stream = format->create(&reader->file, reader->broadcast);
	return reader->stream ? take_stream(reader, true) : page_file_no_memory(&reader->file);
}

int page_reader_feed(struct page_reader *reader, const void *bytes, size_t size,
		     struct error *error)
{
	int (*read)(struct page_file * file);

	reader->file.error = error;
	buffer_add(&reader->bytes, bytes, size);
	if (reader->bytes.failed)
		return page_file_no_memory(&reader->file);
	if (reader->stream)
		return take_stream(reader, true);
	for (size_t i = 0; !reader->sniffed && i < ARRAY_LEN(stream_formats); i++)
		if (stream_formats[i]->recognise((const uint8_t *)buffer_text(&reader->bytes),
						 MIN(reader->bytes.size, SNIFF_SIZE),
						 reader->bytes.size - size) &&
		    !is_document(reader))
			return start_stream(reader, stream_formats[i]);
	if (reader->bytes.size > PAGE_FILE_MAX)
		return error_set(error, -EINVAL,
				 "%s is larger than the limit of %d MiB for a page file; split it",
				 reader->file.name, PAGE_FILE_MAX >> 20);
	if (reader->sniffed || reader->bytes.size < SNIFF_SIZE)
		return 0;
	reader->sniffed = true;
	return recognise(reader, &read);
}

int page_reader_flush(struct page_reader *reader, struct error *error)
{
	reader->file.error = error;
	if (!reader->stream)
		return 0;

	int result = take_stream(reader, false);

	return result < 0 ? result : broadcast_flush(reader->broadcast);
}

int page_reader_tick(struct page_reader *reader, struct error *error)
{
	reader->file.error = error;
	return reader->stream ? broadcast_flush_subtitles(reader->broadcast) : 0;
}

int page_reader_finish(struct page_reader *reader, struct error *error)
{
	int (*read)(struct page_file * file) = NULL;
	int result;

	reader->file.error = error;
	if (reader->stream) {
		result = page_reader_flush(reader, error);
		if (result == 0 && reader->stream_format->finish)
			result = reader->stream_format->finish(reader->stream);
	} else {
		result = recognise(reader, &read);
		if (read)
			result = read(&reader->file);
	}
	if (result == 0 && reader->file.count == 0)
		return page_file_fail(&reader->file, "there are no pages in it");
	return result;
}

int page_read(const char *name, const void *bytes, size_t size, const struct page_sink *sink,
	      struct error *error)
{
	struct page_reader *reader = page_reader_create(name, sink, (struct page_choices){ 0 });

	if (!reader)
		return page_file_no_memory(&(struct page_file){ .name = name, .error = error });

	int result = page_reader_feed(reader, bytes, size, error);

	if (result == 0)
		result = page_reader_finish(reader, error);
	page_reader_destroy(reader);
	return result;
}
