/*
 * A whole terminal without I/O: a screen, a dialect, and the options that serve every dialect,
 * such as local echo and the hex debug mode.
 */
#pragma once

#include "parser/dialect.h"

struct terminal;

/* Copies the host and the options; the theme must outlive it. NULL if memory runs out. */
struct terminal *terminal_create(const struct dialect *dialect, struct grid_size size,
				 const struct theme *theme, const struct terminal_options *options,
				 const struct terminal_host *host);
void terminal_destroy(struct terminal *terminal);

/* The hex debug mode has a screen of its own, so ask again after terminal_set_options(). */
struct screen *terminal_screen(struct terminal *terminal);

void terminal_feed(struct terminal *terminal, const void *bytes, size_t size);

/* Shows a message of our own on fresh lines, wrapped at words, whatever the options. */
void terminal_notice(struct terminal *terminal, const char *text);

/*
 * Sends the key to the host, and returns the view to the live screen. Ignores a remote's keys. With
 * `unseen`, no option and no mode shows what was typed.
 */
void terminal_key(struct terminal *terminal, const struct key *key, bool unseen);

/* These tell the host if it has asked. The first two return whether it has. */
bool terminal_remote(struct terminal *terminal, const struct key *key);
bool terminal_mouse(struct terminal *terminal, const struct mouse *mouse);
void terminal_signal(struct terminal *terminal, enum terminal_signal signal);
void terminal_frame_over(struct terminal *terminal, bool shown);

/* Types UTF-8 text. Each line end is Return, and other controls but Tab are left out. */
void terminal_paste(struct terminal *terminal, const char *text, size_t size, bool unseen);

/* Saves or loads it all. After a failed load it is only fit to be destroyed. */
void terminal_snapshot(struct terminal *terminal, struct snapshot *snapshot);

/* Keeps the text unless `clear`. Returns 0 or -ENOMEM. */
int terminal_resize(struct terminal *terminal, struct grid_size size, bool clear);

/* -ENOMEM if the scrollback or the hex debug mode could not follow. The rest is done. */
int terminal_set_options(struct terminal *terminal, const struct terminal_options *options);

/* Call after changing the theme. */
void terminal_apply_theme(struct terminal *terminal);

/* Sets the colours of plain text. One that is left to "auto" gives way if they would be equal. */
void terminal_choose_colours(struct palette *palette, const struct terminal_options *options);
