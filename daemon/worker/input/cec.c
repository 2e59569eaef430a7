#include "daemon/worker/input/cec.h"

#include <errno.h>
#include <linux/cec-funcs.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "base/macros.h"
#include "daemon/common/report.h"

/* What the TV lists us as. It also marks a claim as ours, for a worker that follows a crash. */
#define OSD_NAME "tvcon"

enum { TV_PHYSICAL_ADDRESS = 0, ANSWER_WAIT_MS = 1500, POWER_WAIT_MS = 5000 };

/* LG's sets pass keys only to a device that says it is LG's, and returns their greeting. */
enum { VENDOR_LG = 0x00e091, LG_DECK_STATUS = 0x20, LG_RECORDER = 0x05 };
enum {
	LG_HELLO = 0x01,
	LG_HELLO_BACK = 0x02,
	LG_SELECT = 0x03,
	LG_CONNECT = 0x04,
	LG_CONNECTED = 0x05,
	LG_RECONNECT = 0x0b,
	LG_GIVE_POWER = 0xa0,
};

struct cec_adapter {
	struct cec_adapter *next;
	struct cec *cec;
	dev_t number;
	struct watch watch;
	struct timer unanswered; /* Runs while we wait to hear of another active source. */
	uint32_t power_question; /* Its sequence number, while an announcement waits on it. */
	uint16_t physical_address;
	uint8_t logical_address;
	bool claim_tried; /* Only once, so as not to fight a program that takes over. */
	bool first_claim; /* It is the daemon's first, and has yet to bring an address. */
	bool addressed;	  /* The adapter has a logical address, and it is ours. */
	bool active_source;
};

static bool read_claim(const struct cec_adapter *adapter, struct cec_log_addrs *claim)
{
	return ioctl(adapter->watch.fd, CEC_ADAP_G_LOG_ADDRS, claim) == 0;
}

static bool is_ours(const struct cec_log_addrs *claim)
{
	return claim->num_log_addrs == 1 && strcmp(claim->osd_name, OSD_NAME) == 0;
}

static void set_mode(const struct cec_adapter *adapter, uint32_t mode)
{
	if (ioctl(adapter->watch.fd, CEC_S_MODE, &mode) < 0)
		report("cannot follow HDMI-CEC messages: %s", strerror(errno));
}

static void set_claim(const struct cec_adapter *adapter, struct cec_log_addrs *claim)
{
	if (ioctl(adapter->watch.fd, CEC_ADAP_S_LOG_ADDRS, claim) < 0 && errno != EBUSY &&
	    errno != ENODEV)
		report("cannot set the HDMI-CEC address: %s; set 'cec = off' to leave it alone",
		       strerror(errno));
}

static void claim_address(struct cec_adapter *adapter)
{
	struct cec_log_addrs claim = {
		.cec_version = CEC_OP_CEC_VERSION_1_4,
		.num_log_addrs = 1,
		.vendor_id = adapter->cec->set_is_lg ? VENDOR_LG : CEC_VENDOR_ID_NONE,
		.flags = CEC_LOG_ADDRS_FL_ALLOW_RC_PASSTHRU,
		.osd_name = OSD_NAME,
		.primary_device_type = { CEC_OP_PRIM_DEVTYPE_PLAYBACK },
		.log_addr_type = { CEC_LOG_ADDR_TYPE_PLAYBACK },
		.all_device_types = { CEC_OP_ALL_DEVTYPE_PLAYBACK },
	};

	adapter->claim_tried = true;
	adapter->first_claim |= !adapter->cec->has_claimed;
	adapter->cec->has_claimed = true;
	set_claim(adapter, &claim);
}

/* The message is only queued. A full queue or a TV that has gone needs nothing from us. */
static void transmit(const struct cec_adapter *adapter, struct cec_msg *message)
{
	if (ioctl(adapter->watch.fd, CEC_TRANSMIT, message) < 0 && errno == EINVAL)
		report("the kernel refused HDMI-CEC message 0x%02x", cec_msg_opcode(message));
}

