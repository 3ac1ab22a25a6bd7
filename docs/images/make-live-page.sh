#!/usr/bin/env bash
# Makes live-page.png and live-page-specimen.png from `fatigue serve --demo`. It waits a few minutes for the girder's first alarm.
source "$(dirname "$0")/../../.ci/lib.sh"

start_server --demo
until fatigue specimens show demo-girder/G3 --server "$GRPC_URL" >/dev/null 2>&1; do sleep 1; done
fatigue specimens watch demo-girder/G3 --until-alarm --server "$GRPC_URL" >/dev/null

# The page never finishes loading its stream, so the picture is taken after a fixed time.
photograph() {
  chromium --headless --no-sandbox --disable-gpu --hide-scrollbars --user-data-dir="$WORK/browser" --timeout=8000 \
    --window-size="$2" --screenshot="$ROOT/docs/images/$1" "$HTTP_URL/$3" 2>/dev/null
}
photograph live-page.png 1200,640 ''
photograph live-page-specimen.png 1200,900 '?specimen=demo-girder/G3'
