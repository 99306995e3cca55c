"""Removing and replacing facts, in graphs, and every place where that has to show."""

import json
import shutil

from harness import BbgTest, shared_data
from stored import FIXTURES, unpack


class ChangeTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")

    def stage(self, text, *options, **run):
        return self.bbg("add", "-", *options, stdin=text, **run)

    def commit(self, text=None, *options, message="Change", **run):
        if text is not None:
            self.stage(text, *options, **run)
        return self.json("commit", "-m", message, **run)

    def facts(self, *options, **run):
        return sorted((row["e"], row["a"], row["v"]) for row in self.json_lines("checkout", *options, **run))

    def diff(self, *options):
        return self.bbg("diff", *options).out.splitlines()

    def proved(self, *claim, at="HEAD"):
        proof = self.bbg("prove", *claim, "--at", at).raw
        return self.json("verify", "-", *claim, "--root", self.root("--at", at), stdin=proof)["rows"]


class Removing(ChangeTest):
    def test_a_value_can_come_back(self):
        for version in ("1.0", "2.0", "1.0"):
            self.assertEqual(self.commit(f"id,version\ncurl,{version}\n", "--update")["facts"], 1)
        self.assertEqual([row["v"] for row in self.proved("facts", "curl", "version", "_")], ["1.0"])
        self.assertEqual([row["v"] for row in self.proved("facts", "curl", "version", "_", at="HEAD~1")], ["2.0"])
        self.assertEqual(self.diff("HEAD~1"), ['~ curl version "2.0" to "1.0"'])
        self.assertEqual(self.diff("HEAD~2"), [])
        self.assertEqual(self.facts("--ever"), [("curl", "version", "1.0"), ("curl", "version", "2.0")])
        self.assertEqual(self.facts("HEAD~1^!"), [("curl", "version", "2.0")])
        self.bbg("fsck", "--replay")

    def test_update_goes_by_name_and_language(self):
        self.commit(f'<a> <label> "{"long " * 20}" .\n<a> <label> "Hund"@de .\n<a> <size> "1"^^<urn:int> .\n<a> <kept> "x" .\n')
        self.commit('<a> <label> "short" .\n<a> <size> <b> .\n', "--update")
        self.assertEqual(self.facts(), [("a", "kept", "x"), ("a", "label", "Hund"), ("a", "label", "short"), ("a", "size", "b")])

    def test_an_empty_cell_or_null_removes_all_values(self):
        self.commit('[{"id": "a", "x": [1, 2], "y": "b", "z": "c"}, {"id": "b", "x": 3}]')
        self.stage("id,x\na,\n", "--update")
        self.commit('{"id": "a", "y": null}', "--update")
        self.assertEqual(self.facts(), [("a", "z", "c"), ("b", "x", 3)])

    def test_rm_by_pattern_and_by_file(self):
        self.commit("id,x,y\na,1,2\nb,1,3\nc,4,5\n_,6,7\n")
        for words, count in [(["a", "y"], 1), (["_", "x", "1"], 2), (["text:_"], 2), (["--file", self.write("c.csv", "id,x\nc,4\nd,5\n")], 1)]:
            self.assertEqual(self.json("rm", *words), {"removed": count})
        self.assertIn("no fact matches", self.bbg("rm", "a", status=2).err)
        self.bbg("rm", status=2)
        self.assertEqual(self.json("status")["removed"], 6)
        self.assertEqual(self.commit()["removed"], 6)
        self.assertEqual(self.facts(), [("b", "y", "3"), ("c", "y", "5")])

    def test_staged_steps_apply_in_order(self):
        self.commit("id,x\na,1\n")
        self.bbg("rm", "a")
        self.stage("id,x\na,1\nb,2\n")
        self.stage("id,x\nb,3\n", "--update")
        self.assertEqual(self.diff("--staged"), ['+ b x "3"'])
        self.commit()
        self.assertEqual(self.facts(), [("a", "x", "1"), ("b", "x", "3")])

    def test_what_is_staged_and_removed_again_leaves_no_trace(self):
        self.bbg("add", "--blob", self.write("secret.txt", "hunter2 " * 10))
        self.bbg("rm", "secret.txt")
        self.commit("id,x\na,1\n")
        self.assertNotIn(b"hunter2", self.pile.read_bytes())
        self.assertNotIn(b"secret.txt", self.pile.read_bytes())

    def test_a_stage_that_outlives_its_commit_changes_nothing(self):
        self.commit("id,x\na,1\n")
        self.stage("id,x\na,2\n", "--update")
        self.stage("id,x\na,3\n", "--update")
        self.bbg("ingest", "-", "--stage", stdin="a b\n")
        stage = self.folder / ".bbg" / "stage"
        shutil.copytree(stage, self.top / "stage")
        root = self.commit()["root"]
        steps = sorted((self.top / "stage").iterdir())
        for removed in range(len(steps)):
            for step in steps[removed:]:
                shutil.copy(step, stage)
            self.assertIn("nothing to commit", self.bbg("commit", "-m", "Again", status=2).err)
        self.assertEqual(self.root(), root)

    def test_a_step_that_the_branch_has_overtaken_is_kept_and_refused(self):
        self.commit("id,x\na,1\nb,1\n")
        for branch, row in [("same", "a,9"), ("other", "b,9")]:
            self.bbg("switch", "-c", branch, "main")
            self.commit(f"id,x\n{row}\n", "--update")
        self.bbg("switch", "main")
        for option, stale in [("--replace", ["same", "other"]), ("--update", ["same"])]:
            self.bbg("reset")
            self.stage("id,x\na,2\nb,1\n", option)
            for branch in stale:
                self.bbg("switch", branch)
                self.assertIn("have changed since", self.bbg("status").err)
                self.bbg("commit", "-m", "Stale", status=3)
            self.bbg("switch", "main")
        self.bbg("merge", "other")
        self.commit()
        self.assertEqual(self.facts(), [("a", "x", "2"), ("b", "x", "9")])

    def test_update_replaces_a_nested_object_whole(self):
        self.commit('{"id": "a", "home": {"city": "X", "at": {"lat": 1}}, "boss": {"id": "b", "age": 5}}')
        self.commit('{"id": "a", "home": {"city": "Y"}, "boss": {"id": "c"}}', "--update")
        self.assertEqual(sorted((a, v) for _, a, v in self.facts() if a != "home"), [("age", 5), ("boss", "c"), ("city", "Y")])

    def test_part_of_a_graph_leaves_the_blank_nodes_of_others_alone(self):
        def address(name, street):
            return f'<{name}> <home> [ <street> "{street}"; <country> "UK" ] .\n'

        self.commit(address("alice", "Elm"))
        self.bbg("rm", "--file", "-", stdin=address("bob", "Elm"), status=2)
        self.commit(address("bob", "Oak"), "--update")
        self.commit(address("bob", "Ash"), "--update")
        self.assertEqual(sorted(v for _, a, v in self.facts() if a == "street"), ["Ash", "Elm"])
        self.assertEqual(self.json("rm", "--file", "-", stdin="\n" + address("alice", "Elm")), {"removed": 3})

    def test_bad_input_leaves_the_stage(self):
        self.commit("id,x\na,1\nb,2\nc,3\n")
        self.bbg("rm", "a")
        self.assertIn("is empty", self.stage("", "--replace", status=2).err)
        self.stage('id,x\nb,"5\n', "--replace", status=2)
        self.stage("id,x\nb,5\n", "--replace", "--update", status=2)
        self.stage("id,x\nb,5\n", "--graph", "g" * 4097, status=2)
        self.assertEqual(self.diff(), ['- a x "1"'])

    def test_dates_that_typed_cannot_read_get_a_warning(self):
        for date in ("01/03/2026", "3.1.2026", "2026/03/01", "1 Mar 2026"):
            self.assertIn("write dates as 2026-01-31", self.stage(f"id,when\na,{date}\n", "--typed").err)
        self.assertEqual(self.stage("id,version\na,1.2.3\n", "--typed").err, "")

    def test_replace_warns_when_most_would_go(self):
        self.commit("id,x\na,1\nb,2\nc,3\n")
        self.assertEqual(self.stage("id,x\na,1\nb,2\n", "--replace").err, "")
        self.bbg("reset")
        self.assertIn("removes 2 of the 3 facts", self.stage("id,x\na,1\n", "--replace").err)

    def test_the_same_data_saved_another_way_changes_nothing(self):
        self.commit('@prefix e: <http://e/> .\ne:a e:p [ e:q 1 ], [ e:q 2 ] .\n')
        other = '@prefix x: <http://e/> .\n_:two x:q 2 .\nx:a x:p _:two, _:one .\n_:one x:q 1 .\n'
        self.assertEqual(self.json("add", "-", "--replace", stdin=other), {"facts": 4, "blobs": [], "added": 0, "removed": 0})


