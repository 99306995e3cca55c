// What build.ts puts into the bundles.

declare const BBG_VERSION: string;
declare const WASM_IN_BASE64: string;
declare const WORKER_SOURCE: string;
