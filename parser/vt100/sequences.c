#include "parser/vt100/sequences.h"

#include "parser/vt100/charset.h"
#include "parser/vt100/motion.h"

static const struct sequence_row *const tables[] = {
	/* The commonest first, so that they get the slots that they hash to. */
	vt100_rendition_sequences, vt100_motion_sequences,    vt100_edit_sequences,
	vt100_mode_sequences,	   vt100_text_sequences,      vt100_charset_sequences,
	vt100_report_sequences,	   vt100_rectangle_sequences, vt100_reset_sequences,
	vt100_size_sequences,	   vt100_string_sequences,    vt100_graphics_sequences,
	vt100_key_sequences,
};

/* The slot that holds the sequence, or the empty one where it would go. */
static unsigned find_slot(const struct vt100 *vt, uint32_t id)
{
	const uint32_t golden_ratio = 0x9E3779B1;
	unsigned slot = (id * golden_ratio >> 24) % SEQUENCE_SLOTS;

	while (vt->sequences[slot] && vt->sequences[slot]->id != id)
		slot = (slot + 1) % SEQUENCE_SLOTS;
	return slot;
}

void vt100_index_sequences(struct vt100 *vt)
{
	for (size_t i = 0; i < ARRAY_LEN(tables); i++)
		for (const struct sequence_row *row = tables[i]; row->run; row++)
			vt->sequences[find_slot(vt, row->id)] = row;
}

void vt100_dispatch(struct vt100 *vt)
{
	const struct sequence *sequence = &vt->parser.sequence;
	uint8_t intermediate = sequence->intermediate_count ? sequence->intermediates[0] : 0;
	uint32_t id = SEQUENCE_ID(sequence->kind, sequence->marker, intermediate, sequence->final);
	const struct sequence_row *row = vt->sequences[find_slot(vt, id)];

	if (row && vt->level >= row->level && sequence->intermediate_count <= 1 &&
	    (!sequence->parameters.colons || id == CSI('m')))
		row->run(vt);
	else if (sequence->kind == KIND_ESC && intermediate)
		vt100_designate(vt);
	vt->repeatable = 0;
}

static void bell(struct vt100 *vt)
{
	dialect_bell(vt->context);
}

void vt100_control(struct vt100 *vt, uint8_t byte)
{
	static void (*const controls[C0_COUNT])(struct vt100 *) = {
		[C0_BEL] = bell,
		[C0_BS] = vt100_backspace,
		[C0_HT] = vt100_tab,
		[C0_LF] = vt100_line_feed,
		[C0_VT] = vt100_line_feed,
		[C0_FF] = vt100_line_feed,
		[C0_CR] = vt100_carriage_return,
		[C0_SO] = vt100_shift_out,
		[C0_SI] = vt100_shift_in,
	};

	if (controls[byte]) {
		vt->repeatable = 0;
		controls[byte](vt);
	}
}