static struct cec_msg message_to(const struct cec_adapter *adapter, uint8_t destination)
{
	struct cec_msg message;

	cec_msg_init(&message, adapter->logical_address, destination);
	return message;
}

/* An announcement would switch on a set that is in standby, so each waits for this answer. */
static void ask_for_power(void *user)
{
	struct cec_adapter *adapter = user;
	struct cec_msg message = message_to(adapter, CEC_LOG_ADDR_TV);

	cec_msg_give_device_power_status(&message, true);
	message.timeout = POWER_WAIT_MS;
	transmit(adapter, &message);
	adapter->power_question = message.sequence;
}

/* The kernel has put the answer, if there was one, in place of the question. */
static bool says_on(const struct cec_msg *result)
{
	uint8_t power;

	if (cec_msg_opcode(result) != CEC_MSG_REPORT_POWER_STATUS)
		return false;
	cec_ops_report_power_status(result, &power);
	return power == CEC_OP_POWER_STATUS_ON || power == CEC_OP_POWER_STATUS_TO_ON;
}

static void handle_result(struct cec_adapter *adapter, const struct cec_msg *result)
{
	struct cec_msg message = message_to(adapter, CEC_LOG_ADDR_BROADCAST);

	if (result->sequence != adapter->power_question)
		return;
	adapter->active_source = says_on(result);
	cec_msg_active_source(&message, adapter->physical_address);
	if (adapter->active_source)
		transmit(adapter, &message);
}

static void step_back(struct cec_adapter *adapter)
{
	timer_stop(&adapter->unanswered);
	adapter->power_question = 0;
	adapter->active_source = false;
}

/* Announcing ourselves makes the TV change input, so first ask if it is showing anything else. */
static void ask_for_active_source(struct cec_adapter *adapter)
{
	struct cec_msg message = message_to(adapter, CEC_LOG_ADDR_BROADCAST);

	cec_msg_request_active_source(&message, false);
	transmit(adapter, &message);
	timer_start(&adapter->unanswered, ANSWER_WAIT_MS);
}

static void ask_for_vendor(const struct cec_adapter *adapter)
{
	struct cec_msg message = message_to(adapter, CEC_LOG_ADDR_TV);

	cec_msg_give_device_vendor_id(&message, false);
	transmit(adapter, &message);
}

static void follow_route(struct cec_adapter *adapter, uint16_t address)
{
	step_back(adapter);
	if (address == adapter->physical_address)
		ask_for_power(adapter);
}

/* The kernel answers for us with the vendor in the claim, which must be made again to change. */
static void follow_vendor(struct cec_adapter *adapter, const struct cec_msg *message)
{
	struct cec_log_addrs claim;
	uint32_t vendor;

	cec_ops_device_vendor_id(message, &vendor);
	adapter->cec->set_is_lg = vendor == VENDOR_LG;
	if (!read_claim(adapter, &claim) || !is_ours(&claim) ||
	    (claim.vendor_id == VENDOR_LG) == adapter->cec->set_is_lg)
		return;
	/* An announcement that was on its way must not be lost. */
	adapter->first_claim = adapter->unanswered.running || adapter->power_question;
	adapter->addressed = false;
	step_back(adapter);
	set_claim(adapter, &(struct cec_log_addrs){ 0 });
	claim_address(adapter);
}

