#!/usr/bin/env bash
# Runs the README's example in clean environments, installed from a wheel and from a git URL.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$root/.venv/bin/python" -m build --outdir dist "$root" >build.log 2>&1 || { cat build.log; exit 1; }
sed -n '/^```python$/,/^```$/{/^```/!p}' "$root/README.md" >example.py

for source in dist/*.whl "git+file://$root"; do
  "$root/.venv/bin/python" -m venv --clear env
  env/bin/python -m pip install --quiet --no-compile "$source"
  env/bin/python example.py | grep .
  env/bin/python -c '
from importlib.util import find_spec
import flame
assert len(flame.datasets.load_results("figure7")) == 21
assert not any(map(find_spec, ["jupyter_book", "papermill", "matplotlib", "mosek"]))'
  echo "Works when installed from $source"
done
