/*
 * The monitor's half of a systemd password agent. It puts one question at a time to the worker, and
 * sends the answer to the socket that root's file names. The worker never learns where that is.
 */
#pragma once

#include <limits.h>
#include <sys/un.h>

#include "base/buffer.h"
#include "daemon/common/loop.h"

#define AGENT_FOLDER "/run/systemd/ask-password"

/* Hands the worker its end of a new question's socket: see struct question. */
typedef void agent_ask_fn(void *user, int fd);

/* Start from `{ 0 }`. */
struct agent {
	struct loop *loop; /* NULL unless it has started. */
	const char *folder;
	agent_ask_fn *ask;
	void *user;
	struct file_watch changes;
	struct buffer settled; /* The names of files that are done with, each before a slash. */

	/* The question that is open, while `worker` is watching. */
	char name[NAME_MAX + 1];
	struct sockaddr_un asker;
	struct watch worker, asker_exit;
	struct timer deadline;
};

void agent_start(struct agent *agent, struct loop *loop, const char *folder, agent_ask_fn *ask,
		 void *user);
void agent_finish(struct agent *agent);

/* There is a new worker. */
void agent_ask_again(struct agent *agent);