class Graphs(ChangeTest):
    def setUp(self):
        super().setUp()
        self.stage("id,x\na,1\nb,2\n", "--graph", "left")
        self.stage("id,x\na,1\nc,3\n", "--graph", "right")
        self.commit("id,x\nd,4\n")

    def test_a_fact_holds_while_any_graph_has_it(self):
        self.bbg("rm", "--graph", "left")
        self.commit()
        self.assertEqual([row["e"] for row in self.proved("facts", "_", "x", "_")], ["a", "c", "d"])
        self.assertEqual(self.diff("HEAD~1"), ['- a x "1" (graph left)', '- b x "2" (graph left)'])
        self.assertEqual(self.facts("--graph", "left", "--ever"), [("a", "x", "1"), ("b", "x", "2")])
        self.bbg("rm", "--graph", "right")
        self.commit()
        self.assertNotIn("graphs", self.json("root")["sections"])
        self.bbg("fsck", "--replay")

    def test_replace_leaves_other_graphs_alone(self):
        self.commit("id,x\nb,2\ne,5\n", "--graph", "left", "--replace")
        self.commit("id,x\na,1\n", "--replace")
        self.assertEqual({graph: [e for e, _, _ in self.facts("--graph", graph)] for graph in ("left", "right", "")},
                         {"left": ["b", "e"], "right": ["a", "c"], "": ["a"]})

    def test_rm_reaches_every_graph(self):
        self.assertEqual(self.json("rm", "a")["removed"], 2)

    def test_describe(self):
        self.ingest(["a", "z"])
        self.assertEqual(self.json("describe"), {
            "facts": 4, "links": 1, "graphs": [{"graph": "left", "facts": 2}, {"graph": "right", "facts": 2}],
            "attributes": [{"a": "x", "facts": 4, "type": "string"}]})
        known = self.json("describe", "a")
        self.assertEqual((known["about"], [row["to"] for row in known["out"]], known["in"]), ([{"e": "a", "a": "x", "v": "1"}], ["z"], []))

    def test_a_patch_leads_from_one_commit_to_another(self):
        self.stage('{"id": "a", "x": 1.50, "ok": true, "note": "%s"}' % ("é\\n" * 30), "--graph", "left", "--update")
        self.bbg("rm", "d")
        self.commit()
        patch = self.bbg("diff", "HEAD~1", "HEAD", "--format", "patch").raw
        self.bbg("switch", "-c", "copy", "HEAD~1")
        self.assertEqual(self.json("apply", "-", stdin=patch), {"added": 3, "removed": 2})
        self.commit()
        self.assertEqual(self.diff("main", "copy"), [])
        self.assertIn("removes 2 facts that the branch does not have", self.bbg("apply", "-", stdin=patch).err)
        self.assertIn("lists no change", self.bbg("apply", "-", stdin="").err)

    def test_totals_and_one_name(self):
        self.ingest(["a", "z"], ["y", "z"])
        totals = self.json("diff", "HEAD~2", "--stat")
        self.assertEqual((totals["added"], totals["links"]), (5, {"added": 2, "removed": 0, "changed": 0}))
        self.assertEqual(self.diff("HEAD~2", "--about", "a"),
                         ['+ a x "1" (graph left)', '+ a x "1" (graph right)', "+ a -> z: weight 0 to 1"])


