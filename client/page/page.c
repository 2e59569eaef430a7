/* tvcon page: its flags, and which of its jobs they ask for. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/language.h"
#include "base/text.h"
#include "client/arguments.h"
#include "client/page/load.h"
#include "client/page/request.h"
#include "client/page/sources.h"
#include "client/page/subscribe.h"
#include "daemon/common/protocol_page.h"
#include "parser/teletext/region.h"
#include "teletext/cycle.h"

enum { SUBPAGE_MAX = 99999, CYCLE_TIME_MAX = 3600, PID_MAX = 0x1FFE };

static unsigned parse_number(const char *text)
{
	return page_number_parse(text + (*text == 'P' || *text == 'p'));
}

static int check_number(const char *text, struct error *error)
{
	if (!*text || parse_number(text) != PAGE_NONE)
		return 0;
	return error_set(error, -EINVAL,
			 "'%.20s' is not a page number: use 100 to 899, or hex digits as in 1A0",
			 text);
}

/* In decimal, or in hex as tuning tools print it. 0 if it is none. */
static unsigned parse_pid(const char *text)
{
	char *end;
	long pid = strtol(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);

	return !*end && pid > 0 && pid <= PID_MAX ? (unsigned)pid : 0;
}

static int check_pid(const char *text, struct error *error)
{
	if (!*text || parse_pid(text))
		return 0;
	return error_set(error, -EINVAL, "'%.20s' is not a PID: use 1 to %d, or hex as in 0x42C",
			 text, PID_MAX);
}

static int check_cycle(const char *text, struct error *error)
{
	if (!*text || strcmp(text, "off") == 0 || cycle_is_valid(text))
		return 0;
	return error_set(error, -EINVAL,
			 "'%.40s' is not a list of pages: use all, off, or one like 100,110-119",
			 text);
}

static const char *const formats[] = { EXPORT_FORMAT_NAMES, "t42", "tti", NULL };
static const char *const kinds[] = { "text", "markdown", "feed", NULL };

static const struct option_row rows[] = {
	{ .name = "number",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .check = check_number,
	  .argument = "NNN",
	  .offset = offsetof(struct page_request, number_text),
	  .help = "where a text, a feed or a picture goes; otherwise the page to start at, or the "
		  "only one to convert" },
	{ .name = "title",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .argument = "TEXT",
	  .offset = offsetof(struct page_request, title),
	  .help = "the heading, and its name in the index" },
	{ .name = "from",
	  .fallback = "auto",
	  .word = "auto",
	  .type = OPTION_CHOICE,
	  .choices = kinds,
	  .offset = offsetof(struct page_request, from),
	  .help = "what to read it as" },
	{ .name = "add",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, add),
	  .help = "add these pages to the others, in place of their last edition" },
	{ .name = "name",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .argument = "NAME",
	  .offset = offsetof(struct page_request, name),
	  .help = "what to call the source or the subscription" },
	{ .name = "list",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, list),
	  .help = "list the sources of pages" },
	{ .name = "remove",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .argument = "NAME",
	  .offset = offsetof(struct page_request, remove),
	  .help = "remove a source, by its name or one of its pages; or all" },
	{ .name = "services",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, services),
	  .help = "list the public services, and the subscriptions" },
	{ .name = "subscribe",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .argument = "SERVICE",
	  .offset = offsetof(struct page_request, subscribe),
	  .help = "keep a service or a feed fresh, by its name or address" },
	{ .name = "unsubscribe",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .argument = "NAME",
	  .offset = offsetof(struct page_request, unsubscribe),
	  .help = "end a subscription, and remove its pages" },
	{ .name = "refresh",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, refresh),
	  .help = "fetch the subscriptions now" },
	{ .name = "watch",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, watch),
	  .help = "keep running, and follow the files as they change" },
	{ .name = "background",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, background),
	  .help = "load the pages, and leave the TV on the view that it has" },
	{ .name = "cycle",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .check = check_cycle,
	  .argument = "PAGES",
	  .offset = offsetof(struct page_request, cycle),
	  .help = "turn through these pages: all, or a list such as 100,110-119" },
	{ .name = "cycle-time",
	  .fallback = "auto",
	  .word = "auto",
	  .type = OPTION_NUMBER,
	  .min = 1,
	  .max = CYCLE_TIME_MAX,
	  .argument = "SECONDS",
	  .offset = offsetof(struct page_request, cycle_time),
	  .help = "how long the cycle shows each subpage" },
	{ .name = "level",
	  .fallback = "auto",
	  .word = "auto",
	  .type = OPTION_CHOICE,
	  .choices = page_level_names,
	  .offset = offsetof(struct page_request, level),
	  .help = "the presentation level" },
	{ .name = "region",
	  .fallback = "auto",
	  .word = "auto",
	  .type = OPTION_NUMBER,
	  .max = REGION_LAST,
	  .argument = "N",
	  .offset = offsetof(struct page_request, region),
	  .help = "the character sets of pages that state none" },
	{ .name = "pid",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .check = check_pid,
	  .argument = "PID",
	  .offset = offsetof(struct page_request, pid_text),
	  .help = "which Teletext to read from a transport stream" },
	DESTINATION_ROWS(struct page_request, formats),
	{ .name = "subpage",
	  .fallback = "all",
	  .word = "all",
	  .type = OPTION_NUMBER,
	  .min = 1,
	  .max = SUBPAGE_MAX,
	  .argument = "N",
	  .offset = offsetof(struct page_request, subpage),
	  .help = "convert only this one of the subpages, counting from 1" },
	{ .name = "reveal",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, reveal),
	  .help = "convert concealed text too" },
	{ .name = "loop",
	  .fallback = "off",
	  .offset = offsetof(struct page_request, loop),
	  .help = "with --as t42, go on for ever at the pace of a broadcast" },
};

