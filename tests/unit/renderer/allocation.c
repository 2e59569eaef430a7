/* Drawing and painting allocate nothing but a copy of new glyphs. AddressSanitizer counts. */
#include "renderer/scale/scale.h"

#include "tests/unit/harness.h"
#include "tests/unit/renderer/scene.h"

#ifdef __SANITIZE_ADDRESS__

/* GCC has the function but not the header. */
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
					      void (*on_free)(const volatile void *));

static volatile int allocations;

static void count_allocation(UNUSED const volatile void *pointer, UNUSED size_t size)
{
	allocations++;
}

static void ignore_free(UNUSED const volatile void *pointer)
{
}

static const enum scale_rule rules[] = { SCALE_INTEGER, SCALE_FIT };

TEST_EACH(nothing_is_allocated_for_a_frame, rules)
{
	enum { WIDTH = 130, HEIGHT = 100 };
	static uint32_t pixels[WIDTH * HEIGHT];
	const struct surface surface = { (uint8_t *)pixels,
					 WIDTH * sizeof(*pixels),
					 sizeof(*pixels),
					 { 16, 8 },
					 { 8, 8 },
					 { 0, 8 },
					 0 };
	const struct raster raster = { WIDTH, HEIGHT, .rule = rules[_i] };
	struct scene *scene = scene_create(6, 4);

	ck_assert(__sanitizer_install_malloc_and_free_hooks(count_allocation, ignore_free));
	scene_draw(scene);
	ck_assert_int_gt(allocations, 0);

	struct frame *frame = scene->frame;
	struct scaler *scaler = scaler_create(&raster, frame->width, frame->height);

	for (int step = 0; step < 200; step++) {
		unsigned definitions = glyphs_definitions(scene->screen->glyphs);

		scene_change_randomly(scene);
		allocations = 0;
		frame_draw(frame, scene->screen, scene->phase);
		if (definitions != glyphs_definitions(scene->screen->glyphs))
			allocations = 0;
		scaler_paint(scaler, frame, &frame->damage, &surface, NULL, 0);
		ck_assert_int_eq(allocations, 0);
	}
	scaler_destroy(scaler);
	scene_destroy(scene);
}

#endif
