#!/usr/bin/env bash
# Install the lowest version of each requirement in settings.ini, with the newest of whatever those need, and
# use every extra once. It needs uv. Run it as `make test-lowest`. Give a folder to keep the environment in it.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
venv=$(realpath -m "${1:-$scratch/venv}")
cd "$scratch"

python - "$checkout/settings.ini" >requirements.txt <<'PYTHON'
import sys
from configparser import ConfigParser

settings = ConfigParser(default_section="none")
settings.read(sys.argv[1], encoding="utf-8")
print(*" ".join([settings["DEFAULT"]["requirements"], *settings["extras"].values()]).split(), sep="\n")
PYTHON
uv venv --quiet --allow-existing --python "$(command -v python)" "$venv"
uv pip install --quiet --python "$venv" --resolution lowest-direct --upgrade --requirements requirements.txt
uv pip install --quiet --python "$venv" --no-deps --reinstall --editable "$checkout"
env -u PYTHONPATH MPLBACKEND=Agg "$venv/bin/python" "$checkout/scripts/use_every_extra.py" requirements.txt
