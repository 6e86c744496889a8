/** The options of rpm, rpmspec and rpmbuild whose value can be the next word. */
export const VALUE_FLAGS: string[] = `-D -E -j -r -b -t --define --undefine --eval --with --without
  --load --macros --rcfile --target --distro --root --dbpath --queryformat --qf --files-from --jobs
  --excludepath --prefix --relocate --keyring --key-file --key-id --passphrase-file --explain
  --buildroot --scm --format`.split(/\s+/);

/**
 * The flags on a command line, with clusters split and values skipped. They choose the mode, which
 * must be known before parsing: `-i` is `--info` in a query and `--install` elsewhere.
 */
export function givenFlags(argv: string[]): Set<string> {
  const flags = new Set<string>();
  for (let at = 0; at < argv.length && argv[at] !== "--"; at++) {
    const word = argv[at];
    if (word.startsWith("--")) {
      flags.add(word.split("=")[0]);
      if (VALUE_FLAGS.includes(word)) at++;
    } else if (word.startsWith("-")) {
      for (let i = 1; i < word.length; i++) {
        flags.add(`-${word[i]}`);
        if (!VALUE_FLAGS.includes(`-${word[i]}`)) continue;
        if (i === word.length - 1) at++;
        break;
      }
    }
  }
  return flags;
}
