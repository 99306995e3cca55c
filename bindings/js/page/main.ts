// Reads the form, has a worker check the proof, and shows the verdict.

import type { Limits, TrustedKey } from "../src/index.js";
import { AnswerView } from "./answer-view.js";
import { byId, visible } from "./elements.js";
import type { Reply, Request } from "./messages.js";

type State = "waiting" | "checking" | "verified" | "refused" | "unchecked";

const form = byId<HTMLFormElement>("form");
const proofField = byId<HTMLInputElement>("proof");
const byKey = byId<HTMLInputElement>("by-key");
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

let worker: Worker | undefined;

/** The form lacks something, or has something that is not valid. The message says what to do. */
class FormIncomplete extends Error {}

function textIn(id: string): string {
  return byId<HTMLInputElement>(id).value.trim();
}

function hashIn(id: string, name: string): string {
  const text = textIn(id);
  if (text === "") throw new FormIncomplete(`Paste ${name} that you trust.`);
  if (/^[0-9a-f]{64}$/i.test(text)) return text;
  const fault = /^[0-9a-f]*$/i.test(text) ? `this has ${text.length}` : "this has other characters";
  throw new FormIncomplete(`Check ${name}: it is 64 hex digits, 0 to 9 and a to f, but ${fault}.`);
}

function numberIn(id: string, name: string): bigint | undefined {
  const text = textIn(id);
  if (!/^\d*$/.test(text)) throw new FormIncomplete(`Check ${name}: it is a whole number, in digits alone.`);
  return text === "" ? undefined : BigInt(text);
}

function trustedKey(): TrustedKey {
  return {
    key: hashIn("key", "the public key"),
    repo: hashIn("repo", "the id of the repository"),
    branch: textIn("branch") || undefined,
    tag: textIn("tag") || undefined,
    min_t: numberIn("min-t", "the oldest t"),
  };
}

function readForm(): Request {
  const proof = proofField.files?.[0];
  if (proof === undefined) throw new FormIncomplete("Drop or choose a proof.");
  const root = byKey.checked ? trustedKey() : hashIn("root", "the root");
  const limits: Limits = {
    max_steps: numberIn("max-steps", "the limit on steps"),
    max_memory: numberIn("max-memory", "the limit on memory"),
    security: textIn("security") === "128" ? 128 : 100,
  };
  return { kind: "check", proof, root, limits };
}

function showVerdict(state: State, headline: string, explanation: string): void {
  byId("verdict").dataset["state"] = state;
  byId("headline").textContent = headline;
  byId("explanation").textContent = visible(explanation);
  byId("stop").hidden = state !== "checking";
  if (state !== "verified") byId("answer").hidden = true;
  if (state !== "waiting" && state !== "checking") byId("verdict").scrollIntoView({ block: "nearest" });
}

function showUnchecked(reason: string): void {
  showVerdict("unchecked", "! Not checked", `This says nothing about the proof: ${reason}.`);
}

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
}

function startWorker(request: Request): void {
  const started = new Worker(workerUrl);
  const send = (message: Request) => started.postMessage(message);
  let view: AnswerView | undefined;
  started.addEventListener("message", ({ data: reply }: MessageEvent<Reply>) => {
    // A reply that was already on its way must not pass for that of the next proof.
    if (worker !== started) return;
    switch (reply.kind) {
      case "verified":
        view = new AnswerView(reply, (page) => send({ kind: "page", page }));
        view.show();
        return showVerdict("verified", "✓ Verified", "The answer below is complete and unchanged, under what you trust.");
      case "page":
        return view?.showPage(reply);
      case "refused":
        return showVerdict("refused", "✗ Refused", `Do not believe this proof: ${reply.reason}.`);
      case "unchecked":
        return showUnchecked(reply.reason);
    }
  });
  started.addEventListener("error", (event) => {
    if (worker === started) showUnchecked(event.message || "this browser could not run the verifier");
  });
  worker = started;
  send(request);
}

/** Runs on every change to the form, so the verdict on show is always about what the form holds. */
function check(): void {
  stopWorker();
  byId("root-fields").hidden = byKey.checked;
  byId("key-fields").hidden = !byKey.checked;
  try {
    startWorker(readForm());
    showVerdict("checking", "Checking…", "A large proof can take a while.");
  } catch (error) {
    if (error instanceof FormIncomplete) showVerdict("waiting", "Not checked yet", error.message);
    else showUnchecked(String(error));
  }
}

form.addEventListener("input", check);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  check();
});
byId("stop").addEventListener("click", () => {
  stopWorker();
  showVerdict("waiting", "Not checked yet", "You stopped the check.");
  byId("check").focus();
});

// Dragged text is left to the browser, so that a root can be dragged into its field.
const holdsFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;
document.addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  if (event.dataTransfer === null || !holdsFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  if (event.dataTransfer.files.length === 1) {
    proofField.files = event.dataTransfer.files;
    check();
  } else {
    stopWorker();
    proofField.value = "";
    showVerdict("waiting", "Not checked yet", "Drop one proof at a time.");
  }
});

// A browser may restore the form after the script has run.
addEventListener("pageshow", check);
