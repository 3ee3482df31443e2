# Compiles the Rust part into src/libposmat_r.a. It is run in src.
# The crates are in the tarball's archive, or in POSMAT_WORKSPACE, or around a checkout of the package.
set -eu
here="$(pwd)"
PATH="$PATH:$HOME/.cargo/bin"
command -v cargo >/dev/null || {
  echo "posmat needs Rust 1.89 or later to install: see https://rustup.rs" >&2
  exit 1
}

if [ -f ../tools/workspace.tar.gz ]; then
  trap 'rm -rf "$here/workspace"' EXIT
  tar -xzf ../tools/workspace.tar.gz
  cd workspace
else
  cd "${POSMAT_WORKSPACE:-../../..}"
fi

profile="${POSMAT_PROFILE:-release}"
cargo build --locked --package posmat-r --features r --profile "$profile"
[ "$profile" = dev ] && profile=debug
cp "${CARGO_TARGET_DIR:-target}/$profile/libposmat_r.a" "$here"
