# shellcheck shell=bash
# What .ci/run and .ci/full share. Every step runs even if an earlier one failed, and installs what it lacks.
cd "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/.." || exit
[[ ${CLOAK_CMAKE_ARGS:-} == *CLOAK_WERROR* ]] || export CLOAK_CMAKE_ARGS="-DCLOAK_WERROR=ON ${CLOAK_CMAKE_ARGS:-}"

log=$(mktemp)
trap 'rm -f "$log"' EXIT
summary=() failed_steps=0

step() {
    local start=$SECONDS verdict=ok
    echo "=== $*"
    # Only the line at the very end may look like the total.
    if ! "$@" 2>&1 | tee -a "$log" | sed -uE 's/^[0-9]+ passed, .*/This step: &/'; then
        verdict=FAIL
        failed_steps=$((failed_steps + 1))
    fi
    summary+=("$(printf '%-4s %4d s  %s' $verdict $((SECONDS - start)) "$*")")
}

# The last line counts the tests of all the steps.
conclude() {
    printf '%s\n' "${summary[@]}"
    awk -v steps=$failed_steps '/^[0-9]+ passed, [0-9]+ failed, [0-9]+ skipped$/ { p += $1; f += $3; s += $5 }
        END { printf "%d passed, %d failed, %d skipped\n", p, (f > steps ? f : steps), s }' "$log"
    ((failed_steps == 0))
}
