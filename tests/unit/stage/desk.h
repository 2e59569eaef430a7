/* Somebody at a stage whose console is on a socket, with a mouse, a keyboard and a remote. */
#pragma once

#include "parser/mouse.h"
#include "tests/unit/stage/fixture.h"

/* A console of 32x15, with user 1000 logged in. It is ended at exit. */
struct stage *desk_start(void);
struct fixture *desk_fixture(void);
struct link *desk_link(void);

/* The console's program writes, and reads all that it has been sent. */
void desk_say(const char *text);
const char *desk_heard(void);

const char *desk_clipboard(void);

/* Puts the pointer in a cell, with these buttons down. */
void desk_point(int y, int x, unsigned buttons, unsigned modifiers);
void desk_click(int y, int x, enum mouse_button button);

void desk_type(const char *text);
/* A key as the settings write it. */
void desk_press(const char *chord);
