"""Headless Chromium, watched for errors and for requests that would leave the machine."""

import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

_NO_OTHER_HOST = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


def require_chromium():
    path = shutil.which("chromium")
    if not path:
        pytest.skip("There is no chromium on the PATH. On Debian: apt-get install chromium")
    return path


@contextmanager
def watched_page():
    """Yields a page, and a list that gathers console errors, dialogs and requests beyond loopback."""
    executable = require_chromium()
    sync_api = pytest.importorskip("playwright.sync_api")
    faults = []

    def note_request(request):
        address = urlsplit(request.url)
        if address.scheme not in ("file", "data", "blob") and address.hostname != "127.0.0.1":
            faults.append(f"request to {request.url}")

    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=[_NO_OTHER_HOST])
        page = browser.new_page(viewport={"width": 1366, "height": 900})
        page.set_default_timeout(60_000)
        sync_api.expect.set_options(timeout=60_000)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(f"dialog {dialog.message}"), dialog.dismiss()))
        page.on("request", note_request)
        page.on("websocket", note_request)
        try:
            yield page, faults
        finally:
            browser.close()
