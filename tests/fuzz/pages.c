/*
 * Page files of every format, and the daemon's records: read them, convert and broadcast them, and
 * browse them with keys taken from the same bytes. Also the viewdata dialect.
 */
#include <stdlib.h>

#include "daemon/worker/view/pages/viewer.h"
#include "parser/teletext/draw.h"
#include "parser/terminal.h"
#include "parser/viewdata/stream.h"
#include "parser/viewdata/viewdata.h"
#include "teletext/formats/reader.h"
#include "teletext/inserter/inserter.h"
#include "teletext/json.h"
#include "teletext/record.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_SUBPAGES = 8, MOST_KEYS = 12 };

/* Whatever a reader makes, the daemon must accept. */
static int keep(void *service, const struct page *page, struct error *error)
{
	uint8_t record[RECORD_MAX];
	size_t size = record_pack(page, record);
	struct page copy;

	if (record_unpack(record, size, &copy) != (int)size)
		abort();
	return service_size(service) < MOST_SUBPAGES ? service_add(service, &copy, error) : 0;
}

static void ignore(UNUSED void *user, UNUSED const char *text)
{
}

static void browse(const struct service *service, const struct theme *theme, const uint8_t *keys,
		   size_t count)
{
	struct screen *screen = screen_create(mode_size(MODE_VIDEOTEXT), 0, theme);
	struct moment moment = { .local.tm_mday = 1 };
	struct page_cells cells;
	struct viewer viewer;

	viewer_start(&viewer, service, PAGE_NONE, 0);
	for (size_t i = 0; i < count; i++, moment.now += 2000) {
		struct key key = { .text = keys[i] };

		if (keys[i] > CODE_MASK || keys[i] < ' ')
			key = (struct key){ .sym = keys[i] % KEYSYM_OTHER };
		viewer_key(&viewer, &key, moment.now);
		viewer_tick(&viewer, moment.now);
	}
	viewer_draw(&viewer, &moment, &cells);
	page_draw(&cells, screen, PAGE_STILL);
	screen_destroy(screen);
}

/* A single pass must end, whatever else has been passed through. */
static void broadcast(const struct service *service, const uint8_t *data, size_t size)
{
	struct inserter *inserter = inserter_create(INSERTER_ONCE);
	struct vbi_frame frame;

	for (size_t at = 0; at + VBI_PACKET_SIZE <= size; at += VBI_PACKET_SIZE)
		inserter_pass(inserter, data + at);
	do
		inserter_feed(inserter, service, 0, &(struct moment){ .local.tm_mday = 1 });
	while (inserter_fill(inserter, &frame) > 0);
	inserter_destroy(inserter);
}

static void feed_terminal(const struct theme *theme, const uint8_t *data, size_t size)
{
	struct terminal_options options = terminal_options_default();
	struct terminal *terminal =
		terminal_create(&viewdata_dialect, (struct grid_size){ PAGE_COLS, VIEWDATA_ROWS },
				theme, &options, &(struct terminal_host){ 0 });

	terminal_feed(terminal, data, size);
	terminal_destroy(terminal);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct service *service = service_create();
	size_t keys = MIN(size, MOST_KEYS);
	struct buffer json = { 0 };
	struct theme theme;
	struct page page;

	theme_init(&theme);
	page_read("fuzz", data, size,
		  &(struct page_sink){ .user = service, .page = keep, .warn = ignore }, NULL);
	if (record_unpack(data, size, &page) > 0)
		keep(service, &page, NULL);
	service_place_strays(service, NULL);
	if (service_size(service) > 0) {
		service_get_nth(service, service_size(service) - 1, &page);
		page_add_json(&(struct receiver){ service_store(service), LEVEL_2_5, 0 }, &page,
			      &json);
		browse(service, &theme, data + size - keys, keys);
		broadcast(service, data, size);
	}
	feed_terminal(&theme, data, size);
	buffer_free(&json);
	theme_release(&theme);
	service_destroy(service);
	return 0;
}
