"""The report on a reader's file, in Chromium."""

import numpy as np
import pandas as pd
import pytest

from flame.report import Report, Settings

pytestmark = pytest.mark.site

FEATURES = ["<script>document.title='ran'</script>", "<img src=x>", "$a^$ &amp;", "基因", "W" * 150]
CLASSES = ["<b>ill</b>", "</td><i>well", "_\"odd'"]
FILE = "a&amp;b.csv"


@pytest.fixture(scope="module")
def html(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    X = np.random.default_rng(0).normal(size=(18, 5))
    X[:6] += 3
    table = pd.DataFrame(X, pd.Index([f"<u>{k}" for k in range(18)], name="sample"), FEATURES)
    table.assign(**{"<s>": np.repeat(CLASSES, 6)}).to_csv(folder / FILE, encoding="utf-8")
    table.assign(**{"<em>extra": 1.5}).to_csv(folder / "new.csv", encoding="utf-8")
    small = {"folds": 2, "resamples": 4, "shuffles": 1, "output_dir": folder}
    settings = Settings(
        folder / FILE, "<s>", positive=CLASSES[0], new_file=folder / "new.csv", **small
    )
    Report(settings).save()
    return (folder / "report.html").read_text(encoding="utf-8")


def test_the_readers_text_stays_text(page, html):
    page.set_content(html)
    text = page.text_content("body")
    assert [name for name in [*FEATURES, *CLASSES, "<s>", "<em>extra"] if name not in text] == []
    assert page.locator("script, b, i, u, s, em").count() == 0
    assert page.title() == f"FLAME report: {FILE}"


def test_long_names_do_not_clip_the_corner(page, html):
    page.set_content(html)
    assert page.locator(".table").first.evaluate("box => box.scrollWidth <= box.clientWidth")


def test_a_link_leads_to_the_features(page, html):
    page.set_content(html)
    target = page.get_by_role("link").get_attribute("href")
    assert page.inner_text(target) == "Which features differ"


def test_it_opens_with_the_findings_and_fits_a_phone(page, html):
    page.set_viewport_size({"width": 360, "height": 740})
    page.set_content(html)
    read, result, warning = page.locator("p").all_inner_texts()[:3]
    assert read.startswith("Read 18 samples and 5 features")
    assert "the recommended rule's error is" in result
    assert warning.startswith("Warning:") and "pools these classes" in warning
    assert page.locator("table").first.inner_text().count("<u>") == 4  # the table's corner
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
