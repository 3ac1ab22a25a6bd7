# shellcheck shell=bash
# What every CI script starts with: strict errors, the repository's root, a temporary folder and the built tool.
set -euo pipefail
trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$ROOT"
WORK=$(mktemp -d)

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 PYTHONDONTWRITEBYTECODE=1
export FATIGUE=${FATIGUE:-$ROOT/src/FatigueGrpc.Cli/bin/Release/net10.0/fatigue}
PATH=$(dirname "$FATIGUE"):$ROOT/.ci/node_modules/.bin:$PATH
# Debian's Python packages load only in Debian's Python, which may not be the first on the PATH.
export PYTHON=/usr/bin/python3
export PACKAGES=$ROOT/artifacts/packages

servers=()
clean_up() {
  for server in "${servers[@]}"; do
    kill "$server" 2>/dev/null || continue
    wait "$server" || true
  done
  rm -rf "$WORK"
}
trap clean_up EXIT

fail() {
  echo "$*" >&2
  exit 1
}

# Starts `fatigue serve`, with any more arguments, on free loopback ports until the script ends. Sets GRPC_URL and HTTP_URL.
start_server() {
  local folder
  folder=$(mktemp -d -p "$WORK")
  : >"$folder/log"
  (cd "$folder" && exec "$FATIGUE" serve --port 0 --http-port 0 --data data "$@" >log 2>&1) &
  servers+=($!)
  for _ in {1..600}; do
    GRPC_URL=$(sed -n 's|.*"GrpcAddress":"\([^"]*[^"/]\).*|\1|p' "$folder/log")
    HTTP_URL=$(sed -n 's|.*"HttpAddress":"\([^"]*[^"/]\).*|\1|p' "$folder/log")
    export GRPC_URL HTTP_URL
    [[ -z $GRPC_URL ]] || return 0
    kill -0 $! 2>/dev/null || break
    sleep 0.1
  done
  fail "The server did not start: $(cat "$folder/log")"
}

# The first command of the README, which does the main job.
readme_command() {
  grep -m1 -o 'dotnet run --project src/FatigueGrpc.Cli .*' README.md
}

# Reads a command's output, shows it, and fails unless it matches an extended regular expression.
expect() {
  local output
  output=$(cat)
  echo "$output"
  grep -Eq -- "$1" <<<"$output" || fail "Expected to see: $1"
}
