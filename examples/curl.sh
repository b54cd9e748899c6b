#!/bin/sh
# A call and its verdict, with curl alone.
#
#   PARTNER=cta TOKEN=$(gateway token create cta) examples/curl.sh [URL]
set -eu
url=${1:-http://127.0.0.1:8080}
: "${TOKEN:?set it to the output of: gateway token create cta}"

api() {
    path=$1
    shift
    # The header comes from standard input, so that the token is not in the list of processes.
    echo "Authorization: Bearer $TOKEN" | curl -sS --fail-with-body -H @- "$url/v1/$path" "$@"
    echo
}

cursor=$(api 'inbox?cursor=latest' | sed 's/.*"cursor":"\([^"]*\)".*/\1/')

api events -H 'Content-Type: application/json' -d '{
    "id": "1", "type": "call.received", "case_id": "EX-'"$(date +%s)"'",
    "source": "'"${PARTNER:-cta}"'",
    "time": "'"$(date -u +%Y-%m-%dT%H:%M:%SZ)"'",
    "place": "home", "findings": {"speaks": false, "breathes": false}}'

api "inbox?cursor=$cursor&wait=25"
