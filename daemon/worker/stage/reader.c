#include "daemon/worker/stage/reader.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/common/report.h"
#include "daemon/worker/input/input.h"
#include "daemon/worker/stage/parts.h"
#include "parser/typing.h"

/* Speakup looks where the cursor is 120 ms after an arrow key. */
enum { UPDATE_MS = 8, ECHO_MS = 2000 };

static void schedule(struct reader *reader)
{
	if (reader->is_stale && !reader->edits.size && !reader->update.running)
		timer_start(&reader->update, UPDATE_MS);
}

void reader_note_change(struct reader *reader)
{
	if (!reader_is_present(reader))
		return;
	reader->is_stale = true;
	schedule(reader);
}

static void send_edits(struct reader *reader)
{
	while (reader->sent < reader->edits.size) {
		size_t size = MIN(reader->edits.size - reader->sent,
				  MIRROR_EDITS_MAX * sizeof(struct mirror_edit));

		if (send(reader->socket.fd, reader->edits.data + reader->sent, size, MSG_NOSIGNAL) <
		    0) {
			watch_set_events(&reader->socket, EPOLLIN | EPOLLOUT);
			return;
		}
		reader->sent += size;
	}
	buffer_free(&reader->edits);
	reader->sent = 0;
	watch_set_events(&reader->socket, EPOLLIN);
	schedule(reader);
}

static void update(void *user)
{
	struct reader *reader = user;
	struct screen shown;
	int result = stage_compose(reader->stage, OVERLAY_WATCHER, &shown);
	const struct view *view = stage_current_view(reader->stage);

	timer_stop(&reader->update);
	reader->is_stale = false;
	if (result == 0)
		result = transcript_update(&reader->transcript, view->screen, &shown,
					   shown.teletext && !view->channel, &reader->edits);
	if (result == 0) {
		send_edits(reader);
		return;
	}
	report("no memory to serve the screen reader");
	reader_stop(reader);
}

/* The kernel's keymap keeps less of a chord than ours does, and may have another layout. */
static bool is_echo(struct echo *echo, const struct key *key)
{
	bool is_text = key->sym == KEYSYM_TEXT;
	bool is_alike = key->sym == echo->key.sym &&
			(!is_text || (key->text < UINT8_MAX && echo->key.text < UINT8_MAX &&
				      tolower((int)key->text) == tolower((int)echo->key.text)));

	if (!is_alike || !(echo->is_held || (echo->owed && loop_now() < echo->until)))
		return false;
	echo->owed -= echo->owed > 0;
	return true;
}

static void take_keys(struct reader *reader, char *bytes, size_t size)
{
	struct buffer *typed = &reader->typed;
	size_t used = 0, taken;
	struct key key;

	buffer_add(typed, bytes, size);
	explicit_bzero(bytes, size);
	for (; (taken = typing_decode(buffer_text(typed) + used, typed->size - used, &key));
	     used += taken)
		if (!is_echo(&reader->echo, &key))
			stage_type(reader->stage, &key);
	if (used)
		explicit_bzero(typed->data, used);
	buffer_consume(typed, used);
}

static void on_socket(void *user, uint32_t events)
{
	struct reader *reader = user;
	char bytes[MIRROR_KEYS_MAX];
	ssize_t size = recv(reader->socket.fd, bytes, sizeof(bytes), 0);

	if (size == 0 || (size < 0 && errno != EAGAIN))
		reader_stop(reader);
	else if (size > 0)
		take_keys(reader, bytes, (size_t)size);
	else if (events & EPOLLOUT)
		send_edits(reader);
}

void reader_key(struct reader *reader, const struct key *key)
{
	struct echo *echo = &reader->echo;
	bool is_same = key->code == echo->key.code;

	/* Without Num Lock the keypad is Speakup's. */
	if (!reader->has_keys) {
		if (key->release || (key->sym == KEYSYM_DELETE && key->modifiers))
			stage_key(reader->stage, key);
		else if (!key->keypad || key->num_lock)
			stage_type(reader->stage, key);
		return;
	}
	if (key->remote)
		stage_key(reader->stage, key);
	if (key->release) {
		echo->is_held &= !is_same;
	} else if (key->remote ? key->sym <= KEYSYM_F24 : stage_binding(reader->stage, key)) {
		int owed = is_same && loop_now() < echo->until ? echo->owed : 0;

		*echo = (struct echo){ *key, owed + !key->repeat, true, loop_now() + ECHO_MS };
	} else if ((is_same || echo->key.remote) && !key->repeat) {
		*echo = (struct echo){ 0 };
	}
}

void reader_start(struct reader *reader, struct stage *stage, int socket, bool has_keys)
{
	struct loop *loop = stage->loop;

	reader_stop(reader);
	*reader = (struct reader){ .stage = stage, .has_keys = has_keys };
	timer_init(&reader->update, loop, update, reader);
	if (watch_add(&reader->socket, loop, socket, EPOLLIN, on_socket, reader) < 0) {
		close(socket);
		return;
	}
	input_share_with_kernel(stage->input, has_keys);
	reader_note_change(reader);
}

void reader_stop(struct reader *reader)
{
	if (!reader_is_present(reader))
		return;
	input_share_with_kernel(reader->stage->input, false);
	watch_close(&reader->socket);
	timer_stop(&reader->update);
	transcript_release(&reader->transcript);
	buffer_free(&reader->edits);
	buffer_free(&reader->typed);
}
