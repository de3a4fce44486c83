# The Debian packages, and the proofs that they work. docs/guides/install.md describes both.

RELEASES := bookworm trixie
TARGETS  := $(foreach release,$(RELEASES),$(release)-amd64 $(release)-arm64)
CACHE    := build/cache

HOST_TARGET := $(shell sed -n "s/^VERSION_CODENAME=//p" /etc/os-release 2>/dev/null)-amd64

DEB_PACKAGES   := git dpkg-dev mmdebstrap debian-archive-keyring
STICK_PACKAGES := $(DEB_PACKAGES) apt-utils qemu-user-static
PROOF_PACKAGES := jq unzip mtools dosfstools exfatprogs ntfs-3g e2fsprogs fdisk netpbm sqlite3 qemu-system-x86 qemu-utils

DEBS   := $(TARGETS:%=deb-%)
STICKS := $(TARGETS:%=stick-%)
LINTS  := $(TARGETS:%=lintian-%)

.PHONY: deb stick lintian $(DEBS) $(STICKS) $(LINTS) deb-tools stick-tools proof-tools proof-samples

deb: $(DEBS)
stick: $(STICKS)
lintian: $(LINTS)

deb-tools:
	@$(INSTALL) $(DEB_PACKAGES)
stick-tools:
	@$(INSTALL) $(STICK_PACKAGES)
proof-tools:
	@$(INSTALL) $(PROOF_PACKAGES)

$(RELEASES:%=$(CACHE)/toolchain/%): $(CACHE)/toolchain/%: | deb-tools
	systemd/scripts/toolchain $*

$(TARGETS:%=$(CACHE)/base/%): $(CACHE)/base/%: | stick-tools
	systemd/scripts/base $*

$(foreach release,$(RELEASES),$(eval deb-$(release)-amd64 deb-$(release)-arm64: | $(CACHE)/toolchain/$(release)))

$(DEBS): deb-%: | deb-tools
	GO=$(GO) systemd/scripts/deb $*

$(STICKS): stick-%: deb-% | stick-tools $(CACHE)/base/%
	systemd/scripts/stick $* $(if $(IMAGE),"$(IMAGE)")

$(LINTS): lintian-%: deb-%
	@$(INSTALL) lintian
	lintian --allow-root --fail-on error,warning build/vachak-$*.deb

# Each proof takes one release, as in "make prove-vm-trixie", or both, as in "make prove-vm".
PROOFS := package versions vm power arm64

.PHONY: prove prove-clone prove-demo $(foreach proof,$(PROOFS),prove-$(proof) $(RELEASES:%=prove-$(proof)-%))

# One release after the other, and the emulated arm64 last, so that a fault shows as early as it can.
prove: $(foreach release,$(RELEASES),lintian-$(release)-amd64 $(patsubst %,prove-%-$(release),$(filter-out arm64,$(PROOFS)))) \
       prove-clone $(foreach release,$(RELEASES),lintian-$(release)-arm64 prove-arm64-$(release)) prove-demo

$(foreach proof,$(PROOFS),$(eval prove-$(proof): $(RELEASES:%=prove-$(proof)-%)))

proof-samples: | proof-tools
	@$(INSTALL) $(BUILD_PACKAGES) $(RUN_PACKAGES)
	@mkdir -p build/samples
	$(GO) run -tags $(TAGS) ./systemd/proofs/cover build/samples

$(TARGETS:%=$(CACHE)/depends/%.done): $(CACHE)/depends/%.done: | stick-%
	systemd/proofs/depends $*

$(RELEASES:%=$(CACHE)/machine/%.done): $(CACHE)/machine/%.done: | $(CACHE)/depends/%-amd64.done
	systemd/proofs/machine $*

$(RELEASES:%=$(CACHE)/compilers/%.done): $(CACHE)/compilers/%.done: | $(CACHE)/depends/%-amd64.done
	systemd/proofs/compilers $*

$(RELEASES:%=prove-versions-%): prove-versions-%: stick-%-amd64 $(CACHE)/compilers/%.done
	systemd/proofs/versions $*

$(RELEASES:%=prove-package-%): prove-package-%: stick-%-amd64 proof-samples
	systemd/proofs/package $*

$(RELEASES:%=prove-arm64-%): prove-arm64-%: stick-%-amd64 stick-%-arm64 proof-samples $(CACHE)/depends/%-amd64.done $(CACHE)/depends/%-arm64.done
	DATA=$(DATA) systemd/proofs/arm64 $*

$(RELEASES:%=prove-vm-%): prove-vm-%: stick-%-amd64 $(CACHE)/machine/%.done | proof-tools
	systemd/proofs/vm $*

$(RELEASES:%=prove-power-%): prove-power-%: stick-%-amd64 $(CACHE)/machine/%.done | proof-tools
	systemd/proofs/power $*

prove-clone: proof-samples $(CACHE)/depends/$(HOST_TARGET).done
	GO=$(GO) systemd/proofs/clone $(HOST_TARGET)

prove-demo: | $(CACHE)/base/bookworm-amd64
	GO=$(GO) systemd/proofs/demo
