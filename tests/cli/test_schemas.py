"""All JSON that goes in or comes out is as schemas/ says."""

import json
import shlex
import unittest

import help_text
from json_schemas import SCHEMAS, Validator, faults, load, names_in
from network import TOKEN, NetworkTest, Request, send
from stored import FIXTURES, expectations, unpack

PRINTS_NO_JSON = {("pile", "cat"), ("completions",)}


class Schemas(unittest.TestCase):
    def test_each_is_valid_and_leaves_room_for_new_fields(self):
        for path in SCHEMAS.rglob("*.json"):
            with self.subTest(path=path.name):
                Validator.check_schema(json.loads(path.read_text()))
                self.assertNotRegex(json.dumps(load(path)), '"(additional|unevaluated)Properties": false')

    def test_the_check_finds_wrong_missing_and_unlisted_fields(self):
        def answer(**row):
            return {"claim": "history 00", "root": "ab" * 32, "t": 1, "rows": [row]}

        self.assertEqual(faults("output/get", answer(old_root="cd" * 32)), [])
        self.assertIn("does not match", faults("output/get", answer(old_root="CD" * 32))[0])
        self.assertIn("required", faults("output/get", answer())[0])
        self.assertEqual(faults("output/get", answer(old_root="cd" * 32, weight=1)), ["/rows/0/weight is not listed"])
        self.assertEqual(faults("conflict", {"result": "conflict", "reason": "", "remote": "origin"}), ["/remote is not listed"])


class SchemaTest(NetworkTest):
    def setUp(self):
        super().setUp()
        self.expected = unpack(self, FIXTURES / "v1" / "blake3")
        self.repository = self.folder / "packages"
        self.checked = set()

    def check(self, name, value):
        self.assertEqual(faults(name, value), [], f"schemas/{name}.json and {json.dumps(value)}")
        self.checked.add(name)
        return value


