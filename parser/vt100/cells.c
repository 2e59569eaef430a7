/* Filling, erasing, shifting and scrolling, for the sequences that edit the screen. None leaves
 * half of a wide character behind, and none moves the cursor. */
#include "parser/vt100/vt100.h"

#include <stdlib.h>

void vt100_fill_cells(struct vt100 *vt, struct row *row, int from, int to, word_t character,
		      int width)
{
	unsigned protection = vt->protected ? ESCAPE_PROTECTED : 0;

	character = sgr_word(&vt->rendition, character);
	vt100_split(vt, row, from);
	vt100_split(vt, row, to);
	if (width == 2) {
		row_put(row, from, character, vt->pen, protection | ESCAPE_LEFT);
		row_put(row, from + 1, character, vt->pen, protection | ESCAPE_RIGHT);
	} else {
		row_put(row, from, character, vt->pen, protection);
	}
	for (int done = width; from + done < to; done *= 2)
		row_copy(row, from + done, row, from, MIN(done, to - from - done));
	row_set_rgb(row, from, to, vt->rgb);
}

void vt100_erase_cells(struct vt100 *vt, struct row *row, int left, int right,
		       enum protection respected)
{
	vt100_split(vt, row, left);
	vt100_split(vt, row, right + 1);
	if (right >= row_cols(row, vt->size.cols) - 1)
		row->wrapped = false;
	if (respected == PROTECTION_NONE || respected != vt->protection) {
		vt100_erase_part(vt, row, left, right + 1);
		return;
	}
	for (int x = left; x <= right; x++)
		if (!cell_has_escape(row->cells[x], ESCAPE_PROTECTED))
			vt100_erase_part(vt, row, x, x + 1);
}

void vt100_shift_cells(struct vt100 *vt, struct row *row, int left, int right, int count)
{
	int end = MIN(right + 1, row_cols(row, vt->size.cols));
	int distance = MIN(abs(count), end - left);
	int kept = end - left - distance;

	if (distance <= 0)
		return;
	vt100_split(vt, row, left);
	vt100_split(vt, row, end);
	if (count > 0) {
		vt100_split(vt, row, left + kept);
		row_copy(row, left + distance, row, left, kept);
		vt100_erase_part(vt, row, left, left + distance);
	} else {
		vt100_split(vt, row, left + distance);
		row_copy(row, left, row, left + distance, kept);
		vt100_erase_part(vt, row, left + kept, end);
	}
}

static void scroll_between_sides(struct vt100 *vt, int top, int lines)
{
	int left = vt->margins.left, end = vt->margins.right + 1, bottom = vt->margins.bottom;

	for (int y = top; y <= bottom; y++) {
		vt100_split(vt, vt100_row(vt, y), left);
		vt100_split(vt, vt100_row(vt, y), end);
	}
	for (int i = 0; i <= bottom - top; i++) {
		int y = lines > 0 ? top + i : bottom - i;
		struct row *row = vt100_row(vt, y);

		if (y + lines >= top && y + lines <= bottom)
			row_copy(row, left, vt100_row(vt, y + lines), left, end - left);
		else
			vt100_erase_part(vt, row, left, end);
	}
}

void vt100_scroll(struct vt100 *vt, int top, int lines)
{
	int end = vt->margins.bottom + 1;

	if (vt100_has_side_margins(vt)) {
		scroll_between_sides(vt, top, lines);
		return;
	}
	grid_scroll(vt->grid, top, end - 1, lines, vt->erase_pen);
	vt100_colour_blank_rows(vt, lines > 0 ? MAX(end - lines, top) : top,
				lines > 0 ? end : MIN(top - lines, end));
}

void vt100_shift_columns(struct vt100 *vt, int left, int count)
{
	for (int y = vt->margins.top; y <= vt->margins.bottom; y++)
		vt100_shift_cells(vt, vt100_row(vt, y), left, vt->margins.right, count);
}

void vt100_clear_page(struct vt100 *vt)
{
	grid_erase_rows(vt->grid, 0, vt->size.rows, vt->erase_pen);
	vt100_colour_blank_rows(vt, 0, vt->size.rows);
	/* All that the alternate page has there is what a resize pushed off it. */
	if (vt->page == PAGE_ALTERNATE)
		grid_clear_history(vt->grid);
}
