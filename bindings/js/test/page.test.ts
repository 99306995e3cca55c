// Drives verify.html in headless Chromium, from file://. CHROMIUM names the browser, unless it is on PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, afterEach, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { type Page, chromium } from "playwright-core";
import { wordingOf, wordsOf } from "../page/claims.js";
import { type Vector, build, pathOf, vectorNamed, vectors } from "./vectors.js";

const address = pathToFileURL(`${build}/packages/verify.html`).href;
const executablePath = process.env["CHROMIUM"] ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
const context = await browser.newContext({ offline: true });
after(() => browser.close());

let page: Page;
let surprises: string[];

beforeEach(async () => {
  page = await context.newPage();
  surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => surprises.push(message.text()));
  page.on("dialog", (dialog) => surprises.push(dialog.message()));
  page.on("request", (request) => /^(file|blob):/.test(request.url()) || surprises.push(request.url()));
  await page.goto(address);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(surprises, []);
});

const textOf = (selector: string) => page.locator(selector).innerText();
const column = (number: number) => page.locator(`#cells td:nth-child(${number})`).allInnerTexts();

async function verdict(): Promise<string | null> {
  return page.locator('#verdict:not([data-state="checking"])').getAttribute("data-state");
}

async function choose(bytes: Buffer): Promise<void> {
  await page.setInputFiles("#proof", { name: "a.proof", mimeType: "application/octet-stream", buffer: bytes });
}

/** Fills in the whole form at once, and returns the verdict. */
async function check(vector: Vector): Promise<string | null> {
  const given = { options: vector.options, base64: readFileSync(pathOf(vector), "base64") };
  await page.evaluate(({ options, base64 }) => {
    const form = document.forms[0] as HTMLFormElement;
    const field = (id: string) => form.querySelector(`#${id}`) as HTMLInputElement;
    form.reset();
    field("by-key").checked = options.root === undefined;
    for (const [name, value] of Object.entries(options)) field(name === "trust" ? "key" : name).value = value;
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], "a.proof"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer: transfer, bubbles: true, cancelable: true }));
  }, given);
  return verdict();
}

test("it accepts a proof, and refuses it with one byte changed", async () => {
  const vector = vectorNamed("in");
  const proof = readFileSync(pathOf(vector));
  await choose(proof);
  assert.equal(await textOf("#explanation"), "Paste the root that you trust.");
  await page.getByLabel("Root", { exact: true }).fill(` ${vector.options.root} `);
  assert.equal(await verdict(), "verified");
  assert.equal(await textOf("#question"), "What links to libc6?");
  assert.equal(await textOf("#summary"), `There are exactly ${vector.answer?.rows.length} rows.`);
  await page.waitForSelector("#cells tr");
  assert.deepEqual(await column(1), vector.answer?.rows.map((row) => row["from"]));

  await choose(Buffer.from(proof.map((byte, i) => (i === 1500 ? byte ^ 1 : byte))));
  assert.equal(await verdict(), "refused");
  assert.match(await textOf("#verdict"), /Refused\s+Do not believe this proof: \w+/);
  assert.equal(await page.locator("#answer").isVisible(), false);
});

test("it passes a vector of each claim, and those of each field of the form", async () => {
  const honest = vectors.filter(({ answer }) => answer !== undefined);
  const oneOfEachKind = new Map(honest.map((vector) => [vector.claim[0], vector]));
  const ofFields = ["new-enough", "too-old", "other-key", "other-repository", "side-branch", "other-branch", "edge-128",
    "too-little-security", "query-join-least-max-steps", "query-join-past-max-steps", "query-rows-above-1-mib-past-max-memory",
    "query-deep-expression", "query-wide-join", "dropped-row", "empty-file"].map(vectorNamed);
  for (const vector of [...oneOfEachKind.values(), ...ofFields]) {
    assert.equal(await check(vector), vector.verdict, vector.name);
    if (vector.reason) assert.equal(await textOf("#explanation"), `Do not believe this proof: ${vector.reason}.`);
    else assert.equal(await textOf("#answer-root"), vector.answer?.root);
  }
});

test("a tag can take the place of a branch", async () => {
  const folder = "../../tests/fixtures/tags";
  const tag = JSON.parse(readFileSync(`${folder}/tag.json`, "utf8")) as Record<"name" | "signer" | "root", string>;
  await page.check("#by-key");
  await page.fill("#key", tag.signer);
  await page.fill("#repo", readFileSync(`${folder}/repo.txt`, "utf8"));
  await page.fill("#tag", tag.name);
  await choose(readFileSync(`${folder}/tagged.proof`));
  assert.equal(await verdict(), "verified");
  assert.equal(await textOf("#answer-root"), tag.root);
});

