/* What the doctor makes of the cards, their connectors, and the settings that choose among them. */
#include <string.h>
#include <strings.h>

#include "client/doctor/doctor.h"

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
		buffer_printf(out,
			      "In %s, add ,composite to the end of the line dtoverlay=vc4-kms-v3d, "
			      "add the line enable_tvout=1, and reboot. That may turn HDMI off.",
			      config_txt(report));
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
			   "composite, run `sudo tvcon set output composite --save`.",
			   text_of(chosen, "name"));
	else if (survey->tv && !survey->has_hdmi && is_pi(report))
		found_note(findings,
			   "HDMI is off, because composite is enabled. For HDMI, remove ,composite "
			   "and enable_tvout=1 from %s, and reboot.",
			   config_txt(report));
	if (chosen)
		check_resolution(report, chosen, findings);
	buffer_free(&composite);
}

void diagnose_displays(const json_t *report, struct findings *findings)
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
	buffer_free(&survey.names);
}
