/* MRG's TTI: lines of a record's name, a comma and its arguments. */
#include <string.h>

#include "parser/teletext/packet.h"
#include "teletext/formats/format.h"
#include "teletext/formats/tti_row.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { NAME_SIZE = 3, DOS_END_OF_FILE = 0x1A, LAST_REGION = 15, ROW_KEYWORDS = 25 };
enum { LOWER_CASE_BIT = 'a' - 'A' };

/* A file has no magazine cycles to count, so each is taken as a second, within these limits. */
enum { CYCLES_MIN_SECONDS = 8, CYCLES_MAX_SECONDS = 30 };

struct span {
	const char *at, *end;
};

struct tti {
	struct page_file *file;
	struct span rest;
	const char *
		next_feed; /* The next LF, or the end: kept, as CRs may end many lines before it. */
	int line;
	bool has_line_feeds, converted;
	unsigned faults; /* Those already warned of. */
	int result;

	/* Each subpage inherits these. Once it has rows, a change is for the next one. */
	unsigned status, region, seconds;
	bool has_region;

	struct page page;
	bool numbered, has_rows, has_packets;
	int next_subcode; /* From an SC after the rows, or -1. */
};

static void skip_blanks(struct span *span)
{
	while (span->at < span->end && (*span->at == ' ' || *span->at == '\t'))
		span->at++;
}

/* Reads a field as a number, and steps past its comma. -1 if it does not start with one. */
static int take_field(struct span *span, int base, int digits)
{
	skip_blanks(span);

	int number = take_number(&span->at, span->end, base, digits);
	const char *comma = memchr(span->at, ',', (size_t)(span->end - span->at));

	span->at = comma ? comma + 1 : span->end;
	return number;
}

static void inherit(struct tti *tti)
{
	page_set_control(&tti->page, tti->status);
	tti->page.seconds = (uint16_t)tti->seconds;
	tti->page.flags |= tti->has_region && !tti->region ? PAGE_WESTERN : 0;
	if (tti->page.sets.second == SET_UNSTATED)
		tti->page.sets.first = tti->region ? tti->region * SETS_PER_REGION : SET_UNSTATED;
}

static void start_subpage(struct tti *tti, unsigned number)
{
	unsigned flags = number == tti->page.number ? tti->page.flags & PAGE_DATA : 0;
	uint8_t coding = flags ? tti->page.coding : CODING_TEXT;

	if (number == tti->page.number && tti->file->count > 0)
		flags |= PAGE_CONTINUES;
	page_init(&tti->page, number);
	tti->page.flags = flags | PAGE_TEMPLATE;
	tti->page.coding = coding;
	tti->has_rows = tti->has_packets = false;
	tti->next_subcode = -1;
}

static void give_subpage(struct tti *tti)
{
	if (!tti->has_rows)
		inherit(tti);
	packet_lay_characters(&tti->page);
	tti->result = page_file_give(tti->file, &tti->page);
}

static void read_page_number(struct tti *tti, struct span value)
{
	int field = take_field(&value, 16, 3);
	unsigned number = field >= PAGE_FIRST ? (unsigned)field : PAGE_NONE;
	bool has_content = tti->has_rows || tti->has_packets;

	if (has_content)
		give_subpage(tti);
	/* Records that come before the first PN belong to it. */
	if (has_content || tti->numbered)
		start_subpage(tti, number);
	tti->page.number = (uint16_t)number;
	tti->numbered = true;
}

static void read_subcode(struct tti *tti, struct span value)
{
	int subcode = take_field(&value, 16, 4);

	subcode = MAX(subcode, 0) & SUBCODE_ANY;
	if (tti->has_rows && !tti->numbered)
		tti->next_subcode = subcode;
	else
		tti->page.subcode = (uint16_t)subcode;
}

static void read_status(struct tti *tti, struct span value)
{
	int status = take_field(&value, 16, 4);

	tti->status = (unsigned)MAX(status, 0);
}

static void read_cycle_time(struct tti *tti, struct span value)
{
	int count = take_field(&value, 10, 4);

	skip_blanks(&value);
	if (count > 0 && value.at < value.end && (*value.at == 'C' || *value.at == 'c'))
		count = CLAMP(count, CYCLES_MIN_SECONDS, CYCLES_MAX_SECONDS);
	tti->seconds = (unsigned)MAX(count, 0);
}

