# shellcheck shell=bash
# Shared by the packaging scripts and the proofs, which run from the top of the checkout.
# A target is a release and an architecture, such as bookworm-arm64.
set -euo pipefail

# Each script runs as root, with mounts and processes of its own, so that neither outlives it.
if [ -z "${VACHAK_ISOLATED:-}" ]; then
	sudo=()
	[ "$(id -u)" = 0 ] || sudo=(sudo env "PATH=$PATH" "GO=${GO:-go}" "DATA=${DATA:-}")
	exec "${sudo[@]}" env VACHAK_ISOLATED=1 unshare --mount --pid --kill-child --mount-proc "$0" "$@"
fi
trap 'exit 130' INT TERM
umask 022

export LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive
export QEMU_CPU=cortex-a72 # a Pi 4, and quicker to emulate than the default
cache=$PWD/build/cache
native=$(dpkg --print-architecture)
mkdir -p "$cache"
# Keeps "go test ./..." from walking through the roots.
[ -e "$cache/go.mod" ] || echo 'module cache' >"$cache/go.mod"

fail() {
	echo "FAILED: $*" >&2
	exit 1
}

# emulate ARCH lets programs of that architecture run.
emulate() {
	local handlers=/proc/sys/fs/binfmt_misc name=qemu-aarch64
	[ "$1" != "$native" ] || return 0
	[ "$1" = arm64 ] || name=qemu-x86_64
	mountpoint -q $handlers || mount -t binfmt_misc binfmt_misc $handlers
	[ -e $handlers/$name ] || cat /usr/lib/binfmt.d/$name.conf >$handlers/register
}

# bootstrap RELEASE ROOT OPTION... makes a Debian root, with this machine's proxy and date checks.
bootstrap() {
	local release=$1 root=$2
	shift 2
	rm -rf "$root" "$root.new"
	mkdir -p "$(dirname "$root")"
	apt-config dump | sed -nE '/^Acquire::(Check-|https?::Proxy)/p' >"$root.apt"
	mmdebstrap --quiet --mode=root --variant=minbase --skip=check/qemu --aptopt="$root.apt" --aptopt='Acquire::Retries "3"' \
		--aptopt='APT::Install-Recommends "false"' --dpkgopt=force-unsafe-io "$@" "$release" "$root.new"
	rm "$root.apt"
	printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root.new/usr/sbin/policy-rc.d"
}

# share ROOT FOLDER PLACE shows a folder of this machine inside a root.
share() {
	mkdir -p "$2" "$1$3"
	mount --bind "$2" "$1$3"
}

# inside ROOT COMMAND... runs a command in a root, with none of this machine's environment. Its /dev holds no hardware.
inside() {
	# shellcheck disable=SC2016 # for the inner shell
	unshare --mount sh -ec 'mount -t proc proc "$1/proc"; exec chroot "$@"' - "$1" \
		env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LC_ALL="$LC_ALL" DEBIAN_FRONTEND=noninteractive QEMU_CPU="$QEMU_CPU" "${@:2}"
}

# offline ROOT COMMAND... is "inside" with no network.
offline() {
	unshare --net bash -c "$(declare -f inside); inside \"\$@\"" - "$@"
}

# quietly COMMAND... shows the output only of a command that fails.
quietly() {
	local output
	output=$("$@" 2>&1) || {
		tail -n 40 <<<"$output" >&2
		return 1
	}
}
