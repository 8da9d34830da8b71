#!/bin/sh
# Gets Chromium for the browser tests where that needs no password, and else says that they will be skipped.
found() {
    for name in ${DOMINANCE_TEST_BROWSER:-chromium chromium-browser google-chrome google-chrome-stable}; do
        command -v "$name" >/dev/null && return 0
    done
    return 1
}
found && exit 0
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium >/dev/null
    found && exit 0
fi
.venv/bin/playwright install chromium && exit 0
echo "Chromium could not be installed, so THE BROWSER TESTS WILL BE SKIPPED." >&2
echo "Put it on PATH, or name it in DOMINANCE_TEST_BROWSER." >&2
