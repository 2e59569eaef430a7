#include "client/image_formats.h"

#include <errno.h>
#include <gif_lib.h>
#include <png.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <webp/decode.h>
#include <webp/demux.h>

/* It needs stdio.h. */
#include <jerror.h>
#include <jpeglib.h>

#define CUT_SHORT "the end of the file is missing"

/* A fuzzer would spend all its time on the largest pictures that a header can claim. */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { PIXELS_MAX = 1000000, MOST_MEMORY = 8 << 20 };
#else
enum { PIXELS_MAX = IMAGE_PIXELS_MAX, MOST_MEMORY = 512 << 20 };
#endif

int image_allocate(struct image *image, uint32_t width, uint32_t height, struct error *error)
{
	if (width == 0 || height == 0)
		return error_set(error, -EINVAL, "it has no pixels");
	if ((uint64_t)width * height > PIXELS_MAX)
		return error_set(error, -EFBIG, "it has %ux%u pixels, and the most is %d million",
				 width, height, PIXELS_MAX / 1000000);
	/* The kernel would promise the memory, and kill us for using it. */
	if ((uint64_t)width * height * IMAGE_CHANNELS / getpagesize() >
	    (uint64_t)sysconf(_SC_PHYS_PAGES) * 2 / 3)
		return error_set(
			error, -ENOMEM,
			"its %ux%u pixels need more than two thirds of this machine's memory",
			width, height);
	image->size = (struct image_size){ (int)width, (int)height };
	image->pixels = calloc((size_t)width * height, sizeof(*image->pixels));
	return image->pixels ? 0 : error_set(error, -ENOMEM, "no memory for its pixels");
}

static int damaged(const struct decoding *decoding, const char *kind, const char *fault)
{
	return error_set(decoding->error, -EINVAL, "the %s is damaged: %s", kind, fault);
}

/* For the libraries that read a piece at a time. False if the file has not so much left. */
static bool take_bytes(struct decoding *decoding, void *out, size_t size)
{
	if (size > decoding->size)
		return false;
	memcpy(out, decoding->bytes, size);
	decoding->bytes += size;
	decoding->size -= size;
	return true;
}

/* A number of `size` bytes in Exif's data, or 0 if that is past the end. */
static uint32_t number_at(const uint8_t *tiff, size_t length, uint64_t at, int size)
{
	uint32_t number = 0;

	for (int i = 0; i < size && at + size <= length; i++)
		number = number << 8 | tiff[at + (tiff[0] == 'M' ? i : size - 1 - i)];
	return number;
}

static bool is_marked_exif(const uint8_t *bytes, size_t length)
{
	return length > sizeof("Exif") && memcmp(bytes, "Exif", sizeof("Exif")) == 0;
}

/* A JPEG must have the mark in front. The others should not, but some do. */
static void read_exif(struct decoding *decoding, const uint8_t *tiff, size_t length)
{
	enum { MARK_SIZE = 6, DIRECTORY_AT = 4, ENTRY_SIZE = 12, VALUE_AT = 8, TAG = 0x112 };

	if (is_marked_exif(tiff, length)) {
		tiff += MARK_SIZE;
		length -= MARK_SIZE;
	}

	uint64_t directory = number_at(tiff, length, DIRECTORY_AT, 4);

	for (uint64_t i = 0; i < number_at(tiff, length, directory, 2); i++) {
		uint64_t entry = directory + 2 + i * ENTRY_SIZE;
		uint32_t value = number_at(tiff, length, entry + VALUE_AT, 2);

		if (number_at(tiff, length, entry, 2) == TAG && value <= ORIENTATION_LAST)
			decoding->orientation = (int)value;
	}
}

/* PNG. libpng's simpler interface garbles interlaced files of 16 bits, and hides their Exif. */

static void supply_png(png_structp png, png_bytep out, size_t size)
{
	if (!take_bytes(png_get_io_ptr(png), out, size))
		png_error(png, CUT_SHORT);
}

static void fail_png(png_structp png, const char *message)
{
	damaged(png_get_error_ptr(png), "PNG", message);
	png_longjmp(png, 1);
}

static void hear_png(UNUSED png_structp png, UNUSED const char *message)
{
}

