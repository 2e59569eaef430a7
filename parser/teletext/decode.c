#include "parser/teletext/decode.h"

#include "parser/teletext/enhance.h"
#include "parser/teletext/style.h"

/* Double height may not reach the Fastext labels. */
enum { LAST_TALL_ROW = PAGE_LABEL_ROW - 2 };

/* The data of a triplet for flashing: a mode, and above it a pace or one of these (table 29). */
enum { FLASH_MODES = 4, FLASH_RIGHTWARDS = FLASH_PACES, FLASH_LEFTWARDS, FAST_PACES = 3 };

struct decoder {
	const struct page *page;
	struct page_cells *cells;
	enum page_level level;
	const struct charset *charset;
	uint16_t g0[2][CHARSET_SIZE];
	const struct changes *changes; /* Or NULL. */
	int hidden; /* Up to this column, the row's codes give way to double height in the last. */
	unsigned seen, seen_above; /* Every look in the row, and in the last. */
};

/* What the attributes so far in a row have chosen. */
struct pen {
	const struct page_style *style;
	uint8_t fg, bg;
	uint8_t colour; /* Of the last spacing attribute for one. */
	uint16_t look;	/* Flash, conceal, box and LOOK_ON_ROW_COLOUR. */
	uint16_t size;	/* LOOK_TOP and LOOK_LEFT. */
	bool mosaics, separated, hold;
	int set;
	uint8_t held_pattern;
	bool held_separated;
	bool may_be_tall;
	int hides; /* How much of the next row. */

	/* From triplets. */
	uint8_t row_colour;
	bool has_windows;
	uint8_t parts; /* Those that any has set. */
	bool inverted, underlined;
	uint8_t flash;
	int flash_x;
};

static void set_size(struct pen *pen, uint16_t size)
{
	if (size & LOOK_TOP && !pen->may_be_tall)
		return;
	if (size != pen->size)
		pen->held_pattern = 0;
	pen->size = size;
}

static void set_spacing_size(struct pen *pen, uint16_t size)
{
	set_size(pen, size);
	if (pen->size & LOOK_TOP && !pen->hides)
		pen->hides = PAGE_COLS;
}

static void set_black_background(struct pen *pen)
{
	pen->bg = pen->style->bg_table + PAGE_BLACK;
	pen->look |= pen->style->substitutes ? LOOK_ON_ROW_COLOUR : 0;
}

static void set_colour(struct pen *pen, uint8_t code)
{
	bool mosaics = code >= CODE_MOSAIC;

	if (mosaics != pen->mosaics)
		pen->held_pattern = 0;
	pen->mosaics = mosaics;
	pen->colour = code % PAGE_COLOURS;
	pen->fg = pen->style->fg_table + pen->colour;
	pen->look &= ~LOOK_CONCEALED;
}

/* The attributes that act on their own cell. */
static void set_at(struct pen *pen, uint8_t code)
{
	switch (code) {
	case CODE_STEADY:
		pen->look &= ~LOOK_FLASH;
		break;
	case CODE_NORMAL_SIZE:
		set_size(pen, 0);
		break;
	case CODE_CONCEAL:
		pen->look |= LOOK_CONCEALED;
		break;
	case CODE_CONTIGUOUS:
	case CODE_SEPARATED:
		pen->separated = code == CODE_SEPARATED;
		break;
	case CODE_BLACK_BACKGROUND:
		set_black_background(pen);
		break;
	case CODE_NEW_BACKGROUND:
		pen->bg = pen->style->bg_table + pen->colour;
		pen->look &= ~LOOK_ON_ROW_COLOUR;
		break;
	case CODE_HOLD:
		pen->hold = true;
		break;
	default:
		break;
	}
}

/* Those that act from the next cell, which holds `next`. A box starts and ends inside a pair. */
static void set_after(struct pen *pen, uint8_t code, uint8_t next)
{
	switch (code) {
	case CODE_FLASH:
		pen->look |= LOOK_FLASH;
		pen->flash = 0;
		break;
	case CODE_END_BOX:
		pen->look &= next == code ? ~LOOK_BOXED : ~0;
		break;
	case CODE_START_BOX:
		pen->look |= next == code ? LOOK_BOXED : 0;
		break;
	case CODE_DOUBLE_HEIGHT:
		set_spacing_size(pen, LOOK_TOP);
		break;
	case CODE_DOUBLE_WIDTH:
		set_size(pen, LOOK_LEFT);
		break;
	case CODE_DOUBLE_SIZE:
		set_spacing_size(pen, LOOK_TOP | LOOK_LEFT);
		break;
	case CODE_SWITCH_SET:
		pen->set = !pen->set;
		break;
	case CODE_RELEASE:
		pen->hold = false;
		break;
	default:
		if (code_is_colour(code))
			set_colour(pen, code);
	}
}

