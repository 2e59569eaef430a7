#include "daemon/common/wire.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/unit/harness.h"

static void make_pair(int ends[2])
{
	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), 0);
}

TEST(a_descriptor_travels_with_its_message_and_is_not_inherited)
{
	struct notice sent = { NOTICE_SESSION_STARTED, 7 }, got;
	int ends[2], fd;

	make_pair(ends);
	ck_assert_int_eq(wire_send(ends[0], &sent, sizeof(sent), ends[0]), 0);
	ck_assert_int_eq(wire_receive(ends[1], &got, sizeof(got), &fd), 0);
	ck_assert_int_eq(got.value, 7);
	ck_assert_int_eq(fcntl(fd, F_GETFD), FD_CLOEXEC);
}

TEST(a_short_message_is_refused_and_its_descriptor_closed)
{
	struct request request;
	int ends[2], carried[2], fd;
	char byte;

	make_pair(ends);
	ck_assert_int_eq(pipe2(carried, O_NONBLOCK), 0);
	ck_assert_int_eq(wire_send(ends[0], "x", 1, carried[1]), 0);
	close(carried[1]);
	ck_assert_int_eq(wire_receive(ends[1], &request, sizeof(request), &fd), -EBADMSG);
	ck_assert_int_eq(fd, -1);
	ck_assert_int_eq(read(carried[0], &byte, 1), 0);
}

TEST(an_end_that_has_gone_is_a_broken_pipe_both_ways)
{
	struct notice notice = { NOTICE_PING, 0 };
	int ends[2], fd;

	make_pair(ends);
	ck_assert_int_eq(wire_send(ends[0], &notice, sizeof(notice), -1), 0);
	close(ends[1]);
	ck_assert_int_eq(wire_receive(ends[0], &notice, sizeof(notice), &fd), -EPIPE);
	ck_assert_int_eq(wire_send(ends[0], &notice, sizeof(notice), -1), -EPIPE);
}

TEST(a_request_needs_a_known_type_and_strings_that_end)
{
	const struct request good = { .type = REQUEST_TYPES - 1 };
	struct request type = good, key = good, text = good;

	type.type = REQUEST_TYPES;
	memset(key.key, 'k', sizeof(key.key));
	memset(text.text, 't', sizeof(text.text));
	ck_assert(wire_request_is_sound(&good));
	ck_assert(!wire_request_is_sound(&type));
	ck_assert(!wire_request_is_sound(&key));
	ck_assert(!wire_request_is_sound(&text));
}
