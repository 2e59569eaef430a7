/* tvcond: reads the command line and the settings, and starts the monitor with its worker. */
#include <stdio.h>
#include <stdlib.h>

#include "base/process.h"
#include "daemon/common/report.h"
#include "daemon/monitor/monitor.h"
#include "daemon/worker/worker.h"

static int print_help(void)
{
	struct buffer flags = { 0 };

	option_add_help(settings_table, &flags);
	printf("Usage: tvcond [FLAG...] [-- COMMAND...]\n"
	       "A text console for a television. Runs COMMAND, or else login.\n\n"
	       "  --config FILE\n      the settings file [" SETTINGS_DEFAULT_PATH "]\n"
	       "  --restore-vt\n      only put the VT back in text mode, after a kill\n"
	       "  --help, --version\n\n"
	       "Each flag below is also a line of the settings file and a key of `tvcon "
	       "set`.\n\n%s",
	       buffer_text(&flags));
	buffer_free(&flags);
	return EXIT_SUCCESS;
}

int main(UNUSED int argc, char **argv)
{
	struct invocation invocation;
	struct settings settings;
	struct error error;

	if (invocation_parse(&invocation, argv, &error) < 0) {
		report("%s", error.text);
		return EXIT_USAGE;
	}
	if (invocation.help)
		return print_help();
	if (invocation.version)
		return puts("tvcond " TVCON_VERSION) < 0;
	if (settings_load(&settings, NULL, &invocation, &error) < 0) {
		report("%s", error.text);
		return EXIT_FAILURE;
	}
	return monitor_run(&invocation, &settings, worker_run);
}
