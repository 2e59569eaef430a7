/* tvcond: reads the command line and the settings, and starts the monitor with its worker. */
#include <stdio.h>
#include <stdlib.h>

#include "base/process.h"
#include "daemon/common/report.h"
#include "daemon/monitor/monitor.h"
#include "settings/file.h"

static int print_help(void)
{
	struct buffer flags = { 0 };

	option_add_help(settings_table, &flags);
	printf("Usage: tvcond [FLAG...] [-- COMMAND...]\n"
	       "A text console for a television. Runs COMMAND, or else login.\n\n"
	       "  --config FILE\n      the settings file [" SETTINGS_DEFAULT_PATH "]\n"
	       "  --dump-config\n      only print the settings, and warn of any that are bad\n"
	       "  --restore-vt\n      only put the VT back in text mode, after a kill\n"
	       "  --help, --version\n\n"
	       "Each flag below is also a line of the settings file and a key\nof `tvcon "
	       "set`.\n\n%s",
	       buffer_text(&flags));
	buffer_free(&flags);
	return EXIT_SUCCESS;
}

/* At a start, whatever opens a file or a port reports on that itself. */
static void report_warnings(const struct settings *settings, bool starting)
{
	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];
		struct buffer value = { 0 };
		struct error warning;

		if (starting && !(row->flags & SETTING_UNTRIED))
			continue;
		option_format(row, settings, &value);
		if (settings_warn(row->name, buffer_text(&value), &warning))
			report("%s", warning.text);
		buffer_free(&value);
	}
}

static int print_settings(const struct settings *settings)
{
	struct buffer lines = { 0 };

	settings_dump(settings, &lines);
	fputs(buffer_text(&lines), stdout);
	buffer_free(&lines);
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
	if (!invocation.dump_config)
		invocation_find_rank(&invocation, &settings);
	report_warnings(&settings, !invocation.dump_config);
	if (invocation.dump_config)
		return print_settings(&settings);
	return monitor_run(&invocation, &settings, "tvcon-worker");
}