static void set_display(struct pen *pen, uint8_t display)
{
	set_size(pen, (display & DISPLAY_TALL && pen->may_be_tall ? LOOK_TOP : 0) |
			      (display & DISPLAY_WIDE ? LOOK_LEFT : 0));
	pen->look &= ~(LOOK_BOXED | LOOK_CONCEALED);
	pen->look |= (display & DISPLAY_BOXED ? LOOK_BOXED : 0) |
		     (display & DISPLAY_CONCEALED ? LOOK_CONCEALED : 0);
	pen->inverted = display & DISPLAY_INVERTED;
	pen->underlined = display & DISPLAY_UNDERLINED;
	pen->separated &= pen->underlined;
	pen->held_separated &= pen->underlined;
}

/* Through a window a set would show the programme. */
static uint8_t seen_through(const struct pen *pen, uint8_t colour)
{
	if (colour != COLOUR_TRANSPARENT)
		return colour;
	return pen->look & LOOK_BOXED && pen->has_windows ? PAGE_BLACK : pen->row_colour;
}

static void take_change(struct pen *pen, const struct change *change, int x)
{
	pen->parts |= change->parts;
	if (change->parts & CHANGE_DISPLAY)
		set_display(pen, change->display);
	if (change->parts & CHANGE_FG)
		pen->fg = seen_through(pen, change->fg);
	if (change->parts & CHANGE_BG) {
		pen->bg = seen_through(pen, change->bg);
		pen->look &= ~LOOK_ON_ROW_COLOUR;
	}
	if (change->parts & CHANGE_FLASH) {
		pen->look =
			(pen->look & ~LOOK_FLASH) | (change->flash % FLASH_MODES ? LOOK_FLASH : 0);
		pen->flash = change->flash;
		pen->flash_x = x - change->steps;
	}
}

static uint8_t flash_at(const struct pen *pen, int x)
{
	int mode = pen->flash % FLASH_MODES, pace = pen->flash / FLASH_MODES;
	int step = (x - pen->flash_x) % FAST_PACES;

	if (pace == FLASH_RIGHTWARDS)
		pace = FLASH_FIRST + step;
	else if (pace == FLASH_LEFTWARDS)
		pace = FLASH_THIRD - step;
	return mode && pace < FLASH_PACES ? (uint8_t)((mode - 1) * FLASH_PACES + pace) : 0;
}

static void set_character(struct page_cell *cell, const struct change *change)
{
	cell->code = change->code;
	cell->mark = change->mark;
	cell->look = (cell->look & ~(LOOK_MOSAIC | LOOK_SEPARATED | LOOK_DRCS)) | change->look;
}

/* Gives a cell that has its character the attributes of the triplets. */
static void dress(struct page_cell *cell, const struct pen *pen, int x)
{
	cell->look =
		(cell->look & (LOOK_MOSAIC | LOOK_SEPARATED | LOOK_DRCS)) | pen->look | pen->size;
	cell->fg = pen->fg;
	cell->bg = pen->bg;
	cell->flash = flash_at(pen, x);
	if (pen->inverted) {
		cell->fg = pen->look & LOOK_ON_ROW_COLOUR ? COLOUR_TRANSPARENT : pen->bg;
		cell->bg = pen->fg;
		cell->look &= ~LOOK_ON_ROW_COLOUR;
	}
	if (pen->underlined && cell->look & LOOK_MOSAIC)
		cell->look |= LOOK_SEPARATED;
	else if (pen->underlined && !(cell->look & LOOK_DRCS) && !charset_is_g3(cell->code))
		cell->look |= LOOK_UNDERLINE;
}

/* Under double height, a row has the colours of the one above, until a triplet gives it others. */
static void inherit(struct pen *pen, const struct page_cell *above)
{
	unsigned taken = (pen->parts & CHANGE_BG ? 0 : LOOK_ON_ROW_COLOUR) |
			 (pen->parts & CHANGE_DISPLAY ? 0 : LOOK_BOXED);

	if (!(pen->parts & CHANGE_FG))
		pen->fg = above->fg;
	if (!(pen->parts & CHANGE_BG))
		pen->bg = above->bg;
	pen->look = (uint16_t)((pen->look & ~taken) | (above->look & taken));
}