class Output(SchemaTest):
    def tour(self, script, at="packages", **options):
        """Runs each line with --json, checks what it prints, and returns the last object."""
        for line in script.strip().splitlines():
            words = shlex.split(line)
            [command] = [command for command in self.commands if tuple(words[: len(command)]) == command]
            printed = self.json_lines(*words, cwd=self.folder / at, **options)
            self.assertTrue(printed, line)
            schema = "output/" + "-".join(command) + ("-explain" if "--explain" in words else "")
            for value in printed:
                self.check("conflict" if options.get("status") == 3 and command[0] != "ns" else schema, value)
        return printed[-1]

    def test_every_command(self):
        """The parts share one repository, and go on from each other."""
        self.commands = set(help_text.commands()) - PRINTS_NO_JSON
        for part in (self.claims, self.facts, self.links, self.assets, self.files, self.sources, self.lattices, self.names,
                     self.branches, self.changes, self.remotes, self.upkeep):
            part()
        self.assertEqual({"output/" + "-".join(command) for command in self.commands} - self.checked, set(), "never run")
        self.assertEqual(self.checked, names_in("output") | {"conflict"})

    def claims(self):
        with_rows = set()
        for fixture in FIXTURES.glob("*/blake3"):
            for proof in expectations(fixture)["proofs"]:
                if self.tour(shlex.join(["verify", str(fixture / proof["file"]), "--root", proof["answer"]["root"]]))["rows"]:
                    with_rows.add(proof["claim"][0])
        self.assertEqual(with_rows, help_text.claims())
        self.tour("""
            root
            get card name:stable
            prove out git --at HEAD~1 -o ../old.proof
            inspect ../old.proof
            inspect ../proofs/in.proof
            query '?[p, q, n] := *axon[p, q], n = [1.5, null]'
            query 'r[q] := *axon["git", q]; r[q] := r[p], *axon[p, q]; ?[q] := r[q]' --explain
        """)

    def facts(self):
        self.tour("""
            status
            reset
            add --blob ../cat.flat
            commit -m Facts
            show
            checkout
            log
            log --pile ../adopted.pile
            checkout --pile ../adopted.pile
            diff HEAD HEAD~12
            diff HEAD~12 HEAD
        """)

    def links(self):
        self.write("links.csv", "from,to\nksh,libc6\n")
        self.tour("""
            ingest ../public.signal ../private.signal
            link a b
            link a c --signal ../link.signal
            unlink a b
            signal sign ../links.csv -o ../links.signal
            wallet
            epoch
            edgeset commit
            export
            export --particles
            export --facts
        """)

    def assets(self):
        self.tour("""
            coin create TIN
            coin mint TIN 5
            coin transfer TIN 1 throwaway-2
            coin bridge TIN 1 --signal ../coin.signal
            coin list
            card mint Notes
            card transfer Notes throwaway-2
            card list
            name set latest git
            name resolve latest
            name prove latest -o ../name.proof
            name transfer latest throwaway-2
            location set -33.9 18.4
            location within -40 10 50 20
        """)

    def files(self):
        cid = self.tour("file put ../cat.flat")["cid"]
        noun = self.tour("noun put '[1 2]'")["cid"]
        [fraud] = [reading["words"] for reading in self.expected["readings"] if reading["words"][0] == "file"]
        self.tour(shlex.join(fraud), at=".")
        self.tour(f"""
            noun get {noun}
            file put ../cat.flat
            file list
            file get {cid} -o ../copy
            file sample {cid}
            file audit {cid}
        """)
        for shares in self.repository.glob(".bbg/shares/*/*.shares"):
            shares.write_bytes(b"")
        self.tour(f"file sample {cid}", status=1)
        self.tour(f"""
            file repair {cid}
            file reclaim --dry-run
            file reclaim
        """)

    def sources(self):
        self.tour("""
            source create more --type hnsw --fields colour --dimensions 2
            source list
            source update
            search words revision
            search colours '[1, 1]'
            search whole curl
            source delete more
        """)
        self.tour("source create words --type bm25", status=3)

    def lattices(self):
        self.tour("""
            lattice put words.lattice owl búho
            lattice get words.lattice cat
            lattice walk words.lattice
            lattice walk words.lattice dog
            lattice walk words.lattice dog --nodes
            lattice extract words.lattice dog -o dog.flat
            lattice delete words.lattice dog
            lattice graft words.lattice dog.flat
            lattice compact words.lattice
            lattice stat words.lattice
            lattice stat dog.flat
        """, at=".")

    def names(self):
        self.tour("""
            ns create extra:main
            ns push extra:main config --value 1 --payload '[{"any": 1}]' --expect 0
            ns lock acquire extra:main --holder me
            ns show extra:main
            ns upstream push ../upstream
            ns retract extra:main
            ns list
            ns list --ns ../names
            ns watch --once
            ns push words:main index --value 90 --payload 1 --fast-forward --ns ../upstream
            ns push words:main index --value 91 --payload 2 --fast-forward
        """)
        self.tour("""
            ns push words:main config --value 9 --payload 1 --expect 8
            ns push unknown:main config --value 1 --payload 1 --expect 0
            ns upstream push ../upstream words:main
        """, status=3)

    def branches(self):
        self.tour("""
            branch spare
            switch -c rival
            name set disputed a --key throwaway-2
            switch main
            name set disputed b
            branch --all
            branch -d spare
            tag v1 -m First
            tag spare HEAD~1
            tag -d spare
            tag
            log -n 1
        """)
        self.tour("tag v1 HEAD~1", status=3)
        self.tour("merge rival", status=3)
        self.tour("merge rival --skip-conflicts")

    def changes(self):
        old_root = self.tour("root")["root"]
        for number in "123":
            self.write(f"{number}.csv", f"id,size\ngit,{number}\n")
        self.write("fix.rdfp", 'A <git> <kind> "tool" .\n')
        self.tour(f"""
            upgrade
            add ../1.csv --graph sizes
            commit -m One
            add ../2.csv --graph sizes --update
            ingest ../links.csv --stage
            diff --staged
            commit -m Two
            add ../3.csv --graph sizes --replace
            apply ../fix.rdfp
            commit -m Three
            diff HEAD~3 --stat
            get changes {old_root}
            get changes {old_root} --edges-only
            blame git
            describe
            describe git
        """)
        self.tour("revert HEAD~1", status=3)
        self.tour("""
            revert HEAD
            cherry-pick HEAD~1
            rm git kind
            reset
        """)

    def remotes(self):
        root = self.tour("""
            remote remove origin
            init --bare ../team
            remote add origin ../team
            remote list
            push
            clone ../team ../other
            root
        """)["root"]
        self.tour(f"clone ../team ../thin --light --root {root}")
        self.tour("link x y\npush", at="other")
        self.tour("link y z")
        self.tour("push", status=3)
        root = self.tour("fetch\npull\npush\nroot")["root"]
        self.tour(f"""
            follow in libc6
            follow
            pull --root {root}
            root
            status
            fsck
            follow -d in libc6
        """, at="thin")
        self.tour("status", at="light")
        with self.start("--json", "serve", "--listen", "127.0.0.1:0", cwd=self.repository) as server:
            try:
                self.check("output/serve", json.loads(server.stdout.readline()))
            finally:
                server.terminate()

    def upkeep(self):
        self.write("exported.key", self.tour("key export default")["secret"])
        self.tour("key import again ../exported.key")
        key = self.tour("key list\nkey new third\nkey show third")["public_key"]
        self.tour(f"""
            key allow {key}
            get delegates {self.tour("key show")["neuron"]}
            key disallow {key}
            signer add {key}
            signer list
            signer remove {key}
            archive -o ../all.pile
            gc
            fsck
            reindex
            pile stat
            pile blobs --pile ../adopted.pile
            pile branches
            hash ../all.pile
        """)


