#include "daemon/worker/display/output.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "daemon/common/report.h"
#include "daemon/worker/display/display.h"
#include "daemon/worker/display/finder.h"
#include "daemon/worker/display/timing.h"
#include "parser/mouse.h"
#include "renderer/kernels/kernels.h"

/* No event says that a boot splash has let go of the card, so a failure is tried again. */
enum { FIRST_RETRY_MS = 125, LONGEST_RETRY_MS = 4000 };

struct output {
	struct display_host host;
	const struct output_events *events;
	void *user;
	bool active, powered;

	struct display *display; /* NULL while there is none. */
	bool afresh;
	int width, height; /* Of the last frame. */
	struct lettering lettering;
	struct backdrop backdrop; /* Only to compare. */
	bool fills_raster;
	unsigned frames;
	const struct kernels *kernels;

	/* The rest is for displays that need a device. */
	struct finder *finder;
	struct port *port;     /* The display's. */
	struct port *surveyed; /* The first survey, until the first choice has used it. */
	struct timer choose;
	int retry_ms;
	char shunned[32];
	struct error complaint;	  /* The last one, which is not worth repeating. */
	const char *vbi_obstacle; /* Likewise. */
};

static void complain(struct output *output, const char *text)
{
	if (strcmp(text, output->complaint.text) != 0)
		report("%s", text);
	text_copy(output->complaint.text, sizeof(output->complaint.text), text);
}

static void on_ready(void *user)
{
	struct output *output = user;

	if (!output_busy(output))
		output->events->ready(output->user);
}

static void start_afresh(void *user)
{
	struct output *output = user;

	output->afresh = true;
	output->events->lost_picture(output->user);
	on_ready(output);
}

static const struct output_events display_events = { .ready = on_ready,
						     .lost_picture = start_afresh };

static void hand_over(struct output *output)
{
	if (output->display && output->active && output->display->type->hand_over)
		output->display->type->hand_over(output->display);
}

static void apply_power(struct output *output)
{
	if (output->powered)
		start_afresh(output);
	else if (output->display && output->active && output->display->type->power_down)
		output->display->type->power_down(output->display);
}

static void drop_display(struct output *output)
{
	hand_over(output);
	if (output->display)
		output->display->type->destroy(output->display);
	output->display = NULL;
	ports_free(&output->port);
}

static void retry_later(struct output *output, const struct error *error)
{
	complain(output, error->text);
	output->retry_ms = CLAMP(2 * output->retry_ms, FIRST_RETRY_MS, LONGEST_RETRY_MS);
	timer_start(&output->choose, output->retry_ms);
}

static void give_up_display(struct output *output, int result, const struct error *error)
{
	if (result == -EINVAL)
		text_copy(output->shunned, sizeof(output->shunned), output->port->name);
	drop_display(output);
	finder_close_others(output->finder, -1);
	retry_later(output, error);
}

static struct port *choose_port(const struct output *output, struct port *ports)
{
	const struct settings *settings = output->host.settings;
	struct port_wish wish = {
		.name = settings->output,
		.insist = settings_from_flag(settings, "output"),
		.current = output->port ? output->port->name : NULL,
		.shunned = output->shunned,
	};

	return ports_choose(ports, &wish);
}

/* With no TV port in use, a norm need only be a real one: it is for when there is. */
static int check_norm(const struct port *port, const char *norm, struct error *error)
{
	if (port && port->norms.count)
		return norms_check(&port->norms, port->name, norm, error);
	return norms_check(NULL, NULL, norm, error);
}

static int check_resolution(const struct port *port, const char *resolution, struct error *error)
{
	return port ? timing_check_resolution(port, resolution, error) : 0;
}

static void report_unmet(const struct settings *settings, const struct port *port)
{
	struct error error;

	if (check_norm(port, settings->norm, &error) < 0)
		report("%s; keeping the kernel's norm", error.text);
	if (check_resolution(port, settings->resolution, &error) < 0)
		report("%s; using auto meanwhile", error.text);
}

static void use_port(struct output *output, struct port **ports, struct port *port)
{
	struct error error;

	if (!output->retry_ms) {
		if (ports_check(*ports, output->host.settings->output, &error) < 0)
			report("%s; using %s meanwhile", error.text, port->name);
		report_unmet(output->host.settings, port);
	}
	drop_display(output);
	ports_remove(ports, port);
	output->port = port;
	output->display = port->type->create(&output->host, port, &error);
	if (!output->display) {
		give_up_display(output, -EINVAL, &error);
		return;
	}
	text_copy(output->display->status.name, sizeof(output->display->status.name), port->name);
	text_copy(output->display->status.driver, sizeof(output->display->status.driver),
		  port->driver);
	apply_power(output);
}

