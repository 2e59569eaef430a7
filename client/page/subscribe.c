#include "client/page/subscribe.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "client/child.h"
#include "client/page/fetch.h"
#include "client/page/load.h"
#include "client/page/sources.h"
#include "daemon/common/protocol_page.h"
#include "teletext/record.h"
#include "teletext/service.h"

#define FOLDER_VARIABLE "TVCON_SUBSCRIPTIONS"
#define USER "tvcon-fetch"
#define UNIT "tvcon-fetch.service"
#define TIMER "tvcon-fetch.timer"

/* In each subscription's own folder: its last good pages, their title, its last fault and its
 * download. */
#define PAGES "pages"
#define FAULT "fault"
#define TITLE "title"
#define WORK "work"

#define CEEFAX "svn+https://internal.nathanmediaservices.co.uk/svn/ceefax/"

enum { NAME_LENGTH_MAX = 60, FILE_MAX = 64 << 10 };

static const struct known {
	const char *name, *title, *address;
} known[] = {
	{ "artfax", "Artfax", "git+https://github.com/teletexx/service-artfax" },
	{ "ceefax", "Ceefax Worldwide", CEEFAX "Worldwide" },
	{ "ceefax-east", "Ceefax East", CEEFAX "East" },
	{ "ceefax-east-midlands", "Ceefax East Midlands", CEEFAX "EastMidlands" },
	{ "ceefax-london", "Ceefax London", CEEFAX "London" },
	{ "ceefax-northern-ireland", "Ceefax Northern Ireland", CEEFAX "NorthernIreland" },
	{ "ceefax-scotland", "Ceefax Scotland", CEEFAX "Scotland" },
	{ "ceefax-south", "Ceefax South", CEEFAX "South" },
	{ "ceefax-south-west", "Ceefax South West", CEEFAX "SouthWest" },
	{ "ceefax-wales", "Ceefax Wales", CEEFAX "Wales" },
	{ "ceefax-west", "Ceefax West", CEEFAX "West" },
	{ "ceefax-yorks", "Ceefax Yorks and Lincs", CEEFAX "Yorks&Lincs" },
	{ "chunkytext", "Chunkytext", "https://zxnet.co.uk/git/cf.git" },
	{ "nemetext", "Nemetext", "https://github.com/JamieNemeth/nemetext.git" },
	{ "spark", "SPARK", "https://github.com/ZXGuesser/spark-teletext.git" },
	{ "teefax", "Teefax", "svn+http://teastop.plus.com/svn/teletext/" },
	{ "webfax", "Webfax 1", "https://github.com/Webfax-Teletext/Webfax-Teletext.git" },
	{ "webfax-2", "Webfax 2", "https://github.com/Webfax-Teletext/Webfax2-Teletext.git" },
};

/* The flags that a subscription's file keeps. */
static const char *const kept_flags[] = {
	"subscribe", "number", "title", "from", "level", "region"
};

struct path {
	char text[PATH_MAX];
};

static const char *own_folder(void)
{
	const char *folder = getenv(FOLDER_VARIABLE);

	return folder && *folder ? folder : NULL;
}

static struct path file_of(const char *name)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), "%s/%s",
		 own_folder() ? own_folder() : "/etc/tvcon/subscriptions", name);
	return path;
}

/* With no name, the folder of them all. */
static struct path state_of(const char *name, const char *file)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), "%s%s/%s%s%s",
		 own_folder() ? own_folder() : "/var/lib/" USER, own_folder() ? "/.state" : "",
		 name, *file ? "/" : "", file);
	return path;
}

static bool has_systemd(void)
{
	return !own_folder() && access("/run/systemd/system", F_OK) == 0;
}

static bool is_name(const char *name)
{
	size_t size = 0;

	while (isalnum((uint8_t)name[size]) ||
	       (size > 0 && name[size] && strchr("._-", name[size])))
		size++;
	return size > 0 && size <= NAME_LENGTH_MAX && !name[size];
}

