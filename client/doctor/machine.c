/*
 * The rest of the report. From each source it takes only what is named here, because the others
 * hold addresses, serial numbers and people's names.
 */
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "client/child.h"
#include "client/doctor/doctor.h"

enum { TEXT_MAX = 1 << 20 };

typedef const char *const words[];

static words kernel_words = { "video=", "console=", "fbcon=",	 "nomodeset", "splash",
			      "quiet",	"cma=",	    "plymouth.", "vc4.",      NULL };
static words firmware_lines = {
	"[pi",	 "[cm",	  "[all]",     "[none]",	   "dtoverlay=vc4",  "enable_tvout",
	"sdtv_", "hdmi_", "overscan_", "disable_overscan", "disable_fw_kms", NULL
};
static words display_settings = { "output =", "norm =",	    "resolution =", "progressive =",
				  "scale =",  "overscan =", "aspect =",	    "hardware-scaling =",
				  "blank =",  "mode =",	    "view =",	    "boot-status =",
				  NULL };

static bool starts_with_any(const char *text, words starts)
{
	for (; *starts; starts++)
		if (strncmp(text, *starts, strlen(*starts)) == 0)
			return true;
	return false;
}

/* The pieces between `separators` that start with one of `starts`. Frees the text. */
static json_t *pick(struct buffer text, const char *separators, words starts)
{
	json_t *picked = json_array();

	for (char *rest = text.data, *piece; (piece = strsep(&rest, separators));) {
		piece[strcspn(piece, "#")] = '\0';
		piece = text_trim(piece);
		if (*piece && starts_with_any(piece, starts))
			json_array_append_new(picked, json_string(piece));
	}
	buffer_free(&text);
	return picked;
}

static struct buffer content_of(const char *path)
{
	struct buffer text = { 0 };

	file_read(path, TEXT_MAX, &text, NULL);
	return text;
}

static json_t *line_of(const char *path)
{
	struct buffer text = content_of(path);
	json_t *line = json_stringn(buffer_text(&text), strcspn(buffer_text(&text), "\n"));

	buffer_free(&text);
	return line;
}

/* Its output and its complaints together. Empty if it cannot be run. */
static struct buffer output_of(words command)
{
	struct buffer text = { 0 };

	child_output(command, &text);
	return text;
}

/* Makes an object of the lines "KEY=VALUE" in a list, which it frees. */
static json_t *object_of(json_t *lines)
{
	json_t *object = json_object();

	for (size_t i = 0; i < json_array_size(lines); i++) {
		char *key = strdup(json_string_value(json_array_get(lines, i))), *value = key;

		if (strsep(&value, "=") && value)
			json_object_set_new(object, text_trim(key), json_string(text_trim(value)));
		free(key);
	}
	json_decref(lines);
	return object;
}

static json_t *describe_unit(const char *name)
{
	struct buffer text =
		output_of((words){ "systemctl", "show", "--property",
				   "Id,LoadState,UnitFileState,ActiveState", "--", name, NULL });

	return object_of(pick(text, "\n", (words){ "", NULL }));
}

/* Those that take tty1 from getty, as tvcon does. */
static json_t *describe_rivals(void)
{
	struct buffer text = output_of((words){ "systemctl", "show", "--value", "--property",
						"ConflictedBy", "getty@tty1.service", NULL });
	json_t *rivals = json_array();

	for (char *rest = text.data, *name; (name = strsep(&rest, " \n"));)
		if (strstr(name, ".service") && strcmp(name, "tvcon.service") != 0)
			json_array_append_new(rivals, describe_unit(name));
	buffer_free(&text);
	return rivals;
}

static json_t *describe_systemd(void)
{
	if (access("/run/systemd/system", F_OK) < 0)
		return json_null();
	return json_pack("{sosososo}", "tvcon", describe_unit("tvcon.service"), "display_manager",
			 describe_unit("display-manager.service"), "default_target",
			 describe_unit("default.target"), "rivals", describe_rivals());
}