static int read_png_rows(struct decoding *decoding, png_structp png, png_infop info)
{
	struct image *image = &decoding->image;

	if (setjmp(png_jmpbuf(png)))
		return -EINVAL;
	png_set_read_fn(png, decoding, supply_png);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);

	int result = image_allocate(image, png_get_image_width(png, info),
				    png_get_image_height(png, info), decoding->error);

	if (result < 0)
		return result;
	png_set_alpha_mode(png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB);
	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, UINT8_MAX, PNG_FILLER_AFTER);

	int passes = png_set_interlace_handling(png);

	png_read_update_info(png, info);
	for (int pass = 0; pass < passes; pass++) {
		for (size_t y = 0; y < (size_t)image->size.height; y++) {
			png_read_row(png, NULL, image->pixels[y * image->size.width]);
			decoding->has_begun = true;
		}
	}
	return 0;
}

/* Exif may follow the pixels. They are whole by now, so no fault there matters. */
static void read_png_end(png_structp png, png_infop info)
{
	if (!setjmp(png_jmpbuf(png)))
		png_read_end(png, info);
}

static int read_png(struct decoding *decoding)
{
	png_structp png =
		png_create_read_struct(PNG_LIBPNG_VER_STRING, decoding, fail_png, hear_png);
	png_infop info = png_create_info_struct(png);
	int result = info ? read_png_rows(decoding, png, info)
			  : error_set(decoding->error, -ENOMEM, "out of memory");
	png_uint_32 length;
	png_bytep exif;

	if (result == 0)
		read_png_end(png, info);
	if (png_get_eXIf_1(png, info, &length, &exif))
		read_exif(decoding, exif, length);
	png_destroy_read_struct(&png, &info, NULL);
	return result;
}

/* JPEG */

enum { MOST_SHRINKING = 8 };

struct jpeg_reading {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	jmp_buf failure;
	bool met_end, lacks_data;
};

static void fail_jpeg(j_common_ptr jpeg)
{
	longjmp(CONTAINER_OF(jpeg->err, struct jpeg_reading, errors)->failure, 1);
}

/* Cameras write much that is odd and harmless. Some leave out the marker at the end. */
static void hear_jpeg(j_common_ptr jpeg, UNUSED int level)
{
	struct jpeg_reading *reading = CONTAINER_OF(jpeg->err, struct jpeg_reading, errors);
	int code = jpeg->err->msg_code;

	reading->met_end |= code == JWRN_JPEG_EOF;
	reading->lacks_data |=
		code == JWRN_HIT_MARKER || code == JWRN_MUST_RESYNC || code == JWRN_HUFF_BAD_CODE;
}

/* A progressive file that is cut between two scans is in order, but for those that never came. */
static bool lacks_scans(j_decompress_ptr jpeg)
{
	for (int part = 0; jpeg->coef_bits && part < jpeg->num_components; part++)
		for (int i = 0; i < DCTSIZE2; i++)
			if (jpeg->coef_bits[part][i] != 0)
				return true;
	return false;
}

/* Four channels are a printer's inks, which files store inverted. */
static void take_row(uint8_t (*pixels)[IMAGE_CHANNELS], const JSAMPLE *row, int count, int channels)
{
	for (int x = 0; x < count; x++, row += channels) {
		int light = channels == IMAGE_CHANNELS ? row[IMAGE_ALPHA] : UINT8_MAX;

		for (int i = 0; i < IMAGE_ALPHA; i++)
			pixels[x][i] = (uint8_t)(row[channels == 1 ? 0 : i] * light / UINT8_MAX);
		pixels[x][IMAGE_ALPHA] = UINT8_MAX;
	}
}

static int read_jpeg_rows(struct decoding *decoding, j_decompress_ptr jpeg)
{
	struct image *image = &decoding->image;
	unsigned side = MAX(jpeg->image_width, jpeg->image_height);

	if (jpeg->out_color_space == JCS_UNKNOWN)
		return error_set(decoding->error, -EINVAL,
				 "the JPEG has colours of an unknown kind");
	jpeg->scale_num = jpeg->scale_denom = 1;
	while (jpeg->scale_denom < MOST_SHRINKING &&
	       side / jpeg->scale_denom / 2 >= (unsigned)decoding->side)
		jpeg->scale_denom *= 2;
	jpeg_start_decompress(jpeg);

	int result =
		image_allocate(image, jpeg->output_width, jpeg->output_height, decoding->error);
	JSAMPARRAY row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
						 jpeg->output_width * jpeg->output_components, 1);

	for (size_t y = 0; result == 0 && y < jpeg->output_height; y++) {
		jpeg_read_scanlines(jpeg, row, 1);
		take_row(&image->pixels[y * jpeg->output_width], row[0], image->size.width,
			 jpeg->output_components);
		decoding->has_begun = true;
	}
	return result;
}

