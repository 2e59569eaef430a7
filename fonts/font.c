#include "fonts/font.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>

#include "base/macros.h"

void bitmap_unpack(struct bitmap *bitmap, const uint8_t *bytes, int width, int height)
{
	for (int y = 0; y < height; y++, bytes += (width + 7) / 8)
		for (int x = 0; x < width; x++)
			if (bytes[x / 8] << x % 8 & 0x80)
				bitmap->rows[y] |= bitmap_column(x);
}

bool font_joins(uint32_t codepoint)
{
	static const struct {
		uint32_t first, last;
	} ranges[] = {
		{ 0x2015, 0x2015 },   /* The horizontal bar */
		{ 0x2320, 0x2321 },   /* The halves of an integral */
		{ 0x23BA, 0x23BD },   /* Scan lines */
		{ 0x2500, 0x259F },   /* Box drawing and blocks */
		{ 0x25E2, 0x25E5 },   /* Corner triangles */
		{ 0xE0B0, 0xE0BF },   /* Powerline separators */
		{ 0x1CE51, 0x1CE8F }, /* Separated mosaics */
		{ 0x1FB00, 0x1FBAF }, /* Mosaics */
	};

	for (size_t i = 0; i < ARRAY_LEN(ranges) && codepoint >= ranges[i].first; i++)
		if (codepoint <= ranges[i].last)
			return true;
	return false;
}

/*
 * Each group is a letter, and then those that Unicode names after it but does not decompose, such
 * as "B with stroke" and "turned A".
 */
static const char16_t groups[] =
	u" AȺᴀⱭⱯⱰ BƁƂɃʙᴃꞖ CƇȻᴄꜾꞒꟄ DƉƊƋᴅꝹꟇ EƎƏƐɆᴇⱻꞫ"
	u" FƑꜰꝻꞘ GƓƔǤȜɢʛꝽꝾꞠꞬꟐ HʜⱧⱵꜦꞍꞪꟵ IƖƗɪꞮ JɈᴊꞲ"
	u" KƘᴋⱩꝀꝂꝄꞢꞰ LȽʟᴌⱠⱢꝆꝈꞀꞭ MƜᴍⱮꟺ NƝȠɴᴎꞐꞤ "
	u"OƆƟᴏᴐꝊꝌ"
	u" PƤᴘⱣꝐꝒꝔ QɊꝖꝘꞯ RɌʀʁᴙᴚⱤꝚꞂꞦ SƩⱾꜱꞄꞨꟅꟉ "
	u"TƬƮȾᴛꞆꞱ"
	u" UƱɄᴜꞸ VƲɅᴠꝞ WǷᴡⱲ YƳɎʏỾ ZƵƷƸȤᴢᴣⱫⱿꟆ aɐɑɒᶏᶐⱥ"
	u" bƀƃɓᵬᶀꞗ cƈȼɕꜿꞓꞔ dƌȡɖɗᵭᶁᶑꝺꟈ "
	u"eǝɇɘəɚɛɜɝɞʚᴈᶒᶓᶔᶕⱸ"
	u" fƒᵮᶂꝼꞙ gǥȝɠɡɣᵷᵹᶃꝿꞡꟑ hɥɦɧʮʯⱨⱶꜧꞕꟶ iɨɩᴉᵼᶖ"
	u" jȷɉɟʄʝ kƙʞᶄⱪꝁꝃꝅꞣ lƚȴɫɬɭᶅⱡꝇꝉꞁꞎ mɯɰɱᴟᵯᶆ"
	u" nƞȵɲɳᵰᶇꞑꞥ oɔɵᴑᴒᴓᶗⱺꝋꝍ pƥᵱᵽᶈꝑꝓꝕ qɋʠꝗꝙ"
	u" rɍɹɺɻɼɽɾɿᵲᵳᶉⱹꝛꞃꞧ sƪȿʂʃʆᵴᶊᶋᶘẜẝꞅꞩꟊ "
	u"tƫƭȶʇʈᵵⱦꞇ"
	u" uʉʊᴝᵿᶙꞹ vʋʌᶌⱱⱴꝟ wƿʍⱳ xᶍ yƴɏʎỿ "
	u"zƶƹƺȥɀʐʑʒʓᵶᶎᶚⱬ"
	u" АꙖ ГҐҒҔӶӺ ДԀ ЖҖ ЗҘԐ ИҊ КҚҜҞҠӃ ЛӅԒԠԮᴫ МӍ"
	u" НҢӇӉԢԨ ОӨ ПҦԤ РҎ СҪ ТҬꚊ УҮҰ ХҨҲӼӾ ЦꙠ ЧҶҸҼҾ"
	u" ЫꙐ ЭѤ ЮꙔ аꙗ гґғҕӷӻ дԁ жҗ зҙԑ иҋ кқҝҟҡӄ лӆԓԡԯ"
	u" мӎ нңӈӊԣԩ оө пҧԥ рҏ сҫ тҭꚋ уүұ хҩҳӽӿ цꙡ"
	u" чҷҹҽҿ ыꙑ эѥ юꙕ ђԃ ѕӡꙅ љԉ њԋ";

uint32_t font_base_letter(uint32_t codepoint)
{
	uint32_t base = 0;

	for (const char16_t *at = groups + 1; *at && codepoint <= UINT16_MAX; at++) {
		if (at[-1] == ' ')
			base = *at;
		else if (*at == codepoint && *at != ' ')
			return base;
	}
	return 0;
}

void font_free(struct font *font)
{
	free(font->glyphs);
	*font = (struct font){ 0 };
}

/* Whether the font has the code point. Either way, *place is where it belongs. */
static bool locate(const struct font *font, uint32_t codepoint, size_t *place)
{
	size_t low = 0, high = font->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (font->glyphs[middle].codepoint < codepoint)
			low = middle + 1;
		else
			high = middle;
	}
	*place = low;
	return low < font->count && font->glyphs[low].codepoint == codepoint;
}

const struct bitmap *font_find(const struct font *font, uint32_t codepoint)
{
	size_t place;

	return locate(font, codepoint, &place) ? &font->glyphs[place].bitmap : NULL;
}

int font_reserve(struct font *font, size_t extra)
{
	if (font->count + extra <= font->capacity)
		return 0;

	size_t capacity = MAX(font->count + extra, 2 * font->capacity);
	struct font_glyph *glyphs = realloc(font->glyphs, capacity * sizeof(*glyphs));

	if (!glyphs)
		return -ENOMEM;
	font->glyphs = glyphs;
	font->capacity = capacity;
	return 0;
}

int font_put(struct font *font, uint32_t codepoint, struct bitmap bitmap)
{
	size_t place;

	if (!locate(font, codepoint, &place)) {
		if (font_reserve(font, 1) < 0)
			return -ENOMEM;
		memmove(&font->glyphs[place + 1], &font->glyphs[place],
			(font->count - place) * sizeof(*font->glyphs));
		font->count++;
	}
	font->glyphs[place] = (struct font_glyph){ codepoint, bitmap };
	return 0;
}
