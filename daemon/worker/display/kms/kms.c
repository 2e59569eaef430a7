/* DRM cards: the connectors that each offers, and when one of them can take the next frame. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/text.h"
#include "daemon/worker/display/display.h"
#include "daemon/worker/display/kms/swapchain.h"

enum {
	/* A change of mode takes a TV up to a second. An event later than this is not coming. */
	EVENT_PATIENCE_MS = 3000,
	CARD_BUSY_MS = 20,
	/* A flip takes effect at the next field, so one made sooner than this would lose the
	   second. */
	FIRST_FIELD_MS = 22,
	/* Then a new picture has this long to come, before the Teletext goes on without one. */
	PICTURE_WAIT_MS = 6,
	/* No event says that another program's picture has replaced ours, so we look, ever less
	   often. If it has not come by the last look, the display may as well go dark. */
	FIRST_LOOK_MS = 20,
	LAST_LOOK_MS = 20000,
	/* Nor does any say that the display's last user has given its buffers back. */
	FIRST_TRY_MS = 1000,
	LAST_TRY_MS = 32000,
};

struct kms {
	struct display display;
	struct swapchain chain;
	struct watch events;
	struct timer overdue;

	/* While Teletext is going out, a new frame follows every second field. */
	const struct frame *frame; /* The last one presented. */
	bool vbi_follows_on;	   /* The last packets went out whole. */
	struct timer first_field, next_frame;

	/* While hidden, until the last buffer has been given back. */
	struct timer next_look;
	int look_ms;

	/* While it makes do with less memory than it wants. */
	struct timer next_try;
	int try_ms;
};

extern const struct display_type kms_display_type;

static struct kms *kms_of(struct display *display)
{
	return CONTAINER_OF(display, struct kms, display);
}

/* We ask for one kind of event, and one at a time, so there is no need to look at it. */
static bool drain_events(struct kms *kms)
{
	struct drm_event_vblank events[8];

	return read(kms->chain.route.fd, events, sizeof(events)) > 0;
}

static void stop_waiting(struct kms *kms)
{
	timer_stop(&kms->overdue);
	watch_remove(&kms->events);
	kms->display.busy = false;
}

/* The card has shown what it was given. */
static void on_event(void *user, UNUSED uint32_t events)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	drain_events(kms);
	stop_waiting(kms);
	if (kms->chain.vbi) {
		kms->display.busy = true;
		timer_start(&kms->first_field, FIRST_FIELD_MS);
	} else {
		host->events->ready(host->user);
	}
}

static void stop_vbi(struct kms *kms)
{
	if (kms->first_field.running)
		kms->display.busy = false;
	timer_stop(&kms->first_field);
	timer_stop(&kms->next_frame);
	swapchain_stop_vbi(&kms->chain);
}

static void break_off_vbi(struct kms *kms)
{
	stop_vbi(kms);
	kms->vbi_follows_on = false;
}

static void on_overdue(void *user)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	stop_waiting(kms);
	break_off_vbi(kms);
	host->events->lost_picture(host->user);
}

static void watch_for_event(struct kms *kms)
{
	int result = watch_add(&kms->events, kms->display.host->loop, kms->chain.route.fd, EPOLLIN,
			       on_event, kms);

	timer_start(&kms->overdue, result == 0 ? EVENT_PATIENCE_MS : CARD_BUSY_MS);
}

static void kms_await(struct display *display)
{
	struct kms *kms = kms_of(display);

	if (kms->overdue.running || kms->first_field.running)
		return;
	if (drain_events(kms))
		display->busy = false;
	else
		watch_for_event(kms);
}

static int update(struct kms *kms, const struct frame *frame, const struct damage *damage)
{
	const struct vbi_source *source = &kms->display.host->vbi;
	struct vbi_frame packets = { 0 };

	if (kms->chain.vbi) {
		source->fill(source->user, !kms->vbi_follows_on, &packets);
		kms->vbi_follows_on = true;
	}

	int result = swapchain_update(&kms->chain, frame, damage, &packets);

	if (result < 0)
		break_off_vbi(kms);
	return result;
}

static void try_again_later(struct kms *kms)
{
	if (!kms->chain.lacking.width || kms->try_ms > LAST_TRY_MS)
		timer_stop(&kms->next_try);
	else
		timer_start(&kms->next_try, kms->try_ms);
}

static void try_for_memory(void *user)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	kms->try_ms *= 2;
	if (swapchain_has_room(&kms->chain))
		host->events->lost_picture(host->user);
	else
		try_again_later(kms);
}

