#include "teletext/formats/programmes.h"

#include <string.h>

#include "parser/teletext/page.h"

enum { TABLE_MAP = 0x02, TABLE_SERVICES = 0x42, SERVICES_PID = 0x11 };
enum { TAG_VBI_TELETEXT = 0x46, TAG_SERVICE = 0x48, TAG_TELETEXT = 0x56 };
enum { SECTION_HEADER_SIZE = 3, CHECK_SIZE = 4, MAP_INFO_AT = 10, SERVICES_AT = 11 };

/* An item of either table has five bytes, which end with the size of its descriptors. */
enum { ITEM_SIZE = 5, TELETEXT_ENTRY_SIZE = 5 };
enum { TYPE_FIRST_PAGE = 1, TYPE_SUBTITLES = 2, TYPE_SUBTITLES_FOR_THE_DEAF = 5 };

struct bytes {
	const uint8_t *at, *end;
};

static unsigned two_bytes(const uint8_t *bytes)
{
	return (unsigned)(bytes[0] << 8 | bytes[1]);
}

static size_t size_at(const uint8_t *bytes)
{
	return two_bytes(bytes) & 0xFFF;
}

/* Steps over so many bytes, or all that there are, and returns them. */
static struct bytes take(struct bytes *bytes, size_t size)
{
	struct bytes taken = { bytes->at, bytes->at + MIN(size, (size_t)(bytes->end - bytes->at)) };

	bytes->at = taken.end;
	return taken;
}

/* The same, for those that the first byte counts. */
static struct bytes take_counted(struct bytes *bytes)
{
	return take(bytes, bytes->at < bytes->end ? *bytes->at++ : 0);
}

struct teletext_stream *programmes_stream(struct programmes *programmes, unsigned pid)
{
	for (int i = 0; i < programmes->count; i++)
		if (programmes->streams[i].pid == pid)
			return &programmes->streams[i];
	if (programmes->count == PROGRAMMES_MAX)
		return NULL;
	programmes->streams[programmes->count].pid = pid;
	return &programmes->streams[programmes->count++];
}

/* Broadcasters use many alphabets, and this is only for a message. */
static void copy_ascii(char *text, size_t capacity, struct bytes from)
{
	size_t size = 0;

	for (; from.at < from.end && size + 1 < capacity; from.at++)
		if (*from.at >= ' ' && (*from.at < CODE_MASK || *from.at >= 0xA0))
			text[size++] = *from.at < CODE_MASK ? (char)*from.at : '?';
	text[size] = '\0';
}

static void read_teletext(struct teletext_stream *stream, struct bytes entries)
{
	for (; entries.end - entries.at >= TELETEXT_ENTRY_SIZE; entries.at += TELETEXT_ENTRY_SIZE) {
		unsigned type = entries.at[3] >> 3;
		bool subtitles = type == TYPE_SUBTITLES || type == TYPE_SUBTITLES_FOR_THE_DEAF;

		if (type == TYPE_FIRST_PAGE || !*stream->language)
			copy_ascii(stream->language, sizeof(stream->language),
				   (struct bytes){ entries.at, entries.at + 3 });
		if (type == TYPE_FIRST_PAGE)
			stream->first_page = page_number_make(entries.at[3], entries.at[4]);
		stream->has_subtitles |= subtitles;
		stream->has_pages |= !subtitles;
	}
}

static void read_name(struct programmes *programmes, unsigned programme, struct bytes service)
{
	struct channel_name *name = programmes->names;

	while (name < programmes->names + PROGRAMMES_MAX - 1 && name->programme &&
	       name->programme != programme)
		name++;
	/* Its type and its provider come first. */
	take(&service, 1);
	take_counted(&service);
	name->programme = programme;
	copy_ascii(name->text, sizeof(name->text), take_counted(&service));
}

static void read_descriptor(struct programmes *programmes, const uint8_t *section,
			    const uint8_t *item, unsigned tag, struct bytes content)
{
	if (*section == TABLE_SERVICES && tag == TAG_SERVICE)
		read_name(programmes, two_bytes(item), content);
	if (*section != TABLE_MAP || (tag != TAG_TELETEXT && tag != TAG_VBI_TELETEXT))
		return;

	struct teletext_stream *stream =
		programmes_stream(programmes, two_bytes(item + 1) % TRANSPORT_PIDS);

	if (!stream)
		return;
	/* Several programmes may share one. */
	if (!stream->programme)
		stream->programme = two_bytes(section + SECTION_HEADER_SIZE);
	read_teletext(stream, content);
}

