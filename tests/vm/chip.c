/*
 * usage: chip vc4|meson|sun4i
 *
 * The moving parts of a board's display hardware, for boards.py. It runs in the guest, where the
 * registers are plain memory that the kernel's own driver writes. At the end of each field it does
 * what the chip would, and raises the interrupt. It also sets the few bits that a driver waits for.
 */
#include <elf.h>
#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define AT(block, offset) (block)[(offset) / 4]

enum { GIC = 0x08000000, GIC_SET_PENDING = 0x200, FIELD_INTERRUPT = 32 + 202 };
enum { REGISTERS = 0x7c000000, REGISTERS_SIZE = 0x04000000, FLIP_COUNT = 0x7f000000 };
enum { SECOND = 1000000000, STEPS_IN_FIELD = 4, PAL_LINE = 864, PAL_HEIGHT = 576 };

static volatile uint32_t *gic, *registers;

static volatile uint32_t *block_at(uint32_t address)
{
	return &AT(registers, address - REGISTERS);
}

static void interrupt(void)
{
	AT(gic, GIC_SET_PENDING + FIELD_INTERRUPT / 32 * 4) = 1U << FIELD_INTERRUPT % 32;
}

/* Guests may not map their own memory, but can read it here. */
static bool read_memory(void *to, size_t size, uint64_t address)
{
	static int core = -1;
	static Elf64_Phdr parts[32];

	if (core < 0) {
		core = open("/proc/kcore", O_RDONLY);
		if (pread(core, parts, sizeof(parts), sizeof(Elf64_Ehdr)) < 0)
			err(1, "/proc/kcore");
	}
	for (size_t i = 0; i < sizeof(parts) / sizeof(parts[0]); i++) {
		uint64_t within = address - parts[i].p_paddr;

		if (parts[i].p_type == PT_LOAD && parts[i].p_paddr != UINT64_MAX &&
		    within < parts[i].p_memsz)
			return pread(core, to, size, (off_t)(parts[i].p_offset + within)) > 0;
	}
	return false;
}

/* Adds lines 7 to 23, or 320 to 336, to /tmp/fields if that exists, as tv_set.c reads them. */
static void record_field(uint32_t address, uint32_t pitch, bool is_second)
{
	enum { LINES = 17, WIDTH = 720, FIELDS_MAX = 6000 };
	static uint8_t pixels[2 * LINES][4 * WIDTH];
	static struct {
		uint8_t is_second, green[LINES][WIDTH];
	} field;
	int file = open("/tmp/fields", O_WRONLY | O_APPEND);

	if (file < 0)
		return;
	if (pitch != sizeof(pixels[0]) || !read_memory(pixels, sizeof(pixels), address))
		errx(1, "cannot read a buffer at %#x with a pitch of %u", address, pitch);
	field.is_second = is_second;
	for (int y = 0; y < LINES; y++)
		for (int x = 0; x < WIDTH; x++)
			field.green[y][x] = pixels[2 * y + is_second][4 * x + 1];
	if (lseek(file, 0, SEEK_END) < (off_t)(FIELDS_MAX * sizeof(field)) &&
	    write(file, &field, sizeof(field)) < 0)
		err(1, "/tmp/fields");
	close(file);
}

/* The Raspberry Pi. Its compositor's second channel feeds both outputs. */

enum { HVS = 0x7e400000, HVS_LIST = 0x20, HVS_ACTIVE_LIST = 0x30, HVS_STATUS = 0x48 };
enum { HVS_CONTROL = 0x50, HVS_LISTS = 0x2000, HVS_EMPTY = 1 << 28, HVS_CHANNELS = 3 };
enum { PLANE_ADDRESS = 4, PLANE_PITCH = 6 };
enum { VALVE = 0x7e807000, VALVE_VERTICAL = 0x04, VALVE_HORIZONTAL = 0x0c };
enum { VALVE_ENABLED = 0x24, VALVE_RAISED = 0x28, VALVE_FRONT_PORCH = 1 << 7 };
enum { HDMI = 0x7e902000, HDMI_FIFO = 0x5c, HDMI_CENTRED = 1 << 14, HDMI_PACKETS = 0xa0 };
enum { HDMI_PACKETS_SENT = 0xa4, HDMI_SCHEDULER = 0xc0 };

static int vc4_answer(void)
{
	volatile uint32_t *hdmi = block_at(HDMI), *valve = block_at(VALVE);
	uint32_t scheduler = AT(hdmi, HDMI_SCHEDULER);
	uint32_t a = AT(valve, VALVE_HORIZONTAL), b = AT(valve, VALVE_HORIZONTAL + 4);

	if ((scheduler & 1) != (scheduler >> 1 & 1))
		AT(hdmi, HDMI_SCHEDULER) = scheduler ^ 2;
	AT(hdmi, HDMI_PACKETS_SENT) = AT(hdmi, HDMI_PACKETS) & 0xffff;
	AT(hdmi, HDMI_FIFO) |= HDMI_CENTRED;
	for (int channel = 0; channel < HVS_CHANNELS; channel++)
		AT(block_at(HVS), HVS_STATUS + 16 * channel) = HVS_EMPTY;
	return (a >> 16) + (a & 0xffff) + (b >> 16) + (b & 0xffff) == PAL_LINE ? 50 : 60;
}

