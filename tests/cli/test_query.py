"""The command `query`, its relations, and the claim of that name."""

import json
import os
import signal
import time
from pathlib import Path
from urllib.parse import urlencode

from harness import BbgTest, shared_data
from network import NetworkTest, Request, hang_up, send

USERS = "dep[p] := *axon{from: p, to: $lib}\ndep[p] := dep[q], *axon{from: p, to: q}\n?[p] := dep[p]"
OF_SSL = ["--param", 'lib="libssl3"']
ENDLESS = "n[x] := x = 0  n[y] := n[x], y = x + 1  ?[x] := n[x]"


class QueryTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.ingest(("curl", "libssl3", 5, 1), ("git", "curl", 2, -1), ("vim", "libc6"))

    def query(self, text, *options):
        return [list(row.values()) for row in self.json_lines("query", text, *options)]

    def proved(self, text, *options):
        """The rows, which the claim must have too."""
        rows = self.json_lines("query", text, *options)
        proof = self.bbg("prove", "query", text, *options).raw
        self.assertEqual(self.json("verify", "-", "query", text, *options, "--root", self.root(), stdin=proof)["rows"], rows)
        return [list(row.values()) for row in rows]

    def refusal(self, *args):
        result = self.bbg("query", *args, status=2)
        self.assertEqual(result.out, "")
        return result.err


class Relations(QueryTest):
    def test_each_has_what_its_claim_has(self):
        me = self.json("key", "show")["neuron"]
        self.bbg("coin", "create", "GOLD", "--cap", 100)
        self.bbg("coin", "mint", "GOLD", 40)
        self.bbg("card", "mint", "A picture", "--metadata", "oil")
        self.bbg("location", "set", "47.3769", "-8.5417")
        cid = self.json("file", "put", self.write("f", "content"))["cid"]
        self.bbg("epoch")
        for relation, claim in {"axon": ["out", "git"], "particle": ["particle", "curl"], "neuron": ["neuron", me],
                                "coin": ["coin", "GOLD"], "card": ["card", "A picture"], "location": ["location", me],
                                "file": ["file", cid]}.items():
            [row] = self.rows(*claim)
            row = {"cid" if name == "axon" else name: value for name, value in row.items() if not name.endswith("_cid")}
            columns = ", ".join(row)
            text = f"?[{columns}] := *{relation}{{{columns}}}"
            self.assertIn(list(row.values()), self.proved(text))
            for name, value in row.items():
                self.assertIn(list(row.values()), self.query(f"{text}, {name} = $v", "--param", f"v={json.dumps(value)}"))
        self.assertEqual(self.proved("?[count(p)] := *particle[p]"), [[5]])

    def test_every_pattern_of_bound_columns_finds_only_what_is_stored(self):
        self.commit_facts({"id": "curl", "needs": "libssl3"})
        for relation, stored in (("axon", ["curl", "libssl3", 5]), ("needs", ["curl", "libssl3"]), ("fact", ["curl", "needs", "libssl3"])):
            for bound in range(1, 2 ** len(stored)):
                columns = [i for i in range(len(stored)) if bound >> i & 1]
                for wrong in (None, columns[-1]):
                    cells = [repr("libc" if i == wrong else cell) if i in columns else f"x{i}" for i, cell in enumerate(stored)]
                    self.bbg("query", f"?[] := *{relation}[{', '.join(cells)}]", "--exists", status=0 if wrong is None else 1)
        self.assertEqual(self.proved("?[x] := x = 1, *axon['curl', 'libc6']"), [])

    def test_names_join_across_links_entities_and_strings(self):
        unnamed = "cid:" + "ab" * 32
        odd = ["text:cid:x", "text:text:y", "text:" + unnamed, "text:id:" + "1" * 32]
        self.ingest(*[(name, "libc6") for name in odd + [unnamed]])
        self.commit_facts(*[{"id": name.removeprefix("text:"), "title": "odd"} for name in odd], {"id": "curl", "title": "cURL", "likes": "vim"})
        self.assertEqual(self.proved("?[t, l] := *axon[p, 'libssl3'], *title[p, t], *likes[p, v], *axon[v, l]"), [["cURL", "libc6"]])
        self.assertCountEqual(self.proved("?[p] := *axon[p, 'libc6'], *title[p, 'odd']"), [[name] for name in odd])
        self.assertEqual(self.proved("?[p] := *axon[p, 'libc6'], not *title[p, _]"), [[unnamed], ["vim"]])
        for name in odd + [unnamed]:
            self.assertEqual(self.proved("?[q] := *axon[$p, q]", "--param", f'p="{name}"'), [["libc6"]])

    def test_values_keep_their_types_and_every_digit(self):
        written = ["9007199254740993", "18446744073709551616", "19.99", "1.0", "1", "1e999", "true", '"007"', json.dumps("long " * 20)]
        self.bbg("add", "-", stdin="".join(f'{{"id": "e{i}", "n": {text}}}\n' for i, text in enumerate(written)))
        self.bbg("add", "-", "--format", "nt", stdin='<a:s> <a:p> "1"^^<a:int> .\n<a:s> <a:p> "1"@en .\n<a:s> <a:p> <a:o> .\n')
        self.bbg("commit", "-m", "Values")
        values = [9007199254740993, "18446744073709551616", 19.99, 1.0, 1, "1e999", True, "007", "long " * 20]
        self.assertEqual(repr(self.proved("?[e, v] := *n[e, v]")), repr([[f"e{i}", value] for i, value in enumerate(values)]))
        for i, value in enumerate(values):
            self.assertEqual(self.proved("?[e] := *n[e, $v], *fact[e, _, $v]", "--param", f"v={json.dumps(value)}"), [[f"e{i}"]])
        self.assertEqual(self.proved("?[v, type, datatype, lang] := *'a:p'{v, type, datatype, lang}"),
                         [["1", None, None, "en"], ["1", None, "a:int", None], ["a:o", "entity", None, None]])

    def test_a_large_relation_gives_the_same_rows_looked_up_or_read_whole(self):
        self.ingest(*[(f"n{i}", f"n{(i * i + 1) % 3000}", 1 + i % 7) for i in range(3000)], *[(f"n{i}", f"n{i + 1}") for i in range(0, 3000, 2)])
        rows = self.proved("r[p] := p in ['n0', 'n4', 'n9']  r[p] := r[q], *axon[p, q] or *axon[q, p]"
                           "?[p, sum(w)] := r[p], *axon[p, _, w], ends_with(p, '0')")
        self.assertGreater(len(rows), 100)

    def test_piles_of_the_rust_crate_are_queried_as_they_are(self):
        for name in ("v0.46.4-merge", "e2ab415f-linear"):
            pile = ["--pile", shared_data(f"piles/{name}.pile")]
            for entry in self.json_lines("log", "--all", *pile):
                at = ["--at", entry["commit"]]
                facts = self.json_lines("checkout", *pile, *at)
                rows = self.query("?[e, a, v] := *fact[e, a, v]", *pile, *at)
                self.assertCountEqual([row[:2] for row in rows], [[fact["e"], fact["a"]] for fact in facts])
            rows = self.query("?[e, a, v] := *fact[e, a, v]", *pile)
            self.assertTrue(rows)
            for e, a, v in rows:
                self.assertIn([e], self.query(f"?[e] := *'{a}'[e, $v]", "--param", f"v={json.dumps(v)}", *pile))


