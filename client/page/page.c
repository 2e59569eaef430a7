/* tvcon page [PATH] [--number NNN] [--watch] [--as FORMAT [-o FILE] [--subpage N] [--reveal]] */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/arguments.h"
#include "client/page/load.h"
#include "client/page/request.h"

enum { SUBPAGE_MAX = 99999 };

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
	DESTINATION_ROWS(struct page_request),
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
	if (request.watch && converting)
		return complain(EXIT_USAGE, "--watch is for the TV: leave out --as and -o");
	if (request.watch && !can_be_watched(request.path))
		return complain(EXIT_USAGE, "--watch needs a file or a folder to follow");
	if (!converting && (request.subpage || request.reveal))
		return complain(EXIT_USAGE, "--subpage and --reveal go with --as");
	if (converting && !request.path)
		return complain(EXIT_USAGE, "--as needs a file, a folder or a link to convert");
	return converting ? page_convert(&request) : page_show(client, &request);
}