/* Lays the page's triplets over a cell, and then its objects, which leave the pen as it was. */
static void enhance_cell(const struct decoder *decoder, const struct pen *pen, int y, int x)
{
	const struct change *running = &decoder->changes->running[y][x];
	const struct change *placed = &decoder->changes->placed[y][x];
	struct page_cell *cell = &decoder->cells->at[y][x];
	struct pen own = *pen;

	/* Under double height only their characters show. */
	if (x < decoder->hidden && !((running->parts | placed->parts) & CHANGE_CHARACTER)) {
		own = (struct pen){ 0 };
		inherit(&own, &decoder->cells->at[y - 1][x]);
	} else {
		take_change(&own, placed, x);
	}
	if (placed->parts & CHANGE_CHARACTER)
		set_character(cell, placed);
	else if (running->parts & CHANGE_CHARACTER)
		set_character(cell, running);
	dress(cell, &own, x);
	cell->look |= placed->parts & CHANGE_CHARACTER ? LOOK_OBJECT : 0;
	if (cell->look & LOOK_MOSAIC && !cell->code)
		set_character(cell, &(struct change){ .code = ' ' });
}

static struct page_cell make_cell(const struct decoder *decoder, struct pen *pen, uint8_t code)
{
	struct page_cell cell = { ' ', 0, pen->look | pen->size, pen->fg, pen->bg, 0 };

	if (code >= ' ' && !(pen->mosaics && code_is_mosaic(code))) {
		cell.code = decoder->g0[pen->set][code - ' '];
		return cell;
	}
	if (code >= ' ') {
		pen->held_pattern = code_pattern(code);
		pen->held_separated = pen->separated;
	}
	/* An empty one is a space, but a space that is never underlined. */
	if ((code >= ' ' || pen->hold) && (pen->held_pattern || decoder->changes)) {
		cell.code = pen->held_pattern;
		cell.look |= LOOK_MOSAIC | (pen->held_separated ? LOOK_SEPARATED : 0);
	}
	return cell;
}

/* Characters from X/26 come as triplets too, where those are followed. */
static void lay_character(const struct decoder *decoder, uint32_t character, struct page_cell *cell)
{
	bool from_triplet = character >> CHARACTER_SOURCE_SHIFT != SOURCE_UNICODE;

	if (from_triplet && (decoder->level == LEVEL_1 ||
			     (decoder->changes && decoder->page->slots & ENHANCEMENT_SLOTS)))
		return;
	cell->code = charset_resolve(decoder->charset, character, &cell->mark);
	cell->look &= ~(LOOK_MOSAIC | LOOK_SEPARATED);
}

/* Double height from a triplet leaves the row below alone, from there on (table 29). */
static void take_running_change(struct pen *pen, const struct change *change, int x)
{
	take_change(pen, change, x);
	if (change->parts & CHANGE_DISPLAY && change->display & DISPLAY_TALL)
		pen->hides = MIN(pen->hides, x);
}

/*
 * Decodes the page's part of a row, or a side panel's, which has no codes. Enlarged characters are
 * left in their first cell. Returns how much of the next row is hidden.
 */
static int decode_part(struct decoder *decoder, int y, int from, int to)
{
	const struct page *page = decoder->page;
	struct page_cell *row = decoder->cells->at[y];
	bool header = y == 0 && !(page->flags & PAGE_HEADLESS), chip = page->flags & PAGE_SAA5050;
	int first_code = from ? to : header ? PAGE_ADDRESS_COLS : decoder->hidden;
	struct pen pen = { .style = &decoder->cells->style,
			   .fg = PAGE_WHITE,
			   .has_windows = !(page->flags & PAGE_BOXED),
			   .row_colour = decoder->cells->style.rows[y],
			   .look = from ? LOOK_ON_ROW_COLOUR : 0,
			   .may_be_tall = !header && y <= LAST_TALL_ROW };

	if (from == 0) {
		set_colour(&pen, CODE_TEXT + PAGE_WHITE);
		set_black_background(&pen);
	}
	for (int x = from; x < to; x++) {
		uint8_t code = x < first_code ? ' ' : page->codes[y][x];

		if (x < decoder->hidden)
			inherit(&pen, &decoder->cells->at[y - 1][x]);
		/* The chip forgets its mosaic at any attribute that it meets while not holding. */
		if (code < ' ' && chip && !pen.hold)
			pen.held_pattern = 0;
		if (code < ' ')
			set_at(&pen, code);
		if (decoder->changes)
			take_running_change(&pen, &decoder->changes->running[y][x], x);
		row[x] = make_cell(decoder, &pen, code);
		if (x >= first_code && page->characters[y][x])
			lay_character(decoder, page->characters[y][x], &row[x]);
		if (decoder->changes)
			enhance_cell(decoder, &pen, y, x);
		decoder->seen |= row[x].look;
		if (code < ' ' && !page_ignores(page, code))
			set_after(&pen, code, x + 1 < PAGE_COLS ? page->codes[y][x + 1] : ' ');
	}
	return pen.hides;
}

