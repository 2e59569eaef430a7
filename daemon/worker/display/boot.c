#include "daemon/worker/display/boot.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"

#define SPACES " \t\n\""

enum { COMMAND_LINE_MAX = 65536 };

struct resolution resolution_parse(const char *text)
{
	struct resolution resolution = { 0 };
	char *rest;

	resolution.width = strtol(text, &rest, 10);
	if (*rest != 'x')
		return (struct resolution){ 0 };
	resolution.height = strtol(rest + 1, &rest, 10);
	for (const char *end = rest + strcspn(rest, "," SPACES); rest < end; rest++) {
		if (*rest == '@')
			resolution.refresh = strtol(rest + 1, NULL, 10);
		resolution.interlaced |= *rest == 'i';
	}
	return resolution;
}

/* What follows `prefix`, or NULL if the text does not start so. */
static const char *after(const char *text, const char *prefix)
{
	return text && strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static const char *next_word(const char *text)
{
	text += strcspn(text, SPACES);
	return text + strspn(text, SPACES);
}

/* The last `video=` that names the connector, or else the last that names none. */
static const char *find_video(const char *command_line, const char *connector)
{
	const char *own = NULL, *general = "";

	for (const char *word = command_line; *word; word = next_word(word)) {
		const char *value = after(word, "video=");

		/* The kernel allows quotes around the value. */
		if (after(value, "\""))
			value++;

		const char *named = after(after(value, connector), ":");

		if (named)
			own = named;
		else if (value && value[strcspn(value, ":" SPACES)] != ':')
			general = value;
	}
	return own ? own : general;
}

/* What follows `name` in a word of options between commas, or NULL. */
static const char *find_option(const char *options, const char *name)
{
	while (options && !after(options, name))
		options = after(options + strcspn(options, "," SPACES), ",");
	return after(options, name);
}

/* fbcon counts its quarter turns clockwise. -1 if it is not given any. */
static int console_turns(const char *command_line)
{
	int turns = -1;

	for (const char *word = command_line; *word; word = next_word(word)) {
		const char *value = find_option(after(word, "fbcon="), "rotate:");

		if (value && *value >= '0' && *value <= '3')
			turns = (4 - (*value - '0')) % 4;
	}
	return turns;
}

struct boot_video boot_video_parse(const char *command_line, const char *connector, int panel_turns)
{
	const char *video = connector ? find_video(command_line, connector) : "";
	/* The kernel takes these only after a mode: a size, or a name such as PAL. */
	bool has_mode =
		resolution_parse(video).width || after(video, "PAL") || after(video, "NTSC");
	const char *options = has_mode ? video : NULL;
	const char *rotate = find_option(options, "rotate=");
	bool across = find_option(options, "reflect_x"), down = find_option(options, "reflect_y");
	unsigned long degrees = rotate ? strtoul(rotate, NULL, 10) : 0;
	int turns = console_turns(command_line);

	if (turns < 0)
		turns = panel_turns + (degrees % 90 == 0 && degrees < 360 ? (int)degrees / 90 : 0);
	return (struct boot_video){
		resolution_parse(video),
		{ .mirrored = across != down, .turns = (turns + (down ? 2 : 0)) % 4 },
	};
}

struct boot_video boot_video_read(const char *connector, int panel_turns)
{
	struct buffer text = { 0 };

	file_read("/proc/cmdline", COMMAND_LINE_MAX, &text, NULL);

	struct boot_video video = boot_video_parse(buffer_text(&text), connector, panel_turns);

	buffer_free(&text);
	return video;
}
