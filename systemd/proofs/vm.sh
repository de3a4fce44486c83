# shellcheck shell=bash
# A virtual machine with no network. Like many a Pi, it boots from a USB disk with a FAT partition and a root.
. systemd/proofs/lib.sh
patience=${PATIENCE:-1800} # seconds of the host; emulation is slow
log=$work/station.log
root_start=$((65 * 2048)) # sectors

# make_disk RELEASE installs the package, with its settings as they come, and leaves disk.img.
make_disk() {
	local root=$work/root lines
	install_fresh "$root" "$1-amd64" "$cache/machine/$1.changes"
	cp -r --no-preserve=ownership systemd/proofs/guest/. "$root"
	cp "build/vachak-$1-amd64.deb" "$root/opt/vachak.deb"
	rm "$root/usr/sbin/policy-rc.d"
	quietly offline "$root" systemctl enable proof-agent proof-page
	quietly offline "$root" systemctl mask getty.target timers.target e2scrub_reap.service

	mapfile -t lines <<<"$sample_text"
	offline "$root" vachak sample --out /opt/page.jpg "${lines[@]}"
	jpegtopnm -quiet "$root/opt/page.jpg" | pamscale -xyfit 720 576 | pnmpad -width 720 -height 576 |
		pamchannel 2 1 0 | tail -c $((720 * 576 * 3)) >"$root/opt/page.bgr"

	cp "$root"/boot/vmlinuz-* "$work/kernel"
	cp "$root"/boot/initrd.img-* "$work/initrd"
	truncate -s 3G "$work/disk.img"
	printf '2048,64M,c\n%d,,L\n' $root_start | sfdisk --quiet "$work/disk.img"
	quietly mkfs.vfat -F 16 -s 4 --offset 2048 "$work/disk.img" 65536
	mke2fs -q -t ext4 -E offset=$((root_start * 512)),lazy_itable_init=0 -d "$root" "$work/disk.img" 2800M
}

# boot starts the machine on a new qcow2 layer. QEMU keeps a layer's map in memory until the guest flushes,
# so killing it loses the disk's own unflushed writes as well as the guest's page cache.
# Its clock counts a nanosecond for each instruction, so a busy host trips none of the station's deadlines.
boot() {
	rm -f "$work"/{shell,monitor}.{in,out} "$log"
	mkfifo "$work"/{shell,monitor}.in "$work/shell.out"
	touch "$log" "$work/monitor.out"
	exec {to_shell}<>"$work/shell.in" {from_shell}<>"$work/shell.out" {to_monitor}<>"$work/monitor.in"
	qemu-img create -q -f qcow2 -F raw -b disk.img "$work/layer.qcow2"
	qemu-system-x86_64 -nic none -nodefaults -display none -no-reboot -machine q35 -accel tcg -cpu max,-erms,-fsrm -m 1024 \
		-icount shift=0,sleep=on -rtc clock=vm \
		-kernel "$work/kernel" -initrd "$work/initrd" -append 'root=/dev/sda2 console=ttyS0 quiet loglevel=1 mitigations=off cryptomgr.notests' \
		-serial "file:$work/console.log" -monitor "pipe:$work/monitor" -device i6300esb \
		-device qemu-xhci -drive "if=none,id=disk,file=$work/layer.qcow2,cache=writeback" -device usb-storage,drive=disk \
		-audiodev "wav,id=speaker,path=$work/speaker.wav" -device virtio-serial \
		-chardev "pipe,id=shell,path=$work/shell" -device virtserialport,chardev=shell,name=shell \
		-chardev "file,id=log,path=$log" -device virtserialport,chardev=log,name=log &
	machine=$!
	heard=0
}

running() { kill -0 "$machine" 2>/dev/null; }

# keep_layer folds what the stopped machine wrote into its disk.
keep_layer() {
	wait "$machine" 2>/dev/null || true
	qemu-img commit -q -t unsafe "$work/layer.qcow2"
}

monitor() { echo "$*" >&"$to_monitor"; }

# guest COMMAND runs one line of shell in the machine, as root.
guest() {
	local line
	echo "$*" >&"$to_shell"
	while IFS= read -r -t "$patience" line <&"$from_shell"; do
		[[ $line != "exit status "* ]] || return "${line##* }"
		[ -z "$line" ] || echo "$line"
	done
	fail "the machine does not answer: see $work/console.log"
}

eventually() {
	local end=$((SECONDS + patience))
	until "$@"; do
		[ $SECONDS -lt $end ] || return 1
		sleep "${poll:-0.3}"
	done
}

# logs PATTERN waits for the station to log such a line, after the one last waited for.
logs() {
	eventually has_logged "$1" || {
		tail "$log" >&2
		return 1
	}
}

has_logged() {
	local found
	found=$(awk -v after="$heard" -v pattern="$1" 'NR > after && $0 ~ pattern { print NR; exit }' "$log")
	[ -n "$found" ] && heard=$found
}

# press KEY works the keyboard panel.
press() { guest "printf $1 >/run/keys"; }

# scan presses until a page is saved. Under emulation vivid may stall, and the station then has to reopen it.
scan() {
	for _ in 1 2 3 4 5; do
		press s
		logs 'saved as scan|no frame' || return
		[[ $(sed -n "${heard}p" "$log") != *saved* ]] || return 0
		logs 'arriving again' || return
	done
	return 1
}
