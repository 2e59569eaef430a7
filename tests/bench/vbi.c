/*
 * vbi MAGAZINES: broadcasts 1,000 full subpages once, spread over so many magazines. Prints the
 * seconds that they take on the air, and the mean and the worst nanoseconds for making a frame.
 */
#include "teletext/vbi.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "teletext/inserter/inserter.h"

enum { SUBPAGES = 1000, PAGES_A_MAGAZINE = 100, PORCH = 132 };

static double nanoseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static void add_pages(struct service *service, unsigned magazines)
{
	for (unsigned i = 0; i < SUBPAGES; i++) {
		struct page page;

		page_init(&page, page_number_from_decimal((1 + i % magazines) * PAGES_A_MAGAZINE +
							  i / magazines % PAGES_A_MAGAZINE));
		page.flags = PAGE_TEMPLATE;
		page_set_link(&page, LINK_RED, PAGE_FIRST, SUBCODE_ANY);
		for (int y = 1; y < PAGE_ROWS; y++)
			page_print(&page, y, 0, "\003Row %d of subpage %u,\007with some words", y,
				   i);
		if (service_add(service, &page, NULL) < 0)
			errx(1, "out of memory");
	}
}

int main(int argc, char **argv)
{
	static uint32_t pixels[VBI_HEIGHT][VBI_WIDTH];
	const struct surface surface = { (uint8_t *)pixels, sizeof(pixels[0]), 4, { 16, 8 },
					 { 8, 8 },	    { 0, 8 },	       0 };
	struct inserter *inserter = inserter_create(INSERTER_ONCE);
	struct service *service = service_create();
	struct vbi *vbi = vbi_create(PORCH, false);
	double total = 0, worst = 0;
	int frames = 0;

	if (argc != 2 || !inserter || !service || !vbi)
		errx(1, "usage: vbi MAGAZINES");
	add_pages(service, (unsigned)CLAMP(strtol(argv[1], NULL, 10), 1, PAGE_MAGAZINES));
	for (int lines = 1; lines > 0; frames++) {
		double start = nanoseconds();
		struct moment moment = clock_moment();
		struct vbi_frame frame;

		moment.utc = frames * VBI_FRAME_MS / 1000;
		inserter_feed(inserter, service, 0, &moment);
		lines = inserter_fill(inserter, &frame);
		vbi_paint(vbi, &frame, &surface);

		double spent = nanoseconds() - start;

		total += spent;
		worst = frames ? MAX(worst, spent)
			       : 0; /* The first reads the program from the disk. */
	}
	printf("%f %.0f %.0f\n", frames * VBI_FRAME_MS / 1000.0, total / frames, worst);
	vbi_destroy(vbi);
	service_destroy(service);
	inserter_destroy(inserter);
	return 0;
}
