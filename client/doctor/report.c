/*
 * From each source the report takes only what is named here, because the rest holds addresses,
 * serial numbers and people's names.
 */
#include "client/doctor/report.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "client/child.h"
#include "client/doctor/cards.h"
#include "client/enable/pi.h"
#include "client/screen_reader.h"

enum { TEXT_MAX = 1 << 20 };

typedef const char *const words[];

static words kernel_words = { "video=", "console=", "fbcon=",	 "nomodeset", "splash",
			      "quiet",	"cma=",	    "plymouth.", "vc4.",      NULL };
static words firmware_lines = { "[pi",
				"[cm",
				"[all]",
				"[none]",
				"dtoverlay=vc4",
				"enable_tvout",
				"dtoverlay=disable-bt",
				"sdtv_",
				"hdmi_",
				"overscan_",
				"disable_overscan",
				"disable_fw_kms",
				NULL };
static words shown_settings = {
	"screen-reader =", "serial =", "output =",   "norm =",	      "resolution =",
	"progressive =",   "scale =",  "overscan =", "aspect =",      "hardware-scaling =",
	"blank =",	   "mode =",   "view =",     "boot-status =", "framing =",
	"cec =",	   NULL
};

const char *text_of(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

bool text_is(const json_t *object, const char *key, const char *text)
{
	return strcmp(text_of(object, key), text) == 0;
}

bool list_has(const json_t *list, const char *start)
{
	for (size_t i = 0; i < json_array_size(list); i++) {
		const char *text = json_string_value(json_array_get(list, i));

		if (text && strncmp(text, start, strlen(start)) == 0)
			return true;
	}
	return false;
}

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
	struct buffer text = output_of((words){
		"systemctl", "show", "--property",
		"Id,LoadState,UnitFileState,ActiveState,NeedDaemonReload", "--", name, NULL });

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

/* From Linux 6.5, a port may be two devices below the chip's. */
static bool is_mini_uart(const char *port)
{
	static words parents = { "device", "device/../..", NULL };
	char node[PATH_MAX], path[2 * PATH_MAX];
	bool is_mini = false;

	for (const char *const *parent = parents; *parent && realpath(port, node); parent++) {
		snprintf(path, sizeof(path), "/sys/class/tty%s/%s/of_node/compatible",
			 strrchr(node, '/'), *parent);

		struct buffer chip = content_of(path);

		is_mini |= strcmp(buffer_text(&chip), "brcm,bcm2835-aux-uart") == 0;
		buffer_free(&chip);
	}
	return is_mini;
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

	json_t *settings = object_of(pick(text, "\n", shown_settings));

	json_object_set_new(report, "mini_uart",
			    json_boolean(is_mini_uart(text_of(settings, "serial"))));
	json_object_del(settings, "serial"); /* Its name may have a serial number. */
	json_object_set_new(report, "settings", settings);
	json_object_set_new(report, "bad_settings", json_integer((int)json_array_size(faults)));
	json_object_set_new(json_object_get(report, REPORT_PRIVATE), "settings", faults);
}

static void copy_members(json_t *to, const json_t *from, words names)
{
	for (; *names; names++)
		json_object_set(to, *names, json_object_get(from, *names));
}

static bool was_replaced(json_int_t pid)
{
	char path[PATH_MAX], program[PATH_MAX] = "";

	snprintf(path, sizeof(path), "/proc/%lld/exe", (long long)pid);
	return readlink(path, program, sizeof(program) - 1) > 0 && strstr(program, " (deleted)");
}

/* "daemon" is null if it does not answer us. */
static void add_daemon(json_t *report, const char *self, const char *socket)
{
	static words facts = { "output",
			       "driver",
			       "video_mode",
			       "norm",
			       "scale",
			       "picture",
			       "hardware_scaled",
			       "hardware_scrolled",
			       "flicker_filter",
			       "kernels",
			       "vbi",
			       "vbi_obstacle",
			       "view",
			       "mode",
			       "grid",
			       "dialect",
			       "vt",
			       "active",
			       "blanked",
			       "monitor_pid",
			       "worker_pid",
			       "frames",
			       "version",
			       NULL };
	struct buffer text =
		output_of((words){ self, "--socket", socket, "status", "--json", NULL });
	json_t *status = json_loads(buffer_text(&text), 0, NULL);
	json_t *daemon = status ? json_object() : json_null();

	copy_members(daemon, status, facts);
	copy_members(json_object_get(report, REPORT_PRIVATE), status,
		     (words){ "autologin", "autologin_from", "autologin_refused", NULL });
	json_object_set_new(report, "daemon", daemon);
	json_object_set_new(report, "daemon_replaced",
			    json_boolean(was_replaced(
				    json_integer_value(json_object_get(status, "monitor_pid")))));
	json_object_set_new(report, "autologin",
			    json_pack("{sbsb}", "on", *text_of(status, "autologin"), "refused",
				      *text_of(status, "autologin_refused")));
	json_decref(status);
	buffer_free(&text);
}

static void add_firmware(json_t *report)
{
	const char *folder = pi_boot_folder("");
	char path[PATH_MAX];

	if (!folder)
		return;
	snprintf(path, sizeof(path), "%s/config.txt", folder);
	json_object_set_new(report, "config_txt_path", json_string(path));
	json_object_set_new(report, "config_txt", pick(content_of(path), "\r\n", firmware_lines));
}

json_t *report_machine(const struct client *client, const char *config)
{
	char self[PATH_MAX] = "";
	struct utsname kernel = { 0 };

	if (readlink("/proc/self/exe", self, sizeof(self) - 1) < 0)
		text_copy(self, sizeof(self), "tvcon");
	uname(&kernel);

	json_t *report = json_pack("{sssssssb}", "version", TVCON_VERSION, "kernel", kernel.release,
				   "machine", kernel.machine, "root", geteuid() == 0);

	json_object_set_new(report, REPORT_PRIVATE, json_object());
	json_object_set_new(report, "system",
			    object_of(pick(content_of("/etc/os-release"), "\n",
					   (words){ "ID=", "VERSION_CODENAME=", NULL })));
	json_object_set_new(report, "board", line_of("/sys/firmware/devicetree/base/model"));
	json_object_set_new(report, "cmdline",
			    pick(content_of("/proc/cmdline"), " \n", kernel_words));
	add_firmware(report);
	add_settings(report, self, config);
	json_object_set_new(report, "systemd", describe_systemd());
	add_daemon(report, self, client->socket);
	json_object_set_new(report, "vt_in_front", line_of("/sys/class/tty/tty0/active"));
	json_object_set_new(report, "plymouth",
			    json_boolean(access("/run/plymouth/pid", F_OK) == 0));
	json_object_set_new(report, "programs_on_cards", list_programs());
	json_object_set_new(report, "screen_reader", json_string(screen_reader_find("")));
	json_object_set_new(report, "framebuffers",
			    pick(content_of("/proc/fb"), "\n", (words){ "", NULL }));
	json_object_set_new(report, "cards", report_cards());
	return report;
}