/* There is a vblank for each field, and a flip takes effect at either. */
static void vc4_end_field(bool is_second)
{
	volatile uint32_t *hvs = block_at(HVS), *valve = block_at(VALVE);
	volatile uint32_t *plane = &AT(hvs, HVS_LISTS) + AT(hvs, HVS_LIST + 4);
	uint32_t width = AT(hvs, HVS_CONTROL) >> 12 & 0xfff, height = AT(hvs, HVS_CONTROL) & 0xfff;

	if (!(AT(valve, VALVE_VERTICAL) & 1))
		return;
	*block_at(FLIP_COUNT) += AT(hvs, HVS_ACTIVE_LIST + 4) != AT(hvs, HVS_LIST + 4);
	for (int channel = 0; channel < HVS_CHANNELS; channel++)
		AT(hvs, HVS_ACTIVE_LIST + 4 * channel) = AT(hvs, HVS_LIST + 4 * channel);
	if (width == 720 && height > PAL_HEIGHT && !(*plane >> 31))
		record_field(plane[PLANE_ADDRESS], plane[PLANE_PITCH] & 0xffff, is_second);
	AT(valve, VALVE_RAISED) = VALVE_FRONT_PORCH;
	if (AT(valve, VALVE_ENABLED) & VALVE_FRONT_PORCH)
		interrupt();
}

/* Amlogic's. */

enum { VPU = 0x7d000000, VPU_INTERRUPTS = 4 * 0x1b6e, HHI = 0x7d100000, HHI_PLL = 0x320 };

static int meson_answer(void)
{
	AT(block_at(HHI), HHI_PLL) |= 1U << 31; /* It has locked. */
	return 50;
}

static void meson_end_field(bool is_second)
{
	(void)is_second;
	if (AT(block_at(VPU), VPU_INTERRUPTS))
		interrupt();
}

/* Allwinner's. */

enum { BACKEND = 0x7c000000, BACKEND_LOAD = 0x870, TCON = 0x7c100000, TCON_INTERRUPTS = 0x04 };
enum { TCON_VBLANK_ENABLED = 1 << 30, TCON_VBLANK_RAISED = 1 << 14 };

static int sun4i_answer(void)
{
	AT(block_at(BACKEND), BACKEND_LOAD) &= ~1U; /* It has taken the new values. */
	return 50;
}

static void sun4i_end_field(bool is_second)
{
	(void)is_second;
	if (!(AT(block_at(TCON), TCON_INTERRUPTS) & TCON_VBLANK_ENABLED))
		return;
	AT(block_at(TCON), TCON_INTERRUPTS) |= TCON_VBLANK_RAISED;
	interrupt();
}

static const struct chip {
	const char *name;
	int (*answer)(void); /* Returns the fields in a second. */
	void (*end_field)(bool is_second);
} chips[] = { { "vc4", vc4_answer, vc4_end_field },
	      { "meson", meson_answer, meson_end_field },
	      { "sun4i", sun4i_answer, sun4i_end_field } };

static void run(const struct chip *chip)
{
	struct timespec next;

	for (unsigned step = 0;; step++) {
		int rate = chip->answer();

		if (step % STEPS_IN_FIELD == 0) {
			/* A guest that has been held up does not rush through the fields that it
			   missed. */
			clock_gettime(CLOCK_MONOTONIC, &next);
			chip->end_field(step / STEPS_IN_FIELD % 2);
		}
		next.tv_nsec += SECOND / rate / STEPS_IN_FIELD;
		next.tv_sec += next.tv_nsec / SECOND;
		next.tv_nsec %= SECOND;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);
	}
}

static volatile uint32_t *map(off_t address, size_t size)
{
	int memory = open("/dev/mem", O_RDWR | O_SYNC);
	void *mapped = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, memory, address);

	if (mapped == MAP_FAILED)
		err(1, "/dev/mem");
	close(memory);
	return mapped;
}

int main(int count, char **arguments)
{
	gic = map(GIC, 4096);
	registers = map(REGISTERS, REGISTERS_SIZE);
	for (size_t i = 0; count == 2 && i < sizeof(chips) / sizeof(chips[0]); i++) {
		if (strcmp(arguments[1], chips[i].name) != 0)
			continue;
		chips[i].answer();
		if (sched_setscheduler(0, SCHED_FIFO,
				       &(struct sched_param){ .sched_priority = 50 }) ||
		    daemon(1, 1))
			err(1, "cannot start");
		run(&chips[i]);
	}
	errx(2, "usage: chip vc4|meson|sun4i");
}
