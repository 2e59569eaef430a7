#include "fonts/system/font_file.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/gzip.h"
#include "fonts/scalable/freetype.h"
#include "fonts/system/sketch.h"

enum { TALLEST_BITMAP = 16, SMALLEST_OUTLINE = 6 };

/* The share of its em that a usual capital takes. */
#define CAPITAL_HEIGHT 0.73F
/* The share of its cells that an ideograph takes. */
#define IDEOGRAPH_SHARE 0.92F
/* How far out of shape a glyph is drawn, to fill its cells. */
#define MOST_WIDENING 1.25F

struct font_file {
	struct freetype font;
	void *mapping; /* Or MAP_FAILED. */
	size_t size;
	struct buffer unpacked;
};

void font_file_close(struct font_file *file)
{
	if (!file)
		return;
	freetype_close(&file->font);
	if (file->mapping != MAP_FAILED)
		munmap(file->mapping, file->size);
	buffer_free(&file->unpacked);
	free(file);
}

static int map(struct font_file *file, const char *path, struct error *error)
{
	if (!strchr(path, '/'))
		return error_set(error, -ENOENT, "no installed font has that name");

	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	struct stat status;

	if (fd < 0)
		return error_set(error, -EIO, "%s", strerror(errno));
	if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && status.st_size <= INT32_MAX) {
		file->size = (size_t)status.st_size;
		file->mapping = mmap(NULL, file->size, PROT_READ, MAP_PRIVATE, fd, 0);
	}
	close(fd);
	return file->mapping == MAP_FAILED ? error_set(error, -EINVAL, "it is not a font") : 0;
}

/* The tallest size that a cell can hold, or else the least that can be squeezed into one. */
static bool choose_size(FT_Face face)
{
	int best = -1, least = TALLEST_BITMAP * 2;

	for (int i = 0; i < face->num_fixed_sizes; i++) {
		int height = face->available_sizes[i].height;
		int misfit = height > FONT_HEIGHT ? height : FONT_HEIGHT - height;

		if (height <= TALLEST_BITMAP && misfit < least) {
			least = misfit;
			best = i;
		}
	}
	return best >= 0 && FT_Select_Size(face, best) == 0;
}

/* FreeType can read a packed file itself, but would unpack it again for most glyphs. */
static int load(struct font_file *file, struct error *error)
{
	const void *data = file->mapping;
	size_t size = file->size;

	if (gzip_recognise(data, size)) {
		if (gzip_unpack(data, size, FONT_FILE_MAX, &file->unpacked, error) < 0)
			return -EINVAL;
		data = buffer_text(&file->unpacked);
		size = file->unpacked.size;
	}
	if (freetype_open(&file->font, data, size, error) < 0)
		return -EINVAL;
	if (FT_Select_Charmap(file->font.face, FT_ENCODING_UNICODE) != 0)
		return error_set(error, -EINVAL, "it is not a Unicode font");
	if (!FT_IS_SCALABLE(file->font.face) && !choose_size(file->font.face))
		return error_set(error, -EINVAL, "it has only bitmaps of over %d pixels",
				 TALLEST_BITMAP);
	return 0;
}

struct font_file *font_file_open(const char *path, struct error *error)
{
	struct font_file *file = calloc(1, sizeof(*file));

	if (!file) {
		error_format(error, "out of memory");
		return NULL;
	}
	file->mapping = MAP_FAILED;
	if (map(file, path, error) == 0 && load(file, error) == 0)
		return file;
	font_file_close(file);
	return NULL;
}

uint32_t font_file_next(const struct font_file *file, uint32_t codepoint)
{
	FT_UInt glyph = 0;
	FT_ULong next = FT_Get_Next_Char(file->font.face, codepoint, &glyph);

	return glyph && next > codepoint && next <= UINT32_MAX ? (uint32_t)next : 0;
}

static bool has_ink(const FT_Bitmap *bitmap, unsigned x, unsigned y)
{
	const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;

	if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO)
		return row[x / 8] << x % 8 & 0x80;
	return bitmap->pixel_mode == FT_PIXEL_MODE_GRAY && row[x] >= 0x80;
}

/* Draws with the pen at column `*pen` of the baseline, and moves the pen on. */
static bool draw(FT_Face face, uint32_t codepoint, int *pen, struct sketch *sketch)
{
	const FT_GlyphSlotRec *glyph = face->glyph;

	*sketch = (struct sketch){ 0 };
	if (FT_Load_Char(face, codepoint, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) != 0)
		return false;
	for (unsigned y = 0; y < MIN(glyph->bitmap.rows, SKETCH_SIDE); y++)
		for (unsigned x = 0; x < MIN(glyph->bitmap.width, SKETCH_SIDE); x++)
			if (has_ink(&glyph->bitmap, x, y))
				sketch_set(sketch, *pen + glyph->bitmap_left + (int)x,
					   SKETCH_BASELINE - glyph->bitmap_top + (int)y);
	*pen += (int)CLAMP(glyph->advance.x / SUBPIXELS, 0, SKETCH_SIDE);
	return true;
}