/* Writers disagree on the base: ten is both 10 and A. */
static void read_region(struct tti *tti, struct span value)
{
	struct span again = value;
	int region = take_field(&value, 10, 2);

	if (region < 0)
		region = take_field(&again, 16, 1);
	tti->region = (unsigned)CLAMP(region, 0, LAST_REGION);
	tti->has_region = true;
}

static void read_function(struct tti *tti, struct span value)
{
	tti->page.flags &= ~PAGE_DATA;
	if (take_field(&value, 16, 2) > 0)
		tti->page.flags |= PAGE_DATA;

	int coding = take_field(&value, 16, 2);

	tti->page.coding = (uint8_t)MAX(coding, CODING_TEXT);
}

static void read_links(struct tti *tti, struct span value)
{
	for (int key = 0; key < PAGE_LINKS; key++)
		page_set_link(&tti->page, key, (unsigned)take_field(&value, 16, 4), SUBCODE_ANY);
}

static void give_magazine_sets(struct tti *tti, unsigned designation, const int32_t *triplets)
{
	struct page page;

	page_init(&page, MAX(tti->page.number, PAGE_FIRST));
	page.flags = PAGE_MAGAZINE;
	packet_read(&page, PACKET_MAGAZINE_SETS, designation, triplets);
	if (page.sets.first != SET_UNSTATED)
		tti->result = page_file_give(tti->file, &page);
}

/* Each character holds six bits, or in X/27/0 four. */
static void read_packet(struct tti *tti, int packet, const char text[PAGE_COLS])
{
	unsigned designation = text[0] & 0xF;
	int32_t triplets[PACKET_TRIPLETS];
	int nibbles[LINK_NIBBLES];

	tti->has_packets |= packet != PACKET_MAGAZINE_SETS;
	if (packet == PACKET_LINKS && designation == 0) {
		for (size_t i = 0; i < ARRAY_LEN(nibbles); i++)
			nibbles[i] = text[1 + i] & 0xF;
		packet_read_links(&tti->page, nibbles);
		return;
	}
	packet_from_text((const uint8_t *)text, triplets);
	if (packet == PACKET_MAGAZINE_SETS)
		give_magazine_sets(tti, designation, triplets);
	else
		packet_read(&tti->page, packet, designation, triplets);
}

static void warn_of_faults(struct tti *tti, unsigned faults)
{
	faults &= ~tti->faults;
	tti->faults |= faults;
	if (faults & ROW_LOST_BYTE)
		page_file_warn(tti->file,
			       "line %d: an editor has lost a code here and left U+FFFD, which is "
			       "shown as a space; restore the file from its source",
			       tti->line);
	if (faults & ROW_LEGACY)
		page_file_warn(tti->file,
			       "line %d: bytes that are not UTF-8 lose their top bit; if they are "
			       "accented letters, save the file as UTF-8",
			       tti->line);
}

static void read_row(struct tti *tti, int y, struct span text)
{
	int subcode = tti->next_subcode;

	/* Without PN records, only a new subcode tells the subpages apart. */
	if (subcode >= 0) {
		give_subpage(tti);
		start_subpage(tti, PAGE_NONE);
		tti->page.subcode = (uint16_t)subcode;
	}
	if (!tti->has_rows)
		inherit(tti);
	tti->has_rows = true;
	if (y < PAGE_ROWS) {
		warn_of_faults(tti, tti_read_row(&tti->page, y, text.at, text.end, tti->converted));
	} else if (tti->page.flags & PAGE_DATA && text.end - text.at >= PAGE_COLS) {
		int32_t triplets[PACKET_TRIPLETS];

		packet_from_text((const uint8_t *)text.at, triplets);
		page_set_packet(&tti->page, SLOT_ROW_25, triplets);
	}
}

static void read_output_line(struct tti *tti, struct span value)
{
	int number = take_field(&value, 10, 4);

	if (number < 0 || number > PACKET_MAGAZINE_SETS)
		page_file_warn(tti->file, "line %d: skipped, since OL needs a row from 0 to %d",
			       tti->line, PACKET_MAGAZINE_SETS);
	else if (number <= ROW_KEYWORDS)
		read_row(tti, number, value);
	else if (value.end - value.at >= PAGE_COLS)
		read_packet(tti, number, value.at);
}

