#!/usr/bin/env bash
# Runs the tests that are too slow for `cargo test`: every terminal on every board and at every level, and the
# program for Windows and macOS, which needs the packages that docs/systems.md names.
# Arguments go to the test programs, so `scripts/slow-tests.sh formal` runs only those with that in their names.
set -euo pipefail
cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.."
# Other processors than x86-64 have another back end.
(($#)) || cargo test --package glasstty-sim --features cranelift
exec cargo test --no-fail-fast --tests -- --ignored "$@"