const struct option_table page_flags = { rows, ARRAY_LEN(rows) };

static bool is_redirected(int fd)
{
	struct stat status;

	return fstat(fd, &status) == 0 &&
	       (S_ISFIFO(status.st_mode) || S_ISREG(status.st_mode) || S_ISSOCK(status.st_mode));
}

static bool can_be_watched(const char *path)
{
	struct stat status;

	if (!path || strcmp(path, "-") == 0 || load_is_link(path))
		return false;
	return stat(path, &status) < 0 || S_ISDIR(status.st_mode) || S_ISREG(status.st_mode);
}

static void gather_options(struct page_request *request)
{
	struct service_options *options = &request->options;
	unsigned guess = region_of_language(language_of_environment());

	options_init(options);
	if (request->region >= 0)
		options->region = (uint8_t)request->region;
	else if (request->path && guess != REGION_GUESSED)
		options->region = (uint8_t)guess;
	if (request->level >= 0)
		options->level = (uint8_t)request->level;
	text_copy(options->cycle, sizeof(options->cycle), request->cycle);
	options->cycle_seconds = (uint16_t)request->cycle_time;
}

/* As "news" is of "pages/200-news.md". */
static void find_stem(struct page_request *request)
{
	char path[PATH_MAX], *stem = request->stem;

	if (!request->path || strcmp(request->path, "-") == 0 || load_is_link(request->path) ||
	    strncmp(request->path, "/dev/", strlen("/dev/")) == 0)
		return;

	const char *name = strrchr(request->path, '/');

	name = name ? name + 1 : request->path;
	if (strspn(name, ".") == strlen(name) && realpath(request->path, path))
		name = basename(path);

	const char *digits = name + (*name == 'P' || *name == 'p'),
		   *dot = strrchr(name + !!*name, '.');

	if (strspn(digits, "0123456789") == 3 && digits[3] && strchr("-_ ", digits[3]))
		name = digits + 4;
	text_copy(
		stem,
		MIN(sizeof(request->stem), dot && dot > name ? (size_t)(dot - name) + 1 : SIZE_MAX),
		name);
}

