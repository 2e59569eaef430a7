#include "client/page/fetch.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/process.h"
#include "base/text.h"

#define COPY "copy"
#define FRESH "fresh"
#define MESSAGES "messages"

#define GIT                                                                    \
	"git", "-c", "core.symlinks=false", "-c", "gc.autoDetach=false", "-c", \
		"http.lowSpeedLimit=1", "-c", "http.lowSpeedTime=60"
#define SVN                                                               \
	"svn", "--non-interactive", "--no-auth-cache", "--config-option", \
		"servers:global:http-timeout=60"

#define RUN(error, ...) run((const char *[]){ __VA_ARGS__, NULL }, error)

enum { MESSAGES_MAX = 1 << 20, OPEN_FOLDERS = 16 };

enum method { BY_NOTHING, BY_GIT, BY_SVN, BY_CURL, IN_PLACE };

static bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

/* Also steps over a prefix that names the method. */
static enum method method_of(const char **address)
{
	const char *url = *address;
	enum method named = starts_with(url, "git+")   ? BY_GIT
			    : starts_with(url, "svn+") ? BY_SVN
						       : BY_NOTHING;

	if (*url == '/')
		return IN_PLACE;
	*address = url += named ? strlen("git+") : 0;
	if (starts_with(url, "git://") || starts_with(url, "svn://"))
		return *url == 'g' ? BY_GIT : BY_SVN;
	if (!starts_with(url, "http://") && !starts_with(url, "https://"))
		return BY_NOTHING;
	if (named)
		return named;

	size_t size = strlen(url) - (url[strlen(url) - 1] == '/');

	if (strncmp(url + size - strlen(".git"), ".git", strlen(".git")) == 0)
		return BY_GIT;
	/* A file on a Subversion server is only a file. */
	return strstr(url, "/svn/") && !strchr(strrchr(url, '/'), '.') ? BY_SVN : BY_CURL;
}

int fetch_check(const char *address, struct error *error)
{
	if (method_of(&(const char *){ address }) != BY_NOTHING)
		return 0;
	return error_set(
		error, -EINVAL,
		"'%.60s' is no service that `tvcon page --services` lists, no address with http, "
		"https, git or svn, and no full path",
		address);
}

static int remove_one(const char *path, UNUSED const struct stat *status, UNUSED int kind,
		      UNUSED struct FTW *place)
{
	remove(path);
	return 0;
}

void fetch_remove(const char *path)
{
	nftw(path, remove_one, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

static _Noreturn void become(const char *const *words)
{
	int none = open("/dev/null", O_RDONLY | O_CLOEXEC);
	int messages = open(MESSAGES, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);

	if (none < 0 || messages < 0 || dup2(none, STDIN_FILENO) < 0 ||
	    dup2(messages, STDOUT_FILENO) < 0 || dup2(messages, STDERR_FILENO) < 0)
		_exit(EXIT_FAILURE);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){ FETCH_MAX_BYTES, FETCH_MAX_BYTES });
	setenv("GIT_TERMINAL_PROMPT", "0", 1);
	setenv("GIT_ALLOW_PROTOCOL", "http:https:git", 1);
	/* Without this, svn refuses names that are not ASCII. */
	setenv("LC_ALL", "C.UTF-8", 1);
	execvp(words[0], (char *const *)words);
	_exit(EXIT_CANNOT_RUN);
}

/* Its last line usually has the cause. */
static int explain(const char *program, int status, struct error *error)
{
	struct buffer messages = { 0 };
	struct text_lines lines = { .text = &messages };
	const char *last = "it failed without a word";

	if (status == EXIT_CANNOT_RUN)
		return error_set(error, -ENOENT, "cannot run %s: install the package %s", program,
				 strcmp(program, "svn") == 0 ? "subversion" : program);
	if (status == EXIT_SIGNALLED + SIGXFSZ)
		return error_set(error, -EFBIG, "the download passes the limit of %d MiB",
				 FETCH_MAX_BYTES >> 20);
	file_read(MESSAGES, MESSAGES_MAX, &messages, NULL);
	for (const char *line; (line = text_next_line(&lines));)
		if (starts_with(line, "fatal: ") || starts_with(line, program))
			last = line;
	error_format(error, "%s%s%s", starts_with(last, program) ? "" : program,
		     starts_with(last, program) ? "" : ": ", last);
	buffer_free(&messages);
	return -EIO;
}

