"""Runs the workbench in real FreeCAD, as a macro and through its dialog: python freecad_plugin.py BINARY"""

import shutil
import subprocess
import sys
from pathlib import Path

from host_profile import installed

HERE = Path(__file__).resolve().parent
# Without these FreeCAD opens its start page, whose browser does not run as root.
SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
<FCParamGroup Name="Mod"><FCParamGroup Name="Start"><FCBool Name="ShowOnStartup" Value="0"/></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>"""


def run(profile, *command):
    """FreeCAD exits with 0 after an exception, so a script says that it passed by leaving a file."""
    home, environment = profile
    done = subprocess.run(
        command, cwd=home, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=600
    )
    if not (home / "passed").exists():
        failure = "".join(log.read_text() for log in home.glob("failed"))
        sys.exit(f"{command[-1]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}{failure}")
    (home / "passed").unlink()


def main():
    with installed(sys.argv[1], "freecad") as profile:
        home = profile[0]
        shutil.copytree(HERE / "in_freecad", home, dirs_exist_ok=True)
        shutil.copytree(HERE.parent / "fixtures/plugins", home, dirs_exist_ok=True)
        (home / ".config/FreeCAD").mkdir(parents=True)
        (home / ".config/FreeCAD/user.cfg").write_text(SETTINGS)
        run(profile, "freecadcmd", str(home / "macro.py"))
        run(profile, "freecadcmd", str(home / "solids.py"))
        run(profile, "freecadcmd", str(home / "rules.py"))
        run(profile, "xvfb-run", "-a", "freecad", str(home / "dialog.py"))
    print("FreeCAD: passed")


if __name__ == "__main__":
    main()
