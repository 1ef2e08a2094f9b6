# shellcheck shell=bash
# What the scripts in this folder share. Everything here talks on standard error only.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

library_packages=(libtbb-dev libhwloc-dev libcli11-dev nlohmann-json3-dev zlib1g-dev liblzma-dev
  libbz2-dev libzstd-dev)
# shellcheck disable=SC2034  # read by the scripts that source this file
build_packages=(g++ make cmake pkg-config "${library_packages[@]}")

# Installs those of the given apt packages that are missing, saying so first.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Assuming that the equivalents of these are installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing with apt: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  # Standard input may be the formula, so apt must not touch it.
  "${as_root[@]}" apt-get update -qq </dev/null >&2
  # A fresh machine may still be installing its own updates, so wait for the lock.
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 \
    install -y -qq --no-install-recommends --no-remove "${missing[@]}" </dev/null >&2
}

# build FOLDER [CMAKE OPTION...]: configures and builds, and is silent unless that fails.
build() {
  local folder=$root/$1 log
  shift
  if ! log=$(
    { [[ $# -eq 0 && -f $folder/Makefile ]] || cmake -S "$root" -B "$folder" "$@"; } </dev/null 2>&1 &&
      cmake --build "$folder" --parallel "$(nproc)" </dev/null 2>&1
  ); then
    echo "$log" >&2
    return 1
  fi
}

# Folders that are first configured from here on share a compiler cache.
use_compiler_cache() {
  need_packages ccache
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_DIR=$root/build-cache CCACHE_BASEDIR=$root
  export CCACHE_SLOPPINESS=locale  # Python may set LC_CTYPE for what it runs
}

# Debian keeps the sanitizers' run-time libraries apart from clang; older Ubuntu does not.
need_sanitizers() {
  need_packages clang
  [[ -n $(find "$(clang++ -print-resource-dir)/" -name 'libclang_rt.tsan*') ]] ||
    need_packages libclang-rt-dev
}

# build_sanitized NAME SANITIZERS [CMAKE OPTION...]: builds in build-NAME with clang, and keeps
# assertions on.
build_sanitized() {
  build "build-$1" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_FLAGS='-O1 -gline-tables-only' -DTUTTI_SANITIZE="$2" -DTUTTI_WERROR=ON "${@:3}"
}
