#include "client/enable/pi.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/text.h"

#define OVERLAY "vc4-kms-v3d"
#define COMPOSITE_LINE "dtoverlay=" OVERLAY ",composite"
#define ALL_LINE "[all]"
#define TVOUT_LINE "enable_tvout=1"
#define NO_4K_LINE "hdmi_enable_4kp60=0"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define BLANKS " \t"
#define SPACES " \t\r\n"

enum {
	CONFIG_LINE_MAX = 98, /* The firmware drops the rest. */
	INCLUDES_MAX = 8,
	/* A 32-bit kernel takes 1,024 bytes, and the firmware puts some 400 of its own in front. */
	COMMAND_LINE_MAX = 600,
};

/* The first row that fits counts. */
static const struct model {
	const char *name; /* After "Raspberry Pi ". */
	const char *filters;
	int generation;
	bool lacks_composite;
} models[] = {
	{ "500", "[pi5][pi500]", 5, true },
	{ "400", "[pi4][pi400]", 4, true },
	{ "5", "[pi5]", 5, false },
	{ "4", "[pi4]", 4, false },
	{ "3 Model A Plus", "[pi3][pi3+]", 3, false },
	{ "3 Model B Plus", "[pi3][pi3+]", 3, false },
	{ "3 Model B+", "[pi3][pi3+]", 3, false },
	{ "3", "[pi3]", 3, false },
	{ "2", "[pi2]", 2, false },
	{ "Model", "[pi1]", 1, false },
	{ "Zero 2", "[pi0][pi0w][pi02]", 3, false },
	{ "Zero W", "[pi0][pi0w]", 1, false },
	{ "Zero", "[pi0]", 1, false },
	{ "Compute Module 5", "[pi5][cm5]", 5, false },
	{ "Compute Module 4S", "[pi4][cm4s]", 4, false },
	{ "Compute Module 4", "[pi4][cm4]", 4, false },
	{ "Compute Module 3 Plus", "[pi3][pi3+][cm3+]", 3, false },
	{ "Compute Module 3", "[pi3][cm3]", 3, false },
	{ "Compute Module 0", "[pi0][pi0w][pi02][cm0]", 3, false },
	{ "Compute Module Rev", "[pi1][cm1]", 1, false },
};

static const struct model *find_model(const char *name)
{
	name += strnlen(name, strlen("Raspberry Pi "));
	for (size_t i = 0; i < ARRAY_LEN(models); i++)
		if (starts_with(name, models[i].name) && strchr(" +", name[strlen(models[i].name)]))
			return &models[i];
	return NULL;
}

const char *pi_boot_folder(const char *root)
{
	static const char *const folders[] = { "/boot/firmware", "/boot" };

	for (size_t i = 0; i < ARRAY_LEN(folders); i++) {
		char path[PATH_MAX];

		snprintf(path, sizeof(path), "%s%s/config.txt", root, folders[i]);
		if (access(path, F_OK) == 0)
			return folders[i];
	}
	return NULL;
}

/* config.txt */

enum truth { NO, MAYBE, YES };

/* What the firmware will have made of the lines so far. */
struct reading {
	struct edit **edits;
	const char *folder;
	const struct model *model;
	struct error *error;

	enum truth model_fits,
		others_fit; /* The filters in force: one kind replaces only itself. */
	bool is_filtered;

	bool has_overlay;
	enum truth tvout, hdmi_4k;
	char cmdline[CONFIG_LINE_MAX + 1], os_prefix[CONFIG_LINE_MAX + 1];
};

static enum truth applies(const struct reading *reading)
{
	return MIN(reading->model_fits, reading->others_fit);
}

/* Only the firmware knows of the pins, the serial number and the display. */
static void read_filter(struct reading *reading, char *filter)
{
	char *end = strchr(filter, ']');

	if (end)
		end[1] = '\0';
	reading->is_filtered = strcasecmp(filter, ALL_LINE) != 0;
	if (!reading->is_filtered)
		reading->model_fits = reading->others_fit = YES;
	else if (end && (strncasecmp(filter, "[pi", 3) == 0 || strncasecmp(filter, "[cm", 3) == 0))
		reading->model_fits = strcasestr(reading->model->filters, filter) ? YES : NO;
	else if (strcasecmp(filter, "[none]") == 0 || strcasecmp(filter, "[tryboot]") == 0)
		reading->others_fit = NO;
	else
		reading->others_fit = MIN(reading->others_fit, MAYBE);
}

