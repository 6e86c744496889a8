#!/bin/sh
# usage: find_lang BUILDROOT NAME... [LIST] [OPTION...]
# Writes a list for "%files -f" of a package's translations, each under its %lang.
set -e
root=$1
shift
names= count=0 last= kinds=mo all=
for word; do
  case $word in
    --all-name) all=1 ;;
    --without-mo) kinds=${kinds#mo} ;;
    --with-man | --with-qt | --with-gnome | --with-mate | --with-kde | --with-html)
      kinds="$kinds ${word#--with-}"
      ;;
    -*)
      echo "%find_lang has no option $word" >&2
      exit 2
      ;;
    *) names="$names $last" last=$word count=$((count + 1)) ;;
  esac
done
if [ $count -eq 0 ]; then
  echo "%find_lang needs a name" >&2
  exit 2
fi
if [ $count -eq 1 ]; then names=$last list=$last.lang; else list=$last; fi

(cd "$root" && find . -type d | sed 's/^\./d/' && find . ! -type d | sed 's/^\./f/') |
  LC_ALL=C sort | awk -F/ -v names="$names " -v kinds=" $kinds " -v all="$all" '
  function wants(kind) { return index(kinds, " " kind " ") }
  function named(name) { return all || index(" " names, " " name " ") }
  function without(text, pattern) { sub(pattern, "", text); return text }
  function emit(locale, suffix,   path) {
    path = substr($0, 2) suffix
    if (path ~ /[ \t]/) path = "\"" path "\""
    if (locale == "C" || locale == "") print path
    else print "%lang(" without(locale, "[_.].*") ") " path
  }
  NF < 5 { next }
  $1 == "f" && wants("mo") && /\/locale\/[^\/]+\/.*\.mo$/ && named(without($NF, "\\.mo$")) {
    for (at = NF - 2; $at != "locale"; at--) continue
    emit($(at + 1))
  }
  $1 == "f" && wants("man") && $(NF - 3) == "man" && $(NF - 1) ~ /^man/ {
    if (named(without($NF, "\\.[0-9n][a-z0-9]*(\\.(gz|bz2|xz|zst))?$"))) emit($(NF - 2), "*")
  }
  $1 == "f" && wants("qt") && match($NF, /_[a-z][a-z][a-z]?(_[A-Z][A-Za-z]+)?(@[a-z]+)?\.qm$/) {
    if (named(substr($NF, 1, RSTART - 1))) emit(substr($NF, RSTART + 1, RLENGTH - 4))
  }
  $1 != "d" { next }
  (wants("gnome") || wants("mate")) && $(NF - 3) == "share" && $(NF - 2) == "help" && named($NF) {
    emit($(NF - 1))
  }
  $(NF - 1) == "help" && wants($(NF - 2)) && named($NF) { print "%dir " substr($0, 2) }
  $(NF - 2) == "help" && wants($(NF - 3)) && named($(NF - 1)) { emit($NF) }
  (wants("kde") || wants("html")) && $(NF - 2) == "HTML" && named($NF) { emit($(NF - 1)) }
' >"$list"

if [ ! -s "$list" ]; then
  echo "No translations found for" $names "in $root" >&2
  exit 1
fi
