/* tvcon render: a stream through a terminal, with no daemon. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "client/arguments.h"
#include "client/client.h"
#include "client/save.h"
#include "client/source.h"
#include "fonts/system/system_fonts.h"
#include "parser/terminal.h"
#include "renderer/scale/scale.h"

enum { READ_SIZE = 65536, LEAST_SIDE = 64, MOST_SIDE = 8192 };

struct flags {
	int mode; /* Negative for the dialect's own grid. */
	char grid[OPTION_TEXT_MAX];
	int dialect;
	bool raw;
	char resolution[OPTION_TEXT_MAX];
	char palette[OPTION_TEXT_MAX], font[OPTION_TEXT_MAX], glyphs[OPTION_TEXT_MAX];
	char fallback_fonts[OPTION_TEXT_MAX];
	int face, look;
	struct terminal_options terminal;
	struct destination destination;
};

/* clang-format off */
#define FLAG(member, value, ...) \
	{ .name = #member, .offset = offsetof(struct flags, member), .fallback = (value), __VA_ARGS__ }

static const struct option_row rows[] = {
	FLAG(mode, "auto", .type = OPTION_CHOICE, .choices = mode_names, .word = "auto",
	     .help = "64x30, 32x15, 40x25 or 80x30 cells; auto is the dialect's own grid"),
	FLAG(grid, "auto", .type = OPTION_TEXT, .argument = "COLSxROWS", .help = "another grid"),
	FLAG(dialect, "vt100", .type = OPTION_CHOICE, .choices = dialect_names,
	     .help = "the terminal to be"),
	FLAG(raw, "off", .help = "do not turn LF into CR LF as a tty would"),
	DESTINATION_ROWS(struct flags, export_format_names),
	FLAG(resolution, "auto", .type = OPTION_TEXT, .argument = "WIDTHxHEIGHT",
	     .help = "draw a PNG as a display of this size would"),
	FLAG(palette, "default", .type = OPTION_TEXT, .argument = PALETTE_NAMES "|FILE",
	     .help = "the 256 colours"),
	FLAG(font, "", .type = OPTION_TEXT, .argument = "FILE", .help = "a TTF, OTF, PSF, BDF, PCF or text font"),
	FLAG(glyphs, "", .type = OPTION_TEXT, .argument = "FILE", .help = "user glyphs"),
	{ .name = "fallback-fonts", .offset = offsetof(struct flags, fallback_fonts),
	  .fallback = "auto", .type = OPTION_TEXT, .argument = SYSTEM_FONTS_ARGUMENT,
	  .help = "fonts for the characters that the built-in one lacks" },
	FLAG(face, "bold", .type = OPTION_CHOICE, .choices = face_names,
	     .help = "the built-in font; narrow has cells of 8 pixels, not 10"),
	FLAG(look, "tv", .type = OPTION_CHOICE, .choices = look_names,
	     .help = "made to be read from a sofa, or exactly as AntOS draws"),
	TERMINAL_OPTION_ROWS(struct flags),
};
/* clang-format on */

static const struct option_table table = { rows, ARRAY_LEN(rows) };

static int read_file(UNUSED void *user, UNUSED enum theme_file file, const char *path, size_t limit,
		     struct buffer *content, struct error *error)
{
	return file_read(path, limit, content, error);
}

static void warn(const char *text)
{
	complain(EXIT_SUCCESS, "%s", text);
}

static int load_theme(struct theme *theme, const struct flags *flags)
{
	const struct theme_source source = {
		flags->palette, flags->font, flags->glyphs, flags->face,
		flags->look,	read_file,   NULL
	};
	struct error error;

	if (theme_load_palette(theme, &source, &error) < 0 ||
	    theme_load_glyphs(theme, &source, &error) < 0)
		return complain(EXIT_FAILURE, "%s", error.text);
	return EXIT_SUCCESS;
}

/* Feeds the bytes with a CR before each LF. */
static void feed_cooked(struct terminal *terminal, const char *bytes, size_t size)
{
	char cooked[2 * READ_SIZE];
	char *out = cooked;

	for (const char *end = bytes + size, *lf; bytes < end; bytes = lf + 1) {
		lf = memchr(bytes, '\n', (size_t)(end - bytes));
		out = mempcpy(out, bytes, (size_t)((lf ? lf : end) - bytes));
		if (!lf)
			break;
		out = mempcpy(out, "\r\n", 2);
	}
	terminal_feed(terminal, cooked, (size_t)(out - cooked));
}

static int feed(struct terminal *terminal, const char *path, bool raw)
{
	struct source source;
	char bytes[READ_SIZE];
	ssize_t got;

	if (!source_open(&source, path))
		return EXIT_FAILURE;
	while ((got = source_read(&source, bytes, sizeof(bytes))) > 0) {
		if (raw)
			terminal_feed(terminal, bytes, (size_t)got);
		else
			feed_cooked(terminal, bytes, (size_t)got);
	}
	source_close(&source);
	return got < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* A font with a cell of its own does not show in the logical frame, so it always has a display. */
static int choose_display(struct theme *theme, const char *resolution)
{
	if (strcmp(resolution, "auto") == 0 && !glyphs_font_cell(theme->glyphs).width)
		return EXIT_SUCCESS;

	char *end;
	long width = strtol(strcmp(resolution, "auto") == 0 ? "1920x1080" : resolution, &end, 10);
	long height = *end == 'x' ? strtol(end + 1, &end, 10) : 0;

	if (*end || MIN(width, height) < LEAST_SIDE || MAX(width, height) > MOST_SIDE)
		return complain(EXIT_USAGE,
				"--resolution is like 1280x720, with sides from %d to %d",
				LEAST_SIDE, MOST_SIDE);
	theme->raster = (struct raster){ .width = (int)width, .height = (int)height };
	return EXIT_SUCCESS;
}

static int save_display(const char *path, const struct screen *screen)
{
	struct raster raster = screen->theme->raster;
	struct frame *frame = frame_create();
	struct scaler *scaler = NULL;
	struct surface surface = { .pitch = 3 * (size_t)raster.width,
				   .bytes_per_pixel = 3,
				   .red = { 0, 8 },
				   .green = { 8, 8 },
				   .blue = { 16, 8 } };
	int status;

	surface.pixels = calloc(surface.pitch, (size_t)raster.height);
	if (frame && frame_draw(frame, screen, (struct phase){ 0 }) == 0) {
		raster.lettering = frame->lettering;
		scaler = scaler_create(&raster, frame->width, frame->height);
	}
	if (scaler && surface.pixels) {
		scaler_paint(scaler, frame, NULL, &surface, NULL, 0);
		status = save_rgb(path, raster.width, raster.height, surface.pixels);
	} else {
		status = complain(EXIT_FAILURE, "out of memory: try a lower resolution");
	}
	scaler_destroy(scaler);
	frame_destroy(frame);
	free(surface.pixels);
	return status;
}

static int render(const struct flags *flags, struct grid_size size, const struct theme *theme,
		  const char *path)
{
	struct terminal *terminal = terminal_create(dialects[flags->dialect], size, theme,
						    &flags->terminal, &(struct terminal_host){ 0 });
	enum export_format format = save_format(&flags->destination);
	struct buffer screen = { 0 };

	if (!terminal)
		return complain(EXIT_FAILURE, "out of memory: try a smaller grid or scrollback");

	int status = feed(terminal, path, flags->raw);

	if (status == EXIT_SUCCESS && format == EXPORT_PICTURE && theme->raster.width) {
		status = save_display(flags->destination.path, terminal_screen(terminal));
	} else if (status == EXIT_SUCCESS) {
		export_screen(terminal_screen(terminal), format, &screen);
		status = save_export(flags->destination.path, format, &screen);
	}
	buffer_free(&screen);
	terminal_destroy(terminal);
	return status;
}

int command_render(UNUSED const struct client *client, char **words)
{
	struct flags flags = { 0 };
	struct system_fonts fonts = { 0 };
	struct theme theme;
	struct error error;

	if (arguments_parse(words, table, &flags, 0, 1) < 0)
		return EXIT_USAGE;

	struct grid_size size =
		flags.mode < 0 ? dialect_size(flags.dialect) : mode_size(flags.mode);

	if ((strcmp(flags.grid, "auto") != 0 && mode_parse(flags.grid, &size, &error) < 0) ||
	    terminal_options_check(&flags.terminal, &error) < 0)
		return complain(EXIT_USAGE, "%s", error.text);
	if (theme_init(&theme) < 0)
		return complain(EXIT_FAILURE, "out of memory");
	system_fonts_set(&fonts, flags.fallback_fonts, warn);
	glyphs_set_fallback(theme.glyphs, &fonts.fallback);

	int status = load_theme(&theme, &flags);

	theme.grid_in_numbers = isdigit((unsigned char)*flags.grid) && flags.mode != MODE_WIDE;
	if (status == EXIT_SUCCESS)
		status = choose_display(&theme, flags.resolution);
	if (status == EXIT_SUCCESS)
		status = render(&flags, size, &theme, words[0]);
	theme_release(&theme);
	system_fonts_release(&fonts);
	return status;
}
