#include "daemon/monitor/agent.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/common/wire.h"

enum { FOLDER_MODE = 0755, ASK_FILE_MAX = 65536 };

struct ask_file {
	struct question question;
	struct sockaddr_un socket;
	pid_t pid;
	int64_t not_after; /* As loop_now(), or 0. */
};

static void take_line(struct ask_file *file, char *key)
{
	char *value = strchr(key, '=');

	if (!value)
		return;
	*value++ = '\0';
	key = text_trim(key);
	value = text_trim(value);
	if (strcmp(key, "Message") == 0)
		text_copy(file->question.message, sizeof(file->question.message), value);
	else if (strcmp(key, "Silent") == 0)
		file->question.silent = *value == '1';
	else if (strcmp(key, "PID") == 0)
		file->pid = (pid_t)strtol(value, NULL, 10);
	else if (strcmp(key, "NotAfter") == 0)
		file->not_after = (int64_t)(strtoull(value, NULL, 10) / 1000);
	/* The first one stands, so that a message with a line break cannot name another. */
	else if (strcmp(key, "Socket") == 0 && !file->socket.sun_family && *value == '/' &&
		 text_copy(file->socket.sun_path, sizeof(file->socket.sun_path), value))
		file->socket.sun_family = AF_UNIX;
}

/* Whether it is a question of our own user's, which is root, and still wants an answer. */
static bool read_ask_file(int folder, const char *name, struct ask_file *file)
{
	int fd = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	struct buffer text = { 0 };
	struct text_lines lines = { .text = &text };
	struct stat status;

	memset(file, 0, sizeof(*file));
	if (fd >= 0 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
	    status.st_uid == geteuid() && !(status.st_mode & (S_IWGRP | S_IWOTH)) &&
	    file_read_fd(fd, name, ASK_FILE_MAX, &text, NULL) == 0)
		for (char *line; (line = text_next_line(&lines));)
			take_line(file, line);
	buffer_free(&text);
	file_close(&fd);
	return file->socket.sun_family && (!file->not_after || file->not_after > loop_now()) &&
	       (file->pid <= 0 || kill(file->pid, 0) == 0 || errno != ESRCH);
}

static void withdraw(struct agent *agent)
{
	watch_close(&agent->worker);
	watch_close(&agent->asker_exit);
	timer_stop(&agent->deadline);
}

static void look(void *user);

static void settle(void *user)
{
	struct agent *agent = user;

	buffer_printf(&agent->settled, "%s/", agent->name);
	withdraw(agent);
	look(agent);
}

static void on_asker_exit(void *user, UNUSED uint32_t events)
{
	settle(user);
}

static void send_answer(const struct agent *agent, const char *answer, size_t size)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd < 0 || sendto(fd, answer, size, MSG_DONTWAIT | MSG_NOSIGNAL,
			     (const void *)&agent->asker, sizeof(agent->asker)) < 0)
		report("cannot answer %s/%s: %s", agent->folder, agent->name, strerror(errno));
	file_close(&fd);
}

static void on_answer(void *user, UNUSED uint32_t events)
{
	struct agent *agent = user;
	char answer[ANSWER_MAX];
	ssize_t size = recv(agent->worker.fd, answer, sizeof(answer), MSG_DONTWAIT);
	bool sound = size > 0 && (*answer == ANSWER_GIVEN || *answer == ANSWER_REFUSED);

	if (sound)
		send_answer(agent, answer, size);
	explicit_bzero(answer, sizeof(answer));
	if (sound)
		settle(agent);
	else
		withdraw(agent);
}

static void put_question(struct agent *agent, const char *name, const struct ask_file *file)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends) < 0) {
		report("cannot ask for a password: %s", strerror(errno));
		return;
	}
	text_copy(agent->name, sizeof(agent->name), name);
	agent->asker = file->socket;
	if (wire_send(ends[0], &file->question, sizeof(file->question), -1) == 0 &&
	    watch_add(&agent->worker, agent->loop, ends[0], EPOLLIN, on_answer, agent) == 0)
		agent->ask(agent->user, ends[1]);
	else
		close(ends[0]);
	close(ends[1]);
	if (file->not_after)
		timer_start(&agent->deadline, file->not_after - loop_now());

	int process = (int)syscall(SYS_pidfd_open, file->pid, 0);

	if (process >= 0 &&
	    watch_add(&agent->asker_exit, agent->loop, process, EPOLLIN, on_asker_exit, agent) < 0)
		close(process);
}

static bool is_settled(const struct agent *agent, const char *name)
{
	char entry[NAME_MAX + 2];

	snprintf(entry, sizeof(entry), "%s/", name);
	return strstr(buffer_text(&agent->settled), entry);
}

/* A question stays open for as long as its file does. An answered one's file may linger. */
static void look(void *user)
{
	struct agent *agent = user;
	DIR *folder = opendir(agent->folder);
	struct buffer lingering = { 0 };
	struct ask_file file;

	if (!folder || !agent->worker.loop || !read_ask_file(dirfd(folder), agent->name, &file))
		withdraw(agent);
	if (!folder)
		return;
	for (const struct dirent *entry; (entry = readdir(folder));) {
		const char *name = entry->d_name;

		if (strncmp(name, "ask.", strlen("ask.")) != 0)
			continue;
		if (is_settled(agent, name))
			buffer_printf(&lingering, "%s/", name);
		else if (!agent->worker.loop && read_ask_file(dirfd(folder), name, &file))
			put_question(agent, name, &file);
	}
	closedir(folder);
	buffer_free(&agent->settled);
	agent->settled = lingering;
}

void agent_start(struct agent *agent, struct loop *loop, const char *folder, agent_ask_fn *ask,
		 void *user)
{
	*agent = (struct agent){ .loop = loop, .folder = folder, .ask = ask, .user = user };
	timer_init(&agent->deadline, loop, settle, agent);
	mkdir(folder, FOLDER_MODE);

	int result = file_watch_add(&agent->changes, loop, folder,
				    IN_CLOSE_WRITE | IN_MOVE | IN_DELETE, look, agent);

	/* Without systemd, nobody asks there. */
	if (result < 0 && result != -ENOENT)
		report("cannot watch %s for passwords: %s", folder, strerror(-result));
}

void agent_finish(struct agent *agent)
{
	withdraw(agent);
	watch_close(&agent->changes.watch);
	buffer_free(&agent->settled);
}

void agent_ask_again(struct agent *agent)
{
	if (!agent->loop)
		return;
	withdraw(agent);
	look(agent);
}
