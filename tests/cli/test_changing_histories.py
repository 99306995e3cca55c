"""Random histories of facts that change, against the model in history_model.py and the Python reference.

BBG_TEST_HISTORIES=N runs N histories, and BBG_TEST_FIRST_HISTORY=SEED starts with that one. A failure prints the
commands that lead to it.
"""

import json
import os
import random
import shlex
import shutil
from collections import Counter

from history_model import UNNAMED, Commit, Commits, Fact, ThreeWay, differences, in_graph, moved
from reference.encoding import decode
from reference.history import History
from reference.history_proofs import prove_changes
from reference.pile import Pile
from reference.proof import Proof
from test_reference import TwoVerifiersTest, utc

FIRST = int(os.environ.get("BBG_TEST_FIRST_HISTORY", "0"))
COUNT = int(os.environ.get("BBG_TEST_HISTORIES", "16"))
STEPS = 14

GRAPHS = [UNNAMED, "g", "http://example.org/graph 2"]
ENTITIES = ["ada", "bob", "Zoë Q"]
ATTRIBUTES = ["name", "size", "knows"]
# They differ as plain JSON values, which is all that a conflict shows of them.
VALUES = [
    *({"v": v} for v in ("x", "y", "", "1", 1, 2.5, True, "A text that is too long for 32 bytes", "Another text, just as long as that")),
    {"v": "bob", "type": "entity"},
    {"v": "2026-03-01", "datatype": "http://www.w3.org/2001/XMLSchema#date"},
]
TEXTS = [value for value in VALUES if list(value) == ["v"] and isinstance(value["v"], str)]
SIDES = ("ours", "theirs", "both")

# What a run has to meet, or it would pass without testing them.
EVENTS = {
    "add", "update", "replace", "rm", "rm --file", "rm --graph", "nothing to commit", "merged", "fast-forward", "criss-cross",
    "conflict", "warning", "--strict", "--resolve", "--ours", "--theirs", "--both", "revert", "cherry-pick", "rules 1 merged in",
}


def graph_option(graph):
    return ["--graph", graph] if graph else []


def lines_of(facts):
    return "".join(json.dumps(fact.row()) + "\n" for fact in facts)


def changes_in(rows):
    return sorted((row["change"], Fact.of(row)) for row in rows)


def cell_of(conflict):
    return conflict["graph"] or UNNAMED, conflict["e"], conflict["a"], conflict.get("lang", "")


