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

struct boot_video boot_video_parse(const char *command_line, const char *connector)
{
	return (struct boot_video){ resolution_parse(find_video(command_line, connector)) };
}

struct boot_video boot_video_read(const char *connector)
{
	struct buffer text = { 0 };

	file_read("/proc/cmdline", COMMAND_LINE_MAX, &text, NULL);

	struct boot_video video = boot_video_parse(buffer_text(&text), connector);

	buffer_free(&text);
	return video;
}