class Command(QueryTest):
    def test_formats(self):
        text = "?[p, w, x] := *axon[p, _, w], p != 'vim', x in [null, ['a,b', 1/0]]"
        self.assertEqual(self.bbg("query", text, "--format", "csv").out.splitlines()[:3], ["p,w,x", "curl,5,", 'curl,5,"[""a,b"",1e999]"'])
        self.assertEqual(self.bbg("query", text, "--format", "table").out.splitlines()[:2], ["p     w  x", "curl  5  null"])
        self.assertEqual(self.bbg("query", "-f", "-", stdin=text).out.splitlines()[-1], 'git\t2\t["a,b",1e999]')
        self.assertEqual(self.bbg("query", text, "--format", "jsonl").out, self.bbg("query", text, "--json").out)
        self.assertEqual(self.bbg("query", "?[x] <- [['\\u001b[2J']]").out.count("\x1b"), 0)

    def test_faults_say_where_and_what(self):
        self.commit_facts({"id": "curl", "title": "cURL"})
        self.assertIn("query:2:3: there is no stored relation 'titel'; did you mean 'title'?", self.refusal("?[t] :=\n  *titel[_, t]"))
        for line_end in ("\r", "\r\n"):
            self.assertIn("query:2:3: nothing binds", self.refusal(f"# A comment{line_end}?[x] := y = 1"))
        self.assertIn("query:1:15: in '%'", self.refusal("?[x] := x = 5 % 0"))
        self.assertIn("parameter 'lib' has no value", self.refusal(USERS))
        self.assertIn("double quotes", self.refusal(USERS, "--param", "lib=libssl3"))
        self.assertIn("-f FILE", self.refusal())
        self.assertIn("not a format", self.refusal(USERS, "--format", "xml"))
        self.assertIn("--param goes with", self.bbg("get", "out", "git", *OF_SSL, status=2).err)

    def test_the_pitfalls_of_other_engines(self):
        self.ingest(*[(f"c{i}", f"c{i + 1}") for i in range(5)])
        for step in ("order[a, b]", "input[a, b]"):
            text = f"""input[a, b] := *axon[a, b], length(a) == 2
                       order[a, b] := input[a, b]  order[a, c] := {step}, order[b, c]
                       notes[a, b] := order[a, b]  ?[count(a)] := notes[a, _]"""
            self.assertEqual(self.proved(text), [[15]])

    def test_at_and_since(self):
        self.ingest(("tig", "git"), ("git", "libssl3"), ("curl", "libssl3", 1))
        self.assertEqual(self.query(USERS, *OF_SSL, "--at", "HEAD~1"), [["curl"], ["git"]])
        self.assertEqual(self.query(USERS, *OF_SSL, "--since", "HEAD~1"), [["tig"]])
        self.assertEqual(self.query("?[p, w] := *axon[p, 'libssl3', w]", "--since", "HEAD~1"), [["curl", 6], ["git", 1]])
        self.bbg("unlink", "git", "curl")
        self.bbg("link", "vim", "tig")
        self.commit_facts({"id": "vim", "title": "Vim"})
        self.assertEqual(self.query(USERS, *OF_SSL, "--since", "HEAD~3"), [["vim"]])
        self.assertEqual(self.query("?[t] := *title[p, t], *particle[p]", "--since", "HEAD~1"), [["Vim"]])
        self.bbg("query", USERS, *OF_SSL, "--since", "HEAD~1", "--exists", status=1)
        for text, cause in (("?[p] := *axon[p, _], not *axon[_, p]", "'not'"), ("?[count(p)] := *axon[p, _]", "an aggregate"),
                            ("?[p] := *axon[p, _] :limit 1", "':limit'"), ("?[p, r] <~ PageRank(*axon[])", "an algorithm")):
            self.assertIn(f"with {cause}", self.refusal(text, "--since", "HEAD~1"))

    def test_since_and_exists_do_a_small_part_of_the_work(self):
        self.ingest(*[(f"n{i}", f"n{i + step}") for i in range(2000) for step in range(1, 6)])
        self.ingest(("new", "n0"))
        text = "?[a, c] := *axon[a, b], *axon[b, c]"
        whole, since, exists = (self.json("query", text, "--explain", *more) for more in ([], ["--since", "HEAD~1"], ["--exists"]))
        self.assertEqual((since["row_count"], exists["row_count"]), (5, 1))
        self.assertLess(since["steps"], whole["steps"] / 100)
        self.assertLess(exists["steps"], whole["steps"] / 10)

    def test_explain_shows_the_order_that_the_data_led_to(self):
        text = "?[p, q] := *axon[p, q], *axon[q, 'libssl3']"
        [join] = self.json("query", text, "--explain")["joins"]
        self.assertEqual([(step["variable"], step["values"]) for step in join["order"]], [("q", 1), ("p", 1)])
        self.bbg("query", "?[p] := *axon[p, 'git']", "--explain", "--exists", status=1)
        self.assertIn("dep on line 2, from new rows of dep: 2 runs, 1 match\n  1. q:", self.bbg("query", USERS, *OF_SSL, "--explain").out)

    def test_limits_stop_it_with_no_rows(self):
        self.assertIn("out of time", self.refusal(ENDLESS, "--timeout", "0.05"))
        self.assertIn("more than 2 MiB", self.refusal(ENDLESS, "--max-memory", 2))
        self.assertIn("more than 1000 steps", self.bbg("prove", "query", ENDLESS, "--max-steps", 1000, status=2).err)
        self.assertIn("seconds", self.refusal(ENDLESS, "--timeout", "soon"))
        proof = self.bbg("prove", "query", USERS, *OF_SSL).raw
        self.assertIn("more than 9 steps", self.bbg("verify", "-", "--root", self.root(), "--max-steps", 9, stdin=proof, status=1).err)

    def test_ctrl_c_stops_it(self):
        def catches_interrupt(pid):
            [caught] = [line for line in Path(f"/proc/{pid}/status").read_text().splitlines() if line.startswith("SigCgt")]
            return int(caught.split()[1], 16) >> (signal.SIGINT - 1) & 1

        with self.start("query", ENDLESS, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            while not catches_interrupt(process.pid) and process.poll() is None:
                time.sleep(0.01)
            os.kill(process.pid, signal.SIGINT)
            self.assertEqual((process.communicate()[0], process.returncode), (b"", -signal.SIGINT))


class Remote(NetworkTest):
    def test_a_server_proves_queries_and_a_light_clone_follows_them(self):
        repo = self.json("init")["repo"]
        self.ingest(("curl", "libssl3"))
        url = self.serve(self.folder, writable=False)
        form = urlencode({"claim": ["query", USERS, OF_SSL[1]]}, doseq=True)
        self.assertEqual(send(url, Request("GET", f"/v1/answer?{form}", {}, b"")).json["rows"], [{"p": "curl"}])
        for text, cause in (("?[x] := oops[x]", "no rule"), ("n[x] := x = 'a'  n[y] := n[x], y = x ++ x  ?[x] := n[x]", "MiB")):
            reply = send(url, Request("POST", "/v1/proof", {}, urlencode({"claim": ["query", text]}, doseq=True).encode()))
            self.assertEqual(reply.status, 400)
            self.assertIn(cause, reply.json["error"])

        proxy, light = self.proxy_to(url), self.top / "light"
        self.bbg("clone", proxy.url, light, "--light", "--trust", self.json("key", "show")["public_key"], "--repo", repo)
        self.assertIn("does not follow", self.bbg("query", USERS, *OF_SSL, cwd=light, status=2).err)
        self.bbg("follow", "query", USERS, *OF_SSL, cwd=light)
        self.ingest(("git", "curl"))
        self.bbg("pull", cwd=light)
        proxy.rule = hang_up
        self.assertEqual(self.bbg("query", USERS, *OF_SSL, cwd=light).out, "curl\ngit\n")
