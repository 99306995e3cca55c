"""Three-way merges of facts, their conflicts, and revert, cherry-pick and blame."""

import json

import test_changes


class MergeTest(test_changes.ChangeTest):
    def diverge(self, base, ours, theirs):
        """Each is the whole content of the unnamed graph."""
        self.commit(base, message="base")
        self.bbg("switch", "-c", "other")
        self.commit(theirs, "--replace", message="theirs")
        self.bbg("switch", "main")
        self.commit(ours, "--replace", message="ours")


class Conflicts(MergeTest):
    def setUp(self):
        super().setUp()
        self.diverge("id,name,size\na,Old,1\nb,B,2\n", "id,name,size\na,Mine,1\nb,B,3\n", "id,name,size\na,Yours,9\nb,B,3\n")

    def names(self, **run):
        return [row["v"] for row in self.rows("facts", "a", "name", "_", **run)]

    def test_a_conflict_changes_nothing(self):
        self.stage("id,x\nstaged,1\n")
        before = self.pile.read_bytes(), self.diff()
        self.assertIn("""'name' of 'a' conflicts: base "Old"; ours "Mine"; theirs "Yours\"""", self.bbg("merge", "other", status=3).err)
        self.assertEqual(self.json("merge", "other", status=3)["fact_conflicts"],
                         [{"graph": None, "e": "a", "a": "name", "base": ["Old"], "ours": ["Mine"], "theirs": ["Yours"]}])
        self.assertEqual((self.pile.read_bytes(), self.diff()), before)

    def test_each_way_to_settle(self):
        listed = self.json("merge", "other", status=3)

        def file(take):
            listed["fact_conflicts"][0]["take"] = take
            return ["--resolve", self.write(f"{len(str(take))}.json", json.dumps(listed))]

        for number, (options, names) in enumerate([(["--ours"], ["Mine"]), (["--theirs"], ["Yours"]), (["--both"], ["Mine", "Yours"]),
                                                   (file("theirs"), ["Yours"]), (file(["New", "Old"]), ["New", "Old"]), (file([]), [])]):
            self.bbg("switch", "-c", f"try{number}", "main")
            self.bbg("merge", "other", *options)
            self.assertEqual(self.names(), names)
            self.assertEqual([row["v"] for row in self.rows("facts", "_", "size", "_")], ["9", "3"])
        self.bbg("fsck", "--replay")

    def test_a_bad_or_stale_file_is_refused(self):
        item = {"e": "a", "a": "name", "take": "ours"}
        for content, message in [("[", "not a list of conflicts"), ([item | {"take": "mine"}], "must be"), ([item, item], "twice"),
                                 ([item, item | {"e": "b"}], "not in conflict"), ([item | {"theirs": ["Earlier"]}], "has changed since"),
                                 ([item | {"take": [None]}], "must be a string")]:
            text = content if isinstance(content, str) else json.dumps(content)
            self.assertIn(message, self.bbg("merge", "other", "--resolve", "-", stdin=text, status=2).err)
        self.bbg("merge", "other", "--resolve", "-", stdin="[]", status=3)
        self.bbg("merge", "other", "--ours", "--theirs", status=2)
        self.assertEqual(self.names(), ["Mine"])

    def test_ours_is_the_local_side_of_a_pull(self):
        copy = self.top / "copy"
        self.bbg("clone", self.folder, copy)
        self.commit("id,name\na,Local\n", "--update", cwd=copy)
        self.commit("id,name\na,Remote\n", "--update")
        self.assertEqual(self.json("pull", cwd=copy, status=3)["fact_conflicts"][0]["ours"], ["Local"])
        self.bbg("pull", "--ours", cwd=copy)
        self.bbg("push", cwd=copy)
        self.assertEqual(self.names(), ["Local"])

    def test_three_dots_start_where_the_branches_parted(self):
        self.assertEqual(self.diff("main...other"), ['~ a name "Old" to "Yours"', '~ a size "1" to "9"', '~ b size "2" to "3"'])


class Kinds(MergeTest):
    def test_removing_an_entity_conflicts_with_adding_to_it(self):
        self.diverge("id,x\na,1\nb,2\n", "id,x\nb,2\n", "id,x,y\na,1,5\nb,2,\n")
        self.assertEqual([(item["a"], item["ours"], item["theirs"]) for item in self.json("merge", "other", status=3)["fact_conflicts"]],
                         [("x", [], ["1"]), ("y", [], ["5"])])
        self.bbg("merge", "other", "--theirs")
        self.assertEqual(self.facts(), [("a", "x", "1"), ("a", "y", "5"), ("b", "x", "2")])

    def test_two_new_values_are_united_with_a_warning(self):
        base = '{"id": "a", "name": "A", "tag": ["p", "q"]}\n'
        self.diverge(base, base + '{"id": "b", "name": "One", "tag": "r"}', base + '{"id": "b", "name": "Two", "tag": "s"}')
        self.assertEqual([item["a"] for item in self.json("merge", "other", "--strict", status=3)["fact_conflicts"]], ["name"])
        self.bbg("switch", "-c", "strict")
        self.bbg("merge", "other", "--strict", "--ours")
        self.assertEqual([v for e, _, v in self.facts() if e == "b"], ["One", "r", "s"])
        self.bbg("switch", "main")
        warning = self.bbg("merge", "other").err
        self.assertIn("'name' of 'b'", warning)
        self.assertNotIn("tag", warning)
        self.assertTrue(self.json("upgrade")["upgraded"], "a merge that only unites keeps rules 1")
        self.assertFalse(self.json("upgrade")["upgraded"])
        self.bbg("fsck", "--replay")

    def test_merge_bases_that_disagree_leave_a_conflict(self):
        self.diverge("id,x\na,0\n", "id,x\na,1\n", "id,x\na,2\n")
        self.bbg("merge", "other", "--ours")
        self.bbg("switch", "other")
        self.bbg("merge", "main~1", "--ours")
        self.commit("id,x\na,3\n", "--update")
        [conflict] = self.json("merge", "main", status=3)["fact_conflicts"]
        self.assertEqual((conflict["base"], conflict["ours"], conflict["theirs"]), (["1", "2"], ["3"], ["1"]))


