#!/usr/bin/env bash
# Makes live-page.png and live-page-specimen.png from `fatigue serve --demo`. It waits a few minutes for the girder's first alarm.
source "$(dirname "$0")/../../.ci/lib.sh"

start_server --demo
until fatigue specimens show demo-girder/G3 --server "$GRPC_URL" >/dev/null 2>&1; do sleep 1; done
fatigue specimens watch demo-girder/G3 --until-alarm --server "$GRPC_URL" >/dev/null

# Chromium's own --screenshot does not wait for the first figures. Playwright comes with the built browser tests.
PLAYWRIGHT=$ROOT/tests/FatigueGrpc.Browser.Tests/bin/Release/net10.0/.playwright/package BROWSER=$(command -v chromium) node - <<'JS'
(async () => {
  const browser = await require(process.env.PLAYWRIGHT).chromium.launch({ executablePath: process.env.BROWSER });
  for (const [file, query, shown] of [
    ["live-page.png", "", ".remaining:text('left')"],
    ["live-page-specimen.png", "?specimen=demo-girder/G3", "#history polyline"],
  ]) {
    const page = await browser.newPage({ viewport: { width: 1200, height: 400 } });
    await page.goto(`${process.env.HTTP_URL}/${query}`);
    await page.waitForSelector(shown, { timeout: 120_000 });
    await page.screenshot({ path: `docs/images/${file}`, fullPage: true });
  }
  await browser.close();
})();
JS