static int is_subscription(const struct dirent *entry)
{
	return is_name(entry->d_name);
}

/* Returns the worst exit status of the calls. */
static int for_each_in(const char *folder,
		       int (*visit)(const struct client *client, const char *name),
		       const struct client *client)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, is_subscription, alphasort), worst = EXIT_SUCCESS;

	if (count < 0)
		return errno == ENOENT ? EXIT_SUCCESS
				       : complain(EXIT_FAILURE, "cannot read %s: %s", folder,
						  strerror(errno));
	for (int i = 0; i < count; i++) {
		int status = visit(client, entries[i]->d_name);

		worst = MAX(worst, status);
		free(entries[i]);
	}
	free(entries);
	return worst;
}

static int read_subscription(const char *name, struct page_request *request, struct error *error)
{
	struct buffer bytes = { 0 }, text = { 0 };
	struct text_lines lines = { .text = &text };
	int result = file_read(file_of(name).text, FILE_MAX, &bytes, error);

	*request = (struct page_request){ 0 };
	option_set_defaults(page_flags, request);
	text_normalise(buffer_text(&bytes), bytes.size, &text);
	for (char *line; result == 0 && (line = text_next_line(&lines));) {
		char *value = strchr(line = text_trim(line), '=');
		const struct option_row *row = NULL;

		if (!*line || *line == '#')
			continue;
		error_format(error, "expected `flag = value`");
		if (value) {
			*value = '\0';
			row = option_find(page_flags, text_trim(line), error);
		}
		result = row ? option_parse(row, request, text_trim(value + 1), error) : -EINVAL;
		if (result < 0)
			error_prefix(error, "%s: line %d", file_of(name).text, lines.number);
	}
	buffer_free(&bytes);
	buffer_free(&text);
	text_copy(request->name, sizeof(request->name), name);
	request->path = request->name;
	request->add = true;
	request->watch = false;
	page_request_complete(request);
	return result;
}

/* What is in that folder is the fetching user's, so root follows no link there. */
static bool read_state(const char *name, const char *file, size_t limit, struct buffer *out,
		       time_t *changed)
{
	int folder = open(state_of(name, "").text, O_PATH | O_DIRECTORY | O_CLOEXEC | O_NOFOLLOW);
	int fd = openat(folder, file, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY);
	struct stat status;
	bool is_read = fd >= 0 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
		       (!out || file_read_fd(fd, file, limit, out, NULL) == 0);

	if (is_read && changed)
		*changed = status.st_mtime;
	file_close(&fd);
	file_close(&folder);
	return is_read;
}

static bool read_fault(const char *name, struct error *fault)
{
	struct buffer text = { 0 };
	bool has_failed = read_state(name, FAULT, FILE_MAX, &text, NULL);

	error_format(fault, "%s", buffer_text(&text));
	buffer_free(&text);
	return has_failed;
}

static int print_subscription(UNUSED const struct client *client, const char *name)
{
	struct error fault;
	time_t changed;

	if (read_state(name, PAGES, 0, NULL, &changed))
		printf("  %-24s pages are %s old\n", name, age_since(changed).text);
	else
		printf("  %-24s no pages yet\n", name);
	if (read_fault(name, &fault))
		printf("    %s\n", fault.text);
	return EXIT_SUCCESS;
}

static int count_as_failure(UNUSED const struct client *client, UNUSED const char *name)
{
	return EXIT_FAILURE;
}

static bool has_subscriptions(void)
{
	return for_each_in(file_of("").text, count_as_failure, NULL) != EXIT_SUCCESS;
}

int subscriptions_list(void)
{
	puts("Public services, for `sudo tvcon page --subscribe NAME`:");
	for (size_t i = 0; i < ARRAY_LEN(known); i++)
		printf("  %-24s %-24s needs %s\n", known[i].name, known[i].title,
		       strncmp(known[i].address, "svn+", 4) == 0 ? "svn" : "git");
	puts(has_subscriptions() ? "\nSubscribed:" : "\nThere are no subscriptions.");
	return for_each_in(file_of("").text, print_subscription, NULL);
}

