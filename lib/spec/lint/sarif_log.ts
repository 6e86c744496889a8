import { toUnicode, VERSION } from "../../base/mod.ts";
import type { Finding } from "./lint_spec.ts";
import type { Rule } from "./rule.ts";

function uriOf(file: string): string {
  const path = toUnicode(file).split("/").map(encodeURIComponent).join("/");
  return file.startsWith("/") ? `file://${path}` : path;
}

/** Findings as a SARIF 2.1.0 log. `complete` says whether every input was read. */
export function sarifLog(findings: Finding[], rules: Rule[], complete: boolean): object {
  const driver = {
    name: "lintspec",
    version: VERSION,
    rules: rules.map(({ name, severity, explanation }) => ({
      id: name,
      fullDescription: { text: explanation },
      defaultConfiguration: { level: severity },
    })),
  };
  const results = findings.map(({ file, line, column, severity, rule, message, source }) => ({
    ruleId: rule,
    level: severity,
    message: { text: message },
    locations: [{
      physicalLocation: {
        artifactLocation: { uri: uriOf(file) },
        region: line && { startLine: line, startColumn: column },
        contextRegion: line && { startLine: line, snippet: { text: source } },
      },
    }],
  }));
  const invocations = [{ executionSuccessful: complete }];
  return {
    version: "2.1.0",
    runs: [{ tool: { driver }, invocations, columnKind: "utf16CodeUnits", results }],
  };
}
