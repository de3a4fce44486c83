#!/bin/sh
# Installs or upgrades Vachak from this folder, with no network: sudo sh install.sh
# It is safe to run again, after a power cut too. Settings and scans are kept.
set -eu
target=@TARGET@
folder=$(realpath "$(dirname "$0")")

refuse() {
	echo "Vachak is NOT installed: $*" >&2
	exit 1
}

# The system has another update of some package than this folder expects, and apt cannot bridge the two.
refuse_versions() {
	list=installed-packages.txt
	if cp /var/lib/dpkg/status "$folder/$list" 2>/dev/null && sync; then
		bring="Take this stick, on which $list has just been saved,"
	else
		bring="Copy /var/lib/dpkg/status to a stick as $list. Take it"
	fi
	refuse "this system's packages are older or newer than the folder's; the lines above name them. Do one of these:
  1. With no network here: $bring
     to the computer that made this folder, and run in Vachak's source:
       make stick-$target IMAGE=/path/to/$list
     Copy the new folder to the stick, and run its install.sh here.
  2. With a network here, even a phone's for some minutes:
       sudo apt update && sudo apt install '$folder/packages/vachak.deb'"
}

[ "$(id -u)" = 0 ] || refuse "run this with sudo."
system=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)-$(dpkg --print-architecture)
case $system in
"$target") ;;
*-armhf) refuse "this system is 32-bit. Vachak needs the 64-bit Pi OS." ;;
*) refuse "this folder is for $target, and this system is $system. Use the folder vachak-$system." ;;
esac

# apt sees this folder alone, and the system's own sources and lists stay as they are.
# Left to itself, it would also upgrade whatever was built from the same source as a new package.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial"
ln -s "$folder/packages" "$work/packages"
echo "deb [trusted=yes] file:$work/packages ./" >"$work/sources.list"
from_folder() {
	apt-get --yes -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=- -o Dir::State::Lists="$work/lists" \
		-o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= -o APT::Sandbox::User=root -o DPkg::Lock::Timeout=300 \
		-o APT::Get::Upgrade-By-Source-Package=false -o Dpkg::Options::=--force-confold --no-install-recommends --no-remove "$@"
}

export DEBIAN_FRONTEND=noninteractive
from_folder -qq update || refuse "the folder is incomplete. Copy it to the stick again."
# Finishes an install that was cut short. Whatever is still wrong is reported below.
dpkg --force-confold --configure --pending || true
[ -z "$(dpkg --audit)" ] || from_folder --fix-broken install || true
from_folder --simulate --reinstall install vachak >"$work/plan" 2>&1 || {
	cat "$work/plan" >&2
	refuse_versions
}
from_folder --reinstall install vachak || refuse "see the lines above. If a file is missing or its hash is wrong, copy the folder to the stick again."
sync
echo "Vachak is installed, and starts at every boot. To check the station: sudo vachak doctor"
