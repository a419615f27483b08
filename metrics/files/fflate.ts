/** Unpacks gzip and zip. `node:zlib` cannot stream without an event loop, and has no zip. */
export { Gunzip, unzipSync } from "npm:fflate@0.8.3";
