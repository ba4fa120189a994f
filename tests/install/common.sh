# Moves into a scratch folder, and defines what both tests of installing need.
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# expect TEXT COMMAND...
expect() {
  local output
  output=$("${@:2}" 2>&1) || true
  [[ $output == *"$1"* ]] || { printf '%s lacks "%s":\n%s\n' "${*:2}" "$1" "$output"; exit 1; }
}
