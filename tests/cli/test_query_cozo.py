"""The same text gives the same rows in bbg and in Cozo, on air-routes. Node 3 is Austin and 49 is Heathrow."""

import collections
import csv

from query_peers import QueryTest, air_routes, ask_peer

PARAMETERS = {"home": "AUS", "far": 5000, "codes": ["LHR", "SYD", "nowhere"], "rows": [["NZ", 1], ["IS", 2.5]], "n": 4}

ROUTES_IN_NEW_ZEALAND = "hop[a, b, w] := *country[a, 'NZ'], *axon{from: a, to: b, weight: w}, *country[b, 'NZ']\n"

QUERIES = {
    "one hop": "?[to, weight] := *axon{from: '3', to, weight}",
    "one hop back": "?[from] := *axon{from, to: '49'}",
    "two hops": "?[c] := *axon{from: '3', to: b}, *axon{from: b, to: c}",
    "triangles through a node": "?[b, c] := *axon{from: '3', to: b}, *axon{from: b, to: c}, *axon{from: c, to: '3'}",
    "a constant in the last column": "?[from, to] := *axon{from, to, weight: 809}",
    "a weight that joins": "?[a, b, w] := *axon{from: '3', to: a, weight: w}, *axon{from: '49', to: b, weight: w}",
    "links joined to facts": "?[city, w] := *code[a, 'WLG'], *axon{from: a, to: b, weight: w}, *city[b, city]",
    "two attributes with one value": "?[e, name] := *city[e, name], *desc[e, name]",
    "entities that share a value": "?[x, y] := *country[a, 'UK'], *city[a, c], *city[b, c], *code[a, x], *code[b, y], x < y",
    "all of an entity": "?[a, v] := *fact{e: '3', a, v}",
    "a value under any attribute": "?[e, a] := *fact{e, a, v: 'SAF'} or *fact{e, a, v: 'Santa Fe'}",
    "particles": "?[code, energy] := *particle{name, energy}, energy > 900000, *code[name, code]",
    "wildcards": "?[e] := *author[e, _], *date[e, _], *code[_, 'AUS']",
    "or": "?[code] := *country[e, 'IS'] or *country[e, 'FO'], *code[e, code]",
    "or of conjunctions": "?[x] := (*axon{from: '3', to: x, weight: w}, w > 4000) or (*city[x, 'London'], *runways[x, '2'])",
    "rules of one name": "near[x] := *axon{from: '3', to: x}  near[x] := *city[x, 'Paris']  ?[c] := near[x], *code[x, c]",
    "not, with a wildcard": "?[code] := *label[e, 'airport'], not *axon{from: e}, *code[e, code]",
    "routes with no way back": "?[a, b] := *country[a, 'AU'], *axon{from: a, to: b}, not *axon{from: b, to: a}",
    "not of a rule": """
        direct[b] := *axon{from: '3', to: b}
        ?[code] := direct[b], *axon{from: b, to: c}, not direct[c], *country[c, 'DE'], *code[c, code]""",
    "for all, by two negations": """
        leaves[a] := *country[a, 'NO'], *axon{from: a, to: b}, not *country[b, 'NO']
        ?[code] := *country[a, 'NO'], not leaves[a], *code[a, code]""",
    "reachability": "r[b] := *axon{from: '3', to: b}  r[b] := r[a], *axon{from: a, to: b}  ?[b] := r[b]",
    "what cannot be reached": """
        r[b] := b = '49'
        r[b] := r[a], *axon{from: a, to: b}
        ?[code] := *icao[e, _], not r[e], *code[e, code]""",
    "closure by doubling": ROUTES_IN_NEW_ZEALAND + """
        t[a, b] := hop[a, b, w], w < 150
        t[a, c] := t[a, b], t[b, c]
        ?[a, b] := t[a, b]""",
    "mutual recursion": ROUTES_IN_NEW_ZEALAND + """
        even[a] := *code[a, 'WLG']
        odd[b] := even[a], hop[a, b, w], w < 200
        even[b] := odd[a], hop[a, b, w], w < 200
        ?[x, parity] := (even[x], parity = 0) or (odd[x], parity = 1)""",
    "recursion with a counter": ROUTES_IN_NEW_ZEALAND + """
        walk[a, n] := *code[a, 'IVC'], n = 0
        walk[b, n] := walk[a, m], m < 3, hop[a, b, _], n = m + 1
        ?[n, count(a)] := walk[a, n]""",
    "shortest distances": ROUTES_IN_NEW_ZEALAND + """
        best[b, min(d)] := *code[a, 'IVC'], hop[a, b, d]
        best[b, min(d)] := best[a, before], hop[a, b, w], d = before + w
        ?[code, d] := best[b, d], *code[b, code]""",
    "aggregates with no key": "?[count(w), count_unique(w), sum(w), min(w), max(w), mean(w)] := *axon{from: '49', weight: w}",
    "aggregates with a key": "?[c, count(e), max(n)] := *country[e, c], *runways[e, text], n = to_int(text)",
    "an aggregate sees a bag": "?[count(r), count_unique(r)] := *runways[_, r]",
    "a rule is a set": "kinds[r] := *runways[_, r]  ?[count(r)] := kinds[r]",
    "a match in two branches counts twice": "?[count(e)] := *city[e, 'London'] or *country[e, 'UK']",
    "aggregates of nothing": "?[count(w), sum(w), min(w), max(w)] := *axon{from: '3', weight: w}, w > 99999",
    "an aggregate of aggregates": """
        degree[a, count(b)] := *axon{from: a, to: b}
        ?[n, count(a)] := degree[a, n], n < 10""",
    "the rows that hold a maximum": """
        longest[max(w)] := *axon{weight: w}
        ?[x, y, w] := longest[w], *axon{from, to, weight: w}, *code[from, x], *code[to, y]""",
    "lists of values": """
        found[c, unique(r), collect(r)] := *country[e, c], starts_with(c, 'N'), *runways[e, r]
        ?[c, distinct, all] := found[c, distinct, bag], all = sorted(bag)""",
    "a sum of floats": "?[c, sum(x), mean(x)] := c in ['FR', 'JP'], *country[e, c], *lat[e, text], x = to_float(text)",
    "tests of strings": "?[d] := *desc[_, d], starts_with(d, 'San'), str_includes(d, 'Inter'), !ends_with(d, 'Airport') || length(d) < 38",
    "new strings": """
        ?[s, n] := *country[e, 'IE'], *code[e, code], *city[e, city],
                   s = concat(lowercase(code), ': ', uppercase(city)) ++ '!', n = length(trim(' ' ++ city))""",
    "characters beyond ASCII": "?[city, n, end] := *country[e, 'BR'], *city[e, city], n = length(city), end = last(chars(city))",
    "palindromes": "?[code] := *code[_, code], code == from_substrings(reverse(chars(code)))",
    "arithmetic": """
        ?[b, km, rest, half, sign] := *axon{from: '3', to: b, weight: w}, km = round(w * 1.609), rest = (-w) % 7,
                                      half = w / 2, sign = signum(abs(w - 1000) - 200)""",
    "conditions": """
        ?[size, count(e)] := *longest[e, text], feet = to_int(text),
                             size = if(feet >= 12000, 'long', if(feet > 6000 && feet != 7000, 'middling')) ~ 'short'""",
    "values of several types in order": "?[x] := *country[e, 'FO'], *elev[e, h], x in [h, to_int(h), [e], null, true, 0.5]",
    "the top ten": "?[code, count(b)] := *axon{from: a, to: b}, *icao[a, _], *code[a, code] :order -count(b), code :limit 10",
    "a page": "?[w, code] := *axon{from: '49', to: b, weight: w}, *code[b, code] :sort -w, -code :limit 7 :offset 20",
    "an offset alone": "?[city, code] := *country[e, 'PT'], *city[e, city], *code[e, code] :order -city, code :offset 5",
    "scalar parameters": "?[code, w] := *code[a, $home], *axon{from: a, to: b, weight: w}, w > $far, *code[b, code]",
    "a list parameter": "?[code, city] := code in $codes, *code[e, code], *city[e, city]",
    "rows and a limit as parameters": """
        wanted[c, factor] <- $rows
        ?[code, x] := wanted[c, factor], *country[e, c], *code[e, code], *elev[e, h], x = to_int(h) * factor
        :order -x, code :limit $n""",
}


