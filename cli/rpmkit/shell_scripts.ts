/** The option tables, as each shell's completion script. */
import { quoteWord } from "../../lib/base/mod.ts";
import type { Option } from "../framework/mod.ts";

/** A word that can follow `rpmkit`. */
export interface Completable {
  name: string;
  summary: string;
  options: Option[];
  /** It is also called by its own name. */
  executable: boolean;
  /** The words that an operand can be, where it is no file. */
  operands?: string[];
}

function flagsOf({ short, long, aliases = [] }: Option): string[] {
  return [...short ? [`-${short}`] : [], ...[long, ...aliases].map((name) => `--${name}`)];
}

const takesPath = ({ value }: Option): boolean => /FILE|DIR|PATH/.test(value ?? "");

function programs(all: Completable[]): string {
  return ["rpmkit", ...all.filter((one) => one.executable).map(({ name }) => name)].join(" ");
}

function bashCase({ name, options, operands = [] }: Completable): string {
  const values = options.filter(({ value, optional }) => value && !optional).map((option) => {
    const action = option.choices
      ? `words='${option.choices.join(" ")}'`
      : takesPath(option)
      ? "return"
      : "compopt +o default 2>/dev/null; return";
    return `        ${flagsOf(option).join("|")}) ${action} ;;\n`;
  });
  return `    ${name})
      case $previous in
${values.join("")}        *) case $current in
          -*) words='${options.flatMap(flagsOf).join(" ")}' ;;
          *) words='${operands.join(" ")}' ;;
        esac ;;
      esac ;;
`;
}

export function bashCompletion(all: Completable[]): string {
  return `_rpmkit() {
  local name=\${1##*/} current=$2 previous=$3 words=
  COMPREPLY=()
  # bash splits --flag=value into three words.
  [[ $current == = ]] && current=
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD - 2]}
  [[ $name == rpmkit && $COMP_CWORD -gt 1 ]] && name=\${COMP_WORDS[1]}
  case $name in
    rpmkit) words='${all.map(({ name }) => name).join(" ")} --help --version' ;;
${all.map(bashCase).join("")}  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _rpmkit ${programs(all)}
`;
}

function zshSpecs(option: Option): string[] {
  const { value, optional, choices, help } = option;
  const escape = (text: string): string => text.replace(/[\\[\]:]/g, "\\$&");
  const action = choices ? `(${choices.join(" ")})` : takesPath(option) ? "_files" : " ";
  const argument = value ? `${optional ? "::" : ":"}${escape(value)}:${action}` : "";
  return flagsOf(option).map((flag) => {
    const joint = !value ? "" : flag[1] === "-" ? optional ? "=-" : "=" : optional ? "-" : "+";
    return `*${flag}${joint}[${escape(help)}]${argument}`;
  });
}

function zshCase({ name, options, operands }: Completable): string {
  const rest = operands ? `*:word:(${operands.join(" ")})` : "*:file:_files";
  const specs = [...options.flatMap(zshSpecs), rest].map(quoteWord);
  return `    ${name}) _arguments -s -S : \\\n      ${specs.join(" \\\n      ")} ;;\n`;
}

export function zshCompletion(all: Completable[]): string {
  return `#compdef ${programs(all)}
_rpmkit() {
  local name=$service
  if [[ $name == rpmkit ]]; then
    if (( CURRENT == 2 )); then
      local -a subcommands=(
        ${all.map(({ name, summary }) => quoteWord(`${name}:${summary}`)).join("\n        ")}
      )
      _describe command subcommands
      return
    fi
    shift words
    (( CURRENT-- ))
    name=$words[1]
  fi
  case $name in
${all.map(zshCase).join("")}  esac
}
# The file is either loaded from $fpath, to complete at once, or sourced.
if [[ $funcstack[1] == _rpmkit && -n $service ]]; then
  _rpmkit "$@"
else
  compdef _rpmkit ${programs(all)}
fi
`;
}

const fishQuote = (text: string): string => `'${text.replace(/[\\']/g, "\\$&")}'`;

function fishOption(option: Option): string {
  const { value, optional, choices, help } = option;
  return [
    ...flagsOf(option).map((flag) => flag.replace(/^--?/, (dash) => dash[1] ? "-l " : "-s ")),
    ...value && !optional ? [takesPath(option) ? "-r" : "-x"] : [],
    ...choices ? [`-a '${choices.join(" ")}'`] : [],
    `-d ${fishQuote(help)}`,
  ].join(" ");
}

function fishLines({ name, summary, options, executable, operands }: Completable): string[] {
  const rules = [...options.map(fishOption), ...operands ? [`-f -a '${operands.join(" ")}'`] : []];
  return [
    `complete -c rpmkit -n __rpmkit_after -f -a ${name} -d ${fishQuote(summary)}`,
    ...rules.map((rule) => `complete -c rpmkit -n '__rpmkit_after ${name}' ${rule}`),
    ...executable ? rules.map((rule) => `complete -c ${name} ${rule}`) : [],
  ];
}

export function fishCompletion(all: Completable[]): string {
  return `function __rpmkit_after
  set -l words (commandline -opc)
  test "$words[2]" = "$argv[1]"
end
complete -c rpmkit -n __rpmkit_after -l help -l version
${all.flatMap(fishLines).join("\n")}
`;
}
