/*
 * A graphical program for the tests of `tvcon lend`. It paints the display magenta, and ends when
 * Q is pressed on the input device that it is given. With $GRAB it keeps that device to itself.
 */
#include <fcntl.h>
#include <linux/input.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

enum { MAGENTA = 0xFF00FF, DEPTH = 24, BITS = 32 };

static void need(bool done, const char *what)
{
	if (done)
		return;
	perror(what);
	exit(EXIT_FAILURE);
}

static uint32_t paint(int card, const drmModeModeInfo *mode)
{
	uint32_t handle, pitch, buffer;
	uint64_t size, offset;

	need(drmModeCreateDumbBuffer(card, mode->hdisplay, mode->vdisplay, BITS, 0, &handle, &pitch,
				     &size) == 0 &&
		     drmModeMapDumbBuffer(card, handle, &offset) == 0,
	     "buffer");

	uint32_t *pixels = mmap(NULL, size, PROT_WRITE, MAP_SHARED, card, (off_t)offset);

	need(pixels != MAP_FAILED, "mmap");
	for (size_t i = 0; i < size / sizeof(*pixels); i++)
		pixels[i] = MAGENTA;
	need(drmModeAddFB(card, mode->hdisplay, mode->vdisplay, DEPTH, BITS, pitch, handle,
			  &buffer) == 0,
	     "frame buffer");
	return buffer;
}

int main(int argc, char **argv)
{
	struct input_event event = { 0 };
	int card = open("/dev/dri/card0", O_RDWR);
	int keyboard = argc > 1 ? open(argv[1], O_RDONLY) : -1;

	need(card >= 0 && keyboard >= 0, "open");

	need(!getenv("GRAB") || ioctl(keyboard, EVIOCGRAB, 1) == 0, "grab");

	drmModeRes *resources = drmModeGetResources(card);

	need(resources, "resources");

	drmModeConnector *connector = drmModeGetConnector(card, resources->connectors[0]);

	need(connector && connector->count_modes, "connector");
	need(drmModeSetCrtc(card, resources->crtcs[0], paint(card, connector->modes), 0, 0,
			    &connector->connector_id, 1, connector->modes) == 0,
	     "modeset");
	while (event.type != EV_KEY || event.code != KEY_Q || event.value != 0)
		need(read(keyboard, &event, sizeof(event)) == sizeof(event), "read");
	return EXIT_SUCCESS;
}