static int explain_jpeg(const struct decoding *decoding, struct jpeg_reading *reading)
{
	j_decompress_ptr jpeg = &reading->jpeg;
	char message[JMSG_LENGTH_MAX];

	if (reading->errors.msg_code == JERR_NO_BACKING_STORE)
		return error_set(decoding->error, -EFBIG,
				 "a progressive JPEG of %ux%u pixels needs more than the limit of "
				 "%d MiB of memory: save it as a baseline JPEG, or smaller",
				 jpeg->image_width, jpeg->image_height, MOST_MEMORY >> 20);
	if (reading->met_end)
		return damaged(decoding, "JPEG", CUT_SHORT);
	reading->errors.format_message((j_common_ptr)jpeg, message);
	return error_set(decoding->error, -EINVAL, "cannot read the JPEG: %s", message);
}

static int try_jpeg(struct decoding *decoding, struct jpeg_reading *reading)
{
	j_decompress_ptr jpeg = &reading->jpeg;

	if (setjmp(reading->failure))
		return explain_jpeg(decoding, reading);
	jpeg_create_decompress(jpeg);
	jpeg->mem->max_memory_to_use = MOST_MEMORY;
	jpeg_mem_src(jpeg, decoding->bytes, decoding->size);
	jpeg_save_markers(jpeg, JPEG_APP0 + 1, UINT16_MAX);
	jpeg_read_header(jpeg, TRUE);
	for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
		if (is_marked_exif(marker->data, marker->data_length))
			read_exif(decoding, marker->data, marker->data_length);

	int result = read_jpeg_rows(decoding, jpeg);

	if (result == 0 && (reading->lacks_data || (reading->met_end && lacks_scans(jpeg))))
		return damaged(decoding, "JPEG",
			       reading->met_end ? CUT_SHORT : "some of its data is wrong");
	return result;
}

static int read_jpeg(struct decoding *decoding)
{
	struct jpeg_reading reading = { 0 };

	reading.jpeg.err = jpeg_std_error(&reading.errors);
	reading.errors.error_exit = fail_jpeg;
	reading.errors.emit_message = hear_jpeg;

	int result = try_jpeg(decoding, &reading);

	jpeg_destroy_decompress(&reading.jpeg);
	return result;
}

/* GIF */

static int supply_gif(GifFileType *gif, GifByteType *out, int size)
{
	return take_bytes(gif->UserData, out, (size_t)size) ? size : 0;
}

static int damaged_gif(const struct decoding *decoding, int code)
{
	const char *fault = code == D_GIF_ERR_READ_FAILED ? CUT_SHORT : GifErrorString(code);

	return damaged(decoding, "GIF", fault ? fault : "it has no picture");
}

/* Reads up to the pixels of the first frame. */
static bool find_frame(GifFileType *gif, GraphicsControlBlock *control)
{
	GifRecordType type;

	while (DGifGetRecordType(gif, &type) && type != TERMINATE_RECORD_TYPE) {
		GifByteType *block;
		int code;

		if (type == IMAGE_DESC_RECORD_TYPE)
			return DGifGetImageDesc(gif);
		if (!DGifGetExtension(gif, &code, &block))
			return false;
		if (block && code == GRAPHICS_EXT_FUNC_CODE)
			DGifExtensionToGCB(block[0], block + 1, control);
		while (block)
			if (!DGifGetExtensionNext(gif, &block))
				return false;
	}
	return false;
}

static bool read_gif_row(struct decoding *decoding, GifFileType *gif, int y, int transparent)
{
	const GifImageDesc *frame = &gif->Image;
	const ColorMapObject *map = frame->ColorMap ? frame->ColorMap : gif->SColorMap;
	size_t start = (size_t)(frame->Top + y) * decoding->image.size.width + frame->Left;
	GifPixelType row[UINT16_MAX];

	if (!DGifGetLine(gif, row, frame->Width))
		return false;
	for (int x = 0; x < frame->Width; x++) {
		GifColorType colour = { row[x], row[x], row[x] };

		if (map && row[x] < map->ColorCount)
			colour = map->Colors[row[x]];
		memcpy(decoding->image.pixels[start + x],
		       (uint8_t[]){ colour.Red, colour.Green, colour.Blue,
				    row[x] == transparent ? 0 : UINT8_MAX },
		       IMAGE_CHANNELS);
	}
	decoding->has_begun = true;
	return true;
}

