"""The files that releases stored, in tests/fixtures."""

import json
import shutil

from harness import PROJECT

FIXTURES = PROJECT / "tests" / "fixtures"


def expectations(fixture):
    return json.loads((fixture / "expected.json").read_text())


def unpack(test, fixture):
    """Copies a fixture into the test's folder, and has the binary use its keys."""
    shutil.copytree(fixture, test.folder, dirs_exist_ok=True)
    test.env["XDG_CONFIG_HOME"] = str(test.folder / "config")
    keys = test.folder / "config" / "bbg" / "keys"
    shutil.copy(keys / "throwaway-1.key", keys / "default.key")
    for key in keys.iterdir():
        key.chmod(0o600)  # Git does not keep modes.
    return expectations(fixture)