class Input(SchemaTest):
    def test_the_binary_and_the_schemas_take_and_refuse_the_same(self):
        link = {"from": "a", "to": 7, "amount": 3, "valence": -1}
        fact = {"e": "ada", "a": "title", "v": "comtesse", "lang": "fr"}
        config = "ns push words:main config --value 2 --expect 1 --payload -"
        for name, command, good, bad in [
            ("links", "ingest - --format json",
             [link, [link, ["b", "c", "2"]], {"links": [{"source": "c", "target": "d", "weight": None}]}, {"edges": [link]}],
             [{"from": "a"}, [["a", "b", 0]], link | {"valence": 2}, link | {"source": "b"}, link | {"to": True}]),
            ("facts", "add - --format facts", [fact, {"e": "ada", "a": "born", "v": "1815", "type": "number"}],
             [fact | {"type": "entity"}, {"e": "ada", "v": 1}, fact | {"v": [1]}]),
            ("entities", "add - --format json", [{"id": "a", "b": [1, {"c": None}]}, [{"@id": 7, "b": True}]], [3, ["a"]]),
            ("vector", "search colours -", [[1, 0.5]], [[], ["red", "green"]]),
            ("source-config", config, [{"fields": ["about"], "k1": 2, "b": 0.5, "stem": False}], []),
        ]:
            for value in good + bad:
                with self.subTest(name=name, value=value):
                    self.bbg(*command.split(), stdin=json.dumps(value), cwd=self.repository, status=0 if value in good else 2)
                    if value in good:
                        self.check(f"input/{name}", value)
                    else:
                        self.assertTrue(faults(f"input/{name}", value))
        self.bbg("source", "update", "words", cwd=self.repository)
        self.bbg("ns", "watch", "--once", "--since", "../seen.json", cwd=self.repository)
        self.check("input/subscriptions", json.loads((self.folder / "seen.json").read_text()))
        self.assertEqual(self.checked, names_in("input"))


class Http(SchemaTest):
    def relay(self, request):
        reply = self.proxy.forward(request)
        self.exchanges.append((request, reply))
        return reply

    def test_what_the_client_and_the_server_send(self):
        url = self.serve(self.repository)
        self.exchanges = []
        self.proxy = self.proxy_to(url)
        self.proxy.rule = self.relay
        self.env["BBG_TOKEN"] = TOKEN
        cid = self.json_lines("file", "list", cwd=self.repository)[0]["cid"]
        self.bbg("clone", self.proxy.url, "clone")
        for line in [
            "link a b", "push", f"file sample {cid} --from origin", "ns --ns origin list",
            "ns --ns origin create more:main --source-type f:Other --depends packages:main",
            "ns --ns origin push more:main config --value 1 --payload {} --expect 0 --expect-payload null",
            "ns --ns origin push more:main index --value 1 --payload {} --fast-forward",
            "ns --ns origin retract more:main --reason Done",
            *["ns --ns origin watch --once --since ../watched.json"] * 2,
        ]:
            self.bbg(*line.split(), cwd=self.folder / "clone")
        self.bbg("ns", "--ns", self.proxy.url, "create", "words:main", status=3)
        for target in ("root", "answer?claim=ledger", "answer?claim=nonsense"):
            send(self.proxy.url, Request("GET", f"/v1/{target}"))

        for request, reply in self.exchanges:
            route = request.target.partition("?")[0].removeprefix("/v1/").replace("/", "-")
            if is_json(request.body):
                self.check(f"http/{route}-request", json.loads(request.body))
            if reply.status >= 400 and reply.status != 409:
                self.check("http/error-reply", reply.json)
            elif is_json(reply.body):
                self.check("http/ns-write-reply" if route in ("ns-create", "ns-retract", "ns-push") else f"http/{route}-reply", reply.json)
        self.assertEqual(self.checked, names_in("http"))


def is_json(body):
    try:
        return isinstance(json.loads(body), dict)
    except ValueError:
        return False
