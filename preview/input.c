/* The preview's keyboard: the window's events. Layout, compose and repeat are the desktop's. */
#include "daemon/worker/input/input.h"

#include <SDL.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "daemon/worker/confine.h"

/* SDL has no descriptor to wait on. */
enum { POLL_MS = 10, ASCII_DELETE = 0x7F };

struct input {
	struct loop *loop;
	struct input_events events;
	void *user;
	struct timer poll;
	bool repeat_stopped;
};

static const struct {
	SDL_Keycode from;
	enum keysym to;
} named_keys[] = {
	{ SDLK_RETURN, KEYSYM_ENTER },
	{ SDLK_KP_ENTER, KEYSYM_ENTER },
	{ SDLK_ESCAPE, KEYSYM_ESCAPE },
	{ SDLK_TAB, KEYSYM_TAB },
	{ SDLK_BACKSPACE, KEYSYM_BACKSPACE },
	{ SDLK_APPLICATION, KEYSYM_MENU },
	{ SDLK_MENU, KEYSYM_MENU },
	{ SDLK_KP_5, KEYSYM_BEGIN },
	{ SDLK_UP, KEYSYM_UP },
	{ SDLK_KP_8, KEYSYM_UP },
	{ SDLK_DOWN, KEYSYM_DOWN },
	{ SDLK_KP_2, KEYSYM_DOWN },
	{ SDLK_RIGHT, KEYSYM_RIGHT },
	{ SDLK_KP_6, KEYSYM_RIGHT },
	{ SDLK_LEFT, KEYSYM_LEFT },
	{ SDLK_KP_4, KEYSYM_LEFT },
	{ SDLK_HOME, KEYSYM_HOME },
	{ SDLK_KP_7, KEYSYM_HOME },
	{ SDLK_END, KEYSYM_END },
	{ SDLK_KP_1, KEYSYM_END },
	{ SDLK_INSERT, KEYSYM_INSERT },
	{ SDLK_KP_0, KEYSYM_INSERT },
	{ SDLK_DELETE, KEYSYM_DELETE },
	{ SDLK_KP_PERIOD, KEYSYM_DELETE },
	{ SDLK_PAGEUP, KEYSYM_PAGE_UP },
	{ SDLK_KP_9, KEYSYM_PAGE_UP },
	{ SDLK_PAGEDOWN, KEYSYM_PAGE_DOWN },
	{ SDLK_KP_3, KEYSYM_PAGE_DOWN },
};

static enum keysym name_key(SDL_Keycode code)
{
	for (size_t i = 0; i < ARRAY_LEN(named_keys); i++)
		if (named_keys[i].from == code)
			return named_keys[i].to;
	if (code >= SDLK_F1 && code <= SDLK_F12)
		return KEYSYM_F1 + (code - SDLK_F1);
	if (code >= SDLK_F13 && code <= SDLK_F24)
		return KEYSYM_F24 - (SDLK_F24 - code);
	return KEYSYM_OTHER;
}

/* The right Alt may be AltGr, which only chooses a character. */
static unsigned modifiers_of(unsigned state)
{
	return (state & KMOD_SHIFT ? MODIFIER_SHIFT : 0) | (state & KMOD_LALT ? MODIFIER_ALT : 0) |
	       (state & KMOD_CTRL ? MODIFIER_CTRL : 0) | (state & KMOD_GUI ? MODIFIER_META : 0);
}

/* SDL gives no text for most chords. Ctrl+C must work in any alphabet. */
static uint32_t chord_character(const SDL_Keysym *keysym)
{
	SDL_Keycode code = keysym->sym;

	if (code > ASCII_DELETE && keysym->scancode >= SDL_SCANCODE_A &&
	    keysym->scancode <= SDL_SCANCODE_Z)
		code = 'a' + (keysym->scancode - SDL_SCANCODE_A);
	if (code < ' ' || code >= ASCII_DELETE)
		return 0;
	return keysym->mod & KMOD_SHIFT ? SDL_toupper(code) : code;
}

