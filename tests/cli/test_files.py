"""Files: storing, sampling, repairing, proving fraud and reclaiming."""

import math
import os
import random
import shutil
import subprocess
import uuid

from network import NetworkTest, Reply
from reference.hashes import H
from reference.tree import tree_hash

FULL_SQUARE = 64 * 64 * 4088
PRIME = 2**64 - 2**32 + 1


def noise(size, seed=1):
    return random.Random(seed).randbytes(size)


class FileTest(NetworkTest):
    suite = "blake3"

    def setUp(self):
        super().setUp()
        self.bbg("init", "--hash", self.suite)
        self.content = noise(60_000)  # 4 by 4 shares, extended to 8 by 8.

    def put(self, content=None, **options):
        return self.json("file", "put", "-", stdin=self.content if content is None else content, **options)["cid"]

    def get(self, cid, *args, **options):
        return self.bbg("file", "get", cid, *args, **options).raw

    def clone(self, url, *options):
        folder = self.top / uuid.uuid4().hex
        self.bbg("clone", url, folder, *options)
        return folder

    def shares(self, square=0, folder=None):
        [path] = ((folder or self.folder) / ".bbg/shares").glob(f"1-*/{square}.shares")
        return path

    def lose(self, places, folder=None):
        data = bytearray(self.shares(folder=folder).read_bytes())
        for place in places:
            data[place * len(data) // 64 + place * 31] ^= 1
        self.shares(folder=folder).write_bytes(data)

    def damage_pile(self, *pieces):
        data = bytearray(self.pile.read_bytes())
        for piece in pieces:
            data[data.rindex(piece)] ^= 1
        self.pile.write_bytes(data)

    def damage_content(self):
        self.damage_pile(*(self.content[at : at + 32] for at in range(1000, 60_000, 15_000)))

    def drop_blob(self, piece):
        """Cuts the record that holds `piece` out of the pile."""
        data = self.pile.read_bytes()
        start = data.rindex(bytes.fromhex("1E08B022FF2F47B6EBACF1D68EB35D96"), 0, data.index(piece))
        length = int.from_bytes(data[start + 24 : start + 32], "little")
        self.pile.write_bytes(data[:start] + data[start + 64 + length + -length % 64 :])

    def forge(self, lie):
        subprocess.run([os.environ["BBG_FORGE_FILE"], self.folder, self.write("forged", self.content), lie], check=True)
        return self.json("file", "list")["cid"]

    def holds_content(self, folder):
        return any(self.content[100:132] in path.read_bytes() for path in folder.rglob("*") if path.is_file())


# The smallest loss that is fatal: where 5 rows cross 5 columns.
BLOCK = [row * 8 + column for row in (0, 1, 3, 4, 7) for column in (0, 2, 3, 5, 6)]


class EitherSuite:
    def test_content_comes_back_by_its_hash(self):
        for content in (b"", b"hello", b"\xff" * 4089, self.content):
            cid = self.put(content)
            self.assertEqual(self.bbg("hash", "--hash", self.suite, "-", stdin=content).out.split()[0], cid)
            self.assertEqual(self.get(cid), content)
            self.assertEqual(self.json("file", "audit", f"cid:{cid}")["result"], "ok")
        self.assertEqual(self.get("hello"), b"hello")
        self.assertEqual(sorted(file["size"] for file in self.json_lines("file", "list")), [0, 5, 4089, 60_000])

    def test_gc_archive_and_clone_keep_a_file_that_only_a_batch_mentions(self):
        cid = self.put()
        shutil.rmtree(self.folder / ".bbg/index")
        self.assertEqual(self.json("gc")["dropped_extensions"], 0)
        self.assertEqual(self.get(cid), self.content)
        self.bbg("archive", "-o", "copy.pile")
        self.assertLess((self.folder / "copy.pile").stat().st_size, len(self.content) + 10_000)
        self.assertTrue(self.json("--pile", "copy.pile", "file", "sample", cid)["available"])

        clone = self.clone("copy.pile")
        self.assertEqual(self.get(cid, cwd=clone), self.content)
        self.assertIn("made from the pile", self.bbg("file", "sample", cid, cwd=clone).err)
        self.assertEqual(self.shares(folder=clone).read_bytes(), self.shares().read_bytes())
        self.bbg("fsck", "--replay", cwd=clone)

    def test_a_loss_below_the_bound_is_seen_and_repaired(self):
        cid = self.put()
        whole = self.shares().read_bytes()
        self.lose(BLOCK[1:])
        self.damage_content()
        for _ in range(2):
            report = self.json("file", "sample", cid, "-n", 64, status=1)
            self.assertEqual((report["missing"], report["confidence"]), (24, None))
        self.assertIn("bbg file repair", self.bbg("file", "get", cid, status=4).err)
        self.bbg("gc", status=4)

        report = self.json("file", "repair", cid)
        self.assertEqual((report["restored_shares"], report["restored_blobs"]), (24, 4))
        self.assertEqual(self.shares().read_bytes(), whole)
        self.assertEqual(self.get(cid), self.content)
        self.bbg("gc")
        self.bbg("fsck", "--replay")

    def test_a_wrong_encoding_is_proved_to_someone_with_only_the_root(self):
        cid = self.forge("share")
        root = self.root()
        self.assertEqual(self.json("file", "repair", cid, status=1)["result"], "fraud")
        light = self.clone(self.serve(self.folder), "--light", "--root", root)
        proof = self.top / "fraud"
        self.assertEqual(self.json("file", "audit", cid, "-o", proof, cwd=light, status=1)["result"], "fraud")

        found = self.json("file", "verify", proof, "--root", root, cwd=self.top)
        self.assertEqual((found["cid"], found["line"], found["root"]), (cid, "row 1", root))
        self.bbg("file", "verify", proof, "--root", self.root("--at", "HEAD~1"), status=1)
        good = proof.read_bytes()
        changed = [good[:at] + bytes([good[at] ^ 1]) + good[at + 1 :] for at in range(0, len(good), 401)]
        for bad in [b"", good[:-1], good + b"\0", *changed]:
            self.bbg("file", "verify", "-", "--root", root, stdin=bad, status=1)

    def test_reclaimed_content_is_gone_and_history_still_works(self):
        cid = self.put()
        old = self.root()
        self.bbg("branch", "keeper")
        self.assertEqual(self.json("file", "reclaim")["files"], [cid])
        self.bbg("file", "get", cid, status=2)
        self.bbg("gc")
        self.assertEqual(self.get(cid, "--at", "keeper"), self.content)

        self.bbg("branch", "-d", "keeper")
        self.assertEqual(self.json("gc", "--dry-run")["dropped_extensions"], 1)
        self.assertTrue(self.holds_content(self.folder / ".bbg/shares"))
        self.bbg("gc")
        self.assertFalse(self.holds_content(self.folder))
        self.bbg("file", "get", cid, "--at", old, status=4)
        self.bbg("fsck", "--replay")

        self.bbg("init", "--bare", self.top / "hub")
        self.bbg("remote", "add", "origin", self.top / "hub")
        self.bbg("push")
        self.bbg("archive", "-o", "copy.pile")
        for url in ("copy.pile", self.top / "hub"):
            proof = self.bbg("prove", "file", f"cid:{cid}", "--at", old, cwd=self.clone(url)).raw
            [row] = self.json("verify", "-", "file", f"cid:{cid}", "--root", old, stdin=proof)["rows"]
            self.assertEqual(row["size"], len(self.content))


class Hemera(EitherSuite, FileTest):
    suite = "hemera"


class Blake3(EitherSuite, FileTest):
    def test_the_commitment_is_the_documented_one(self):
        content = b"\xff" * 8 + noise(4085)
        k, words, w = 2, 128, pow(7, (PRIME - 1) // 4, PRIME)

        def pack(piece):
            values = [int.from_bytes(piece[at : at + 8], "little") for at in range(0, words * 8, 8)]
            mask = next(m for m in range(512) if all(value >> 32 ^ m != 0xFFFFFFFF for value in values))
            return [value ^ mask << 32 for value in values] + [mask]

        def extend(first, second):
            """The straight line through them, at 1 and -1."""
            half = pow(2, -1, PRIME)
            parity = ([(a + b + (a - b) * x) * half % PRIME for a, b in zip(first, second)] for x in (w, w**3))
            return [first, second, *parity]

        def root_of(items):
            return tree_hash({i.to_bytes(8, "big"): item for i, item in enumerate(items)})

        shares = [pack(content[at : at + words * 8]) for at in range(0, k * k * words * 8, words * 8)]
        columns = [extend(*pair) for pair in zip(extend(*shares[:k]), extend(*shares[k:]))]
        columns = [[H(16, b"".join(e.to_bytes(8, "little") for e in share)) for share in line] for line in columns]
        self.put(content)
        expected = root_of([b"".join(map(root_of, [*zip(*columns), *columns]))])
        self.assertEqual(self.json("file", "list")["shares_root"], expected.hex())

    def test_a_file_of_several_squares(self):
        self.content = noise(FULL_SQUARE + 5000)
        cid = self.put()
        report = self.json("file", "sample", cid, "-n", 17)
        self.assertEqual((report["squares"], report["samples"]), (2, 17 + 16))
        missed = math.prod(1 - 65**2 / (128**2 - i) for i in range(17))
        self.assertTrue(0 <= 1 - missed - report["confidence"] < 2e-10)

        whole = self.shares().read_bytes()
        self.shares().write_bytes(bytes(len(whole) // 2) + whole[len(whole) // 2 :])
        self.shares(1).unlink()
        self.damage_pile(self.content[:32])
        self.bbg("file", "sample", cid, status=1)
        report = self.json("file", "repair", cid)
        self.assertEqual((report["restored_shares"], report["restored_blobs"]), (8192 + 16, 1))
        self.assertTrue(self.shares().read_bytes() == whole)
        self.bbg("file", "get", cid, "-o", "out")
        self.assertTrue((self.folder / "out").read_bytes() == self.content)

    def test_a_fatal_loss_changes_nothing_until_another_copy_helps(self):
        cid = self.put()
        clone = self.clone(self.folder)
        self.lose(BLOCK)
        self.damage_content()
        before = self.shares().read_bytes(), self.pile.read_bytes()
        report = self.json("file", "repair", cid, status=1)
        self.assertEqual((report["result"], report["lost_squares"]), ("unrecoverable", [0]))
        self.assertEqual((self.shares().read_bytes(), self.pile.read_bytes()), before)
        self.bbg("file", "get", cid, "-o", self.write("out", "precious"), status=4)
        self.assertEqual((self.folder / "out").read_text(), "precious")

        self.assertEqual(self.json("file", "repair", cid, "--from", clone)["restored_shares"], 25)
        self.assertEqual(self.get(cid), self.content)

    def test_the_roots_of_the_lines_survive_in_either_place(self):
        cid = self.put()
        self.shares().with_suffix(".roots").unlink()
        self.assertEqual(self.json("file", "sample", cid, status=1)["missing"], 30)
        self.bbg("file", "repair", cid)
        self.damage_pile(b"bbg-file-body")
        self.assertEqual(self.json("file", "repair", cid)["restored_blobs"], 1)
        self.assertEqual(self.get(cid), self.content)

    def test_missing_content_is_noticed_and_putting_again_restores_it(self):
        cid = self.put()
        root = self.root()
        self.bbg("init", "--bare", self.top / "hub")
        self.bbg("remote", "add", "origin", self.top / "hub")
        for piece in (b"bbg-file-body", self.content[20_000:20_032]):
            self.drop_blob(piece)
            self.assertIn(cid, self.bbg("fsck", status=1).out)
            self.assertIn(cid, self.bbg("clone", self.folder, self.top / "clone", status=4).err)
            self.assertIn(cid, self.bbg("push", status=4).err)
            self.assertFalse(self.json("file", "put", "-", stdin=self.content)["new"])
            self.assert_intact(self.folder, root)

    def test_a_reclaim_that_a_merge_skips_does_not_block_pushing(self):
        hub, other = self.top / "hub", self.top / "other"
        self.bbg("init", "--bare", hub)
        self.bbg("remote", "add", "origin", hub)
        self.bbg("push")
        self.bbg("clone", hub, other)
        cid = self.put()
        self.bbg("file", "reclaim")
        self.bbg("gc")
        self.bbg("link", "index", f"cid:{cid}", cwd=other)
        self.bbg("push", cwd=other)
        self.bbg("pull", "--skip-conflicts")
        self.assertIn("reclaimed", self.bbg("push").err)

    def test_content_under_a_false_id_is_refused(self):
        cid = self.forge("cid")
        self.bbg("file", "get", cid, "-o", "out", status=4)
        self.assertFalse((self.folder / "out").exists())
        self.assertEqual(self.json("file", "audit", cid, status=1)["result"], "other-content")
        self.bbg("fsck", "--replay", status=1)
        self.assertIn("not that file's", self.bbg("clone", self.folder, self.top / "clone", status=4).err)

    def test_a_signal_cannot_list_a_file_that_is_not_there(self):
        clone = self.clone(self.folder)
        self.forge("share")
        self.assertIn("not here", self.bbg("ingest", self.folder / ".bbg/forged.signal", cwd=clone, status=2).err)

    def test_a_full_clone_proves_a_wrong_encoding_with_its_origins_shares(self):
        cid = self.forge("share")
        clone = self.clone(self.folder)
        self.bbg("file", "sample", cid, cwd=clone, status=1)
        self.bbg("file", "audit", cid, "--from", "origin", "-o", "fraud", cwd=clone, status=1)
        self.bbg("file", "verify", clone / "fraud", "--root", self.root())

    def test_only_the_publisher_reclaims_and_only_without_axons(self):
        linked, free = self.put(), self.put(b"free")
        self.ingest(("report", f"cid:{linked}"))
        root = self.root()
        self.bbg("key", "new", "other")
        self.assertEqual(self.json("--key", "other", "file", "reclaim")["files"], [])
        self.assertIn("another key", self.bbg("--key", "other", "file", "reclaim", free, status=2).err)
        self.assertIn("axon", self.bbg("file", "reclaim", free, linked, status=2).err)
        self.assertEqual(self.json("file", "reclaim", "--dry-run")["files"], [free])
        self.assertEqual(self.root(), root)
        self.bbg("file", "reclaim", "free")
        self.assertEqual(self.json("file", "list")["cid"], linked)

    def test_a_branch_from_before_a_reclaim(self):
        cid = self.put()
        clone = self.clone(self.folder)
        self.bbg("file", "reclaim", cwd=clone)
        self.bbg("remote", "add", "other", clone)
        self.bbg("pull", "other")
        self.bbg("gc")
        self.assertFalse(self.holds_content(self.folder))

        self.bbg("branch", "revived", "HEAD~1")
        self.assertIn(cid, self.bbg("fsck", status=1).out)
        self.assertIn("was reclaimed", self.bbg("clone", self.folder, self.top / "again").err)

    def test_content_arrives_again_with_a_branch_that_still_lists_it(self):
        cid = self.put()
        self.bbg("file", "reclaim")
        clone = self.clone(self.folder)
        self.assertFalse(self.holds_content(clone))
        self.bbg("branch", "old", "HEAD~1")
        self.bbg("fetch", cwd=clone)
        self.assertEqual(self.get(cid, "--at", "origin/old", cwd=clone), self.content)

    def test_a_server_is_sampled_and_read_from_a_light_clone(self):
        cid = self.put()
        self.bbg("init", "--bare", self.top / "hub")
        proxy = self.proxy_to(self.serve(self.top / "hub"))
        self.bbg("remote", "add", "origin", proxy.url)
        self.assertEqual(self.json("file", "sample", cid, "--from", "origin", status=1)["missing"], 30)
        self.bbg("push", "--token-file", self.token_file)
        self.assertEqual(self.get(cid, cwd=self.clone(proxy.url)), self.content)

        light = self.clone(proxy.url, "--light", "--root", self.root())
        self.assertEqual(self.get(cid, cwd=light), self.content)
        proxy.be_honest()
        for _ in range(2):
            self.assertEqual(self.json("file", "sample", cid, "-n", 40, cwd=light)["confidence"], 1)
        self.assertEqual(len({request.body for request in proxy.requests if "/shares" in request.target}), 2)

        for lie in (lambda body: body[:-1] + bytes([body[-1] ^ 1]), lambda body: body[:100], lambda body: b""):
            proxy.intercept("POST", "/shares", lambda request, lie=lie: Reply(200, lie(proxy.forward(request).body)))
            self.bbg("file", "sample", cid, cwd=light, status=1)
        self.bbg("file", "get", cid, cwd=light, status=1)

    def test_a_bucket_carries_content_once(self):
        self.use_cloud("BBG_TEST_S3")
        url = f"s3://bbg-test/{uuid.uuid4().hex}"
        self.bbg("remote", "add", "origin", url)
        cid = self.put()
        self.bbg("push")
        self.put(b"more")
        self.assertLess(self.json("push")["bytes"], 10_000)
        self.assertEqual(self.get(cid, cwd=self.clone(url)), self.content)
        self.assertIn("no shares", self.bbg("file", "sample", cid, "--from", "origin", status=2).err)

    def test_bad_usage(self):
        cid = self.put()
        before = self.pile.read_bytes()
        for words in (
            ["put", "missing"],
            ["put", "."],
            ["get", "0" * 64],
            ["get", cid, "--json"],
            ["get", cid, "-o", self.pile],
            ["get", cid, "-o", "."],
            ["sample", cid, "-n", "0"],
            ["sample", cid, "--from", "nowhere"],
            ["reclaim", "unknown"],
            ["verify", self.pile],
        ):
            self.bbg("file", *words, status=2)
        self.assertEqual(self.pile.read_bytes(), before)
