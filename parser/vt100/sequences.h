/*
 * From a parsed sequence to the function that carries it out. Each file that gives sequences a
 * meaning ends with a table of them; to add one, add a function and a row there.
 */
#pragma once

#include "parser/vt100/state.h"

#define SEQUENCE_ID(kind, marker, intermediate, final) \
	((uint32_t)(kind) << 24 | (marker) << 16 | (intermediate) << 8 | (final))

#define ESC(final) SEQUENCE_ID(KIND_ESC, 0, 0, final)
#define ESC_WITH(intermediate, final) SEQUENCE_ID(KIND_ESC, 0, intermediate, final)
#define CSI(final) SEQUENCE_ID(KIND_CSI, 0, 0, final)
#define CSI_WITH(intermediate, final) SEQUENCE_ID(KIND_CSI, 0, intermediate, final)
#define CSI_PRIVATE(marker, final) SEQUENCE_ID(KIND_CSI, marker, 0, final)
#define DCS_WITH(intermediate, final) SEQUENCE_ID(KIND_DCS, 0, intermediate, final)
#define VT52(final) SEQUENCE_ID(KIND_VT52, 0, 0, final)

/* A table ends with `{ 0 }`. */
struct sequence_row {
	uint32_t id;
	int level; /* Below this conformance level, the sequence is ignored. */
	void (*run)(struct vt100 *vt);
};

extern const struct sequence_row vt100_charset_sequences[], vt100_edit_sequences[],
	vt100_graphics_sequences[], vt100_key_sequences[], vt100_mode_sequences[],
	vt100_motion_sequences[], vt100_rectangle_sequences[], vt100_rendition_sequences[],
	vt100_report_sequences[], vt100_reset_sequences[], vt100_size_sequences[],
	vt100_string_sequences[], vt100_text_sequences[];

/* Fills vt->sequences from those tables. */
void vt100_index_sequences(struct vt100 *vt);

/* Carries out vt->parser.sequence, if it is one that we know. */
void vt100_dispatch(struct vt100 *vt);

/* Carries out a C0 control. */
void vt100_control(struct vt100 *vt, uint8_t byte);

static inline int vt100_parameter_count(const struct vt100 *vt)
{
	return parameters_count(&vt->parser.sequence.parameters);
}

/* 0 if it was left out. */
static inline int vt100_parameter(const struct vt100 *vt, int index)
{
	const struct parameters *parameters = &vt->parser.sequence.parameters;

	return index <= parameters->last ? parameters->values[index] : 0;
}

static inline int vt100_parameter_or(const struct vt100 *vt, int index, int fallback)
{
	int value = vt100_parameter(vt, index);

	return value ? value : fallback;
}

/* The first parameter as a number of times, lines or columns: at least 1. */
static inline int vt100_amount(const struct vt100 *vt)
{
	return vt100_parameter_or(vt, 0, 1);
}
