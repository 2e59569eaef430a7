#include "daemon/monitor/agent.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "daemon/common/wire.h"
#include "tests/unit/harness.h"

enum { ASKERS = 2, TURNS = 5 };

/* An agent on a folder of its own, with sockets for two askers. We play the worker. */
struct bench {
	char folder[32], path[64];
	struct loop *loop;
	struct agent agent;
	int askers[ASKERS], worker, asked;
	struct question question;
};

static const char *path_of(struct bench *bench, const char *name, int number)
{
	snprintf(bench->path, sizeof(bench->path), "%s/%s.%d", bench->folder, name, number);
	return bench->path;
}

static void on_ask(void *user, int fd)
{
	struct bench *bench = user;
	int attachment;

	file_close(&bench->worker);
	bench->worker = dup(fd);
	bench->asked++;
	ck_assert_int_eq(wire_receive(fd, &bench->question, sizeof(bench->question), &attachment),
			 0);
}

static void start(struct bench *bench)
{
	*bench = (struct bench){ .folder = "/tmp/tvcon-ask-XXXXXX",
				 .loop = loop_create(),
				 .worker = -1 };
	ck_assert_ptr_nonnull(mkdtemp(bench->folder));
	for (int i = 0; i < ASKERS; i++) {
		struct sockaddr_un address = { AF_UNIX, "" };

		memcpy(address.sun_path, path_of(bench, "sck", i), sizeof(bench->path));
		bench->askers[i] = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK, 0);
		ck_assert_int_eq(bind(bench->askers[i], (void *)&address, sizeof(address)), 0);
	}
	agent_start(&bench->agent, bench->loop, bench->folder, on_ask, bench);
}

static void finish(struct bench *bench)
{
	agent_finish(&bench->agent);
	loop_destroy(bench->loop);
	for (int i = 0; i < ASKERS; i++) {
		unlink(path_of(bench, "sck", i));
		unlink(path_of(bench, "ask", i));
	}
	rmdir(bench->folder);
}

static void quit(void *loop)
{
	loop_quit(loop);
}

static void catch_up(struct bench *bench)
{
	struct timer end;

	timer_init(&end, bench->loop, quit, bench->loop);
	for (int turn = 0; turn < TURNS; turn++) {
		timer_start(&end, 0);
		loop_run(bench->loop);
	}
}

static void ask(struct bench *bench, int asker, const char *more, mode_t mode)
{
	int fd = open(path_of(bench, "ask", asker), O_WRONLY | O_CREAT, 0600);

	fchmod(fd, mode);
	dprintf(fd, "[Ask]\nSocket=%s\nMessage=Number %d\n", path_of(bench, "sck", asker), asker);
	dprintf(fd, "%s\nSocket=%s\n", more, path_of(bench, "sck", !asker));
	close(fd);
	catch_up(bench);
}

static void answer(struct bench *bench, const char *text)
{
	send(bench->worker, text, strlen(text), MSG_NOSIGNAL);
	catch_up(bench);
}

static void assert_heard(struct bench *bench, int asker, const char *wanted)
{
	char heard[ANSWER_MAX] = "";

	recv(bench->askers[asker], heard, sizeof(heard) - 1, 0);
	ck_assert_str_eq(heard, wanted);
}

TEST(each_answer_reaches_only_its_own_asker_once)
{
	struct bench bench;

	start(&bench);
	ask(&bench, 0, "Unknown=key", 0644);
	ask(&bench, 1, "", 0644);
	ck_assert_str_eq(bench.question.message, "Number 0");
	answer(&bench, "+first");
	ck_assert_str_eq(bench.question.message, "Number 1");
	answer(&bench, "-");
	answer(&bench, "+again");
	assert_heard(&bench, 0, "+first");
	assert_heard(&bench, 1, "-");
	assert_heard(&bench, 0, "");
	assert_heard(&bench, 1, "");
	ck_assert_int_eq(bench.asked, 2);
	finish(&bench);
}

TEST(a_question_goes_with_its_file)
{
	struct bench bench;

	start(&bench);
	ask(&bench, 0, "", 0644);
	unlink(path_of(&bench, "ask", 0));
	catch_up(&bench);
	ck_assert_int_eq(recv(bench.worker, &(char){ 0 }, 1, 0), 0);
	answer(&bench, "+late");
	assert_heard(&bench, 0, "");
	finish(&bench);
}

TEST(nonsense_from_a_worker_is_dropped_and_the_next_is_asked)
{
	struct bench bench;

	start(&bench);
	ask(&bench, 0, "", 0644);
	answer(&bench, "nonsense");
	assert_heard(&bench, 0, "");
	agent_ask_again(&bench.agent);
	answer(&bench, "+sense");
	assert_heard(&bench, 0, "+sense");
	finish(&bench);
}

static const struct {
	const char *line;
	mode_t mode;
} unwanted[] = {
	{ "NotAfter=1000", 0644 }, { "PID=2147483647", 0644 }, { "", 0666 }, { "", 0664 }
};

TEST_EACH(stale_files_and_those_that_others_can_write_are_ignored, unwanted)
{
	struct bench bench;

	start(&bench);
	ask(&bench, 0, unwanted[_i].line, unwanted[_i].mode);
	ck_assert_int_eq(bench.asked, 0);
	finish(&bench);
}
