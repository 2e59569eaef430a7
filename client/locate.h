/* Which daemon a command is for, when the user has not said. */
#pragma once

/*
 * The socket of the console that this process runs on, or else the first console's. A session has
 * $TVCON_SOCKET, but sudo drops that.
 */
const char *locate_socket(void);
