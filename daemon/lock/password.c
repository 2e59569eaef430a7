/* One try at the user's password, through PAM. */
#include <fcntl.h>
#include <pwd.h>
#include <security/pam_appl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/text.h"
#include "daemon/common/wire.h"
#include "daemon/lock/lock.h"

/* A module that never returns must not keep the next try out for ever. */
enum { PATIENCE_SECONDS = 120 };

static void tell(const char *text, bool is_prompt)
{
	struct lock_message message;

	memset(&message, 0, sizeof(message));
	text_copy(message.text, sizeof(message.text), text ? text : "");
	message.is_prompt = is_prompt;
	send(LOCK_WORKER_SOCKET, &message, sizeof(message), MSG_NOSIGNAL);
}

/* For the caller to free, or NULL if there is none. */
static char *hear_answer(void)
{
	char answer[ANSWER_MAX];
	ssize_t size = recv(LOCK_WORKER_SOCKET, answer, sizeof(answer), 0);
	char *text =
		size > 0 && *answer == ANSWER_GIVEN ? strndup(answer + 1, (size_t)size - 1) : NULL;

	explicit_bzero(answer, sizeof(answer));
	return text;
}

static void drop_answers(struct pam_response *answers, int count)
{
	for (int i = 0; i < count; i++) {
		if (answers[i].resp)
			explicit_bzero(answers[i].resp, strlen(answers[i].resp));
		free(answers[i].resp);
	}
	free(answers);
}

/* `explained` is set once a module has said what is wrong. */
static int converse(int count, const struct pam_message **messages, struct pam_response **responses,
		    void *explained)
{
	struct pam_response *answers = calloc((size_t)count, sizeof(*answers));

	if (!answers)
		return PAM_BUF_ERR;
	for (int i = 0; i < count; i++) {
		int style = messages[i]->msg_style;
		bool is_prompt = style == PAM_PROMPT_ECHO_OFF || style == PAM_PROMPT_ECHO_ON;

		*(bool *)explained |= style == PAM_ERROR_MSG;
		tell(messages[i]->msg, is_prompt);
		if (is_prompt && !(answers[i].resp = hear_answer())) {
			drop_answers(answers, count);
			return PAM_CONV_ERR;
		}
	}
	*responses = answers;
	return PAM_SUCCESS;
}

/* An account that has expired since the login may still unlock, as with any screen locker. */
static int authenticate(const char *name, const char *tty, bool *explained)
{
	const struct pam_conv conversation = { converse, explained };
	const char *service = access("/etc/pam.d/tvcon", F_OK) == 0 ? "tvcon" : "login";
	pam_handle_t *pam;
	const void *who = NULL;
	int result = pam_start(service, name, &conversation, &pam);

	if (result != PAM_SUCCESS)
		return result;
	result = pam_set_item(pam, PAM_TTY, tty);
	if (result == PAM_SUCCESS)
		result = pam_authenticate(pam, PAM_DISALLOW_NULL_AUTHTOK);
	if (result == PAM_SUCCESS &&
	    (pam_get_item(pam, PAM_USER, &who) != PAM_SUCCESS || !who || strcmp(who, name) != 0))
		result = PAM_USER_UNKNOWN;
	/* It renews a Kerberos ticket, and its failure is no reason to stay locked. */
	if (result == PAM_SUCCESS)
		pam_setcred(pam, PAM_REFRESH_CRED);
	pam_end(pam, result);
	return result;
}

int check_password(uid_t uid, const char *tty)
{
	bool explained = false;

	alarm(PATIENCE_SECONDS);
	/* Programs that a module runs must not be able to give the verdict. */
	fcntl(LOCK_MONITOR_SOCKET, F_SETFD, FD_CLOEXEC);
	fcntl(LOCK_WORKER_SOCKET, F_SETFD, FD_CLOEXEC);

	const struct passwd *user = getpwuid(uid);
	char *name = user ? strdup(user->pw_name) : NULL;
	int result = name ? authenticate(name, tty, &explained) : PAM_USER_UNKNOWN;

	if (result == PAM_SUCCESS)
		send(LOCK_MONITOR_SOCKET, &(char){ LOCK_OFF }, 1, MSG_NOSIGNAL);
	else if (!explained)
		tell(result == PAM_AUTH_ERR ? "Wrong password" : pam_strerror(NULL, result), false);
	/* Before the worker's closes, so that the monitor is ready for its next try. */
	close(LOCK_MONITOR_SOCKET);
	free(name);
	return result == PAM_SUCCESS ? EXIT_SUCCESS : EXIT_FAILURE;
}