/* Those without a function say nothing that a viewer needs. */
static const struct record {
	char name[NAME_SIZE + 1];
	void (*read)(struct tti *tti, struct span value);
} records[] = {
	{ "OL,", read_output_line },
	{ "PN,", read_page_number },
	{ "SC,", read_subcode },
	{ "PS,", read_status },
	{ "CT,", read_cycle_time },
	{ "RE,", read_region },
	{ "PF,", read_function },
	{ "FL,", read_links },
	{ "DE,", NULL },
	{ "DS,", NULL },
	{ "SP,", NULL },
	{ "MS,", NULL },
};

static const struct record *record_at(const char *at, const char *end)
{
	if (end - at < NAME_SIZE || at[NAME_SIZE - 1] != ',')
		return NULL;

	const char name[NAME_SIZE] = { (char)(at[0] & ~LOWER_CASE_BIT),
				       (char)(at[1] & ~LOWER_CASE_BIT), ',' };

	for (size_t i = 0; i < ARRAY_LEN(records); i++)
		if (memcmp(name, records[i].name, NAME_SIZE) == 0)
			return &records[i];
	return NULL;
}

/* Where there are line feeds, a lone CR is double height, unless a record follows it. */
static const char *find_line_end(struct tti *tti)
{
	const char *at = tti->rest.at, *end = tti->rest.end;

	if (tti->next_feed <= at) {
		const char *found = memchr(at, '\n', (size_t)(end - at));

		tti->next_feed = found ? found : end;
	}
	for (const char *cr; (cr = memchr(at, '\r', (size_t)(tti->next_feed - at))); at = cr + 1)
		if (!tti->has_line_feeds || record_at(cr + 1, end))
			return cr;
	return tti->next_feed;
}

/* Steps to the next line that is a record, and gives its arguments; NULL at the end. */
static const struct record *next_record(struct tti *tti, struct span *line)
{
	while (tti->rest.at < tti->rest.end) {
		*line = (struct span){ tti->rest.at, find_line_end(tti) };
		tti->rest.at = MIN(line->end + 1, tti->rest.end);
		tti->line++;
		while (line->end > line->at && line->end[-1] == '\r')
			line->end--;
		/* Files that were joined keep their marks. */
		if (strncmp(line->at, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
			line->at += strlen(BYTE_ORDER_MARK);
		skip_blanks(line);

		const struct record *record = record_at(line->at, line->end);

		if (record) {
			line->at += NAME_SIZE;
			return record;
		}
	}
	return NULL;
}

static void start_lines(struct tti *tti, const struct buffer *text)
{
	tti->rest = (struct span){ text->data, text->data + text->size };
	tti->has_line_feeds = memchr(text->data, '\n', text->size);
	tti->next_feed = text->data;
	tti->line = 0;
	while (tti->rest.end > tti->rest.at && tti->rest.end[-1] == DOS_END_OF_FILE)
		tti->rest.end--;
}

static bool recognise(const struct page_file *file)
{
	const struct record *record;
	struct span value;
	struct tti tti;

	start_lines(&tti, &file->text);
	while ((record = next_record(&tti, &value))) {
		if (record->read == read_page_number && take_field(&value, 16, 3) >= PAGE_FIRST)
			return true;
		if (record->read == read_output_line && take_field(&value, 10, 2) >= 0 &&
		    value.at[-1] == ',')
			return true;
	}
	return false;
}

static int read_tti(struct page_file *file)
{
	struct tti tti = { .file = file,
			   .converted = tti_is_converted(file->text.data, file->text.size) };
	const struct record *record;
	struct span value;

	start_lines(&tti, &file->text);
	start_subpage(&tti, PAGE_NONE);
	while (tti.result == 0 && (record = next_record(&tti, &value)))
		if (record->read)
			record->read(&tti, value);
	/* A file without rows is a blank page; elsewhere a PN without any is left over from
	 * editing. */
	if (tti.result == 0 && (tti.has_rows || tti.has_packets || file->count == 0))
		give_subpage(&tti);
	return tti.result;
}

const struct page_format tti_format = { recognise, read_tti };
