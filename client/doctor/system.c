/* What the doctor makes of the service, its settings, and the programs that may be in its way. */
#include <string.h>

#include "client/doctor/doctor.h"

#define TURN_DESKTOP_OFF \
	"To start without it, run `sudo systemctl set-default multi-user.target` and reboot."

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
			      "`sudo systemctl enable tvcon`, and reboot.");
	else if (text_is(unit, "LoadState", "masked"))
		found_problem(findings,
			      "tvcon.service is masked. Run `sudo systemctl unmask tvcon`.");
	else if (text_is(unit, "ActiveState", "failed"))
		found_problem(findings,
			      "tvcon.service has failed. `sudo journalctl -b -u tvcon` says why.");
	else if (!is_enabled(unit) && is_running(unit))
		found_note(findings,
			   "tvcon.service is not enabled, so it will not start at the next "
			   "boot. Run `sudo systemctl enable tvcon`.");
	else if (!is_enabled(unit))
		found_problem(findings, "tvcon.service is not enabled. Run `sudo systemctl enable "
					"tvcon`, and reboot.");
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
	const json_t *faults = json_object_get(report, REPORT_PRIVATE);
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

void diagnose_system(const json_t *report, struct findings *findings)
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
	if (json_is_false(json_object_get(report, "root")))
		found_note(findings,
			   "Some of this only root can see. Run `sudo tvcon doctor` for the rest.");
}
