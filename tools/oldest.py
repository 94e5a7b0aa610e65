"""Run the tests on the oldest versions that pyproject.toml allows: python tools/oldest.py [PYTEST OPTIONS]

`tools/run.py test` runs them on the newest.
"""

import re
import subprocess
import sys
import tomllib

from run import IN_PARALLEL, PYTHON, ROOT, VENV

OLDEST = VENV.with_name(".venv-oldest")

if __name__ == "__main__":
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    pins = [f"{found[1]}=={found[2]}" for line in needed if (found := re.match(r"([\w-]+)>=([\d.]+)", line))]
    python = OLDEST / PYTHON.relative_to(VENV)
    subprocess.run([sys.executable, "-m", "venv", OLDEST], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "-e", ".[test]", *pins], check=True, cwd=ROOT)
    sys.exit(subprocess.call([python, "-m", "pytest", *IN_PARALLEL, *sys.argv[1:]], cwd=ROOT))
