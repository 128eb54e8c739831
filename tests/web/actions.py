"""What a user does on the page."""

import base64

import yaml

_DROP = """(files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, data] of files) {
    dataTransfer.items.add(new File([Uint8Array.from(atob(data), (char) => char.charCodeAt(0))], name));
  }
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def drop(page, *paths):
    page.evaluate(_DROP, [[path.name, base64.b64encode(path.read_bytes()).decode()] for path in paths])


def click(page, name):
    page.get_by_role("button", name=name).first.click()


def headline(page):
    return page.locator("#verdict .verdict")


def downloaded(page, name, folder):
    with page.expect_download() as waiting:
        click(page, name)
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def opened(page, tmp_path, **keys):
    (path := tmp_path / "in.yaml").write_text(yaml.safe_dump(keys), encoding="utf-8")
    page.locator("#file").set_input_files(path)


def words_under(mark, picture, page):
    """The words of a pdfplumber page whose middles lie under a mark on its picture."""
    own, whole = mark.bounding_box(), picture.bounding_box()
    scale = page.width / whole["width"]
    left, top = (own["x"] - whole["x"]) * scale, (own["y"] - whole["y"]) * scale
    return [
        word["text"]
        for word in page.extract_words()
        if 0 < (word["x0"] + word["x1"]) / 2 - left < own["width"] * scale
        and 0 < (word["top"] + word["bottom"]) / 2 - top < own["height"] * scale
    ]
