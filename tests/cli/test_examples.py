"""The C++ example makes a repository that the command reads as its own."""

import json
import os
import subprocess

from harness import BbgTest


class Publish(BbgTest):
    def publish(self):
        return subprocess.run([os.environ["BBG_PUBLISH_EXAMPLE"], self.folder], env=self.env, capture_output=True,
                              text=True, check=False)

    def test_its_one_commit_replays_and_gives_the_same_answer(self):
        *rows, answer = self.publish().stdout.splitlines()
        self.assertEqual(rows, ["curl 7.88.1", "git 2.39.5"])
        question = "?[package, version] := path(package, 'axon+', 'libssl3'), *version[package, version]"
        self.assertEqual(json.loads(answer), self.json("get", "query", question))
        self.assertEqual(self.json("fsck", "--replay")["replayed"], 2)
        proof = self.bbg("prove", "transition", "HEAD").raw
        self.bbg("verify", self.write("commit.proof", proof), "transition", "HEAD", "--root", self.root())

    def test_it_leaves_a_repository_that_is_there(self):
        self.bbg("init")
        root = self.root()
        self.assertIn("already a repository", self.publish().stderr)
        self.assertEqual(self.root(), root)
