#!/usr/bin/env bash
# Run nbdev-docs afresh, so that nothing is left of an earlier build. Run it as `make docs`.
set -euo pipefail
cd -P "$(dirname "$0")/../.."
rm -rf _proc _docs
if [[ $PWD != */.* ]]; then
    exec nbdev-docs
fi

# nbdev ignores every file below a hidden folder, so such a checkout is built in a copy.
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -RPp nbs scripts ukla_nb pyproject.toml _quarto.yml "$copy"
(cd "$copy" && PYTHONPATH=$copy nbdev-docs)
mv "$copy/_docs" .