/* Returns whether the message was one of theirs. */
static bool answer_lg(struct cec_adapter *adapter, const struct cec_msg *message)
{
	struct cec_msg reply = message_to(adapter, CEC_LOG_ADDR_TV);
	int opcode = cec_msg_opcode(message);
	int command = opcode == CEC_MSG_VENDOR_COMMAND && message->len > 2 ? message->msg[2] : -1;

	if (command == LG_SELECT) {
		follow_route(adapter, adapter->physical_address);
		return true;
	}
	if (command == LG_HELLO)
		cec_msg_vendor_command(&reply, 2, (uint8_t[]){ LG_HELLO_BACK, LG_RECORDER });
	else if (command == LG_CONNECT)
		cec_msg_vendor_command(&reply, 2,
				       (uint8_t[]){ LG_CONNECTED, CEC_OP_PRIM_DEVTYPE_RECORD });
	else if (command == LG_RECONNECT || command == LG_GIVE_POWER)
		cec_msg_report_power_status(&reply, CEC_OP_POWER_STATUS_ON);
	else if (opcode == CEC_MSG_GIVE_DECK_STATUS)
		cec_msg_deck_status(&reply, LG_DECK_STATUS);
	else
		return false;
	transmit(adapter, &reply);
	return true;
}

static void handle_broadcast(struct cec_adapter *adapter, const struct cec_msg *message)
{
	uint16_t from, to;

	switch (cec_msg_opcode(message)) {
	case CEC_MSG_ROUTING_CHANGE:
		cec_ops_routing_change(message, &from, &to);
		follow_route(adapter, to);
		break;
	case CEC_MSG_ACTIVE_SOURCE: /* These three have the same operand. */
	case CEC_MSG_ROUTING_INFORMATION:
	case CEC_MSG_SET_STREAM_PATH:
		cec_ops_set_stream_path(message, &to);
		follow_route(adapter, to);
		break;
	case CEC_MSG_REQUEST_ACTIVE_SOURCE:
		if (adapter->active_source)
			ask_for_power(adapter);
		break;
	case CEC_MSG_STANDBY:
		step_back(adapter);
		break;
	case CEC_MSG_DEVICE_VENDOR_ID:
		if (cec_msg_initiator(message) == CEC_LOG_ADDR_TV)
			follow_vendor(adapter, message);
		break;
	default:
		break;
	}
}

/* The kernel answers the basic questions, but leaves the refusals to whoever follows. */
static void handle_directed(struct cec_adapter *adapter, const struct cec_msg *message)
{
	struct cec_msg reply = message_to(adapter, cec_msg_initiator(message));

	if (adapter->cec->set_is_lg && cec_msg_initiator(message) == CEC_LOG_ADDR_TV &&
	    answer_lg(adapter, message))
		return;
	switch (cec_msg_opcode(message)) {
	case CEC_MSG_GIVE_DEVICE_POWER_STATUS:
		cec_msg_report_power_status(&reply, CEC_OP_POWER_STATUS_ON);
		break;
	case CEC_MSG_MENU_REQUEST: /* Some sets pass arrows on only to a device with a menu up. */
		cec_msg_menu_status(&reply, CEC_OP_MENU_STATE_ACTIVATED);
		break;
	case CEC_MSG_STANDBY:
		step_back(adapter);
		return;
	case CEC_MSG_USER_CONTROL_PRESSED:
	case CEC_MSG_USER_CONTROL_RELEASED:
	case CEC_MSG_FEATURE_ABORT:
	case CEC_MSG_REPORT_POWER_STATUS:
		return;
	default:
		cec_msg_feature_abort(&reply, cec_msg_opcode(message),
				      CEC_OP_ABORT_UNRECOGNIZED_OP);
	}
	transmit(adapter, &reply);
}

static void receive(struct cec_adapter *adapter)
{
	struct cec_msg message = { 0 };

	if (ioctl(adapter->watch.fd, CEC_RECEIVE, &message) < 0 || cec_msg_opcode(&message) < 0 ||
	    !adapter->addressed)
		return;
	/* The results of our own transmissions come this way too, with a sequence number. */
	if (message.sequence != 0)
		handle_result(adapter, &message);
	else if (cec_msg_is_broadcast(&message))
		handle_broadcast(adapter, &message);
	else if (cec_msg_initiator(&message) != CEC_LOG_ADDR_UNREGISTERED)
		handle_directed(adapter, &message);
}