test("the question shows every word of every claim", () => {
  for (const { answer } of vectors) {
    if (answer === undefined) continue;
    const [kind = "", ...words] = wordsOf(answer.claim);
    const shown = wordingOf([kind, ...words]).question.flatMap((part) => (typeof part === "string" ? [] : [part.word]));
    const isReworded = (word: string, i: number) =>
      (kind === "facts" && word === "_") || (kind === "edgeset" && i === 0) || (kind === "changes" && i === 1);
    const named = words.filter((word, i) => !isReworded(word, i));
    assert.deepEqual(shown.sort(), named.sort(), answer.claim);
  }
  assert.deepEqual(wordsOf(String.raw`a '' 'b c' ''\''' 'it'\''s '\'''\''' \x`), ["a", "", "b c", "'", "it's ''", "\\x"]);
});

test("an empty answer is spelled out, and so is what a proof leaves open", async () => {
  await check(vectorNamed("unrelated-history"));
  assert.equal(await textOf("#summary"), "No, it did not.");
  assert.equal(await page.locator("#rows").isVisible(), false);
  await check(vectorNamed("edgeset-particle"));
  assert.match(await textOf("#summary"), /That was so at t 25\. The root is at t 26/);
  await check(vectorNamed("transition-facts"));
  assert.match(await textOf("#summary"), /does not show the commit's long strings/);
});

test("text stays text, and numbers keep their digits", async () => {
  await check(vectorNamed("awkward-text"));
  await page.waitForSelector("#cells tr");
  assert.equal(await textOf("#question"), "Which facts have the entity <img src=x onerror=alert(1)> and the attribute it's?");
  assert.deepEqual((await column(3)).sort(), ["</td><script>alert(2)</script>", "nul\\u{0} Zürich \u{10000}", "safe\\u{202e}exe.txt"]);
  assert.equal(await page.locator("main img, main script").count(), 0);
  await check(vectorNamed("exact-numbers"));
  await page.waitForSelector("#cells tr");
  const values = await column(3);
  assert.ok(values.includes("9007199254740993") && values.includes("0.1234567890123456789012345"), values.join());
});

test("the keyboard alone fills in the root and turns the pages", async () => {
  const vector = vectorNamed("query-many-rows");
  const tabTo = async (id: string) => {
    for (let presses = 0; (await page.evaluate(() => document.activeElement?.id)) !== id; presses++) {
      assert.ok(presses < 10, `Tab does not reach #${id}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("proof");
  await page.setInputFiles("#proof", pathOf(vector));
  await tabTo("root");
  await page.keyboard.insertText(vector.options.root ?? "");
  await page.getByText("Rows 1 to 100 of 250").waitFor();
  await tabTo("next");
  for (const range of ["101 to 200", "201 to 250"]) {
    await page.keyboard.press("Enter");
    await page.getByText(`Rows ${range} of 250`).waitFor();
  }
  assert.deepEqual(await column(1), Array.from({ length: 50 }, (_, i) => String(200 + i)));
});

test("editing the root takes the verdict away", async () => {
  assert.equal(await check(vectorNamed("in")), "verified");
  await page.locator("#root").press("End");
  await page.keyboard.press("Backspace");
  assert.equal(await verdict(), "waiting");
  assert.match(await textOf("#explanation"), /64 hex digits.*this has 63/);
  assert.equal(await page.locator("#answer").isVisible(), false);
});

test("a check that would never end leaves the page usable, and can be stopped", async () => {
  const vector = vectorNamed("endless-query");
  await page.getByText("Limits").click();
  await page.getByLabel("Most steps").fill(String(2n ** 60n));
  await page.locator("#root").fill(vector.options.root ?? "");
  const [worker] = await Promise.all([page.waitForEvent("worker"), page.setInputFiles("#proof", pathOf(vector))]);
  assert.equal(await textOf("#headline"), "Checking…");
  await Promise.all([worker.waitForEvent("close"), page.getByRole("button", { name: "Stop" }).click()]);
  assert.equal(await textOf("#explanation"), "You stopped the check.");
});

test("its policy forbids every request", async () => {
  // A data: address needs no network, so only the policy can refuse it.
  assert.equal(await page.evaluate(() => fetch("data:,").then(() => "fetched", () => "refused")), "refused");
  assert.match(await page.locator("meta[http-equiv]").getAttribute("content") ?? "", /^default-src 'none';/);
  page.removeAllListeners("console");
  surprises = [];
});