/* Puts another part of an enlarged character in a cell, unless an object's lies over that. */
static void cover(struct page_cell *cell, const struct page_cell *origin, uint16_t halves)
{
	if (cell->look & LOOK_OBJECT && !(origin->look & LOOK_OBJECT))
		return;
	*cell = *origin;
	cell->look ^= halves;
}

/* Earlier characters cover later ones, and one that has no room keeps its size (annex C.3). */
static void enlarge_part(struct decoder *decoder, int y, int from, int to)
{
	struct page_cell *row = decoder->cells->at[y];

	for (int x = from; decoder->seen_above & LOOK_TOP && x < to; x++)
		if (decoder->cells->at[y - 1][x].look & LOOK_TOP)
			cover(&row[x], &decoder->cells->at[y - 1][x], LOOK_TOP | LOOK_BOTTOM);
	for (int x = from; decoder->seen & LOOK_LEFT && x < to; x++) {
		if ((row[x].look & (LOOK_LEFT | LOOK_BOTTOM)) != LOOK_LEFT)
			continue;
		if (x + 1 == to)
			row[x].look &= ~LOOK_HALVES;
		else if (row[x + 1].look & LOOK_BOTTOM)
			row[x].look &= ~LOOK_LEFT;
		else
			cover(&row[x + 1], &row[x], LOOK_LEFT | LOOK_RIGHT);
	}
}

static void decode_row(struct decoder *decoder, int y)
{
	const int edges[] = { 0, PAGE_COLS, PAGE_COLS + decoder->cells->style.right,
			      page_cells_width(decoder->cells) };
	int hides = 0;

	decoder->seen_above = decoder->seen;
	decoder->seen = 0;
	for (size_t i = 0; i + 1 < ARRAY_LEN(edges); i++) {
		if (edges[i] == edges[i + 1])
			continue;
		hides += decode_part(decoder, y, edges[i], edges[i + 1]);
		enlarge_part(decoder, y, edges[i], edges[i + 1]);
	}
	decoder->hidden = hides;
}

static void clear_rows(struct page_cells *cells, int from, int to, uint16_t unless)
{
	for (int y = from; y < to; y++)
		for (int x = 0; x < page_cells_width(cells); x++)
			if (!(cells->at[y][x].look & unless))
				cells->at[y][x].look |= LOOK_CLEAR;
}

void page_decode_with(const struct receiver *receiver, const struct page *page,
		      struct page_cells *cells)
{
	struct decoder decoder = { .page = page,
				   .cells = cells,
				   .level = receiver->level,
				   .charset = charset_first(page, receiver->region) };
	struct changes changes;
	unsigned seen = 0;

	page_style_init(&cells->style);
	cells->glyph_count = 0;
	if (receiver->level == LEVEL_2_5 && !(page->flags & PAGE_DATA) &&
	    page_enhance(receiver->store, page, decoder.charset, &changes, cells))
		decoder.changes = &changes;
	charset_get_g0(decoder.charset, decoder.g0[0]);
	charset_get_g0(charset_second(page, receiver->region), decoder.g0[1]);
	for (int y = 0; y < PAGE_ROWS; y++) {
		decode_row(&decoder, y);
		seen |= decoder.seen;
	}

	/* A newsflash without a box would be an empty screen, which no author means. */
	cells->style.boxed = page->flags & PAGE_BOXED && seen & LOOK_BOXED;
	if (cells->style.boxed)
		clear_rows(cells, 0, PAGE_ROWS, LOOK_BOXED);
	if (page->flags & PAGE_SUPPRESS_HEADER)
		clear_rows(cells, 0, 1, 0);
	if (page->flags & (PAGE_INHIBIT | PAGE_NO_LABELS))
		clear_rows(cells, page->flags & PAGE_INHIBIT ? 1 : PAGE_LABEL_ROW, PAGE_ROWS, 0);
}

void page_decode(const struct page *page, struct page_cells *cells)
{
	page_decode_with(&(struct receiver){ .level = LEVEL_1_5 }, page, cells);
}
