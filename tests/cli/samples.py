"""Text and a picture for the tests of fallback fonts and of sixel."""

from PIL import Image, ImageDraw

SCRIPTS = {
    "vietnamese": "Tiếng Việt có sáu thanh điệu. Mỗi buổi sáng, bà tôi nấu phở.\n"
                  "Chiếc tivi cũ vẫn chạy tốt, và chữ hiện lên rất dễ đọc.\n"
                  "Ở Đà Nẵng trời nắng đẹp; Hà Nội lạnh, ẩm, nhiều mây. CẦN THƠ\n",
    "japanese": "古いテレビに日本語の文字を表示します。今日は天気が良いです。\n"
                "ファイル名：写真／東京旅行.jpg、議事録.txt、ﾊﾝｶｸｶﾀｶﾅ\n"
                "\033[1m太字\033[m、\033[4m下線\033[m、\033[7m反転\033[mも使えます。\n",
    "chinese": "这台旧电视现在可以显示中文了。今天天气很好，我们去公园散步。\n"
               "文件列表：照片、音乐、下载、文档。请输入密码，然后按回车键。\n"
               "繁體中文也能顯示：臺灣、香港、電腦、學習、歡迎光臨。\n",
    "korean": "오래된 텔레비전에서 한글을 읽을 수 있습니다.\n"
              "파일 목록: 사진, 음악, 문서, 내려받기. 암호를 입력하세요.\n"
              "오늘은 날씨가 맑고 바람이 조금 붑니다. 괜찮아요, 고맙습니다.\n",
    "thai": "สวัสดีครับ โทรทัศน์เครื่องนี้แสดงภาษาไทยได้แล้ว\n"
            "วันนี้อากาศดี ที่กรุงเทพมหานครมีฝนตกเล็กน้อย\n"
            "กรุณาป้อนรหัสผ่าน ผู้ใช้ใหม่ น้ำดื่ม ญี่ปุ่น ๑๒๓๔๕\n",
}


def photograph(size=(320, 240)):
    """Smooth in most places, with thousands of colours, and different every way up."""
    ramp = Image.linear_gradient("L")
    planes = ramp, ramp.rotate(90), Image.radial_gradient("L").point(lambda level: 255 - level // 2)
    picture = Image.merge("RGB", planes)
    ImageDraw.Draw(picture).ellipse((30, 40, 110, 120), fill=(250, 200, 20))
    return picture.resize(size, Image.BILINEAR)
