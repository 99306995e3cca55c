"""Writes vectors/v1. Usage, from tests/: python3 -m vectors.make BBG

A proof that is already there is kept as it is, so running this again only adds vectors, and brings the reasons and
the counts of steps and memory up to date. It stops if bbg does not give the verdict that a vector is meant to have.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from reference.commits import read_branches
from reference.edits import Edit
from reference.encoding import present, varint
from reference.history import History
from reference.history_proofs import changes_hint
from reference.pile import Pile
from reference.transition import TransitionHint

from . import forgeries, lies
from .forgeries import Parts
from .queries import FACTS, GROWING_QUERIES, LINKS, QUERIES

PROJECT = Path(__file__).resolve().parents[2]
FOLDER = PROJECT / "vectors" / "v1"
SUITES = ("blake3", "hemera")
OTHER_SEED = bytes.fromhex("0badcafe" * 8)
OTHER_HASH = "11" * 32

Options = dict[str, str]


class Maker:
    """Prints the vectors of one hash suite, a line apiece."""

    def __init__(self, binary: str, suite: str, scratch: Path) -> None:
        self.binary = binary
        self.suite = suite
        self.scratch = scratch / "fixture"
        shutil.copytree(PROJECT / "tests/fixtures/v1" / suite, self.scratch)
        for key in self.scratch.glob("config/bbg/keys/*"):
            key.chmod(0o600)
        (FOLDER / suite).mkdir(parents=True, exist_ok=True)
        self.claims: dict[str, Sequence[str]] = {}

    def run(self, *words: str, stdin: bytes = b"") -> "subprocess.CompletedProcess[bytes]":
        environment = {"XDG_CONFIG_HOME": str(self.scratch / "config"), "XDG_CACHE_HOME": str(self.scratch / "cache"),
                       "SOURCE_DATE_EPOCH": "1710000000"}
        return subprocess.run([self.binary, "--key", "throwaway-1", *words], input=stdin, cwd=self.scratch / "packages",
                              env=environment, capture_output=True, check=False)

    def output(self, *words: str, stdin: bytes = b"") -> bytes:
        done = self.run(*words, stdin=stdin)
        if done.returncode != 0:
            sys.exit(f"bbg {' '.join(words)}: {done.stderr.decode()}")
        return done.stdout

    def path(self, proof: str) -> Path:
        return FOLDER / self.suite / f"{proof}.proof"

    def parts(self, proof: str) -> Parts:
        return Parts.of(self.path(proof).read_bytes())

    def keep(self, proof: str, claim: Sequence[str], content: bytes) -> None:
        self.claims[proof] = claim
        if not self.path(proof).exists():
            self.path(proof).write_bytes(content)

    def by_root(self, proof: str) -> Options:
        return {"root": self.parts(proof).checkpoint.root().hex()}

    def by_key(self, proof: str) -> Options:
        parts = self.parts(proof)
        return {"trust": parts.signed_head().public_key.hex(), "repo": parts.checkpoint.genesis_id.hex()}

    def verify(self, proof: str, claim: Sequence[str], options: Options) -> "subprocess.CompletedProcess[bytes]":
        flags = [f"--{name}={value}" for name, value in options.items()]
        return self.run("verify", "--json", *flags, "--", "-", *claim, stdin=self.path(proof).read_bytes())

    def add(self, name: str, about: str, proof: str, options: Options, verdict: str,
            claim: Sequence[str] | None = None, counts: bool = False) -> None:
        claim = self.claims[proof] if claim is None else claim
        done = self.verify(proof, claim, options)
        if done.returncode != {"verified": 0, "refused": 1}[verdict]:
            sys.exit(f"{self.suite}/{name} is not {verdict}: {done.stderr.decode()}")
        fields: dict[str, object] = {"name": f"{self.suite}/{name}", "about": about, "proof": f"{self.suite}/{proof}.proof",
                                     "claim": claim, "options": options, "verdict": verdict}
        if counts:
            fields["depends_on_counts"] = True
        # The answer is copied as text, which keeps its numbers as they are written.
        reason = done.stderr.decode().strip().partition(" is refused: ")[2]
        last = f'"answer": {done.stdout.decode().strip()}' if verdict == "verified" else f'"reason": {json.dumps(reason)}'
        print(f"{json.dumps(fields)[:-1]}, {last}}}")

    def add_proved(self, name: str, about: str, claim: Sequence[str], *flags: str) -> None:
        self.keep(name, claim, self.output("prove", *flags, "--", *claim))
        self.add(name, about, name, self.by_root(name), "verified")

    def add_forged(self, name: str, about: str, honest: str, forged: Parts | bytes, claim: Sequence[str] | None = None,
                   options: Options | None = None) -> None:
        self.keep(name, self.claims[honest] if claim is None else claim, forged if isinstance(forged, bytes) else forged.encode())
        self.add(name, about, name, options or self.by_root(honest), "refused")


def add_every_claim(maker: Maker) -> None:
    add_stored_proofs(maker, maker.scratch)


def add_stored_proofs(maker: Maker, fixture: Path) -> None:
    for entry in json.loads((fixture / "expected.json").read_text())["proofs"]:
        name, claim = Path(entry["file"]).stem, entry["claim"]
        maker.keep(name, claim, (fixture / entry["file"]).read_bytes())
        parts, root = maker.parts(name), maker.by_root(name)
        maker.add(name, "An honest proof, under its root", name, root, "verified")
        maker.add(f"{name}-by-key", "An honest proof, under the key that signed its root", name, maker.by_key(name), "verified")
        maker.add(f"{name}-other-root", "Another root is trusted", name, {"root": OTHER_HASH}, "refused")
        if name in (claim[0], "edgeset-particle", "transition-removal"):
            maker.add_forged(f"{name}-changed-witness", "A value or hash in a witness is changed", name,
                             forgeries.change_witness(parts))
            if claim[0] not in ("transition", "edgeset", "edge", "cross-index"):
                maker.add_forged(f"{name}-hidden-leaf", "A leaf that is needed is replaced by its hash", name,
                                 forgeries.hide_leaf(parts))


def add_other_questions(maker: Maker) -> None:
    root = maker.by_root("in")
    maker.add("no-claim", "With no words, the proof chooses the claim", "in", root, "verified", claim=[])
    cid = maker.output("hash", "--hash", maker.suite, stdin=b"libc6")[:64].decode()
    maker.add("by-cid", "A particle's cid asks the same as its text", "in", root, "verified", claim=["in", f"cid:{cid}"])
    query = maker.claims["query"]
    for name, proof, claim in [("node", "in", ["in", "curl"]), ("kind", "in", ["out", "libc6"]),
                               ("parameter", "query", [*query[:2], 'lib="curl"']),
                               ("commit", "transition", ["transition", OTHER_HASH])]:
        maker.add(f"other-{name}", f"The question has another {name}", proof, root, "refused", claim=claim)
    maker.add("other-date", "A date is compared as the hour that it starts", "time", root, "refused",
              claim=["time", "hours", "2023-11-01T01:00:00Z", "2023-12-01"])
    maker.add("zero-root", "The trusted root is all zeros", "absent", {"root": "00" * 32}, "refused")
    maker.add("earlier-root", "The root of an earlier commit is trusted", "in", maker.by_root("edge"), "refused")
    maker.add("too-little-security", "A proof of 100 bits, where 128 are asked for", "edge-opened",
              maker.by_root("edge-opened") | {"security": "128"}, "refused")
    maker.keep("edge-128", maker.claims["edge"], maker.output("prove", "--security", "128", *maker.claims["edge"]))
    maker.add("edge-128", "A proof of 128 bits", "edge-128", maker.by_root("edge-128") | {"security": "128"}, "verified")


def add_trust(maker: Maker) -> None:
    parts, key = maker.parts("in"), maker.by_key("in")
    t, head = parts.checkpoint.t, parts.signed_head()
    maker.add("new-enough", "The root's t is the lowest that is taken", "in", key | {"min-t": str(t)}, "verified")
    for name, about, changed in [("too-old", "The root's t is too low", {"min-t": str(t + 1)}),
                                 ("far-too-old", "The lowest t does not fit 32 bits", {"min-t": str(2**32)}),
                                 ("other-key", "Another key is trusted", {"trust": OTHER_HASH}),
                                 ("other-repository", "The key signed it for another repository", {"repo": OTHER_HASH}),
                                 ("other-branch", "The key signed it for another branch", {"branch": "side"})]:
        maker.add(name, about, "in", key | changed, "refused")

    maker.keep("unsigned", maker.claims["in"], replace(parts, head=None).encode())
    maker.add("unsigned", "A root needs no signed head", "unsigned", maker.by_root("in"), "verified")
    maker.add("unsigned-by-key", "A key needs a signed head", "unsigned", key, "refused")
    maker.keep("side-branch", maker.claims["in"], forgeries.sign(parts, OTHER_SEED, "side").encode())
    side = maker.by_key("side-branch")
    maker.add("side-branch", "Signed for the branch that is asked for", "side-branch", side | {"branch": "side"}, "verified")
    maker.add("side-branch-for-main", "The branch is main unless another is named", "side-branch", side, "refused")

    maker.add_forged("renamed-branch", "The branch is not the one that was signed", "in",
                     replace(parts, head=replace(head, branch="side")), options=key | {"branch": "side"})
    maker.add_forged("raised-t", "The checkpoint's t is raised, to pass for new", "in",
                     replace(parts, checkpoint=replace(parts.checkpoint, t=t + 1)), options=key)
    maker.add_forged("bad-signature", "A signature is checked even when a root is trusted", "in",
                     replace(parts, head=replace(head, signature=forgeries.flip(head.signature, 0))))
    maker.add_forged("unreduced-signature", "The group's order is added to the signature's scalar", "in",
                     forgeries.add_order_to_signature(parts), options=key)
    neutral = forgeries.sign_with_neutral_point(parts)
    maker.add_forged("small-order-key", "The key is the neutral point, for which anyone can sign", "in", neutral,
                     options=key | {"trust": neutral.signed_head().public_key.hex()})


def add_forged_answers(maker: Maker) -> None:
    edges, query, facts = maker.parts("edges-only"), maker.parts("query"), maker.parts("facts")
    maker.add_forged("dropped-row", "A leaf is cut out, which leaves the witness of a tree without it", "edges-only",
                     forgeries.change_first_leaf(edges, lambda _: None))
    maker.add_forged("no-witness", "An empty proof is offered for an empty answer", "in",
                     replace(edges, witnesses=[], texts=[]))
    for name, about, honest, forged, claim in [
        ("borrowed-absence", "The witness that one node has no links is offered for a node that has", "absent",
         maker.parts("absent"), ["out", "git"]),
        ("extra-node", "The witness shows a leaf that the claim does not need", "out",
         replace(maker.parts("out"), witnesses=maker.parts("out").witnesses[1:], texts=[]), ["axon", "git", "curl"]),
    ]:
        maker.add_forged(name, about, honest, forgeries.relabel(forged, *claim, edges_only=True), claim)
    maker.add_forged("extra-witness", "It has a witness that the claim does not need", "edges-only",
                     replace(edges, witnesses=sorted(edges.witnesses + maker.parts("ledger").witnesses)))
    maker.add_forged("extra-text", "It has a text that the claim does not need", "ledger",
                     replace(maker.parts("ledger"), texts=[b"spare"]))
    maker.add_forged("missing-text", "A node's name is withheld", "edges-only", replace(edges, texts=edges.texts[1:]))
    maker.add_forged("missing-string", "A fact's long value is withheld", "facts", replace(facts, strings=facts.strings[1:]))
    maker.add_forged("denied-history", "An ancestor's position is withheld, to deny it", "history",
                     replace(maker.parts("history"), hint=b""))
    maker.add_forged("empty-plan", "The query's plan lacks its steps", "query", replace(query, hint=bytes([1, 0, 0])))
    maker.add_forged("changed-commit", "The commit is changed, and the hint's checksum mended", "transition",
                     forgeries.change_transition(maker.parts("transition"), 40))
    maker.add_forged("changed-batch", "The batch is changed, and the hint's checksum mended", "transition",
                     forgeries.change_transition(maker.parts("transition"), -20))
    for honest in ["edgeset-particle", "edge", "cross-index"] + ["edge-opened"] * (maker.suite == "blake3"):
        parts = maker.parts(honest)
        maker.add_forged(f"{honest}-changed-hint", "A byte in the middle of the hint is changed", honest,
                         replace(parts, hint=forgeries.flip(parts.hint, len(parts.hint) // 2)))


def add_changing_data(maker: Maker) -> None:
    fixture = PROJECT / "tests/fixtures/rules-2" / maker.suite
    add_stored_proofs(maker, fixture)
    add_false_changes(maker, History(Pile((fixture / "packages/.bbg/data.pile").read_bytes())))
    maker.add("changes-other-start", "The question has another old root", "changes", maker.by_root("changes"), "refused",
              claim=maker.claims["changes-since-rules-1"])
    maker.add("changes-edges-only-for-all", "A proof that leaves out weights does not answer for all changes",
              "changes-edges-only",
              maker.by_root("changes"), "refused", claim=maker.claims["changes"])
    maker.add_forged("changes-denied", "An empty proof is offered, to say that nothing changed", "changes",
                     replace(maker.parts("changes"), hint=b"", witnesses=[], texts=[], strings=[]))

    honest = "transition-removal"
    parts = maker.parts(honest)
    hint = TransitionHint.of(parts.hint)
    [edit] = hint.edits
    for name, about, forged in [
        ("as-version-1", "A transition under rules 2 has version 2", replace(parts, version=1)),
        ("withheld", "The long string that it adds is withheld", replace(parts, strings=[])),
        *((name, about, replace(parts, hint=replace(hint, edits=[false]).encode())) for name, about, false in [
            ("hidden", "One of its removals is left out", replace(edit, removed=edit.removed[1:])),
            ("backwards", "It removes what it should add, and adds what it should remove",
             Edit(edit.graph, edit.removed, edit.added)),
            ("other-graph", "Its edits are said to be of another graph", replace(edit, graph="other")),
        ]),
    ]:
        maker.add_forged(f"{honest}-{name}", about, honest, forged)


def add_false_changes(maker: Maker, history: History) -> None:
    heads = {name: present(branch.head, "a branch is empty") for name, branch in read_branches(history.pile).items()}
    states = {state.checkpoint().root().hex(): state for state in map(history.state, history.ancestors(heads["main"]))}
    new = history.state(heads["main"])
    for honest, edges_only in (("changes", False), ("changes-edges-only", True)):
        proofs = dict(lies.false_changes(history, states[maker.claims[honest][1]], new, edges_only))
        for name, proof in sorted(proofs.items()):
            maker.add_forged(f"{honest}-{name}", lies.ABOUT[name], honest, proof.encode())
    stranger = lies.prove_hint(history, new, changes_hint(history.state(heads["side"]), new, False))
    maker.add_forged("changes-no-ancestor", "The differences are true, but the old root is not an ancestor", "changes",
                     stranger.encode(), ["changes", *stranger.claim.arguments])


def add_malformed(maker: Maker) -> None:
    whole, start = maker.path("ledger").read_bytes(), maker.parts("ledger").up_to_witnesses()
    for name, about, content in [
        ("empty-file", "There are no bytes", b""),
        ("cut-short", "The last byte is missing", whole[:-1]),
        ("trailing-byte", "A byte follows the proof", whole + b"\0"),
        ("later-version", "The version of the format is 255", whole[:9] + b"\xff" + whole[10:]),
        ("long-varint", "A count is not in its shortest form", whole[:-1] + b"\x80\0"),
        ("huge-count", "It declares 2^60 witnesses", start + varint(2**60)),
        ("huge-size", "It declares a claim of 2^60 bytes", whole[:10] + varint(2**60) + whole[11:40]),
        ("count-past-32-bits", "A count is right in its low 32 bits", whole[:-1] + varint(2**32)),
        ("size-past-32-bits", "A size is right in its low 32 bits", whole[:10] + varint(2**32 + whole[10]) + whole[11:]),
    ]:
        maker.add_forged(name, about, "ledger", content)
    for name, about, text in [
        ("faulty-query", "The query divides by zero", "?[x] := x = 5 % 0"),
        ("overflowing-query", "An integer overflows", "?[x] := x = 9223372036854775807 + 1"),
        ("underflowing-text", "A text is too small for a float", "?[x] := x = to_float('2.4703282292062327e-324')"),
        ("overflowing-text", "A text is too large for a float", "?[x] := x = to_float('1.7976931348623159e308')"),
        ("too-deep-query", "The query is nested 2,000 deep", "?[x] := x = " + "(" * 2000 + "1" + ")" * 2000),
    ]:
        empty = replace(maker.parts("ledger"), hint=bytes([1, 0, 0]), witnesses=[])
        maker.add_forged(name, about, "ledger", forgeries.relabel(empty, "query", text), claim=[])


def least(passes: Callable[[int], bool]) -> int:
    high = 1
    while not passes(high):
        high *= 4
    return bisect_left(range(high), True, key=passes)


def add_least_limit(maker: Maker, proof: str, limit: str) -> None:
    root = maker.by_root(proof)
    needed = least(lambda n: maker.verify(proof, [], root | {limit: str(n)}).returncode == 0)
    for name, about, value, verdict in [("least", "The lowest limit that passes", needed, "verified"),
                                        ("past", "The limit is one too low", needed - 1, "refused")]:
        maker.add(f"{proof}-{name}-{limit}", about, proof, root | {limit: str(value)}, verdict, counts=True)


def add_long_strings(maker: Maker) -> None:
    honest = "transition-long-strings"
    maker.add_proved(honest, "A proof of version 2, which holds its commit's long strings", ["transition", "HEAD"])
    parts = maker.parts(honest)
    maker.add_forged(f"{honest}-withheld", "One of the strings is withheld", honest, replace(parts, strings=parts.strings[1:]))
    maker.add_forged(f"{honest}-as-version-1", "Version 1 has no strings in a transition", honest, replace(parts, version=1))


def add_queries(maker: Maker) -> None:
    maker.output("add", "-", stdin=FACTS.encode())
    maker.output("commit", "-m", "Add awkward values")
    add_long_strings(maker)
    maker.output("ingest", "-", stdin=json.dumps(LINKS).encode())
    maker.add_proved("exact-numbers", "Numbers that a float would round", ["facts", "numbers", "_", "_"])
    maker.add_proved("awkward-text", "Markup, quotes and invisible characters",
                     ["facts", "<img src=x onerror=alert(1)>", "it's", "_"])
    cid = maker.output("hash", "--hash", maker.suite, stdin=b"nul\0name")[:64].decode()
    maker.add_proved("nul-in-name", "The node's name holds NUL", ["out", f"cid:{cid}"])
    maker.add_proved("unrelated-history", "The root did not grow from this one", ["history", OTHER_HASH])

    endless = "?[count(a)] := l = int_range($n), a in l, b in l, c in l, d in l"
    short = Parts.of(maker.output("prove", "query", endless, "n=2"))
    maker.add_forged("endless-query", "A few bytes ask for 10^16 steps, so a verifier needs a limit", "exact-numbers",
                     forgeries.relabel(short, "query", endless, "n=10000"), claim=[],
                     options=maker.by_root("exact-numbers") | {"max-steps": "100000"})

    for name, text in QUERIES.items():
        maker.add_proved(f"query-{name}", f"A query: {name.replace('-', ' ')}", ["query", text])
        add_least_limit(maker, f"query-{name}", "max-steps")
    for name, text in GROWING_QUERIES.items():
        too_many = least(lambda n: maker.run("get", "--max-memory", "1", "query", text, f"n={n + 1}").returncode != 0) + 1
        for side, n in [("below", too_many - 1), ("above", too_many)]:
            proof = f"query-{name}-{side}-1-mib"
            if maker.path(proof).exists():
                n = int(maker.parts(proof).claim.rpartition(b"n=")[2])
            maker.add_proved(proof, f"A query whose {name} take about 1 MiB", ["query", text, f"n={n}"])
            add_least_limit(maker, proof, "max-memory")
        add_least_limit(maker, proof, "max-steps")


def print_suite(binary: str, suite: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        maker = Maker(binary, suite, Path(scratch))
        for add in (add_every_claim, add_other_questions, add_trust, add_forged_answers, add_changing_data):
            add(maker)
        add_stored_proofs(maker, PROJECT / "tests/fixtures/rules-2-links" / suite)
        if suite == "blake3":  # These do not depend on the hash.
            add_malformed(maker)
            add_queries(maker)


def main() -> None:
    binary = str(Path(sys.argv[1]).resolve())
    if "BBG_TEST_HASH" in os.environ:
        return print_suite(binary, os.environ["BBG_TEST_HASH"])
    # The reference chooses its hash suite when it is imported, so each suite takes a process.
    command = [sys.executable, "-B", "-m", "vectors.make", binary]
    lines = b"".join(subprocess.check_output(command, env=os.environ | {"BBG_TEST_HASH": suite}) for suite in SUITES)
    (FOLDER / "index.json").write_bytes(b'{"version": 1, "vectors": [\n' + b",\n".join(lines.splitlines()) + b"\n]}\n")


if __name__ == "__main__":
    main()
