/* The readers of each kind of document. They return 0 or a negative errno. */
#pragma once

#include "client/page/make/layout.h"

/* These two take UTF-8 with LF at the ends of its lines. */
int plain_read(struct layout *layout, const struct buffer *text);
int markdown_read(struct layout *layout, const struct buffer *text);
/* Whether text that has no name to go by is plainly Markdown. */
bool markdown_recognise(const char *text);

int feed_read(struct layout *layout);
/* Whether it is XML whose root is that of RSS or Atom. */
bool feed_recognise(const char *text);

int picture_read(struct layout *layout);

/* Adds a piece of HTML. What only looks like a tag or an entity stays as it was typed. */
void html_add(struct layout *layout, const char *text, size_t size);
/* The same for text that has entities and no tags. */
void html_add_text(struct layout *layout, const char *text, size_t size);
/* The character that a name such as "eacute" stands for, or 0. */
uint32_t html_entity(const char *name, size_t size);
