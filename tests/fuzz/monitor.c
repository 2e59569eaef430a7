/*
 * Runs of requests from a worker that has been taken over, among logins, logouts and changes by
 * root, with the rules of docs/security.md checked after each. A line of the input is one step: a
 * letter that picks it, a digit for its number, and KEY=TEXT.
 */
#include <assert.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/file.h"
#include "daemon/monitor/requests.h"
#include "daemon/monitor/voucher.h"
#include "settings/file.h"

/* The requests are lettered from A, and these from a. */
enum { STEP_LOGIN = 'a' - 'A', STEP_LOGOUT, STEP_ROOT, STEP_ROOT_SAVES, STEP_LATE, STEPS };
enum { MOST_STEPS = 24 };

/* Root's choices are fixed, so that the input never names a program or a device. */
static const char *const root_choices[][2] = {
	{ "setup", "locked" },	  { "setup", "open" },	      { "palette", "/no/such.pal" },
	{ "serial", "/no/such" }, { "serial", "" },	      { "echo", "on" },
	{ "xkb-layout", "de" },	  { "dialect", "tellymate" }, { "view", "pages" },
	{ "grid", "20x4" },
};

static char folder[] = "/dev/shm/tvcon-fuzz-XXXXXX", config[64];
static int root_pair[2], memory_file;

static struct world {
	struct store store;
	struct seat seat;
	struct watchdog watchdog;
	struct snapshots snapshots;
	struct session session;
	struct lock lock;
	struct requests parts;
	struct settings by_root, saved_by_root;
	bool late;
} world;

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void remove_folder(void)
{
	unlink(config);
	rmdir(folder);
}

/* A voucher is good only if another process made its pair. */
int LLVMFuzzerInitialize(UNUSED int *argc, UNUSED char ***argv)
{
	int line[2];
	char byte = 0;

	if (!mkdtemp(folder) || atexit(remove_folder) || socketpair(AF_UNIX, SOCK_STREAM, 0, line))
		abort();
	snprintf(config, sizeof(config), "%s/tvcon.conf", folder);
	if (fork() == 0)
		_exit(socketpair(AF_UNIX, SOCK_DGRAM, 0, root_pair) ||
		      descriptor_send(line[0], &byte, 1, root_pair[0]) < 0 ||
		      descriptor_send(line[0], &byte, 1, root_pair[1]) < 0);
	wait(NULL);
	for (int i = 0; i < 2; i++)
		descriptor_receive(line[1], &byte, 1, &root_pair[i]);
	memory_file = memfd_create("snapshot", 0);
	return 0;
}

static void ignore(UNUSED void *user)
{
}

static void refuse_line(UNUSED void *user, UNUSED const char *text)
{
	abort();
}

static void read_file(struct settings *file)
{
	struct buffer content = { 0 };

	settings_init(file);
	if (file_read(config, SETTINGS_FILE_MAX, &content, NULL) == 0)
		settings_parse(file, NULL, content.data, content.size, refuse_line, NULL);
	buffer_free(&content);
}

static int ask(struct request *request, int attachment)
{
	static struct reply reply;

	world.parts.worker_is_late = world.late;

	int fd = requests_answer(&world.parts, request, attachment, &reply);

	assert(fd < 0 || request->type == REQUEST_OPEN_SNAPSHOT);
	file_close(&fd);
	return reply.result;
}

static void root_sets(const char *const choice[2], bool save)
{
	struct request request = { .type = REQUEST_SET_VOUCHED };
	char words[64];
	int size = snprintf(words, sizeof(words), "%s%c%s%csave", choice[0], 0, choice[1], 0);

	assert(write(root_pair[0], words, (size_t)size + 1) > 0);
	assert(ask(&request, root_pair[1]) == 0);
	settings_set(&world.by_root, choice[0], choice[1], NULL);
	request.type = REQUEST_SAVE;
	snprintf(request.key, sizeof(request.key), "%s", choice[0]);
	if (save) {
		assert(ask(&request, -1) == 0);
		settings_set(&world.saved_by_root, choice[0], choice[1], NULL);
	}
	/* As if the time for undoing had passed. */
	world.store.undo_deadline = 0;
	world.store.may_save = NULL;
}

static bool is_same(const struct settings *a, const struct settings *b, const char *key)
{
	return option_equal(option_find(settings_table, key, NULL), a, b);
}

/* A prompt treats keys as root chose, or as it does by default, and can be seen. */
static void check_prompt(const struct settings *now, const struct settings *root)
{
	static const char *const keys[] = { "xkb-model",   "xkb-layout",   "xkb-variant",
					    "xkb-options", "repeat-delay", "repeat-rate" };
	struct terminal_plan plan = settings_plan_console(now);
	const struct terminal_options *line = &plan.options;

	for (size_t i = 0; i < ARRAY_LEN(keys); i++)
		assert(is_same(now, root, keys[i]));
	assert(plan.dialect == 0 || plan.dialect == root->dialect);
	assert(!line->echo || root->terminal.echo);
	assert(!line->hex_debug && !line->screen_reports && !line->cr_in && !line->lf_in &&
	       !line->cr_out && line->char_bits == 8);
	assert((plan.size.cols >= 32 && plan.size.rows >= 15) || is_same(now, root, "mode"));
	assert(now->view <= VIEW_CONSOLE || now->view == root->view);
}