class Repeating(MergeTest):
    def weights(self):
        return {row["to"]: row["weight"] for row in self.rows("out", "a")}

    def test_revert_undoes_facts_and_own_links(self):
        self.ingest(["a", "gone"], ["a", "kept"])
        self.commit("id,x\na,1\n")
        self.bbg("ingest", "-", "--replace", "--stage", stdin="a kept\na new 3\n")
        changed = self.commit("id,x\na,2\n", "--update")
        self.assertEqual([changed[count] for count in ("facts", "removed", "links", "unlinked")], [1, 1, 1, 1])
        self.commit("id,x\nb,7\n")
        self.bbg("revert", changed["commit"])
        self.assertEqual((self.facts(), self.weights()), ([("a", "x", "1"), ("b", "x", "7")], {"gone": 1, "kept": 1}))
        self.assertIn("nothing to commit", self.bbg("revert", changed["commit"], status=2).err)
        self.bbg("fsck", "--replay")

    def test_revert_leaves_the_links_of_others_unless_it_may_act_for_them(self):
        self.bbg("key", "new", "team")
        self.bbg("key", "allow", self.json("key", "show")["public_key"], "--key", "team")
        self.bbg("link", "a", "b", "--key", "team")
        self.bbg("revert", "HEAD", status=2)
        self.bbg("revert", "HEAD", "--as", "team")
        self.assertEqual(self.weights(), {})

    def test_a_picked_replacement_counts_once_in_a_later_merge(self):
        self.bbg("ingest", "-", "--replace", stdin="a b\na c\n")
        self.bbg("branch", "other")
        self.bbg("ingest", "-", "--replace", stdin="a b\na d\n")
        self.bbg("switch", "other")
        self.bbg("cherry-pick", "main")
        self.bbg("merge", "main")
        self.assertEqual(self.weights(), {"b": 1, "d": 1})

    def test_revert_conflicts_with_a_later_change(self):
        for value in "123":
            self.commit(f"id,x\na,{value}\n", "--update")
        self.assertEqual(self.json("revert", "HEAD~1", status=3)["fact_conflicts"][0]["theirs"], ["1"])
        self.bbg("revert", "HEAD~1", "--theirs")
        self.assertEqual(self.facts(), [("a", "x", "1")])

    def test_a_picked_commit_needs_nothing_of_its_branch(self):
        self.bbg("switch", "-c", "other")
        self.commit("id,first\nfresh,1\n")
        self.bbg("add", "--blob", self.write("notes.txt", "Notes"))
        self.bbg("ingest", "-", "--stage", stdin="a b\n")
        self.commit(f"id,note\nfresh,{'word ' * 20}end\n", "--graph", "g", message="The fix")
        picked = self.facts("HEAD^!")
        self.bbg("switch", "main")
        self.bbg("cherry-pick", "other")
        self.bbg("branch", "-d", "other")
        self.bbg("gc")
        self.assertEqual((self.facts(), self.weights(), self.json("show")["message"]), (picked, {"b": 1}, "The fix"))
        self.assertEqual(self.bbg("pile", "cat", self.rows("facts", "notes.txt", "content", "_")[0]["v"]).out, "Notes")
        self.bbg("fsck", "--replay")


class Blame(MergeTest):
    def test_it_sees_through_a_merge(self):
        self.diverge("id,x,y,z\na,1,1,1\n", "id,x,y,z\na,1,2,1\n", "id,x,y,z\na,1,1,2\n")
        self.bbg("merge", "other")
        self.ingest(["a", "b"], ["c", "a"], ["c", "d"])
        again = self.ingest(["a", "b"])["commit"]
        messages = {entry["commit"]: entry["message"] for entry in self.json_lines("log")} | {again: "again"}
        self.assertEqual([(row.get("a") or row["to"], messages[row["commit"]]) for row in self.json_lines("blame", "a")],
                         [("x", "base"), ("y", "ours"), ("z", "theirs"), ("b", "again"), ("a", "Ingest standard input")])

    def test_history_of_covers_removals_and_links(self):
        added = self.commit("id,x\na,1\nb,1\n")["commit"]
        self.bbg("rm", "a")
        removed = self.commit()["commit"]
        linked = self.ingest(["b", "a"])["commit"]
        self.ingest(["b", "c"])
        self.assertEqual(self.commits("history_of(a)"), [linked, removed, added])
