#include "renderer/draw/pointer.h"

#include "base/rgb.h"

/* White with a black edge, so that it shows on anything. It is half as tall again as a cell. */
/* clang-format off */
static const char arrow[][14] = {
	"##",
	"#o#",
	"#oo#",
	"#ooo#",
	"#oooo#",
	"#ooooo#",
	"#oooooo#",
	"#ooooooo#",
	"#oooooooo#",
	"#ooooooooo#",
	"#oooooooooo#",
	"#ooooooo#####",
	"#ooo#ooo#",
	"#oo##oooo#",
	"#o#  #ooo#",
	"##   #oooo#",
	"      #ooo#",
	"       ###",
};
/* clang-format on */

/* The part of the frame that the arrow's drawing lies on. */
static struct rect extent(const struct frame *frame)
{
	return rect_intersect((struct rect){ frame->pointer.x, frame->pointer.y, sizeof(*arrow),
					     ARRAY_LEN(arrow) },
			      (struct rect){ 0, 0, frame->width, frame->height });
}

struct rect pointer_cells(const struct frame *frame)
{
	struct rect part = extent(frame);
	int x = part.x / frame->cell_width, y = part.y / CELL_HEIGHT;

	return (struct rect){ x, y, (part.x + part.width - 1) / frame->cell_width + 1 - x,
			      (part.y + part.height - 1) / CELL_HEIGHT + 1 - y };
}

int pointer_entry_at(const struct frame *frame, int x, int y)
{
	unsigned col = (unsigned)(x - frame->pointer.x), row = (unsigned)(y - frame->pointer.y);

	if (col >= sizeof(*arrow) || row >= ARRAY_LEN(arrow) || arrow[row][col] <= ' ')
		return -1;
	return arrow[row][col] == 'o' ? frame->pointer.light : frame->pointer.dark;
}

void pointer_draw(struct frame *frame, int x, int y)
{
	int light = 0, dark = 0;

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		int luma = rgb_luma(frame->colours[entry]);

		light = luma > rgb_luma(frame->colours[light]) ? entry : light;
		dark = luma < rgb_luma(frame->colours[dark]) ? entry : dark;
	}
	frame->pointer = (struct pointer_mark){ true, x, y, (uint8_t)light, (uint8_t)dark };

	struct rect part = extent(frame), cells = pointer_cells(frame);

	for (int row = y; row < y + part.height; row++) {
		for (int col = x; col < x + part.width; col++) {
			int entry = pointer_entry_at(frame, col, row);

			if (entry >= 0)
				frame->pixels[row * frame->width + col] = (uint8_t)entry;
		}
	}
	for (int row = cells.y; row < cells.y + cells.height; row++)
		frame_forget_cells(frame, row, cells.x, cells.x + cells.width);
}
