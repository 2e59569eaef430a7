/*
 * What passes between the monitor and the worker, over two packet sockets. On one the worker makes
 * requests and waits for each reply; on the other the monitor sends notices. Both ends come from
 * one build, so the messages are plain structs.
 */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "base/error.h"
#include "settings/settings.h"

/* Each kind allows only its own nodes under /dev. */
enum device_kind {
	DEVICE_CARD,  /* /dev/dri/cardN, as DRM master if the display is granted and free. */
	DEVICE_FBDEV, /* /dev/fbN */
	DEVICE_INPUT, /* /dev/input/eventN, for reading and writing; only while active. */
	DEVICE_CEC,   /* /dev/cecN */
	DEVICE_GPIO,  /* /dev/gpiochipN; only when the aux-pins setting is not empty. */
	/* These take no path. */
	DEVICE_SERIAL,	    /* The port that the settings name. */
	DEVICE_KMSG,	    /* /dev/kmsg, at its first record. */
	DEVICE_BOOT_STATUS, /* Gives what is written to /dev/console. */
};

enum loan { LOAN_NONE, LOAN_DISPLAY, LOAN_DISPLAY_AND_KEYBOARD };

enum ending {
	ENDING_LOGOUT, /* The worker is to save what outlives the session, and end. */
	ENDING_LAST,   /* No session will follow: the daemon is stopping. */
};

enum system_state { SYSTEM_BOOTING, SYSTEM_RUNNING, SYSTEM_STOPPING };

/* Who chose a setting. Only a voucher can say that it was root. */
enum author { AUTHOR_ROOT, AUTHOR_USER, AUTHOR_MENU };

/*
 * Each owner has a place for each part of a snapshot. The owners are the views, the stage and the
 * clipboard, whose places a logout empties, and then the views again for what is to last.
 */
enum { SNAPSHOT_BASE, SNAPSHOT_CHANGES, SNAPSHOT_PARTS };
enum { SNAPSHOT_STAGE = VIEW_COUNT, SNAPSHOT_CLIPBOARD, SNAPSHOT_WALLPAPER, SNAPSHOT_LASTING };
enum { SNAPSHOT_OWNERS = SNAPSHOT_LASTING + VIEW_COUNT };
enum { SNAPSHOT_PLACES = SNAPSHOT_OWNERS * SNAPSHOT_PARTS };

enum request_type {
	REQUEST_READY,
	REQUEST_ALIVE,
	REQUEST_GET_GRANT,
	REQUEST_LET_GO, /* number: the serial of the grant that the worker has seen */
	REQUEST_LEND,	/* number: enum loan; with the borrower's call */
	REQUEST_SWITCH_VT,
	REQUEST_OPEN_DEVICE,  /* number: enum device_kind; text: the path */
	REQUEST_CLOSE_DEVICE, /* number: the handle that opening it gave */
	REQUEST_OPEN_FILE,    /* number: enum theme_file */
	REQUEST_GET_SETTINGS,
	REQUEST_SET,	     /* key; text; number: enum author */
	REQUEST_SET_VOUCHED, /* with a descriptor */
	REQUEST_UNDO_SET,
	REQUEST_SAVE, /* key, or "" for all */
	REQUEST_SESSION_USER,
	REQUEST_PLAY_BELL,
	REQUEST_KEEP_SNAPSHOT, /* number: the place; with the file */
	REQUEST_OPEN_SNAPSHOT, /* number: the place */
	REQUEST_CTRL_ALT_DEL,
	REQUEST_GET_AUTOLOGIN,
	REQUEST_REFUSE_FILE, /* number: enum theme_file */
	REQUEST_WATCH_CALL,  /* with a connection to the control socket */
	REQUEST_GET_LOCK,
	REQUEST_LOCK,
	REQUEST_TRY_UNLOCK,
	REQUEST_TYPES,
};

enum { REQUEST_KEY_MAX = 64, DEVICE_HANDLES = 128, NO_HANDLE = -1 };

struct request {
	uint32_t type;
	int32_t number;
	char key[REQUEST_KEY_MAX];
	char text[OPTION_TEXT_MAX];
};

/* What the worker may use. Whenever `serial` changes, it lets go of everything and starts anew. */
struct grant {
	int32_t serial;
	bool display, keyboard;
};

/* Who is let in without a password. Each text may be empty. */
struct autologin {
	setting_text user;
	setting_text source;  /* The setting, or a file of the getty's. */
	setting_text refusal; /* Why the getty's autologin is not followed. */
};

struct lock_state {
	bool is_on;
	char user[33]; /* Who can unlock it, or "" if the name is not known. */
};

/* The descriptors that the worker's program starts with. Its one argument is WORKER_ARGUMENT. */
enum { WORKER_REQUESTS = 3, WORKER_NOTICES, WORKER_CONTROL };

#define WORKER_ARGUMENT "worker-" TVCON_VERSION

/* What a new worker starts from: the first message among the notices. */
struct worker_start {
	int requests, notices; /* Its ends of the two sockets. */
	int control;	       /* The listening socket. */
	struct settings settings;
	struct grant grant;
	pid_t monitor_pid;
	uid_t owner;	 /* The user who started the daemon. */
	gid_t group;	 /* The group tvcon, or -1. */
	int vt;		 /* 0 when there is none, as on the headless output. */
	bool restarted;	 /* There was a worker before it. */
	bool in_session; /* That one died, and its session is still running. */
};

struct reply {
	int32_t result; /* 0 or a negative errno. */
	union {
		int32_t handle;
		uid_t user;
		struct grant grant;
		struct autologin autologin;
		struct lock_state lock;
		struct settings settings;
	};
	struct error error;
};

/* The grant and the settings are fetched when their notice is read, so they are never stale. */
enum notice_type {
	NOTICE_PING,
	NOTICE_GRANT,
	NOTICE_SETTINGS,
	NOTICE_SESSION_STARTED, /* with the pty; value: whether it is a login */
	NOTICE_SESSION_ENDED,	/* value: enum ending */
	NOTICE_SYSTEM_STATE,	/* value: enum system_state */
	NOTICE_QUESTION,	/* with its socket */
	NOTICE_NEEDS_LEND,	/* A graphical program could not be given the display. */
	NOTICE_LOCK,
	NOTICE_MIRROR, /* with the socket of mirror.h; value: whether keys come by it */
	NOTICE_STOP,
};

/*
 * The one message that the monitor puts on a question's socket, which it closes to withdraw the
 * question. The worker's one message is ANSWER_GIVEN and the text, or ANSWER_REFUSED.
 */
struct question {
	char message[512];
	bool silent; /* Not even the fact of typing is to show. */
};

enum { ANSWER_GIVEN = '+', ANSWER_REFUSED = '-', ANSWER_MAX = 2048 };

struct notice {
	enum notice_type type;
	int value;
};

/* Sends a copy of `fd` too, unless that is -1. Returns 0, -EPIPE or another negative errno. */
int wire_send(int socket, const void *message, size_t size, int fd);

/*
 * Receives a message of `size` bytes, and in *fd its descriptor or -1. Returns 0, -EPIPE
 * when the other end has gone, -EBADMSG if it is short, or another negative errno.
 */
int wire_receive(int socket, void *message, size_t size, int *fd);

/* Whether a request from an untrusted worker has a known type and terminated strings. */
bool wire_request_is_sound(const struct request *request);