/* In a list that starts with a separator. Gives the separator before it, and the length of both. */
static const char *find_composite(const char *list, size_t *length)
{
	for (; *list && strchr(",:=", *list); list += *length) {
		*length = 1 + strcspn(list + 1, ",#" BLANKS);
		if (starts_with(list + 1, "composite") &&
		    strchr("=,#" BLANKS, list[strlen(",composite")]))
			return list;
	}
	return NULL;
}

static bool is_turned_on(const char *parameter, size_t length)
{
	static const char *const values[] = { "", "=on", "=1", "=true", "=yes", "=y" };
	size_t name = strlen(",composite");

	for (size_t i = 0; i < ARRAY_LEN(values); i++)
		if (length == name + strlen(values[i]) && starts_with(parameter + name, values[i]))
			return true;
	return false;
}

static const char *parameters_of(const char *line)
{
	const char *name = strstr(line, OVERLAY);

	return name ? name + strcspn(name, ",:#" BLANKS) : NULL;
}

/* The parameter goes first, where raspi-config looks for it. */
static struct buffer with_composite(const char *line)
{
	const char *list = parameters_of(line);
	size_t length = 0;
	const char *old = find_composite(list, &length);
	struct buffer out = { 0 };

	if (old && is_turned_on(old, length))
		buffer_add_text(&out, line);
	else if (old)
		buffer_printf(&out, "%.*scomposite%s", (int)(old + 1 - line), line, old + length);
	else if (*list == ':')
		buffer_printf(&out, "%.*s:composite,%s", (int)(list - line), line, list + 1);
	else
		buffer_printf(&out, "%.*s,composite%s", (int)(list - line), line, list);
	return out;
}

static int refuse(const struct reading *reading, const char *why)
{
	return error_set(reading->error, -EINVAL, "%s", why);
}

static int change_overlay(struct reading *reading, struct edit *edit, size_t at, const char *line)
{
	struct buffer new = with_composite(line);
	const char *list = parameters_of(line);
	const char *rest = list + strcspn(list, "#" BLANKS);
	int result = 0;

	reading->has_overlay = true;
	edit->after.failed |= new.failed;
	if (!strchr("#", rest[strspn(rest, BLANKS)]))
		result = refuse(reading, "remove the spaces among the overlay's parameters");
	else if (new.size > CONFIG_LINE_MAX && strcmp(line, buffer_text(&new)) != 0)
		result = refuse(reading, "with ,composite the line would pass the firmware's limit "
					 "of 98 characters: shorten it");
	else if (strcmp(line, buffer_text(&new)) != 0)
		edit_change_line(edit, at, buffer_text(&new));
	buffer_free(&new);
	return result;
}

static bool is_key(const char *text, const char *key)
{
	return strncasecmp(text, key, strlen(key)) == 0 && strchr("=" BLANKS, text[strlen(key)]);
}

static const char *value_of(const char *text)
{
	text += strcspn(text, "=" BLANKS);
	return text + strspn(text, "=" BLANKS);
}

static bool is_overlay(const char *text, const char *name)
{
	return (is_key(text, "dtoverlay") || is_key(text, "device_tree_overlay")) &&
	       starts_with(value_of(text), name);
}

/* What a switch is after this line. `is_plain` if the firmware is sure to read it as we do. */
static enum truth switched(enum truth before, const char *text, bool is_plain)
{
	const char *value = value_of(text);
	enum truth now = strcmp(value, "1") == 0 ? YES : strcmp(value, "0") == 0 ? NO : MAYBE;

	return is_plain || now == before ? now : MAYBE;
}

static int read_config(struct reading *reading, struct edit *edit, int depth);

