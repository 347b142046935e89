"""Remake report.png from the demo: `python docs/report_picture.py`. Needs the test extra and chromium."""

import io
import shutil
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

from planner.demo import build_demo
from planner.job.run import Job
from planner.settings.load import load_settings

AS_OF = datetime(2027, 2, 1, 5, tzinfo=UTC)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
WIDTH, MARGIN, GAP = 960, 20, 12
PANELS = [("header", ".gantt figure"), (".wheel h2", ".costs figure")]  # of the first line: from, to


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        Job(load_settings(build_demo(Path(folder), AS_OF)), "picture", AS_OF).run()
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": WIDTH, "height": 900})
        page.goto(Path(folder, "report.html").as_uri())
        whole = Image.open(io.BytesIO(page.screenshot(full_page=True)))
        panels = []
        for selectors in PANELS:
            first, last = (page.locator(f"article {each}").first.bounding_box() for each in selectors)
            assert first
            assert last
            left, right = first["x"] - MARGIN, first["x"] + first["width"] + MARGIN
            panels.append(whole.crop((left, first["y"] + 2, right, last["y"] + last["height"])))
    width, height = panels[0].width, max(panel.height for panel in panels) + 2 * MARGIN
    picture = Image.new("RGB", (2 * width + 3 * GAP, height + 2 * GAP), "#e9edf0")
    for k, panel in enumerate(panels):
        left = GAP + k * (width + GAP)
        picture.paste("white", (left, GAP, left + width, GAP + height))
        picture.paste(panel, (left, GAP + MARGIN))
    picture.save(Path(__file__).with_name("report.png"), optimize=True)


if __name__ == "__main__":
    main()
