# shellcheck shell=bash
# What .ci/run and .ci/full share. Every step runs even if an earlier one failed, and installs what it lacks.
cd "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/.." || exit

# Warnings are errors here, so these builds have a folder of their own.
export CLOAK_BUILD_DIR=${CLOAK_BUILD_DIR:-$PWD/build/ci} CLOAK_STRICT=1
[[ ${CLOAK_CMAKE_ARGS:-} == *CLOAK_WERROR* ]] || export CLOAK_CMAKE_ARGS="-DCLOAK_WERROR=ON ${CLOAK_CMAKE_ARGS:-}"
# shellcheck source=tools/common.sh
source tools/common.sh

names=() passes=""
declare -A commands

# step NAME COMMAND...: declares a step.
step() {
    names+=("$1")
    commands[$1]=$(printf '%q ' "${@:2}")
}

# Keeps a note of each step that passes, unless the tree has changes that no commit names.
remember_passes() {
    [[ $(git status --porcelain) ]] || passes=$builds/passed/$(git rev-parse HEAD)
}

# run_step NAME: leaves its output in $logs/NAME. Only the line at the very end may look like the total.
run_step() {
    echo "=== $1: ${commands[$1]}"
    eval "${commands[$1]}" 2>&1 | tee "$logs/$1" | sed -uE 's/^[0-9]+ passed, .*/This step: &/' || return
    [[ ! $passes ]] || install -D -m 644 "$logs/$1" "$passes/$1"
}

# run_steps [--list | NAME...]. The last line counts the tests of all the steps.
run_steps() {
    local name start verdict summary=() failed=0
    if [[ ${1:-} == --list ]]; then
        for name in "${names[@]}"; do printf '%-12s %s\n' "$name" "${commands[$name]}"; done
        return
    fi
    for name in "$@"; do [[ ${commands[$name]:-} ]] || fail "there is no step \"$name\"; --list names them"; done
    logs=$(mktemp -d)
    trap 'rm -rf "$logs"' EXIT
    # Each native system is asked each question once, in whichever pass comes first.
    export CLOAK_ANSWERS=${CLOAK_ANSWERS:-$logs/.answers}
    mkdir -p "$CLOAK_ANSWERS"
    install_build_packages
    find_both_tcls

    for name in "${@:-${names[@]}}"; do
        start=$SECONDS
        if (($# == 0)) && [[ $passes && -e $passes/$name ]]; then
            verdict=earlier
            cp "$passes/$name" "$logs"
        elif run_step "$name"; then
            verdict=ok
        else
            verdict=FAIL failed=$((failed + 1))
            [[ ! $passes ]] || rm -f "$passes/$name"
        fi
        summary+=("$(printf '%-7s %4d s  %s' $verdict $((SECONDS - start)) "$name")")
    done
    printf '%s\n' "${summary[@]}"
    awk -v steps=$failed '/^[0-9]+ passed, [0-9]+ failed, [0-9]+ skipped$/ { p += $1; f += $3; s += $5 }
        END { printf "%d passed, %d failed, %d skipped\n", p, (f > steps ? f : steps), s }' "$logs"/*
    ((failed == 0))
}
