/*
 * What settings choose among, by name and size only. The layers above have the things themselves.
 * Each list of names is in the order of its enum, and ends with NULL.
 */
#pragma once

#include "settings/mode.h"
#include "settings/terminal.h"

/* The narrow face is a bold one. Light letters are narrow only where the grid calls for it. */
enum face { FACE_BOLD, FACE_LIGHT, FACE_NARROW };
extern const char *const face_names[];

/* Drawn to be read from a sofa, or exactly as the specification says. */
enum text_look { LOOK_TV, LOOK_ANTOS };
extern const char *const look_names[];

/* Teletext's presentation levels, and the last of its regions. */
enum page_level { LEVEL_1, LEVEL_1_5, LEVEL_2_5 };
enum { REGION_LAST = 10 };
extern const char *const page_level_names[];

/* The files that settings can name. */
enum theme_file { THEME_PALETTE, THEME_FONT, THEME_GLYPHS, THEME_WALLPAPER, THEME_FILES };

/* For help and for errors. */
#define SYSTEM_FONTS_ARGUMENT "auto|none|FILE,..."
#define PALETTE_NAMES "default|ant64|amber|green|paper|high-contrast|colour-blind"
extern const char *const palette_names[];

/* Whatever its case; -1 if there is no palette of that name. */
int palette_find(const char *name);

/* Whether plain text cannot be made out at all, in these colours of a palette with a name. */
bool palette_hides_text(int palette, const struct terminal_options *options);

/* A dialect's number is its place here, and in the parser's `dialects`. */
extern const char *const dialect_names[];

/* Whether it has a grid of its own; and that grid, or else Terminal mode's. */
bool dialect_has_size(int dialect);
struct grid_size dialect_size(int dialect);
