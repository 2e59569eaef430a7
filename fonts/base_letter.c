#include "fonts/base_letter.h"

#include <uchar.h>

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

uint32_t base_letter(uint32_t codepoint)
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
