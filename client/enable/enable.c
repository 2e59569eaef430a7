/* tvcon enable and tvcon disable: each plans its changes, shows them, asks, and makes them. */
#include <glob.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "base/wrap.h"
#include "client/arguments.h"
#include "client/child.h"
#include "client/client.h"
#include "client/enable/pi.h"
#include "client/screen_reader.h"
#include "settings/file.h"

#define UNIT "tvcon.service"
#define DESKTOP "graphical.target"
#define NO_DESKTOP "multi-user.target"
/* It is there while the desktop is off at our asking. */
#define DESKTOP_RECORD "/var/lib/tvcon/desktop-turned-off"

struct flags {
	bool yes, dry_run, keep_desktop;
	int composite; /* enum tv_norm, or negative. */
	char root[OPTION_TEXT_MAX];
};

static const char *const norm_names[] = { [TV_PAL] = "pal", [TV_NTSC] = "ntsc", NULL };
static const char *const norm_lines[] = { [TV_PAL] = "norm = pal", [TV_NTSC] = "norm = ntsc" };

/* tvcon disable takes the first three. */
enum { DISABLE_ROWS = 3 };

static const struct option_row rows[] = {
	{ .name = "yes",
	  .fallback = "off",
	  .offset = offsetof(struct flags, yes),
	  .help = "make the changes without asking" },
	{ .name = "dry-run",
	  .fallback = "off",
	  .offset = offsetof(struct flags, dry_run),
	  .help = "only show the changes" },
	{ .name = "root",
	  .fallback = "",
	  .type = OPTION_TEXT,
	  .argument = "FOLDER",
	  .offset = offsetof(struct flags, root),
	  .help = "change the system that is mounted there" },
	{ .name = "composite",
	  .fallback = "keep",
	  .word = "keep",
	  .type = OPTION_CHOICE,
	  .choices = norm_names,
	  .offset = offsetof(struct flags, composite),
	  .help = "turn composite video on, in this TV standard" },
	{ .name = "keep-desktop",
	  .fallback = "off",
	  .offset = offsetof(struct flags, keep_desktop),
	  .help = "do not offer to turn a desktop off" },
};

/* A call of systemctl, and the one that takes it back. */
struct step {
	const char *meaning, *words[2], *undo[2];
};

static const struct step enable_unit = { "Start tvcon at each boot",
					 { "enable", UNIT },
					 { "disable", UNIT } };
static const struct step disable_unit = { "Start the ordinary console at each boot",
					  { "disable", UNIT },
					  { "enable", UNIT } };
static const struct step desktop_off = { "Start without the desktop",
					 { "set-default", NO_DESKTOP },
					 { "set-default", DESKTOP } };
static const struct step desktop_on = { "Start the desktop again",
					{ "set-default", DESKTOP },
					{ "set-default", NO_DESKTOP } };

struct plan {
	struct flags flags;
	struct edit *edits;
	const struct step *steps[2];
	int step_count;
	struct buffer notes;
	struct error error;
};

static void add_note(struct plan *plan, const char *text)
{
	wrap_add(&plan->notes, text, 0, 0, HELP_WIDTH);
}

/* Returns its exit status. What it printed is in `said`, as one line. */
static int systemctl(const struct plan *plan, const char *verb, const char *unit,
		     struct error *said)
{
	char root[sizeof("--root=") + OPTION_TEXT_MAX] = "--system";
	struct buffer output = { 0 };

	if (*plan->flags.root)
		snprintf(root, sizeof(root), "--root=%s", plan->flags.root);

	int status = child_output((const char *[]){ "systemctl", root, verb, unit, NULL }, &output);

	if (output.size && output.data[output.size - 1] == '\n')
		buffer_truncate(&output, output.size - 1);
	for (char *end; output.size && (end = strchr(output.data, '\n'));)
		*end = ' ';
	error_format(said, "%s", buffer_text(&output));
	buffer_free(&output);
	return status;
}

