import io

import pytest
from PIL import ExifTags, Image

from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.media import read_photo, read_sound
from tests.speller.menus.samples import png


def test_a_photo_is_turned_upright_scaled_and_stripped(tmp_path):
    notes = Image.Exif()
    notes.update({ExifTags.Base.Orientation: 6, ExifTags.Base.Model: "A camera"})
    Image.new("RGB", (1024, 512)).save(path := tmp_path / "photo.jpg", exif=notes)
    kept = Image.open(io.BytesIO(read_photo(path).content))
    assert (kept.size, dict(kept.getexif())) == ((256, 512), {})


def test_a_huge_picture_is_refused_by_its_header(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "PICTURE_MEGAPIXELS", 1)
    (path := tmp_path / "huge.png").write_bytes(png(size=(1100, 1000))[:100])
    with pytest.raises(SpellerError, match="1 megapixels"):
        read_photo(path)


@pytest.mark.parametrize("read", [read_photo, read_sound])
def test_a_file_is_judged_by_its_content(tmp_path, read):
    (path := tmp_path / "letter.png").write_text("Dear all")
    with pytest.raises(SpellerError, match=r"letter\.png is not a"):
        read(path)
