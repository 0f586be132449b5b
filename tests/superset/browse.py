"""Prints a dashboard's text and rows, as chromium gets them. Runs in Superset's venv."""

import json
import sys

from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
PATIENCE_MS = 120_000
# Tall, because Superset draws only the charts in view.
WINDOW = {"width": 1440, "height": 3200}


def browse(page, task):
    replies = []
    page.set_default_timeout(PATIENCE_MS)
    # Nothing leaves this machine: Superset's pages have an analytics pixel.
    page.route(lambda url: not url.startswith(task["url"]), lambda route: route.abort())
    page.on("response", lambda reply: "/chart/data" in reply.url and replies.append(reply))

    page.goto(f"{task['url']}/login/")
    for field, value in zip(["#username", "#password"], task["account"], strict=True):
        page.fill(field, value)
    page.press("#password", "Enter")
    page.wait_for_url("**/welcome/**")

    page.goto(f"{task['url']}/superset/dashboard/{task['dashboard']}/")
    drawn = page.locator(".chart-slice:has(canvas, table, .ant-empty)")
    try:
        expect(drawn).to_have_count(task["chart_count"], timeout=PATIENCE_MS)
        page.wait_for_load_state("networkidle")
    finally:
        page.screenshot(path=task["picture"], animations="disabled")

    rows = {}
    for reply in replies:
        if chart := reply.request.post_data_json["form_data"].get("slice_id"):
            rows[chart] = reply.json()["result"][0]["data"]
    return {"text": page.inner_text("body"), "rows": rows}


if __name__ == "__main__":
    task = json.load(sys.stdin)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=task["chromium"], args=QUIET)
        json.dump(browse(browser.new_page(viewport=WINDOW), task), sys.stdout)
