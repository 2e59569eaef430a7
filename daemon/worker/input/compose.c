#include "daemon/worker/input/compose.h"

#include <stdlib.h>
#include <string.h>

#include "base/language.h"
#include "base/macros.h"
#include "base/memory.h"
#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/input/keymap.h"

/* The table that nearly every UTF-8 locale shares. */
#define COMMON_LOCALE "en_US.UTF-8"

/* The accents that are also a shell's punctuation. */
static const char *bare_accent(xkb_keysym_t sym)
{
	switch (sym) {
	case XKB_KEY_dead_grave:
		return "`";
	case XKB_KEY_dead_acute:
		return "'";
	case XKB_KEY_dead_circumflex:
		return "^";
	case XKB_KEY_dead_tilde:
		return "~";
	case XKB_KEY_dead_diaeresis:
		return "\"";
	default:
		return "";
	}
}

static bool starts_sequence(xkb_keysym_t sym)
{
	return sym == XKB_KEY_Multi_key ||
	       (sym >= XKB_KEY_dead_grave && sym <= XKB_KEY_dead_longsolidusoverlay);
}

/* The tables of other locales, "C" among them, are not in UTF-8. */
static const char *utf8_locale(void)
{
	const char *locale = language_of_environment();

	return strcasestr(locale, ".utf") ? locale : COMMON_LOCALE;
}

static struct xkb_compose_table *load_table(struct xkb_context *context)
{
	struct xkb_compose_table *table = xkb_compose_table_new_from_locale(
		context, utf8_locale(), XKB_COMPOSE_COMPILE_NO_FLAGS);

	return table ? table
		     : xkb_compose_table_new_from_locale(context, COMMON_LOCALE,
							 XKB_COMPOSE_COMPILE_NO_FLAGS);
}

static void load(struct compose *compose)
{
	struct xkb_context *context = keymap_create_context();
	struct xkb_compose_table *table = context ? load_table(context) : NULL;

	compose->loaded = true;
	if (table)
		compose->state = xkb_compose_state_new(table, XKB_COMPOSE_STATE_NO_FLAGS);
	if (!compose->state)
		report("no compose table, so accents do not combine; install libx11-data");
	xkb_compose_table_unref(table);
	xkb_context_unref(context);
	memory_trim();
}

void compose_release(struct compose *compose)
{
	xkb_compose_state_unref(compose->state);
	*compose = (struct compose){ 0 };
}

void compose_cancel(struct compose *compose)
{
	if (compose->state)
		xkb_compose_state_reset(compose->state);
	compose->pending = XKB_KEY_NoSymbol;
}

/* As on the kernel's console, both keys are typed, so that a dead ~ and then / gives ~/. */
static bool break_off(struct compose *compose, xkb_keysym_t sym, char text[COMPOSE_TEXT_MAX])
{
	xkb_keysym_t accent = compose->pending;

	compose_cancel(compose);
	if (sym == XKB_KEY_BackSpace || sym == XKB_KEY_Escape)
		return true;
	text_copy(text, COMPOSE_TEXT_MAX, bare_accent(accent));
	if (!starts_sequence(sym))
		return false;
	xkb_compose_state_feed(compose->state, sym);
	compose->pending = sym;
	return true;
}

bool compose_feed(struct compose *compose, xkb_keysym_t sym, char text[COMPOSE_TEXT_MAX])
{
	text[0] = '\0';
	if (!compose->loaded && starts_sequence(sym))
		load(compose);
	if (!compose->state) {
		text_copy(text, COMPOSE_TEXT_MAX, bare_accent(sym));
		return starts_sequence(sym);
	}
	if (xkb_compose_state_feed(compose->state, sym) == XKB_COMPOSE_FEED_IGNORED)
		return false;

	switch (xkb_compose_state_get_status(compose->state)) {
	case XKB_COMPOSE_COMPOSING:
		compose->pending = sym;
		return true;
	case XKB_COMPOSE_COMPOSED:
		xkb_compose_state_get_utf8(compose->state, text, COMPOSE_TEXT_MAX);
		compose_cancel(compose);
		return true;
	case XKB_COMPOSE_CANCELLED:
		return break_off(compose, sym, text);
	default:
		return false;
	}
}
