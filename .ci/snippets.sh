# shellcheck shell=bash
# Takes code out of Markdown pages, so that it runs as written. Only the server's ports are replaced.

# Prints the blocks of the language $2 in the page $1, or only its block number $3. It fails if there is none.
snippets() {
  awk -v fence="\`\`\`$2" -v only="${3:-0}" '
    /^```/ { inside = ($0 == fence && (++number == only || !only)); found += inside; next }
    inside
    END { exit !found }' "$ROOT/$1" |
    sed -e "s|http://localhost:50051|$GRPC_URL|g" -e "s|http://localhost:50080|$HTTP_URL|g"
}

count_snippets() {
  grep -cx "\`\`\`$2" "$ROOT/$1"
}
