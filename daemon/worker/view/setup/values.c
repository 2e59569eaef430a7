#include "daemon/worker/view/setup/values.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

enum { SECONDS_PER_MINUTE = 60 };

static const struct {
	const char *key, *value, *caption;
} captions[] = {
	{ "dialect", "vt100", "VT100" },
	{ "dialect", "tellymate", "TellyMate" },
	{ "dialect", "rdt64", "RDT64" },
	{ "flow", "rtscts", "RTS/CTS" },
	{ "flow", "xonxoff", "XON/XOFF" },
	{ "char-bits", "7", "7 bits" },
	{ "char-bits", "8", "8 bits" },
	{ "blank", "0", "Never" },
	{ "look", "tv", "TV" },
	{ "look", "antos", "AntOS" },
	{ "palette", "high-contrast", "High contrast" },
};

static bool is_key(const struct menu_item *item, const char *key)
{
	return strcmp(item->key, key) == 0;
}

const struct option_row *value_row(const struct menu_item *item)
{
	return option_find(settings_table, item->key, NULL);
}

void value_get(const struct settings *settings, const struct menu_item *item, setting_text value)
{
	struct buffer text = { 0 };

	settings_format(settings, value_row(item), &text);
	text_copy(value, sizeof(setting_text), buffer_text(&text));
	buffer_free(&text);
}

bool value_is_fixed(const struct settings *settings, const struct menu_item *item)
{
	setting_text value;

	value_get(settings, item, value);
	return settings_need_root(value_row(item), value);
}

/* NULL past the end of `list`, and then *index counts on from there. */
static const char *take_from(const char *const *list, int *index)
{
	for (; *list; list++, --*index)
		if (*index == 0)
			return *list;
	return NULL;
}

bool value_at(const struct menu_host *host, const struct menu_item *item, int index,
	      setting_text value)
{
	static const char *const switch_values[] = { "off", "on", NULL };
	const struct option_row *row = value_row(item);
	const char *word = NULL;

	if (item->presets) {
		word = take_from(item->presets, &index);
		if (!word && is_key(item, "norm"))
			word = host->norm_at(host->user, index);
	} else if (row->word && index-- == 0) {
		word = row->word;
	} else if (row->type != OPTION_NUMBER) {
		word = take_from(row->type == OPTION_CHOICE ? row->choices : switch_values, &index);
	} else if (index <= row->max - row->min) {
		snprintf(value, sizeof(setting_text), "%d", row->min + index);
		return true;
	}
	if (word)
		text_copy(value, sizeof(setting_text), word);
	return word;
}

int value_count(const struct menu_host *host, const struct menu_item *item)
{
	setting_text value;
	int count = 0;

	while (value_at(host, item, count, value))
		count++;
	return count;
}

static bool is_greater(const char *value, const char *other)
{
	int number, other_number;

	return text_to_int(value, INT_MIN, INT_MAX, &number) &&
	       text_to_int(other, INT_MIN, INT_MAX, &other_number) && number > other_number;
}

/* A number that is not on offer lies between two that are. Anything else lies past the last. */
int value_next(const struct menu_host *host, const struct menu_item *item, int step)
{
	setting_text present, value;
	int index = 0;

	value_get(host->settings, item, present);
	for (; value_at(host, item, index, value) && !is_greater(value, present); index++)
		if (strcasecmp(value, present) == 0)
			return index + step;
	return step > 0 ? index : index - 1;
}

static void caption_number(const struct menu_item *item, int number, setting_text caption)
{
	if (is_key(item, "overscan"))
		snprintf(caption, sizeof(setting_text), "%d%%", number);
	else if (is_key(item, "magnify"))
		snprintf(caption, sizeof(setting_text), "%dx", number);
	else if (is_key(item, "blank") && number % SECONDS_PER_MINUTE == 0)
		snprintf(caption, sizeof(setting_text), "%d min", number / SECONDS_PER_MINUTE);
	else if (is_key(item, "blank"))
		snprintf(caption, sizeof(setting_text), "%d s", number);
}

void value_caption(const struct settings *settings, const struct menu_item *item,
		   setting_text caption)
{
	int number;

	value_get(settings, item, caption);
	if (value_is_fixed(settings, item))
		text_copy(caption, sizeof(setting_text), "Set by root");
	for (size_t i = 0; i < ARRAY_LEN(captions); i++)
		if (is_key(item, captions[i].key) && strcmp(caption, captions[i].value) == 0)
			text_copy(caption, sizeof(setting_text), captions[i].caption);
	if (text_to_int(caption, 0, INT_MAX, &number))
		caption_number(item, number, caption);

	bool is_acronym = is_key(item, "norm") && strcmp(caption, "auto") != 0;

	for (char *letter = caption; *letter && (letter == caption || is_acronym); letter++)
		*letter = (char)toupper((unsigned char)*letter);
}
