/* The user's language, for programs that do not load the locale itself. */
#pragma once

/* The locale that the environment chooses for characters, as in "pl_PL.UTF-8"; or "C". */
const char *language_of_environment(void);
