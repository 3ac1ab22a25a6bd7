#!/usr/bin/env bash
# Draws the figure of the guide on wind turbine loads. It needs the fatigue tool on the PATH.
set -euo pipefail
cd "$(dirname "$0")/../.."

fatigue del examples/wind --column TwrBsMyt --slope 4 10 --design-life 20 --wind-mean 8.5 --cut-in 3 --cut-out 25 \
  --plot docs/images/wind-shares.svg
