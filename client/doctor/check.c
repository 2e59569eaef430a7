#include "client/doctor/check.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/wrap.h"
#include "client/connection.h"
#include "client/doctor/diagnose.h"
#include "client/doctor/report.h"

enum { POLL_MS = 250, LABEL_WIDTH = 10 };

/* The daemon names the questions. */
static const struct topic {
	const char *name, *label, *yes, *no;
} questions[] = {
	{ "picture", "Picture", "steady", "" },
	{ "colour", "Colour", "in colour",
	  "NO COLOUR. Check the TV's own colour setting. On SCART, the input must be composite." },
	{ "edges", "Edges", "all four can be seen",
	  "CUT OFF. Turn the TV's zoom off, or move the picture with `tvcon view testcard`." },
	{ "reading", "Reading", "easy from the seat",
	  "HARD at every size. Turn the TV's sharpening down, or try `tvcon set palette "
	  "high-contrast`." },
	{ "layout", "Keyboard", "types @ as marked",
	  "WRONG LAYOUT. Run `sudo tvcon set xkb-layout gb --save`, with your own country's." },
	{ "red_key", "Red key", "works",
	  "NOT HEARD. Many sets pass on only the arrows, OK and Back, which are enough." },
	{ "text_key", "TEXT key", "works",
	  "NOT HEARD. Many sets keep it for themselves. OK opens the menu, which has Teletext." },
};

static void print_row(const char *label, const char *text)
{
	struct buffer lines = { 0 };

	wrap_add(&lines, text, LABEL_WIDTH, LABEL_WIDTH, HELP_WIDTH);
	if (lines.size > LABEL_WIDTH)
		printf("%s:%s", label, lines.data + strlen(label) + strlen(":"));
	buffer_free(&lines);
}

/* The facts that are there, between commas. */
static void print_facts(const char *label, const char *const *facts, size_t count)
{
	struct buffer text = { 0 };

	for (size_t i = 0; i < count; i++)
		if (*facts[i])
			buffer_printf(&text, "%s%s", text.size ? ", " : "", facts[i]);
	print_row(label, buffer_text(&text));
	buffer_free(&text);
}

#define PRINT_FACTS(label, ...)                             \
	print_facts(label, (const char *[]){ __VA_ARGS__ }, \
		    ARRAY_LEN(((const char *[]){ __VA_ARGS__ })))

static const char *name_of_set(const json_t *report, const char *output)
{
	const json_t *cards = json_object_get(report, "cards");

	for (size_t i = 0; i < json_array_size(cards); i++) {
		const json_t *connectors = json_object_get(json_array_get(cards, i), "connectors");

		for (size_t j = 0; j < json_array_size(connectors); j++)
			if (text_is(json_array_get(connectors, j), "name", output))
				return text_of(json_array_get(connectors, j), "set");
	}
	return "";
}

static void print_machine(const json_t *report)
{
	const json_t *daemon = json_object_get(report, "daemon");
	const json_t *system = json_object_get(report, "system");
	const json_t *settings = json_object_get(report, "settings");

	printf("tvcon %s TV check\n", text_of(daemon, "version"));
	print_row("Board", text_of(report, "board"));
	PRINT_FACTS("System", text_of(system, "ID"), text_of(system, "VERSION_CODENAME"),
		    text_of(report, "kernel"), text_of(report, "machine"));
	PRINT_FACTS("Output", text_of(daemon, "output"), text_of(daemon, "driver"),
		    text_of(daemon, "video_mode"), text_of(daemon, "norm"));
	print_row("TV", name_of_set(report, text_of(daemon, "output")));
	PRINT_FACTS("Text", text_of(daemon, "grid"), text_of(daemon, "scale"),
		    text_of(daemon, "picture"));
	print_row("Overscan", text_of(settings, "overscan"));
}

