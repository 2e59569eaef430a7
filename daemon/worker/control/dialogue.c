#include "daemon/worker/control/dialogue.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/process.h"
#include "base/text.h"
#include "daemon/common/protocol.h"

enum { WARNING_BACKLOG = 256 * 1024 };

static void end_command(struct dialogue *dialogue)
{
	const struct command *command = dialogue->running;

	dialogue->running = NULL;
	dialogue->state = DIALOGUE_OVER;
	if (command && command->release)
		command->release(&dialogue->call);
	buffer_free(&dialogue->call.output);
	file_close(&dialogue->call.voucher);
}

static void conclude(struct dialogue *dialogue, int result)
{
	struct call *call = &dialogue->call;

	if (result == 0 && call->output.failed)
		result = error_set(&call->error, -ENOMEM, "the daemon is out of memory");
	if (result < 0) {
		char failure[1 + sizeof(call->error.text)] = { result == -EINVAL ? EXIT_USAGE
										 : EXIT_FAILURE };

		text_copy(failure + 1, sizeof(failure) - 1,
			  *call->error.text ? call->error.text : strerror(-result));
		message_add(&dialogue->answer, MESSAGE_FAILED, failure, strlen(failure));
	} else {
		if (call->output.size)
			message_add(&dialogue->answer, MESSAGE_DATA, call->output.data,
				    call->output.size);
		message_add(&dialogue->answer, MESSAGE_DONE, NULL, 0);
	}
	end_command(dialogue);
}

void dialogue_refuse(struct dialogue *dialogue, const char *reason)
{
	conclude(dialogue, error_set(&dialogue->call.error, -EPERM, "%s", reason));
}

void call_warn(struct call *call, const char *format, ...)
{
	struct dialogue *dialogue = CONTAINER_OF(call, struct dialogue, call);
	struct error warning;
	va_list arguments;

	if (dialogue->answer.size > WARNING_BACKLOG)
		return;
	va_start(arguments, format);
	vsnprintf(warning.text, sizeof(warning.text), format, arguments);
	va_end(arguments);
	error_format(&warning, "%s", warning.text);
	message_add(&dialogue->answer, MESSAGE_WARNING, warning.text, strlen(warning.text));
}

void call_tell_safe(struct call *call, uint64_t bytes)
{
	struct dialogue *dialogue = CONTAINER_OF(call, struct dialogue, call);

	call->safe = bytes;
	if (dialogue->answer.size <= WARNING_BACKLOG)
		message_add_count(&dialogue->answer, MESSAGE_SAFE, bytes);
}

void call_send(struct call *call, const void *data, size_t size)
{
	struct dialogue *dialogue = CONTAINER_OF(call, struct dialogue, call);

	message_add(&dialogue->answer, MESSAGE_DATA, data, size);
	if (dialogue->wake)
		dialogue->wake(dialogue);
}

bool call_is_behind(struct call *call)
{
	return CONTAINER_OF(call, struct dialogue, call)->answer.size > 0;
}

void call_fail(struct call *call, int result)
{
	struct dialogue *dialogue = CONTAINER_OF(call, struct dialogue, call);

	conclude(dialogue, result);
	if (dialogue->wake)
		dialogue->wake(dialogue);
}

static int malformed(struct call *call)
{
	return error_set(&call->error, -EBADMSG, "that is not the control protocol: use tvcon");
}

static int start_command(struct dialogue *dialogue, const struct message *message)
{
	const struct command *const *each = dialogue->commands;
	struct call *call = &dialogue->call;
	const char *words[REQUEST_MAX_WORDS + 1];
	int count = message->type == MESSAGE_REQUEST ? message_words(message, words) - 1 : -1;

	if (count < 0)
		return malformed(call);
	while (*each && strcmp((*each)->name, words[0]) != 0)
		each++;

	const struct command *command = *each;

	if (!command)
		return error_set(&call->error, -ENOSYS,
				 NO_SUCH_COMMAND " '%.60s': restart it after an upgrade", words[0]);
	if (command->access == ACCESS_CONSOLE && !call->at_console)
		return error_set(&call->error, -EPERM,
				 "permission denied: the group tvcon may only use log and page; "
				 "log in on the console, or be root");
	if (count < command->min_words || count > command->max_words)
		return error_set(&call->error, -EINVAL, "wrong number of words for %s", words[0]);
	call->words = words + 1;

	int result = command->start(call);

	call->words = NULL;
	if (result == 0)
		dialogue->running = command;
	return result;
}

static void take_request(struct dialogue *dialogue, const struct message *message)
{
	int result = start_command(dialogue, message);

	if (result < 0 || !dialogue->running->end) {
		conclude(dialogue, result);
		return;
	}
	dialogue->state = DIALOGUE_CONTENT;
	message_add(&dialogue->answer, MESSAGE_GO, NULL, 0);
}

static int take_item(struct dialogue *dialogue, const struct message *message)
{
	char *name = strndup(message->data, message->size);
	int result = name ? dialogue->running->item(&dialogue->call, name) : -ENOMEM;

	free(name);
	return result;
}

static void take_content(struct dialogue *dialogue, const struct message *message)
{
	const struct command *command = dialogue->running;
	struct call *call = &dialogue->call;
	int result;

	if (message->type == MESSAGE_END)
		result = command->end(call);
	else if (message->type == MESSAGE_DATA && command->data)
		result = command->data(call, message->data, message->size);
	else if (message->type == MESSAGE_ITEM && command->item)
		result = take_item(dialogue, message);
	else
		result = malformed(call);
	if (result < 0 || message->type == MESSAGE_END)
		conclude(dialogue, result);
}

void dialogue_receive(struct dialogue *dialogue, const void *bytes, size_t size)
{
	struct buffer *received = &dialogue->received;
	size_t used = 0;

	if (dialogue->state == DIALOGUE_OVER)
		return;
	buffer_add(received, bytes, size);
	if (received->failed)
		conclude(dialogue, -ENOMEM);
	while (dialogue->state != DIALOGUE_OVER) {
		struct message message;
		int taken = message_parse(received->data + used, received->size - used, &message);

		if (taken == 0)
			break;
		if (taken < 0)
			conclude(dialogue, malformed(&dialogue->call));
		else if (dialogue->state == DIALOGUE_REQUEST)
			take_request(dialogue, &message);
		else
			take_content(dialogue, &message);
		used += (size_t)MAX(taken, 0);
	}
	buffer_consume(received, used);
}

void dialogue_release(struct dialogue *dialogue)
{
	end_command(dialogue);
	buffer_free(&dialogue->received);
	buffer_free(&dialogue->answer);
}
