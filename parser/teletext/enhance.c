#include "parser/teletext/enhance.h"

#include <errno.h>
#include <string.h>

#include "parser/teletext/style.h"

/* Table 29. The modes that are left are characters from G2, and from G0 with an accent. */
enum column_mode {
	MODE_FG = 0x00,
	MODE_MOSAIC = 0x01,
	MODE_BG = 0x03,
	MODE_FLASH = 0x07,
	MODE_SETS = 0x08,
	MODE_LATER_G3 = 0x0B,
	MODE_DISPLAY = 0x0C,
	MODE_GLYPH = 0x0D,
	RESERVED_MODES = 1 << 0x04 | 1 << 0x05 | 1 << 0x06 | 1 << 0x0A,
	MODE_FONT_STYLE = 0x0E,
};

/* Bits of the address in an invocation, and in a definition. */
enum { FROM_MASK = 0x18, FROM_PAGE = 0x08, FROM_GLOBAL = 0x18, DEFINED_FOR_LEVEL_2_5 = 0x08 };

/* Bits of the data. */
enum { ENTRY_MASK = 0x1F, TO_THE_BOTTOM = 0x60, NORMAL_GLYPH = 0x40, GLYPHS_FOR_LEVEL_2_5 = 0x10 };

/* The left panel ends before this column (section 12.5.3). */
enum { COLUMN_END = 72 };

/*
 * Objects within objects multiply, so a page gets only so many steps, of which reading another page
 * takes many. The most intricate of real pages need a few thousand.
 */
enum { STEPS_MAX = 100000, STEPS_TO_READ = 100 };

struct enhancer {
	const struct page_store *store;
	const struct charset *charset;
	struct sources sources;
	struct changes *changes;
	struct page_cells *cells;
	struct triplets own;
	int steps;
	bool lacks_page;
};

struct position {
	int y, x;
};

/* The page's own triplets, or one invocation of an object. */
struct run {
	enum object_type type;
	struct position origin, at;
	struct position offset; /* For the next triplet, if that is an invocation. */
	bool lost;		/* A lost triplet may have changed the row. */
	const struct charset *charset;
	unsigned tables[SCOPES];
	struct change pen; /* The attributes of an adaptive or a passive object. */
	int flash_x;
};

/* NULL if that is off the screen. */
static struct change *change_at(const struct enhancer *enhancer, const struct run *run, int x)
{
	const struct page_style *style = &enhancer->cells->style;
	int y = run->origin.y + run->at.y;

	x += run->origin.x;
	if (y >= PAGE_ROWS || x >= COLUMN_END || (y == 0 && x >= PAGE_COLS))
		return NULL;
	if (x >= COLUMN_END - style->left)
		x += page_cells_width(enhancer->cells) - COLUMN_END;
	else if (x >= PAGE_COLS + style->right)
		return NULL;
	return run->type <= OBJECT_ACTIVE ? &enhancer->changes->running[y][x]
					  : &enhancer->changes->placed[y][x];
}

static void merge(struct change *change, const struct change *news, unsigned parts)
{
	if (parts & CHANGE_FG)
		change->fg = news->fg;
	if (parts & CHANGE_BG)
		change->bg = news->bg;
	if (parts & CHANGE_DISPLAY)
		change->display = news->display;
	if (parts & CHANGE_FLASH) {
		change->flash = news->flash;
		change->steps = news->steps;
	}
	if (parts & CHANGE_CHARACTER) {
		change->code = news->code;
		change->mark = news->mark;
		change->look = news->look;
	}
	change->parts |= parts;
}

/* The page's own triplets win over active objects, and passive objects over adaptive ones. */
static void place(const struct enhancer *enhancer, const struct run *run, int x,
		  const struct change *news)
{
	struct change *change = change_at(enhancer, run, x);
	bool wins = run->type == OBJECT_NONE || run->type == OBJECT_PASSIVE;

	if (!change)
		return;
	merge(change, news, wins ? news->parts : news->parts & ~change->held);
	change->held |= wins ? news->parts : 0;
}

static void place_pen(const struct enhancer *enhancer, struct run *run, int x)
{
	run->pen.steps = (uint8_t)MAX(x - run->flash_x, 0);
	place(enhancer, run, x, &run->pen);
}

/* An adaptive object's attributes reach as far along the row as it does. */
static void move_to_column(const struct enhancer *enhancer, struct run *run, int x)
{
	while (run->type == OBJECT_ADAPTIVE && run->pen.parts && run->at.x < x)
		place_pen(enhancer, run, ++run->at.x);
	run->at.x = x;
}

static void move_to_row(const struct enhancer *enhancer, struct run *run, int y)
{
	run->lost = false;
	if (y == run->at.y)
		return;
	run->at = (struct position){ y, 0 };
	if (run->type == OBJECT_ADAPTIVE)
		run->pen.parts = 0;
	if (run->type <= OBJECT_ACTIVE)
		run->charset = enhancer->charset;
}