/* Looks at all that is there now, and moves to the best of it. */
static void choose_display(void *user)
{
	struct output *output = user;
	struct port *ports = output->surveyed;
	struct error error;

	if (!output->active)
		return;
	timer_stop(&output->choose);
	output->surveyed = NULL;
	/* If the card was not ours during the first survey, the kernel did not probe for it. */
	if (!choose_port(output, ports))
		ports_free(&ports);

	int result = ports ? 0 : finder_survey(output->finder, &ports, &error);
	struct port *port = choose_port(output, ports);

	if (!port) {
		drop_display(output);
		if (result < 0)
			retry_later(output, &error);
		else
			complain(output, "no display is connected; waiting for one");
	} else if (!output->port || !port_equal(port, output->port) || port->link_failed) {
		use_port(output, &ports, port);
	}
	ports_free(&ports);
	finder_close_others(output->finder, output->port ? output->port->fd : -1);
	memory_trim();
}

static void on_devices_changed(void *user)
{
	struct output *output = user;

	ports_free(&output->surveyed);
	output->shunned[0] = '\0';
	output->retry_ms = 0;
	timer_start(&output->choose, 0);
}

static void on_device_removed(void *user, int fd)
{
	struct output *output = user;

	if (output->port && output->port->fd == fd)
		drop_display(output);
}

static const struct finder_events finder_events = { .changed = on_devices_changed,
						    .removed = on_device_removed };

static const struct display_type *type_without_device(const char *name)
{
	for (const struct display_type *const *type = display_types; *type; type++)
		if ((*type)->claims && (*type)->claims(name))
			return *type;
	return NULL;
}

/* A line of the settings file that cannot be met is only reported, later on. */
static int check_flags(const struct output *output, struct error *error)
{
	const struct settings *settings = output->host.settings;
	const struct port *port = choose_port(output, output->surveyed);
	int result = 0;

	if (output->finder && settings_from_flag(settings, "output"))
		result = ports_check(output->surveyed, settings->output, error);
	if (result == 0 && settings_from_flag(settings, "norm"))
		result = check_norm(port, settings->norm, error);
	if (result == 0 && settings_from_flag(settings, "resolution"))
		result = check_resolution(port, settings->resolution, error);
	return result;
}

static int start_output(struct output *output, struct link *link, struct error *error)
{
	const struct display_type *type = type_without_device(output->host.settings->output);

	if (type) {
		if (check_flags(output, error) < 0)
			return -EINVAL;
		report_unmet(output->host.settings, NULL);
		output->display = type->create(&output->host, NULL, error);
		return output->display ? 0 : -ENODEV;
	}
	output->finder = finder_create(output->host.loop, link, &finder_events, output, error);
	if (!output->finder)
		return -ENODEV;

	int result = finder_survey(output->finder, &output->surveyed, error);

	/* Waiting would not bring permission. */
	if (!output->surveyed && (result == -EACCES || result == -EPERM))
		return result;
	return check_flags(output, error);
}

struct output *output_create(struct loop *loop, struct link *link, const struct settings *settings,
			     const struct output_events *events, void *user, struct error *error)
{
	struct output *output = calloc(1, sizeof(*output));

	if (!output) {
		error_format(error, "no memory for the output");
		return NULL;
	}
	output->host = (struct display_host){
		.loop = loop, .settings = settings, .events = &display_events, .user = output
	};
	output->events = events;
	output->user = user;
	output->powered = true;
	timer_init(&output->choose, loop, choose_display, output);
	if (start_output(output, link, error) < 0) {
		output_destroy(output);
		return NULL;
	}
	return output;
}

void output_destroy(struct output *output)
{
	if (!output)
		return;
	timer_stop(&output->choose);
	drop_display(output);
	ports_free(&output->surveyed);
	finder_destroy(output->finder);
	free(output);
}

static int check_new_output(struct output *output, struct error *error)
{
	const char *name = output->host.settings->output;
	struct port *ports = NULL;

	if (type_without_device(name) != (output->finder ? NULL : output->display->type))
		return error_set(error, -EINVAL,
				 "cannot change to or from headless while running: restart tvcond "
				 "with --output %.60s",
				 name);
	if (!output->finder)
		return 0;
	finder_survey(output->finder, &ports, NULL);

	int result = ports_check(ports, name, error);

	ports_free(&ports);
	finder_close_others(output->finder, output->port ? output->port->fd : -1);
	on_devices_changed(output);
	return result;
}