def parameters_of(query):
    return {name: value for name, value in PARAMETERS.items() if f"${name}" in query}


def rounded(value):
    """Cozo adds floats in the order that it finds them."""
    return float(f"{value:.12g}") if isinstance(value, float) else value


def cozo_relations():
    """The scripts that store what bbg derives from the two files."""
    links = [[edge["from"], edge["to"], int(edge["dist"] or 1)] for edge in air_routes("edges")]
    energy = collections.Counter()
    for source, target, weight in links:
        energy.update({source: weight, target: weight})
    facts = [[node["id"], a, v] for node in air_routes("nodes") for a, v in node.items() if v and a != "id"]

    relations = {("axon", "from, to => weight"): links, ("particle", "name => energy"): list(energy.items())}
    relations["fact", "e, a, v"] = facts
    for e, a, v in facts:
        relations.setdefault((a, "e, v"), []).append([e, v])
    return [
        (f"?[{columns.replace(' =>', ',')}] <- $rows :create {name} {{{columns}}}", {"rows": rows})
        for (name, columns), rows in relations.items()
    ]


class AgainstCozo(QueryTest):
    def fill(self):
        self.bbg("ingest", self.write_table("edges"), "--amount", "dist")
        self.bbg("add", self.write_table("nodes"))
        self.bbg("commit", "-m", "Describe the airports")

    def write_table(self, table):
        rows = air_routes(table)
        path = self.folder / f"{table}.csv"
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([rows[0].keys(), *(row.values() for row in rows)])
        return path

    def test_queries_and_their_proofs_give_cozos_rows(self):
        results = ask_peer("cozo", cozo_relations() + [(query, parameters_of(query)) for query in QUERIES.values()])
        self.assertEqual([result for result in results if not result["ok"]], [])
        for (name, query), result in zip(QUERIES.items(), results[-len(QUERIES) :]):
            with self.subTest(name):
                self.assertTrue(result["rows"], "an empty answer would show little")
                expected = [list(zip(result["headers"], map(rounded, row))) for row in result["rows"]]
                rows = self.query(query, parameters_of(query))
                self.assert_same_rows([[(key, rounded(value)) for key, value in row.items()] for row in rows], expected)
