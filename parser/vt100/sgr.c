#include "parser/vt100/sgr.h"

enum {
	SGR_RESET = 0,
	SGR_FAINT = 2,
	SGR_UNDERLINE = 4,
	SGR_CONCEALED = 8,
	SGR_NORMAL_INTENSITY = 22,
	SGR_REVEALED = 28,
	SGR_FG = 30,
	SGR_FG_EXTENDED = 38,
	SGR_FG_PLAIN = 39,
	SGR_BG = 40,
	SGR_BG_EXTENDED = 48,
	SGR_BG_PLAIN = 49,
	SGR_UNDERLINE_COLOUR = 58,
	SGR_FG_BRIGHT = 90,
	SGR_BG_BRIGHT = 100,
};
enum { ANSI_COLOURS = 8 };

/* T.416 leaves the first kind to each terminal. */
enum { EXTENDED_ENTRY = 0, EXTENDED_RGB = 2, EXTENDED_NUMBER = 5 };

static const struct {
	cell_t set, cleared;
} styles[SGR_FG] = {
	[1] = { .set = CELL_BOLD },	      [3] = { .set = CELL_ITALIC },
	[4] = { .set = CELL_UNDERLINE },      [5] = { .set = CELL_FLASH },
	[6] = { .set = CELL_FLASH }, /* Rapid. */
	[7] = { .set = CELL_REVERSE },	      [9] = { .set = CELL_STRIKEOUT },
	[21] = { .set = CELL_UNDERLINE }, /* Double. */
	[22] = { .cleared = CELL_BOLD },      [23] = { .cleared = CELL_ITALIC },
	[24] = { .cleared = CELL_UNDERLINE }, [25] = { .cleared = CELL_FLASH },
	[27] = { .cleared = CELL_REVERSE },   [29] = { .cleared = CELL_STRIKEOUT },
};

cell_t sgr_style_set_by(int number)
{
	return number < SGR_FG ? styles[number].set : 0;
}

cell_t sgr_style_cleared_by(int number)
{
	return number < SGR_FG ? styles[number].cleared : 0;
}

static inline struct colour colour_named(const struct palette *palette, uint32_t name)
{
	if (name < PALETTE_SIZE)
		return (struct colour){ name, palette->entries[name] };
	if (name & COLOUR_RGB)
		return (struct colour){ name, COLOUR_STAND_IN };
	if (name & COLOUR_ENTRY)
		return (struct colour){ name, (uint8_t)name };
	return (struct colour){ name, name == PALETTE_FOREGROUND ? palette->foreground
								 : palette->background };
}

struct rendition sgr_plain(const struct palette *palette)
{
	return (struct rendition){ .fg = colour_named(palette, PALETTE_FOREGROUND),
				   .bg = colour_named(palette, PALETTE_BACKGROUND) };
}

void sgr_follow_palette(struct rendition *rendition, const struct palette *palette)
{
	rendition->fg = colour_named(palette, rendition->fg.name);
	rendition->bg = colour_named(palette, rendition->bg.name);
}

/*
 * Reads the `count` values after 38, 48 or 58 into `colour`, which may be NULL. Returns how many
 * belong to it. Between colons, a colour space may come before the red.
 */
