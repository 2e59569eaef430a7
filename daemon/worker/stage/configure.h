/*
 * Putting new settings into effect. The monitor holds the true copy, so a lasting change goes there
 * first, and is taken back if the worker cannot carry it out. A passing one stays in the worker.
 */
#pragma once

#include "daemon/worker/stage/stage.h"

/* As stage_set(), for any setting that the maker of `voucher` may change: see link.h. */
int configure_set(struct stage *stage, const char *key, const char *value, int voucher,
		  struct error *error);

/* Takes settings that were loaded afresh. What cannot be met is reported, and the rest is done. */
void configure_reload(struct stage *stage, const struct settings *settings);

/*
 * Changes the size of the text views until the end of the session. With `clear`, the one on show,
 * or else the console, is emptied.
 */
int configure_mode(struct stage *stage, const char *mode, bool clear, struct error *error);
void configure_end_session(struct stage *stage);