static void type_text(struct input *input, const char *text, struct key key)
{
	key.sym = KEYSYM_TEXT;
	if (key.modifiers == MODIFIER_SHIFT)
		key.modifiers = 0;
	for (const char *end = text + strlen(text); text < end;) {
		key.text = utf8_next(&text, end);
		input->events.key(input->user, &key);
	}
}

/* The text of a press, if it has any, is the event straight after it. */
static bool take_text(SDL_Event *event)
{
	return SDL_PeepEvents(event, 1, SDL_PEEKEVENT, SDL_KEYDOWN, SDL_TEXTINPUT) == 1 &&
	       event->type == SDL_TEXTINPUT &&
	       SDL_PeepEvents(event, 1, SDL_GETEVENT, SDL_TEXTINPUT, SDL_TEXTINPUT) == 1;
}

static void press_key(struct input *input, const SDL_KeyboardEvent *press)
{
	const SDL_Keysym *keysym = &press->keysym;
	struct key key = {
		.sym = name_key(keysym->sym),
		.modifiers = modifiers_of(keysym->mod),
		.keypad = keysym->scancode >= SDL_SCANCODE_KP_DIVIDE &&
			  keysym->scancode <= SDL_SCANCODE_KP_PERIOD,
		.num_lock = keysym->mod & KMOD_NUM,
		.repeat = press->repeat,
		.code = (uint16_t)keysym->scancode, /* Not evdev's, but as good for a release. */
		.held = modifiers_of(keysym->mod),
	};
	SDL_Event next;
	bool has_text = take_text(&next);

	if (key.repeat && input->repeat_stopped)
		return;
	input->repeat_stopped = false;
	if (has_text) {
		type_text(input, next.text.text, key);
		return;
	}
	if (key.sym == KEYSYM_OTHER && (key.modifiers & ~MODIFIER_SHIFT) &&
	    chord_character(keysym)) {
		key.sym = KEYSYM_TEXT;
		key.text = chord_character(keysym);
	}
	input->events.key(input->user, &key);
}

static void release_key(struct input *input, const SDL_Keysym *keysym)
{
	input->events.key(input->user, &(struct key){ .sym = KEYSYM_OTHER,
						      .release = true,
						      .code = (uint16_t)keysym->scancode,
						      .held = modifiers_of(keysym->mod) });
}

static void poll_events(void *user)
{
	struct input *input = user;

	timer_start(&input->poll, POLL_MS);
	for (SDL_Event event; SDL_PollEvent(&event);) {
		if (event.type == SDL_QUIT)
			loop_quit(input->loop);
		else if (event.type == SDL_KEYDOWN)
			press_key(input, &event.key);
		else if (event.type == SDL_KEYUP)
			release_key(input, &event.key.keysym);
		else if (event.type == SDL_TEXTINPUT)
			type_text(input, event.text.text, (struct key){ 0 });
	}
}

struct input *input_create(struct loop *loop, UNUSED struct link *link,
			   UNUSED const struct settings *settings,
			   const struct input_events *events, void *user, struct error *error)
{
	struct input *input = malloc(sizeof(*input));

	if (!input) {
		error_format(error, "no memory for the keyboard");
		return NULL;
	}
	*input = (struct input){ .loop = loop, .events = *events, .user = user };
	timer_init(&input->poll, loop, poll_events, input);
	timer_start(&input->poll, 0);
	SDL_StartTextInput();
	return input;
}

void input_destroy(struct input *input)
{
	if (input)
		timer_stop(&input->poll);
	free(input);
}

int input_configure(UNUSED struct input *input, UNUSED const struct settings *before,
		    UNUSED struct error *error)
{
	return 0;
}

/* The desktop decides who has the keyboard. */
void input_set_active(UNUSED struct input *input, UNUSED bool active)
{
}

void input_share_with_kernel(UNUSED struct input *input, UNUSED bool is_shared)
{
}

void input_stop_repeat(struct input *input)
{
	input->repeat_stopped = true;
}

bool input_beep(UNUSED struct input *input)
{
	return false;
}

/* SDL loads libraries and talks to the desktop, which the daemon's filter would forbid. */
int confine_worker(UNUSED struct error *error)
{
	return 0;
}
