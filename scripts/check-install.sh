#!/usr/bin/env bash
# Installs the committed project as a user would, from a tarball and from git, and solves and hedges a case with each.
set -euo pipefail
repository=$(git rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT

# Also for the installs that npm starts itself.
export npm_config_prefer_offline=true
# No install may need a compiler. This also skips the slow, optional native parts of the development tools.
export CC=false CXX=false

install_and_solve() {
  cd "$(mktemp -d "$scratch/user-XXXX")"
  echo '{ "private": true }' >package.json
  npm install "$1"
  example=node_modules/jusante/examples/thesis-didactic-free.json
  node_modules/.bin/jusante solve "$example" >/dev/null
  hedged=node_modules/jusante/examples/hedge-didactic
  node_modules/.bin/jusante hedge "$hedged.json" --scenarios "$hedged.incremental.csv" --report hedge.html >/dev/null
  node --input-type=module --eval "
    import { readCase, solve } from 'jusante';
    const { status } = await solve(await readCase('$example'));
    if (status !== 'optimal') throw new Error(status);"
  echo "Installed and solved from $1"
}

git clone --quiet "$repository" "$scratch/clone"

# Each builds from source, which is slow, so they run side by side.
install_and_solve "git+file://$scratch/clone" &
from_git=$!
(cd "$scratch/clone" && npm pack --silent --pack-destination "$scratch")
install_and_solve "$scratch"/jusante-*.tgz
wait "$from_git"
