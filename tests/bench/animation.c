/*
 * Plays an animation on its terminal through libvideotext, or with WITH_NCURSES through ncurses.
 * Either is given just the cells that have changed.
 *
 *   animation NAME FRAMES [wait]
 *
 * It prints on standard error the bytes and the nanoseconds of processor time for a frame, and the
 * nanoseconds that the process in $WORKER ran for one. Then it keeps the last frame for a key.
 */
#include <err.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_COLS = 64, MOST_ROWS = 30, WARMING_FRAMES = 10 };

struct spot {
	uint8_t character, fg, bg;
};

static int cols, rows;

#ifdef WITH_NCURSES
#include <curses.h>
#include <locale.h>

static void start(void)
{
	setlocale(LC_ALL, "C.UTF-8");
	initscr();
	start_color();
	cbreak();
	noecho();
	curs_set(0);
	idlok(stdscr, TRUE);
	getmaxyx(stdscr, rows, cols);
}

static void put(int col, int row, struct spot spot)
{
	static int pairs[256][256];
	int *pair = &pairs[spot.fg][spot.bg];
	cchar_t cell;

	if (!*pair)
		*pair = alloc_pair(spot.fg, spot.bg);
	setcchar(&cell, (wchar_t[]){ spot.character, 0 }, A_NORMAL, 0, pair);
	mvadd_wchnstr(row, col, &cell, 1);
}

static void present(bool wait)
{
	(void)wait;
	refresh();
}
#else
#include "videotext/sys_videotext.h"

static void start(void)
{
	int result = sys_videotext_open(0);

	if (result < 0)
		errx(1, "%s", sys_videotext_strerror(result));
	cols = sys_videotext_cols();
	rows = sys_videotext_rows();
}

static void put(int col, int row, struct spot spot)
{
	sys_videotext_put(col, row, spot.character, spot.fg, spot.bg, 0);
}

static void present(bool wait)
{
	sys_videotext_present(wait ? SYS_VIDEOTEXT_WAIT : 0);
}
#endif

static uint32_t scramble(uint32_t number)
{
	number = (number ^ number >> 16) * 0x45D9F3B;
	number = (number ^ number >> 16) * 0x45D9F3B;
	return number ^ number >> 16;
}

static const struct spot blank = { ' ', 7, 0 };

static struct spot counter(int col, int row, int frame)
{
	static const int units[] = { 1000, 100, 10, 1 };

	return row == 2 && col >= 4 && col < 8
		       ? (struct spot){ '0' + frame / units[col - 4] % 10, 11, 0 }
		       : blank;
}

static struct spot sprites(int col, int row, int frame)
{
	int place = (col + (row % 2 ? frame : (cols - 1) * frame) + row * 7) % cols;

	return place < 3 ? (struct spot){ "<O>"[place], 9 + row % 6, 0 } : blank;
}

static struct spot log_lines(int col, int row, int frame)
{
	uint32_t line = row + frame, letter = scramble(line * MOST_COLS + col) % 32;

	if (row == 0)
		return (struct spot){ '=', 15, 4 };
	if (col > 10 + (int)(scramble(line) % (cols - 10)))
		return blank;
	return (struct spot){ letter < 26 ? 'a' + letter : ' ', col < 8 ? 2 : 7, 0 };
}

static struct spot bands(int col, int row, int frame)
{
	return (struct spot){ ' ', 7, 16 + ((col + 2 * row) / 8 + frame * (row + 1)) % 216 };
}

/* Every cell gets another letter and two other colours. */
static struct spot noise(int col, int row, int frame)
{
	uint32_t dice = scramble((frame * MOST_ROWS + row) * MOST_COLS + col);

	return (struct spot){ 'A' + frame % 2 * 32 + (dice & 15), 16 + (dice >> 8 & 127),
			      128 + (dice >> 16 & 127) };
}

static const struct animation {
	const char *name;
	struct spot (*spot)(int col, int row, int frame);
} animations[] = {
	{ "counter", counter }, { "sprites", sprites }, { "log", log_lines },
	{ "bands", bands },	{ "noise", noise },	{ 0 },
};

static double processor_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
	return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

/* The number after `label` in a file of /proc. */
static double read_count(const char *process, const char *name, const char *label)
{
	char text[512];

	if (!process)
		return 0;
	snprintf(text, sizeof(text), "/proc/%s/%s", process, name);

	FILE *file = fopen(text, "r");

	if (!file)
		err(1, "%s", text);
	text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
	fclose(file);

	const char *found = strstr(text, label);

	return found ? strtod(found + strlen(label), NULL) : 0;
}

/* Returns the time that the library took. */
static double play_frame(const struct animation *animation, int frame, bool wait)
{
	static struct spot shown[MOST_ROWS][MOST_COLS];
	static uint8_t changed[MOST_ROWS * MOST_COLS][2];
	int count = 0;

	for (int row = 0; row < rows; row++) {
		for (int col = 0; col < cols; col++) {
			struct spot spot = animation->spot(col, row, frame);

			changed[count][0] = col;
			changed[count][1] = row;
			count += memcmp(&spot, &shown[row][col], sizeof(spot)) != 0;
			shown[row][col] = spot;
		}
	}

	double before = processor_ns();

	for (int i = 0; i < count; i++)
		put(changed[i][0], changed[i][1], shown[changed[i][1]][changed[i][0]]);
	present(wait);
	return processor_ns() - before;
}

int main(int argc, char **argv)
{
	const struct animation *animation = animations;
	const char *worker = getenv("WORKER");
	int frames = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 0;
	double spent = 0;

	while (frames > 0 && animation->name && strcmp(animation->name, argv[1]) != 0)
		animation++;
	if (frames <= 0 || !animation->name)
		errx(2, "usage: animation counter|sprites|log|bands|noise FRAMES [wait]");
	start();
	if (cols > MOST_COLS || rows > MOST_ROWS)
		errx(1, "the screen is larger than Terminal mode");
	for (int frame = 0; frame < WARMING_FRAMES; frame++)
		play_frame(animation, frame, argc > 3);

	double bytes = read_count("self", "io", "wchar:"),
	       daemon = read_count(worker, "schedstat", "");

	for (int frame = 0; frame < frames; frame++)
		spent += play_frame(animation, WARMING_FRAMES + frame, argc > 3);
	bytes = read_count("self", "io", "wchar:") - bytes;
	daemon = read_count(worker, "schedstat", "") - daemon;
	fprintf(stderr, "%.0f %.0f %.0f\n", bytes / frames, spent / frames, daemon / frames);
	getchar();
	return 0;
}
