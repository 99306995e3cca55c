// Each kind of claim in plain words.

/** Our own words, or words of the claim, which its sender chose and so are set apart. */
export type Phrase = (string | { word: string; isBlock?: boolean })[];

export interface Wording {
  question: Phrase;
  /** What it means that there are no rows. */
  none: string;
  /** For a question of yes or no, what its one row means. */
  yes?: string;
}

function say(texts: TemplateStringsArray, ...words: (string | undefined)[]): Phrase {
  return texts.flatMap((text, i) => (i < words.length ? [text, { word: words[i] ?? "" }] : [text]));
}

function joined(phrases: Phrase[], separator: string): Phrase {
  return phrases.flatMap((phrase, i) => (i === 0 ? phrase : [separator as Phrase[number]].concat(phrase)));
}

function facts([e, a, v]: string[]): Wording {
  const conditions = [
    ...(e === "_" ? [] : [say`the entity ${e}`]),
    ...(a === "_" ? [] : [say`the attribute ${a}`]),
    ...(v === "_" ? [] : [say`the value ${v}`]),
  ];
  const question = conditions.length === 0 ? ["What are all the facts?"] : ["Which facts have ", ...joined(conditions, " and "), "?"];
  return { question, none: "There are no such facts." };
}

function query([text = "", ...parameters]: string[]): Wording {
  const values = parameters.length === 0 ? [] : ["Its parameters are ", ...joined(parameters.map((word) => [{ word }]), ", "), "."];
  return { question: ["What are all the rows of this query?", { word: text, isBlock: true }, ...values], none: "The query has no rows." };
}

function edge(ends: string[]): Wording {
  const pairs = ends.flatMap((from, i) => (i % 2 === 0 ? [say`from ${from} to ${ends[i + 1]}`] : []));
  return { question: ["Which single links lead ", ...joined(pairs, ", or "), "?"], none: "There are no such links." };
}

function edgeset([owner, id]: string[]): Wording {
  const question = owner === "neuron" ? say`Which single links did the author ${id} make?` : say`Which single links start or end at ${id}?`;
  return { question, none: "There are no such links." };
}

function changes([old, edgesOnly]: string[]): Wording {
  if (edgesOnly === undefined) return { question: say`Which facts and links changed since the root ${old}?`, none: "None did." };
  return { question: say`Which facts changed, and which links came or went, since the root ${old}?`, none: "None did. Weights may have changed." };
}

const wordings: Record<string, (words: string[]) => Wording> = {
  out: ([p]) => ({ question: say`What does ${p} link to?`, none: "It links to nothing." }),
  in: ([p]) => ({ question: say`What links to ${p}?`, none: "Nothing links to it." }),
  axon: ([p, q]) => ({ question: say`Does ${p} link to ${q}?`, none: "No, it does not.", yes: "Yes, it does." }),
  particle: ([p]) => ({ question: say`What are the totals of the node ${p}?`, none: "There is no such node." }),
  neuron: ([n]) => ({ question: say`What are the totals of the author ${n}?`, none: "There is no such author." }),
  delegates: ([n]) => ({ question: say`Which other keys may sign links for the author ${n}?`, none: "No other key may." }),
  ledger: () => ({ question: say`What are the repository's totals and rules?`, none: "It has none." }),
  facts,
  record: ([id]) => ({ question: say`Where is the wallet record ${id}, and is it spent?`, none: "There is no such record." }),
  coin: ([d]) => ({ question: say`What are the supply and the terms of the coin ${d}?`, none: "There is no such coin." }),
  card: ([id]) => ({ question: say`Who owns the card ${id}?`, none: "There is no such card." }),
  name: ([name]) => ({ question: say`Who owns the name ${name}, and what does it stand for?`, none: "Nobody owns it." }),
  location: ([n]) => ({ question: say`Where does the author ${n} claim to be?`, none: "That author claims no location." }),
  locations: ([south, west, north, east]) => ({
    question: say`Who claims to be from latitude ${south} north to ${north}, and from longitude ${west} east to ${east}?`,
    none: "Nobody does.",
  }),
  file: ([p]) => ({ question: say`How large is the file ${p}, and who published it?`, none: "There is no such file." }),
  batch: ([n]) => ({ question: say`Does the history have batch ${n}, counting from 0?`, none: "No, it does not.", yes: "Yes, it does." }),
  signal: ([id]) => ({
    question: say`Was the signed change ${id} applied, or skipped by a merge?`,
    none: "Neither: the history does not have it.",
  }),
  history: ([old]) => ({ question: say`Did this root grow from the root ${old}?`, none: "No, it did not.", yes: "Yes, it did." }),
  changes,
  transition: ([commit]) => ({
    question: say`Does the commit ${commit} lead by the rules from its parent's root to its own?`,
    none: "No, it does not.",
    yes: "Yes, it does.",
  }),
  time: ([unit, from, to]) => ({
    question: say`Which snapshots are there from number ${from} to number ${to}, counting in ${unit}?`,
    none: "There are none.",
  }),
  query,
  edgeset,
  edge,
  "cross-index": () => ({ question: say`Do the three indexes of links agree?`, none: "No, they do not.", yes: "Yes, they do." }),
};

/** Undoes the quoting in an answer's `claim`, which is that of a shell: 'it'\''s' is one word. */
export function wordsOf(claim: string): string[] {
  const words: string[] = [];
  const spaced = `${claim} `;
  for (let start = 0; start < claim.length; ) {
    const isQuoted = claim[start] === "'";
    let end = isQuoted ? claim.indexOf("'", start + 1) + 1 : spaced.indexOf(" ", start);
    while (claim.startsWith("\\''", end)) end = claim.indexOf("'", end + 3) + 1;
    words.push(isQuoted ? claim.slice(start + 1, end - 1).replaceAll("'\\''", "'") : claim.slice(start, end));
    start = end + 1;
  }
  return words;
}

export function wordingOf([kind = "", ...words]: string[]): Wording {
  const wording = wordings[kind];
  if (wording === undefined) throw new Error(`this page has no words for the claim ${kind}`);
  return wording(words);
}