static int read_gif_frame(struct decoding *decoding, GifFileType *gif)
{
	static const struct pass {
		int first, step;
	} plain[] = { { 0, 1 }, { 0 } },
	  interlaced[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, { 0 } };
	GraphicsControlBlock control = { .TransparentColor = NO_TRANSPARENT_COLOR };
	const GifImageDesc *frame = &gif->Image;

	if (!find_frame(gif, &control) || !frame->Width || !frame->Height)
		return damaged_gif(decoding, gif->Error);

	/* Some files declare a screen that is too small for the frame. */
	int result = image_allocate(&decoding->image, MAX(gif->SWidth, frame->Left + frame->Width),
				    MAX(gif->SHeight, frame->Top + frame->Height), decoding->error);

	for (const struct pass *pass = frame->Interlace ? interlaced : plain;
	     result == 0 && pass->step; pass++)
		for (int y = pass->first; y < frame->Height; y += pass->step)
			if (!read_gif_row(decoding, gif, y, control.TransparentColor))
				return damaged_gif(decoding, gif->Error);
	return result;
}

static int read_gif(struct decoding *decoding)
{
	int code = 0;
	GifFileType *gif = DGifOpen(decoding, supply_gif, &code);

	if (!gif)
		return damaged_gif(decoding, code);

	int result = read_gif_frame(decoding, gif);

	DGifCloseFile(gif, &code);
	return result;
}

/* WebP */

/* The library has checked that the frame lies within the canvas. */
static int read_webp_frame(struct decoding *decoding, const WebPDemuxer *file,
			   const WebPIterator *frame)
{
	struct image *image = &decoding->image;
	int result = image_allocate(image, WebPDemuxGetI(file, WEBP_FF_CANVAS_WIDTH),
				    WebPDemuxGetI(file, WEBP_FF_CANVAS_HEIGHT), decoding->error);

	if (result < 0)
		return result;

	size_t width = (size_t)image->size.width, start = frame->y_offset * width + frame->x_offset;

	decoding->has_begun = WebPDecodeRGBAInto(
		frame->fragment.bytes, frame->fragment.size, image->pixels[start],
		(width * image->size.height - start) * IMAGE_CHANNELS, (int)width * IMAGE_CHANNELS);
	return decoding->has_begun ? 0 : damaged(decoding, "WebP", "some of its data is wrong");
}

static int read_webp(struct decoding *decoding)
{
	WebPDemuxer *file = WebPDemux(&(WebPData){ decoding->bytes, decoding->size });
	WebPChunkIterator exif;
	WebPIterator frame;
	int result;

	if (file && WebPDemuxGetChunk(file, "EXIF", 1, &exif)) {
		read_exif(decoding, exif.chunk.bytes, exif.chunk.size);
		WebPDemuxReleaseChunkIterator(&exif);
	}
	if (file && WebPDemuxGetFrame(file, 1, &frame)) {
		result = read_webp_frame(decoding, file, &frame);
		WebPDemuxReleaseIterator(&frame);
	} else {
		result = damaged(decoding, "WebP", "its parts are wrong, or " CUT_SHORT);
	}
	WebPDemuxDelete(file);
	return result;
}

static const struct format {
	const char *start; /* A question mark is any byte. */
	int (*read)(struct decoding *decoding);
} formats[] = {
	{ "\x89PNG", read_png }, { "\xFF\xD8\xFF", read_jpeg }, { "GIF87a", read_gif },
	{ "GIF89a", read_gif },	 { "RIFF????WEBP", read_webp },
};

static const struct format *format_of(const char *bytes, size_t size)
{
	for (size_t i = 0; i < ARRAY_LEN(formats); i++) {
		const char *start = formats[i].start;
		size_t at = 0;

		while (at < size && start[at] && (start[at] == '?' || start[at] == bytes[at]))
			at++;
		if (!start[at])
			return &formats[i];
	}
	return NULL;
}

bool image_recognise(const void *bytes, size_t size)
{
	return format_of(bytes, size);
}

int image_decode(struct decoding *decoding)
{
	const struct format *format = format_of((const char *)decoding->bytes, decoding->size);

	return format ? format->read(decoding)
		      : error_set(
				decoding->error, -EINVAL,
				"it is neither a PNG, a JPEG, a GIF nor a WebP: chafa shows other "
				"kinds");
}
