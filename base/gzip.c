#include "base/gzip.h"

#include <errno.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW = MAX_WBITS + 16, CHUNK = 16384 };

bool gzip_recognise(const void *data, size_t size)
{
	return size >= 2 && memcmp(data, "\x1F\x8B", 2) == 0;
}

int gzip_unpack(const void *data, size_t size, size_t limit, struct buffer *out,
		struct error *error)
{
	z_stream stream = { .next_in = data, .avail_in = (uInt)size };
	int status = inflateInit2(&stream, GZIP_WINDOW);

	while (status == Z_OK && stream.total_out <= limit) {
		uint8_t chunk[CHUNK];

		stream.next_out = chunk;
		stream.avail_out = sizeof(chunk);
		status = inflate(&stream, Z_NO_FLUSH);
		buffer_add(out, chunk, sizeof(chunk) - stream.avail_out);
	}
	inflateEnd(&stream);
	if (stream.total_out > limit)
		return error_set(error, -EFBIG, "it unpacks to more than %zu MiB", limit >> 20);
	if (status == Z_MEM_ERROR || out->failed)
		return error_set(error, -ENOMEM, "out of memory");
	if (status != Z_STREAM_END)
		return error_set(
			error, -EINVAL,
			"the compressed data is damaged or cut short: copy the file again");
	return 0;
}
