/* The commands that are one request and one answer. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "client/arguments.h"
#include "client/connection.h"
#include "client/save.h"
#include "client/source.h"
#include "settings/settings.h"
#include "settings/views.h"

static const struct option_table no_flags;

/* For a command whose only flag is one switch. */
static int parse_with_switch(char **words, const char *name, const char *help, bool *on, int min,
			     int max)
{
	const struct option_row row = { .name = name, .fallback = "off", .help = help };

	return arguments_parse(words, (struct option_table){ &row, 1 }, on, min, max);
}

static int call_and_print(const struct client *client, const char *const *words, int voucher)
{
	struct buffer answer = { 0 };
	int status = connection_call(client, words, voucher, &answer);

	if (status == EXIT_SUCCESS)
		status = save_bytes("", &answer);
	buffer_free(&answer);
	return status;
}

int command_status(const struct client *client, char **words)
{
	bool json;

	if (parse_with_switch(words, "json", "print one JSON object", &json, 0, 0) < 0)
		return EXIT_USAGE;
	return call_and_print(client, (const char *[]){ "status", json ? "json" : "text", NULL },
			      -1);
}

int command_view(const struct client *client, char **words)
{
	if (arguments_parse(words, no_flags, NULL, 1, 1) < 0)
		return EXIT_USAGE;
	return call_and_print(client, (const char *[]){ "view", words[0], NULL }, -1);
}

int command_screen(const struct client *client, char **words)
{
	struct flags {
		struct destination destination;
		int view;
	} flags;
	static const char *const views[] = { MAIN_VIEWS(VIEW_NAME) NULL };
	static const struct option_row rows[] = {
		DESTINATION_ROWS(struct flags, export_format_names),
		{ .name = "view",
		  .fallback = "auto",
		  .word = "auto",
		  .type = OPTION_CHOICE,
		  .choices = views,
		  .offset = offsetof(struct flags, view),
		  .help = "the view to read; auto is the one showing" },
	};
	struct buffer screen = { 0 };

	if (arguments_parse(words, (struct option_table){ rows, ARRAY_LEN(rows) }, &flags, 0, 0) <
	    0)
		return EXIT_USAGE;

	enum export_format format = save_format(&flags.destination);
	int status =
		connection_call(client,
				(const char *[]){ "screen", export_format_names[format],
						  flags.view < 0 ? NULL : views[flags.view], NULL },
				-1, &screen);

	if (status == EXIT_SUCCESS)
		status = save_export(flags.destination.path, format, &screen);
	buffer_free(&screen);
	return status;
}

int command_notify(const struct client *client, char **words)
{
	static const struct option_row row = { .name = "seconds",
					       .fallback = "5",
					       .type = OPTION_NUMBER,
					       .argument = "N",
					       .min = 1,
					       .max = 3600,
					       .help = "how long it shows" };
	struct buffer text = { 0 };
	char number[16];
	int seconds;

	if (arguments_parse(words, (struct option_table){ &row, 1 }, &seconds, 1, INT_MAX) < 0)
		return EXIT_USAGE;
	for (; *words; words++)
		buffer_printf(&text, "%s%s", *words, words[1] ? " " : "");
	snprintf(number, sizeof(number), "%d", seconds);

	int status = call_and_print(
		client, (const char *[]){ "notify", buffer_text(&text), number, NULL }, -1);

	buffer_free(&text);
	return status;
}

static int call_without_words(const struct client *client, char **words, const char *name)
{
	if (arguments_parse(words, no_flags, NULL, 0, 0) < 0)
		return EXIT_USAGE;
	return call_and_print(client, (const char *[]){ name, NULL }, -1);
}

int command_lock(const struct client *client, char **words)
{
	return call_without_words(client, words, "lock");
}

int command_blank(const struct client *client, char **words)
{
	return call_without_words(client, words, "blank");
}

int command_wake(const struct client *client, char **words)
{
	return call_without_words(client, words, "wake");
}

int command_get(const struct client *client, char **words)
{
	if (arguments_parse(words, no_flags, NULL, 0, 1) < 0)
		return EXIT_USAGE;
	return call_and_print(client, (const char *[]){ "get", words[0], NULL }, -1);
}

/*
 * The daemon is in another folder, so it needs the whole path of a file. Links are not followed:
 * one to a serial port may lead to another port tomorrow.
 */
static const char *locate(const char *key, const char *value, struct buffer *path)
{
	bool is_file = strcasecmp(key, "font") == 0 || strcasecmp(key, "glyphs") == 0 ||
		       strcasecmp(key, "serial") == 0 || strcasecmp(key, "wallpaper") == 0 ||
		       (strcasecmp(key, "palette") == 0 && strpbrk(value, "/."));
	char folder[PATH_MAX];

	if (!is_file || !*value || *value == '/' || !getcwd(folder, sizeof(folder)))
		return value;
	buffer_printf(path, "%s/%s", folder, strncmp(value, "./", 2) == 0 ? value + 2 : value);
	return path->failed ? value : path->data;
}

/*
 * A socket that holds the request and that the kernel knows we made, so that the monitor need not
 * take the worker's word for who asked. Returns -1 on failure.
 */
static int make_voucher(const char *key, const char *value, bool save)
{
	struct buffer request = { 0 };
	int pair[2];

	if (socketpair(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0, pair) < 0)
		return -1;
	buffer_add(&request, key, strlen(key) + 1);
	buffer_add(&request, value, strlen(value) + 1);
	if (save)
		buffer_add(&request, "save", sizeof("save"));
	if (request.failed || send(pair[0], request.data, request.size, MSG_DONTWAIT) < 0)
		file_close(&pair[1]);
	close(pair[0]);
	buffer_free(&request);
	return pair[1];
}

int request_set(const struct client *client, const char *key, const char *value, bool save)
{
	int voucher = make_voucher(key, value, save);

	if (voucher < 0)
		return complain(EXIT_FAILURE, "cannot make the request: %s", strerror(errno));

	int status = call_and_print(
		client, (const char *[]){ "set", key, value, save ? "save" : NULL, NULL }, voucher);

	close(voucher);
	return status;
}

int command_set(const struct client *client, char **words)
{
	struct buffer path = { 0 };
	struct error warning;
	bool save;

	if (parse_with_switch(words, "save", "also write it to the settings file", &save, 2, 2) < 0)
		return EXIT_USAGE;

	const char *value = locate(words[0], words[1], &path);
	int status = request_set(client, words[0], value, save);

	if (status == EXIT_SUCCESS && settings_warn(words[0], value, &warning))
		complain(0, "%s", warning.text);
	buffer_free(&path);
	return status;
}

int command_copy(const struct client *client, char **words)
{
	struct connection connection;
	struct source source;
	char bytes[MESSAGE_MAX];
	ssize_t got = 0;

	if (arguments_parse(words, (struct option_table){ 0 }, NULL, 0, 1) < 0)
		return EXIT_USAGE;
	if (!source_open(&source, words[0]))
		return EXIT_FAILURE;

	int status = connection_open(&connection, client, (const char *[]){ "copy", NULL });

	while (status == EXIT_SUCCESS && (got = source_read(&source, bytes, sizeof(bytes))) > 0)
		status = connection_send(&connection, MESSAGE_DATA, bytes, (size_t)got);
	if (status == EXIT_SUCCESS)
		status = got < 0 ? EXIT_FAILURE : connection_finish(&connection, NULL);
	connection_close(&connection);
	source_close(&source);
	return status;
}

int command_paste(const struct client *client, char **words)
{
	return call_without_words(client, words, "paste");
}
