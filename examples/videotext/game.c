/*
 * Left and Right move, Space or the remote's OK fires, and Q or Back quits.
 *
 *	cc game.c $(pkg-config --cflags --libs videotext) -o game
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys_videotext.h>

enum { COLS = 32, ROWS = 15, SHIP_ROW = ROWS - 2, FLEET_COLS = 9, FLEET_ROWS = 3, SHOTS = 8 };
enum { SHIP = SYS_VIDEOTEXT_USER_GLYPHS, SHOT, BLAST, ALIEN, ALIEN_STEPPING };
enum { BLACK = 0, BLUE = 4, RED = 9, GREEN, YELLOW, MAGENTA = 13, CYAN, WHITE };
enum { ALIVE = 9, DEAD = 0 }; /* In between, an alien is exploding. */

static const uint16_t sprites[][SYS_VIDEOTEXT_GLYPH_HEIGHT] = {
	{ 0, 0x030, 0x030, 0x030, 0x078, 0x078, 0x279, 0x2FD, 0x3FF, 0x3FF, 0x3B7, 0x231 },
	{ 0, 0, 0x030, 0x030, 0x030, 0x030, 0x030, 0x030, 0x030, 0x030 },
	{ 0, 0x231, 0x132, 0x084, 0, 0x387, 0x387, 0, 0x084, 0x132, 0x231 },
	{ 0, 0x078, 0x1FE, 0x3FF, 0x333, 0x333, 0x3FF, 0x1FE, 0x0CC, 0x186, 0x303 },
	{ 0, 0x078, 0x1FE, 0x3FF, 0x333, 0x333, 0x3FF, 0x1FE, 0x186, 0x0CC, 0x048 },
};

static struct game {
	int frame, score, wave, ship, stepping, reloading;
	int fleet_col, fleet_row, heading, aliens[FLEET_ROWS][FLEET_COLS];
	struct shot {
		int col, row; /* Row 0 is a shot that is not in flight. */
	} shots[SHOTS];
	bool is_over;
} game = { .ship = COLS / 2 };

static void fire(void)
{
	for (struct shot *shot = game.shots; shot < game.shots + SHOTS && !game.reloading; shot++)
		if (!shot->row) {
			*shot = (struct shot){ game.ship, SHIP_ROW };
			game.reloading = 15;
		}
}

static void move_shot(struct shot *shot)
{
	int col = shot->col - game.fleet_col, row = --shot->row - game.fleet_row;

	if (col < 0 || col >= 2 * FLEET_COLS || col % 2 || row < 0 || row >= FLEET_ROWS ||
	    game.aliens[row][col / 2] != ALIVE)
		return;
	game.aliens[row][col / 2]--;
	game.score += 10;
	shot->row = 0;
}

static void move_fleet(void)
{
	int left = 0, next = game.fleet_col + game.heading;

	for (int i = 0; i < FLEET_ROWS * FLEET_COLS; i++) {
		int *alien = &game.aliens[i / FLEET_COLS][i % FLEET_COLS];

		*alien -= *alien > DEAD && *alien < ALIVE;
		left += *alien != DEAD;
		game.is_over |= *alien == ALIVE && game.fleet_row + i / FLEET_COLS >= SHIP_ROW;
	}
	if (!left) {
		game.wave++;
		game.fleet_col = game.fleet_row = game.heading = 1;
		for (int i = 0; i < FLEET_ROWS * FLEET_COLS; i++)
			game.aliens[i / FLEET_COLS][i % FLEET_COLS] = ALIVE;
	} else if (game.frame % (4 + left / game.wave) == 0) {
		if (next < 0 || next + 2 * FLEET_COLS - 1 > COLS) {
			game.heading = -game.heading;
			game.fleet_row++;
		} else {
			game.fleet_col = next;
		}
	}
}

static void draw(void)
{
	static const int colours[FLEET_ROWS] = { MAGENTA, CYAN, GREEN };
	char title[64];

	snprintf(title, sizeof(title), " Score %-7d Wave %-2d  Q quits ", game.score, game.wave);
	sys_videotext_clear(WHITE, BLACK);
	for (int i = 0; i < FLEET_ROWS * FLEET_COLS; i++) {
		int row = i / FLEET_COLS, col = i % FLEET_COLS, state = game.aliens[row][col];

		if (state != DEAD)
			sys_videotext_put(game.fleet_col + 2 * col, game.fleet_row + row,
					  state == ALIVE ? ALIEN + game.fleet_col % 2 : BLAST,
					  state == ALIVE ? colours[row] : RED, BLACK, 0);
	}
	for (struct shot *shot = game.shots; shot < game.shots + SHOTS; shot++)
		sys_videotext_put(shot->col, shot->row, SHOT, WHITE, BLACK, 0);
	sys_videotext_put(game.ship, SHIP_ROW, SHIP, YELLOW, BLACK, 0);
	for (int x = 0; x < 2 * COLS; x++)
		sys_videotext_plot(x, 3 * SHIP_ROW + 4, GREEN);
	sys_videotext_text(0, 0, title, WHITE, BLUE, 0);
	if (game.is_over)
		sys_videotext_text(10, 6, " GAME OVER ", YELLOW, BLUE, SYS_VIDEOTEXT_FLASH);
}

static void play_frame(void)
{
	int way = sys_videotext_key_held(SYS_VIDEOTEXT_RIGHT) -
		  sys_videotext_key_held(SYS_VIDEOTEXT_LEFT);

	game.frame++;
	game.reloading -= game.reloading > 0;
	game.stepping = way ? game.stepping + 1 : 0;
	if (game.stepping % 4 == 1 && game.ship + way >= 0 && game.ship + way < COLS)
		game.ship += way;
	if (sys_videotext_key_held(' ') || sys_videotext_key_held(SYS_VIDEOTEXT_ENTER))
		fire();
	for (struct shot *shot = game.shots; shot < game.shots + SHOTS; shot++)
		if (shot->row && game.frame % 2 == 0)
			move_shot(shot);
	move_fleet();
}

int main(void)
{
	struct sys_videotext_event event;
	int result = sys_videotext_open(SYS_VIDEOTEXT_USE_REMOTE), paused = false;

	/* Another terminal keeps its size, and shows mosaics for the sprites. */
	if (result == 0)
		sys_videotext_set_mode(MODE_SYSTEM);
	for (int i = SHIP; result == 0 && i <= ALIEN_STEPPING; i++)
		sys_videotext_define_glyph(i, sprites[i - SHIP]);
	while (result >= 0) {
		while (sys_videotext_next_event(&event, paused || game.is_over ? -1 : 0) > 0) {
			if (event.key == 'q' || event.key == SYS_VIDEOTEXT_ESCAPE)
				return EXIT_SUCCESS;
			paused = event.type == SYS_VIDEOTEXT_FOCUS_OUT;
		}
		if (!game.is_over)
			play_frame();
		draw();
		result = sys_videotext_present(SYS_VIDEOTEXT_WAIT);
	}
	sys_videotext_close();
	fprintf(stderr, "game: %s\n", sys_videotext_strerror(result));
	return EXIT_FAILURE;
}