static bool passes_check(const uint8_t *bytes, size_t size)
{
	uint32_t sum = UINT32_MAX;

	for (size_t i = 0; i < size; i++) {
		sum ^= (uint32_t)bytes[i] << 24;
		for (int bit = 0; bit < 8; bit++)
			sum = sum << 1 ^ (sum >> 31 ? 0x04C11DB7 : 0);
	}
	return sum == 0;
}

static bool read_section(struct programmes *programmes, const uint8_t *section, size_t size)
{
	if (size < MAP_INFO_AT + 2 + CHECK_SIZE || !passes_check(section, size))
		return false;

	struct bytes rest = { section, section + size - CHECK_SIZE };

	take(&rest, *section == TABLE_MAP ? MAP_INFO_AT + 2 + size_at(section + MAP_INFO_AT)
					  : SERVICES_AT);
	while (rest.end - rest.at >= ITEM_SIZE) {
		const uint8_t *item = take(&rest, ITEM_SIZE).at;

		for (struct bytes list = take(&rest, size_at(item + ITEM_SIZE - 2));
		     list.at < list.end;) {
			unsigned tag = *list.at++;

			read_descriptor(programmes, section, item, tag, take_counted(&list));
		}
	}
	return *section == TABLE_MAP;
}

static bool is_wanted(unsigned pid, uint8_t table)
{
	return table == TABLE_MAP || (table == TABLE_SERVICES && pid == SERVICES_PID);
}

/* Adds bytes, and reads each section that is then whole. A lost packet fails the check. */
static bool extend(struct programmes *programmes, struct section *section, struct bytes more)
{
	bool has_map = false;

	memcpy(section->bytes + section->size, more.at, (size_t)(more.end - more.at));
	section->size += (size_t)(more.end - more.at);
	while (section->size >= SECTION_HEADER_SIZE) {
		size_t whole = SECTION_HEADER_SIZE + size_at(section->bytes + 1);

		if (whole > SECTION_MAX)
			section->size = 0;
		if (whole > section->size)
			break;
		if (is_wanted(section->pid, section->bytes[0]))
			has_map |= read_section(programmes, section->bytes, whole);
		section->size -= whole;
		memmove(section->bytes, section->bytes + whole, section->size);
	}
	return has_map;
}

bool programmes_take(struct programmes *programmes, const struct transport_packet *packet)
{
	struct bytes rest = { packet->payload, packet->payload + packet->size };
	struct bytes tail = packet->starts ? take_counted(&rest) : take(&rest, packet->size);
	struct section *spare = NULL;
	bool has_map = false;

	for (struct section *section = programmes->sections;
	     section < programmes->sections + SECTIONS_OPEN; section++) {
		if (section->size && section->pid == packet->pid) {
			has_map = extend(programmes, section, tail);
			section->size = packet->starts ? 0 : section->size;
		}
		spare = section->size ? spare : section;
	}
	if (rest.at == rest.end ||
	    !(is_wanted(packet->pid, *rest.at) || packet->pid == SERVICES_PID))
		return has_map;
	if (!spare)
		spare = &programmes->sections[programmes->next_section++ % SECTIONS_OPEN];
	spare->pid = packet->pid;
	spare->size = 0;
	return extend(programmes, spare, rest) || has_map;
}

void programmes_describe(const struct programmes *programmes, const struct teletext_stream *stream,
			 struct buffer *out)
{
	const char *name = NULL;

	buffer_printf(out, "%u", stream->pid);
	if (!stream->programme)
		return;
	for (int i = 0; i < PROGRAMMES_MAX; i++)
		if (programmes->names[i].programme == stream->programme &&
		    *programmes->names[i].text)
			name = programmes->names[i].text;
	if (name)
		buffer_printf(out, " (%s", name);
	else
		buffer_printf(out, " (programme %u", stream->programme);
	buffer_printf(out, "%s%s%s)", *stream->language ? ", " : "", stream->language,
		      stream->has_subtitles && !stream->has_pages ? ", subtitles" : "");
}
