#include "daemon/common/protocol.h"

#include <endian.h>
#include <errno.h>
#include <string.h>

void message_add(struct buffer *out, enum message_type type, const void *data, size_t size)
{
	const char *bytes = size ? data : "";

	do {
		size_t part = MIN(size, MESSAGE_MAX);
		const uint8_t header[MESSAGE_HEADER_SIZE] = { type, (uint8_t)part,
							      (uint8_t)(part >> 8),
							      (uint8_t)(part >> 16) };

		buffer_add(out, header, sizeof(header));
		buffer_add(out, bytes, part);
		bytes += part;
		size -= part;
	} while (size > 0 && type == MESSAGE_DATA);
}

int message_parse(const char *bytes, size_t size, struct message *message)
{
	const uint8_t *header = (const uint8_t *)bytes;
	uint32_t length = 0;

	if (size < MESSAGE_HEADER_SIZE)
		return 0;
	for (int i = MESSAGE_HEADER_SIZE - 1; i > 0; i--)
		length = length << 8 | header[i];
	if (length > MESSAGE_MAX)
		return -EMSGSIZE;
	if (size - MESSAGE_HEADER_SIZE < length)
		return 0;
	*message = (struct message){ header[0], bytes + MESSAGE_HEADER_SIZE, length };
	return MESSAGE_HEADER_SIZE + (int)length;
}

int message_words(const struct message *message, const char *words[REQUEST_MAX_WORDS + 1])
{
	int count = 0;

	if (message->size == 0 || message->data[message->size - 1] != '\0')
		return -EBADMSG;
	for (size_t at = 0; at < message->size; at += strlen(message->data + at) + 1) {
		if (count == REQUEST_MAX_WORDS)
			return -EBADMSG;
		words[count++] = message->data + at;
	}
	words[count] = NULL;
	return count;
}

void message_add_count(struct buffer *out, enum message_type type, uint64_t count)
{
	count = htole64(count);
	message_add(out, type, &count, sizeof(count));
}

uint64_t message_count(const struct message *message)
{
	uint64_t count = 0;

	memcpy(&count, message->data, MIN(message->size, sizeof(count)));
	return le64toh(count);
}