static int set_up(struct kms *kms, const struct frame *frame)
{
	/* One that came too late, or for the last display on this card. */
	drain_events(kms);
	stop_vbi(kms);
	timer_stop(&kms->next_look);

	int result = swapchain_set_up(&kms->chain, frame);

	if (!kms->chain.lacking.width)
		kms->try_ms = FIRST_TRY_MS;
	try_again_later(kms);
	return result;
}

/* `result` is that of a change: a success, or -EBUSY. */
static void follow_change(struct kms *kms, int result)
{
	kms->display.busy = result != CHANGE_DONE || kms->chain.vbi;
	timer_stop(&kms->next_frame);
	/* It is still doing the last program's work. */
	if (result == -EBUSY)
		timer_start(&kms->overdue, CARD_BUSY_MS);
	else if (kms->chain.vbi && result == CHANGE_DONE)
		timer_start(&kms->first_field, FIRST_FIELD_MS);
	else if (kms->chain.vbi)
		watch_for_event(kms);
}

static void on_first_field_over(void *user)
{
	struct kms *kms = user;
	const struct display_host *host = kms->display.host;

	kms->display.busy = false;
	timer_start(&kms->next_frame, PICTURE_WAIT_MS);
	host->events->ready(host->user);
}

/* After a failure the next picture sets everything up again, and explains what is wrong. */
static void on_next_frame_due(void *user)
{
	static const struct damage none;
	struct kms *kms = user;
	int result = update(kms, kms->frame, &none);

	follow_change(kms, result < 0 ? -EBUSY : result);
}

static int explain(const struct port *port, int result, struct error *error)
{
	if (result == -EACCES)
		return error_set(error, result,
				 "another program is using %s; waiting for it to let go",
				 port->node);
	if (result == -EINVAL)
		return error_set(error, result,
				 "%s refuses every mode; see the kernel's log, with drm.debug=0x14",
				 port->name);
	return error_set(error, result, "cannot draw on %s: %s", port->name, strerror(-result));
}

static int kms_present(struct display *display, const struct frame *frame, bool afresh,
		       struct error *error)
{
	struct kms *kms = kms_of(display);
	int result = afresh ? set_up(kms, frame) : update(kms, frame, &frame->damage);

	/* A flip is refused if the kernel has changed something meanwhile. */
	if (!afresh && is_refusal(result))
		result = set_up(kms, frame);
	if (result < 0 && result != -EBUSY)
		return explain(kms->chain.route.port, result, error);
	kms->frame = frame;
	follow_change(kms, result);
	return 0;
}

static void kms_power_down(struct display *display)
{
	struct route *route = &kms_of(display)->chain.route;

	break_off_vbi(kms_of(display));
	if (route_take(route) == 0)
		route_set_power(route, false);
}

static void kms_hand_over(struct display *display)
{
	struct kms *kms = kms_of(display);

	/* The next program might keep our mode, and so draw in the blanking lines. */
	if (kms->chain.front.above && kms->chain.route.taken)
		route_stop(&kms->chain.route);
	break_off_vbi(kms);
	route_hand_over(&kms->chain.route);
}

static void give_back_buffers(void *user)
{
	struct kms *kms = user;

	if (kms->look_ms > LAST_LOOK_MS)
		swapchain_clear(&kms->chain);
	else if (!swapchain_shed(&kms->chain))
		timer_start(&kms->next_look, kms->look_ms);
	kms->look_ms *= 2;
}

static void kms_hide(struct display *display)
{
	struct kms *kms = kms_of(display);

	timer_stop(&kms->next_try);
	kms->try_ms = FIRST_TRY_MS;
	kms->look_ms = FIRST_LOOK_MS;
	give_back_buffers(kms);
}

static void kms_destroy(struct display *display)
{
	struct kms *kms = kms_of(display);

	stop_waiting(kms);
	stop_vbi(kms);
	timer_stop(&kms->next_look);
	timer_stop(&kms->next_try);
	swapchain_clear(&kms->chain);
	route_release(&kms->chain.route);
	free(kms);
}

static struct display *kms_create(const struct display_host *host, const struct port *port,
				  struct error *error)
{
	struct kms *kms = calloc(1, sizeof(*kms));

	if (!kms) {
		explain(port, -ENOMEM, error);
		return NULL;
	}
	kms->display = (struct display){ .type = &kms_display_type, .host = host };
	kms->chain.settings = host->settings;
	kms->chain.status = &kms->display.status;
	kms->try_ms = FIRST_TRY_MS;
	timer_init(&kms->next_try, host->loop, try_for_memory, kms);
	timer_init(&kms->next_look, host->loop, give_back_buffers, kms);
	timer_init(&kms->overdue, host->loop, on_overdue, kms);
	timer_init(&kms->first_field, host->loop, on_first_field_over, kms);
	timer_init(&kms->next_frame, host->loop, on_next_frame_due, kms);