/* A mark that has no width hangs back over the letter. In a font of cells, it fills a cell too. */
static bool draw_with_marks(FT_Face face, const struct glyph_request *request,
			    struct sketch *sketch, int *advance)
{
	int pen = SKETCH_MARGIN;

	if (!draw(face, request->character.codepoint, &pen, sketch))
		return false;
	*advance = pen - SKETCH_MARGIN;
	for (int i = 0; i < CHARACTER_MARKS && request->character.marks[i]; i++) {
		struct sketch mark;
		int at = pen;

		if (!FT_Get_Char_Index(face, request->character.marks[i]))
			continue;
		if (!draw(face, request->character.marks[i], &at, &mark))
			return false;
		sketch_add_mark(sketch, &mark, at > pen ? SKETCH_MARGIN - pen : 0);
	}
	return true;
}

/* Our cells are wide for their height, so an outline is drawn wide, and smaller until it fits. */
static bool draw_outline(FT_Face face, const struct glyph_request *request, struct sketch *sketch)
{
	int across = request->width > FONT_WIDTH ? request->width - 3 : request->width + 4;
	int down = request->width > FONT_WIDTH ? FONT_HEIGHT : FONT_HEIGHT - 1, advance;

	for (;;) {
		if (FT_Set_Pixel_Sizes(face, across, down) != 0 ||
		    !draw_with_marks(face, request, sketch, &advance))
			return false;

		struct extent ink = sketch_extent(sketch);
		bool too_wide = ink.right - ink.left >= request->width && across > SMALLEST_OUTLINE;
		bool too_tall = ink.bottom - ink.top > FONT_HEIGHT && down > FONT_HEIGHT - 2;

		if (!too_wide && !too_tall)
			return true;
		across -= too_wide;
		down -= too_tall;
	}
}

static int damaged(const struct character *character, struct error *error)
{
	return error_set(error, -EINVAL, "its glyph for U+%04X is damaged", character->codepoint);
}

int font_file_draw(struct font_file *file, const struct glyph_request *request,
		   struct wide_bitmap *bitmap, struct error *error)
{
	bool scalable = FT_IS_SCALABLE(file->font.face);
	struct sketch sketch;
	int advance = 0;

	file->font.em = (struct spot){ 0 };
	if (scalable ? !draw_outline(file->font.face, request, &sketch)
		     : !draw_with_marks(file->font.face, request, &sketch, &advance))
		return damaged(&request->character, error);
	return sketch_fit(&sketch, advance, request, bitmap) || scalable ? 0 : FONT_FILE_SQUEEZED;
}

bool font_file_has_outlines(const struct font_file *file)
{
	return FT_IS_SCALABLE(file->font.face);
}

/* Letters match ours in height, and an ideograph fills its cells. Both may be drawn wide. */
static struct placement place_outline(const struct greymap_request *request,
				      const struct greymap *map)
{
	float width = (float)map->width, height = (float)map->height;
	float em = request->is_wide ? IDEOGRAPH_SHARE * height
				    : (float)request->capital_height / CAPITAL_HEIGHT;
	float across = MIN(em / request->pixel_aspect * MOST_WIDENING,
			   width * (request->is_wide ? IDEOGRAPH_SHARE : 1.6F));

	return (struct placement){
		.size = { across, MIN(em, across * request->pixel_aspect * MOST_WIDENING) },
		.baseline = request->is_wide ? roundf(0.83F * height) : (float)request->baseline
	};
}

/* In a small cell it keeps to a whole factor downwards, and stays sharp, if that nearly fills it.
 */
static struct placement place_bitmap(FT_Face face, const struct greymap_request *request,
				     const struct greymap *map)
{
	const FT_Size_Metrics *metrics = &face->size->metrics;
	float above = (float)metrics->ascender / SUBPIXELS, height = (float)map->height;
	float line = MAX(above - (float)metrics->descender / SUBPIXELS, 1);
	float down = IDEOGRAPH_SHARE * height / line, whole = floorf(height / line);

	down = whole <= 2 && whole * MOST_WIDENING > down ? whole : down;
	return (struct placement){ .size = { down / request->pixel_aspect * MOST_WIDENING, down },
				   .baseline = floorf((height - line * down) / 2) + above * down,
				   .rounds_bitmaps = true };
}

int font_file_render(struct font_file *file, const struct greymap_request *request,
		     const struct greymap *map, struct error *error)
{
	struct placement placement = font_file_has_outlines(file)
					     ? place_outline(request, map)
					     : place_bitmap(file->font.face, request, map);

	if (freetype_draw(&file->font, &request->character, &placement, map) == 0)
		return 0;
	greymap_clear(map);
	return damaged(&request->character, error);
}