static int run(const char *const *words, struct error *error)
{
	pid_t child = fork();
	int status;

	if (child == 0)
		become(words);
	if (child < 0 || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		return error_set(error, -EIO, "cannot start %s: %s", words[0], strerror(errno));
	return status == 0 ? 0 : explain(words[0], process_exit_code(status), error);
}

static int take_fresh(const char *path, struct error *error)
{
	fetch_remove(path);
	if (rename(FRESH, path) < 0)
		return error_set(error, -EIO, "cannot keep the download: %s", strerror(errno));
	return 0;
}

/* A server of plain files cannot give only the latest commit, so each step is tried both ways. */
static int fetch_git(const char *url, struct error *error)
{
	if (access(COPY "/.git", F_OK) == 0 &&
	    (RUN(error, GIT, "-C", COPY, "fetch", "--quiet", "--depth=1", "--", url, "HEAD") == 0 ||
	     RUN(error, GIT, "-C", COPY, "fetch", "--quiet", "--", url, "HEAD") == 0) &&
	    RUN(error, GIT, "-C", COPY, "reset", "--quiet", "--hard", "FETCH_HEAD") == 0)
		return 0;

	int result = RUN(error, GIT, "clone", "--quiet", "--depth=1", "--", url, FRESH);

	if (result < 0)
		result = RUN(error, GIT, "clone", "--quiet", "--", url, FRESH);
	return result < 0 ? result : take_fresh(COPY, error);
}

static int fetch_svn(const char *url, struct error *error)
{
	if (access(COPY "/.svn", F_OK) == 0 &&
	    RUN(error, SVN, "update", "--quiet", "--ignore-externals", COPY) == 0)
		return 0;

	int result = RUN(error, SVN, "checkout", "--quiet", "--ignore-externals", "--", url, FRESH);

	return result < 0 ? result : take_fresh(COPY, error);
}

/* The file keeps the ending that it has in the address, which may say what it is. */
static void add_ending(const char *url, struct buffer *path)
{
	const char *start = strstr(url, "://") + strlen("://"), *end = start + strcspn(start, "?#");
	const char *name = memrchr(start, '/', (size_t)(end - start));

	for (name = name ? memchr(name, '.', (size_t)(end - name)) : NULL;
	     name && name < end && path->size < NAME_MAX / 2; name++)
		buffer_add_byte(path, isalnum((uint8_t)*name) ? (uint8_t)*name : '.');
}

static int fetch_file(const char *url, const char *path, struct error *error)
{
	static const char agent[] = "tvcon/" TVCON_VERSION;
	struct stat status;
	/* A file that was fetched in the second in which it was written may have changed since. */
	bool is_dated = stat(path, &status) == 0 && status.st_mtime + 1 < status.st_ctime;
	int result = RUN(error, "curl", "--disable", "--silent", "--show-error", "--fail",
			 "--location", "--globoff", "--proto", "=http,https", "--proto-redir",
			 "=http,https", "--compressed", "--connect-timeout", "60", "--speed-time",
			 "60", "--speed-limit", "1", "--user-agent", agent, "--remote-time",
			 "--output", FRESH, "--url", url, is_dated ? "--time-cond" : NULL, path);

	/* If nothing has changed, it writes no file. */
	if (result < 0 || (is_dated && access(FRESH, F_OK) < 0))
		return result;
	return take_fresh(path, error);
}

int fetch(const char *address, struct buffer *path, struct error *error)
{
	enum method method = method_of(&address);

	if (method == BY_NOTHING)
		return fetch_check(address, error);
	buffer_add_text(path, method == IN_PLACE ? address : COPY);
	if (method == BY_CURL)
		add_ending(address, path);
	fetch_remove(FRESH);

	int result = method == BY_GIT	 ? fetch_git(address, error)
		     : method == BY_SVN	 ? fetch_svn(address, error)
		     : method == BY_CURL ? fetch_file(address, buffer_text(path), error)
					 : 0;

	fetch_remove(FRESH);
	return result;
}
