#include "teletext/formats/link.h"

#include <string.h>

#include "base/text.h"
#include "parser/teletext/packet.h"

#define BLANKS " \t\r\n"

enum { BASE64_BITS = 6, CODE_BITS = 7, TRIPLET_DIGITS = 3, LINK_DIGITS = 7 };

/* The digits of a page of 24 rows, of 25, and of 24 in the old hexadecimal form. */
enum { SHORT_DIGITS = 1120, FULL_DIGITS = 1167, HEX_DIGITS = 1920 };

/* Without a # before it, this much must look like a page. */
enum { TELLTALE_DIGITS = 56 };

static const char base64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/* By the low bits of the first digit: English, German, Swedish, Italian, French and so on. */
static const uint8_t sets[] = { 0x00, 0x01, 0x02, 0x03, 0x04, SET_ASCII, 0x55, 0x24 };

enum { BLACK_ALLOWED = 8 }; /* Its top bit. */

static unsigned base64_value(char digit)
{
	return (unsigned)(strchr(base64, digit) - base64);
}

/* Mail programs and chat rooms encode the colons. */
static size_t colon_size(const char *text)
{
	if (*text == ':')
		return 1;
	return strncasecmp(text, "%3A", 3) == 0 ? 3 : 0;
}

static bool is_telltale(const char *page)
{
	return hex_digit(*page) >= 0 && colon_size(page + 1) &&
	       strspn(page + 1 + colon_size(page + 1), base64) >= TELLTALE_DIGITS;
}

const char *link_find(const char *text)
{
	text += strspn(text, BLANKS);

	size_t address = strcspn(text, "#" BLANKS);
	const char *page = text[address] == '#' ? text + address + 1 : text;

	if (hex_digit(*page) < 0 || !colon_size(page + 1))
		return NULL;
	return page != text || is_telltale(page) ? page : NULL;
}

/* Copies the digits, which may have been wrapped over several lines. Returns how many there are. */
static size_t gather(const char **text, char digits[HEX_DIGITS])
{
	for (size_t count = 0;;) {
		size_t run = strspn(*text, base64);

		if (count + run <= HEX_DIGITS)
			memcpy(digits + count, *text, run);
		count += run;
		*text += run;
		if (run == 0 || count == SHORT_DIGITS || count >= FULL_DIGITS)
			return count;
		*text += strspn(*text, "\r\n");
	}
}

static void unpack_base64(const char *digits, size_t count, struct page *page)
{
	unsigned bits = 0, held = 0;

	for (size_t i = 0, cell = 0; i < count && cell < PAGE_CELLS; i++) {
		bits = bits << BASE64_BITS | base64_value(digits[i]);
		held += BASE64_BITS;
		if (held >= CODE_BITS) {
			held -= CODE_BITS;
			page->codes[cell / PAGE_COLS][cell % PAGE_COLS] = bits >> held & CODE_MASK;
			cell++;
		}
	}
}

static void unpack_hex(const char *digits, struct page *page)
{
	for (int cell = 0; cell < HEX_DIGITS / 2; cell++) {
		const char *pair = digits + 2 * cell;

		page->codes[cell / PAGE_COLS][cell % PAGE_COLS] =
			take_number(&pair, pair + 2, 16, 2) & CODE_MASK;
	}
}

static unsigned take_hex(const char **at, const char *end, int digits)
{
	int number = take_number(at, end, 16, digits);

	return (unsigned)MAX(number, 0);
}

static void read_number(struct page *page, const char *at, const char *end)
{
	page->number = (uint16_t)take_hex(&at, end, 3);
	page->flags &= ~PAGE_HEADLESS;
}

static void read_subcode(struct page *page, const char *at, const char *end)
{
	page->subcode = take_hex(&at, end, 4) & SUBCODE_ANY;
}

/* The link's first digit has chosen the option too, and some editors set only that. */
static void read_status(struct page *page, const char *at, const char *end)
{
	uint8_t option = page->option;

	page_set_control(page, take_hex(&at, end, 4));
	if (!page->option)
		page->option = option;
}

static void read_region(struct page *page, const char *at, const char *end)
{
	unsigned region = take_hex(&at, end, 1);

	if (region)
		page->sets.first = (uint8_t)(region * SETS_PER_REGION);
}

/* The fields of X/28/0 in hex, from the function and coding. Some editors stop after the sets. */
static void read_style(struct page *page, const char *at, const char *end)
{
	enum { STYLE_DIGITS = 58 };
	int32_t style[PACKET_TRIPLETS] = { 0 };

	if (end - at < 6)
		return;
	at += 2;
	page->sets.first = take_hex(&at, end, 2) & CODE_MASK;
	page->sets.second = take_hex(&at, end, 2) & CODE_MASK;
	if (end - at < STYLE_DIGITS)
		return;
	for (int field = STYLE_LEFT_PANEL; field < STYLE_PANEL_COLS; field++)
		packet_set_bits(style, field, 1, take_hex(&at, end, 1));
	for (int field = STYLE_PANEL_COLS; field < STYLE_SCREEN_COLOUR; field += 4)
		packet_set_bits(style, field, 4, take_hex(&at, end, 1));
	packet_set_bits(style, STYLE_SCREEN_COLOUR, 5, take_hex(&at, end, 2));
	packet_set_bits(style, STYLE_ROW_COLOUR, 5, take_hex(&at, end, 2));
	packet_set_bits(style, STYLE_SUBSTITUTION, 1, take_hex(&at, end, 1));
	packet_set_bits(style, STYLE_REMAPPING, 3, take_hex(&at, end, 1));
	page_set_packet(page, SLOT_STYLE, style);
}

