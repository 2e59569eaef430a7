#include "client/doctor/diagnose.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "client/doctor/report.h"
#include "client/screen_reader.h"

/* error_format() keeps a report's control characters off the terminal. */
PRINTF_LIKE(3, 0)
static void add_finding(struct findings *findings, const char *kind, const char *format,
			va_list arguments)
{
	struct error line;

	vsnprintf(line.text, sizeof(line.text), format, arguments);
	error_format(&line, "%s: %s", kind, line.text);
	buffer_printf(&findings->text, "%s\n", line.text);
}

PRINTF_LIKE(2, 3) static void found_problem(struct findings *findings, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_finding(findings, "Problem", format, arguments);
	va_end(arguments);
	findings->problems++;
}

PRINTF_LIKE(2, 3) static void found_note(struct findings *findings, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_finding(findings, "Note", format, arguments);
	va_end(arguments);
}

/* The cards, their connectors, and the settings that choose among them */

struct survey {
	const json_t *report;
	const char *output;  /* The setting. */
	const json_t *tv;    /* A composite connector or the like. */
	const json_t *lit;   /* The best connector that has, or may have, a display. */
	const json_t *named; /* The best of those that `output` names. */
	bool has_hdmi, has_kms, unseen;
	struct buffer names;
};

static bool is_pi(const json_t *report)
{
	return strncmp(text_of(report, "board"), "Raspberry Pi", strlen("Raspberry Pi")) == 0;
}

static const char *config_txt(const json_t *report)
{
	const char *path = text_of(report, "config_txt_path");

	return *path ? path : "config.txt";
}

static bool starts_name(const char *part, const json_t *connector)
{
	const char *name = text_of(connector, "name");
	size_t length = strlen(part);

	return strncasecmp(part, name, length) == 0 && (!name[length] || name[length] == '-');
}

static bool is_tv(const json_t *connector)
{
	return starts_name("Composite", connector) || starts_name("SVIDEO", connector) ||
	       starts_name("Component", connector) || starts_name("DIN", connector) ||
	       starts_name("TV", connector);
}

/* In the daemon's order. Most TV encoders cannot sense a cable. */
static int rank_of(const json_t *connector)
{
	if (!connector || text_is(connector, "status", "disconnected") ||
	    starts_name("Writeback", connector))
		return 0;
	if (is_tv(connector))
		return 2;
	return text_is(connector, "status", "connected") ? 3 : 1;
}

static void add_connector(struct survey *survey, const json_t *connector)
{
	if (starts_name("Writeback", connector))
		return;
	buffer_printf(&survey->names, "%s%s", survey->names.size ? ", " : "",
		      text_of(connector, "name"));
	survey->has_hdmi |= starts_name("HDMI", connector);
	if (is_tv(connector))
		survey->tv = connector;
	if (rank_of(connector) > rank_of(survey->lit))
		survey->lit = connector;
	if ((starts_name(survey->output, connector) ||
	     (strcasecmp(survey->output, "composite") == 0 && is_tv(connector))) &&
	    (!survey->named || rank_of(connector) > rank_of(survey->named)))
		survey->named = connector;
}

static void add_card(struct survey *survey, const json_t *card, struct findings *findings)
{
	const json_t *connectors = json_object_get(card, "connectors");

	if (*text_of(card, "error")) {
		survey->unseen = true;
		found_problem(findings, "The doctor cannot open %s: %s. Run `sudo tvcon doctor`.",
			      text_of(card, "node"), text_of(card, "error"));
	}
	if (text_is(card, "driver", "simpledrm"))
		return;
	survey->has_kms |= json_array_size(connectors) > 0;
	for (size_t i = 0; i < json_array_size(connectors); i++)
		add_connector(survey, json_array_get(connectors, i));
}

