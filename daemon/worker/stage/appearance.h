/* The theme that the settings ask for, read from the files that the monitor opens. */
#pragma once

#include "daemon/worker/display/output.h"
#include "daemon/worker/io/link.h"
#include "fonts/system/system_fonts.h"

/* Fill in the first two members, and zero the rest. */
struct appearance {
	struct link *link;
	const struct settings *settings;

	struct theme theme;
	struct system_fonts system_fonts;
	bool has_own_wallpaper; /* The session has chosen the theme's, or chosen to have none. */
	enum cropping cropping; /* The output's, at the last appearance_follow_output(). */
};

/* It fails for a flag that cannot be met. Anything else is reported, and left as built in. */
int appearance_load(struct appearance *appearance, struct error *error);
void appearance_release(struct appearance *appearance);

/* Each takes that part from the settings again, whole or not at all. */
int appearance_load_palette(struct appearance *appearance, struct error *error);
int appearance_load_glyphs(struct appearance *appearance, struct error *error);
int appearance_load_wallpaper(struct appearance *appearance, struct error *error);
/* This cannot fail: a font is opened, and reported, only when it is needed. */
void appearance_choose_fallback(struct appearance *appearance);

/* Takes the reference, which may be NULL. It stands in for the setting's until that is set. */
void appearance_set_wallpaper(struct appearance *appearance, struct wallpaper *wallpaper);
void appearance_snapshot(struct appearance *appearance, struct snapshot *snapshot);

/* These return whether the theme has changed. */
bool appearance_follow_size(struct appearance *appearance);
bool appearance_follow_output(struct appearance *appearance, const struct output *output);