/* The Level 1 character stays where there is no such glyph. */
static struct change glyph_of(struct enhancer *enhancer, const struct run *run, unsigned data)
{
	struct page_cells *cells = enhancer->cells;
	enum scope scope = data & NORMAL_GLYPH ? SCOPE_NORMAL : SCOPE_GLOBAL;
	unsigned table = run->tables[scope], index = data & ~NORMAL_GLYPH;
	uint32_t code = CODEPOINT_DRCS_BASE + (scope * DRCS_TABLES + table) * NORMAL_GLYPH + index;
	int at = 0;

	while (at < cells->glyph_count && cells->glyphs[at].code != code)
		at++;
	if (at == cells->glyph_count) {
		int result =
			at == PAGE_GLYPHS
				? -ENOSPC
				: table_get_glyph(enhancer->store, enhancer->sources.glyphs[scope],
						  table, index, cells->glyphs[at].rows);

		enhancer->steps += STEPS_TO_READ;
		enhancer->lacks_page |= result == -ENOENT;
		if (result < 0)
			return (struct change){ 0 };
		cells->glyphs[cells->glyph_count++].code = code;
	}
	return (struct change){
		.code = code, .mark = (uint16_t)at, .look = LOOK_DRCS, .parts = CHANGE_CHARACTER
	};
}

static struct change character_of(const struct run *run, struct triplet triplet)
{
	struct change change = { .code = ' ', .parts = CHANGE_CHARACTER };
	unsigned source = triplet.mode == MODE_LATER_G3 ? SOURCE_G3
			  : triplet.mode == MODE_MOSAIC ? SOURCE_PLAIN_G0
							: triplet.mode;

	if (triplet.data < ' ')
		return (struct change){ 0 };
	if (triplet.mode != MODE_MOSAIC || !code_is_mosaic((uint8_t)triplet.data)) {
		change.code = charset_resolve(run->charset,
					      source << CHARACTER_SOURCE_SHIFT | triplet.data,
					      &change.mark);
	} else {
		change.code = code_pattern((uint8_t)triplet.data);
		change.look = LOOK_MOSAIC;
	}
	return change;
}

static struct change change_of(struct enhancer *enhancer, struct run *run, struct triplet triplet)
{
	uint8_t data = (uint8_t)triplet.data;
	bool reserved = data > ENTRY_MASK;

	switch (triplet.mode) {
	case MODE_FG:
		return (struct change){ .parts = reserved ? 0 : CHANGE_FG, .fg = data };
	case MODE_BG:
		return (struct change){ .parts = reserved ? 0 : CHANGE_BG, .bg = data };
	case MODE_FLASH:
		run->flash_x = run->at.x;
		return (struct change){ .parts = reserved ? 0 : CHANGE_FLASH, .flash = data };
	case MODE_DISPLAY:
		return (struct change){ .parts = CHANGE_DISPLAY, .display = data };
	case MODE_SETS:
		run->charset = charset_by_code(data, run->charset);
		return (struct change){ 0 };
	case MODE_FONT_STYLE:
		return (struct change){ 0 };
	case MODE_GLYPH:
		return glyph_of(enhancer, run, data);
	default:
		return character_of(run, triplet);
	}
}

static void follow_column(struct enhancer *enhancer, struct run *run, struct triplet triplet)
{
	if (run->lost || RESERVED_MODES >> triplet.mode & 1)
		return;
	move_to_column(enhancer, run, (int)triplet.address);

	struct change news = change_of(enhancer, run, triplet);

	merge(&run->pen, &news, news.parts & CHANGE_ATTRIBUTES);
	/* A passive object's attributes show only in its own characters. */
	if (run->type == OBJECT_PASSIVE && !(news.parts & CHANGE_CHARACTER))
		return;
	if (run->type == OBJECT_PASSIVE)
		place_pen(enhancer, run, run->at.x);
	place(enhancer, run, run->at.x, &news);
}

static void colour_rows(struct page_style *style, int y, unsigned data)
{
	unsigned reach = data & ~ENTRY_MASK;

	if (y < PAGE_ROWS && (reach == 0 || reach == TO_THE_BOTTOM))
		memset(style->rows + y, (int)(data & ENTRY_MASK),
		       reach ? (size_t)(PAGE_ROWS - y) : 1);
}

static void follow_row(struct enhancer *enhancer, struct run *run, struct triplet triplet)
{
	struct page_style *style = &enhancer->cells->style;
	bool may_colour = run->type <= OBJECT_ACTIVE;
	int y = triplet_row(triplet);

	if (y >= 0)
		move_to_row(enhancer, run, y);
	if (triplet.mode == MODE_POSITION) {
		if (triplet.data < PAGE_COLS)
			move_to_column(enhancer, run, (int)triplet.data);
	} else if (y >= 0) {
		run->at.x = 0;
		if (may_colour)
			colour_rows(style, run->origin.y + y, triplet.data);
	} else if (triplet.mode == MODE_SCREEN_COLOUR && may_colour && triplet.data <= ENTRY_MASK) {
		style->screen = (uint8_t)triplet.data;
		colour_rows(style, 0, triplet.data | TO_THE_BOTTOM);
	} else if (triplet.mode == MODE_ORIGIN && triplet.data < COLUMN_END) {
		run->offset =
			(struct position){ (int)triplet.address - PAGE_COLS, (int)triplet.data };
	} else if (triplet.mode == MODE_GLYPH_TABLE) {
		run->tables[triplet.data & NORMAL_GLYPH ? SCOPE_NORMAL : SCOPE_GLOBAL] =
			triplet.data & GLYPHS_FOR_LEVEL_2_5 ? triplet.data % DRCS_TABLES
							    : DRCS_TABLES;
	}
}