	int result = route_init(&kms->chain.route, port);

	if (result < 0) {
		error_format(error, "cannot drive %s of %s: %s", port->name, port->node,
			     strerror(-result));
		kms_destroy(&kms->display);
		return NULL;
	}
	return &kms->display;
}

static struct scans read_scans(int fd, const struct properties *properties)
{
	uint32_t id = (uint32_t)properties_get(properties, "EDID");
	drmModePropertyBlobRes *edid = id ? drmModeGetPropertyBlob(fd, id) : NULL;
	struct scans scans = edid ? edid_read_scans(edid->data, edid->length) : (struct scans){ 0 };

	drmModeFreePropertyBlob(edid);
	return scans;
}

static int panel_turns(const struct properties *properties)
{
	static const char *const mountings[] = { "Normal", "Left Side Up", "Upside Down",
						 "Right Side Up" };
	uint64_t value;

	for (int turns = 0; turns < (int)ARRAY_LEN(mountings); turns++)
		if (properties_choice(properties, "panel orientation", mountings[turns], &value) &&
		    value == properties_get(properties, "panel orientation"))
			return turns;
	return 0;
}

static void describe(struct port *port, int fd, const drmModeConnector *connector,
		     const struct properties *properties, const char *driver)
{
	const char *type = drmModeGetConnectorTypeName(connector->connector_type);

	snprintf(port->name, sizeof(port->name), "%s-%u", type ? type : "Unknown",
		 connector->connector_type_id);
	text_copy(port->driver, sizeof(port->driver), driver);
	port->connector_type = connector->connector_type;
	port->kind = port_kind_of(connector->connector_type, driver);
	port->boot = boot_video_read(port->name, panel_turns(properties));
	port->connection = connector->connection;
	port->connector = connector->connector_id;
	port->link_failed = properties_get(properties, "link-status") == DRM_MODE_LINK_STATUS_BAD;
	port->is_hdmi = connector->connector_type == DRM_MODE_CONNECTOR_HDMIA ||
			connector->connector_type == DRM_MODE_CONNECTOR_HDMIB;
	port->scans = read_scans(fd, properties);
	for (int i = 0; i < port->mode_count; i++)
		port->modes[i] = connector->modes[i];
	if (port->kind == PORT_TV)
		norms_gather(&port->norms,
			     &(struct norm_sources){
				     .driver = driver,
				     .tv_mode = properties_find(properties, "TV mode"),
				     .older_mode = properties_find(properties, "mode"),
				     .modes = port->modes,
				     .mode_count = port->mode_count,
			     });
}

static int add_connector(int fd, uint32_t id, const char *driver, struct port **ports)
{
	drmModeConnector *connector = drmModeGetConnector(fd, id);
	struct properties properties;

	/* Those behind a DisplayPort hub come and go. */
	if (!connector)
		return errno == ENOENT ? 0 : -errno;

	int result = properties_load(&properties, fd, id, DRM_MODE_OBJECT_CONNECTOR);

	/* A headset is no place for a console. */
	if (result == 0 && !properties_get(&properties, "non-desktop")) {
		struct port *port = ports_add(ports, connector->count_modes);

		if (port)
			describe(port, fd, connector, &properties, driver);
		else
			result = -ENOMEM;
	}
	properties_release(&properties);
	drmModeFreeConnector(connector);
	return result;
}

static int kms_survey(int fd, UNUSED const char *node, struct port **ports)
{
	uint64_t has_dumb_buffers = 0;

	/* A card that only renders does not know the question. */
	if (drmGetCap(fd, DRM_CAP_DUMB_BUFFER, &has_dumb_buffers) < 0 && errno == ENODEV)
		return -ENODEV;
	if (!has_dumb_buffers)
		return 0;
	drmSetClientCap(fd, DRM_CLIENT_CAP_ASPECT_RATIO, 1);

	drmVersion *version = drmGetVersion(fd);
	drmModeRes *resources = version ? drmModeGetResources(fd) : NULL;
	int result = resources ? 0 : -errno;

	for (int i = 0; resources && result == 0 && i < resources->count_connectors; i++)
		result = add_connector(fd, resources->connectors[i], version->name, ports);
	drmModeFreeResources(resources);
	drmFreeVersion(version);
	return result;
}

const struct display_type kms_display_type = {
	.subsystem = "drm",
	.node_prefix = "/dev/dri/card",
	.device_kind = DEVICE_CARD,
	.survey = kms_survey,
	.create = kms_create,
	.destroy = kms_destroy,
	.present = kms_present,
	.await = kms_await,
	.power_down = kms_power_down,
	.hand_over = kms_hand_over,
	.hide = kms_hide,
};
