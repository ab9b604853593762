#!/usr/bin/env bash
# Builds the Dockerfile as localhost/cstpp where there is no Docker engine and no base image can be pulled.
# The base is a stand-in: a minimal Debian from debootstrap, with the node and npm that are on PATH.
# It is kept for the next build, and `buildah --storage-driver vfs images` lists it.
# Needs root, and Debian's buildah and debootstrap.
set -euo pipefail
cd "$(dirname "$0")/.."

for tool in buildah debootstrap node npm; do
  command -v "$tool" >/dev/null || { echo "$tool was not found on PATH." >&2; exit 1; }
done

# The vfs driver and chroot isolation ask for no kernel support beyond chroot and mount.
buildah() { command buildah --storage-driver vfs "$@"; }
base=localhost/cstpp-stand-in:$(node --version)

make_stand_in() {
  container=$(buildah from scratch)
  trap 'buildah rm "$container" >/dev/null' EXIT
  local root
  root=$(buildah mount "$container")
  debootstrap --variant=minbase --include=libatomic1 bookworm "$root" | tail -n 1
  rm -f "$root"/var/cache/apt/archives/*.deb

  install "$(node --print process.execPath)" "$root/usr/local/bin/node"
  mkdir -p "$root/usr/local/lib/node_modules"
  cp -rL "$(dirname "$(realpath "$(command -v npm)")")/.." "$root/usr/local/lib/node_modules/npm"
  ln -s ../lib/node_modules/npm/bin/npm-cli.js "$root/usr/local/bin/npm"

  # Where Node here trusts a private certificate authority, so must npm in the build.
  if [[ -f ${NODE_EXTRA_CA_CERTS:-} ]]; then
    cp "$NODE_EXTRA_CA_CERTS" "$root/etc/extra-ca.pem"
    buildah config --env NODE_EXTRA_CA_CERTS=/etc/extra-ca.pem "$container"
  fi

  buildah config --env PATH=/usr/local/bin:/usr/bin:/bin "$container"
  buildah commit --quiet "$container" "$base"
}

if ! buildah inspect --type image "$base" &>/dev/null; then make_stand_in; fi
# The OCI format has no place for a health check.
buildah build --isolation chroot --pull-never --format docker --build-arg "BASE_IMAGE=$base" --tag localhost/cstpp .
