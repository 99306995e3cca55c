"""Damage, interrupted writes, races and lone piles, through the binary."""

import fcntl
import os
import random
import resource
import shutil
import subprocess
import unittest

from harness import BINARY, BbgTest

READERS = [["root"], ["log"], ["get", "out", "a"], ["prove", "out", "a"], ["reindex"]]


class PileTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        # Large enough for the catalog to cover it.
        rng = random.Random(1)
        self.ingest(("a", "b"), *[(rng.randbytes(20).hex(), "c") for _ in range(3000)])
        self.good = self.pile.read_bytes()


class Damage(PileTest):
    def assert_all_report(self, damaged, offset):
        self.pile.write_bytes(damaged)
        for command in [*READERS, ["ingest", "-"]]:
            self.assertIn(f"offset {offset}", self.bbg(*command, stdin="x y", status=4).err)
        self.assertIn(f"offset {offset}", self.bbg("fsck", status=1).out)
        self.assertEqual(self.pile.read_bytes(), damaged)

    def test_an_unknown_record_is_reported_by_every_command(self):
        self.assert_all_report(self.good + b"\x9c" * 64 + self.good[-64:], len(self.good))

    def test_a_changed_branch_id_does_not_roll_the_branch_back(self):
        damaged = bytearray(self.good)
        damaged[-40] ^= 1
        self.assert_all_report(damaged, len(self.good) - 64)

    def test_fsck_finds_damage_that_reads_do_not_touch(self):
        damaged = bytearray(self.good)
        damaged[len(damaged) // 2] ^= 1
        self.pile.write_bytes(damaged)
        self.assertEqual(len(self.rows("out", "a")), 1)
        report = self.json("fsck", status=1)
        self.assertFalse(report["ok"])
        self.assertIn("does not match its hash", report["problems"][0])
        self.bbg("reindex", status=4)


class InterruptedWrites(PileTest):
    def test_a_torn_commit_is_ignored_and_then_set_aside(self):
        root = self.root()
        self.ingest(("a", "lost"))
        torn = self.pile.read_bytes()[:-100]
        self.pile.write_bytes(torn)
        self.assertEqual(self.root(), root)
        self.assertGreater(self.json("fsck")["torn_bytes"], 0)

        self.assertIn("interrupted write", self.bbg("ingest", "-", stdin="a kept").err)
        (saved,) = self.pile.parent.glob("data.pile.torn-*")
        self.assertTrue(torn.endswith(saved.read_bytes()))
        self.assertEqual([row["to"] for row in self.rows("out", "a")], ["b", "kept"])
        self.bbg("fsck", "--replay")

    def test_readers_leave_a_paused_writers_bytes_alone(self):
        with self.pile.open("ab", buffering=0) as writer:
            fcntl.flock(writer, fcntl.LOCK_EX)
            writer.write(self.good[:24] + (5000).to_bytes(8, "little") + b"\1" * 100)
            before = self.pile.read_bytes()
            for command in [*READERS, ["fsck"]]:
                self.bbg(*command)
            self.assertEqual(self.pile.read_bytes(), before)

    def test_a_write_that_the_system_refuses_loses_nothing(self):
        limit = len(self.good) + 200
        refused = subprocess.run(
            [BINARY, "ingest", "-"], input=b"a refused", cwd=self.folder, env=self.env, capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)), check=False,
        )
        self.assertEqual((refused.returncode, refused.stdout), (4, b""))
        self.ingest(("a", "kept"))
        self.assertEqual([row["to"] for row in self.rows("out", "a")], ["b", "kept"])


class Races(PileTest):
    def test_sixteen_ingests_and_their_readers_all_succeed(self):
        processes = []
        for racer in range(16):
            processes.append(self.start("ingest", self.write(f"{racer}.edges", f"a racer-{racer}")))
            processes.append(self.start("prove", "out", "a"))
        for process in processes:
            self.assertEqual((process.communicate()[1], process.returncode), (b"", 0))
        self.assertEqual(len(self.rows("out", "a")), 17)
        self.assertEqual(self.json("fsck", "--replay")["replayed"], 18)


class LonePile(PileTest):
    def test_it_is_read_in_place_with_its_index_elsewhere(self):
        media = self.top / "media"
        media.mkdir()
        shutil.copy(self.pile, media / "copy.pile")
        (media / "copy.pile").chmod(0o444)
        media.chmod(0o555)
        self.addCleanup(media.chmod, 0o755)
        expected = self.bbg("prove", "out", "a").raw
        for env in ({}, {}, {"XDG_CACHE_HOME": ""}):
            self.assertEqual(self.bbg("prove", "out", "a", "--pile", "copy.pile", cwd=media, env=env).raw, expected)
        self.bbg("--pile", media / "copy.pile", "fsck", "--replay")
        self.assertEqual(os.listdir(media), ["copy.pile"])
        self.assertEqual((media / "copy.pile").read_bytes(), self.good)
        self.assertTrue(any((self.top / "cache").rglob("*.state")))


