"""The queries of the test vectors, and the data that is added to the fixture's repository for them."""

# Numbers that a float would round, and text that a careless program would take for something else.
FACTS = r"""
{"e": "numbers", "a": "safe", "v": 9007199254740991}
{"e": "numbers", "a": "unsafe", "v": 9007199254740993}
{"e": "numbers", "a": "negative", "v": -9007199254740993}
{"e": "numbers", "a": "wide", "v": 18446744073709551616}
{"e": "numbers", "a": "price", "v": 19.990}
{"e": "numbers", "a": "scaled", "v": 1.25E+3}
{"e": "numbers", "a": "precise", "v": 0.1234567890123456789012345}
{"e": "numbers", "a": "huge", "v": 1e999}
{"e": "numbers", "a": "tiny", "v": -1e-999}
{"e": "numbers", "a": "digits", "v": "9007199254740993 \" 1e999 \\"}
{"e": "<img src=x onerror=alert(1)>", "a": "it's", "v": "</td><script>alert(2)</script>"}
{"e": "<img src=x onerror=alert(1)>", "a": "it's", "v": "safe\u202eexe.txt"}
{"e": "<img src=x onerror=alert(1)>", "a": "it's", "v": "nul\u0000 Z\u00fcrich \ud800\udc00"}
"""

# A ring with chords, for the algorithms.
LINKS = [[f"n{i}", f"n{(i * step + 1) % 12}", 1 + i * step % 5] for i in range(12) for step in (1, 5)] + [["nul\0name", "n0", 1]]

RING = "e[a, b, w] := *axon{from: a, to: b, weight: w}, starts_with(a, 'n'), length(a) < 4  "

