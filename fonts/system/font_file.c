#include "fonts/system/font_file.h"

#include <errno.h>
#include <fcntl.h>
#include <ft2build.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include FT_FREETYPE_H

#include "base/gzip.h"
#include "fonts/canvas.h"

enum { UNPACKED_MAX = 32 << 20, TALLEST_BITMAP = 16, SMALLEST_OUTLINE = 6, SUBPIXELS = 64 };

struct font_file {
	FT_Library library;
	FT_Face face;
	void *mapping; /* Or MAP_FAILED. */
	size_t size;
	struct buffer unpacked;
};

void font_file_close(struct font_file *file)
{
	if (!file)
		return;
	FT_Done_FreeType(file->library);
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
		if (gzip_unpack(data, size, UNPACKED_MAX, &file->unpacked, error) < 0)
			return -EINVAL;
		data = buffer_text(&file->unpacked);
		size = file->unpacked.size;
	}
	if (FT_Init_FreeType(&file->library) != 0)
		return error_set(error, -ENOMEM, "out of memory");
	if (FT_New_Memory_Face(file->library, data, (FT_Long)size, 0, &file->face) != 0)
		return error_set(error, -EINVAL, "it is damaged, or is not a font");
	if (FT_Select_Charmap(file->face, FT_ENCODING_UNICODE) != 0)
		return error_set(error, -EINVAL, "it is not a Unicode font");
	if (!FT_IS_SCALABLE(file->face) && !choose_size(file->face))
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
	FT_ULong next = FT_Get_Next_Char(file->face, codepoint, &glyph);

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
static bool draw(FT_Face face, uint32_t codepoint, int *pen, struct canvas *canvas)
{
	const FT_GlyphSlotRec *glyph = face->glyph;

	*canvas = (struct canvas){ 0 };
	if (FT_Load_Char(face, codepoint, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) != 0)
		return false;
	for (unsigned y = 0; y < MIN(glyph->bitmap.rows, CANVAS_SIDE); y++)
		for (unsigned x = 0; x < MIN(glyph->bitmap.width, CANVAS_SIDE); x++)
			if (has_ink(&glyph->bitmap, x, y))
				canvas_set(canvas, *pen + glyph->bitmap_left + (int)x,
					   CANVAS_BASELINE - glyph->bitmap_top + (int)y);
	*pen += (int)CLAMP(glyph->advance.x / SUBPIXELS, 0, CANVAS_SIDE);
	return true;
}

/* A mark that has no width hangs back over the letter. In a font of cells, it fills a cell too. */
static bool draw_with_marks(FT_Face face, const struct glyph_request *request,
			    struct canvas *canvas, int *advance)
{
	int pen = CANVAS_MARGIN;

	if (!draw(face, request->codepoint, &pen, canvas))
		return false;
	*advance = pen - CANVAS_MARGIN;
	for (int i = 0; i < FALLBACK_MARKS && request->marks[i]; i++) {
		struct canvas mark;
		int at = pen;

		if (!FT_Get_Char_Index(face, request->marks[i]))
			continue;
		if (!draw(face, request->marks[i], &at, &mark))
			return false;
		canvas_add_mark(canvas, &mark, at > pen ? CANVAS_MARGIN - pen : 0);
	}
	return true;
}

/* Our cells are wide for their height, so an outline is drawn wide, and smaller until it fits. */
static bool draw_outline(FT_Face face, const struct glyph_request *request, struct canvas *canvas)
{
	int across = request->width > FONT_WIDTH ? request->width - 3 : request->width + 4;
	int down = request->width > FONT_WIDTH ? FONT_HEIGHT : FONT_HEIGHT - 1, advance;

	for (;;) {
		if (FT_Set_Pixel_Sizes(face, across, down) != 0 ||
		    !draw_with_marks(face, request, canvas, &advance))
			return false;

		struct extent ink = canvas_extent(canvas);
		bool too_wide = ink.right - ink.left >= request->width && across > SMALLEST_OUTLINE;
		bool too_tall = ink.bottom - ink.top > FONT_HEIGHT && down > FONT_HEIGHT - 2;

		if (!too_wide && !too_tall)
			return true;
		across -= too_wide;
		down -= too_tall;
	}
}

int font_file_draw(struct font_file *file, const struct glyph_request *request,
		   struct wide_bitmap *bitmap, struct error *error)
{
	bool scalable = FT_IS_SCALABLE(file->face);
	struct canvas canvas;
	int advance = 0;

	if (scalable ? !draw_outline(file->face, request, &canvas)
		     : !draw_with_marks(file->face, request, &canvas, &advance))
		return error_set(error, -EINVAL, "its glyph for U+%04X is damaged",
				 request->codepoint);
	return canvas_fit(&canvas, advance, request, bitmap) || scalable ? 0 : FONT_FILE_SQUEEZED;
}