/* Warnings may come before the answer. */
static bool systemctl_says(const struct plan *plan, const char *verb, const char *unit,
			   const char *answer)
{
	struct error said;

	systemctl(plan, verb, unit, &said);

	const char *space = strrchr(said.text, ' ');

	return strcmp(space ? space + 1 : said.text, answer) == 0;
}

static bool has_systemd(const struct plan *plan)
{
	return systemctl(plan, "--version", NULL, NULL) == EXIT_SUCCESS;
}

static bool has_file(const struct plan *plan, const char *name)
{
	char path[PATH_MAX], target;

	snprintf(path, sizeof(path), "%s%s", plan->flags.root, name);
	return access(path, F_OK) == 0 || readlink(path, &target, 1) > 0;
}

/* The end of the input is no. */
static bool ask(const char *question, bool usual)
{
	char line[64];

	for (;;) {
		printf("%s [%s] ", question, usual ? "Y/n" : "y/N");
		fflush(stdout);

		bool has_answer = fgets(line, sizeof(line), stdin);

		if (!has_answer || !isatty(STDIN_FILENO))
			putchar('\n');
		if (!has_answer)
			return false;
		line[strcspn(line, "\r\n")] = '\0';

		const char *answer = text_trim(line);

		if (!*answer)
			return usual;
		if (strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0)
			return true;
		if (strcasecmp(answer, "n") == 0 || strcasecmp(answer, "no") == 0)
			return false;
	}
}

static void undo_norm(struct buffer *line, const char *was, UNUSED bool is_last)
{
	if (strcmp(line->data, norm_lines[TV_PAL]) == 0 ||
	    strcmp(line->data, norm_lines[TV_NTSC]) == 0) {
		buffer_truncate(line, 0);
		buffer_add_text(line, was ? was : "");
	}
}

/* Where the last line that sets the norm is, or the end. */
static size_t find_norm(const struct edit *edit, struct line *norm)
{
	size_t found = edit->after.size;

	text_copy(norm->value, sizeof(norm->value), "auto");
	for (size_t at = 0; at < edit->after.size; at = edit_next_line(edit, at)) {
		struct buffer text = edit_line(edit, at);
		struct line line;

		if (line_parse(buffer_text(&text), &line, NULL) == 0 &&
		    strcasecmp(line.key, "norm") == 0) {
			*norm = line;
			found = at;
		}
		buffer_free(&text);
	}
	return found;
}

/* With `norm = auto`, tvcond keeps what the kernel chose. */
static int plan_norm(struct plan *plan, bool kernel_has_it)
{
	struct edit *edit =
		edit_open(&plan->edits, &plan->error, "%s" SETTINGS_DEFAULT_PATH, plan->flags.root);
	struct line norm;

	if (!edit)
		return -EINVAL;
	find_norm(edit, &norm);
	if (strcasecmp(norm.value, norm_names[plan->flags.composite]) == 0 ||
	    (kernel_has_it && strcasecmp(norm.value, "auto") == 0))
		return 0;
	edit_undo_lines(edit, undo_norm);

	size_t at = find_norm(edit, &norm);

	if (at < edit->after.size)
		edit_change_line(edit, at, norm_lines[plan->flags.composite]);
	else
		edit_add_line(edit, norm_lines[plan->flags.composite]);
	return 0;
}

static int plan_firmware(struct plan *plan)
{
	const char *root = plan->flags.root, *boot = pi_boot_folder(root);
	struct buffer model = { 0 };
	char path[PATH_MAX];
	int result = -ENOTSUP;

	snprintf(path, sizeof(path), "%s/sys/firmware/devicetree/base/model", root);
	file_read(path, OPTION_TEXT_MAX, &model, NULL);
	snprintf(path, sizeof(path), "%s%s", root, boot ? boot : "");

	bool is_pi = starts_with(buffer_text(&model), "Raspberry Pi");

	if (is_pi && boot)
		result = pi_enable_composite(&plan->edits, path, model.data, plan->flags.composite,
					     &plan->error);
	else if (is_pi)
		result = error_set(&plan->error, -ENOENT,
				   "there is no config.txt in /boot/firmware or /boot: mount the "
				   "boot partition");
	else if (boot && !model.size)
		result = error_set(
			&plan->error, -ENOENT,
			"cannot tell which model %s/config.txt is for: run this on the Pi", path);
	buffer_free(&model);
	return result;
}