QUERIES = {
    "float-arithmetic": "?[x] := x in [0.1 + 0.2, 1 / 3, 2 ^ 0, 1.1 ^ 100, 2 ^ -1074, sqrt(2), 1e308 * 10, -1 / 0, 5.5 % 2, "
                        "1e300 % 7, round(2.5), round(-0.5), floor(-1e-300), ceil(1e15 + 0.5), 1e-310 / 3]",
    "float-text": "?[x, text] := x in [1e21, 1e20, 1e-6, 1e-7, 5e-324, 1.7976931348623157e308, 1e23, 123456789.125, "
                  "2.2250738585072011e-308, 9007199254740993.0], text = to_string(x)",
    "float-reading": "?[text, x] := text in ['0.1', '1e-310', '2.4703282292062328e-324', '9007199254740993', "
                     "'1.00000000000000011102230246251565404236316680908203125', "
                     "'1.00000000000000011102230246251565404236316680908203126'], x = to_float(text)",
    "integers": "?[x] := x in [9223372036854775807, -9223372036854775807 - 1, 4294967296 * 3, 9007199254740993, -7 % 3, "
                "to_int(4294967297.5), to_int('-4294967297'), abs(-2147483649)]",
    "wide-indexes": "?[a, b, c] := l = [1, 2, 3], a = maybe_get(l, 4294967296), b = maybe_get(l, -4294967297), "
                    "c = int_range(4294967295, 4294967298)",
    "wide-limit": "?[x] := x in [1, 2, 3]  :limit 4294967297",
    "wide-offset": "?[x] := x in [1, 2, 3]  :offset 4294967297",
    "wide-options": RING + "?[n, r] <~ PageRank(e[], iterations: 4294967297)",
    "strings": "?[s, n, u, c] := s in ['Z\\u00fcrich', ' a b ', '\\u0000', ''], n = length(s), u = uppercase(trim(s)), "
               "c = reverse(chars(s))",
    "lists": "?[x] := x in [sorted([[2], 'a', 1.0, 1, null, true]), slice(int_range(9), 2, -2), append([1], [2]) ++ [3]]",
    "stored-numbers": "?[a, v] := *fact{e: 'numbers', a, v}",
    "prototype-column": "?[__proto__, constructor] <- [[[1], 9007199254740993]]",
    "join": "?[a, b, c] := *axon[a, b], *axon[b, c], *axon[a, c]",
    "recursion": "r[n] := n = 'n3'  r[n] := r[m], *axon{from: m, to: n}  ?[n] := r[n]",
    "mutual-recursion": "even[n] := n = 0  even[n] := odd[m], n = m + 1, n < 40  odd[n] := even[m], n = m + 1  "
                        "?[count(n), sum(n)] := odd[n]",
    "recursive-minimum": RING + "d[n, min(x)] := n = 'n0', x = 0  d[n, min(x)] := d[m, y], e[m, n, w], x = y + w  "
                                "?[n, x] := d[n, x]",
    "negation": "?[p] := *axon[p, _], not *axon[_, p], (*size[p, _] or not starts_with(p, 'n'))",
    "aggregates": "?[q, count(p), count_unique(w), sum(w), mean(w), min(w), max(w), collect(w), unique(w)] := *axon[p, q, w]",
    "float-sum": "?[sum(x), mean(x)] := i in int_range(1, 200), x = 1 / i",
    "paths": "?[a, b] := a in ['git', 'curl'], path(a, '(needs | axon)+ / ^axon?', b)",
    "order": "?[p, q, w] := *axon[p, q, w]  :order -w, q  :limit 5  :offset 2",
    "other-relations": "?[s, supply, lat, content] := *coin{symbol: s, supply}, *location{lat}, *card{content}",
    "page-rank": RING + "?[n, r] <~ PageRank(e[], iterations: 50, epsilon: 0.0000001)",
    "dijkstra": RING + "s[n] <- [['n0']]  ?[s, g, cost, p] <~ ShortestPathDijkstra(e[], s[], keep_ties: true)",
    "louvain": RING + "?[labels, n] <~ CommunityDetectionLouvain(e[], undirected: true)",
    "fault-ruled-out": "d[x] <- [[0], [1], [2], ['a']]  ok[y] <- [[0], [1]]  good[x] <- [[1], [2]]  "
                       "?[x, y] := d[x], y = 5 % x, ok[y], good[x]",
    "many-faults-ruled-out": "d[x] := x in int_range(300)  good[x, y] <- [[0, 0]]  "
                             "?[x, y] := d[x], y = get([0], x), good[_, y], good[x, _]",
    "deep-expression": "?[x] := x = " + "abs(" * 98 + "1" + ")" * 98,
    "deep-list": "?[x] := x = " + "[" * 64 + "]" * 64,
    "deep-path": "?[b] := path('git', '" + "(" * 31 + "axon" + ")+" * 31 + "', b)",
    "deep-negation": "?[x] := x in [1, 2], " + "not (" * 48 + "x > 1" + ")" * 48,
    "wide-join": "e[a, b] <- [[0, 0]]  ?[v0] := " + ", ".join(f"e[v{i}, v{i + 1}]" for i in range(63)),
    "long-chain-of-rules": "r0[x] <- [[1]]  " + "".join(f"r{i + 1}[x] := r{i}[x]  " for i in range(100)) + "?[x] := r100[x]",
    "many-rows": "?[i] := i in int_range(250)",
}

# Limits on memory are in whole MiB. So each of these is proved for the two values of $n between which it passes 1 MiB,
# and a verifier that counts a few bytes more or fewer fails one of them.
GROWING_QUERIES = {
    "rows": "r[a, b] := a in int_range($n), b = a % 7  ?[count(a)] := r[a, b], r[b, _]",
    "texts": "r[s] := i in int_range($n), s = to_string([i, i / 7])  ?[count(s)] := r[s]",
    "groups": "r[k, collect(i)] := i in int_range($n), k = i % 500  ?[count(k)] := r[k, _]",
    "graph": "e[a, b] := a in int_range($n), b = (a * 7 + 1) % $n  r[n, x] <~ PageRank(e[])  "
             "c[l, n] <~ CommunityDetectionLouvain(e[])  ?[max(x)] := r[n, x], c[_, n]",
}