void page_request_complete(struct page_request *request)
{
	if (!request->number)
		request->number = parse_number(request->number_text);
	request->pid = parse_pid(request->pid_text);
	find_stem(request);
	gather_options(request);
}

void page_request_document(const struct page_request *request, struct document *document)
{
	document_init(document);
	document->kind = (enum document_kind)request->from;
	document->title = *request->title ? request->title : NULL;
	document->name = *request->name		       ? request->name
			 : parse_number(request->stem) ? NULL
						       : request->stem;
	document->number = request->number;
}

/* Those of pages alone may be named by the output too. */
static void choose_format(struct destination *destination)
{
	const char *extension = strrchr(destination->path, '.');

	for (int format = FORMAT_T42; destination->format < 0 && extension && formats[format];
	     format++)
		if (strcasecmp(extension + 1, formats[format]) == 0)
			destination->format = format;
}

/* What is wrong with the flags together, or NULL. */
static const char *find_conflict(const struct page_request *request, bool converting)
{
	bool is_t42 = request->destination.format == FORMAT_T42;

	if (converting &&
	    (request->watch || request->background || request->add || *request->cycle))
		return "--add, --watch, --background and --cycle are for the TV: leave out --as "
		       "and -o";
	if (request->cycle_time && !*request->cycle)
		return "--cycle-time goes with --cycle";
	if ((request->pid || request->background) && !request->path)
		return "--pid and --background need a file, a folder or a pipe";
	if ((request->add || *request->title || *request->name || request->from >= 0) &&
	    !request->path)
		return "--add, --title, --name and --from need a file, a folder or a pipe";
	if (request->watch && !can_be_watched(request->path))
		return "--watch needs a file or a folder to follow";
	if (!converting && (request->subpage || request->reveal))
		return "--subpage and --reveal go with --as";
	if (converting && !request->path)
		return "--as needs a file, a folder or a link to convert";
	if (request->loop && !is_t42)
		return "--loop goes with --as t42";
	if (is_t42 && (request->subpage || request->reveal))
		return "T42 has whole pages: leave out --subpage and --reveal";
	return NULL;
}

static int count_errands(const struct page_request *request)
{
	return request->list + request->services + request->refresh + !!*request->remove +
	       !!*request->subscribe + !!*request->unsubscribe;
}

/* The jobs that read no pages from the caller. */
static int run_errand(const struct client *client, struct page_request *request)
{
	if (request->list)
		return sources_list(client);
	if (*request->remove)
		return sources_tell(client, PAGE_SOURCES_REMOVE, request->remove);
	if (request->services)
		return subscriptions_list();
	if (*request->subscribe)
		return subscriptions_add(client, request);
	return request->refresh ? subscriptions_refresh(client)
				: subscriptions_remove(client, request->unsubscribe);
}

int command_page(const struct client *client, char **words)
{
	struct page_request request = { 0 };

	if (arguments_parse(words, page_flags, &request, 0, 1) < 0)
		return EXIT_USAGE;

	bool converting = request.destination.format >= 0 || *request.destination.path;

	if (count_errands(&request) > 0 && (count_errands(&request) > 1 || words[0] || converting ||
					    request.watch || *request.cycle))
		return complain(EXIT_USAGE, "--list, --remove, --services, --subscribe, "
					    "--unsubscribe and --refresh each "
					    "stand alone, with no path");
	if (count_errands(&request) > 0)
		return run_errand(client, &request);
	request.path_implied = !words[0] && is_redirected(STDIN_FILENO);
	request.path = request.path_implied ? "-" : words[0];
	if (words[0] && !converting && !*request.number_text && parse_number(words[0]) &&
	    access(words[0], F_OK) < 0) {
		request.number = parse_number(words[0]);
		request.path = NULL;
	}
	page_request_complete(&request);
	choose_format(&request.destination);

	const char *conflict = find_conflict(&request, converting);

	if (conflict)
		return complain(EXIT_USAGE, "%s", conflict);
	if (request.destination.format == FORMAT_T42)
		return page_write_t42(&request);
	return converting ? page_convert(&request) : page_show(client, &request);
}