static int plan_composite(struct plan *plan)
{
	int result = plan_firmware(plan);

	if (result == -ENOTSUP)
		add_note(plan,
			 "On this system tvcon sets only the TV standard, and the kernel must "
			 "offer the output. `sudo tvcon doctor` says whether it does.");
	for (const struct edit *edit = plan->edits; result == 0 && edit; edit = edit->next)
		if (edit_changes(edit) && !plan->notes.size)
			add_note(plan, "Composite video turns HDMI off on a Pi 4 or 5. On older "
				       "models, leave HDMI unplugged.");
	return result == 0 || result == -ENOTSUP ? plan_norm(plan, result == 0) : result;
}

static struct edit *open_record(struct plan *plan, const char *path, const char *suffix)
{
	struct edit *record = edit_open(&plan->edits, &plan->error, "%s%s", path, suffix);

	if (record)
		record->is_record = true;
	return record;
}

static int plan_desktop(struct plan *plan)
{
	const struct flags *flags = &plan->flags;

	if (!has_file(plan, "/etc/systemd/system/display-manager.service") ||
	    systemctl_says(plan, "is-enabled", "display-manager.service", "masked") ||
	    !systemctl_says(plan, "get-default", NULL, DESKTOP))
		return 0;
	if (flags->keep_desktop || (!flags->yes && !flags->dry_run &&
				    !ask("A desktop would take the TV. Start without it?", true))) {
		add_note(plan, "The desktop stays on, and will take the TV from tvcon.");
		return 0;
	}

	struct edit *record = open_record(plan, flags->root, DESKTOP_RECORD);

	if (!record)
		return -EINVAL;
	edit_splice(record, 0, record->after.size,
		    "`tvcon disable` will bring back " DESKTOP ".\n");
	plan->steps[plan->step_count++] = &desktop_off;
	return 0;
}

static int plan_unit(struct plan *plan)
{
	if (systemctl_says(plan, "is-enabled", UNIT, "enabled"))
		return 0;
	if (systemctl_says(plan, "is-enabled", UNIT, "masked"))
		return error_set(&plan->error, -EPERM,
				 UNIT " is masked: run `sudo systemctl unmask tvcon` first");
	if (!systemctl_says(plan, "is-enabled", UNIT, "disabled") &&
	    !systemctl_says(plan, "is-enabled", UNIT, "enabled-runtime"))
		return error_set(&plan->error, -ENOENT,
				 UNIT " is not installed: install the package, or run `sudo make "
				      "install`");
	plan->steps[plan->step_count++] = &enable_unit;
	return 0;
}

static void note_screen_reader(struct plan *plan)
{
	const char *reader = screen_reader_find(plan->flags.root);
	struct error note;

	error_format(&note, SCREEN_READER_NOTE, reader);
	if (*reader)
		add_note(plan, note.text);
}

static int plan_enable(struct plan *plan)
{
	static const char own_init[] =
		"There is no systemd, so your init system must start `tvcond "
		"--vt 1`: see install.md in the manual";
	int result = plan->flags.composite >= 0 ? plan_composite(plan) : 0;
	struct statfs system;

	if (result < 0)
		return result;
	if (has_systemd(plan))
		result = plan_unit(plan) < 0 ? -EINVAL : plan_desktop(plan);
	else if (plan->flags.composite >= 0)
		add_note(plan, own_init);
	else
		return error_set(&plan->error, -ENOENT, "%s", own_init);
	note_screen_reader(plan);
	if (!*plan->flags.root && statfs("/", &system) == 0 &&
	    system.f_type == OVERLAYFS_SUPER_MAGIC)
		add_note(plan, "The root file system is an overlay, so a reboot may forget this.");
	return result < 0 ? result : edits_keep_copies(&plan->edits, &plan->error);
}