/* Returns how many went wrong. */
static int print_answers(const json_t *result)
{
	const json_t *answers = json_object_get(result, "answers");
	bool has_remote = json_is_true(json_object_get(result, "remote"));
	int faults = 0;

	for (size_t i = 0; i < ARRAY_LEN(questions); i++) {
		const struct topic *question = &questions[i];
		bool is_of_remote = strstr(question->name, "_key");

		if (text_is(answers, question->name, "yes")) {
			print_row(question->label, question->yes);
		} else if (text_is(answers, question->name, "mended")) {
			PRINT_FACTS(question->label, question->yes, "after a change");
		} else if (!text_is(answers, question->name, "no")) {
			continue;
		} else if (is_of_remote && !has_remote) {
			print_row("Remote",
				  "no key was heard. On HDMI, turn CEC on in the TV's menu. "
				  "Composite needs an infrared receiver.");
		} else {
			print_row(question->label, question->no);
			faults += !is_of_remote;
		}
	}
	return faults;
}

/* NULL if the daemon has gone. */
static json_t *wait_for_result(const struct client *client, struct connection *held)
{
	struct buffer text = { 0 };

	while (!text.size && connection_poll(held) == EXIT_SUCCESS &&
	       connection_call(client, (const char *[]){ "check-result", NULL }, -1, &text) ==
		       EXIT_SUCCESS)
		poll(NULL, 0, text.size ? 0 : POLL_MS);

	json_t *result = json_loads(buffer_text(&text), 0, NULL);

	buffer_free(&text);
	return result;
}

/* Adds a note of each to `saved`, and returns how many could not be saved. */
static int save_settings(const struct client *client, json_t *settings, struct buffer *saved)
{
	int failures = 0;

	for (void *at = json_object_iter(settings); at; at = json_object_iter_next(settings, at)) {
		char key[32], value[32], flag[] = "--save";

		text_copy(key, sizeof(key), json_object_iter_key(at));
		text_copy(value, sizeof(value), text_of(settings, key));

		bool failed = command_set(client, (char *[]){ key, value, flag, NULL });

		buffer_printf(saved, "%s%s = %s%s", saved->size ? ", " : "", key, value,
			      failed ? " (NOT SAVED: use sudo)" : "");
		failures += failed;
	}
	return failures;
}

/* Only the problems, and without their private words. Returns how many. */
static int print_problems(json_t *report)
{
	struct findings findings = { 0 };
	struct text_lines lines = { .text = &findings.text };

	json_object_del(report, REPORT_PRIVATE);
	diagnose(report, &findings);
	for (const char *line; (line = text_next_line(&lines));)
		if (strncmp(line, "Problem: ", strlen("Problem: ")) == 0)
			print_row("Problem", line + strlen("Problem: "));
	buffer_free(&findings.text);
	return findings.problems;
}

static int print_report(const struct client *client, const char *config, const json_t *result,
			const char *saved)
{
	json_t *report = report_machine(client, config);
	int faults = 0;

	print_machine(report);
	faults += print_answers(result);
	print_row("Changed", saved);
	if (text_is(result, "ending", "unanswered"))
		print_row("Ended", "no key came for three minutes, so nothing was changed.");
	else if (!text_is(result, "ending", "done"))
		print_row("Ended", "before the last question, so nothing was changed.");
	print_problems(report);
	json_decref(report);
	return faults + !text_is(result, "ending", "done");
}

int guided_check(const struct client *client, const char *config)
{
	struct buffer saved = { 0 };
	struct connection held;

	if (connection_open(&held, client, (const char *[]){ "check", NULL }) != EXIT_SUCCESS)
		return complain(EXIT_FAILURE, "the check needs tvcon on the TV: run `sudo tvcon "
					      "doctor` first");
	fputs("Answer the questions on the TV, with its keyboard or its remote.\n\n", stderr);

	json_t *result = wait_for_result(client, &held);
	int faults = save_settings(client, json_object_get(result, "keep"), &saved);

	if (held.fd >= 0)
		connection_finish(&held, NULL);
	if (result)
		faults += print_report(client, config, result, buffer_text(&saved));

	int status = result && !faults ? EXIT_SUCCESS : EXIT_FAILURE;

	json_decref(result);
	buffer_free(&saved);
	return status;
}
