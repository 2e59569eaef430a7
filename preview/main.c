/*
 * tvcon-preview: tvcond in a desktop window. The monitor runs as it does for the headless output,
 * so it takes no VT and gives the worker no display or keyboard.
 */
#include <errno.h>
#include <paths.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/process.h"
#include "daemon/common/report.h"
#include "daemon/monitor/monitor.h"

static const char help[] = "Usage: tvcon-preview [FLAG...] [-- COMMAND...]\n"
			   "Shows the TV console in a desktop window. Runs COMMAND, or\n"
			   "else $SHELL.\n\n"
			   "It takes the flags that `tvcond --help` lists, except --output\n"
			   "and --vt, and keeps its settings in\n"
			   "~/.config/tvcon-preview.conf. In the window, try `tvcon page`\n"
			   "and Alt+F1.";

static const char *variable_or(const char *name, const char *fallback)
{
	const char *value = getenv(name);

	return value && *value ? value : fallback;
}

/* Not the system's file, which may name a serial port or a login command. */
static void add_config_path(struct buffer *path)
{
	const char *folder = variable_or("XDG_CONFIG_HOME", NULL);

	buffer_printf(path, "%s%s/tvcon-preview.conf", folder ? folder : variable_or("HOME", ""),
		      folder ? "" : "/.config");
}

static int run(char **words, const char *config_path)
{
	char *shell[] = { (char *)variable_or("SHELL", _PATH_BSHELL), NULL };
	struct invocation invocation;
	struct settings settings;
	struct error error;

	if (invocation_parse(&invocation, words, &error) < 0) {
		report("%s", error.text);
		return EXIT_USAGE;
	}
	if (invocation.help || invocation.version)
		return puts(invocation.help ? help : "tvcon-preview " TVCON_VERSION) < 0;
	if (!invocation.command)
		invocation.command = shell;
	if (!invocation.config_given)
		invocation.config_path = config_path;
	if (settings_load(&settings, NULL, &invocation, &error) < 0) {
		report("%s", error.text);
		return EXIT_FAILURE;
	}
	if (strcmp(settings.output, "headless") != 0 || settings_from_flag(&settings, "vt") ||
	    invocation.restore_vt) {
		report("the preview has only its window: use tvcond for a display or a VT");
		return EXIT_USAGE;
	}
	return monitor_run(&invocation, &settings, "tvcon-preview-worker");
}

/* Our flags go first, so that the user's win. They are flags so that a reload keeps them. */
static int run_in_folder(int argc, char **argv, const char *folder)
{
	struct buffer socket = { 0 }, config = { 0 };
	int status = EXIT_FAILURE;

	buffer_printf(&socket, "--socket=%s/control", folder);
	add_config_path(&config);

	/* Only root's worker changes user, and another could not reach root's desktop. */
	char *ours[] = { argv[0], "--output=headless", "--user=root", socket.data };
	char **words = calloc(ARRAY_LEN(ours) + argc, sizeof(*words));

	if (words && !socket.failed && !config.failed) {
		memcpy(words, ours, sizeof(ours));
		memcpy(words + ARRAY_LEN(ours), argv + 1, argc * sizeof(*words));
		status = run(words, config.data);
	} else {
		report("out of memory");
	}
	free(words);
	buffer_free(&socket);
	buffer_free(&config);
	return status;
}

int main(int argc, char **argv)
{
	const char *parent = variable_or("XDG_RUNTIME_DIR", variable_or("TMPDIR", "/tmp"));
	struct buffer folder = { 0 };
	int status = EXIT_FAILURE;

	buffer_printf(&folder, "%s/tvcon-preview-XXXXXX", parent);
	if (!folder.failed && mkdtemp(folder.data)) {
		status = run_in_folder(argc, argv, folder.data);
		rmdir(folder.data);
	} else {
		report("cannot make a folder in %s: %s; set XDG_RUNTIME_DIR to one of your own",
		       parent, strerror(errno));
	}
	buffer_free(&folder);
	return status;
}
