"""Install from a built wheel and from a git URL, outside the checkout, and run the main commands.

The git URL installs the last commit, so a file that was never committed is missed as a user would miss it.
"""

import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*command: str | Path, cwd: Path) -> str:
    """Return a command's output, or stop with it if the command fails."""
    # PYTHONPATH could supply from the checkout what the package lacks.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    process = subprocess.run(
        command, cwd=cwd, env=env, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    if process.returncode != 0:
        words = " ".join(map(str, command))
        sys.exit(f"{words}: exit status {process.returncode}\n{process.stdout}{process.stderr}")
    return process.stdout


def build_wheel(folder: Path) -> Path:
    """Build by way of the source distribution, which checks that too."""
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    (wheel,) = folder.glob("*.whl")
    return wheel


def check_install(requirement: str | Path, folder: Path) -> None:
    environment = folder / "venv"
    venv.create(environment, with_pip=True, symlinks=os.name != "nt")
    scripts = Path(sysconfig.get_path("scripts", "venv", {"base": str(environment)}))
    run(scripts / "python", "-m", "pip", "install", "-c", ROOT / "requirements.lock", requirement, cwd=folder)

    command = scripts / "rfexposure"
    run(command, "init", "device.yaml", cwd=folder)
    text = run(command, "evaluate", "device.yaml", cwd=folder)
    document = json.loads(run(command, "evaluate", "device.yaml", "--json", cwd=folder))
    if document["verdict"] != "pass" or "pass" not in text.lower():
        sys.exit(f"The starter device does not pass when installed from {requirement}:\n{text}")
    run(command, "report", "device.yaml", "-o", "exhibit.pdf", "-o", "exhibit.html", cwd=folder)
    run(command, "audit", "exhibit.pdf", cwd=folder)
    run(scripts / "python", "-c", "from rfexposure.web import app, jobs; app.create_app(); jobs.start()", cwd=folder)
    guide = "from rfexposure.web.manual import manual_files; print(*manual_files())"
    if not {"docs/guide.md", "docs/images/page.png"} <= set(run(scripts / "python", "-c", guide, cwd=folder).split()):
        sys.exit(f"The page has no guide when installed from {requirement}.")
    if not any(environment.glob("**/site-packages/rfexposure/py.typed")):
        sys.exit(f"py.typed is missing when installed from {requirement}.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for source, requirement in {"wheel": build_wheel(scratch), "git": f"git+{ROOT.as_uri()}"}.items():
            check_install(requirement, scratch / source)
            print(f"Installed from {source}: the main commands work.")


if __name__ == "__main__":
    main()
