import assert from "node:assert/strict";
import type { MacroContext } from "../../lib/macro/mod.ts";
import { type Corpus, words } from "./mutate.ts";
import { type Target, textTarget } from "./target.ts";

const lines = (text: string): string[] => text.trim().split("\n").map((l) => l.replace(/␤/g, "\n"));
/** Lets a sample hold the shell's `${`, written `§{`. */
const shellLines = (text: string): string[] => lines(text.replaceAll("§", "$"));

const MACROS: Corpus = {
  samples: lines(String.raw`
%define f(ab:) %{-a} %{-b*} %{!-a:no} %1 %# %* %** %0␤%f -a -b x y %{quote:a b}
%global v 1.2.3␤%{?v:%{v}} %{!?w:none} %{undefine v}%v %%
%{expand:%%define g() %{shrink: a  b }␤}%{g 1} %{macrobody:g}
%[1 + 2 * (3 - 4) / 5 > 0 && !0 ? "a" + "b" : "c"] %[v"1:2-3" <= v"2"] %{expr:-7 / 2}
%{sub abcdef 2 -2} %{rep ab 3 ,} %{gsub a.b.c %%. - 1} %{upper:a} %{len:abc} %{reverse:abc}
%{basename:/a/b.c} %{dirname:/a/b} %{suffix:a.gz} %{url2path:https://example.org/a} %{shescape:a'b}
%bcond x 1␤%bcond_with y␤%{with x} %{without y} %{defined x} %{undefined z}
%define r(-) %{?1:%{r %2}}\␤ more␤%r a b␤%dnl gone␤%{echo:a}%{warn:b}%{getenv:HOME}%{getncpus}
%[lua:string.rep("a", 2)] %{?nil:%(git log)} %["%(date)" == "" ? 1 : 2] %{exists:nothing}
%global forgeurl https://github.com/a/b␤%global version 1␤%forgemeta -a␤%forgesource %autorelease -b 2
%{pypi_source a 1.0 zip} %{py3_dist A_b} %py_provides python3-a␤%{version_no_tilde 1~a}`),
  words: words(`% %% %{ } %( ) %[ ] %{? %{!? : ? - -- * # " v" || && == / %define␣ %global␣ %1 %f %v
    %{expand: %{quote: %{lua: %{error: %{load: %{uncompress: %(date) %{nil} \\␤ sub rep gsub span`),
};

const SHELL: Corpus = {
  samples: shellLines(String.raw`
c=0123456789abc; echo §{c:0:7} §{#c} §{c/1/x} §{c##*5} §{c%a*} §{c^^} §{d:-e} §{c: -2}
echo 1.2.3 | cut -d. -f1-2,3 | tr -d . | tr '[:lower:]a-c' A-Z | rev | wc -c
echo a-1.2 | sed -r -e 's/([a-z]+)-([0-9.]{1,3})$/\2&/g;1p' | sed -n '/^[^x]\(.\)*/p'
echo a b 3 | awk -F' ' '{ printf "%s-%02d\n", $1, $3+1 }' | awk '{print $NF "x"}'
printf '%5s %03d %.2f %x\n' a 1 2.5 255 | grep -Eo '[0-9]+|a?' | head -n 2 | tail -1
a=(x y z); for i in §{a[@]} $(seq 1 3); do echo -n "$i§{a[1]}"; done
if [ 1 -lt 2 ] && [[ a == a* ]]; then echo $((1 + 2 * (7 % 3) / 1)); else false; fi; echo $?
case 1.2 in 1.*|[a-z]) basename /a/b.c .c;; *) dirname a/b;; esac 2>/dev/null
date -u -d @86400 +%Y%m%d-%H; date -d 2020-02-29 +%j; expr 1 + 2 \* 3; (cat <<< "a") || { true; }`),
  words: words(`$( ) \${ } $(( )) \` | ; && < > [ ] [[ ]] * ? + {2,} ^ $ . / \\1 \\( \\) ! = , : @ #
    -n -e -E -c -d -f -s echo␣ sed tr cut awk seq printf test expr %s %d [:alpha:] z-a`),
};

const LUA: Corpus = {
  samples: lines(String.raw`
rpm.define("f(a:) <%1>") print(macros.f({"-a", "x", "y"}), macros.f("z"), rpm.isdefined("f"))
macros.x = "1" print(rpm.expand("%x %(date)"), macros.x) macros.x = nil rpm.undefine("x")
print(rpm.ver("1:2-3") < rpm.ver(1, "2", "3"), rpm.vercmp("1", "2"), rpm.ver("1").v)
print(rpm.b64decode(rpm.b64encode("abc", 4)), rpm.splitargs(rpm.unsplitargs({"a b", "c"}))[1])
print(os.date("!%F %a %V", 86400), os.time({year = 2000, month = 1, day = 2}), os.getenv("TZ"))
print(posix.stat("none", "size"), posix.access("none", "r"), posix.dir("none"), posix.uname("%m"))
print(io.open("none", "r"), pcall(rpm.load, "none"), pcall(require, "none"), rpm.glob("none"))
local t = {} for i = 1, 3 do t[i] = ("x"):rep(200000) .. i end print(#table.concat(t, ","))
print(coroutine.wrap(function() coroutine.yield(rpm.expand("%{lua:print(1)}")) end)())
print(("a.b"):gsub("%p", "-"), string.format("%5s %d", "a", 1), load("return 1")()) io.write("a")`),
  words: words(`nil true {} {{}} "" "\\0" "\\xff" 1.5 -1 (0/0) math.huge print macros rpm _G arg opt
    , .. ( ) # error pcall tostring setmetatable collectgarbage() define expand function()␣end`),
};

/** The targets for the macro language. `macros` must not allow `exec`. */
export function macroTargets(macros: MacroContext): Record<string, Target> {
  const expand = (text: string) =>
    macros.withLayer((layer) => {
      assert.equal(typeof layer.expand(text), "string");
      assert.equal(layer.frame, undefined, "A macro call has not ended");
    });
  return {
    macro: textTarget(MACROS, expand),
    macrofile: textTarget(MACROS, (text) =>
      macros.withLayer((layer) => {
        layer.loadMacroFile(text.replace(/%(define|global) /g, "%"), "macros.fuzz");
        layer.expand("%f %v %r");
      })),
    shell: textTarget(SHELL, (text) => expand(`%(${text.replaceAll("%", "%%")})`)),
    lua: textTarget(LUA, (code) => macros.withLayer((layer) => layer.runLua(code))),
  };
}
