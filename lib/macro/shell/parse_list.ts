import { integer } from "./arithmetic.ts";
import { giveUp } from "./certainty.ts";
import { compare, runProgram } from "./programs.ts";
import type { Scanner } from "./scanner.ts";
import type { Action, State } from "./state.ts";
import { fields, parseWord, type Word, wordGlob, wordText } from "./word.ts";

const BLANK = /(?:[ \t]|\\\n)*/y;
const SPACE = /(?:[ \t\n]|\\\n|#[^\n]*)*/y;
const LIST_END = /$|\)|;;|(?:then|elif|else|fi|do|done|esac|\})(?![^\s;&|)])/y;

/** Parses commands up to the end of the text, a ")" or a closing keyword. */
export function parseList(source: Scanner): Action {
  const actions: Action[] = [];
  while (source.take(SPACE) && !source.peek(LIST_END)) {
    actions.push(parsePipeline(source));
    for (let m; (m = source.take(/&&|\|\|/y));) {
      const [wanted, next] = [m[0] === "&&", parsePipeline(source)];
      actions.push((state) => (state.status === 0) === wanted && next(state));
    }
    if (!source.peek(/$|\)|;;/y)) source.need(/[;\n]/y);
  }
  if (!actions.length) giveUp();
  return (state) => actions.forEach((action) => action(state));
}

function parsePipeline(source: Scanner): Action {
  source.take(SPACE);
  const negated = source.take(/! /y);
  const stages: Action[] = [];
  do {
    source.take(SPACE);
    stages.push(parseCommand(source));
    source.take(BLANK);
  } while (source.take(/\|(?!\|)/y));
  return (state) => {
    state.budget.spend(10);
    if (stages.length === 1) stages[0](state);
    else {
      let last: State | undefined;
      for (const stage of stages) stage(last = state.fork(last && { text: last.out }));
      state.write(last!.out);
      state.status = last!.status;
    }
    if (negated) state.status = state.status ? 0 : 1;
  };
}

function listUntil(source: Scanner, end: RegExp): Action {
  const action = parseList(source);
  source.need(end);
  return action;
}

function nextWord(source: Scanner): Word | undefined {
  source.take(BLANK);
  return source.peek(/$|[\n;&|<>()#]|\d+[<>]/y) ? undefined : parseWord(source, parseList);
}

function parseWords(source: Scanner): Word[] {
  const words = [];
  for (let word; (word = nextWord(source));) words.push(word);
  return words;
}

function parseIf(source: Scanner): Action {
  const [condition, yes] = [listUntil(source, /then/y), parseList(source)];
  const keyword = source.need(/elif|else|fi/y)[0];
  const no: Action = keyword === "fi"
    ? (state) => state.status = 0
    : keyword === "elif"
    ? parseIf(source)
    : listUntil(source, /fi/y);
  return (state) => {
    condition(state);
    (state.status ? no : yes)(state);
  };
}

function parseCase(source: Scanner): Action {
  const subject = nextWord(source) ?? giveUp();
  source.need(/\s+in\s/y);
  const arms: [Word[], Action][] = [];
  while (source.take(SPACE) && !source.take(/esac/y)) {
    source.take(/\(/y);
    const globs = [];
    do globs.push(nextWord(source) ?? giveUp()); while (source.take(/[ \t]*\|/y));
    source.need(/[ \t]*\)/y);
    arms.push([globs, listUntil(source, /;;|(?=esac)/y)]);
  }
  return (state) => {
    const text = wordText(subject, state);
    const arm = arms.find(([globs]) => globs.some((glob) => wordGlob(glob, state).matches(text)));
    if (arm) arm[1](state);
    else state.status = 0;
  };
}

/** Parses `[[ … ]]` with one test in it. */
function parseConditional(source: Scanner): Action {
  const unary = source.take(/-[nz](?= )/y)?.[0];
  const left = nextWord(source) ?? giveUp();
  const operator = unary ?? source.need(/ +(==?|!=|-(?:eq|ne|[lg][te]))(?= )/y)[1];
  const right = unary ? left : nextWord(source) ?? giveUp();
  source.need(/ +\]\]/y);
  return (state) => {
    const text = wordText(left, state);
    let truth;
    if (unary) truth = !text === (unary === "-z");
    else if (operator[0] !== "-") {
      truth = wordGlob(right, state).matches(text) !== (operator === "!=");
    } else {truth = compare(
        String(integer(text)),
        operator,
        String(integer(wordText(right, state))),
      );}
    state.status = truth ? 0 : 1;
  };
}

function parseCommand(source: Scanner): Action {
  if (source.take(/if\s/y)) return parseIf(source);
  if (source.take(/case /y)) return parseCase(source);
  if (source.take(/\[\[ +/y)) return parseConditional(source);
  if (source.take(/\{\s/y)) return listUntil(source, /\}/y);
  if (source.take(/\((?!\()/y)) {
    const body = listUntil(source, /\)/y);
    return (state) => {
      const child = state.fork();
      body(child);
      state.write(child.out);
      state.status = child.status;
    };
  }
  const name = source.take(/for +([A-Za-z_]\w*) +in /y)?.[1];
  if (!name) return parseSimple(source);
  const words = parseWords(source);
  source.need(/[;\n]\s*do\s/y);
  const body = listUntil(source, /done/y);
  return (state) => {
    const values = fields(words, state);
    if (!values.length) state.status = 0;
    for (const value of values) {
      state.set(name, [value, ...state.variables.get(name)?.slice(1) ?? []]);
      body(state);
    }
  };
}

function parseSimple(source: Scanner): Action {
  const start = source.at;
  const assignments: Action[] = [];
  const names: string[] = [];
  for (let m; source.take(BLANK) && (m = source.take(/([A-Za-z_]\w*)=(\(?)/y));) {
    const [, name, array] = m;
    const words = array ? parseWords(source) : [parseWord(source, parseList)];
    if (array) source.need(/\)(?=[ \t]*(;|\n|$))/y);
    names.push(name);
    assignments.push((state) => {
      const rest = state.variables.get(name)?.slice(1) ?? [];
      state.set(name, array ? fields(words, state) : [wordText(words[0], state), ...rest]);
    });
  }
  const words = parseWords(source);
  let here: Word | undefined;
  let silent = false;
  for (let m; words.length && (m = source.take(/<<<|(2?)> *\/dev\/null(?![^\s;|&)])/y));) {
    if (m[0] === "<<<") here = nextWord(source) ?? giveUp();
    else silent ||= !m[1];
    words.push(...parseWords(source));
  }
  const text = source.text.slice(start, source.at);
  if (!words.length && !names.length) giveUp();
  // The status is not followed through the middle of a command.
  if (/\$\{?\?/.test(text) && (!words.length || /`|\$\(/.test(text))) giveUp();
  if (here && names.length) giveUp();
  return (state) => {
    if (!words.length) {
      state.status = 0;
      return assignments.forEach((assign) => assign(state));
    }
    const args = fields(words, state);
    const child = state.fork(here && { text: wordText(here, state) + "\n" });
    assignments.forEach((assign) => assign(child));
    const env = { ...state.env };
    for (const name of [...names, "TZ", "LANG", "LC_ALL", "LC_TIME"]) {
      if (names.includes(name) || name in env) {
        env[name] = child.variables.get(name)?.[0] ?? env[name];
      }
    }
    child.env = env;
    state.status = runProgram(args, child);
    if (!silent) state.write(child.out);
  };
}
