/*
 * A TV set made of libzvbi's slicer and decoder. It reads chip.c's fields, and prints a line of
 * JSON for each page that it stores, each wide-screen signal and each packet 8/30. With an
 * argument, it also writes the packets to that file.
 */
#include <err.h>
#include <libzvbi.h>
#include <stdio.h>
#include <string.h>

enum {
	WIDTH = 720,
	FIELD_LINES = 17,
	LINES = 2 * FIELD_LINES,
	PACKET_SIZE = 42,
	ROWS = 25,
	COLS = 40
};
enum { SAMPLE_RATE = 13500000, LINE_SAMPLES = 864, PORCH = 132, BLACK = 16, WHITE = 235 };

static void print_cell(const vbi_char *cell)
{
	unsigned code = cell->unicode;

	/* A mosaic becomes its six blocks, and an empty one a space. */
	if (code >= 0xEE00 && code <= 0xEE7F)
		code = (code & 0x1F) | (code & 0x40) >> 1;
	printf("[%u,%d,%d]", code ? code : ' ', cell->foreground, cell->background);
}

static void on_page(vbi_event *event, void *decoder)
{
	vbi_page page;

	if (!vbi_fetch_vt_page(decoder, &page, event->ev.ttx_page.pgno, event->ev.ttx_page.subno,
			       VBI_WST_LEVEL_2p5, ROWS, TRUE))
		return;
	printf("{\"page\":\"%03X\",\"red\":\"%03X\",\"rows\":[", page.pgno, page.nav_link[0].pgno);
	for (int i = 0; i < ROWS * COLS; i++) {
		printf("%s", i == 0 ? "[" : i % COLS ? "," : "],[");
		print_cell(&page.text[i / COLS * page.columns + i % COLS]);
	}
	puts("]]}");
	vbi_unref_page(&page);
}

static void take_line(vbi_decoder *decoder, vbi_sliced *line, FILE *packets)
{
	time_t utc;
	int zone;

	if (line->id == VBI_SLICED_WSS_625) {
		printf("{\"wss\":%d}\n", line->data[0] | (line->data[1] & 0x3F) << 8);
		return;
	}
	if (vbi_unham16p(line->data) == 30 << 3 &&
	    vbi_decode_teletext_8301_local_time(&utc, &zone, line->data))
		printf("{\"utc\":%lld}\n", (long long)utc);
	if (packets)
		fwrite(line->data, PACKET_SIZE, 1, packets);
	vbi_decode(decoder, line, 1, 0);
}

int main(int argc, char **argv)
{
	static uint8_t lines[LINES][LINE_SAMPLES], field[1 + FIELD_LINES * WIDTH];
	FILE *packets = argc > 1 ? fopen(argv[1], "wb") : NULL;
	vbi_decoder *decoder = vbi_decoder_new();
	vbi_sliced sliced[LINES];
	vbi_raw_decoder slicer;

	vbi_raw_decoder_init(&slicer);
	slicer.scanning = 625;
	slicer.sampling_format = VBI_PIXFMT_YUV420;
	slicer.sampling_rate = SAMPLE_RATE;
	slicer.bytes_per_line = LINE_SAMPLES;
	slicer.start[0] = 7;
	slicer.start[1] = 320;
	slicer.count[0] = slicer.count[1] = FIELD_LINES;
	slicer.synchronous = TRUE;
	if (!vbi_raw_decoder_add_services(&slicer, VBI_SLICED_TELETEXT_B | VBI_SLICED_WSS_625, 0) ||
	    !vbi_event_handler_register(decoder, VBI_EVENT_TTX_PAGE, on_page, decoder))
		errx(1, "libzvbi refuses");
	while (fread(field, sizeof(field), 1, stdin) == 1) {
		memset(lines, BLACK, sizeof(lines));
		for (int i = 0; i < FIELD_LINES * WIDTH; i++)
			lines[(field[0] ? FIELD_LINES : 0) + i / WIDTH][PORCH + i % WIDTH] =
				(uint8_t)(BLACK + field[1 + i] * (WHITE - BLACK) / 255);
		for (int i = 0, count = vbi_raw_decode(&slicer, lines[0], sliced); i < count; i++)
			take_line(decoder, &sliced[i], packets);
	}
	vbi_raw_decoder_destroy(&slicer);
	vbi_decoder_delete(decoder);
	return packets && fclose(packets) != 0;
}
