/*
 * The control protocol, with the real commands on a headless stage. The input is messages, each a
 * type, one byte of size and the data; a type of 0 sends the data without a header. A finished
 * call is followed by a new one.
 */
#include <stdint.h>

#include "daemon/common/protocol.h"
#include "daemon/worker/control/dialogue.h"
#include "daemon/worker/view/view.h"
#include "tests/unit/stage/fixture.h"

/* Each of these costs little, so that the time goes on the protocol and not on huge screens. */
enum { MOST_CALLS = 8, MOST_CELLS = 8000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_huge(struct stage *stage)
{
	struct grid_size size = grid_size(stage_current_view(stage)->screen->grid);

	return size.cols * size.rows > MOST_CELLS;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct fixture *fixture = fixture_create();
	size_t at = 0;

	for (int calls = 0; calls < MOST_CALLS && !is_huge(fixture->stage); calls++) {
		struct dialogue dialogue = {
			.commands = commands,
			.call = { .stage = fixture->stage,
				  .link = &fixture->link,
				  .start = &fixture->start,
				  .at_console = true,
				  .voucher = -1 },
		};

		while (at + 2 <= size && dialogue.state != DIALOGUE_OVER) {
			size_t length = MIN(data[at + 1], size - at - 2);
			struct buffer bytes = { 0 };

			if (data[at])
				message_add(&bytes, data[at], data + at + 2, length);
			else
				buffer_add(&bytes, data + at + 2, length);
			dialogue_receive(&dialogue, bytes.data, bytes.size);
			buffer_free(&bytes);
			at += 2 + length;
		}
		dialogue_release(&dialogue);
	}
	fixture_destroy(fixture);
	return 0;
}