/* One subscription on its way from its server to the disk. */
struct edition {
	const char *name;
	struct page_request request;
	struct page_map map;
	struct buffer records, warnings;
};

static int take_page(void *user, const struct page *page, struct error *error)
{
	struct buffer *records = &((struct edition *)user)->records;

	record_add(records, page);
	if (records->failed || records->size > SERVICE_MAX_BYTES)
		return error_set(error, -EFBIG, "the pages pass the limit of %d MiB for a service",
				 SERVICE_MAX_BYTES >> 20);
	return 0;
}

static void take_warning(void *user, const char *text)
{
	buffer_printf(&((struct edition *)user)->warnings, "%s\n", text);
}

static unsigned place(void *map, int count)
{
	return page_map_place(map, count);
}

/* Pages that have not changed are not written again, which spares a memory card. */
static int store(struct edition *edition, struct error *error)
{
	struct text_lines lines = { .text = &edition->warnings };
	const struct buffer *records = &edition->records;
	struct buffer old = { 0 };
	bool is_same = file_read("../" PAGES, SERVICE_MAX_BYTES, &old, NULL) == 0 &&
		       old.size == records->size &&
		       memcmp(buffer_text(&old), buffer_text(records), old.size) == 0;

	buffer_free(&old);
	if (is_same && utimensat(AT_FDCWD, "../" PAGES, NULL, 0) == 0)
		return 0;
	for (const char *line; (line = text_next_line(&lines));)
		complain(0, "%s: %s", edition->name, line);
	return file_replace("../" PAGES, records->data, records->size, error);
}

static int read_download(struct edition *edition, const char *path, struct error *error)
{
	struct document document;
	const struct loader loader = {
		.sink = { .user = edition, .page = take_page, .warn = take_warning },
		.choices.documents = &document.format,
		.skips_links = *path != '/'
	};

	page_request_document(&edition->request, &document);
	document.place = place;
	document.user = &edition->map;

	int result = load_path(&loader, path, error);

	if (result == 0)
		result = store(edition, error);
	if (result == 0 && document.is_made)
		file_replace("../" TITLE, document.heading, strlen(document.heading), NULL);
	return result;
}

/* A copy from another address is no start for this one. */
static int enter_work(const char *address)
{
	struct buffer last = { 0 };

	if (file_read(WORK "/address", FILE_MAX, &last, NULL) < 0 ||
	    strcmp(buffer_text(&last), address) != 0) {
		fetch_remove(WORK);
		mkdir(WORK, 0700);
		file_replace(WORK "/address", address, strlen(address), NULL);
	}
	buffer_free(&last);
	return chdir(WORK);
}

static int download(void *user)
{
	struct edition *edition = user;
	struct buffer path = { 0 };
	struct error error;

	mkdir(edition->name, 0755);
	if (chdir(edition->name) < 0 || enter_work(edition->request.subscribe) < 0)
		return complain(EXIT_FAILURE, "cannot use %s: %s",
				state_of(edition->name, WORK).text, strerror(errno));

	int result = fetch(edition->request.subscribe, &path, &error);

	if (result == 0)
		result = read_download(edition, buffer_text(&path), &error);
	buffer_free(&path);
	if (result == 0) {
		unlink("../" FAULT);
		return EXIT_SUCCESS;
	}
	file_replace("../" FAULT, error.text, strlen(error.text), NULL);
	return complain(EXIT_FAILURE, "%s: %s", edition->name, error.text);
}

static const struct passwd *fetching_account(void)
{
	const struct passwd *account = getpwnam(USER);

	return account ? account : getpwnam("nobody");
}

static bool drop_root(void)
{
	const struct passwd *account = fetching_account();

	return geteuid() != 0 || (account && account->pw_uid != 0 && setgroups(0, NULL) == 0 &&
				  setgid(account->pw_gid) == 0 && setuid(account->pw_uid) == 0);
}