static void follow(struct enhancer *enhancer, const struct triplets *triplets, int from,
		   enum object_type type, struct position origin);

static void run_object(struct enhancer *enhancer, const struct triplets *triplets, int at,
		       enum object_type type, struct position origin)
{
	if (at < 0 || at >= triplets->count || triplets->at[at] < 0)
		return;

	struct triplet definition = triplet_split(triplets->at[at]);

	if (triplet_ends(definition) && definition.mode == MODE_DEFINE + type &&
	    definition.address & DEFINED_FOR_LEVEL_2_5)
		follow(enhancer, triplets, at + 1, type, origin);
}

static void run_public_object(struct enhancer *enhancer, struct object_name name,
			      struct position origin)
{
	struct triplets triplets;
	int at = table_get_object(enhancer->store, &enhancer->sources, name, &triplets);

	enhancer->steps += STEPS_TO_READ;
	enhancer->lacks_page |= at == -ENOENT;
	run_object(enhancer, &triplets, at, name.type, origin);
}

/* An object may invoke only those of a later type, so none invokes itself. */
static void invoke(struct enhancer *enhancer, const struct run *run, struct triplet triplet,
		   struct position offset)
{
	enum object_type type = triplet.mode - MODE_INVOKE;
	unsigned from = triplet.address & FROM_MASK,
		 number = (triplet.address & 3) << 7 | triplet.data;
	struct position origin = { run->origin.y + run->at.y + offset.y,
				   run->origin.x + run->at.x + offset.x };

	if (run->lost || type <= run->type)
		return;
	if (from == FROM_PAGE)
		run_object(enhancer, &enhancer->own,
			   (int)((number >> 4) * PACKET_TRIPLETS + (number & 0xF)), type, origin);
	else
		run_public_object(
			enhancer,
			(struct object_name){ from == FROM_GLOBAL ? SCOPE_GLOBAL : SCOPE_NORMAL,
					      type, number },
			origin);
}

static void follow(struct enhancer *enhancer, const struct triplets *triplets, int from,
		   enum object_type type, struct position origin)
{
	struct run run = { .type = type, .origin = origin, .charset = enhancer->charset };

	if (type == OBJECT_PASSIVE)
		run.pen = (struct change){ .parts = CHANGE_ATTRIBUTES, .fg = PAGE_WHITE };
	for (int i = from; i < triplets->count && enhancer->steps++ < STEPS_MAX; i++) {
		struct triplet triplet = triplet_split(MAX(triplets->at[i], 0));
		struct position offset = run.offset;

		run.offset = (struct position){ 0 };
		if (triplets->at[i] < 0)
			run.lost = true;
		else if (triplet_ends(triplet))
			break;
		else if (triplet.address < PAGE_COLS)
			follow_column(enhancer, &run, triplet);
		else if (triplet.mode > MODE_INVOKE && triplet.mode <= MODE_INVOKE + OBJECT_PASSIVE)
			invoke(enhancer, &run, triplet, offset);
		else
			follow_row(enhancer, &run, triplet);
	}
}

static bool has_defaults(const struct sources *sources)
{
	for (int scope = 0; scope < SCOPES; scope++)
		if (sources->defaults[scope][0].type || sources->defaults[scope][1].type)
			return true;
	return false;
}

bool page_enhance(const struct page_store *store, const struct page *page,
		  const struct charset *charset, struct changes *changes, struct page_cells *cells)
{
	struct enhancer enhancer = {
		.store = store, .charset = charset, .changes = changes, .cells = cells
	};
	const struct position corner = { 0 };

	table_find_sources(store, page, &enhancer.sources);
	page_style_read(&cells->style, page, enhancer.sources.fallback);
	table_add_enhancements(page, &enhancer.own);
	if (enhancer.own.count == 0 && !has_defaults(&enhancer.sources))
		return false;

	const struct page_style plain = cells->style;

	memset(changes, 0, sizeof(*changes));
	follow(&enhancer, &enhancer.own, 0, OBJECT_NONE, corner);
	for (int scope = 0; enhancer.own.count == 0 && scope < SCOPES; scope++)
		for (int i = 0; i < 2; i++)
			if (enhancer.sources.defaults[scope][i].type)
				run_public_object(&enhancer, enhancer.sources.defaults[scope][i],
						  corner);
	if (enhancer.lacks_page)
		cells->style = plain;
	return !enhancer.lacks_page;
}
