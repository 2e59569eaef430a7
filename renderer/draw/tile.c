#include "renderer/draw/tile.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/rgb.h"
#include "renderer/draw/frame.h"

enum { HALF_HEIGHT = CELL_HEIGHT / 2, SIDES = ESCAPE_LEFT | ESCAPE_RIGHT };

enum { UNDERSCORE_FIRST_ROW = CELL_HEIGHT - CURSOR_THICKNESS };
enum { BAR_PIXELS = GLYPH_ROW_MASK & GLYPH_ROW_MASK << (CELL_WIDTH - CURSOR_THICKNESS) };

/* Of 255. Ink that is nearer than this to its paper would make a cursor that is hard to find. */
enum { CURSOR_MIN_LUMA_STEP = 56, LUMA_MIDDLE = 128 };
/* A program's colour for it needs this much, in hundredths. */
enum { CURSOR_MIN_CONTRAST = 130 };

/* The bits of a cell that decide its pixels, and those that decide their colours. */
#define SHAPE_STYLES (CELL_ITALIC | CELL_BOLD | CELL_UNDERLINE | CELL_STRIKEOUT)
#define SHAPE_BITS (CELL_GLYPH_MASK | SHAPE_STYLES)
#define COLOUR_BITS (CELL_FG_MASK | CELL_BG_MASK | CELL_BOLD | CELL_REVERSE)

/* Neither of those can be this. */
#define NO_CELL UINT32_MAX

/* What one pen draws with. */
struct brush {
	cell_t pen;
	cell_t shape_bits;
	uint8_t paper;
	uint8_t inks[2]; /* For graphics, and for text. */
};

int tiler_init(struct tiler *tiler, const uint32_t *rgb)
{
	tiler->halves = malloc(TILER_HALVES * sizeof(*tiler->halves));
	return tiler->halves ? inks_init(&tiler->inks, rgb) : -ENOMEM;
}

void tiler_release(struct tiler *tiler)
{
	inks_release(&tiler->inks);
	free(tiler->halves);
}

/* Teletext and the `antos` look keep their colours, unless somebody has said that they need to. */
static int least_contrast(const struct screen *screen, bool is_legible)
{
	int high = screen->test_card ? 0 : theme_high_contrast(screen->theme);

	if (high)
		return high;
	return is_legible || screen->theme->palette.separates_hues ? CONTRAST_READABLE : 0;
}

bool tiler_follow(struct tiler *tiler, const struct screen *screen, const struct frame *frame,
		  bool new_colours)
{
	unsigned revision = glyphs_revision(screen->glyphs);
	bool is_legible = glyphs_look(screen->glyphs) == LOOK_TV && !screen->teletext;
	int contrast = least_contrast(screen, is_legible);
	const struct backdrop *backdrop = &frame->backdrop;
	uint8_t behind =
		backdrop->wallpaper ? palette_nearest(&screen->palette, backdrop->worst) : 0;
	bool changed = tiler->reversed != screen->reversed || tiler->is_legible != is_legible ||
		       tiler->contrast != contrast || tiler->clear != backdrop->entry ||
		       tiler->behind != behind;
	int cell_width = frame->cell_width;

	if (tiler->glyphs != screen->glyphs || tiler->glyph_revision != revision ||
	    tiler->cell_width != cell_width) {
		for (int i = 0; i < TILER_SHAPES; i++)
			tiler->shapes[i].cell = NO_CELL;
		tiler->has_halves = false;
		changed = true;
	}
	if (contrast)
		changed |= inks_follow(&tiler->inks, &screen->palette, contrast,
				       new_colours || !tiler->contrast);
	tiler->contrast = contrast;
	tiler->glyphs = screen->glyphs;
	tiler->glyph_revision = revision;
	tiler->cell_width = cell_width;
	tiler->reversed = screen->reversed;
	tiler->is_legible = is_legible;
	tiler->clear = backdrop->entry;
	tiler->behind = behind;
	return changed;
}

static void swap_colours(struct tile *tile)
{
	uint8_t ink = tile->ink;

	tile->ink = tile->paper;
	tile->paper = ink;
}

/* Each of the five low bits, twice. */
static unsigned double_bits(unsigned bits)
{
	bits = (bits & 0x03) | (bits & 0x0C) << 2 | (bits & 0x10) << 4;
	bits = (bits & 0x111) | (bits & 0x022) << 1;
	return bits * 3;
}

static uint16_t full_row(int width)
{
	return (uint16_t)(GLYPH_ROW_MASK & GLYPH_ROW_MASK << (CELL_WIDTH - width));
}

static void halve_form(struct tile *tile, enum form_axis axis, bool first)
{
	unsigned bits = tile->form >> axis & FORM_AXIS_MASK;

	tile->form ^= (bits ^ (2 * bits + !first)) << axis;
}

