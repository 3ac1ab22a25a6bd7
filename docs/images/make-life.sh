#!/usr/bin/env bash
# Draws the pictures of a prediction. It needs the fatigue tool and Chromium on the PATH.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

fatigue predict examples/petg-tests.csv examples/high-low.csv --plot docs/images/path.svg

fatigue predict en1993-2005:71 examples/gauge.csv --modulus 210000 --report "$work/life.html" --figures "$work"
cp "$work/predict-2.svg" docs/images/weld-damage.svg
cp "$work/predict-3.svg" docs/images/weld-load.svg
chromium --headless --no-sandbox --hide-scrollbars --user-data-dir="$work/profile" --window-size=900,900 \
  --screenshot=docs/images/life-report.png "file://$work/life.html"

fatigue predict dnv-2016:D --weibull-shape 0.9 --largest-range 250 --cycles 1e8 --plot docs/images/weld-weibull.svg