/* The kernel sends an event on opening, and whenever either address changes. */
static void follow_state(struct cec_adapter *adapter)
{
	struct cec_event event = { 0 };
	struct cec_log_addrs claim = { 0 };

	if (ioctl(adapter->watch.fd, CEC_DQEVENT, &event) < 0 ||
	    event.event != CEC_EVENT_STATE_CHANGE || !read_claim(adapter, &claim))
		return;

	bool addressed = is_ours(&claim) && claim.log_addr_mask != 0;

	adapter->physical_address = event.state_change.phys_addr;
	adapter->logical_address = claim.log_addr[0];
	if (addressed != adapter->addressed) {
		adapter->addressed = addressed;
		step_back(adapter);
		set_mode(adapter, CEC_MODE_INITIATOR | (addressed ? CEC_MODE_FOLLOWER : 0));
		if (addressed)
			ask_for_vendor(adapter);
	}
	/* The kernel claims the address again after every hot-plug pulse, as sets give in standby.
	 */
	if (addressed && adapter->first_claim) {
		adapter->first_claim = false;
		ask_for_active_source(adapter);
	}
	/* A worker before us may have. */
	adapter->cec->has_claimed |= is_ours(&claim);

	/* An adapter with the TV's own address belongs to an HDMI input. */
	if (claim.num_log_addrs > 0)
		adapter->claim_tried = true;
	else if (!adapter->claim_tried && adapter->physical_address != CEC_PHYS_ADDR_INVALID &&
		 adapter->physical_address != TV_PHYSICAL_ADDRESS)
		claim_address(adapter);
}

static void remove_adapter(struct cec_adapter *adapter)
{
	struct cec_adapter **place = &adapter->cec->adapters;
	struct cec_log_addrs claim = { 0 };

	while (*place != adapter)
		place = &(*place)->next;
	*place = adapter->next;
	if (read_claim(adapter, &claim) && is_ours(&claim))
		set_claim(adapter, &(struct cec_log_addrs){ 0 });
	timer_stop(&adapter->unanswered);
	watch_remove(&adapter->watch);
	link_close_device(adapter->cec->link, adapter->watch.fd);
	free(adapter);
}

static void handle_events(void *user, uint32_t events)
{
	if (events & (EPOLLERR | EPOLLHUP))
		remove_adapter(user);
	else if (events & EPOLLPRI)
		follow_state(user);
	else
		receive(user);
}

void cec_add(struct cec *cec, struct udev_device *node)
{
	const char *path = udev_device_get_devnode(node);
	dev_t number = udev_device_get_devnum(node);
	struct cec_adapter *adapter;

	for (adapter = cec->adapters; adapter; adapter = adapter->next)
		if (adapter->number == number)
			return;

	int fd = link_open_device(cec->link, DEVICE_CEC, path);

	if (fd < 0) {
		if (fd != -ENOENT && fd != -ENODEV && fd != -ENXIO)
			report("cannot open %s: %s; set 'cec = off' to leave it alone", path,
			       strerror(-fd));
		return;
	}
	adapter = calloc(1, sizeof(*adapter));
	if (!adapter || watch_add(&adapter->watch, cec->loop, fd, EPOLLIN | EPOLLPRI, handle_events,
				  adapter) < 0) {
		report("cannot use %s: out of memory", path);
		link_close_device(cec->link, fd);
		free(adapter);
		return;
	}
	adapter->cec = cec;
	adapter->number = number;
	timer_init(&adapter->unanswered, cec->loop, ask_for_power, adapter);
	adapter->next = cec->adapters;
	cec->adapters = adapter;
}

void cec_clear(struct cec *cec)
{
	for (struct cec_adapter *adapter = cec->adapters, *next; adapter; adapter = next) {
		next = adapter->next;
		remove_adapter(adapter);
	}
}
