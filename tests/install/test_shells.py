"""Tab completes in real shells, from the installed files and from `bbg completions`."""

import os
import pty
import select
import subprocess
import time

from installed import PREFIX, SHARE, InstalledTest

# What is typed before Tab, and the words of the line after it.
LINES = {
    "bbg inge": "bbg ingest",
    "bbg ns wat": "bbg ns watch",
    "bbg prove --edg": "bbg prove --edges-only",
    "bbg prove cross": "bbg prove cross-index",
    "bbg switch fea": "bbg switch feature",
    "bbg log main..fea": "bbg log main..feature",
    "bbg root --at=fea": "bbg root --at=feature",
    "bbg ns push deps:main sta": "bbg ns push deps:main status",
    "bbg ingest link": "bbg ingest links 1.csv",
    "bbg prove --output=link": "bbg prove --output=links 1.csv",
    "bbg -C 'other one' merge els": "bbg -C other one merge elsewhere",
}


class Shells(InstalledTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.bbg("branch", "feature")
        self.bbg("init", "other one")
        self.bbg("-C", "other one", "branch", "elsewhere")
        self.write("links 1.csv", "")
        self.env |= {"TERM": "xterm", "XDG_DATA_DIRS": f"{SHARE}:/usr/share"}

    def check(self, shell, setup):
        terminal, device = pty.openpty()
        self.addCleanup(os.close, terminal)
        process = subprocess.Popen(["setsid", "--ctty", *shell], stdin=device, stdout=device, stderr=device,
                                   cwd=self.folder, env=self.env)
        os.close(device)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        result = self.top / "result"

        def enter(keys):
            result.write_text("")
            os.write(terminal, f"{keys} >>{result}\r".encode())
            screen, deadline = b"", time.monotonic() + 30
            while not result.read_text().endswith("\n"):
                self.assertLess(time.monotonic(), deadline, screen)
                if select.select([terminal], [], [], 0.01)[0]:
                    screen += os.read(terminal, 1 << 16)
            return result.read_text().strip()

        enter(f"{setup}; echo ready")
        # Control-A and Control-E go to the start and the end of the line.
        self.assertEqual({typed: enter(f"{typed}\t\x01echo \x05") for typed in LINES}, LINES)

    def test_bash(self):
        self.check(["bash", "--norc", "-i"], "source /usr/share/bash-completion/bash_completion")

    def test_bash_from_the_command(self):
        self.check(["bash", "--norc", "-i"], "source <(bbg completions bash)")

    def test_zsh(self):
        search = "" if str(PREFIX) == "/usr" else f"fpath+=({SHARE}/zsh/site-functions); "
        self.check(["zsh", "-f", "-i"], search + "bindkey -e; autoload compinit; compinit -u -D")

    def test_zsh_from_the_command(self):
        self.check(["zsh", "-f", "-i"], "bindkey -e; fpath=(${fpath:#*vendor*}); autoload compinit; compinit -u -D; "
                                        "source <(bbg completions zsh)")

    def test_fish(self):
        # Without this folder, fish starts to read every man page in the background.
        (self.top / ".local/share/fish/generated_completions").mkdir(parents=True)
        self.check(["fish", "-i"], "true")
