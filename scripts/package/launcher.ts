/**
 * V8's flags for a command, each kept because the benchmark gains from it. Any flag voids Deno's
 * own code cache, and so slows `node:` modules: calls on packages, which need them, go without.
 * - The code cache holds only what was compiled at load. `--no-lazy` compiles everything then, so
 *   that later runs compile nothing.
 * - A batch of queries ends before the last tier of optimisation has paid for itself.
 */
const V8_FLAGS: Record<string, string> = {
  bumpspec: "--no-lazy",
  evalspec: "--no-lazy",
  qf: "--no-turbofan,--min-semi-space-size=16",
};

/** Deno's flags for a bundle, which ignores any project around it. */
export const RUN_FLAGS = ["-A", "--no-config", "--no-lock", "--no-npm"];

/**
 * The shell script that starts Deno on a command's bundle, in its own process.
 * - It knows npm's global link without `readlink`, which is one more process.
 * - Deno is the link that the build leaves, which no tarball carries; else the `@deno/*` package,
 *   inside rpmkit's or beside it; else the one on PATH.
 */
export function launcher(name: string): string {
  const tuning = name in V8_FLAGS ? `--v8-flags=${V8_FLAGS[name]}` : "";
  return `#!/bin/sh
case $0 in */*) self=$0 ;; *) self=./$0 ;; esac
npm=\${self%/*}/../lib/node_modules/rpmkit/dist/bin/${name}
[ "$self" -ef "$npm" ] && self=$npm
while [ -L "$self" ]; do
  link=$(readlink "$self")
  case $link in /*) self=$link ;; *) self=\${self%/*}/$link ;; esac
done
lib=\${self%/*}/../lib
deno=$lib/deno
[ -x "$deno" ] || for deno in "$lib"/../../node_modules/@deno/*/deno "$lib"/../../../@deno/*/deno deno; do
  case $deno in */*) [ -x "$deno" ] && break ;; esac
done
if [ "$deno" = deno ] && ! command -v deno >/dev/null; then
  echo "${name}: Cannot find Deno. Put it on PATH, or install rpmkit with npm's optional dependencies" >&2
  exit 127
fi
case "$* " in *.rpm\\ *) tuning= ;; *) tuning=${tuning} ;; esac
DENO_NO_UPDATE_CHECK=1 exec "$deno" run ${RUN_FLAGS.join(" ")} $tuning "$lib/${name}.js" "$@"
`;
}
