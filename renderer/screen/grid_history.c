#include "renderer/screen/grid_history.h"

#include <errno.h>
#include <stdlib.h>

#include "base/macros.h"

int history_init(struct history *history, int capacity)
{
	*history = (struct history){ .capacity = capacity };
	history->slots = reallocarray(NULL, MAX(capacity, 1), sizeof(struct row *));
	return history->slots ? 0 : -ENOMEM;
}

void history_release(struct history *history)
{
	free(history->slots);
}

struct row *history_row(const struct history *history, int age)
{
	int slot = history->next - age;

	return history->slots[slot < 0 ? slot + history->capacity : slot];
}
