/* A service as the packets that the daemon would broadcast, for another inserter. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "client/page/load.h"
#include "client/page/request.h"
#include "parser/teletext/region.h"
#include "teletext/encode.h"
#include "teletext/inserter/inserter.h"

struct broadcaster {
	const struct page_request *request;
	struct service *service;
	struct writer writer;
	struct document document;
	bool is_relaying;
};

/* One page still needs the tables that it refers to. */
static int take_page(void *user, const struct page *page, struct error *error)
{
	struct broadcaster *broadcaster = user;
	unsigned wanted = broadcaster->document.is_made ? PAGE_NONE : broadcaster->request->number;

	if (broadcaster->is_relaying || (wanted != PAGE_NONE && page->number != wanted &&
					 !(page->flags & (PAGE_NOTICES | PAGE_DATA))))
		return 0;
	return service_add(broadcaster->service, page, error);
}

static void take_warning(UNUSED void *user, const char *text)
{
	complain(0, "%s", text);
}

static void take_packet(void *user, const uint8_t *packet)
{
	struct broadcaster *broadcaster = user;

	broadcaster->is_relaying = true;
	buffer_add(&broadcaster->writer.out, packet, VBI_PACKET_SIZE);
}

static int catch_up(void *user, struct error *error)
{
	return writer_flush(&((struct broadcaster *)user)->writer, error);
}

/* A reader that is slow holds it up, and the time that is lost is not made up for. */
static struct moment wait_for_frame(int64_t *due)
{
	int64_t now = clock_now();

	if (now < *due)
		usleep((useconds_t)(*due - now) * 1000);
	*due = MAX(*due, now - VBI_FRAME_MS) + VBI_FRAME_MS;
	return clock_moment();
}

/* A single pass is written at once, with the times that it would have on the air. */
static struct moment skip_to_frame(struct moment moment)
{
	moment.now += VBI_FRAME_MS;
	moment.milliseconds += VBI_FRAME_MS;
	moment.utc += moment.milliseconds / 1000;
	moment.milliseconds %= 1000;
	localtime_r(&moment.utc, &moment.local);
	return moment;
}

static int write_frames(struct broadcaster *broadcaster, struct error *error)
{
	bool loops = broadcaster->request->loop;
	struct inserter *inserter = inserter_create(loops ? INSERTER_ENDLESS : INSERTER_ONCE);
	struct writer *writer = &broadcaster->writer;
	struct moment moment = clock_moment();
	int result = inserter ? 0 : error_set(error, -ENOMEM, "out of memory");

	for (int64_t due = moment.now; result == 0;
	     moment = loops ? wait_for_frame(&due) : skip_to_frame(moment)) {
		struct vbi_frame frame;

		inserter_feed(inserter, broadcaster->service, REGION_GUESSED, &moment);
		if (inserter_fill(inserter, &frame) == 0 && !loops)
			break;
		for (int line = 0; line < VBI_LINES; line++)
			if (!frame.packets[line][0])
				encode_padding(frame.packets[line]);
		buffer_add(&writer->out, &frame, sizeof(frame));
		if (loops || writer->out.size >= WRITER_PIECE)
			result = writer_flush(writer, error);
	}
	inserter_destroy(inserter);
	return result;
}

static int broadcast(struct broadcaster *broadcaster, struct error *error)
{
	const struct page_request *request = broadcaster->request;
	const struct loader loader = { .sink = { broadcaster, take_page, take_warning,
						 take_packet },
				       .pause = catch_up,
				       .choices = { .pid = request->pid,
						    .live = request->number == PAGE_NONE,
						    .documents = &broadcaster->document.format } };
	struct page options;

	page_request_document(request, &broadcaster->document);
	options_to_page(&request->options, &options);
	service_add(broadcaster->service, &options, NULL);

	int result = load_path(&loader, request->path, error);

	if (result == 0)
		result = service_place_strays(broadcaster->service, error);
	if (result == 0 && request->number != PAGE_NONE &&
	    service_count(broadcaster->service, request->number) == 0)
		return error_set(error, -ENOENT, "page %03X is not among those pages",
				 request->number);
	if (result == 0 && !broadcaster->is_relaying)
		result = write_frames(broadcaster, error);
	return result < 0 ? result : writer_close(&broadcaster->writer, error);
}

int page_write_t42(const struct page_request *request)
{
	struct broadcaster broadcaster = { .request = request,
					   .writer.path = request->destination.path };
	struct error error;

	if (save_is_standard_output(request->destination.path) && isatty(STDOUT_FILENO))
		return complain(EXIT_USAGE, "T42 is not for a terminal: add -o FILE, or a pipe");
	broadcaster.service = service_create();

	int result = broadcaster.service ? broadcast(&broadcaster, &error)
					 : error_set(&error, -ENOMEM, "out of memory");

	buffer_free(&broadcaster.writer.out);
	service_destroy(broadcaster.service);
	return result < 0 ? complain(EXIT_FAILURE, "%s", error.text) : EXIT_SUCCESS;
}