/* Puts the copy back in place of a file that is lost, or that only has one more line end. */
static int undo_file(struct plan *plan, const char *path, edit_undo_fn *undo)
{
	struct edit *edit = edit_open(&plan->edits, &plan->error, "%s", path);
	struct edit *copy = edit ? open_record(plan, path, COPY_SUFFIX) : NULL;

	if (!copy)
		return -EINVAL;

	const char *old = buffer_text(&copy->before);
	size_t size = copy->before.size;

	if (edit->after.size && pi_is_command_line(old) &&
	    pi_undo_command_line(edit, old, &plan->error) < 0)
		return -EINVAL;
	edit_undo_lines(edit, undo);

	const char *now = buffer_text(&edit->after);

	if (size && (!*now || (old[size - 1] != '\n' && strncmp(now, old, size) == 0 &&
			       !now[size + strspn(now + size, "\r\n")])))
		edit_splice(edit, 0, edit->after.size, old);
	copy->exists = false;
	return 0;
}

/* The copies say which files were changed, whichever model the card is in now. */
static int undo_firmware(struct plan *plan)
{
	static const char *const patterns[] = { "/boot/*", "/boot/*/*", "/boot/firmware/*/*" };
	const char *root = plan->flags.root, *boot = pi_boot_folder(root);
	char path[PATH_MAX];
	glob_t copies = { 0 };
	int result = 0;

	for (size_t i = 0; i < ARRAY_LEN(patterns); i++) {
		snprintf(path, sizeof(path), "%s%s" COPY_SUFFIX, root, patterns[i]);
		glob(path, i ? GLOB_APPEND : 0, NULL, &copies);
	}
	for (size_t i = 0; result == 0 && i < copies.gl_pathc; i++) {
		copies.gl_pathv[i][strlen(copies.gl_pathv[i]) - strlen(COPY_SUFFIX)] = '\0';
		result = undo_file(plan, copies.gl_pathv[i], pi_undo_line);
	}
	globfree(&copies);

	/* The owner may have removed its copy. If it is not plain text, we never changed it. */
	snprintf(path, sizeof(path), "%s%s/config.txt", root, boot ? boot : "");
	if (result == 0 && boot)
		undo_file(plan, path, pi_undo_line);
	return result;
}

static int plan_disable(struct plan *plan)
{
	struct edit *record = open_record(plan, plan->flags.root, DESKTOP_RECORD);
	char settings[PATH_MAX];

	snprintf(settings, sizeof(settings), "%s" SETTINGS_DEFAULT_PATH, plan->flags.root);
	if (!record || undo_firmware(plan) < 0 ||
	    (has_file(plan, SETTINGS_DEFAULT_PATH COPY_SUFFIX) &&
	     undo_file(plan, settings, undo_norm) < 0))
		return -EINVAL;
	if (systemctl_says(plan, "is-enabled", UNIT, "enabled"))
		plan->steps[plan->step_count++] = &disable_unit;
	if (record->existed && systemctl_says(plan, "get-default", NULL, NO_DESKTOP))
		plan->steps[plan->step_count++] = &desktop_on;
	record->exists = false;
	return 0;
}

static int fail(const struct plan *plan)
{
	fflush(stdout);
	return complain(EXIT_FAILURE, "%s. Nothing was changed.", plan->error.text);
}

