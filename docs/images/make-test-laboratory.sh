#!/bin/bash
# Makes the pictures of docs/guides/test-laboratory.md. It needs `fatigue` on the PATH.
set -euo pipefail
cd "$(dirname "$0")"
examples=../../examples

fatigue fit $examples/steel-tests.csv --model woehler --plot woehler.svg --title "Steel, R = -1"
fatigue compare $examples/steel-tests.csv --plot models.svg
fatigue staircase $examples/steel-staircase.csv --plot staircase.svg
fatigue fit $examples/steel-ratios.csv --model walker --plot walker.svg
fatigue fit $examples/petg-tests.csv --plot petg-fit.svg
