#!/usr/bin/env bash
# Unless Quarto is on the path, install it from conda-forge into the Python environment named by $1.
set -euo pipefail
version=1.9.38
command -v quarto >/dev/null && exit
if ! micromamba=$(command -v micromamba); then
    echo "The site needs Quarto (it is tested with $version). Get it from https://quarto.org/docs/get-started/," >&2
    echo "or install micromamba (https://mamba.readthedocs.io), and this step will fetch it." >&2
    exit 1
fi
prefix=$1/quarto
"$micromamba" create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "quarto=$version"

# This build runs only in its activated environment, which names a wrong place for Quarto's fast HTML parser.
parser=$(find "$prefix/lib" -maxdepth 1 -name 'deno_dom.*')
printf '#!/usr/bin/env bash\nexec %q run --prefix %q env QUARTO_DENO_DOM=%q %q "$@"\n' \
    "$micromamba" "$prefix" "$parser" "$prefix/bin/quarto" >"$1/bin/quarto"
chmod +x "$1/bin/quarto"