static void explain_no_kms(const json_t *report, struct findings *findings)
{
	bool has_fallback = json_array_size(json_object_get(report, "framebuffers")) > 0;
	struct buffer remedy = { 0 };

	if (list_has(json_object_get(report, "cmdline"), "nomodeset"))
		buffer_add_text(&remedy,
				"Remove nomodeset from the kernel's command line, and reboot.");
	else if (is_pi(report))
		buffer_printf(&remedy,
			      "Put the line dtoverlay=vc4-kms-v3d under [all] in %s, and reboot.",
			      config_txt(report));
	else
		buffer_add_text(&remedy, "Use a kernel that has this board's display driver. "
					 "`sudo dmesg | grep -i drm` may say why it did not load.");
	if (has_fallback)
		found_note(findings,
			   "There is no KMS display driver, so tvcon has to keep the video mode "
			   "that the firmware chose. %s",
			   buffer_text(&remedy));
	else
		found_problem(findings, "There is no KMS display driver. %s", buffer_text(&remedy));
	buffer_free(&remedy);
}

static void advise_composite(const json_t *report, struct buffer *out)
{
	const json_t *lines = json_object_get(report, "config_txt");

	if (!is_pi(report)) {
		buffer_add_text(out, "The kernel must offer it: see docs/boards.md.");
		return;
	}
	if (list_has(lines, "dtoverlay=vc4-kms-v3d,composite") && list_has(lines, "enable_tvout=1"))
		buffer_printf(out,
			      "%s asks for it. Check that those lines are under [all], and reboot.",
			      config_txt(report));
	else
		buffer_add_text(out,
				"Run `sudo tvcon enable --composite pal`, or ntsc, and reboot. "
				"That may turn HDMI off.");
}

static void check_resolution(const json_t *report, const json_t *connector,
			     struct findings *findings)
{
	const char *wanted = text_of(json_object_get(report, "settings"), "resolution");
	const json_t *modes = json_object_get(connector, "modes");

	if (!json_array_size(modes))
		found_problem(
			findings,
			"%s offers no video mode. Turn the TV on and select that input, or add "
			"video=%s:1280x720@60D to the kernel's command line.",
			text_of(connector, "name"), text_of(connector, "name"));
	else if (*wanted && strcmp(wanted, "auto") != 0 && !is_tv(connector) &&
		 !list_has(modes, wanted))
		found_problem(
			findings,
			"The setting resolution is %s, which %s does not offer. Run `sudo tvcon "
			"set resolution auto --save`.",
			wanted, text_of(connector, "name"));
}

static void check_choice(const struct survey *survey, struct findings *findings)
{
	const json_t *report = survey->report;
	const char *output = survey->output, *names = buffer_text(&survey->names);
	const json_t *chosen = rank_of(survey->named) ? survey->named : survey->lit;
	struct buffer composite = { 0 };

	advise_composite(report, &composite);
	if (!survey->tv && (!chosen || strncasecmp(output, "composite", strlen("composite")) == 0))
		found_problem(
			findings, "%sComposite video is not enabled. %s",
			chosen ? ""
			       : "No display is connected. For HDMI, check the cable, turn the "
				 "TV on and select that input. ",
			buffer_text(&composite));
	else if (!chosen)
		found_problem(findings, "No display is connected to %s. Check the cable.", names);
	else if (strcmp(output, "auto") != 0 && *output != '/' && chosen != survey->named)
		found_problem(findings,
			      "The setting output is %s, which %s. Run `sudo tvcon set output auto "
			      "--save`, or choose from %s.",
			      output, survey->named ? "has no display on it" : "does not exist",
			      names);
	else if (!survey->tv && is_pi(report))
		found_note(findings, "Composite video is not enabled. If you want it: %s",
			   buffer_text(&composite));
	else if (survey->tv && !is_tv(chosen) && !survey->named)
		found_note(findings,
			   "The picture goes to %s, because a display is connected there. For "
			   "composite, run `sudo tvcon set output %s --save`.",
			   text_of(chosen, "name"),
			   starts_name("Composite", survey->tv) ? "composite"
								: text_of(survey->tv, "name"));
	else if (survey->tv && !survey->has_hdmi && is_pi(report))
		found_note(findings,
			   "HDMI is off, because composite is enabled. For HDMI, remove ,composite "
			   "and enable_tvout=1 from %s, and reboot.",
			   config_txt(report));
	if (chosen)
		check_resolution(report, chosen, findings);
	buffer_free(&composite);
}

