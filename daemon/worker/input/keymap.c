#include "daemon/worker/input/keymap.h"

#include <linux/input-event-codes.h>
#include <string.h>

#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/input/rescue.h"

#define LATIN_LAYOUT "us"
#define LAYOUT_SWITCH "grp:alt_shift_toggle"

static void ignore_log(UNUSED struct xkb_context *context, UNUSED enum xkb_log_level level,
		       UNUSED const char *format, UNUSED va_list arguments)
{
}

struct xkb_context *keymap_create_context(void)
{
	struct xkb_context *context =
		xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES | XKB_CONTEXT_NO_DEFAULT_INCLUDES);

	if (context)
		xkb_context_set_log_fn(context, ignore_log);
	return context;
}

uint32_t keymap_latin_character(struct xkb_keymap *keymap, xkb_keycode_t code)
{
	for (xkb_layout_index_t i = 0; i < xkb_keymap_num_layouts_for_key(keymap, code); i++) {
		const xkb_keysym_t *syms;

		if (xkb_keymap_key_get_syms_by_level(keymap, code, i, 0, &syms) == 1 &&
		    syms[0] >= XKB_KEY_space && syms[0] <= XKB_KEY_asciitilde)
			return syms[0];
	}
	return 0;
}

static bool has_latin_letters(struct xkb_keymap *keymap)
{
	for (unsigned code = KEY_A; code <= KEY_L; code++) {
		uint32_t character = keymap_latin_character(keymap, code + KEYMAP_EVDEV_OFFSET);

		if (character >= 'a' && character <= 'z')
			return true;
	}
	return false;
}

static void add_to_list(setting_text list, const char *item)
{
	size_t length = strlen(list);

	if (length > 0 && length + 1 < sizeof(setting_text))
		list[length++] = ',';
	text_copy(list + length, sizeof(setting_text) - length, item);
}

/* The names become paths under XKB's folder, and anyone at the console may set them. */
static bool could_be_path(const struct layout_names *names)
{
	return strpbrk(names->model, "./%") || strpbrk(names->layout, "./%") ||
	       strpbrk(names->variant, "./%") || strpbrk(names->options, "./%");
}

static struct xkb_keymap *compile_names(struct layout_names names)
{
	struct xkb_context *context = keymap_create_context();
	struct xkb_keymap *keymap = NULL;
	struct xkb_rule_names rules = { "evdev", names.model, names.layout, names.variant,
					names.options };

	if (strchr(names.layout, ',') && !strstr(names.options, "grp:"))
		add_to_list(names.options, LAYOUT_SWITCH);
	if (context && !could_be_path(&names) && xkb_context_include_path_append_default(context))
		keymap = xkb_keymap_new_from_names(context, &rules, XKB_KEYMAP_COMPILE_NO_FLAGS);
	xkb_context_unref(context);
	return keymap;
}

static struct xkb_keymap *compile_with_latin(struct layout_names names, struct error *error)
{
	if (!names.layout[0])
		add_to_list(names.layout, LATIN_LAYOUT);

	struct xkb_keymap *keymap = compile_names(names);

	if (keymap && !has_latin_letters(keymap)) {
		xkb_keymap_unref(keymap);
		add_to_list(names.layout, LATIN_LAYOUT);
		keymap = compile_names(names);
	}
	if (!keymap)
		error_format(
			error,
			"no keyboard layout '%s' with variant '%s', model '%s' and options "
			"'%s'; xkeyboard-config(7), from the package xkb-data, lists the names",
			names.layout, names.variant, names.model, names.options);
	return keymap;
}

struct xkb_keymap *keymap_compile(const struct layout_names *wanted, struct error *error)
{
	struct layout_names names = *wanted;
	struct layout_names system = layout_from_system();

	layout_inherit(&names, &system);
	return compile_with_latin(names, error);
}

struct xkb_keymap *keymap_compile_or_fall_back(const struct layout_names *wanted)
{
	static const struct layout_names none;
	struct error error;
	struct xkb_keymap *keymap = keymap_compile(wanted, &error);
	const char *substitute = "the system's layout";

	if (keymap)
		return keymap;
	keymap = keymap_compile(&none, NULL);
	if (!keymap) {
		substitute = "the US layout";
		keymap = compile_with_latin(none, NULL);
	}
	if (!keymap) {
		struct xkb_context *context = keymap_create_context();

		substitute = "a built-in US layout";
		keymap = context ? rescue_keymap_compile(context) : NULL;
		xkb_context_unref(context);
	}
	report("%s; using %s", error.text, substitute);
	return keymap;
}