static void end_session(UNUSED int signal)
{
	kill(0, SIGKILL);
}

/*
 * Runs a job in the folder of states, never as root, and without a terminal. It and all that it has
 * started are ended when its time is up, or when we are.
 */
static int run_apart(int (*job)(void *user), void *user)
{
	int status;

	fflush(NULL);

	pid_t child = fork();

	if (child == 0) {
		char folder[PATH_MAX];

		if (setsid() < 0 || chdir(state_of("", "").text) < 0 ||
		    !getcwd(folder, sizeof(folder)) || !drop_root())
			_exit(complain(EXIT_FAILURE, "cannot work in %s without privileges: %s",
				       state_of("", "").text, strerror(errno)));
		umask(022);
		setenv("HOME", folder, 1);
		unsetenv("XDG_CONFIG_HOME");
		signal(SIGALRM, end_session);
		prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
		prctl(PR_SET_PDEATHSIG, SIGALRM);
		alarm(FETCH_SECONDS);
		_exit(job(user));
	}
	if (child < 0 || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		return complain(EXIT_FAILURE, "cannot start a download: %s", strerror(errno));
	return process_exit_code(status);
}

static int note_interruption(void *name)
{
	struct error fault;

	error_format(&fault, "the download was ended, or passed the limit of %d minutes",
		     FETCH_SECONDS / 60);
	if (chdir(name) == 0)
		file_replace(FAULT, fault.text, strlen(fault.text), NULL);
	return complain(EXIT_FAILURE, "%s: %s", (const char *)name, fault.text);
}

/* Gives the daemon the pages that are on the disk, if there are any. */
static int send_stored(const struct client *client, struct page_request request)
{
	struct buffer records = { 0 }, title = { 0 };
	struct error fault;
	int status = EXIT_SUCCESS;

	request.records = &records;
	if (!*request.title && read_state(request.name, TITLE, PAGE_NAME_MAX, &title, NULL))
		text_copy(request.title, sizeof(request.title), buffer_text(&title));
	if (read_state(request.name, PAGES, SERVICE_MAX_BYTES, &records, &request.updated))
		status = page_show(client, &request);
	if (status == EXIT_SUCCESS && read_fault(request.name, &fault))
		status = sources_tell(client, PAGE_SOURCES_FAILED,
				      source_key_of(request.name, PAGE_NONE).text);
	buffer_free(&records);
	buffer_free(&title);
	return status;
}

/* After a boot, the old pages come first, as the network may be slow or not there. */
static int restore(const struct client *client, const char *name)
{
	struct page_request request;
	struct page_map map = { 0 };
	struct error error;

	if (read_subscription(name, &request, &error) < 0 ||
	    page_map_read(&map, client, source_key_of(name, PAGE_NONE)) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	return page_map_has_own(&map) ? EXIT_SUCCESS : send_stored(client, request);
}

static int renew(const struct client *client, const char *name)
{
	struct edition edition = { .name = name };
	struct source_key key = source_key_of(name, PAGE_NONE);
	struct error error;

	if (read_subscription(name, &edition.request, &error) < 0)
		return complain(EXIT_FAILURE, "%s", error.text);
	/* Without a daemon, a new edition would not know where the last one was. */
	if (page_map_read(&edition.map, client, key) != EXIT_SUCCESS)
		return EXIT_FAILURE;

	int status = run_apart(download, &edition);

	if (status > EXIT_SIGNALLED)
		run_apart(note_interruption, (void *)name);
	if (status == EXIT_SUCCESS)
		return send_stored(client, edition.request);
	sources_tell(client, PAGE_SOURCES_FAILED, key.text);
	return EXIT_FAILURE;
}

static int remove_state(void *name)
{
	fetch_remove(name);
	return EXIT_SUCCESS;
}

static int prune(const struct client *client, const char *name)
{
	if (access(file_of(name).text, F_OK) == 0 || errno != ENOENT)
		return EXIT_SUCCESS;

	int status = sources_tell(client, PAGE_SOURCES_DROP, source_key_of(name, PAGE_NONE).text);

	return status == EXIT_SUCCESS ? run_apart(remove_state, (void *)name) : status;
}

static int refresh_here(const struct client *client)
{
	const struct path folder = state_of("", "");
	const struct passwd *account = geteuid() == 0 ? fetching_account() : NULL;
	bool is_new = mkdir(folder.text, 0755) == 0;
	int fd = open(folder.text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd < 0 || (is_new && account && fchown(fd, account->pw_uid, account->pw_gid) < 0) ||
	    access(folder.text, W_OK) < 0 || flock(fd, LOCK_EX) < 0) {
		complain(0, "cannot use %s: %s; try it with sudo", folder.text, strerror(errno));
		file_close(&fd);
		return EXIT_FAILURE;
	}

	int pruned = for_each_in(folder.text, prune, client);

	for_each_in(file_of("").text, restore, client);

	int renewed = for_each_in(file_of("").text, renew, client);

	close(fd);
	return MAX(pruned, renewed);
}

static int systemctl(const char *const *words)
{
	struct child child;
	sigset_t before;

	sigprocmask(SIG_BLOCK, NULL, &before);

	int status = child_start(&child, (char **)words, false);

	if (status == EXIT_SUCCESS)
		status = child_wait(&child);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return status == EXIT_SUCCESS ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* A run that is under way has read the subscriptions already, so it is not enough to start one. */
static int run_unit(void)
{
	return systemctl((const char *[]){ "systemctl", "restart", UNIT, NULL });
}

static int report_fault(UNUSED const struct client *client, const char *name)
{
	struct error fault;

	return read_fault(name, &fault) ? complain(EXIT_FAILURE, "%s: %s", name, fault.text)
					: EXIT_SUCCESS;
}

int subscriptions_refresh(const struct client *client)
{
	if (!has_systemd() || geteuid() != 0)
		return refresh_here(client);
	return run_unit() == EXIT_SUCCESS ? for_each_in(file_of("").text, report_fault, client)
					  : EXIT_FAILURE;
}

/* Its host and its path, or a folder's own name; never a password or a query. */
static void name_after(const char *address, char name[NAME_LENGTH_MAX + 1])
{
	const char *at =
		*address == '/' ? strrchr(address, '/') : strstr(address, "://") + strlen("://");
	const char *user = memrchr(at, '@', strcspn(at, "/"));
	size_t size = 0;

	for (at = user ? user + 1 : at; *at && !strchr("?#", *at) && size < NAME_LENGTH_MAX; at++)
		if (isalnum((uint8_t)*at) || (size > 0 && isalnum((uint8_t)name[size - 1])))
			name[size++] = isalnum((uint8_t)*at) || *at == '.' ? *at : '-';
	while (size > 0 && !isalnum((uint8_t)name[size - 1]))
		size--;
	name[size] = '\0';
}

/* Turns the name of a service, or a relative path, into an address; and sees to its name. */
static int resolve(struct page_request *request, struct error *error)
{
	struct page_request other;
	char path[PATH_MAX];
	bool is_named = *request->name;

	for (size_t i = 0; i < ARRAY_LEN(known); i++) {
		if (strcasecmp(request->subscribe, known[i].name) != 0)
			continue;
		text_copy(request->subscribe, sizeof(request->subscribe), known[i].address);
		if (!*request->name)
			text_copy(request->name, sizeof(request->name), known[i].name);
		if (!*request->title)
			text_copy(request->title, sizeof(request->title), known[i].title);
	}
	if (realpath(request->subscribe, path) &&
	    !text_copy(request->subscribe, sizeof(request->subscribe), path))
		return error_set(error, -EINVAL, "that path is longer than %d bytes",
				 OPTION_TEXT_MAX - 1);
	if (fetch_check(request->subscribe, error) < 0)
		return -EINVAL;
	if (!*request->name)
		name_after(request->subscribe, request->name);
	if (!is_name(request->name))
		return error_set(error, -EINVAL,
				 "give it a --name of up to %d letters, digits, dots and dashes",
				 NAME_LENGTH_MAX);
	if (!is_named && read_subscription(request->name, &other, NULL) == 0 &&
	    strcmp(other.subscribe, request->subscribe) != 0)
		return error_set(error, -EINVAL,
				 "another subscription is called %s: give this one a --name",
				 request->name);
	return 0;
}

/* An address may hold a password, so only the fetching user may read it. */
static int write_subscription(const struct page_request *request, struct error *error)
{
	const struct passwd *account = own_folder() ? NULL : getpwnam(USER);
	const struct path path = file_of(request->name);
	struct page_request defaults;
	struct buffer text = { 0 };

	option_set_defaults(page_flags, &defaults);
	for (size_t i = 0; i < ARRAY_LEN(kept_flags); i++) {
		const struct option_row *row = option_find(page_flags, kept_flags[i], NULL);
		size_t start = text.size;

		if (option_equal(row, request, &defaults))
			continue;
		buffer_printf(&text, "%s = ", row->name);
		option_format(row, request, &text);
		for (char *end; (end = strpbrk(buffer_text(&text) + start, "\r\n"));)
			*end = ' ';
		buffer_add_byte(&text, '\n');
	}
	if (!own_folder())
		mkdir("/etc/tvcon", 0755);
	mkdir(file_of("").text, 0755);

	int fd = open(path.text, O_WRONLY | O_CREAT | O_CLOEXEC, 0640);
	int result = fd >= 0 && (!account ||
				 (fchown(fd, 0, account->pw_gid) == 0 && fchmod(fd, 0640) == 0))
			     ? file_replace(path.text, buffer_text(&text), text.size, error)
			     : error_set(error, -EIO, "cannot write %s: %s; try it with sudo",
					 path.text, strerror(errno));

	file_close(&fd);
	buffer_free(&text);
	return result;
}

int subscriptions_add(const struct client *client, struct page_request *request)
{
	struct error error;

	if (resolve(request, &error) < 0)
		return complain(EXIT_USAGE, "%s", error.text);
	if (write_subscription(request, &error) < 0)
		return complain(EXIT_FAILURE, "%s", error.text);
	if (!has_systemd())
		refresh_here(client);
	else if (systemctl((const char *[]){ "systemctl", "--quiet", "enable", UNIT, TIMER,
					     NULL }) != EXIT_SUCCESS ||
		 run_unit() != EXIT_SUCCESS ||
		 systemctl((const char *[]){ "systemctl", "start", TIMER, NULL }) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	else
		report_fault(client, request->name);
	if (read_fault(request->name, &error) || !read_state(request->name, PAGES, 0, NULL, NULL))
		return complain(
			EXIT_FAILURE,
			"%s is subscribed, but has not been fetched; it will be tried again, "
			"unless you run `tvcon page --unsubscribe %s`",
			request->name, request->name);
	printf("Subscribed to %s. `tvcon page --list` shows its pages.\n", request->name);
	if (!has_systemd())
		puts("To keep it fresh, run `tvcon page --refresh` from cron.");
	return EXIT_SUCCESS;
}

int subscriptions_remove(const struct client *client, const char *name)
{
	if (!is_name(name) || access(file_of(name).text, F_OK) < 0)
		return complain(
			EXIT_FAILURE,
			"no subscription is called '%.60s': `tvcon page --services` lists them",
			name);
	if (unlink(file_of(name).text) < 0)
		return complain(EXIT_FAILURE, "cannot remove %s: %s; try it with sudo",
				file_of(name).text, strerror(errno));
	if (!has_systemd())
		return prune(client, name);

	int status = run_unit();

	if (status == EXIT_SUCCESS && !has_subscriptions())
		status = systemctl((const char *[]){ "systemctl", "--quiet", "disable", "--now",
						     UNIT, TIMER, NULL });
	return status;
}