/* Lines that older guides recommend, and that no longer do anything. */
static void check_firmware(const json_t *report, struct findings *findings)
{
	const json_t *lines = json_object_get(report, "config_txt");

	if (list_has(lines, "overscan_") &&
	    (list_has(lines, "disable_fw_kms_setup=1") || list_has(lines, "disable_overscan=1")))
		found_note(findings,
			   "The overscan_ lines of %s do nothing beside disable_fw_kms_setup=1 or "
			   "disable_overscan=1. `sudo tvcon doctor --check` sets tvcon's overscan.",
			   config_txt(report));
	if (list_has(lines, "sdtv_mode"))
		found_note(findings,
			   "The KMS driver ignores sdtv_mode in %s. `sudo tvcon enable --composite "
			   "pal`, or ntsc, sets the TV standard.",
			   config_txt(report));
}

static void check_displays(const json_t *report, struct findings *findings)
{
	const json_t *cards = json_object_get(report, "cards");
	const char *output = text_of(json_object_get(report, "settings"), "output");
	struct survey survey = { .report = report, .output = *output ? output : "auto" };

	/* As in /sys/class/drm. */
	if (strncasecmp(output, "card", strlen("card")) == 0 && strchr(output, '-'))
		survey.output = strchr(output, '-') + 1;
	for (size_t i = 0; i < json_array_size(cards); i++)
		add_card(&survey, json_array_get(cards, i), findings);
	if (strcmp(output, "headless") == 0)
		found_problem(findings, "The setting output is headless, so tvcon uses no display. "
					"Remove that line from the settings file, and reboot.");
	else if (survey.has_kms)
		check_choice(&survey, findings);
	else if (!survey.unseen)
		explain_no_kms(report, findings);
	if (survey.has_kms)
		check_firmware(report, findings);
	buffer_free(&survey.names);
}

/* The service, its settings, and the programs that may be in its way */

#define TURN_DESKTOP_OFF "To start without it, run `sudo tvcon enable` and reboot."
#define RESTART "Reboot, or run `sudo systemctl restart tvcon`, which logs its user out."

static bool is_running(const json_t *unit)
{
	return text_is(unit, "ActiveState", "active") || text_is(unit, "ActiveState", "activating");
}

static bool is_enabled(const json_t *unit)
{
	return text_is(unit, "UnitFileState", "enabled");
}

/* Returns whether there is one. */
static bool check_desktop(const json_t *systemd, struct findings *findings)
{
	const json_t *manager = json_object_get(systemd, "display_manager");
	const json_t *rivals = json_object_get(systemd, "rivals");
	const char *name = text_of(manager, "Id");
	int before = findings->problems;

	if (is_running(manager))
		found_problem(findings, "A desktop (%s) has the display. " TURN_DESKTOP_OFF, name);
	else if (text_is(manager, "LoadState", "loaded") &&
		 text_is(json_object_get(systemd, "default_target"), "Id", "graphical.target"))
		found_note(
			findings,
			"A desktop (%s) will take the display at the next boot. " TURN_DESKTOP_OFF,
			name);
	for (size_t i = 0; i < json_array_size(rivals); i++) {
		const json_t *rival = json_array_get(rivals, i);

		if (!text_is(rival, "Id", name) && (is_running(rival) || is_enabled(rival)))
			found_problem(findings,
				      "%s wants tty1, as tvcon does. Disable one of the two with "
				      "`sudo systemctl disable`, and reboot.",
				      text_of(rival, "Id"));
	}
	return findings->problems > before;
}