/* Stretches the halves that the ESCAPE_ bits name over the whole of a cell. */
static void enlarge(struct tile *tile, int width, unsigned halves)
{
	uint16_t *rows = tile->rows;

	if (halves & (ESCAPE_LEFT | ESCAPE_RIGHT)) {
		int skipped = halves & ESCAPE_LEFT ? 0 : width / 2;

		halve_form(tile, FORM_ACROSS, halves & ESCAPE_LEFT);
		for (int y = 0; y < CELL_HEIGHT; y++)
			rows[y] = double_bits((unsigned)rows[y] << skipped >> CELL_WIDTH / 2) &
				  full_row(width);
	}
	if (halves & (ESCAPE_TOP | ESCAPE_BOTTOM)) {
		uint16_t half[HALF_HEIGHT];

		halve_form(tile, FORM_DOWN, halves & ESCAPE_TOP);
		memcpy(half, &rows[halves & ESCAPE_TOP ? 0 : HALF_HEIGHT], sizeof(half));
		for (int y = 0; y < CELL_HEIGHT; y++)
			rows[y] = half[y / 2];
	}
}

static void draw_shape(const struct tiler *tiler, struct shape *shape, cell_t cell, word_t word)
{
	bool escape = cell_is_escape(cell);
	word_t character = !escape		   ? glyph_codepoint(cell_glyph(cell))
			   : word_is_picture(word) ? ' '
						   : word;
	unsigned halves = escape ? cell_glyph(cell) : 0;
	enum design_id design = glyphs_design(tiler->glyphs, tiler->cell_width);
	struct tile *tile = &shape->tile;

	shape->cell = cell;
	shape->word = word;
	shape->is_text = !glyph_is_graphic(word_codepoint(character));
	*tile = (struct tile){ .form = FORM_PLAIN,
			       .styles = cell & SHAPE_STYLES,
			       .character =
				       word_is_picture(word) ? word_make_picture(0) : character };
	if (halves & SIDES &&
	    glyphs_draw_half(tiler->glyphs, design, character, cell, tile->rows)) {
		halve_form(tile, FORM_ACROSS, halves & ESCAPE_LEFT);
		halves &= ~SIDES;
	} else {
		glyphs_draw(tiler->glyphs, design, character, cell, tile->rows);
	}
	if (halves)
		enlarge(tile, tiler->cell_width, halves);
}

/* The factor keeps plain and bold ASCII out of each other's places. */
static inline const struct shape *find_shape(struct tiler *tiler, cell_t cell, word_t word,
					     bool escape)
{
	unsigned place = (cell & 0xFF) + 9 * (cell >> CELL_ATTRIBUTE_SHIFT) + 3 * (unsigned)word;
	struct shape *shape = &tiler->shapes[place % TILER_SHAPES];

	if (escape && cell & SIDES) {
		if (!tiler->has_halves)
			memset(tiler->halves, 0, TILER_HALVES * sizeof(*shape));
		tiler->has_halves = true;
		shape = &tiler->halves[(place - (unsigned)word) % TILER_HALVES];
	}
	if (shape->cell != cell || (escape && shape->word != word))
		draw_shape(tiler, shape, cell, word);
	return shape;
}

static inline void take_pen(struct tiler *tiler, struct brush *brush, cell_t pen)
{
	if (pen == brush->pen)
		return;

	uint8_t ink = cell_fg(pen), paper = cell_bg(pen);

	brush->pen = pen;
	brush->shape_bits = SHAPE_BITS;
	if (pen & (CELL_BOLD | CELL_REVERSE) || tiler->reversed) {
		uint8_t fg = tiler->is_legible && pen & CELL_BOLD ? tiler->inks.bold[ink] : ink;
		bool reversed = ((pen & CELL_REVERSE) != 0) != tiler->reversed;

		ink = reversed ? paper : fg;
		paper = reversed ? fg : paper;
		/* A thick narrow letter touches its right edge, and would join what lies beyond. */
		if (pen & CELL_REVERSE && tiler->cell_width == NARROW_CELL_WIDTH)
			brush->shape_bits &= ~CELL_BOLD;
	}
	if (tiler->contrast > CONTRAST_READABLE) {
		const struct inks *inks = &tiler->inks;
		bool is_concealed = inks->rgb[ink] == inks->rgb[paper];

		paper = inks->papers[paper];
		if (is_concealed)
			ink = paper;
		else if (inks->rgb[ink] == inks->rgb[paper])
			ink = inks_opposite(inks, paper);
	}
	brush->paper = paper;
	brush->inks[false] = ink;
	if (paper == tiler->clear && ink != paper)
		paper = tiler->behind;
	brush->inks[true] = tiler->contrast ? inks_readable(&tiler->inks, ink, paper) : ink;
	/* Bold black on cyan is better black than the darker grey that only just shows. */
	if (pen & CELL_BOLD && brush->inks[true] != ink && paper == cell_bg(pen) &&
	    inks_can_be_read(&tiler->inks, cell_fg(pen), paper))
		brush->inks[true] = cell_fg(pen);
}

