#include <errno.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

/* It needs stdio.h. */
#include <jerror.h>
#include <jpeglib.h>

#include "client/image.h"

enum { MOST_SHRINKING = 8, MOST_MEMORY = 512 << 20 };

struct reading {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	jmp_buf failure;
};

static void fail(j_common_ptr jpeg)
{
	longjmp(CONTAINER_OF(jpeg->err, struct reading, errors)->failure, 1);
}

/* Cameras write much that is odd and harmless. A file that ends early would be grey from there. */
static void hear(j_common_ptr jpeg, UNUSED int level)
{
	if (jpeg->err->msg_code == JWRN_JPEG_EOF)
		fail(jpeg);
}

/* A number of `size` bytes in Exif's data, or 0 if that is past the end. */
static uint32_t number_at(const uint8_t *tiff, size_t length, uint64_t at, int size)
{
	uint32_t number = 0;

	for (int i = 0; i < size && at + size <= length; i++)
		number = number << 8 | tiff[at + (tiff[0] == 'M' ? i : size - 1 - i)];
	return number;
}

static int find_orientation(const struct jpeg_marker_struct *marker)
{
	enum { PREFIX = 6, DIRECTORY_AT = 4, ENTRY_SIZE = 12, VALUE_AT = 8, TAG = 0x112 };

	while (marker && (marker->data_length < PREFIX || memcmp(marker->data, "Exif", 4) != 0))
		marker = marker->next;
	if (!marker)
		return ORIENTATION_UPRIGHT;

	const uint8_t *tiff = marker->data + PREFIX;
	size_t length = marker->data_length - PREFIX;
	uint64_t directory = number_at(tiff, length, DIRECTORY_AT, 4);

	for (uint64_t i = 0; i < number_at(tiff, length, directory, 2); i++) {
		uint64_t entry = directory + 2 + i * ENTRY_SIZE;
		uint32_t value = number_at(tiff, length, entry + VALUE_AT, 2);

		if (number_at(tiff, length, entry, 2) == TAG && value <= ORIENTATION_LAST)
			return (int)value;
	}
	return ORIENTATION_UPRIGHT;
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

static int decode(j_decompress_ptr jpeg, struct image *image, int side, struct error *error)
{
	if (jpeg->out_color_space == JCS_UNKNOWN)
		return error_set(error, -EINVAL, "the JPEG has colours of an unknown kind");
	jpeg->scale_num = jpeg->scale_denom = 1;
	while (jpeg->scale_denom < MOST_SHRINKING &&
	       MAX(jpeg->image_width, jpeg->image_height) / jpeg->scale_denom / 2 >= (unsigned)side)
		jpeg->scale_denom *= 2;
	jpeg_start_decompress(jpeg);

	int result = image_allocate(image, jpeg->output_width, jpeg->output_height, error);
	JSAMPARRAY row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
						 jpeg->output_width * jpeg->output_components, 1);

	for (size_t y = 0; result == 0 && y < jpeg->output_height; y++) {
		jpeg_read_scanlines(jpeg, row, 1);
		take_row(&image->pixels[y * jpeg->output_width], row[0], image->size.width,
			 jpeg->output_components);
	}
	return result;
}

static int try_reading(struct reading *reading, struct image *image, int *orientation,
		       const struct buffer *file, int side, struct error *error)
{
	j_decompress_ptr jpeg = &reading->jpeg;

	if (setjmp(reading->failure)) {
		char message[JMSG_LENGTH_MAX];

		reading->errors.format_message((j_common_ptr)jpeg, message);
		return error_set(error, -EINVAL, "cannot read the JPEG: %s", message);
	}
	jpeg_create_decompress(jpeg);
	jpeg->mem->max_memory_to_use = MOST_MEMORY;
	jpeg_mem_src(jpeg, (const uint8_t *)file->data, file->size);
	jpeg_save_markers(jpeg, JPEG_APP0 + 1, UINT16_MAX);
	jpeg_read_header(jpeg, TRUE);
	*orientation = find_orientation(jpeg->marker_list);
	return decode(jpeg, image, side, error);
}

int image_read_jpeg(struct image *image, int *orientation, const struct buffer *file, int side,
		    struct error *error)
{
	struct reading reading = { 0 };

	reading.jpeg.err = jpeg_std_error(&reading.errors);
	reading.errors.error_exit = fail;
	reading.errors.emit_message = hear;

	int result = try_reading(&reading, image, orientation, file, side, error);

	jpeg_destroy_decompress(&reading.jpeg);
	return result;
}
