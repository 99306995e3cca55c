"""Regular paths lead where Oxigraph's SPARQL property paths do, on schema.org."""

from harness import shared_data
from query_peers import QueryTest, ask_peer

TRIPLES = "schemaorg/schemaorg-30.0-current-https.nt"
SCHEMA = "https://schema.org/"
STEPS = {
    "type": "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>",
    "label": "<http://www.w3.org/2000/01/rdf-schema#label>",
    "parent": "<http://www.w3.org/2000/01/rdf-schema#subClassOf>",
    "broader": "<http://www.w3.org/2000/01/rdf-schema#subPropertyOf>",
    "domain": f"<{SCHEMA}domainIncludes>",
    "range": f"<{SCHEMA}rangeIncludes>",
    "inverse": f"<{SCHEMA}inverseOf>",
    "successor": f"<{SCHEMA}supersededBy>",
}

# Ends that start with `?` are variables, and others are terms of schema.org.
PATHS = [
    ("Hospital", "{parent}", "?y"),
    ("Hospital", "{parent}+", "?y"),
    ("Hospital", "{parent}*", "?y"),
    ("Hospital", "{parent}?", "?y"),
    ("Hospital", "{parent}/{parent}", "?y"),
    ("Hospital", "({parent}/{parent})*", "?y"),
    ("Hospital", "{parent}*/^{domain}", "?y"),
    ("Hospital", "{parent}+/{label}", "?y"),
    ("Hospital", "({parent}|^{parent})+", "?y"),
    ("Event", "^{parent}+", "?y"),
    ("Person", "^({domain}|{range})", "?y"),
    ("Person", "^({domain}/{parent}?)", "?y"),
    ("Recipe", "(^{domain}/{range})+", "?y"),
    ("author", "{domain}|{range}/{parent}", "?y"),
    ("author", "({domain}|{range})/{parent}", "?y"),
    ("hasPart", "{inverse}+", "?y"),
    ("?x", "{parent}+", "CreativeWork"),
    ("?x", "{parent}*", "Organization"),
    ("?x", "{parent}?/{parent}?", "Place"),
    ("?x", "{type}/{parent}*", "Enumeration"),
    ("?x", "{broader}*/{range}/{parent}*", "Place"),
    ("?x", "^{parent}+", "Dentist"),
    ("?x", "({parent}?)+", "Action"),
    ("?x", "{parent}+", "?y"),
    ("?x", "{successor}/{domain}", "?y"),
    ("?x", "({broader}|{successor})+", "?y"),
    ("?x", "^{broader}/{inverse}?", "?y"),
    ("?x", "{broader}*/{inverse}", "?y"),
    ("?x", "{inverse}+", "?x"),
    ("?x", "{domain}/^{range}", "?x"),
]


def variables_of(*ends):
    return sorted({end[1:] for end in ends if end.startswith("?")})


def datalog(start, path, end):
    first, last = (term[1:] if term.startswith("?") else f"'{SCHEMA}{term}'" for term in (start, end))
    return f"?[{', '.join(variables_of(start, end))}] := path({first}, '{path.format_map(STEPS)}', {last})"


def sparql(start, path, end):
    first, last = (term if term.startswith("?") else f"<{SCHEMA}{term}>" for term in (start, end))
    return f"SELECT DISTINCT * {{ {first} {path.format_map(STEPS)} {last} }}"


class AgainstOxigraph(QueryTest):
    def fill(self):
        self.bbg("add", shared_data(TRIPLES))
        self.bbg("commit", "-m", "Add schema.org")

    def compare(self, pairs):
        answers = ask_peer("oxigraph", [theirs for _, theirs in pairs], shared_data(TRIPLES))
        for (ours, _), answer in zip(pairs, answers, strict=True):
            with self.subTest(ours):
                self.assertTrue(answer, "an empty answer would show little")
                self.assert_same_rows(self.query(ours), sorted(answer, key=lambda row: sorted(row.items())))

    def test_paths_and_their_proofs_give_oxigraphs_rows(self):
        self.compare([(datalog(*case), sparql(*case)) for case in PATHS])

    def test_paths_among_other_goals(self):
        parent, domain, range_ = (STEPS[name] for name in ("parent", "domain", "range"))
        place, organization = f"{SCHEMA}Place", f"{SCHEMA}Organization"
        self.compare([
            (
                f"?[x] := path(x, '{parent}+', '{place}'), path(x, '{parent}+', '{organization}')",
                f"SELECT DISTINCT ?x {{ ?x {parent}+ <{place}>, <{organization}> }}",
            ),
            (
                f"?[x] := path(x, '{parent}*', '{place}'), not path(x, '{parent}*', '{organization}')",
                f"SELECT DISTINCT ?x {{ ?x {parent}* <{place}> FILTER NOT EXISTS {{ ?x {parent}* <{organization}> }} }}",
            ),
            (
                f"?[p, x, y] := *'{domain[1:-1]}'[p, x], *'{range_[1:-1]}'[p, y], path(x, '{parent}*', y)",
                f"SELECT DISTINCT * {{ ?p {domain} ?x; {range_} ?y. ?x {parent}* ?y }}",
            ),
            # With both ends free, SPARQL joins every term to itself, and bbg only the ends of the path's steps.
            (
                f"?[x, y] := path(x, '{parent}*', y)",
                f"SELECT DISTINCT ?x ?y {{ ?x {parent}|^{parent} ?any. ?x {parent}* ?y }}",
            ),
        ])

    def test_176_classes_lie_below_creative_work(self):
        query = f"?[count(x)] := path(x, '{STEPS['parent']}+', '{SCHEMA}CreativeWork')"
        self.assertEqual(self.query(query), [{"count(x)": 176}])