/* NOLINTNEXTLINE(misc-no-recursion): INCLUDES_MAX bounds it. */
static int read_include(struct reading *reading, const char *name, int depth)
{
	enum truth model_fits = reading->model_fits, others_fit = reading->others_fit;
	bool is_filtered = reading->is_filtered;

	if (depth == INCLUDES_MAX)
		return refuse(reading, "the files include each other in a circle");
	if (strstr(name, "..") || !*name)
		return refuse(reading, "it does not name a file on the boot partition");

	struct edit *edit = edit_open(reading->edits, reading->error, "%s/%s", reading->folder,
				      name + (*name == '/'));
	int result = edit ? read_config(reading, edit, depth + 1) : -EINVAL;

	/* Nothing says whether a filter outlasts the file that set it. */
	if (reading->model_fits != model_fits || reading->others_fit != others_fit) {
		reading->model_fits = YES;
		reading->others_fit = MAYBE;
	}
	reading->is_filtered |= is_filtered;
	return result;
}

/* A line that may apply. `text` is `line` without the blanks around it. */
static int read_setting(struct reading *reading, struct edit *edit, size_t at, const char *line,
			const char *text)
{
	size_t key = strcspn(text, "=" BLANKS), length;
	const char *value = value_of(text), *parameter = find_composite(text + key, &length);
	bool is_plain = text[key] == '=' && value == text + key + 1 &&
			strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789_") == key;
	char *name = is_key(text, "cmdline")	 ? reading->cmdline
		     : is_key(text, "os_prefix") ? reading->os_prefix
						 : NULL;

	if (is_key(text, "enable_tvout"))
		reading->tvout =
			switched(reading->tvout, text, is_plain && applies(reading) == YES);
	if (is_key(text, "hdmi_enable_4kp60"))
		reading->hdmi_4k =
			switched(reading->hdmi_4k, text, is_plain && applies(reading) == YES);
	if (is_key(text, "boot_ramdisk") && strcmp(value, "0") != 0)
		return refuse(reading, "this Pi boots from boot.img, which has its own settings");
	if (is_key(text, "dtparam") && parameter && !is_turned_on(parameter, length))
		return refuse(reading, "it turns composite video off: remove it");
	if (is_overlay(text, "vc4-fkms-v3d"))
		return refuse(reading, "it loads the firmware's old display driver: change "
				       "vc4-fkms-v3d to " OVERLAY);
	if (!name && !is_overlay(text, OVERLAY))
		return 0;
	if (!is_plain)
		return refuse(reading, "write it as name=value, in lower case and without spaces");
	if (applies(reading) == MAYBE)
		return refuse(reading, "only the firmware can tell whether the filter above "
				       "applies: put the line under [all]");
	if (name)
		text_copy(name, CONFIG_LINE_MAX + 1, value);
	return name ? 0 : change_overlay(reading, edit, at, line);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static int read_config(struct reading *reading, struct edit *edit, int depth)
{
	int result = 0, number = 1;

	for (size_t at = 0; result == 0 && at < edit->after.size; number++) {
		struct buffer line = edit_line(edit, at);
		size_t rest = edit->after.size - edit_next_line(edit, at);
		char copy[CONFIG_LINE_MAX + 1];
		bool is_blamed = true;

		text_copy(copy, sizeof(copy), buffer_text(&line));

		bool is_marked = starts_with(copy, BYTE_ORDER_MARK);
		char *text = text_trim(copy + (is_marked ? strlen(BYTE_ORDER_MARK) : 0));

		if (!*text || *text == '#')
			result = 0;
		else if (is_marked)
			result = refuse(reading, "it starts with a byte-order mark: save the file "
						 "without one");
		else if (*text == '[')
			read_filter(reading, text);
		else if (applies(reading) != NO && is_key(text, "include"))
			is_blamed = (result = read_include(reading, value_of(text), depth)) < 0 &&
				    !starts_with(reading->error->text, reading->folder);
		else if (applies(reading) != NO)
			result = read_setting(reading, edit, at, buffer_text(&line), text);
		if (result < 0 && is_blamed)
			error_prefix(reading->error, "%s: line %d", edit->path.data, number);
		edit->after.failed |= line.failed;
		at = edit->after.size - MIN(rest, edit->after.size);
		buffer_free(&line);
	}
	return result;
}

/* Of two settings, the later counts. */
static void add_missing_lines(const struct reading *reading, struct edit *config)
{
	bool lacks_tvout = reading->tvout != YES;
	bool has_4k = reading->model->generation == 4 && reading->hdmi_4k != NO;

	if (reading->is_filtered && (!reading->has_overlay || lacks_tvout || has_4k))
		edit_add_line(config, ALL_LINE);
	if (!reading->has_overlay)
		edit_add_line(config, COMPOSITE_LINE);
	if (lacks_tvout)
		edit_add_line(config, TVOUT_LINE);
	if (has_4k)
		edit_add_line(config, NO_4K_LINE);
}

void pi_undo_line(struct buffer *line, const char *was, bool is_last)
{
	const char *text = buffer_text(line), *list = *text == '#' ? NULL : parameters_of(text);
	struct buffer ours = was && parameters_of(was) ? with_composite(was) : (struct buffer){ 0 };
	size_t length = 0;
	const char *parameter = list ? find_composite(list, &length) : NULL;

	/* Lines that the owner has put below our [all] depend on it. */
	if (strcmp(text, buffer_text(&ours)) == 0 || strcmp(text, TVOUT_LINE) == 0 ||
	    strcmp(text, NO_4K_LINE) == 0 || (is_last && strcmp(text, ALL_LINE) == 0) ||
	    (!was && strcmp(text, COMPOSITE_LINE) == 0)) {
		buffer_truncate(line, 0);
		buffer_add_text(line, was ? was : "");
	} else if (parameter) {
		size_t at = (size_t)(parameter - text);

		memmove(line->data + at, parameter + length, line->size - at - length);
		buffer_truncate(line, line->size - length);
	}
	buffer_free(&ours);
}

/* cmdline.txt */

#define NORM_WORD "vc4.tv_norm="
#define VIDEO_WORD "video=Composite-1:"

static const struct norm_words {
	const char *norm, *video;
} norm_words[] = {
	[TV_PAL] = { NORM_WORD "PAL", VIDEO_WORD "720x576@50ie,tv_mode=PAL" },
	[TV_NTSC] = { NORM_WORD "NTSC", VIDEO_WORD "720x480@60ie,tv_mode=NTSC" },
};

struct word {
	size_t at, length; /* If there is none, where the kernel's own words end, and 0. */
	int count;
};

/* Spaces within quotes do not end a word, and what follows "--" is for init. */
static struct word find_word(const char *text, const char *start)
{
	struct word word = { 0 };

	for (size_t at = strspn(text, SPACES), end; text[at];
	     at = end + strspn(text + end, SPACES)) {
		bool is_quoted = false;

		for (end = at; text[end] && (is_quoted || !strchr(SPACES, text[end])); end++)
			is_quoted ^= text[end] == '"';
		if (end == at + strlen("--") && starts_with(text + at, "--"))
			break;
		if (starts_with(text + at, start))
			word = (struct word){ at, end - at, word.count + 1 };
		else if (!word.count)
			word.at = end;
	}
	return word;
}

/* Puts `new` in place of the word that starts so, or at the end. An empty one removes it. */
static void set_word(struct edit *edit, const char *start, const char *new)
{
	struct word word = find_word(buffer_text(&edit->after), start);
	size_t space = !*new &&word.count &&word.at > 0;

	if (!word.count && *new)
		edit_splice(edit, word.at++, 0, " ");
	edit_splice(edit, word.at - space, word.length + space, new);
}

static const char *fault_of_command_line(const char *text)
{
	const char *rest = text + strcspn(text, "\n");
	bool is_quoted = false;

	for (const char *at = text; *at; at++)
		is_quoted ^= *at == '"';
	if (rest[strspn(rest, SPACES)])
		return "it has more than one line, and the firmware reads only the first: join "
		       "them";
	if (is_quoted)
		return "it has a quotation mark that is not closed";
	if (!strstr(text, "root=") || *text == '#')
		return "it has no root=, so it may not be what this Pi boots with";
	if (find_word(text, NORM_WORD).count > 1 || find_word(text, VIDEO_WORD).count > 1)
		return "it sets the composite output twice: remove one of the two words";
	return NULL;
}

bool pi_is_command_line(const char *text)
{
	return !fault_of_command_line(text);
}

/* The margins, the rotation and the like stay. */
static void set_video(struct edit *edit, const char *video)
{
	struct word word = find_word(buffer_text(&edit->after), VIDEO_WORD);
	const char *old = buffer_text(&edit->after) + word.at, *end = old + word.length;
	struct buffer new = { 0 };

	buffer_add_text(&new, video);
	for (const char *at = old; (at = memchr(at, ',', (size_t)(end - at))); at++)
		if (!starts_with(at, ",tv_mode="))
			buffer_add(&new, at, 1 + strcspn(at + 1, "," SPACES));
	edit->after.failed |= new.failed;
	set_word(edit, VIDEO_WORD, buffer_text(&new));
	buffer_free(&new);
}

/* The kernel starts in NTSC. A Pi 5 has an encoder of its own, which vc4 does not drive. */
static int change_command_line(const struct reading *reading, enum tv_norm norm)
{
	const char *name = reading->cmdline;
	struct edit *edit =
		edit_open(reading->edits, reading->error, "%s/%s%s", reading->folder,
			  *name == '/' ? "" : reading->os_prefix, name + (*name == '/'));
	bool has_vc4 = reading->model->generation < 5;

	if (!edit)
		return -EINVAL;

	const char *text = buffer_text(&edit->before);
	const char *fault = edit->existed ? fault_of_command_line(text) : "it is missing";

	if (strstr(name, "..") || strstr(reading->os_prefix, ".."))
		fault = "it is not on the boot partition";
	if (!fault && (find_word(text, NORM_WORD).count || (has_vc4 && norm != TV_NTSC)))
		set_word(edit, NORM_WORD, norm_words[norm].norm);
	if (!fault && (find_word(text, VIDEO_WORD).count || !has_vc4))
		set_video(edit, norm_words[norm].video);
	if (edit->after.size > MAX(edit->before.size, COMMAND_LINE_MAX))
		fault = "with the norm it would pass 600 characters, and might be cut: shorten it";
	return fault ? error_set(reading->error, -EINVAL, "%s: %s", edit->path.data, fault) : 0;
}

/* A word that the owner has since made their own stays. */
static void undo_word(struct edit *edit, const char *copy, const char *start, const char *ours)
{
	struct word now = find_word(buffer_text(&edit->after), ours), was = find_word(copy, start);
	struct buffer old = { 0 };

	buffer_add(&old, copy + was.at, was.length);
	edit->after.failed |= old.failed;
	if (now.count && strchr("," SPACES, edit->after.data[now.at + strlen(ours)]))
		set_word(edit, start, buffer_text(&old));
	buffer_free(&old);
}

int pi_undo_command_line(struct edit *edit, const char *copy, struct error *error)
{
	const char *fault = fault_of_command_line(buffer_text(&edit->after));

	if (fault)
		return error_set(error, -EINVAL, "%s: %s", edit->path.data, fault);
	for (size_t i = 0; i < ARRAY_LEN(norm_words); i++) {
		undo_word(edit, copy, NORM_WORD, norm_words[i].norm);
		undo_word(edit, copy, VIDEO_WORD, norm_words[i].video);
	}
	return 0;
}

int pi_enable_composite(struct edit **edits, const char *folder, const char *model,
			enum tv_norm norm, struct error *error)
{
	struct reading reading = { .edits = edits,
				   .folder = folder,
				   .model = find_model(model),
				   .error = error,
				   .model_fits = YES,
				   .others_fit = YES,
				   .cmdline = "cmdline.txt" };

	if (!reading.model)
		return error_set(error, -EINVAL, "this tvcon is older than the %s", model);
	if (reading.model->lacks_composite)
		return error_set(error, -EINVAL, "the %s has no composite output", model);
	reading.tvout = reading.model->generation < 4 ? YES : NO;

	struct edit *config = edit_open(edits, error, "%s/config.txt", folder);

	if (!config)
		return -EINVAL;
	if (strstr(buffer_text(&config->before), "It is automatically generated"))
		return -ENOTSUP;
	if (starts_with(buffer_text(&config->before), "DO NOT EDIT THIS FILE"))
		return error_set(
			error, -EINVAL,
			"the boot partition is not mounted: run `sudo mount /boot/firmware`");

	int result = read_config(&reading, config, 0);

	if (result < 0)
		return result;
	add_missing_lines(&reading, config);
	return change_command_line(&reading, norm);
}
