# shellcheck shell=bash
# Shared by the proofs. Each leaves what it made in build/proofs, to be looked at.
. systemd/scripts/lib.sh

work=$PWD/build/proofs/$(basename "$0")${1:+-$1}
rm -rf "$work"
mkdir -p "$work"
[ -e build/proofs/go.mod ] || echo 'module proofs' >build/proofs/go.mod

# check CLAIM COMMAND... ends the proof unless the command succeeds.
check() {
	"${@:2}" || fail "$1"
	echo "ok: $1"
}

not() { ! "$@"; }

# scratch ROOT LAYER... makes a root that starts as those layers, the top one first, and never changes them.
scratch() {
	local layers
	layers=$(IFS=: && echo "${*:2}")
	mkdir -p "$1" "$1.changes" "$1.overlay"
	mount -t overlay overlay -o "lowerdir=$layers,upperdir=$1.changes,workdir=$1.overlay" "$1"
}

# install_from_stick ROOT TARGET installs with no network, as a village would.
install_from_stick() {
	emulate "${2#*-}"
	share "$1" "$PWD/build/stick/vachak-$2" /mnt
	quietly offline "$1" sh /mnt/install.sh
	umount "$1/mnt"
}

# install_fresh ROOT TARGET [LAYER] makes a root that holds the package, its dependencies and no others.
install_fresh() {
	scratch "$1" ${3:+"$3"} "$cache/depends/$2.changes" "$cache/base/$2"
	install_from_stick "$1" "$2"
	quietly offline "$1" apt-get --yes autoremove --purge
}

sample_text=$'પ્રિય મિત્ર\nકાલે સવારે મળીશું'

# main_job ROOT PROGRAM reads a page aloud and a cover into a workbook, as an ordinary user in an empty folder.
main_job() {
	local folder=$1/tmp/job lines
	local vachak=(offline "$1" setpriv --reuid=nobody --regid=nogroup --clear-groups env -C /tmp/job HOME=/nonexistent "$2")
	install -d -o nobody "$folder"
	cp build/samples/cover* "$folder"
	mapfile -t lines <<<"$sample_text"
	"${vachak[@]}" sample --out page.jpg "${lines[@]}"
	"${vachak[@]}" read --lang gu --wav page.wav page.jpg >"$folder/page.txt"
	check "a page is read" diff <(echo "$sample_text") "$folder/page.txt"
	check "it is spoken to a WAV file" audible "$folder/page.wav"
	quietly "${vachak[@]}" marks --form cover.toml --xlsx marks.xlsx cover.jpg
	check "a cover's marks reach a workbook" has_marks "$folder/marks.xlsx"
}

has_marks() {
	[[ $(unzip -p "$1" xl/worksheets/sheet1.xml | grep -oP '(?<=<v>)[0-9.]+' | xargs) == *"$(cat build/samples/cover.marks)"* ]]
}

# audible FILE holds if a 16-bit recording has more than a moment of loud samples.
audible() {
	od -An -v -td2 -w2 "$1" | awk '$1 > 2000 { loud++ } END { exit loud < 2000 }'
}