static void read_links(struct page *page, const char *at, const char *end)
{
	for (int key = 0; key < PAGE_LINKS && end - at >= LINK_DIGITS; key++) {
		unsigned number = take_hex(&at, end, 3);

		page_set_link(page, key, number, take_hex(&at, end, 4));
	}
}

static void read_characters(struct page *page, const char *at, const char *end)
{
	for (unsigned packet = 0; packet < PACKET_DESIGNATIONS && at < end; packet++) {
		int32_t triplets[PACKET_TRIPLETS];

		for (int i = 0; i < PACKET_TRIPLETS; i++) {
			triplets[i] = end - at < TRIPLET_DIGITS ? -1 : 0;
			for (int digit = 0; digit < TRIPLET_DIGITS && triplets[i] >= 0; digit++)
				triplets[i] =
					triplets[i] << BASE64_BITS | (int32_t)base64_value(*at++);
		}
		page_set_packet(page, SLOT_ENHANCEMENTS + packet, triplets);
	}
	packet_lay_characters(page);
}

static const struct {
	const char *name;
	void (*read)(struct page *page, const char *at, const char *end);
} keys[] = {
	{ "PN=", read_number },	     { "SC=", read_subcode }, { "PS=", read_status },
	{ "RE=", read_region },	     { "X280=", read_style }, { "X270=", read_links },
	{ "X26=", read_characters },
};

static void read_keys(const char **text, struct page *page)
{
	while (colon_size(*text)) {
		const char *key = *text + colon_size(*text);

		*text = key + strcspn(key, ":%" BLANKS);
		for (size_t i = 0; i < ARRAY_LEN(keys); i++) {
			size_t size = strlen(keys[i].name);

			if (strncmp(key, keys[i].name, size) == 0)
				keys[i].read(page, key + size,
					     key + size + strspn(key + size, base64));
		}
	}
}

int link_read(const struct page_file *file, const char **text, struct page *page)
{
	unsigned settings = (unsigned)hex_digit(**text);
	char digits[HEX_DIGITS];

	*text += 1 + colon_size(*text + 1);

	size_t count = gather(text, digits);

	page_init(page, PAGE_NONE);
	page->flags = PAGE_HEADLESS;
	page_choose_set(page, sets[settings % ARRAY_LEN(sets)]);
	if (count == HEX_DIGITS)
		unpack_hex(digits, page);
	else if (count == SHORT_DIGITS || count == FULL_DIGITS)
		unpack_base64(digits, count, page);
	else
		return page_file_fail(
			file,
			"the link has %zu characters of page where there should be %d; "
			"copy it again, whole",
			count, FULL_DIGITS);
	*text += strspn(*text, "=");
	/* A link with keys is of a page as broadcast, where black is black whatever the digit. */
	if (!(settings & BLACK_ALLOWED) && !colon_size(*text))
		page->flags |= PAGE_NO_BLACK;
	read_keys(text, page);
	return 0;
}

/* After a label, or inside the markup of a web page. */
static const char *link_within(const char *text, size_t size)
{
	for (const char *end = text + size; (text = memchr(text, '#', (size_t)(end - text)));
	     text++)
		if (is_telltale(text + 1))
			return text + 1;
	return NULL;
}

/* The next link, as in a list or a desktop's shortcut; or NULL. */
static const char *next_link(const char *text)
{
	while (*(text += strspn(text, BLANKS))) {
		size_t line = strcspn(text, "\r\n");
		const char *page = link_find(text);

		if (page || (page = link_within(text, line)))
			return page;
		text += line;
	}
	return NULL;
}

static bool recognise(const struct page_file *file)
{
	const char *page = next_link(file->text.data);
	const char *word = page;

	while (word && word > file->text.data && !strchr(BLANKS, word[-1]))
		word--;
	/* A text, a Viewdata frame or a dump could hold "#1:" by chance. */
	return page && (is_telltale(page) || memmem(word, (size_t)(page - word), "://", 3));
}

static int read_links_file(struct page_file *file)
{
	int result = 0;

	for (const char *text = file->text.data; result == 0 && (text = next_link(text));) {
		struct page page;

		result = link_read(file, &text, &page);
		if (result == 0)
			result = page_file_give(file, &page);
	}
	return result;
}

const struct page_format link_format = { recognise, read_links_file };
