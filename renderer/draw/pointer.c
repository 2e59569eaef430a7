#include "renderer/draw/pointer.h"

#include "renderer/colour/rgb.h"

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

void pointer_draw(struct frame *frame, int x, int y)
{
	int width = MIN((int)sizeof(*arrow), frame->width - x);
	int height = MIN((int)ARRAY_LEN(arrow), frame->height - y);
	int light = 0, dark = 0;

	for (int entry = 0; entry < PALETTE_SIZE; entry++) {
		int luma = rgb_luma(frame->colours[entry]);

		light = luma > rgb_luma(frame->colours[light]) ? entry : light;
		dark = luma < rgb_luma(frame->colours[dark]) ? entry : dark;
	}
	for (int row = 0; row < height; row++)
		for (int col = 0; col < width; col++)
			if (arrow[row][col] > ' ')
				frame->pixels[(y + row) * frame->width + x + col] =
					arrow[row][col] == 'o' ? light : dark;
	for (int row = y / CELL_HEIGHT; row <= (y + height - 1) / CELL_HEIGHT; row++)
		frame_forget_cells(frame, row, x / frame->cell_width,
				   (x + width - 1) / frame->cell_width + 1);
}