/* In place, from the right. An odd column at the end has no room for a character. */
static void widen_tiles(struct tile *tiles, int cols, int width)
{
	if (cols % 2)
		tiles[cols - 1] = (struct tile){ .paper = tiles[cols / 2 - 1].paper,
						 .form = FORM_PLAIN,
						 .character = ' ' };
	for (int x = cols / 2 * 2 - 1; x >= 0; x--) {
		tiles[x] = tiles[x / 2];
		enlarge(&tiles[x], width, x % 2 ? ESCAPE_RIGHT : ESCAPE_LEFT);
	}
}

bool tiles_from_row(struct tiler *tiler, struct tile *tiles, int cols, const struct row *row)
{
	const cell_t *cells = row->cells;
	struct brush brush = { .pen = NO_CELL };
	cell_t seen = 0;
	bool has_escapes = false;

	for (int x = 0, count = row_cols(row, cols); x < count; x++) {
		cell_t cell = cells[x], pen = cell & COLOUR_BITS;
		const struct shape *shape;

		if (cell_is_escape(cell)) {
			take_pen(tiler, &brush,
				 row->words[x] & WORD_CONCEALED ? pen & ~CELL_BOLD : pen);
			shape = find_shape(tiler, cell & brush.shape_bits, row->words[x], true);
			has_escapes = true;
		} else {
			take_pen(tiler, &brush, pen);
			shape = find_shape(tiler, cell & brush.shape_bits, 0, false);
		}
		tiles[x] = shape->tile;
		tiles[x].ink = brush.inks[shape->is_text];
		tiles[x].paper = brush.paper;
		seen |= cell;
	}
	if (row->wide)
		widen_tiles(tiles, cols, tiler->cell_width);
	for (int x = 0; row->half && x < cols; x++)
		enlarge(&tiles[x], tiler->cell_width, row->half);
	return !has_escapes && !(seen & CELL_FLASH);
}

static void wipe(struct tile *tile)
{
	*tile = (struct tile){ .ink = tile->ink,
			       .paper = tile->paper,
			       .form = FORM_PLAIN,
			       .character =
				       word_is_picture(tile->character) ? tile->character : ' ' };
}

void tile_flash(struct tile *tile, bool swap)
{
	if (swap)
		swap_colours(tile);
	else
		wipe(tile);
}

static bool is_solid(const struct tile *tile, int width)
{
	for (int y = 0; y < CELL_HEIGHT; y++)
		if (tile->rows[y] != full_row(width))
			return false;
	return true;
}

/*
 * The `tv` look gives the cursor a colour of its own. Otherwise it has the cell's ink, or black or
 * white where that would not show.
 */
static void colour_cursor(const struct tiler *tiler, struct tile *tile,
			  const struct palette *palette)
{
	const uint32_t *rgb = palette->rgb;

	if (!tiler->is_legible && !palette->cursor &&
	    abs(rgb_luma(rgb[tile->ink]) - rgb_luma(rgb[tile->paper])) >= CURSOR_MIN_LUMA_STEP)
		return;
	if (is_solid(tile, tiler->cell_width))
		tile->paper = tile->ink;
	/* Concealed text stays concealed. */
	if (rgb[tile->ink] == rgb[tile->paper])
		wipe(tile);
	if (palette->cursor && rgb_contrast(palette_get(palette, PALETTE_CURSOR),
					    rgb[tile->paper]) >= CURSOR_MIN_CONTRAST)
		tile->ink = palette_nearest(palette, palette_get(palette, PALETTE_CURSOR));
	else if (tiler->is_legible)
		tile->ink = inks_cursor(&tiler->inks, palette, tile->paper);
	else
		tile->ink = palette_nearest(
			palette, rgb_luma(rgb[tile->paper]) < LUMA_MIDDLE ? 0xFFFFFF : 0);
}

/* Every shape inverts what it covers, so that it shows on solid ink too. */
void tile_add_cursor(const struct tiler *tiler, struct tile *tile, const struct screen *screen,
		     bool leftmost)
{
	colour_cursor(tiler, tile, &screen->palette);
	if (screen->cursor.shape == CURSOR_BLOCK) {
		swap_colours(tile);
	} else if (screen->cursor.shape == CURSOR_UNDERSCORE) {
		tile->form |= FORM_UNDERSCORE;
		for (int y = UNDERSCORE_FIRST_ROW; y < CELL_HEIGHT; y++)
			tile->rows[y] ^= full_row(tiler->cell_width);
	} else if (leftmost) {
		tile->form |= FORM_BAR;
		for (int y = 0; y < CELL_HEIGHT; y++)
			tile->rows[y] ^= BAR_PIXELS;
	}
}
