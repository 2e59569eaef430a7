#include "renderer/screen/grid_backlog.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_CAPACITY = 64 };

static int make_room(struct backlog *backlog)
{
	if (backlog->first + backlog->count < backlog->capacity)
		return 0;

	int capacity = 2 * backlog->count + LEAST_CAPACITY;
	struct backlog_row **rows = calloc(capacity, sizeof(struct backlog_row *));

	if (!rows)
		return -ENOMEM;
	if (backlog->count > 0)
		memcpy(rows, backlog->rows + backlog->first,
		       backlog->count * sizeof(struct backlog_row *));
	free(backlog->rows);
	backlog->rows = rows;
	backlog->first = 0;
	backlog->capacity = capacity;
	return 0;
}

int backlog_add(struct backlog *backlog, const struct row *row, int cols)
{
	if (make_room(backlog) < 0)
		return -ENOMEM;

	size_t words = row_has_words(row, 0, cols) ? cols : 0;
	struct backlog_row *copy =
		malloc(sizeof(*copy) + words * sizeof(word_t) + cols * sizeof(cell_t));

	if (!copy)
		return -ENOMEM;
	copy->cols = cols;
	copy->row = *row;
	copy->row.words = copy->storage;
	copy->row.cells = (cell_t *)(copy->storage + words);
	row_copy(&copy->row, 0, row, 0, cols);
	backlog->rows[backlog->first + backlog->count++] = copy;
	backlog->room += least_per_row(cols);
	return 0;
}

static void discard(struct backlog *backlog, int age)
{
	struct backlog_row *row = backlog_row(backlog, age);

	backlog->room -= least_per_row(row->cols);
	backlog->count--;
	free(row);
}

void backlog_keep_oldest(struct backlog *backlog, int count)
{
	while (backlog->count > count)
		discard(backlog, 1);
}

void backlog_keep_newest(struct backlog *backlog, int count)
{
	for (; backlog->count > count; backlog->first++)
		discard(backlog, backlog->count);
}

void backlog_clear(struct backlog *backlog)
{
	backlog_keep_oldest(backlog, 0);
	free(backlog->rows);
	*backlog = (struct backlog){ 0 };
}
