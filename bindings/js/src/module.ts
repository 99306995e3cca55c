// Calls `bbg_verify` of <bbg/verify.h> in the embedded WebAssembly.

export const Status = { verified: 0, refused: 1, badUsage: 2, failed: 4 } as const;

export interface Outcome {
  status: number;
  /** The JSON of the answer, or the reason why there is none. */
  result: string;
}

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): number;
  free(address: number): void;
  bbg_verify(
    proof: number,
    proofSize: number,
    words: number,
    wordSizes: number,
    wordCount: number,
    options: number,
    result: number,
  ): number;
}

const outOfMemory = "out of memory";

let compiled: WebAssembly.Module | undefined;

function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis as { Buffer?: { from(text: string, encoding: string): Uint8Array<ArrayBuffer> } };
  if (Buffer !== undefined) return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The module's memory. Addresses come back as signed numbers, and each allocation may replace the buffer. */
class Heap {
  private readonly allocations: number[] = [];

  constructor(private readonly wasm: Exports) {}

  /** Copies the bytes in, with a NUL after them. */
  putBytes(bytes: Uint8Array): number {
    const address = bytes.length < 2 ** 31 ? this.wasm.malloc(bytes.length + 1) >>> 0 : 0;
    if (address === 0) throw new Error(outOfMemory);
    this.allocations.push(address);
    const target = new Uint8Array(this.wasm.memory.buffer, address);
    target.set(bytes);
    target[bytes.length] = 0;
    return address;
  }

  /** Copies in an array of addresses or sizes, with a 0 after them. */
  putNumbers(numbers: number[]): number {
    const array = new DataView(new ArrayBuffer(4 * (numbers.length + 1)));
    numbers.forEach((number, index) => array.setUint32(4 * index, number, true));
    return this.putBytes(new Uint8Array(array.buffer));
  }

  putStrings(strings: Uint8Array[]): number {
    return this.putNumbers(strings.map((string) => this.putBytes(string)));
  }

  /** Takes over the string whose address is stored at `pointer`. */
  stringThrough(pointer: number): string | undefined {
    const address = new DataView(this.wasm.memory.buffer).getUint32(pointer, true);
    if (address === 0) return undefined;
    this.allocations.push(address);
    const rest = new Uint8Array(this.wasm.memory.buffer, address);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }

  freeAll(): void {
    for (const address of this.allocations) this.wasm.free(address);
  }
}

// Fresh memory costs a page fault for every 4 KiB, so calls that follow each other share an instance. Its memory
// never shrinks, so the garbage collector is free to take it.
let spare: WeakRef<Exports> | undefined;

function takeInstance(): Exports {
  const kept = spare?.deref();
  spare = undefined;
  if (kept !== undefined) return kept;
  compiled ??= new WebAssembly.Module(fromBase64(WASM_IN_BASE64));
  const wasm = new WebAssembly.Instance(compiled).exports as unknown as Exports;
  wasm._initialize();
  return wasm;
}

export function callVerify(proof: Uint8Array, words: Uint8Array[], options: Uint8Array[]): Outcome {
  const wasm = takeInstance();
  const heap = new Heap(wasm);
  try {
    const pointer = heap.putNumbers([]);
    const status = wasm.bbg_verify(
      heap.putBytes(proof),
      proof.length,
      heap.putStrings(words),
      heap.putNumbers(words.map((word) => word.length)),
      words.length,
      heap.putStrings(options),
      pointer,
    );
    const result = heap.stringThrough(pointer) ?? outOfMemory;
    // After a failure or an exception its state is unknown, so it is not kept.
    if (status !== Status.failed) {
      heap.freeAll();
      spare = new WeakRef(wasm);
    }
    return { status, result };
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    return { status: Status.failed, result: `the verifier stopped: ${error.message}` };
  }
}
