/* Sends pages to the daemon as they are read, so that the client never holds a service. */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/connection.h"
#include "client/page/load.h"
#include "client/page/request.h"
#include "client/page/watcher.h"
#include "daemon/common/protocol_page.h"
#include "teletext/record.h"
#include "teletext/vbi.h"

enum { SILENCE = 3000 }; /* Milliseconds. */

/* Of a broadcast that has not yet given a page, no more than this is held. */
enum { EARLY_PACKETS_MAX = 2 << 20 };

struct sender {
	const struct page_request *request;
	struct connection connection;
	int status; /* Of the connection, which has said why if it failed. */
	struct buffer records, packets;
	bool loading, live;
	bool broadcast; /* A subpage of one has been read. */

	struct watcher *watcher;
	/* A line for each warning, so that reading the files again does not repeat them. */
	struct buffer warnings, earlier_warnings;
};

static int send_message(struct sender *sender, enum message_type type, const void *data,
			size_t size)
{
	if (sender->status == EXIT_SUCCESS)
		sender->status = connection_send(&sender->connection, type, data, size);
	return sender->status == EXIT_SUCCESS ? 0 : -EPIPE;
}

static int send_records(struct sender *sender)
{
	struct buffer *records = &sender->records;
	int result = 0;

	if (records->failed)
		sender->status = complain(EXIT_FAILURE, "out of memory");
	if (records->size > 0)
		result = send_message(sender, MESSAGE_DATA, records->data, records->size);
	buffer_truncate(records, 0);
	return result;
}

static int send_item(struct sender *sender, const char *name)
{
	send_records(sender);
	return send_message(sender, MESSAGE_ITEM, name, strlen(name));
}

/* Sends an item, and the options of the command line as its first record. */
static int send_item_with_options(struct sender *sender, const char *name)
{
	int result = send_item(sender, name);
	struct page page;

	options_to_page(&sender->request->options, &page);
	record_add(&sender->records, &page);
	return result;
}

static int take_page(void *user, const struct page *page, UNUSED struct error *error)
{
	struct sender *sender = user;

	if (!sender->loading && !sender->live &&
	    send_item_with_options(sender, PAGE_ITEM_SERVICE) < 0)
		return -EPIPE;
	sender->loading = !sender->live;
	sender->broadcast |= (page->flags & PAGE_UPDATE) != 0;
	record_add(&sender->records, page);
	return sender->records.size > MESSAGE_MAX - RECORD_MAX ? send_records(sender) : 0;
}

static void take_warning(void *user, const char *text)
{
	struct sender *sender = user;

	if (!strstr(buffer_text(&sender->earlier_warnings), text))
		complain(0, "%s", text);
	if (sender->watcher)
		buffer_printf(&sender->warnings, "%s\n", text);
}

static void take_packet(void *user, const uint8_t *packet)
{
	struct sender *sender = user;

	if (sender->live || sender->packets.size < EARLY_PACKETS_MAX)
		buffer_add(&sender->packets, packet, VBI_PACKET_SIZE);
}

/* They follow the subpages that they make, for the daemon to pass on. */
static int send_live(struct sender *sender)
{
	struct buffer *packets = &sender->packets;

	if (packets->size == 0)
		return send_records(sender);
	send_item(sender, PAGE_ITEM_PACKETS);
	send_message(sender, MESSAGE_DATA, packets->data, packets->size);
	buffer_truncate(packets, 0);
	return send_item(sender, PAGE_ITEM_SUBPAGES);
}

static void watch_source(void *user, const char *path)
{
	struct sender *sender = user;
	struct error error;

	if (sender->watcher && watcher_add(sender->watcher, path, &error) < 0)
		take_warning(sender, error.text);
}

/* A broadcast goes on show with its first page. */
static int catch_up(void *user, UNUSED struct error *error)
{
	struct sender *sender = user;

	if (!sender->broadcast)
		return send_records(sender);
	if (!sender->live && send_item(sender, PAGE_ITEM_LIVE) < 0)
		return -EPIPE;
	sender->live = true;
	sender->loading = false;
	return send_live(sender);
}

/* Reads the pages, and puts them on show if that goes well. */
static int send_service(struct sender *sender, const char *path, struct error *error)
{
	const struct loader loader = { { sender, take_page, take_warning, take_packet },
				       watch_source,
				       catch_up,
				       { .pid = sender->request->pid, .live = true } };
	int result = load_path(&loader, path, error);

	if (sender->live)
		send_live(sender);
	else if (result == 0)
		send_item(sender, PAGE_ITEM_SHOW);
	buffer_truncate(&sender->records, 0);
	sender->loading = false;
	return result;
}

/* Returns only when the daemon has ended the call. A bad edition leaves the last good one. */
static void follow(struct sender *sender, const char *path)
{
	while (sender->status == EXIT_SUCCESS) {
		struct error error;

		if (!watcher_wait(sender->watcher, sender->connection.fd)) {
			sender->status = connection_poll(&sender->connection);
			continue;
		}
		buffer_free(&sender->earlier_warnings);
		sender->earlier_warnings = sender->warnings;
		sender->warnings = (struct buffer){ 0 };
		if (send_service(sender, path, &error) < 0 && sender->status == EXIT_SUCCESS)
			take_warning(sender, error.text);
	}
}

/* A remote shell leaves a pipe on standard input too, and the wait would be a mystery. */
static void explain_silence(void)
{
	if (poll(&(struct pollfd){ .fd = STDIN_FILENO, .events = POLLIN }, 1, SILENCE) == 0)
		complain(0,
			 "waiting for pages on standard input; if none are meant, add </dev/null");
}

static int converse(struct sender *sender, const struct page_request *request)
{
	struct error error;
	int result = request->watch ? watcher_open(sender->watcher, request->path, &error) : 0;

	if (request->path_implied)
		explain_silence();
	if (request->watch)
		send_item(sender, PAGE_ITEM_FEED);
	if (request->background)
		send_item(sender, PAGE_ITEM_BACKGROUND);
	if (result == 0 && request->path)
		result = send_service(sender, request->path, &error);
	if (sender->status != EXIT_SUCCESS)
		return sender->status;
	/* Scripts and remote shells leave an empty pipe on standard input without meaning to. */
	if (result < 0 && !(result == -ENODATA && request->path_implied))
		return complain(EXIT_FAILURE, "%s", error.text);
	if ((!request->path || result < 0) &&
	    (*request->cycle || request->level >= 0 || request->region >= 0)) {
		send_item_with_options(sender, PAGE_ITEM_ADJUST);
		send_records(sender);
	}
	if (request->watch)
		follow(sender, request->path);
	return sender->status == EXIT_SUCCESS ? connection_finish(&sender->connection, NULL)
					      : sender->status;
}

int page_show(const struct client *client, const struct page_request *request)
{
	struct watcher watcher = { .fd = -1 };
	struct sender sender = { .request = request, .watcher = request->watch ? &watcher : NULL };
	char number[sizeof("FFF")] = "";

	if (request->number != PAGE_NONE)
		snprintf(number, sizeof(number), "%03X", request->number & 0xFFF);

	int status = connection_open(&sender.connection, client,
				     (const char *[]){ "page", RECORD_VERSION, number, NULL });

	if (status == EXIT_SUCCESS)
		status = converse(&sender, request);
	connection_close(&sender.connection);
	watcher_close(&watcher);
	buffer_free(&sender.records);
	buffer_free(&sender.packets);
	buffer_free(&sender.warnings);
	buffer_free(&sender.earlier_warnings);
	return status;
}
