#include "daemon/monitor/rescue_key.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

enum { POLL_MS = 1000, WORD_BITS = sizeof(long) * CHAR_BIT, KEY_WORDS = KEY_MAX / WORD_BITS + 1 };

/* A set of these has a bit for each, in this order. */
static const unsigned codes[] = { KEY_BACKSPACE, KEY_LEFTALT, KEY_LEFTCTRL, KEY_RIGHTCTRL };

static bool is_chord(unsigned set)
{
	return (set & 3) == 3 && set >> 2;
}

/* Those of the keys that a device has, or that are down, as `request` asks. */
static unsigned ask(int fd, unsigned request)
{
	unsigned long bits[KEY_WORDS] = { 0 };
	unsigned set = 0;

	if (ioctl(fd, request, bits) < 0)
		return 0;
	for (size_t i = 0; i < ARRAY_LEN(codes); i++)
		set |= (bits[codes[i] / WORD_BITS] >> codes[i] % WORD_BITS & 1) << i;
	return set;
}

/* Before Linux 4.4 this fails, and other events are only read and dropped. */
static void mask_others(int fd)
{
	unsigned long types = 1UL << EV_KEY, keys[KEY_WORDS] = { 0 };

	for (size_t i = 0; i < ARRAY_LEN(codes); i++)
		keys[codes[i] / WORD_BITS] |= 1UL << codes[i] % WORD_BITS;
	ioctl(fd, EVIOCSMASK, &(struct input_mask){ 0, sizeof(types), (uintptr_t)&types });
	ioctl(fd, EVIOCSMASK, &(struct input_mask){ EV_KEY, sizeof(keys), (uintptr_t)keys });
}

static void on_event(void *user, UNUSED uint32_t events)
{
	struct rescue_keyboard *keyboard = user;
	struct input_event event;
	ssize_t got = read(keyboard->watch.fd, &event, sizeof(event));

	if (got < 0 && errno != EAGAIN)
		watch_close(&keyboard->watch);
	if (got != sizeof(event) || event.type != EV_KEY)
		return;
	for (size_t i = 0; i < ARRAY_LEN(codes); i++)
		if (event.code == codes[i])
			keyboard->down =
				(keyboard->down & ~(1U << i)) | (unsigned)(event.value != 0) << i;
	if (is_chord(keyboard->down))
		keyboard->key->pressed(keyboard->key->user);
}

static void close_keyboards(struct rescue_key *key)
{
	for (int i = 0; i < RESCUE_KEYBOARDS; i++)
		watch_close(&key->keyboards[i].watch);
}

static void find_keyboards(struct rescue_key *key)
{
	struct rescue_keyboard *next = key->keyboards;
	glob_t nodes;

	close_keyboards(key);
	if (glob("/dev/input/event*", 0, NULL, &nodes) != 0)
		return;
	for (size_t i = 0; i < nodes.gl_pathc && next < key->keyboards + RESCUE_KEYBOARDS; i++) {
		int fd = open(nodes.gl_pathv[i], O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);

		*next = (struct rescue_keyboard){ .key = key };
		if (is_chord(ask(fd, EVIOCGBIT(EV_KEY, KEY_WORDS * sizeof(long)))) &&
		    watch_add(&next->watch, key->poll.loop, fd, EPOLLIN, on_event, next) == 0) {
			mask_others(fd);
			next++;
		} else {
			file_close(&fd);
		}
	}
	globfree(&nodes);
}

/* A grabbed keyboard sends us nothing, so there the keys have to be held until we look. */
static void poll_keyboards(void *user)
{
	struct rescue_key *key = user;
	struct stat folder;

	timer_start(&key->poll, POLL_MS);
	if (stat("/dev/input", &folder) == 0 && (folder.st_mtim.tv_sec != key->scanned.tv_sec ||
						 folder.st_mtim.tv_nsec != key->scanned.tv_nsec)) {
		key->scanned = folder.st_mtim;
		find_keyboards(key);
	}
	for (int i = 0; i < RESCUE_KEYBOARDS; i++) {
		struct rescue_keyboard *keyboard = &key->keyboards[i];

		if (!keyboard->watch.loop)
			continue;
		keyboard->down = ask(keyboard->watch.fd, EVIOCGKEY(KEY_WORDS * sizeof(long)));
		if (is_chord(keyboard->down))
			key->pressed(key->user);
	}
}

void rescue_key_init(struct rescue_key *key, struct loop *loop, timer_fn *pressed, void *user)
{
	*key = (struct rescue_key){ .pressed = pressed, .user = user };
	timer_init(&key->poll, loop, poll_keyboards, key);
}

void rescue_key_start(struct rescue_key *key)
{
	key->scanned.tv_nsec = -1;
	timer_start(&key->poll, 0);
}

void rescue_key_stop(struct rescue_key *key)
{
	timer_stop(&key->poll);
	close_keyboards(key);
}