class Proofs(ChangeTest):
    def setUp(self):
        super().setUp()
        self.ingest(["a", "b"], ["a", "c"])
        self.commit("id,x\na,1\nb,2\n")
        self.old = self.root()
        self.stage(f"id,x\na,{'long ' * 10}z\n", "--update")
        self.stage("id,x\nb,2\n", "--graph", "g")
        self.bbg("ingest", "-", "--replace", "--stage", stdin="a b\na b\na d\n")
        self.commit()

    def test_changes_lists_what_diff_does(self):
        listed = [{key: value for key, value in row.items() if key != "kind"} for row in self.json_lines("diff", self.old)]
        self.assertEqual(len(listed), 6)
        self.assertCountEqual(self.proved("changes", self.old), listed)
        self.assertEqual([row for row in self.proved("changes", self.old, "--edges-only") if "from" in row],
                         [{"change": "removed", "from": "a", "to": "c"}, {"change": "added", "from": "a", "to": "d"}])
        self.assertEqual(self.proved("changes", self.root()), [])

    def test_a_proof_without_weights_cannot_hide_a_changed_weight(self):
        proof = self.bbg("prove", "changes", self.old, "--edges-only").raw
        self.assertIn("another claim", self.bbg("verify", "-", "changes", self.old, "--root", self.root(), stdin=proof, status=1).err)
        self.assertEqual(self.json("verify", "-", "--root", self.root(), stdin=proof)["claim"], f"changes {self.old} --edges-only")

    def test_a_root_that_is_no_ancestor_is_an_error(self):
        self.assertIn("not an ancestor", self.bbg("prove", "changes", self.root(), "--at", "HEAD~1", status=2).err)
        self.bbg("get", "changes", "ab" * 32, status=2)

    def test_a_transition_with_removals(self):
        self.assertEqual(self.proved("transition", "HEAD"), [{"old_root": self.old, "new_root": self.root()}])

    def test_since_gives_only_new_rows(self):
        rows = self.json_lines("query", '?[e] := *fact[e, "x", v], v != "1"', "--since", "HEAD~1")
        self.assertEqual([row["e"] for row in rows], ["a"])