static void check_unit(const json_t *unit, bool displaced, struct findings *findings)
{
	if (text_is(unit, "LoadState", "not-found"))
		found_problem(findings,
			      "tvcon.service is not installed. Run `sudo make install` and "
			      "`sudo tvcon enable`, and reboot.");
	else if (text_is(unit, "LoadState", "masked"))
		found_problem(findings,
			      "tvcon.service is masked. Run `sudo systemctl unmask tvcon`.");
	else if (text_is(unit, "ActiveState", "failed"))
		found_problem(findings,
			      "tvcon.service has failed. `sudo journalctl -b -u tvcon` says why.");
	else if (!is_enabled(unit) && is_running(unit))
		found_note(findings,
			   "tvcon.service is not enabled, so it will not start at the next "
			   "boot. Run `sudo tvcon enable`.");
	else if (!is_enabled(unit))
		found_problem(findings, "tvcon.service is not enabled. Run `sudo tvcon enable`, "
					"and reboot.");
	else if (!is_running(unit) && !displaced)
		found_problem(findings,
			      "tvcon.service is enabled, but is not running yet. Reboot, or "
			      "run `sudo systemctl start tvcon`.");
}

/* Returns whether there is one. logind only holds cards for others. */
static bool check_programs(const json_t *report, struct findings *findings)
{
	const json_t *programs = json_object_get(report, "programs_on_cards");

	if (json_is_true(json_object_get(report, "plymouth"))) {
		found_problem(
			findings,
			"Plymouth, the boot splash, is running. End it with `sudo "
			"plymouth quit`. Once tvcon.service is enabled, it no longer starts.");
		return true;
	}
	for (size_t i = 0; i < json_array_size(programs); i++) {
		const char *name = json_string_value(json_array_get(programs, i));

		if (name && strcmp(name, "tvcond") != 0 && strcmp(name, "systemd-logind") != 0) {
			found_problem(
				findings,
				"The program %s is using the display. tvcon takes it back when "
				"that ends.",
				name);
			return true;
		}
	}
	return false;
}

static void check_daemon(const json_t *report, bool displaced, struct findings *findings)
{
	const json_t *daemon = json_object_get(report, "daemon");
	int vt = (int)json_integer_value(json_object_get(daemon, "vt"));
	const char *front = text_of(report, "vt_in_front");
	char ours[sizeof("tty-2147483648")];

	snprintf(ours, sizeof(ours), "tty%d", vt);
	if (vt && strcmp(front, ours) != 0 && !displaced)
		found_note(findings, "tvcon is on %s, but %s is in front. Press Ctrl+Alt+F%d.",
			   ours, front, vt);
	else if (json_is_false(json_object_get(daemon, "active")) && !displaced)
		found_note(findings, "tvcon has left the display to another program for now.");
	else if (json_is_true(json_object_get(daemon, "blanked")))
		found_note(findings,
			   "The picture is turned off, by the setting blank or by a serial "
			   "device. Press a key, or change the view.");
	else if (json_is_true(json_object_get(daemon, "active")) && *text_of(daemon, "video_mode"))
		found_note(findings, "tvcon is showing its %s view on %s, at %s.",
			   text_of(daemon, "view"), text_of(daemon, "output"),
			   text_of(daemon, "video_mode"));
	else if (json_is_object(daemon) && !findings->problems)
		found_problem(findings,
			      "tvcon is running, but has no picture. `sudo journalctl -b -t "
			      "tvcond` says why.");
}

static void check_settings(const json_t *report, struct findings *findings)
{
	const json_t *faults = json_object_get(json_object_get(report, REPORT_PRIVATE), "settings");
	int count = (int)json_integer_value(json_object_get(report, "bad_settings"));

	for (size_t i = 0; i < json_array_size(faults); i++)
		if (json_is_string(json_array_get(faults, i)))
			found_problem(findings, "A bad setting: %s",
				      json_string_value(json_array_get(faults, i)));
	if (!faults && count)
		found_problem(findings,
			      "Bad settings: %d. `tvcon doctor` names them on that machine.",
			      count);
}

