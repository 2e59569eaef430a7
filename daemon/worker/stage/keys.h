/* Where a key goes: to wake the display, to a binding of the stage, or to the view on show. */
#pragma once

#include "daemon/worker/stage/stage.h"
#include "parser/key.h"

void keys_dispatch(struct stage *stage, const struct key *key);
