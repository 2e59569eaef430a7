/* Sends pages to the daemon as they are read, so that the client never holds a service. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/text.h"
#include "client/connection.h"
#include "client/page/load.h"
#include "client/page/request.h"
#include "client/page/sources.h"
#include "client/page/watcher.h"
#include "daemon/common/protocol_page.h"
#include "teletext/record.h"
#include "teletext/vbi.h"

/* Milliseconds. */
enum { SILENCE = 3000, TURN_PATIENCE = 3000, TURN_POLL = 10 };

/* Of a broadcast that has not yet given a page, no more than this is held. */
enum { EARLY_PACKETS_MAX = 2 << 20 };

/* What is known of the pages of one reading. */
struct edition {
	struct document document;
	struct page_map map;
	bool has_map, is_placed;
	unsigned first;	      /* The number of the first page that was sent. */
	struct buffer strays; /* The records of added pages that have no number yet. */
	unsigned last_stray;
};

struct sender {
	const struct client *client;
	const struct page_request *request;
	const char *words[4];
	bool describes; /* The daemon takes the items that do. One from before an upgrade does not.
			 */
	int64_t since;
	struct connection *connection;
	int status; /* Of the connection, which has said why if it failed. */
	struct buffer records, packets;
	bool loading, live;
	bool broadcast; /* A subpage of one has been read. */
	bool has_shown;
	bool is_spent; /* A pipe has been read, and cannot be again. */

	struct edition edition;
	int turn; /* A lock that is held from the choice of numbers until they are taken; or -1. */

	struct watcher *watcher;
	/* A line for each warning, so that reading the files again does not repeat them. */
	struct buffer warnings, earlier_warnings;
};

