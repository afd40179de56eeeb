# shellcheck shell=bash
# What the scripts in tools/ and .ci/ share: installing packages, finding Tcls and building for one.
# All progress goes to standard error. doc/install.md lists the environment variables.

root=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")
builds=$(realpath -m "${CLOAK_BUILD_DIR:-$root/build}")
cache=${XDG_CACHE_HOME:-$HOME/.cache}/cloak
# So that ccache serves every checkout.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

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
    install_packages g++ make cmake ninja-build ccache robin-map-dev tcl8.6 tcl8.6-dev
}

# suite_apt FOLDER ARGUMENT...: apt-get for the suite that open_suite has set up in FOLDER, and for
# $suite_arch if that is set.
suite_apt() {
    apt-get -qq -o "Dir::Etc::sourcelist=$1/sources.list" -o Dir::Etc::sourceparts=- -o "Dir::State::lists=$1/lists" \
        -o Dir::State::status=/dev/null -o "Dir::Cache=$1/cache" -o "APT::Sandbox::User=$(id -un)" \
        ${suite_arch:+-o "APT::Architecture=$suite_arch" -o "APT::Architectures=$suite_arch"} "${@:2}"
}

# open_suite FOLDER deb|deb-src SUITE: reads a Debian suite's index from the mirror that this machine's apt
# already uses, and changes nothing outside FOLDER.
open_suite() {
    local codename mirror
    # shellcheck source=/dev/null
    codename=$(. /etc/os-release && echo "$VERSION_CODENAME")
    # shellcheck disable=SC2016  # $(REPO_URI) is apt's own placeholder
    mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
        awk -v release="$codename" '$1 == release && !seen++ { print $2 }')
    [[ $mirror ]] || fail "apt names no mirror for $codename"
    chmod 755 "$1"
    mkdir -p "$1/lists/partial" "$1/cache"
    echo "$2 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $3 main" >"$1/sources.list"
    suite_apt "$1" update
}

# unpack_source FOLDER PACKAGE TARGET: a source package's upstream tree, from the suite that is open in FOLDER.
unpack_source() {
    mkdir -p "$3" "$1/$2"
    (cd "$1/$2" && quietly suite_apt "$1" source --tar-only "$2") &&
        tar -xf "$1/$2"/*.orig.tar.?z -C "$3" --strip-components=1
}

# unpacked_tcl SUITE VERSION [ARCH]: prints the shell of that Tcl from that Debian suite, fetched once.
unpacked_tcl() {
    local folder=$cache/tcl$2-$1${3:+-$3}
    if [[ ! -s $folder/.complete ]]; then
        echo "Unpacking Tcl $2 from Debian $1 into $folder" >&2
        install_packages patchelf dpkg-dev debian-archive-keyring
        "$root/tools/unpack-tcl9" "$folder" "$@" >&2 || fail "could not get Tcl $2 from Debian $1"
    fi
    echo "$folder/usr/bin/tclsh$2"
}

# built_tcl VERSION watched|symbols: prints the shell of the newest Tcl of that version, built once.
built_tcl() {
    local folder=$cache/tcl$1-$2
    if [[ ! -e $folder/.complete ]]; then
        echo "Building Tcl $1 ($2) in $folder" >&2
        "$root/tools/build-tcl" "$folder" "$1" "$2" >&2 || fail "could not build Tcl $1"
    fi
    echo "$folder/bin/tclsh$1"
}

# windows_tcl VERSION: prints the shell of the newest Tcl of that version for Windows, built once.
windows_tcl() {
    local folder=$cache/tcl$1-windows
    if [[ ! -e $folder/.complete ]]; then
        echo "Building Tcl $1 for Windows in $folder" >&2
        "$root/tools/build-tcl-windows" "$folder" "$1" >&2 || fail "could not build Tcl $1 for Windows"
    fi
    echo "$folder/bin/tclsh${1/./}.exe"
}

# shellcheck disable=SC2034  # for the scripts that cross-build
for_windows=(-DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc-posix
    -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix)

# The newest Tcl on the path, unless TCLSH names another.
own_tcl() {
    echo "${TCLSH:-$(command -v tclsh9.1 || command -v tclsh9.0 || command -v tclsh8.6 || echo tclsh)}"
}

# Sets and exports CLOAK_TCLSH86 and CLOAK_TCLSH9, unless the environment has chosen them.
find_both_tcls() {
    [[ ${CLOAK_TCLSH86:-} ]] || CLOAK_TCLSH86=$(command -v tclsh8.6) ||
        fail "set CLOAK_TCLSH86 to a shell of Tcl 8.6"
    [[ ${CLOAK_TCLSH9:-} ]] || CLOAK_TCLSH9=$(unpacked_tcl sid 9.0) ||
        fail "set CLOAK_TCLSH9 to a shell of Tcl 9.0"
    export CLOAK_TCLSH86 CLOAK_TCLSH9
}

patchlevel_of() {
    "$1" <<<'puts [info patchlevel]' 2>/dev/null | grep -E '^[0-9]+\.[0-9]+[.ab][0-9]+$' ||
        fail "$1 is not a working Tcl shell"
}

# Runs a command on a virtual screen of its own. Without -noreset, the server would turn clients away for a moment
# whenever its last one left.
with_screen() (
    exec 8< <(exec Xvfb -displayfd 1 -noreset -nolisten tcp -screen 0 1280x1024x24 </dev/null 2>/dev/null)
    server=$!
    trap 'kill "$server"' EXIT
    read -r -u 8 number || fail "Xvfb did not start"
    DISPLAY=:$number "$@"
)

# Adds up lines of "PASSED FAILED SKIPPED", and fails unless some passed and none failed.
print_total() {
    awk '{ passed += $1; failed += $2; skipped += $3 }
        END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped; exit failed > 0 || passed == 0 }'
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) && return
    echo "$output" >&2
    return 1
}

# configure_build FOLDER TCLSH PRESET [CMAKE-OPTION...]: runs cmake, unless it last ran there with the same options.
configure_build() {
    local folder=$1 shell=$2 extra
    read -ra extra <<<"${CLOAK_CMAKE_ARGS:-}"
    local options=(-S "$root" --preset "$3" -DTCLSH="$shell" "${@:4}" "${extra[@]}")
    command -v ninja >/dev/null && options+=(-G Ninja)
    command -v ccache >/dev/null && options+=(-DCMAKE_{C,CXX}_COMPILER_LAUNCHER=ccache)
    [[ $folder/options -nt $root/CMakePresets.json && $(<"$folder/options") == "${options[*]}" ]] && return
    echo "Building cloak in $folder" >&2
    rm -f "$folder/options" "$folder/CMakeCache.txt"
    quietly cmake -B "$folder" "${options[@]}" && echo "${options[*]}" >"$folder/options"
}

# build_for TCLSH [PRESET [VARIANT [CMAKE-OPTION...]]]: brings the build for that Tcl up to date, and prints its folder.
# PRESET is one of CMakePresets.json, by default release. VARIANT sets it apart from others of that preset and release.
build_for() {
    local shell=$1 preset=${2:-release} folder
    folder=$builds/tcl$(patchlevel_of "$shell")${3:+-$3} || return
    [[ $preset == release ]] || folder+=-$preset
    mkdir -p "$folder" || return
    (
        flock 9
        configure_build "$folder" "$shell" "$preset" "${@:4}" &&
            quietly cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
    ) 9>"$folder/lock" || return
    echo "$folder"
}