class RandomHistory:
    """Drives the binary and the model side by side."""

    def __init__(self, test, seed, events):
        self.test, self.events, self.rng = test, events, random.Random(seed)
        self.script = []
        self.clock = utc(2026, 1, 1)
        # Few cells make many conflicts, so each history has only some of them.
        self.graphs, self.entities, self.attributes = map(self.some, (GRAPHS, ENTITIES, ATTRIBUTES))
        self.languages = self.rng.choice(([""], ["", "", "fr"], ["", "fr", "de"]))
        self.commits, self.heads, self.branch = Commits(), {}, "main"
        self.needs_rules_2 = set()
        self.may_need_rules_2 = set()  # Commits made with an option that the first release lacks.
        self.has_new_option = False

    @property
    def head(self):
        return self.commits[self.heads[self.branch]]

    def some(self, items, least=1):
        return self.rng.sample(sorted(items), self.rng.randint(min(least, len(items)), len(items)))

    def chance(self, probability):
        return self.rng.random() < probability

    def run(self, *words, stdin=None, status=0):
        pipe = f"printf %s {shlex.quote(stdin)} | " if stdin is not None else ""
        self.script.append(f"{pipe}bbg {shlex.join(words)}")
        return self.test.bbg("--json", *words, stdin=stdin, status=status, env={"SOURCE_DATE_EPOCH": str(self.clock)})

    def rows(self, *words):
        return [json.loads(line) for line in self.run(*words).raw.splitlines()]

    def record(self, result, parents, facts):
        printed = json.loads(result.out)
        t = max((parent.t for parent in parents), default=-1) + 1
        self.test.assertEqual(printed["t"], t)
        hashes = tuple(parent.hash for parent in parents)
        commit = Commit(printed["commit"], printed["root"], t, self.clock, hashes, frozenset(facts))
        self.commits[commit.hash], self.heads[self.branch] = commit, commit.hash
        self.script.append(f"# That is {commit.hash}")
        if any(parent.facts - facts for parent in parents) or facts != in_graph(facts, UNNAMED):
            self.needs_rules_2.add(commit.hash)
        if self.has_new_option:
            self.may_need_rules_2.add(commit.hash)
        self.has_new_option = False
        self.clock += 60

    def play(self):
        self.run("init")
        self.record(self.run("root", "--at", "HEAD"), [], set())
        plain_steps = self.rng.choice((0, 0, 4))  # These leave branches under rules 1.
        self.commit(only_adds=True)
        for name in ("side", "third")[: self.rng.randint(1, 2)]:
            self.run("branch", name)
            self.heads[name] = self.head.hash
        for step in range(STEPS):
            self.switch(self.rng.choice(sorted(self.heads)))
            action = self.rng.random()
            if action < 0.55:
                self.commit(step < plain_steps)
            elif action < 0.75 or step < plain_steps:
                self.merge(self.heads[self.other_branch()] if self.chance(0.7) else self.any_commit().hash)
            elif action < 0.88:
                self.criss_cross()
            else:
                self.repeat_or_undo()
        self.switch("main")
        self.merge(self.heads["side"])
        self.check_readings()
        self.check_replay()

    def switch(self, branch):
        if branch != self.branch:
            self.run("switch", branch)
            self.branch = branch

    def other_branch(self):
        return self.rng.choice(sorted(set(self.heads) - {self.branch}))

    def any_commit(self):
        return self.rng.choice(list(self.commits.values()))

    def random_facts(self, graph, most):
        facts = []
        for _ in range(self.rng.randint(1, most)):
            lang = self.rng.choice(self.languages)
            row = {"graph": graph, "e": self.rng.choice(self.entities), "a": self.rng.choice(self.attributes), "lang": lang}
            facts.append(Fact.of(row | self.rng.choice(TEXTS if lang else VALUES)))
        return facts

    def commit(self, only_adds):
        facts = set(self.head.facts)
        steps = [self.add, self.update, self.update, self.replace, self.remove, self.remove_file, self.remove_graph]
        chosen = [self.add] if only_adds else self.rng.choices(steps, (5, 3, 3, 2, 3, 1, 0.5), k=self.rng.choice((1, 1, 2, 3)))
        self.has_new_option = not only_adds
        for step in chosen:
            facts = step(facts, UNNAMED if only_adds else self.rng.choice(self.graphs))
        if self.chance(0.2):
            self.test.assertEqual(changes_in(self.rows("diff", "--staged")), differences(self.head.facts, facts))
        if facts == self.head.facts:
            self.events["nothing to commit"] += 1
            self.run("commit", "-m", "Nothing", status=2)
            return
        self.record(self.run("commit", "-m", "Change facts"), [self.head], facts)

    def stage(self, facts, graph, *options):
        self.run("add", "-", "--format", "facts", *graph_option(graph), *options, stdin=lines_of(facts))

    def add(self, facts, graph):
        self.events["add"] += 1
        # Facts that some graph has had, so that they come back, and that two graphs share them.
        new = self.random_facts(graph, 4) + sorted(moved(self.some(self.any_commit().facts, 0)[:2], graph))
        self.stage(new, graph)
        return facts | set(new)

    def update(self, facts, graph):
        self.events["update"] += 1
        if self.chance(0.75):
            new = self.random_facts(graph, 2)
            cells = {fact.cell for fact in new}
            self.stage(new, graph, "--update")
        else:
            e, a, new = self.rng.choice(self.entities), self.rng.choice(self.attributes), []
            cells = {(graph, e, a, "")}
            form, text = self.rng.choice([("csv", f"id,{a}\n{e},\n"), ("jsonl", json.dumps({"id": e, a: None}))])
            self.run("add", "-", "--format", form, "--update", *graph_option(graph), stdin=text)
        return {fact for fact in facts if fact.cell not in cells} | set(new)

    def replace(self, facts, graph):
        self.events["replace"] += 1
        new = self.some(in_graph(facts, graph), 0) + self.random_facts(graph, 2)
        self.stage(new, graph, "--replace")
        return (facts - in_graph(facts, graph)) | set(new)

    def remove(self, facts, graph):
        self.events["rm"] += 1
        like = self.rng.choice(sorted(facts) + self.random_facts(graph, 1))
        words = [like.e, like.a, like.word][: self.rng.randint(1, 3)]
        if len(words) > 1 and self.chance(0.3):
            words[self.rng.randrange(len(words) - 1)] = "_"
        matching = {f for f in facts if all(word in ("_", field) for word, field in zip(words, (f.e, f.a, f.word)))}
        return self.remove_matching(facts, matching, graph, words)

    def remove_file(self, facts, graph):
        self.events["rm --file"] += 1
        listed = self.some(facts, 0)[:3] + self.random_facts(graph, 1)
        matching = {fact for fact in facts if fact._replace(graph=UNNAMED) in moved(listed, UNNAMED)}
        return self.remove_matching(facts, matching, graph, ["--file", "-"], lines_of(listed))

    def remove_graph(self, facts, graph):
        if graph == UNNAMED:
            return facts
        self.events["rm --graph"] += 1
        return self.remove_matching(facts, facts, graph, [])

    def remove_matching(self, facts, matching, graph, words, stdin=None):
        """With no graph named, `rm` removes from all."""
        gone = in_graph(matching, graph) if graph else matching
        self.run("rm", *graph_option(graph), *words, stdin=stdin, status=0 if gone else 2)
        return facts - gone

    def merge(self, theirs):
        ours = self.head
        bases = self.commits.merge_bases([ours.hash], theirs)
        if bases == [theirs] or ours.hash in self.commits.first_parent_line(theirs):
            expected = ("up-to-date", ours.hash) if bases == [theirs] else ("fast-forward", theirs)
            printed = json.loads(self.run("merge", theirs).out)
            self.test.assertEqual((printed["result"], printed["commit"]), expected)
            self.events[printed["result"]] += 1
            self.heads[self.branch] = printed["commit"]
            return
        self.events["merged" if len(bases) == 1 else "criss-cross"] += 1
        base = self.commits.base_facts([ours.hash], theirs)
        result, facts = self.three_way(["merge", theirs], base, self.commits[theirs].facts)
        self.record(result, [ours, self.commits[theirs]], facts)

    def criss_cross(self):
        """Two branches change, and each merges what the other was."""
        pair = self.branch, self.other_branch()
        for branch in pair:
            self.switch(branch)
            self.commit(False)
        for branch, theirs in zip(reversed(pair), [self.heads[branch] for branch in pair]):
            self.switch(branch)
            self.merge(theirs)

    def repeat_or_undo(self):
        commit = self.rng.choice([each for each in self.commits.values() if each.parents])
        before, after = self.commits[commit.parents[0]].facts, commit.facts
        command, base, theirs = self.rng.choice([("revert", after, before), ("cherry-pick", before, after)])
        result, facts = self.three_way([command, commit.hash], base, theirs)
        if result.status == 0:
            self.events[command] += 1
            self.record(result, [self.head], facts)

    def three_way(self, words, base, theirs):
        """Runs a command that merges, settling any conflicts. Returns its result, and the facts that it should leave."""
        merge = ThreeWay(base, self.head.facts, theirs)
        is_strict = self.chance(0.3)
        conflicts = merge.conflicts | merge.doubtful if is_strict else merge.conflicts
        words = words + ["--strict"] * is_strict
        chosen, stdin = {}, None
        self.has_new_option = bool(conflicts) or words[0] != "merge"
        if conflicts:
            self.events.update(["conflict"] + ["--strict"] * (conflicts != merge.conflicts))
            report = json.loads(self.run(*words, status=3).out)
            self.check_conflicts(report["fact_conflicts"], merge, conflicts)
            way = self.rng.choice([*SIDES, "resolve", "resolve"])
            self.events[f"--{way}"] += 1
            if way == "resolve":
                chosen = {cell_of(item): self.take(item, merge) for item in sorted(report["fact_conflicts"], key=cell_of)}
                words, stdin = [*words, "--resolve", "-"], json.dumps(report if self.chance(0.5) else report["fact_conflicts"])
            else:
                chosen, words = {cell: merge.side(cell, way) for cell in conflicts}, [*words, f"--{way}"]
        facts = merge.settled(chosen)
        result = self.run(*words, stdin=stdin, status=2 if words[0] != "merge" and facts == self.head.facts else 0)
        if result.status == 0:
            warns = bool(merge.doubtful) and not is_strict
            self.events["warning"] += warns
            self.test.assertEqual("warning" in result.err, warns, result.err)
            self.check_checkout(facts)
        return result, facts

    def check_conflicts(self, listed, merge, conflicts):
        sides = {"base": merge.base, "ours": merge.ours, "theirs": merge.theirs}
        shown = [(cell_of(item), [sorted(map(json.dumps, item[name])) for name in sides]) for item in listed]
        expected = [(cell, [sorted(fact.v for fact in side[cell]) for side in sides.values()]) for cell in conflicts]
        self.test.assertEqual(sorted(shown), sorted(expected))

    def take(self, conflict, merge):
        """Adds a `take` to it, and returns the facts that this keeps."""
        cell = cell_of(conflict)
        if self.chance(0.5):
            conflict["take"] = self.rng.choice(SIDES)
            return merge.side(cell, conflict["take"])
        offered = merge.base[cell] | merge.side(cell, "both")
        # A new value may take on the type of the listed ones.
        if not any(fact.type or fact.datatype for fact in offered):
            offered.add(Fact(*cell, json.dumps("A value that is in no file")))
        kept = self.some(offered, 0)
        conflict["take"] = [json.loads(fact.v) for fact in kept]
        return set(kept)

    def check_checkout(self, facts, *words):
        self.test.assertEqual(sorted(map(Fact.of, self.rows("checkout", *words))), sorted(moved(facts, UNNAMED)))

    def check_readings(self):
        graph = self.rng.choice(GRAPHS[1:])
        for commit in (self.head, self.any_commit()):
            selection = self.rng.choice(([commit.hash], ["--at", commit.hash]))
            ever = set().union(*(self.commits[each].facts for each in self.commits.ancestors(commit.hash)))
            for facts, words in ((commit.facts, selection), (ever, [*selection, "--ever"])):
                self.check_checkout(facts, *words)
                self.check_checkout(in_graph(facts, graph), *words, "--graph", graph)
            self.check_blame(commit)
            self.check_changes(commit)
        if len(commit.parents) == 1 and commit.t > 1:
            self.check_checkout(commit.facts - self.commits[commit.parents[0]].facts, f"{commit.hash}^!")
        for _ in range(4):
            old, new = self.any_commit(), self.any_commit()
            self.test.assertEqual(changes_in(self.rows("diff", old.hash, new.hash)), differences(old.facts, new.facts))
        if len(bases := self.commits.merge_bases([old.hash], new.hash)) == 1:
            rows = self.rows("diff", f"{old.hash}...{new.hash}")
            self.test.assertEqual(changes_in(rows), differences(self.commits[bases[0]].facts, new.facts))

    def check_blame(self, commit):
        entity = self.rng.choice(sorted({fact.e for fact in commit.facts}) or [None])
        if entity is not None:
            rows = self.rows("blame", entity, "--at", commit.hash)
            blamed = {fact: self.commits.blame(commit.hash, fact) for fact in commit.facts if fact.e == entity}
            self.test.assertEqual(sorted((Fact.of(row), row["commit"], row["time"]) for row in rows),
                                  sorted((fact, by.hash, by.time) for fact, by in blamed.items()))

    def check_changes(self, commit):
        old = self.commits[self.rng.choice(self.commits.first_parent_line(commit.hash))]
        [answer] = self.rows("get", "changes", old.root, "--at", commit.hash)
        self.test.assertEqual(changes_in(answer["rows"]), differences(old.facts, commit.facts))
        stranger = self.any_commit()
        if stranger.hash not in self.commits.ancestors(commit.hash):
            self.run("get", "changes", stranger.root, "--at", commit.hash, status=2)

    def check_replay(self):
        [report] = self.rows("fsck", "--replay")
        self.test.assertEqual((report["ok"], report["replayed"]), (True, len(self.commits)))
        history = History(Pile(self.test.pile.read_bytes()))
        for hash, commit in self.commits.items():
            stored = history.commit(bytes.fromhex(hash))
            self.test.assertEqual(history.state(stored.handle).checkpoint().root().hex(), commit.root, hash)
            ancestors = self.commits.ancestors(hash)
            if ancestors & self.needs_rules_2 or not ancestors & self.may_need_rules_2:
                self.test.assertEqual(stored.rules, 2 if ancestors & self.needs_rules_2 else 1, hash)
            self.events["rules 1 merged in"] += stored.rules == 2 and any(each.rules == 1 for each in history.merged(stored))

        old = self.commits[self.rng.choice(self.commits.first_parent_line(self.head.hash))]
        self.script.append(f"bbg prove changes {old.root}")
        proof = decode(self.test.bbg("prove", "changes", old.root).raw, Proof.read)
        self.test.assertEqual(proof, prove_changes(history, *map(bytes.fromhex, (old.hash, self.head.hash)), False, proof.head))


class ChangingHistories(TwoVerifiersTest):
    def test_the_binary_agrees_with_the_model_and_the_reference(self):
        self.write_keys(random.Random(0))
        events = Counter()
        for seed in range(FIRST, FIRST + COUNT):
            shutil.rmtree(self.folder / ".bbg", ignore_errors=True)
            history = RandomHistory(self, seed, events)
            with self.subTest(seed=seed):
                try:
                    history.play()
                except Exception as failure:
                    failure.add_note("\n".join(history.script))
                    raise
        if COUNT >= 16:
            self.assertEqual(EVENTS - set(+events), set())