/* Neither Ctrl+C nor the loss of an SSH connection stops it half-way. */
static int carry_out(struct plan *plan)
{
	struct error said;
	sigset_t all;
	int done = 0;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	if (edits_check(plan->edits, &plan->error) < 0)
		return fail(plan);

	int result = edits_write(plan->edits, &plan->error);

	for (; result == 0 && done < plan->step_count; done++) {
		const char *const *words = plan->steps[done]->words;

		if (systemctl(plan, words[0], words[1], &said) != EXIT_SUCCESS)
			result = error_set(&plan->error, -EIO, "systemctl %s failed: %.400s",
					   words[0], said.text);
	}
	if (result == 0)
		return EXIT_SUCCESS;
	while (done-- > 0)
		systemctl(plan, plan->steps[done]->undo[0], plan->steps[done]->undo[1], NULL);
	if (edits_take_back(plan->edits, &said) == 0)
		return fail(plan);
	complain(0, "%s", plan->error.text);
	return complain(EXIT_FAILURE,
			"%s. Before you reboot, compare each file with its copy, *%s.", said.text,
			COPY_SUFFIX);
}

/* Returns whether there is anything that a person would notice. */
static bool describe(const struct plan *plan)
{
	struct buffer out = { 0 };

	for (int i = 0; i < plan->step_count; i++)
		buffer_printf(&out, "%s:\n  systemctl %s %s\n", plan->steps[i]->meaning,
			      plan->steps[i]->words[0], plan->steps[i]->words[1]);
	edits_describe(plan->edits, &out);

	bool has_changes = out.size || out.failed;

	for (const struct edit *edit = plan->edits; edit; edit = edit->next)
		if (edit->is_record && edit->exists && !edit->existed &&
		    strstr(edit->path.data, COPY_SUFFIX))
			buffer_printf(&out, "Keep a copy as %s\n", edit->path.data);
	printf("%s%s%s", buffer_text(&out), has_changes && plan->notes.size ? "\n" : "",
	       buffer_text(&plan->notes));
	buffer_free(&out);
	return has_changes;
}

static int follow(struct plan *plan, const char *ending)
{
	const struct flags *flags = &plan->flags;

	if (!describe(plan)) {
		puts("There is nothing to change.");
		return flags->dry_run ? EXIT_SUCCESS : carry_out(plan);
	}
	if (edits_check(plan->edits, &plan->error) < 0)
		return fail(plan);
	putchar('\n');
	if (flags->dry_run) {
		puts("That was a dry run. Nothing was changed.");
		return EXIT_SUCCESS;
	}
	if (!flags->yes && !ask("Make these changes?", false)) {
		error_format(&plan->error,
			     feof(stdin) ? "there was no answer: add --yes" : "stopped");
		return fail(plan);
	}

	int status = carry_out(plan);

	if (status == EXIT_SUCCESS)
		puts(ending);
	return status;
}

static int run(char **words, size_t row_count, int (*make_plan)(struct plan *), const char *ending)
{
	struct plan plan = { 0 };
	const struct flags *flags = &plan.flags;

	if (arguments_parse(words, (struct option_table){ rows, row_count }, &plan.flags, 0, 0) < 0)
		return EXIT_USAGE;
	if (!*flags->root && !flags->dry_run && geteuid() != 0)
		return complain(EXIT_FAILURE, "only root can do that: put sudo in front");
	if (!has_file(&plan, "/etc"))
		return complain(EXIT_FAILURE, "no system is mounted at %s", flags->root);

	int status = make_plan(&plan) < 0 ? fail(&plan) : follow(&plan, ending);

	edits_free(plan.edits);
	buffer_free(&plan.notes);
	return status;
}

int command_enable(UNUSED const struct client *client, char **words)
{
	return run(words, ARRAY_LEN(rows), plan_enable,
		   "Done. Run `sudo reboot` to start tvcon. If the TV stays dark,\n"
		   "`sudo tvcon doctor` says why. `sudo tvcon disable` undoes this.");
}

int command_disable(UNUSED const struct client *client, char **words)
{
	return run(words, DISABLE_ROWS, plan_disable, "Done. Run `sudo reboot` to finish.");
}
