/* tvcon: finds the command, and the daemon's socket. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/wrap.h"
#include "client/client.h"
#include "client/locate.h"
#include "daemon/common/protocol.h"
#include "settings/settings.h"

static const struct entry {
	const char *name;
	const char *usage;
	const char *help;
	const char *example;
	client_command_fn *run;
} entries[] = {
	{ "status", "[--json]", "the output, video mode, scale, view, grid and process ids",
	  "tvcon status --json", command_status },
	{ "mode", "terminal|system|videotext|wide|COLSxROWS [--clear] [-- COMMAND...]",
	  "change the size of the text, until logout or for one command", "tvcon mode wide -- btop",
	  command_mode },
	{ "view", "console|log|pages|serial|setup|testcard|keys", "show a view", "tvcon view log",
	  command_view },
	{ "log", "[--clear] [FILE]", "add a file, or standard input, to the log view",
	  "journalctl -bf | tvcon log", command_log },
	{ "page", "[PATH|LINK|NNN|-] [FLAG...]",
	  "show Teletext pages on the TV; with --as, convert them without a daemon",
	  "tvcon page ~/teefax --number 101", command_page },
	{ "screen", "[--as text|ansi|cells|png|json] [--view VIEW] [-o FILE]",
	  "the view now showing, or another", "tvcon screen -o tv.png", command_screen },
	{ "attach", "[--read-only]", "see the TV in this terminal, and type into it; Ctrl+] leaves",
	  "ssh -t pi tvcon attach", command_attach },
	{ "lock", "", "lock the console until its user types their password", "tvcon lock",
	  command_lock },
	{ "notify", "[--seconds N] TEXT...", "show a banner over any view",
	  "tvcon notify Dinner is ready", command_notify },
	{ "blank", "", "power the display down until the next key", "tvcon blank", command_blank },
	{ "wake", "", "power it up again", "tvcon wake", command_wake },
	{ "dial", "HOST PORT", "call a Viewdata service; Ctrl+C hangs up",
	  "tvcon dial localhost 6502", command_dial },
	{ "copy", "[FILE]", "put a file, or standard input, on the clipboard",
	  "ip address | tvcon copy", command_copy },
	{ "paste", "", "print the clipboard", "tvcon paste > notes.txt", command_paste },
	{ "glyph", "INDEX FILE [--width COLS] [--invert]",
	  "define user glyphs from a drawing, a PBM or a PNG", "tvcon glyph 512 logo.png",
	  command_glyph },
	{ "get", "[KEY]", "print a setting, or all of them", "tvcon get overscan", command_get },
	{ "set", "KEY VALUE [--save]", "change a setting", "tvcon set overscan 5 --save",
	  command_set },
	{ "lend", "[--keep-keyboard] COMMAND...",
	  "run a graphical program with the display and the keyboard", "tvcon lend sway",
	  command_lend },
	{ "render", "[FLAG...] [FILE]", "the screen that a stream leaves, without a daemon",
	  "ls --color=always | tvcon render -o listing.png", command_render },
	{ "show", "FILE... | --behind [--save] [FILE]",
	  "show a PNG, JPEG, GIF or WebP in this terminal, or behind the text",
	  "tvcon show photo.jpg", command_show },
	{ "doctor", "[--check] [--json] [--config FILE] [REPORT]",
	  "say why the screen is dark; with --check, fit the picture to the TV",
	  "sudo tvcon doctor", command_doctor },
	{ "enable", "[--composite pal|ntsc] [--keep-desktop] [--yes] [--dry-run] [--root FOLDER]",
	  "make tvcon this machine's console from the next boot",
	  "sudo tvcon enable --composite pal", command_enable },
	{ "disable", "[--yes] [--dry-run] [--root FOLDER]", "undo what enable did",
	  "sudo tvcon disable", command_disable },
};

PRINTF_LIKE(3, 4) static void print_wrapped(int first, int rest, const char *format, ...)
{
	struct buffer lines = { 0 };
	struct error text;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text.text, sizeof(text.text), format, arguments);
	va_end(arguments);
	wrap_add(&lines, text.text, first, rest, HELP_WIDTH);
	fputs(buffer_text(&lines), stdout);
	buffer_free(&lines);
}

static int print_help(void)
{
	printf("Usage: tvcon [--socket PATH] COMMAND\n"
	       "Talks to tvcond, the text console for a television.\n\n");
	for (size_t i = 0; i < ARRAY_LEN(entries); i++) {
		print_wrapped(2, 4, "%s%s%s", entries[i].name, *entries[i].usage ? " " : "",
			      entries[i].usage);
		print_wrapped(6, 6, "%s", entries[i].help);
	}
	printf("\nThe socket is $TVCON_SOCKET, or that of your console, or "
	       "else\n" CONTROL_DEFAULT_SOCKET ". `tvcon COMMAND --help`, `tvcon --version`\n"
	       "and `man tvcon` tell more.\n");
	return EXIT_SUCCESS;
}

/* Only the command knows its flags: see arguments_parse(). */
static int print_entry_help(const struct client *client, const struct entry *entry)
{
	char flag[] = "--help", *words[] = { flag, NULL };

	print_wrapped(0, 7, "Usage: tvcon %s %s", entry->name, entry->usage);
	print_wrapped(2, 2, "%s", entry->help);
	entry->run(client, words);
	printf("\nExample:\n  %s\n", entry->example);
	return EXIT_SUCCESS;
}

/*
 * Takes --socket and --help out of `words`. They may stand anywhere before "--", or before the
 * program that `lend` is to run.
 */
static int take_common_flags(char **words, struct client *client, bool *help)
{
	char **at = words, **kept = words;

	for (; *at && strcmp(*at, "--") != 0; at++) {
		if (kept > words && strcmp(*words, "lend") == 0 && **at != '-')
			break;
		if (strcmp(*at, "--help") == 0 || strcmp(*at, "-h") == 0)
			*help = true;
		else if (strncmp(*at, "--socket=", strlen("--socket=")) == 0)
			*client = (struct client){ .socket = *at + strlen("--socket=") };
		else if (strcmp(*at, "--socket") == 0)
			*client = (struct client){ .socket = *++at };
		else
			*kept++ = *at;
		if (!*at || (client->socket && !*client->socket))
			return complain(EXIT_USAGE, "--socket needs a value: the socket's path");
	}
	while (*at)
		*kept++ = *at++;
	*kept = NULL;
	return EXIT_SUCCESS;
}

static int run(char **words)
{
	struct client client = { 0 };
	bool help = false;

	if (take_common_flags(words, &client, &help) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (*words && strcmp(*words, "help") == 0) {
		help = true;
		words++;
	}
	if (!*words)
		return help ? print_help()
			    : complain(EXIT_USAGE, "no command: `tvcon --help` lists them");
	if (strcmp(*words, "--version") == 0)
		return puts("tvcon " TVCON_VERSION) < 0;
	for (const struct entry *entry = entries; entry < entries + ARRAY_LEN(entries); entry++) {
		if (strcmp(*words, entry->name) != 0)
			continue;
		if (!client.socket)
			client = locate_console(entry->run == command_copy ||
						entry->run == command_paste);
		return help ? print_entry_help(&client, entry) : entry->run(&client, words + 1);
	}
	return complain(EXIT_USAGE, "unknown %s '%.60s': `tvcon --help` lists them",
			**words == '-' ? "flag" : "command", *words);
}

int main(UNUSED int argc, char **argv)
{
	int status = run(argv + 1);

	if (fflush(stdout) != 0)
		return complain(EXIT_FAILURE, "cannot write the output: %s", strerror(errno));
	return status;
}
