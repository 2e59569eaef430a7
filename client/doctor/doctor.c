/* tvcon doctor [--check] [--json] [--config FILE] [REPORT] */
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "base/wrap.h"
#include "client/arguments.h"
#include "client/doctor/check.h"
#include "client/doctor/diagnose.h"
#include "client/doctor/report.h"

enum { REPORT_MAX = 16 << 20, WIDTH_MAX = 80, WIDTH_MIN = 20, INDENT = 2 };

struct flags {
	bool check, json;
	char config[OPTION_TEXT_MAX];
};

static const struct option_row rows[] = {
	{ .name = "check",
	  .fallback = "off",
	  .offset = offsetof(struct flags, check),
	  .help = "ask some questions on the TV, mend what it can, and print a short report" },
	{ .name = "json",
	  .fallback = "off",
	  .offset = offsetof(struct flags, json),
	  .help = "print the facts for a bug report; they hold nothing private" },
	{ .name = "config",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .argument = "FILE",
	  .offset = offsetof(struct flags, config),
	  .help = "check this settings file in place of the usual one" },
};

/* Only for a terminal: elsewhere, a line for each finding is easier to search. */
static void print_wrapped(const char *text)
{
	struct buffer lines = { 0 };
	struct winsize window;
	size_t width = strlen(text);

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col >= WIDTH_MIN)
		width = MIN(window.ws_col, WIDTH_MAX);
	wrap_add(&lines, text, 0, INDENT, width);
	fputs(buffer_text(&lines), stdout);
	buffer_free(&lines);
}

static int judge(const json_t *report)
{
	struct findings findings = { 0 };
	struct text_lines lines = { .text = &findings.text };

	diagnose(report, &findings);
	if (!findings.problems)
		buffer_add_text(&findings.text,
				"No problem found. If the screen is dark all the same, check the "
				"cable and the TV's input. If the picture is poor, run `sudo tvcon "
				"doctor --check`.\n");
	for (const char *line; (line = text_next_line(&lines));)
		print_wrapped(line);
	buffer_free(&findings.text);
	return findings.problems ? EXIT_FAILURE : EXIT_SUCCESS;
}

static json_t *read_report(const char *path)
{
	struct buffer saved = { 0 }, text = { 0 };
	struct error error;
	json_error_t fault;
	json_t *report = NULL;

	if (file_read(path, REPORT_MAX, &saved, &error) < 0) {
		complain(0, "%s", error.text);
	} else {
		text_decode(saved.data, saved.size, &text);
		report = json_loadb(buffer_text(&text), text.size, 0, &fault);
		if (!report)
			complain(0, "%s: line %d: %s", path, fault.line, fault.text);
	}
	if (report && !json_is_array(json_object_get(report, "cards"))) {
		complain(0, "%s is not a report from `tvcon doctor --json`", path);
		json_decref(report);
		report = NULL;
	}
	buffer_free(&saved);
	buffer_free(&text);
	return report;
}

int command_doctor(const struct client *client, char **words)
{
	struct flags flags;
	int status = EXIT_SUCCESS;

	if (arguments_parse(words, (struct option_table){ rows, ARRAY_LEN(rows) }, &flags, 0, 1) <
	    0)
		return EXIT_USAGE;
	if (flags.check && (flags.json || words[0]))
		return complain(EXIT_USAGE, "--check takes neither --json nor a saved report");
	if (flags.check)
		return guided_check(client, flags.config);

	json_t *report = words[0] ? read_report(words[0]) : report_machine(client, flags.config);

	if (!report)
		return words[0] ? EXIT_FAILURE : complain(EXIT_FAILURE, "out of memory");
	if (flags.json) {
		json_object_del(report, REPORT_PRIVATE);
		json_dumpf(report, stdout, JSON_INDENT(1));
		putchar('\n');
	} else {
		status = judge(report);
	}
	json_decref(report);
	return status;
}
