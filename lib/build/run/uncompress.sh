#!/bin/sh
# usage: uncompress [-x [-v] [-C FOLDER]] FILE
# Prints a file's plain content, or with -x unpacks it. The first bytes say how it is packed.
set -e
extract= verbose= folder=
while getopts xvC: letter; do
  case $letter in
    x) extract=1 ;;
    v) verbose=1 ;;
    C) folder=$OPTARG ;;
    *) exit 2 ;;
  esac
done
shift $((OPTIND - 1))
file=$1
case $file in /*) ;; *) file=$PWD/$file ;; esac
if [ ! -f "$file" ] || [ ! -r "$file" ]; then
  echo "Cannot read $file" >&2
  exit 1
fi

magic=$(od -An -tx1 -N6 "$file" | tr -d ' \n')
plain() {
  case $magic in
    1f8b* | 1f9d*) gzip -dc <"$file" ;;
    425a68*) bzip2 -dc <"$file" ;;
    fd377a585a00 | 5d0000*) xz -dc <"$file" ;;
    28b52ffd* | 5?2a4d18*) zstd -dc <"$file" ;;
    4c5a4950*) lzip -dc <"$file" ;;
    504b0304*) unzip -p "$file" ;;
    *) cat "$file" ;;
  esac
}
if [ -z "$extract" ]; then
  plain
  exit
fi

unpack() {
  case $magic:$file in
    504b0304*) if [ "$verbose" ]; then unzip -o "$file"; else unzip -oqq "$file"; fi ;;
    377abcaf271c*) 7za x -y "$file" ;;
    *.gem)
      gem unpack "$file"
      gem spec --ruby "$file" >"$(basename "$file" .gem).gemspec"
      ;;
    *)
      # A pipeline reports its last command alone, so the first one's failure comes back on fd 3.
      # What follows the archive's end is read too, or the checksum would go unseen.
      {
        failed=$({
          { plain || echo 1 >&3; } | { tar -x${verbose:+vv}of - && cat >/dev/null; } >&4
        } 3>&1)
      } 4>&1
      [ -z "$failed" ]
      ;;
  esac
}
if [ -z "$folder" ]; then
  unpack
  exit
fi

mkdir -p "$folder"
folder=$(cd "$folder" && pwd)
scratch=$(mktemp -d "$folder.XXXXXX")
trap 'cd / && rm -rf "$scratch"' EXIT
cd "$scratch"
unpack
only=./$(ls -A)
if [ -d "$only" ] && [ ! -L "$only" ]; then cd "$only"; fi
chmod u+w .
find . -mindepth 1 -maxdepth 1 -exec sh -c 'mv -f "$@" "$0"' "$folder" {} +
