"""Damage to any byte gives the same answer or an error, and `fsck --repair` saves what is left.

BBG_TEST_EVERY_BYTE=1 tries every byte instead of a seeded sample.
"""

import os
import random
import shutil
import struct

from harness import BbgTest

BLOB = bytes.fromhex("1E08B022FF2F47B6EBACF1D68EB35D96")
LONG_TEXT = "a text that is long enough for a blob of its own"
READS = [["root"], ["log", "--json"], ["branch"], ["get", "out", "a"], ["checkout"], ["query", "?[e, v] := *says[e, v]"]]


def records_of(pile):
    """The offset of each header, and the length of its payload, or None for a branch record."""
    offset = 0
    while offset < len(pile):
        length = struct.unpack_from("<Q", pile, offset + 24)[0] if pile.startswith(BLOB, offset) else None
        yield offset, length
        offset += 64 + -(-(length or 0) // 64) * 64


def flipped(content, place):
    return content[:place] + bytes([content[place] ^ 1 << place % 7]) + content[place + 1:]


def some_of(places, count):
    return places if os.environ.get("BBG_TEST_EVERY_BYTE") else random.Random(9).sample(places, count)


class SmallRepository(BbgTest):
    def setUp(self):
        super().setUp()
        self.env["SOURCE_DATE_EPOCH"] = "1700000000"
        self.bbg("init")
        self.ingest(("a", "b"), ("a", "c"))
        self.bbg("branch", "gone")
        self.bbg("branch", "-d", "gone")
        self.commit_facts({"id": "a", "says": LONG_TEXT})
        self.good = self.pile.read_bytes()
        self.answers = [self.bbg(*command).out for command in READS]
        shutil.copytree(self.pile.parent, self.top / "good")

    def damage(self, content, path=None):
        shutil.rmtree(self.pile.parent)
        shutil.copytree(self.top / "good", self.pile.parent)
        (path or self.pile).write_bytes(content)

    def assert_as_before(self):
        self.assertEqual([self.bbg(*command).out for command in READS], self.answers)


class AnyByte(SmallRepository):
    def test_of_the_pile(self):
        branch_ids = [offset + 20 for offset, length in records_of(self.good) if length is None]
        blob_hashes = [offset + 40 for offset, length in records_of(self.good) if length is not None]
        for place in [*some_of(range(len(self.good)), 40), *branch_ids, *blob_hashes]:
            self.damage(flipped(self.good, place))
            for command, answer in zip(READS, self.answers):
                result = self.bbg(*command, status=None)
                with self.subTest(place=place, command=command):
                    self.assertTrue(result.out == answer if result.status == 0 else result.status == 4, result)

    def test_of_the_index(self):
        files = sorted(path for path in (self.pile.parent / "index").rglob("*") if path.is_file())
        places = [(path, content, place) for path in files for content in [path.read_bytes()] for place in range(len(content))]
        for path, content, place in some_of(places, 30):
            self.damage(flipped(content, place), path)
            with self.subTest(file=path.name, place=place):
                self.assert_as_before()


class Repairs(SmallRepository):
    def test_a_sound_pile_is_left_alone(self):
        self.assertNotIn("original", self.json("fsck", "--repair"))
        self.assertEqual(list(self.pile.parent.glob("data.pile*")), [self.pile])

    def test_damage_to_a_header_loses_nothing(self):
        records = list(records_of(self.good))
        # A blob's time is covered by nothing, and matters to nothing.
        places = [offset + i for offset, length in records for i in range(64) if length is None or not 16 <= i < 24]
        branches = [offset + i for offset, length in records if length is None for i in (3, 20, 50)]
        for place in sorted({*some_of(places, 25), *branches, records[0][0] + 24, records[0][0] + 31}):
            with self.subTest(place=place):
                self.damage(flipped(self.good, place))
                report = self.json("fsck", "--repair")
                self.assertEqual([report[key] for key in ("ok", "records", "mended", "lost")], [True, len(records), 1, []])
                self.assertEqual(self.pile.read_bytes(), self.good)
                self.assertEqual((self.folder / report["original"]).read_bytes(), flipped(self.good, place))

    def test_a_lost_blob_is_listed_and_comes_back_from_a_copy(self):
        self.damage(self.good.replace(b"long enough", b"LONG enough"))
        handle = self.bbg("hash", "-", stdin=LONG_TEXT).out.split()[0]
        report = self.json("fsck", "--repair", status=1)
        self.assertEqual(report["lost"], [f"blob {handle} at offset {self.good.index(LONG_TEXT.encode()) - 64}"])
        self.assertRegex(report["problems"][0], f"{handle} of commit .* is missing")
        self.assertEqual(self.bbg("get", "out", "a").out, self.answers[3])
        report = self.json("fsck", "--repair", "--replay", "--from", self.top / "good" / "data.pile")
        self.assertEqual((report["restored"], report["original"][-9:]), (1, "damaged-2"))
        self.assert_as_before()

    def test_a_text_that_is_gone_is_not_shown_as_its_handle(self):
        self.damage(self.good.replace(b"long enough", b"LONG enough"))
        self.bbg("fsck", "--repair", status=1)
        for command in (*READS[-2:], ["checkout", "--format", "succinct"], ["prove", "facts", "a", "_", "_"]):
            with self.subTest(command=command):
                self.assertRegex(self.bbg(*command, status=4).err, "long string [0-9a-f]{64} is missing")

    def test_a_branch_falls_back_when_its_last_commit_is_wiped_out(self):
        older = self.root("--at", "HEAD~1")
        last = list(records_of(self.good))[-3][0]
        self.damage(self.good[:last] + b"\xaa" * (len(self.good) - 64 - last) + self.good[-64:])
        self.bbg("root", status=4)
        result = self.bbg("fsck", "--repair", "--replay", status=1)
        self.assertIn(f"Lost {len(self.good) - 64 - last} bytes at offset {last}\nLost the move of a branch", result.out)
        self.assertEqual(self.root(), older)
        self.ingest(("c", "d"))
        self.bbg("fsck", "--replay")

    def test_a_pile_inside_a_damaged_blob_stays_out(self):
        self.bbg("init", self.top / "inner")
        self.bbg("branch", "intruder", cwd=self.top / "inner")
        inner = (self.top / "inner" / ".bbg" / "data.pile").read_bytes()
        self.bbg("add", "--blob", self.write("inner.pile", inner))
        self.bbg("commit", "-m", "A pile")
        pile = self.pile.read_bytes()
        self.pile.write_bytes(flipped(pile, pile.index(inner) + 70))
        self.assertEqual(len(self.json("fsck", "--repair", status=1)["lost"]), 1)
        self.assertNotIn("intruder", self.bbg("branch").out)

    def test_a_lone_pile_is_repaired_into_another_file(self):
        lone = self.write("lone.pile", flipped(self.good, 3))
        self.assertIn("-o", self.bbg("--pile", lone, "fsck", "--repair", status=2).err)
        self.bbg("--pile", lone, "fsck", "--repair", "-o", self.pile, status=2)
        self.bbg("--pile", lone, "fsck", "--repair", "-o", "new.pile")
        self.assertEqual(((self.folder / "new.pile").read_bytes(), lone.read_bytes()), (self.good, flipped(self.good, 3)))
