/* tvcon page: its flags, and which of its jobs they ask for. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/language.h"
#include "base/text.h"
#include "client/arguments.h"
#include "client/page/load.h"
#include "client/page/request.h"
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

static const char *const formats[] = { EXPORT_FORMAT_NAMES, "t42", NULL };

enum { FORMAT_T42 = ARRAY_LEN(formats) - 2 };

static const struct option_row rows[] = {
	{ .name = "number",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .check = check_number,
	  .argument = "NNN",
	  .offset = offsetof(struct page_request, number_text),
	  .help = "the page to start at, or the only one to convert" },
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

static bool wants_t42(const struct destination *destination)
{
	const char *extension = strrchr(destination->path, '.');

	if (destination->format >= 0)
		return destination->format == FORMAT_T42;
	return extension && strcasecmp(extension + 1, formats[FORMAT_T42]) == 0;
}

int command_page(const struct client *client, char **words)
{
	struct page_request request = { 0 };

	if (arguments_parse(words, (struct option_table){ rows, ARRAY_LEN(rows) }, &request, 0, 1) <
	    0)
		return EXIT_USAGE;

	bool converting = request.destination.format >= 0 || *request.destination.path;

	request.number = parse_number(request.number_text);
	request.path_implied = !words[0] && is_redirected(STDIN_FILENO);
	request.path = request.path_implied ? "-" : words[0];
	if (words[0] && !converting && !request.number && parse_number(words[0]) &&
	    access(words[0], F_OK) < 0) {
		request.number = parse_number(words[0]);
		request.path = NULL;
	}
	request.pid = parse_pid(request.pid_text);
	gather_options(&request);
	if (converting && (request.watch || request.background || *request.cycle))
		return complain(
			EXIT_USAGE,
			"--watch, --background and --cycle are for the TV: leave out --as and -o");
	if (request.cycle_time && !*request.cycle)
		return complain(EXIT_USAGE, "--cycle-time goes with --cycle");
	if ((request.pid || request.background) && !request.path)
		return complain(EXIT_USAGE,
				"--pid and --background need a file, a folder or a pipe");
	if (request.watch && !can_be_watched(request.path))
		return complain(EXIT_USAGE, "--watch needs a file or a folder to follow");
	if (!converting && (request.subpage || request.reveal))
		return complain(EXIT_USAGE, "--subpage and --reveal go with --as");
	if (converting && !request.path)
		return complain(EXIT_USAGE, "--as needs a file, a folder or a link to convert");
	if (request.loop && !wants_t42(&request.destination))
		return complain(EXIT_USAGE, "--loop goes with --as t42");
	if (wants_t42(&request.destination) && (request.subpage || request.reveal))
		return complain(EXIT_USAGE,
				"T42 has whole pages: leave out --subpage and --reveal");
	if (wants_t42(&request.destination))
		return page_write_t42(&request);
	return converting ? page_convert(&request) : page_show(client, &request);
}
