import { encodeText, replaceFile, UsageError } from "../lib/base/mod.ts";
import { saveFiles } from "../lib/python/mod.ts";
import { type Command, dataFormat, dataOptions, formatData } from "./framework/mod.ts";

const textOf = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");

export const command: Command = {
  name: "savefiles",
  summary: "Print the %files list of an installed Python wheel",
  usage: ["--buildroot DIR [OPTION...] GLOB... [+auto]"],
  options: [
    { long: "buildroot", value: "DIR", help: "Where the wheel is installed; or $RPM_BUILD_ROOT" },
    { long: "auto", short: "a", help: "Also list files outside any module, as +auto does" },
    { long: "assert-license", short: "l", help: "Fail unless a License-File is found" },
    { long: "no-assert-license", short: "L", help: "Do not require one (the default)" },
    { long: "allow-no-modules", short: "M", help: "Take no globs: the wheel has no modules" },
    { long: "dist-name", short: "D", value: "NAME", help: "Pick one of several installed wheels" },
    { long: "record", value: "FILE", help: "Read this RECORD, which may be outside the root" },
    { long: "sitelib", value: "DIR", help: "The site folder of pure modules" },
    { long: "sitearch", value: "DIR", help: "The site folder of extension modules" },
    { long: "python-version", value: "X.Y", help: "The version in the names of bytecode files" },
    { long: "existing-bytecode", help: "List only the bytecode that is already compiled" },
    { long: "rpm-version", value: "VERSION", help: "Escape names for this rpm, instead of 6" },
    { long: "output", short: "o", value: "FILE", help: "Write the list to a file" },
    { long: "output-modules", value: "FILE", help: "Write the importable modules to a file" },
    { long: "modules", help: "Print the importable modules instead of the list" },
    ...dataOptions,
  ],
  examples: [
    { run: "savefiles --buildroot root -l requests", note: "One module and its licence" },
    { run: "savefiles --buildroot root '*' +auto -o files.txt", note: "Everything, into a file" },
  ],
  async run(args, io) {
    const buildroot = args.value("buildroot") ?? Deno.env.get("RPM_BUILD_ROOT");
    if (!buildroot) throw new UsageError("No build root given. Name it with --buildroot");
    const globs = args.operands.filter((word) => word !== "+auto");
    if (args.has("allow-no-modules") !== (globs.length === 0)) {
      throw new UsageError("Give either module globs, or -M for a wheel that has no modules");
    }
    const rpm = (args.value("rpm-version") ?? "6").match(/^(\d+)(?:\.(\d+)(?:\..*)?)?$/);
    if (!rpm) throw new UsageError("--rpm-version takes a version such as 4.18");
    const printers = [
      ...["output", "output-modules"].filter((name) => args.value(name) === "-"),
      ...["modules", "json", "yaml"],
    ];
    const printer = args.oneOf(...printers);
    const saved = await saveFiles({
      buildroot,
      globs,
      auto: args.has("auto") || args.operands.includes("+auto"),
      assertLicense: args.oneOf("assert-license", "no-assert-license") === "assert-license",
      distName: args.value("dist-name"),
      record: args.value("record"),
      sites: ["sitelib", "sitearch"].flatMap((name) => args.value(name) ?? []),
      pythonVersion: args.value("python-version"),
      existingBytecode: args.has("existing-bytecode"),
      legacyEscaping: Number(rpm[1]) * 100 + Number(rpm[2] ?? 0) < 419,
    });
    const outputs = { "output": saved.files, "output-modules": saved.modules };
    for (const [option, lines] of Object.entries(outputs)) {
      const file = args.value(option);
      if (file === "-") io.out(textOf(lines));
      else if (file !== undefined) replaceFile(file, encodeText(textOf(lines)));
    }
    const format = dataFormat(args);
    if (format) io.out(await formatData(saved, format));
    else if (args.has("modules")) io.out(textOf(saved.modules));
    else if (!printer && !args.has("output")) io.out(textOf(saved.files));
  },
};
