/* The colours of xterm from 16 up: a cube, and then greys. For the palette's own files. */
#pragma once

enum { CUBE_FIRST = 16, CUBE_SIDE = 6, CUBE_BASE = 55, CUBE_STEP = 40 };
enum { GREY_FIRST = 232, GREY_COUNT = 24, GREY_BASE = 8, GREY_STEP = 10 };