static bool same_picture(const struct settings *a, const struct settings *b)
{
	return strcmp(a->norm, b->norm) == 0 && strcmp(a->resolution, b->resolution) == 0 &&
	       a->progressive == b->progressive && a->scale == b->scale &&
	       a->overscan == b->overscan && a->position_x == b->position_x &&
	       a->position_y == b->position_y && a->aspect == b->aspect && a->rotate == b->rotate &&
	       a->flicker_filter == b->flicker_filter &&
	       a->hardware_scaling == b->hardware_scaling && a->vbi == b->vbi;
}

/* This only checks. The work is done from the loop, by the settings that are in force by then. */
int output_configure(struct output *output, const struct settings *before, struct error *error)
{
	const struct settings *settings = output->host.settings;
	int result = 0;

	if (!same_picture(before, settings))
		start_afresh(output);
	if (strcmp(before->output, settings->output) != 0)
		return check_new_output(output, error);
	if (strcmp(before->norm, settings->norm) != 0)
		result = check_norm(output->port, settings->norm, error);
	if (result == 0 && strcmp(before->resolution, settings->resolution) != 0)
		result = check_resolution(output->port, settings->resolution, error);
	return result;
}

void output_set_vbi_source(struct output *output, struct vbi_source source)
{
	output->host.vbi = source;
}

void output_set_active(struct output *output, bool active)
{
	if (!active) {
		hand_over(output);
		if (output->display && output->display->type->hide)
			output->display->type->hide(output->display);
		ports_free(&output->surveyed);
	}
	output->active = active;
	if (output->finder && active)
		choose_display(output);
	else if (output->finder)
		finder_close_others(output->finder, output->port ? output->port->fd : -1);
	if (active)
		apply_power(output);
}

void output_set_power(struct output *output, bool on)
{
	output->powered = on;
	apply_power(output);
}

bool output_busy(const struct output *output)
{
	struct display *display = output->display;

	if (!output->active || !output->powered || !display)
		return true;
	if (display->busy && display->type->await)
		display->type->await(display);
	return display->busy;
}

static void report_vbi(struct output *output)
{
	struct output_status status;

	output_get_status(output, &status);

	const char *obstacle = output->host.settings->vbi ? status.vbi_obstacle : NULL;

	if (obstacle && obstacle != output->vbi_obstacle)
		report("Teletext is not sent on %s: %s", status.name, obstacle);
	output->vbi_obstacle = obstacle;
}

void output_present(struct output *output, const struct frame *frame)
{
	bool afresh = output->afresh || frame->width != output->width ||
		      frame->height != output->height ||
		      !lettering_equal(frame->lettering, output->lettering) ||
		      !backdrop_equal(&frame->backdrop, &output->backdrop) ||
		      frame->fills_raster != output->fills_raster;
	struct error error;

	output->afresh = false;
	output->width = frame->width;
	output->height = frame->height;
	output->lettering = frame->lettering;
	output->backdrop = frame->backdrop;
	output->fills_raster = frame->fills_raster;
	output->kernels = frame->kernels;
	output->frames++;

	int result = output->display->type->present(output->display, frame, afresh, &error);

	if (result == 0) {
		output->retry_ms = 0;
		output->complaint.text[0] = '\0';
		report_vbi(output);
	} else if (output->finder) {
		give_up_display(output, result, &error);
	} else {
		output->afresh = true;
		complain(output, error.text);
	}
}

void output_get_status(const struct output *output, struct output_status *status)
{
	*status = output->display ? output->display->status
				  : (struct output_status){ .name = "none" };
	status->frames = (int)(output->frames & INT_MAX);
	status->kernels = output->kernels ? output->kernels->name : "";
	if (!output->port || output->port->kind != PORT_TV)
		status->vbi_obstacle = "it needs a composite output";
}

const char *output_norm_at(const struct output *output, int index)
{
	const struct port *port = output->port;

	return port && index >= 0 && index < port->norms.count ? port->norms.each[index].name
							       : NULL;
}

static int locate_on_axis(int place, int length, int start, int size)
{
	int64_t within = ((int64_t)place * length - (int64_t)start * POINTER_SPAN) / MAX(size, 1);

	return (int)CLAMP(within, 0, POINTER_SPAN - 1);
}

void output_locate(const struct output *output, int *x, int *y)
{
	struct output_status status;

	output_get_status(output, &status);

	struct rect picture = status.layout.picture;
	struct rect place = { locate_on_axis(*x, status.width, picture.x, picture.width),
			      locate_on_axis(*y, status.height, picture.y, picture.height), 1, 1 };

	struct orientation back = { .turns = (4 - status.orientation.turns) % 4 };

	place = orient_rect(back, place, POINTER_SPAN, POINTER_SPAN);
	*x = status.orientation.mirrored ? POINTER_SPAN - 1 - place.x : place.x;
	*y = place.y;
}
