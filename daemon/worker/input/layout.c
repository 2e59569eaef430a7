#include "daemon/worker/input/layout.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"

enum { LAYOUT_FILE_MAX = 64 * 1024, COUNTRY_CODE_LENGTH = 2 };

static const char *const system_files[] = { "/etc/default/keyboard", "/etc/vconsole.conf" };

/* Console keymaps whose names do not start with their XKB layout. The first prefix wins. */
static const struct console_keymap {
	const char *prefix, *layout, *variant;
} console_keymaps[] = {
	{ "azerty", "fr", "" },
	{ "bg", "us,bg", "" },
	{ "by", "us,by", "" },
	{ "cf", "ca", "" },
	{ "colemak", "us", "colemak" },
	{ "croat", "hr", "" },
	{ "de_CH", "ch", "" },
	{ "dvorak", "us", "dvorak" },
	{ "et", "ee", "" },
	{ "fr_CH", "ch", "fr" },
	{ "fr-bepo", "fr", "bepo" },
	{ "gr", "us,gr", "" },
	{ "il", "us,il", "" },
	{ "la", "latam", "" },
	{ "mk", "us,mk", "" },
	{ "ru", "us,ru", "" },
	{ "sg", "ch", "" },
	{ "slovene", "si", "" },
	{ "sv", "se", "" },
	{ "trf", "tr", "f" },
	{ "ua", "us,ua", "" },
	{ "uk", "gb", "" },
	{ "us-acentos", "us", "intl" },
};

static void set_name(setting_text name, const char *value)
{
	text_copy(name, sizeof(setting_text), value ? value : "");
}

static struct layout_names make_names(const char *model, const char *layout, const char *variant,
				      const char *options)
{
	struct layout_names names;

	set_name(names.model, model);
	set_name(names.layout, layout);
	set_name(names.variant, variant);
	set_name(names.options, options);
	return names;
}

struct layout_names layout_from_settings(const struct settings *settings)
{
	return make_names(settings->xkb_model, settings->xkb_layout, settings->xkb_variant,
			  settings->xkb_options);
}

static struct layout_names from_console_keymap(const char *keymap)
{
	char country[COUNTRY_CODE_LENGTH + 1];

	for (size_t i = 0; i < ARRAY_LEN(console_keymaps); i++) {
		const struct console_keymap *row = &console_keymaps[i];

		if (strncmp(keymap, row->prefix, strlen(row->prefix)) == 0)
			return make_names("", row->layout, row->variant, "");
	}
	text_copy(country, sizeof(country), keymap);
	return make_names("", country, strstr(keymap, "nodeadkeys") ? "nodeadkeys" : "", "");
}

/* The value that `line` assigns to `variable`, cut out in place; or NULL. */
static const char *assigned_value(char *line, const char *variable)
{
	size_t length = strlen(variable);

	if (strncmp(line, variable, length) != 0 || line[length] != '=')
		return NULL;

	char *value = line + length + 1;
	const char *ends = " \t#;";

	if (*value == '"' || *value == '\'')
		ends = *value++ == '"' ? "\"" : "'";
	value[strcspn(value, ends)] = '\0';
	return value;
}

struct layout_names layout_parse(const void *data, size_t size)
{
	struct layout_names names = { 0 };
	setting_text keymap = "";
	const struct {
		const char *variable;
		char *name;
	} variables[] = {
		{ "XKBMODEL", names.model },
		{ "XKBLAYOUT", names.layout },
		{ "XKBVARIANT", names.variant },
		{ "XKBOPTIONS", names.options },
		{ "KEYMAP", keymap },
	};
	struct buffer text = { 0 };
	struct text_lines lines = { .text = &text };

	text_normalise(data, size, &text);
	for (char *line; (line = text_next_line(&lines));) {
		line = text_trim(line);
		for (size_t i = 0; i < ARRAY_LEN(variables); i++) {
			const char *value = assigned_value(line, variables[i].variable);

			if (value)
				set_name(variables[i].name, value);
		}
	}
	buffer_free(&text);

	/* Debian's KEYMAP is the path of a file, which tells us nothing. */
	if (keymap[0] && keymap[0] != '/') {
		struct layout_names guess = from_console_keymap(keymap);

		layout_inherit(&names, &guess);
	}
	return names;
}

struct layout_names layout_from_system(void)
{
	struct layout_names names =
		make_names(getenv("XKB_DEFAULT_MODEL"), getenv("XKB_DEFAULT_LAYOUT"),
			   getenv("XKB_DEFAULT_VARIANT"), getenv("XKB_DEFAULT_OPTIONS"));

	for (size_t i = 0; i < ARRAY_LEN(system_files); i++) {
		struct buffer content = { 0 };

		if (file_read(system_files[i], LAYOUT_FILE_MAX, &content, NULL) == 0) {
			struct layout_names found =
				layout_parse(buffer_text(&content), content.size);

			layout_inherit(&names, &found);
		}
		buffer_free(&content);
	}
	return names;
}

bool layout_system_changed(uint64_t *stamp)
{
	uint64_t before = *stamp;
	struct stat file;

	*stamp = 0;
	for (size_t i = 0; i < ARRAY_LEN(system_files); i++)
		if (stat(system_files[i], &file) == 0)
			*stamp += file.st_ino + (uint64_t)file.st_size +
				  (uint64_t)file.st_ctim.tv_sec * 1000000000 +
				  (uint64_t)file.st_ctim.tv_nsec;
	return *stamp != before;
}

void layout_inherit(struct layout_names *names, const struct layout_names *from)
{
	if (!names->model[0])
		set_name(names->model, from->model);
	if (!names->options[0])
		set_name(names->options, from->options);
	if (names->layout[0])
		return;
	set_name(names->layout, from->layout);
	if (!names->variant[0])
		set_name(names->variant, from->variant);
}

bool layout_equal(const struct layout_names *names, const struct layout_names *others)
{
	return strcmp(names->model, others->model) == 0 &&
	       strcmp(names->layout, others->layout) == 0 &&
	       strcmp(names->variant, others->variant) == 0 &&
	       strcmp(names->options, others->options) == 0;
}