/* The names of the programs that have a card open, as far as we may see. */
static json_t *list_programs(void)
{
	json_t *names = json_array();
	glob_t found = { 0 };

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char target[sizeof("/dev/dri/card")] = "", path[PATH_MAX];
		long pid = strtol(found.gl_pathv[i] + strlen("/proc/"), NULL, 10);

		if (pid == 1 || readlink(found.gl_pathv[i], target, sizeof(target) - 1) < 0 ||
		    strcmp(target, "/dev/dri/card") != 0)
			continue;
		snprintf(path, sizeof(path), "/proc/%ld/comm", pid);

		json_t *name = line_of(path);

		if (name && !list_has(names, json_string_value(name)))
			json_array_append(names, name);
		json_decref(name);
	}
	globfree(&found);
	return names;
}

/* The daemon that belongs with this program: beside it, in the sbin next door, or on the PATH. */
static struct buffer dump_settings(const char *self, const char *config)
{
	static words folders = { "", "../sbin/", NULL };
	const char *slash = strrchr(self, '/');
	int length = slash ? (int)(slash + 1 - self) : 0;
	const char *program = "tvcond";
	char path[PATH_MAX + 32];

	for (const char *const *folder = folders; *folder && program != path; folder++) {
		snprintf(path, sizeof(path), "%.*s%stvcond", length, self, *folder);
		if (length && access(path, X_OK) == 0)
			program = path;
	}
	return output_of(
		(words){ program, "--dump-config", *config ? "--config" : NULL, config, NULL });
}

static void add_settings(json_t *report, const char *self, const char *config)
{
	struct buffer text = dump_settings(self, config);
	json_t *faults = json_array();

	for (const char *line = buffer_text(&text); *line; line += *line == '\n') {
		size_t length = strcspn(line, "\n"), start = strlen("tvcond: ");

		if (strncmp(line, "tvcond: ", start) == 0)
			json_array_append_new(faults,
					      json_stringn_nocheck(line + start, length - start));
		line += length;
	}
	json_object_set_new(report, "settings", object_of(pick(text, "\n", display_settings)));
	json_object_set_new(report, "bad_settings", json_integer((int)json_array_size(faults)));
	json_object_set_new(report, REPORT_PRIVATE, faults);
}

/* Null if it does not answer us. */
static json_t *describe_daemon(const char *self, const char *socket)
{
	struct buffer text =
		output_of((words){ self, "--socket", socket, "status", "--json", NULL });
	json_t *status = json_loads(buffer_text(&text), 0, NULL);

	buffer_free(&text);
	return status ? status : json_null();
}

static void add_firmware(json_t *report)
{
	static words places = { "/boot/firmware/config.txt", "/boot/config.txt", NULL };
	const char *const *path = places;

	while (*path && access(*path, R_OK) < 0)
		path++;
	if (!*path)
		return;
	json_object_set_new(report, "config_txt_path", json_string(*path));
	json_object_set_new(report, "config_txt", pick(content_of(*path), "\r\n", firmware_lines));
}

json_t *report_machine(const char *socket, const char *config)
{
	char self[PATH_MAX] = "";
	struct utsname kernel = { 0 };

	if (readlink("/proc/self/exe", self, sizeof(self) - 1) < 0)
		text_copy(self, sizeof(self), "tvcon");
	uname(&kernel);

	json_t *report = json_pack("{sssssssb}", "version", TVCON_VERSION, "kernel", kernel.release,
				   "machine", kernel.machine, "root", geteuid() == 0);

	json_object_set_new(report, "system",
			    object_of(pick(content_of("/etc/os-release"), "\n",
					   (words){ "ID=", "VERSION_CODENAME=", NULL })));
	json_object_set_new(report, "board", line_of("/sys/firmware/devicetree/base/model"));
	json_object_set_new(report, "cmdline",
			    pick(content_of("/proc/cmdline"), " \n", kernel_words));
	add_firmware(report);
	add_settings(report, self, config);
	json_object_set_new(report, "systemd", describe_systemd());
	json_object_set_new(report, "daemon", describe_daemon(self, socket));
	json_object_set_new(report, "vt_in_front", line_of("/sys/class/tty/tty0/active"));
	json_object_set_new(report, "plymouth",
			    json_boolean(access("/run/plymouth/pid", F_OK) == 0));
	json_object_set_new(report, "programs_on_cards", list_programs());
	json_object_set_new(report, "framebuffers",
			    pick(content_of("/proc/fb"), "\n", (words){ "", NULL }));
	json_object_set_new(report, "cards", report_cards());
	return report;
}