class Collection(PileTest):
    def abandon(self, content):
        self.bbg("switch", "-c", "doomed")
        self.bbg("add", "--blob", self.write("file", content))
        self.bbg("commit", "-m", "A file")
        self.bbg("switch", "main")
        self.assertIn("bbg branch doomed", self.bbg("branch", "-d", "doomed").err)
        return self.json("hash", "file")["hash"]

    def test_it_drops_only_what_no_branch_reaches(self):
        self.bbg("add", "--blob", self.write("kept", b"kept" * 16))
        self.commit_facts({"id": "a", "text": "long " * 20})
        lost = self.abandon(bytes(50_000))
        self.pile.chmod(0o640)
        before = (self.pile.read_bytes(), self.bbg("checkout").raw, self.bbg("prove", "out", "a").raw)
        times = {blob["handle"]: blob["time_ms"] for blob in self.json_lines("pile", "blobs")}

        plan = self.json("gc", "--dry-run")
        self.assertEqual(self.pile.read_bytes(), before[0])
        self.assertEqual(self.json("gc"), plan | {"dry_run": False})
        self.assertEqual((self.pile.stat().st_size, self.pile.stat().st_mode & 0o777), (plan["bytes"], 0o640))
        self.assertGreater(plan["old_bytes"] - plan["bytes"], 50_000)
        self.bbg("pile", "cat", lost, status=2)
        self.assertEqual((self.bbg("checkout").raw, self.bbg("prove", "out", "a").raw), before[1:])
        for blob in self.json_lines("pile", "blobs"):
            self.assertEqual(blob["time_ms"], times[blob["handle"]])
        self.bbg("fsck", "--replay")
        self.assertEqual(self.json("gc")["dropped_blobs"], 0)

    def test_staged_content_outlives_an_abandoned_copy(self):
        handle = self.abandon(b"content")
        self.bbg("add", "--blob", "file")
        self.bbg("gc")
        self.bbg("commit", "-m", "Again")
        self.assertEqual(self.bbg("pile", "cat", handle).raw, b"content")

    def test_it_refuses_a_damaged_pile(self):
        damaged = bytearray(self.good)
        damaged[len(damaged) // 2] ^= 1
        self.pile.write_bytes(damaged)
        self.bbg("gc", status=4)
        self.assertEqual(self.pile.read_bytes(), damaged)
        self.assertEqual(list(self.pile.parent.glob("*.new")), [])

    def test_it_runs_beside_readers_and_writers(self):
        processes = []
        for racer in range(6):
            links = self.write(f"{racer}.edges", f"a racer-{racer}")
            # Through --pile, gc does not queue behind the repository's writers.
            commands = [["ingest", links], ["gc"], ["--pile", self.pile, "gc"], ["prove", "out", "a"], ["log"]]
            processes += [self.start(*command) for command in commands]
        for process in processes:
            self.assertEqual((process.communicate()[1], process.returncode), (b"", 0))
        self.assertEqual(len(self.rows("out", "a")), 7)
        self.bbg("fsck", "--replay")

    def test_an_output_never_replaces_a_pile_in_use(self):
        self.bbg("init", "--bare", self.top / "hub")
        self.bbg("archive", "-o", "lone.new")
        piles = [self.pile, self.top / "hub" / "data.pile", self.folder / "lone.new"]
        before = [pile.read_bytes() for pile in piles]
        for command in (["archive"], ["prove", "out", "a"]):
            for pile in piles:
                self.assertIn("in use", self.bbg("--pile", "lone.new", *command, "-o", pile, status=2).err)
        self.bbg("--pile", "lone.new", "archive", "-o", "lone")
        self.assertEqual([pile.read_bytes() for pile in piles], before)

    def test_archives_that_overlap_leave_a_whole_one(self):
        self.write("large", os.urandom(4 << 20))
        self.bbg("add", "--blob", "large")
        self.bbg("commit", "-m", "Large")
        for process in [self.start("archive", "-o", "all.pile") for _ in range(4)]:
            self.assertEqual((process.communicate()[1], process.returncode), (b"", 0))
        self.bbg("--pile", "all.pile", "fsck")
        self.assertEqual(list(self.folder.glob("bbg-*")), [])

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_it_keeps_the_piles_owners(self):
        os.chown(self.pile, 1234, 4321)
        self.pile.chmod(0o664)
        self.bbg("gc")
        status = self.pile.stat()
        self.assertEqual((status.st_uid, status.st_gid, status.st_mode & 0o777), (1234, 4321, 0o664))

    def test_an_archive_stands_alone(self):
        lost = self.abandon(b"lost")
        self.bbg("switch", "-c", "side")
        self.commit_facts({"id": "a", "text": "long " * 20})
        proof, facts = self.bbg("prove", "facts", "a", "_", "_").raw, self.bbg("checkout").raw
        archive = self.top / "all.pile"
        self.bbg("archive", "-o", archive)
        self.assertEqual(self.bbg("archive", "-o", "-").raw, archive.read_bytes())
        self.bbg("archive", "-o", self.pile, status=2)
        shutil.rmtree(self.folder / ".bbg")

        self.assertEqual(self.json("--pile", archive, "pile", "stat")["branches"], 2)
        self.bbg("--pile", archive, "pile", "cat", lost, status=2)
        self.assertEqual(self.bbg("--pile", archive, "prove", "facts", "a", "_", "_", "--at", "side").raw, proof)
        self.bbg("clone", archive)
        self.assertEqual(self.bbg("-C", "all", "checkout", "side").raw, facts)