static inline int read_colour(struct colour *colour, const struct palette *palette,
			      const int *values, int count, bool colons)
{
	if (count >= 2 && values[0] == EXTENDED_NUMBER) {
		if (colour && values[1] < PALETTE_SIZE)
			*colour = colour_named(palette, values[1]);
		return 2;
	}
	if (count >= 4 && values[0] == EXTENDED_RGB) {
		const int *rgb = values + (colons && count > 4 ? 2 : 1);

		if (colour && (rgb[0] | rgb[1] | rgb[2]) <= UINT8_MAX)
			*colour = colour_named(palette,
					       COLOUR_RGB | rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
		return 4;
	}
	if (count >= 2 && values[0] == EXTENDED_ENTRY && colons) {
		if (colour && values[1] < PALETTE_SIZE)
			*colour = colour_named(palette, COLOUR_ENTRY | values[1]);
		return 2;
	}
	return count; /* There is no telling where it ends. */
}

static bool is_extended(int number)
{
	return number == SGR_FG_EXTENDED || number == SGR_BG_EXTENDED ||
	       number == SGR_UNDERLINE_COLOUR;
}

static struct colour *extended_target(struct rendition *rendition, int number)
{
	if (number == SGR_UNDERLINE_COLOUR)
		return NULL;
	return number == SGR_FG_EXTENDED ? &rendition->fg : &rendition->bg;
}

static bool is_among_eight(int number, int first)
{
	return number >= first && number < first + ANSI_COLOURS;
}

static inline void apply(struct rendition *rendition, const struct palette *palette, int number)
{
	if (number == SGR_RESET) {
		*rendition = sgr_plain(palette);
	} else if (number < SGR_FG) {
		rendition->styles =
			(rendition->styles | styles[number].set) & ~styles[number].cleared;
		if (number == SGR_FAINT || number == SGR_NORMAL_INTENSITY)
			rendition->faint = number == SGR_FAINT;
		if (number == SGR_CONCEALED || number == SGR_REVEALED)
			rendition->concealed = number == SGR_CONCEALED;
	} else if (is_among_eight(number, SGR_FG)) {
		rendition->fg = colour_named(palette, number - SGR_FG);
	} else if (number == SGR_FG_PLAIN) {
		rendition->fg = colour_named(palette, PALETTE_FOREGROUND);
	} else if (is_among_eight(number, SGR_BG)) {
		rendition->bg = colour_named(palette, number - SGR_BG);
	} else if (number == SGR_BG_PLAIN) {
		rendition->bg = colour_named(palette, PALETTE_BACKGROUND);
	} else if (is_among_eight(number, SGR_FG_BRIGHT)) {
		rendition->fg = colour_named(palette, number - SGR_FG_BRIGHT + ANSI_COLOURS);
	} else if (is_among_eight(number, SGR_BG_BRIGHT)) {
		rendition->bg = colour_named(palette, number - SGR_BG_BRIGHT + ANSI_COLOURS);
	}
}

/* A parameter and the `count` that are joined to it by colons. */
static void apply_group(struct rendition *rendition, const struct palette *palette,
			const int *values, int count)
{
	if (is_extended(values[0]))
		read_colour(extended_target(rendition, values[0]), palette, values + 1, count,
			    true);
	else if (values[0] == SGR_UNDERLINE && values[1])
		rendition->styles |= CELL_UNDERLINE; /* Curly, dotted and so on. */
	else if (values[0] == SGR_UNDERLINE)
		rendition->styles &= ~CELL_UNDERLINE;
}

void sgr_apply(struct rendition *rendition, const struct palette *palette,
	       const struct parameters *parameters)
{
	int last = parameters_count(parameters) - 1;

	for (int i = 0; i <= last; i++) {
		const int *values = parameters->values + i;

		if (parameters->colons && parameters->colons >> (i + 1) & 1 && i < last) {
			int joined =
				MIN(__builtin_ctzll(~(parameters->colons >> (i + 1))), last - i);

			apply_group(rendition, palette, values, joined);
			i += joined;
		} else if (is_extended(values[0])) {
			i += read_colour(extended_target(rendition, values[0]), palette, values + 1,
					 last - i, false);
		} else {
			apply(rendition, palette, values[0]);
		}
	}
}

static uint32_t rgb_of(struct colour colour, const struct palette *palette)
{
	return colour.name & COLOUR_RGB ? colour.name & ~COLOUR_RGB : palette->rgb[colour.entry];
}

cell_t sgr_exact_pen(const struct rendition *rendition, const struct palette *palette,
		     rgb_pen_t *rgb)
{
	struct colour fg = rendition->fg, bg = rendition->bg;

	if (rendition->faint && (fg.name | bg.name) & COLOUR_RGB)
		fg.name = COLOUR_RGB | colour_faint(rgb_of(fg, palette), rgb_of(bg, palette));
	else if (rendition->faint)
		fg.entry = palette_faint(palette, fg.entry, bg.entry);
	if (rendition->concealed)
		fg = bg = rendition->styles & CELL_REVERSE ? fg : bg;
	*rgb = rgb_pen(fg.name & COLOUR_RGB ? fg.name : 0, bg.name & COLOUR_RGB ? bg.name : 0);
	return cell_pen(fg.entry, bg.entry, rendition->styles);
}

cell_t sgr_pen(const struct rendition *rendition, const struct palette *palette)
{
	rgb_pen_t rgb;
	cell_t pen = sgr_exact_pen(rendition, palette, &rgb);
	uint32_t fg = rgb_pen_fg(rgb), bg = rgb_pen_bg(rgb);

	return cell_pen(fg ? palette_match(palette, fg & ~COLOUR_RGB) : cell_fg(pen),
			bg ? palette_match(palette, bg & ~COLOUR_RGB) : cell_bg(pen),
			rendition->styles);
}

static void describe_colour(uint32_t name, int first, int first_bright, struct buffer *out)
{
	int extended = first + ANSI_COLOURS;

	if (name & COLOUR_RGB)
		buffer_printf(out, ";%d:%d::%d:%d:%d", extended, EXTENDED_RGB,
			      (uint8_t)(name >> 16), (uint8_t)(name >> 8), (uint8_t)name);
	else if (name & COLOUR_ENTRY)
		buffer_printf(out, ";%d:%d:%u", extended, EXTENDED_ENTRY, (uint8_t)name);
	else if (name < ANSI_COLOURS)
		buffer_printf(out, ";%u", first + name);
	else if (name < 2 * ANSI_COLOURS)
		buffer_printf(out, ";%u", first_bright + name - ANSI_COLOURS);
	else if (name < PALETTE_SIZE)
		buffer_printf(out, ";%d:%d:%u", extended, EXTENDED_NUMBER, name);
}

void sgr_describe(const struct rendition *rendition, struct buffer *out)
{
	cell_t untold = rendition->styles;

	buffer_printf(out, "%d", SGR_RESET);
	for (int number = 0; number < SGR_FG; number++) {
		if (untold & styles[number].set || (number == SGR_FAINT && rendition->faint) ||
		    (number == SGR_CONCEALED && rendition->concealed))
			buffer_printf(out, ";%d", number);
		untold &= ~styles[number].set;
	}
	describe_colour(rendition->fg.name, SGR_FG, SGR_FG_BRIGHT, out);
	describe_colour(rendition->bg.name, SGR_BG, SGR_BG_BRIGHT, out);
}
