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
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = []
    for requirement in project["dependencies"]:
        if found := re.match(r"(?P<name>[\w-]+)>=(?P<oldest>[\d.]+)", requirement):
            pins.append(f"{found['name']}=={found['oldest']}")
    python = OLDEST / PYTHON.relative_to(VENV)
    subprocess.run([sys.executable, "-m", "venv", OLDEST], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "-e", ".[test]", *pins], check=True, cwd=ROOT)
    sys.exit(subprocess.call([python, "-m", "pytest", *IN_PARALLEL, *sys.argv[1:]], cwd=ROOT))