class Everywhere(ChangeTest):
    def test_copies_and_upkeep(self):
        self.commit("id,x\na,1\nb,2\n", "--graph", "g")
        self.bbg("clone", self.folder, self.top / "early")
        self.bbg("clone", self.folder, self.top / "light", "--light", "--root", self.root())
        self.bbg("follow", "facts", "_", "x", "_", cwd=self.top / "light")
        self.commit("id,x\na,5\n", "--graph", "g", "--replace")
        self.bbg("gc")
        self.bbg("clone", self.folder, self.top / "late")
        self.bbg("pull", cwd=self.top / "early")
        self.bbg("pull", "--root", self.root(), cwd=self.top / "light")
        self.bbg("archive", "-o", self.top / "all.pile")
        self.bbg("reindex")
        for place in (["-C", self.top / "early"], ["-C", self.top / "late"], ["--pile", self.top / "all.pile"], []):
            self.bbg(*place, "fsck", "--replay")
            self.assertEqual(self.facts(*place), [("a", "x", "5")])
            self.assertEqual(len(self.facts("HEAD~1", *place)), 2)
        self.assertEqual(self.rows("facts", "_", "x", "_", cwd=self.top / "light"), [{"e": "a", "a": "x", "v": "5"}])
        archive = self.write("now.succinct", self.bbg("checkout", "--format", "succinct").raw)
        self.assertEqual(self.json_lines("query", "?[e, v] := *fact[e, a, v]", "--archive", archive), [{"e": "a", "v": "5"}])

    def test_search_follows_removals(self):
        self.commit('[{"id": "a", "t": "red fox", "p": "[1, 0]"}, {"id": "b", "t": "red hen", "p": "[0, 1]"}]')
        self.bbg("source", "create", "words", "--type", "bm25", "--fields", "t")
        self.bbg("source", "create", "near", "--type", "hnsw", "--fields", "p", "--dimensions", "2")
        self.bbg("source", "create", "whole", "--type", "lattice", "--fields", "t")
        searches = [("words", "red"), ("near", "[1, 0]"), ("whole", "red fox")]
        for change, wanted in [([], True), (["rm", "a"], False), (["revert", "HEAD"], True)]:
            if change:
                self.bbg(*change)
            if "rm" in change:
                self.commit()
            self.bbg("source", "update")
            for source, text in searches:
                self.assertEqual("a" in [hit["e"] for hit in self.json_lines("search", source, text)], wanted, (change, source))


class Published(ChangeTest):
    def test_two_releases_of_schema_org(self):
        older, newer = (shared_data(f"schemaorg/schemaorg-{version}-current-https.nt") for version in ("29.4", "30.0"))

        def triples(*options):
            return set(self.bbg("checkout", "--format", "nt", *options).out.splitlines())

        def alone(file):
            folder = self.top / file.stem
            self.bbg("init", folder)
            self.bbg("add", file, cwd=folder)
            self.commit(cwd=folder)
            return triples("-C", folder)

        self.bbg("add", older)
        old_root = self.commit()["root"]
        self.bbg("add", "--replace", newer)
        self.commit()
        totals = self.json("diff", "HEAD~1", "--stat")
        self.assertEqual((totals["added"], totals["removed"]), (152, 26))
        self.assertEqual(triples(), alone(newer))
        first = alone(older)
        self.assertEqual(triples("--at", "HEAD~1"), first)
        self.assertEqual(len(self.proved("changes", old_root)), 178)
        self.bbg("revert", "HEAD")
        self.assertEqual(triples(), first)
        self.assertEqual(self.proved("changes", old_root), [])


class FirstRelease(BbgTest):
    def test_its_history_takes_a_removal_and_merges_with_a_branch_that_has_none(self):
        unpack(self, FIXTURES / "v1" / "blake3")
        self.folder /= "packages"
        self.bbg("reset")
        before = self.json_lines("checkout")
        gone = before.pop()
        roots = [entry["root"] for entry in self.json_lines("log")]
        self.bbg("switch", "-c", "plain")
        self.commit_facts({"id": "newcomer", "kind": "package"})
        self.bbg("switch", "main")
        self.bbg("rm", "--file", "-", stdin=json.dumps(gone))
        self.bbg("commit", "-m", "Remove")
        self.bbg("switch", "plain")
        self.assertEqual(self.json("merge", "main")["result"], "merged")
        self.assertCountEqual(self.json_lines("checkout"), [*before, {"e": "newcomer", "a": "kind", "v": "package"}])
        self.assertEqual([entry["root"] for entry in self.json_lines("log", "main~1")], roots)
        self.bbg("fsck", "--replay")
