from PIL import Image, ImageDraw, ImageFont

from rfexposure.auditing.batch import documents_in


def test_a_folder_gives_its_scanned_letters_but_not_its_logos_and_photographs(tmp_path):
    letter = Image.new("L", (1275, 1650), "white")
    text = "The transmitter has an EIRP of 1000 mW at 2450 MHz.\nAt 20 cm its power density is 0.02 mW/cm2."
    ImageDraw.Draw(letter).text((120, 150), text, "black", ImageFont.load_default(26))
    letter.save(tmp_path / "letter.png")
    logo = Image.new("L", (400, 160), "white")
    ImageDraw.Draw(logo).ellipse((20, 20, 140, 140), "black")
    logo.save(tmp_path / "logo.png")
    Image.radial_gradient("L").resize((1200, 900)).save(tmp_path / "photograph.jpg")
    assert documents_in([tmp_path]) == [tmp_path / "letter.png"]
