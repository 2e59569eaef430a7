#include "daemon/worker/input/layout.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/unit/harness.h"

static void assert_names(const struct layout_names *names, const char *expected)
{
	char text[sizeof(*names)];

	snprintf(text, sizeof(text), "%s|%s|%s|%s", names->model, names->layout, names->variant,
		 names->options);
	ck_assert_str_eq(text, expected);
}

static const struct {
	const char *file, *names;
} files[] = {
	{ "", "|||" },
	{ "# A comment\nXKBMODEL=\"pc105\"\nXKBLAYOUT=\"de\"\nXKBVARIANT=\"nodeadkeys\"\n"
	  "XKBOPTIONS=\"compose:ralt,ctrl:nocaps\"\n\nBACKSPACE=\"guess\"\n",
	  "pc105|de|nodeadkeys|compose:ralt,ctrl:nocaps" },
	{ "XKBLAYOUT=fr # AZERTY", "|fr||" },
	{ "  XKBLAYOUT='us,ru'\r\nXKBVARIANT=','\r\n", "|us,ru|,|" },
	{ "\xEF\xBB\xBFXKBLAYOUT=gb\n", "|gb||" },
	{ "#XKBLAYOUT=de\nXKBLAYOUTS=fr\n", "|||" },
	{ "XKBLAYOUT=de\nXKBLAYOUT=\"es\n", "|es||" },
	{ "KEYMAP=de-latin1-nodeadkeys\nFONT=eurlatgr\n", "|de|nodeadkeys|" },
	{ "KEYMAP=uk", "|gb||" },
	{ "KEYMAP=jp106", "|jp||" },
	{ "KEYMAP=fr_CH-latin1", "|ch|fr|" },
	{ "KEYMAP=dvorak", "|us|dvorak|" },
	{ "KEYMAP=ru", "|us,ru||" },
	{ "KEYMAP=dvorak\nXKBLAYOUT=se\n", "|se||" },
	{ "KEYMAP=/etc/console-setup/cached.kmap.gz", "|||" },
};

TEST_EACH(reads_the_systems_files, files)
{
	struct layout_names names = layout_parse(files[_i].file, strlen(files[_i].file));

	assert_names(&names, files[_i].names);
}

TEST(a_variant_stays_with_its_layout)
{
	const struct layout_names system = { "pc104", "de", "neo", "ctrl:nocaps" };
	struct layout_names none = { 0 }, french = { .layout = "fr" };
	struct layout_names plain = { .variant = "nodeadkeys" };

	layout_inherit(&none, &system);
	layout_inherit(&french, &system);
	layout_inherit(&plain, &system);
	assert_names(&none, "pc104|de|neo|ctrl:nocaps");
	assert_names(&french, "pc104|fr||ctrl:nocaps");
	assert_names(&plain, "pc104|de|nodeadkeys|ctrl:nocaps");
}

TEST(the_environment_comes_before_the_files)
{
	setenv("XKB_DEFAULT_MODEL", "pc104", 1);
	setenv("XKB_DEFAULT_LAYOUT", "no", 1);
	setenv("XKB_DEFAULT_VARIANT", "mac", 1);
	setenv("XKB_DEFAULT_OPTIONS", "caps:escape", 1);

	struct layout_names names = layout_from_system();

	assert_names(&names, "pc104|no|mac|caps:escape");
}
