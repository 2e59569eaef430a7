#include "daemon/worker/control/dialogue.h"

#include <errno.h>

#include "daemon/common/protocol.h"
#include "tests/unit/harness.h"

static int releases;

static int echo_start(struct call *call)
{
	buffer_add_text(&call->output, call->words[0] ? call->words[0] : "");
	return 0;
}

static int echo_item(struct call *call, const char *name)
{
	call_warn(call, "item %s", name);
	return *name == '!' ? error_set(&call->error, -EINVAL, "bad name") : 0;
}

static int echo_data(struct call *call, const void *bytes, size_t size)
{
	buffer_add(&call->output, bytes, size);
	return 0;
}

static int echo_end(UNUSED struct call *call)
{
	return 0;
}

static void echo_release(UNUSED struct call *call)
{
	releases++;
}

static const struct command say = { .name = "say", .max_words = 1, .start = echo_start };
static const struct command pipe_command = { .name = "pipe",
					     .access = ACCESS_GROUP,
					     .start = echo_start,
					     .item = echo_item,
					     .data = echo_data,
					     .end = echo_end,
					     .release = echo_release };
static const struct command *const table[] = { &say, &pipe_command, NULL };

/* Messages are written as their type and then their data, with | between them and ~ for NUL. */
static const struct {
	bool at_console;
	const char *sent, *answer;
	int releases;
} talks[] = {
	{ true, "Rsay~hi~", "Dhi|K|", 0 },
	{ true, "Rsay~a~b~", "F\2wrong number", 0 },
	{ true, "Rshout~", "F\1the daemon has no command 'shout'", 0 },
	{ true, "Rsay", "F\1that is not the control protocol", 0 },
	{ true, "Dsay~", "F\1that is not the control protocol", 0 },
	{ true, "Rsay~1~2~3~4~5~6~7~8~", "F\1that is not", 0 },
	{ false, "Rsay~hi~", "F\1permission denied", 0 },
	{ false, "Rpipe~|Ia|Dx|Dy|E", "G|Witem a|Dxy|K|", 1 },
	{ true, "Rpipe~|I!|Dx|E", "G|Witem !|F\2bad name|", 1 },
	{ true, "Rpipe~|Rpipe~", "G|F\1that is not", 1 },
	{ true, "Rpipe~|Dabandoned", "G|", 1 },
};

static void encode(const char *script, struct buffer *out)
{
	while (*script) {
		char data[64];
		size_t size = strcspn(script, "|") - 1;

		for (size_t i = 0; i < size; i++)
			data[i] = script[1 + i] == '~' ? '\0' : script[1 + i];
		message_add(out, *script, data, size);
		script += 1 + size + (script[1 + size] == '|');
	}
}

TEST_EACH(a_talk_goes_the_same_a_byte_at_a_time, talks)
{
	struct dialogue dialogue = {
		.commands = table, .call = { .at_console = talks[_i].at_console, .voucher = -1 }
	};
	struct buffer sent = { 0 }, heard = { 0 };
	struct message message;
	int taken;

	releases = 0;
	encode(talks[_i].sent, &sent);
	for (size_t i = 0; i < sent.size; i++)
		dialogue_receive(&dialogue, sent.data + i, 1);
	while ((taken = message_parse(dialogue.answer.data, dialogue.answer.size, &message)) > 0) {
		buffer_printf(&heard, "%c%.*s|", message.type, (int)message.size, message.data);
		buffer_consume(&dialogue.answer, (size_t)taken);
	}
	dialogue_release(&dialogue);
	buffer_truncate(&heard, strlen(talks[_i].answer));
	ck_assert_str_eq(buffer_text(&heard), talks[_i].answer);
	ck_assert_int_eq(releases, talks[_i].releases);
	buffer_free(&sent);
	buffer_free(&heard);
}

TEST(an_oversized_message_is_refused_from_its_header)
{
	struct dialogue dialogue = { .commands = table, .call = { .voucher = -1 } };

	dialogue_receive(&dialogue, "R\1\0\1\0", MESSAGE_HEADER_SIZE);
	ck_assert_int_eq(dialogue.state, DIALOGUE_OVER);
	ck_assert_int_eq(dialogue.answer.data[0], MESSAGE_FAILED);
	dialogue_release(&dialogue);
}