/* An upgrade leaves the old daemon running, as stopping it would log its user out. */
static void check_upgrade(const json_t *report, struct findings *findings)
{
	const json_t *unit = json_object_get(json_object_get(report, "systemd"), "tvcon");
	const char *running = text_of(json_object_get(report, "daemon"), "version");

	if (*running && *text_of(report, "version") && !text_is(report, "version", running))
		found_note(findings,
			   "tvcon %s is installed, but the daemon of %s is still running. " RESTART,
			   text_of(report, "version"), running);
	else if (json_is_true(json_object_get(report, "daemon_replaced")))
		found_note(findings, "tvcond has been installed anew since it started. " RESTART);
	if (text_is(unit, "NeedDaemonReload", "yes"))
		found_note(findings, "tvcon.service has changed on the disk. Run `sudo systemctl "
				     "daemon-reload`.");
}

/* A saved report says that there is one, but not who or from where. */
static void check_autologin(const json_t *report, struct findings *findings)
{
	const json_t *login = json_object_get(report, "autologin");
	const json_t *words = json_object_get(report, REPORT_PRIVATE);

	if (*text_of(words, "autologin"))
		found_note(findings,
			   "The console logs in as %s with no password, because of %s. Anyone at "
			   "the keyboard can use that account.",
			   text_of(words, "autologin"), text_of(words, "autologin_from"));
	else if (json_is_true(json_object_get(login, "on")))
		found_note(findings, "The console logs somebody in with no password.");
	if (*text_of(words, "autologin_refused"))
		found_note(findings, "The console asks for a login in spite of an autologin: %s",
			   text_of(words, "autologin_refused"));
	else if (json_is_true(json_object_get(login, "refused")))
		found_note(findings, "The console asks for a login in spite of an autologin. "
				     "`tvcon doctor` says why on that machine.");
}

/* Its driver takes a parity and a second stop bit without a word, and sends neither. */
static void check_serial_port(const json_t *report, struct findings *findings)
{
	const char *framing = text_of(json_object_get(report, "settings"), "framing");

	if (json_is_true(json_object_get(report, "mini_uart")) && *framing &&
	    strcasecmp(framing, "8N1") != 0 && strcasecmp(framing, "7N1") != 0)
		found_problem(
			findings,
			"The serial port is the Pi's mini UART, which has only 8N1 and 7N1, and "
			"not %s. For the full UART, add dtoverlay=disable-bt to %s and reboot. "
			"That turns Bluetooth off.",
			framing, config_txt(report));
}

static void check_screen_reader(const json_t *report, struct findings *findings)
{
	const char *reader = text_of(report, "screen_reader");

	if (*reader && text_is(json_object_get(report, "settings"), "screen-reader", "off"))
		found_problem(findings,
			      "%s is installed, but it cannot read tvcon while screen-reader is "
			      "off. Run `sudo tvcon set screen-reader auto --save`.",
			      reader);
	else if (*reader)
		found_note(findings, SCREEN_READER_NOTE, reader);
}

static void check_system(const json_t *report, struct findings *findings)
{
	const json_t *systemd = json_object_get(report, "systemd");
	const json_t *unit = json_object_get(systemd, "tvcon");
	bool displaced = check_desktop(systemd, findings) || check_programs(report, findings);
	bool answers = json_is_object(json_object_get(report, "daemon"));

	if (*text_of(unit, "LoadState") && (!answers || is_running(unit)))
		check_unit(unit, displaced, findings);
	else if (!answers && !list_has(json_object_get(report, "programs_on_cards"), "tvcond"))
		found_problem(findings,
			      "tvcond does not answer, and there is no systemd to start it. "
			      "Run `tvcond --vt 1` as root.");
	check_daemon(report, displaced, findings);
	check_settings(report, findings);
	check_serial_port(report, findings);
	check_screen_reader(report, findings);
	check_upgrade(report, findings);
	check_autologin(report, findings);
	if (json_is_false(json_object_get(report, "root")))
		found_note(findings,
			   "Some of this only root can see. Run `sudo tvcon doctor` for the rest.");
}

void diagnose(const json_t *report, struct findings *findings)
{
	check_displays(report, findings);
	check_system(report, findings);
}
