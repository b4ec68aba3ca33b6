#!/usr/bin/env bash
# Type-checks and packages the extension, then drives it and an exported one in real VS Code.
# Usage: test.sh VENV_BIN_DIR [NODE_TEST_ARGUMENT...]. Needs chromium, micromamba, Node 20 and npm.
set -euo pipefail

bin=$(cd "${1:?usage: test.sh VENV_BIN_DIR}" && pwd)
shift
cd "$(dirname "$0")"
for program in "${CHROMIUM:-chromium}" micromamba; do
  command -v "$program" >/dev/null || { echo "test.sh: $program is not installed" >&2; exit 2; }
done

if ! cmp -s package-lock.json node_modules/.installed; then
  npm ci --loglevel=error
  cp package-lock.json node_modules/.installed
fi

# VS Code comes as code-server, which runs on a newer Node than the one that installs it.
code_server=4.139.1
node=24.16.0
editor=$PWD/node_modules/.cache/code-server-$code_server-node-$node
if [ ! -e "$editor/installed" ]; then
  echo "Installing code-server $code_server (1.4 GB) in $editor"
  rm -rf "$editor"
  micromamba create --yes --quiet --channel conda-forge --prefix "$editor/node" "nodejs=$node"
  echo '{"private": true}' >"$editor/package.json"
  install() { (cd "$1" && npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error "${@:2}"); }
  install "$editor" "code-server@$code_server"
  install "$editor/node_modules/code-server/lib/vscode"
  install "$editor/node_modules/code-server/lib/vscode/extensions"
  touch "$editor/installed"
fi

npm run --silent check
npm run --silent package >/dev/null

[ $# -gt 0 ] || set -- test/*.test.mjs
LEXLS_BIN=$bin EDITOR_FOLDER=$editor node --test --test-concurrency=1 --test-reporter=spec "$@"
