// Shows a verified answer: its question in plain words, and its rows a page at a time.

import { type Phrase, type Wording, wordingOf, wordsOf } from "./claims.js";
import { byId, element, foreignText, visible } from "./elements.js";
import { type Page, type Verified, rowsPerPage } from "./messages.js";

const pageField = byId<HTMLInputElement>("page");
const showIds = byId<HTMLInputElement>("show-ids");

export class AnswerView {
  private readonly words: string[];
  private readonly lastPage: number;
  private current: Page = { kind: "page", page: 0, rows: [] };

  constructor(
    private readonly answer: Verified,
    private readonly askForPage: (page: number) => void,
  ) {
    this.words = wordsOf(answer.claim);
    this.lastPage = Math.max(0, Math.ceil(answer.rowCount / rowsPerPage) - 1);
  }

  show(): void {
    const { answer } = this;
    const wording = wordingOf(this.words);
    byId("question").replaceChildren(phraseElement(wording.question));
    byId("summary").textContent = summaryOf(answer, wording);
    byId("claim").textContent = visible(answer.claim);
    byId("answer-root").textContent = answer.root;
    byId("t").textContent = answer.t;
    byId("rows").hidden = answer.rowCount === 0;
    byId("pager").hidden = this.lastPage === 0;
    byId("ids-choice").hidden = !answer.columns.some((column) => this.isId(column));
    pageField.max = String(this.lastPage + 1);

    // Assigning these replaces the handlers of the answer before.
    byId("previous").onclick = () => this.turnTo(this.current.page - 1);
    byId("next").onclick = () => this.turnTo(this.current.page + 1);
    pageField.onchange = () => this.turnTo(Math.trunc(Number(pageField.value)) - 1);
    showIds.onchange = () => this.showPage(this.current);

    this.showPage(this.current);
    this.turnTo(0);
    byId("answer").hidden = false;
  }

  showPage(page: Page): void {
    this.current = page;
    const { columns, rowCount } = this.answer;
    const isShown = columns.map((column) => showIds.checked || !this.isId(column));
    const line = (tag: string, texts: string[]) =>
      element("tr", texts.filter((_, i) => isShown[i]).map((text) => element(tag, [foreignText(text)])));
    byId("columns").replaceChildren(line("th", columns));
    byId("cells").replaceChildren(...page.rows.map((row) => line("td", row)));

    const first = page.page * rowsPerPage;
    pageField.value = String(page.page + 1);
    byId("range").textContent = `Rows ${count(first + 1)} to ${count(first + page.rows.length)} of ${count(rowCount)}`;
  }

  private turnTo(page: number): void {
    this.askForPage(Math.min(Math.max(page, 0), this.lastPage));
  }

  /** Whether the column only repeats another as a hash. A query's columns are all asked for. */
  private isId(column: string): boolean {
    return this.words[0] !== "query" && (column.endsWith("_cid") || column === "axon");
  }
}

function count(number: number): string {
  return number.toLocaleString("en");
}

function phraseElement(phrase: Phrase): HTMLElement {
  const parts = phrase.map((part) => {
    if (typeof part === "string") return part;
    const code = element("code", [foreignText(part.word)]);
    code.classList.toggle("block", part.isBlock === true);
    return code;
  });
  return element("span", parts);
}

function summaryOf({ rowCount, covers, unchecked, t }: Verified, wording: Wording): string {
  const rows = rowCount === 1 ? "There is exactly 1 row." : `There are exactly ${count(rowCount)} rows.`;
  const summary = rowCount === 0 ? wording.none : (wording.yes ?? rows);
  if (unchecked.length > 0) return `${summary} But this older proof does not show the commit's ${unchecked.join(" or ")}.`;
  if (covers === undefined || covers === t) return summary;
  return `${summary} That was so at t ${covers}. The root is at t ${t}, and the proof says nothing of later links.`;
}
