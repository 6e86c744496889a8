/** A spec's text, which keeps every byte through edits. */
export * from "./spec_text.ts";
