/*
 * What the tables of a transport stream say of its Teletext: each programme's map (ISO 13818-1),
 * and the names of the channels (EN 300 468). A stream can be read without them.
 */
#pragma once

#include "base/buffer.h"
#include "teletext/formats/transport.h"

/* More than a multiplex carries. Any further ones can still be chosen by their PIDs. */
enum { PROGRAMMES_MAX = 64, CHANNEL_NAME_MAX = 32, SECTION_MAX = 1024, SECTIONS_OPEN = 8 };

struct teletext_stream {
	unsigned pid;
	unsigned programme; /* Or 0, if no map has it. */
	char language[4];   /* Of its first page; or "". */
	unsigned first_page;
	bool has_pages, has_subtitles;
};

/* A table that goes on in later packets. */
struct section {
	unsigned pid;
	size_t size; /* 0 while it is free. */
	uint8_t bytes[SECTION_MAX + TRANSPORT_SIZE];
};

/* Start from `{ 0 }`. */
struct programmes {
	struct teletext_stream streams[PROGRAMMES_MAX];
	int count;
	struct channel_name {
		unsigned programme;
		char text[CHANNEL_NAME_MAX];
	} names[PROGRAMMES_MAX];
	struct section sections[SECTIONS_OPEN];
	unsigned next_section;
};

/* Takes any packet. Returns whether it has read a programme's map. */
bool programmes_take(struct programmes *programmes, const struct transport_packet *packet);

/* Finds or adds a stream. NULL if there is no more room. */
struct teletext_stream *programmes_stream(struct programmes *programmes, unsigned pid);

/* As in "1068 (ARTE, fra, subtitles)". */
void programmes_describe(const struct programmes *programmes, const struct teletext_stream *stream,
			 struct buffer *out);
