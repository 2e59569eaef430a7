/* tvcon copy [FILE], and tvcon paste */
#include <stdlib.h>

#include "client/arguments.h"
#include "client/connection.h"
#include "client/save.h"
#include "client/source.h"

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
	struct buffer text = { 0 };

	if (arguments_parse(words, (struct option_table){ 0 }, NULL, 0, 0) < 0)
		return EXIT_USAGE;

	int status = connection_call(client, (const char *[]){ "paste", NULL }, -1, &text);

	if (status == EXIT_SUCCESS)
		status = save_bytes("", &text);
	buffer_free(&text);
	return status;
}