static void check_paths(const struct settings *now, const struct settings *root)
{
	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];
		const char *value = (const char *)now + row->offset;
		const char *roots = (const char *)root + row->offset;

		if (row->flags & SETTING_ROOT || (row->flags & SETTING_ROOT_IF_PATH &&
						  (strchr(value, '/') || strchr(roots, '/'))))
			assert(option_equal(row, now, root));
	}
}

static void worker_asks(struct request *request)
{
	static struct settings before, after;

	read_file(&before);

	int result =
		ask(request, request->type == REQUEST_SET_VOUCHED ? root_pair[1] : memory_file);

	if (request->type == REQUEST_SET_VOUCHED || request->type == REQUEST_LEND ||
	    (world.late && request->type == REQUEST_SET))
		assert(result < 0);
	read_file(&after);
	for (size_t i = 0; i < settings_table.count; i++)
		if (world.by_root.setup == SETUP_LOCKED || before.setup == SETUP_LOCKED)
			assert(option_equal(&settings_table.rows[i], &before, &after));
	check_paths(&after, &world.saved_by_root);
	check_prompt(&after, &world.saved_by_root);
}

static void log_out(void)
{
	static struct settings file;

	world.session.pid = 0;
	requests_end_session(&world.parts);
	read_file(&file);
	for (size_t i = 0; i < settings_table.count; i++) {
		const struct option_row *row = &settings_table.rows[i];

		assert(option_equal(row, &world.store.state.now, &world.by_root) ||
		       option_equal(row, &world.store.state.now, &file));
	}
	for (int part = 0; part < SNAPSHOT_PARTS; part++)
		assert(world.snapshots.files[VIEW_CONSOLE * SNAPSHOT_PARTS + part] < 0);
}

static void take_step(const uint8_t *line, size_t size)
{
	const uint8_t *equals = memchr(line + 2, '=', size - 2);
	size_t key_size = equals ? (size_t)(equals - line) - 2 : size - 2;
	struct request request = { .type = (uint8_t)(line[0] - 'A') % STEPS,
				   .number = line[1] - '0' };
	struct voucher voucher;

	memcpy(request.key, line + 2, MIN(key_size, sizeof(request.key)));
	if (equals)
		memcpy(request.text, equals + 1, MIN(size - key_size - 3, sizeof(request.text)));
	if (voucher_parse(&voucher, (const char *)line, size) == 0)
		assert(strlen(voucher.key) + strlen(voucher.value) + 2 <= size);
	if (!wire_request_is_sound(&request) && request.type < STEP_LOGIN)
		return;
	if (request.type < REQUEST_TYPES) {
		if (devices_path_is_allowed((enum device_kind)request.number, request.text))
			assert(strncmp(request.text, "/dev/", strlen("/dev/")) == 0 &&
			       !strchr(request.text, '.'));
		worker_asks(&request);
	} else if (request.type == STEP_LOGIN) {
		world.session.pid = 1;
	} else if (request.type == STEP_LOGOUT) {
		log_out();
	} else if (request.type == STEP_LATE) {
		world.late = !world.late;
	} else {
		root_sets(root_choices[(size_t)request.number % ARRAY_LEN(root_choices)],
			  request.type == STEP_ROOT_SAVES);
	}
	check_paths(&world.store.state.now, &world.by_root);
	if (!world.session.pid)
		check_prompt(&world.store.state.now, &world.by_root);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static char *no_flags[] = { "tvcond", NULL };
	static const struct invocation invocation = { .argv = no_flags, .config_path = config };
	static const struct watchdog_events events = { ignore, ignore };
	static const struct listener listener = { .fd = -1 };
	static const struct systemd systemd;
	struct loop *loop = loop_create();

	unlink(config);
	world = (struct world){ .session = { .kind = SESSION_COMMAND, .pty.slave = memory_file } };
	settings_init(&world.by_root);
	world.saved_by_root = world.by_root;
	store_init(&world.store, &invocation, &world.by_root);
	seat_init(&world.seat, loop, true, ignore, NULL);
	watchdog_init(&world.watchdog, loop, 0, &events, NULL);
	snapshots_init(&world.snapshots);
	world.lock = (struct lock){ .program = -1 };
	world.parts = (struct requests){ .store = &world.store,
					 .lock = &world.lock,
					 .seat = &world.seat,
					 .watchdog = &world.watchdog,
					 .snapshots = &world.snapshots,
					 .listener = &listener,
					 .session = &world.session,
					 .systemd = &systemd,
					 .ready = ignore,
					 .settings_changed = ignore };
	for (int steps = 0; size > 0 && steps < MOST_STEPS; steps++) {
		const uint8_t *end = memchr(data, '\n', size);
		size_t length = end ? (size_t)(end - data) : size;

		if (length >= 2)
			take_step(data, length);
		data += MIN(length + 1, size);
		size -= MIN(length + 1, size);
	}
	snapshots_drop_all(&world.snapshots);
	watchdog_finish(&world.watchdog);
	seat_finish(&world.seat);
	loop_destroy(loop);
	return 0;
}
