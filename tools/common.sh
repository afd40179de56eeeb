# shellcheck shell=bash
# What the scripts in tools/ and .ci/ share: installing packages, finding Tcls and building for one.
# All progress goes to standard error. doc/install.md lists the environment variables.

root=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")
builds=$(realpath -m "${CLOAK_BUILD_DIR:-$root/build}")

fail() {
    echo "$0: $*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs the Debian packages that are missing. On other systems, whatever needs one will say so.
install_packages() {
    command -v apt-get >/dev/null || return 0
    local installed package missing=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null) || true
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing ${missing[*]}" >&2
    {
        as_root apt-get -qq update &&
            as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends "${missing[@]}"
    } </dev/null >/dev/null || fail "could not install ${missing[*]}"
}

install_build_packages() {
    install_packages g++ make cmake robin-map-dev tcl8.6 tcl8.6-dev
}

# unpacked_tcl SUITE VERSION: prints the shell of that Tcl from that Debian suite, fetched once.
unpacked_tcl() {
    local folder=${XDG_CACHE_HOME:-$HOME/.cache}/cloak/tcl$2-$1
    if [[ ! -e $folder/.complete ]]; then
        echo "Unpacking Tcl $2 from Debian $1 into $folder" >&2
        install_packages patchelf dpkg-dev debian-archive-keyring
        "$root/tools/unpack-tcl9" "$folder" "$1" "$2" >&2 || fail "could not get Tcl $2 from Debian $1"
    fi
    echo "$folder/usr/bin/tclsh$2"
}

# Sets and exports CLOAK_TCLSH86 and CLOAK_TCLSH9, unless the environment has chosen them.
find_both_tcls() {
    [[ ${CLOAK_TCLSH86:-} ]] || CLOAK_TCLSH86=$(command -v tclsh8.6) ||
        fail "set CLOAK_TCLSH86 to a shell of Tcl 8.6"
    [[ ${CLOAK_TCLSH9:-} ]] || CLOAK_TCLSH9=$(unpacked_tcl trixie 9.0) ||
        fail "set CLOAK_TCLSH9 to a shell of Tcl 9.0"
    export CLOAK_TCLSH86 CLOAK_TCLSH9
}

patchlevel_of() {
    "$1" <<<'puts [info patchlevel]' 2>/dev/null | grep -E '^[0-9]+\.[0-9]+[.ab][0-9]+$' ||
        fail "$1 is not a working Tcl shell"
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) && return
    echo "$output" >&2
    return 1
}

# configure_build FOLDER TCLSH [CMAKE-OPTION...]: runs cmake, unless it last ran there with the same options.
configure_build() {
    local folder=$1 shell=$2 extra
    read -ra extra <<<"${CLOAK_CMAKE_ARGS:-}"
    local options=(-S "$root" -DTCLSH="$shell" -DCLOAK_UNITY=ON "${@:3}" "${extra[@]}")
    command -v ninja >/dev/null && options+=(-G Ninja)
    command -v ccache >/dev/null && options+=(-DCMAKE_{C,CXX}_COMPILER_LAUNCHER=ccache)
    [[ -e $folder/options && $(<"$folder/options") == "${options[*]}" ]] && return
    echo "Building cloak in $folder" >&2
    rm -f "$folder/options" "$folder/CMakeCache.txt"
    quietly cmake -B "$folder" "${options[@]}" && echo "${options[*]}" >"$folder/options"
}

# build_for TCLSH [SANITIZERS]: brings the build for that Tcl up to date, and prints its folder.
build_for() {
    local shell=$1 sanitizers=${2:-} folder options=(-DDTPLITE=OFF)
    folder=$builds/tcl$(patchlevel_of "$shell") || return
    if [[ $sanitizers ]]; then
        folder+=-${sanitizers%%,*}
        options+=(-DCLOAK_SANITIZE="$sanitizers" -DCMAKE_BUILD_TYPE=Debug -DCMAKE_{C,CXX}_FLAGS_DEBUG="-O1 -g1")
    fi
    mkdir -p "$folder" || return
    (
        flock 9
        configure_build "$folder" "$shell" "${options[@]}" &&
            quietly cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
    ) 9>"$folder/lock" || return
    echo "$folder"
}