static int send_message(struct sender *sender, enum message_type type, const void *data,
			size_t size)
{
	if (sender->status == EXIT_SUCCESS)
		sender->status = connection_send(sender->connection, type, data, size);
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

static void send_value(struct sender *sender, const char *item, const char *value)
{
	char text[2 * OPTION_TEXT_MAX];

	snprintf(text, sizeof(text), "%s%s", item, value);
	send_item(sender, text);
}

static void introduce(struct sender *sender)
{
	const struct page_request *request = sender->request;
	char number[sizeof("-9223372036854775808")];

	if (request->watch)
		send_item(sender, PAGE_ITEM_FEED);
	if (request->background)
		send_item(sender, PAGE_ITEM_BACKGROUND);
	if (request->add)
		send_item(sender, PAGE_ITEM_ADD);
	if (sender->has_shown)
		send_item(sender, PAGE_ITEM_RESUME);
	snprintf(number, sizeof(number), "%" PRId64, sender->since);
	if (sender->describes)
		send_value(sender, PAGE_ITEM_SINCE, number);
	snprintf(number, sizeof(number), "%jd", (intmax_t)request->updated);
	if (request->updated)
		send_value(sender, PAGE_ITEM_UPDATED, number);
}

/*
 * A pipe cannot be read again, so its call is opened anew without leaving off: for a broadcast, or
 * while nothing has been sent. Returns 0 if there is a call.
 */
static int redial(struct sender *sender)
{
	if (sender->status == EXIT_SUCCESS && !sender->loading && !sender->live)
		sender->status = connection_poll(sender->connection);
	if (sender->status != EXIT_SUCCESS && sender->connection->hung_up && sender->is_spent &&
	    (!sender->loading || sender->broadcast)) {
		sender->status = connection_open(sender->connection, sender->client, sender->words);
		sender->connection->will_redial = sender->status == EXIT_SUCCESS;
		sender->live = sender->loading = false;
		buffer_truncate(&sender->records, 0);
		buffer_truncate(&sender->packets, 0);
		introduce(sender);
	}
	return sender->status == EXIT_SUCCESS ? 0 : -EPIPE;
}

/* A file is known by its path, and a pipe by whatever the caller or its content has said of it. */
static struct source_key identify(const struct sender *sender, char name[PAGE_NAME_MAX])
{
	const struct page_request *request = sender->request;
	const struct edition *edition = &sender->edition;
	const char *title = *request->title ? request->title : edition->document.heading;
	unsigned number = request->number || edition->is_placed ? request->number : edition->first;
	char path[PATH_MAX];

	if (*request->name || *request->stem) {
		text_copy(name, PAGE_NAME_MAX, *request->name ? request->name : request->stem);
		if (*request->name || !realpath(request->path, path))
			return source_key_of(name, PAGE_NONE);
		return source_key_of(path, request->number);
	}
	if (number && !*title)
		snprintf(name, PAGE_NAME_MAX, "%03X", number);
	else
		text_copy(name, PAGE_NAME_MAX, *title ? title : "stdin");
	return source_key_of(number ? "" : name, number);
}

static void describe(struct sender *sender)
{
	const struct page_request *request = sender->request;
	char name[PAGE_NAME_MAX];
	struct source_key key = identify(sender, name);

	if (!sender->describes)
		return;
	send_value(sender, PAGE_ITEM_NAME, name);
	send_value(sender, PAGE_ITEM_KEY, key.text);
	send_value(sender, PAGE_ITEM_TITLE,
		   *request->title ? request->title : sender->edition.document.heading);
}

/* Jobs that start in the same minute would all choose the same free page. Nobody can block us. */
static void wait_for_turn(struct sender *sender)
{
	char folder[PATH_MAX];

	text_copy(folder, sizeof(folder), sender->client->socket);
	if (sender->turn < 0)
		sender->turn = open(dirname(folder), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	for (int waited = 0; sender->turn >= 0 && waited < TURN_PATIENCE &&
			     flock(sender->turn, LOCK_EX | LOCK_NB) < 0;
	     waited += TURN_POLL)
		poll(NULL, 0, TURN_POLL);
}

static unsigned place(void *user, int count)
{
	struct sender *sender = user;
	struct edition *edition = &sender->edition;
	char name[PAGE_NAME_MAX];

	edition->is_placed = !edition->first || edition->is_placed;
	if (!edition->has_map) {
		wait_for_turn(sender);
		edition->has_map = page_map_read(&edition->map, sender->client,
						 identify(sender, name)) == EXIT_SUCCESS;
	}
	return edition->has_map ? page_map_place(&edition->map, count) : PAGE_NONE;
}

static int take_page(void *user, const struct page *page, UNUSED struct error *error)
{
	struct sender *sender = user;
	struct edition *edition = &sender->edition;
	bool is_page = !(page->flags & PAGE_NOTICES);

	if (sender->request->add && is_page && !page_number_is_valid(page->number)) {
		record_add(&edition->strays, page);
		return 0;
	}
	if (redial(sender) < 0)
		return -EPIPE;
	if (!sender->loading && !sender->live)
		send_item_with_options(sender, PAGE_ITEM_SERVICE);
	sender->loading = !sender->live;
	sender->broadcast |= (page->flags & PAGE_UPDATE) != 0;
	if (is_page) {
		edition->first = edition->first ? edition->first : page->number;
		page_map_take(&edition->map, page->number);
	}
	record_add(&sender->records, page);
	if (sender->records.size > MESSAGE_MAX - RECORD_MAX)
		send_records(sender);
	return sender->status == EXIT_SUCCESS ? 0 : redial(sender);
}

/* Returns 0, or the first failure. */
static int give_records(const struct buffer *records,
			int (*take)(struct sender *sender, struct page *page, struct error *error),
			struct sender *sender, struct error *error)
{
	int result = records->failed ? error_set(error, -ENOMEM, "out of memory") : 0;

	for (size_t at = 0; result == 0 && at < records->size;) {
		struct page page;
		int size = record_unpack((const uint8_t *)records->data + at, records->size - at,
					 &page);

		if (size <= 0)
			return error_set(error, -EBADMSG, "the stored pages of %s are damaged",
					 sender->request->name);
		at += (size_t)size;
		result = take(sender, &page, error);
	}
	return result;
}

static int take_stored(struct sender *sender, struct page *page, struct error *error)
{
	return take_page(sender, page, error);
}

static int take_stray(struct sender *sender, struct page *page, struct error *error)
{
	struct edition *edition = &sender->edition;

	if (!(page->flags & PAGE_CONTINUES) || !edition->last_stray)
		edition->last_stray = sender->request->number && !edition->first
					      ? sender->request->number
					      : place(sender, 1);
	page->number = (uint16_t)edition->last_stray;
	if (!page->number)
		return error_set(error, -ENOSPC, "no page is free for one that has no number");
	return take_page(sender, page, error);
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

static void put_on_show(struct sender *sender, const char *item)
{
	describe(sender);
	sender->has_shown |= send_item(sender, item) == 0;
}

/* A broadcast goes on show with its first page. */
static int catch_up(void *user, UNUSED struct error *error)
{
	struct sender *sender = user;

	if (sender->broadcast && sender->loading) {
		put_on_show(sender, PAGE_ITEM_LIVE);
		sender->live = true;
		sender->loading = false;
	}
	if (sender->live)
		send_live(sender);
	else
		send_records(sender);
	return redial(sender);
}

static int read_edition(struct sender *sender, struct error *error)
{
	const struct page_request *request = sender->request;
	struct edition *edition = &sender->edition;
	const struct loader loader = { .sink = { sender, take_page, take_warning, take_packet },
				       .source = watch_source,
				       .pause = catch_up,
				       .choices = { request->pid, true,
						    &edition->document.format } };

	*edition = (struct edition){ 0 };
	page_request_document(request, &edition->document);
	edition->document.is_alone = !request->add;
	edition->document.place = request->add ? place : NULL;
	edition->document.user = sender;

	int result = request->records ? give_records(request->records, take_stored, sender, error)
				      : load_path(&loader, request->path, error);

	if (result == 0)
		result = give_records(&edition->strays, take_stray, sender, error);
	buffer_free(&edition->strays);
	return result;
}

/* Reads the pages, and puts them on show if that goes well. */
static int send_service(struct sender *sender, struct error *error)
{
	int result = read_edition(sender, error);

	if (sender->live)
		send_live(sender);
	else if (result == 0 && sender->loading)
		put_on_show(sender, PAGE_ITEM_SHOW);
	buffer_truncate(&sender->records, 0);
	sender->loading = false;
	return result;
}

static void note_warnings(struct sender *sender)
{
	buffer_free(&sender->earlier_warnings);
	sender->earlier_warnings = sender->warnings;
	sender->warnings = (struct buffer){ 0 };
}

/* Returns only when the daemon has ended the call. A bad edition leaves the last good one. */
static void follow(struct sender *sender)
{
	while (sender->status == EXIT_SUCCESS) {
		struct error error;

		file_close(&sender->turn);
		if (!watcher_wait(sender->watcher, sender->connection->fd)) {
			sender->status = connection_poll(sender->connection);
			continue;
		}
		note_warnings(sender);
		if (send_service(sender, &error) < 0 && sender->status == EXIT_SUCCESS)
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

static bool is_pipe(const struct page_request *request)
{
	struct stat status;

	return request->path && !request->records &&
	       (strcmp(request->path, "-") == 0 ||
		(stat(request->path, &status) == 0 && !S_ISREG(status.st_mode) &&
		 !S_ISDIR(status.st_mode)));
}

static int converse(struct connection *connection, bool again, void *user)
{
	struct sender *sender = user;
	const struct page_request *request = sender->request;
	struct error error;
	int result = 0;

	if (sender->is_spent && sender->broadcast)
		return EXIT_SUCCESS;
	if (sender->is_spent)
		return complain(
			EXIT_FAILURE,
			"tvcond restarted while the pages were being sent: send them again");
	sender->connection = connection;
	sender->status = EXIT_SUCCESS;
	sender->is_spent = is_pipe(request);
	if (again)
		note_warnings(sender);
	if (request->path_implied)
		explain_silence();
	introduce(sender);
	if (request->path)
		result = send_service(sender, &error);
	if (sender->status != EXIT_SUCCESS)
		return sender->status;
	if (result < 0 && request->watch && sender->has_shown)
		take_warning(sender, error.text);
	/* Scripts and remote shells leave an empty pipe on standard input without meaning to. */
	else if (result < 0 && !(result == -ENODATA && request->path_implied && !request->add &&
				 !*request->title))
		return complain(EXIT_FAILURE, "%s", error.text);
	if ((!request->path || result == -ENODATA) &&
	    (*request->cycle || request->level >= 0 || request->region >= 0)) {
		send_item_with_options(sender, PAGE_ITEM_ADJUST);
		send_records(sender);
	}
	if (request->watch)
		follow(sender);
	return sender->status == EXIT_SUCCESS ? connection_finish(connection, NULL)
					      : sender->status;
}

int page_show(const struct client *client, const struct page_request *request)
{
	char number[sizeof("FFF")] = "";
	struct watcher watcher = { .fd = -1 };
	struct sender sender = { .client = client,
				 .request = request,
				 .words = { "page", RECORD_VERSION, number },
				 .describes = connection_has_command(client, PAGE_SOURCES),
				 .since = clock_now(),
				 .turn = -1,
				 .watcher = request->watch ? &watcher : NULL };
	struct error error;
	int status;

	if (request->number != PAGE_NONE)
		snprintf(number, sizeof(number), "%03X", request->number & 0xFFF);
	if (request->add && !sender.describes)
		status = complain(EXIT_FAILURE,
				  "this tvcond is too old for --add: restart it after an upgrade");
	else if (request->watch && watcher_open(&watcher, request->path, &error) < 0)
		status = complain(EXIT_FAILURE, "%s", error.text);
	else
		status = connection_keep(client, sender.words, converse, &sender);
	if (status == EXIT_SUCCESS && sender.edition.is_placed && !request->records &&
	    isatty(STDOUT_FILENO))
		printf("It is on page %03X.\n", sender.edition.first);
	file_close(&sender.turn);
	watcher_close(&watcher);
	buffer_free(&sender.records);
	buffer_free(&sender.packets);
	buffer_free(&sender.warnings);
	buffer_free(&sender.earlier_warnings);
	return status;
}
