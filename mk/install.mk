# `make install` and `make uninstall` honour DESTDIR, PREFIX, LIBEXECDIR and the folders below.
# Neither enables the unit or touches a settings file that has been edited. `make deb` builds a
# Debian package.

BINDIR ?= $(PREFIX)/bin
SBINDIR ?= $(PREFIX)/sbin
MANDIR ?= $(PREFIX)/share/man
UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
TMPFILESDIR ?= $(PREFIX)/lib/tmpfiles.d
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

# The daemon reads this file whatever the prefix.
INSTALLED_SETTINGS = $(DESTDIR)/etc/tvcon/tvcon.conf

PREVIEW_WORKER := tvcon-preview-worker

manual_folder = $(MANDIR)/man$(subst .,,$(suffix $(1)))

# each_file ACTION: calls it with the mode, the source, the folder and the name of every file.
define each_file
	$(call $(1),755,$(BUILD)/tvcond,$(SBINDIR),tvcond)
	$(call $(1),711,$(BUILD)/tvcon-worker,$(LIBEXECDIR)/tvcon,tvcon-worker)
	$(if $(LOCK_PROGRAM),$(call $(1),755,$(LOCK_PROGRAM),$(LIBEXECDIR)/tvcon,tvcon-lock))
	$(call $(1),755,$(BUILD)/tvcon,$(BINDIR),tvcon)
	$(call $(1),644,systemd/tvcon.service.in,$(UNITDIR),tvcon.service)
	$(call $(1),644,systemd/tvcon@.service.in,$(UNITDIR),tvcon@.service)
	$(call $(1),644,systemd/tvcon-login.service,$(UNITDIR),tvcon-login.service)
	$(call $(1),644,systemd/tvcon-getty.service,$(UNITDIR),tvcon-getty.service)
	$(call $(1),644,systemd/tvcon-yield.service,$(UNITDIR),tvcon-yield.service)
	$(call $(1),644,systemd/tvcon-keymap.path,$(UNITDIR),tvcon-keymap.path)
	$(call $(1),644,systemd/tvcon-keymap.service,$(UNITDIR),tvcon-keymap.service)
	$(call $(1),644,systemd/console-setup.conf,$(UNITDIR)/console-setup.service.d,tvcon.conf)
	$(call $(1),644,systemd/display-manager.conf,$(UNITDIR)/display-manager.service.d,tvcon.conf)
	$(foreach job,start poweroff reboot halt kexec,
		$(call $(1),644,systemd/plymouth.conf,$(UNITDIR)/plymouth-$(job).service.d,tvcon.conf))
	$(call $(1),644,systemd/tvcon-pages.service.in,$(UNITDIR),tvcon-pages.service)
	$(call $(1),644,systemd/tvcon-fetch.service.in,$(UNITDIR),tvcon-fetch.service)
	$(call $(1),644,systemd/tvcon-fetch.timer,$(UNITDIR),tvcon-fetch.timer)
	$(call $(1),644,systemd/tvcon.sysusers,$(SYSUSERSDIR),tvcon.conf)
	$(call $(1),644,systemd/tvcon.tmpfiles,$(TMPFILESDIR),tvcon.conf)
	$(call $(1),644,client/tvcon.bash,$(COMPLETIONDIR),tvcon)
	$(call $(1),644,client/tvcon.bash,$(COMPLETIONDIR),tvcond)
	$(foreach page,$(wildcard man/*.[1578]),
		$(call $(1),644,$(page),$(call manual_folder,$(page)),$(notdir $(page))))
endef
install_file = install -D -m $(1) $(2) "$(DESTDIR)$(3)/$(4)"
remove_file = rm -f "$(DESTDIR)$(3)/$(4)"

# True in the shell when the files are for this machine, and systemd is running it.
on_live_system = [ -z "$(DESTDIR)" ] && [ -d /run/systemd/system ] && [ "$$(id -u)" = 0 ]

install: $(BUILD)/tvcond $(BUILD)/tvcon $(wildcard $(BUILD)/tvcon-preview)
	$(call each_file,install_file)
	sed -i 's|@SBINDIR@|$(SBINDIR)|g' "$(DESTDIR)$(UNITDIR)/tvcon.service" \
		"$(DESTDIR)$(UNITDIR)/tvcon@.service"
	sed -i 's|@BINDIR@|$(BINDIR)|g' "$(DESTDIR)$(UNITDIR)/tvcon-pages.service" \
		"$(DESTDIR)$(UNITDIR)/tvcon-fetch.service"
	[ ! -e $(BUILD)/tvcon-preview ] || \
		$(call install_file,755,$(BUILD)/tvcon-preview,$(BINDIR),tvcon-preview)
	[ ! -e $(BUILD)/tvcon-preview ] || \
		$(call install_file,755,$(BUILD)/$(PREVIEW_WORKER),$(LIBEXECDIR)/tvcon,$(PREVIEW_WORKER))
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" != 0 ]; then \
		echo "Not root, so $(INSTALLED_SETTINGS) is left alone."; \
	elif [ ! -e "$(INSTALLED_SETTINGS)" ]; then \
		install -D -m 644 systemd/tvcon.conf "$(INSTALLED_SETTINGS)"; \
	fi
	@if $(on_live_system); then \
		systemd-sysusers "$(SYSUSERSDIR)/tvcon.conf" && \
		systemd-tmpfiles --create "$(TMPFILESDIR)/tvcon.conf" && \
		systemctl daemon-reload && \
		echo "Now run 'systemctl enable tvcon' and reboot."; \
	fi

# Getty comes back last, because that ends the session of someone who is typing this on the TV.
uninstall:
	@if $(on_live_system) && [ -e "$(UNITDIR)/tvcon.service" ]; then \
		systemctl --no-reload disable tvcon.service tvcon@.service tvcon-pages.service \
			tvcon-fetch.service tvcon-fetch.timer; \
	fi
	$(call each_file,remove_file)
	$(call remove_file,,,$(BINDIR),tvcon-preview)
	$(call remove_file,,,$(LIBEXECDIR)/tvcon,$(PREVIEW_WORKER))
	[ ! -d "$(DESTDIR)$(LIBEXECDIR)/tvcon" ] || rmdir "$(DESTDIR)$(LIBEXECDIR)/tvcon"
	@if cmp -s systemd/tvcon.conf "$(INSTALLED_SETTINGS)"; then \
		rm -f "$(INSTALLED_SETTINGS)" && \
		rmdir --ignore-fail-on-non-empty "$(DESTDIR)/etc/tvcon"; \
	elif [ -e "$(INSTALLED_SETTINGS)" ]; then \
		echo "Keeping $(INSTALLED_SETTINGS), which has been edited."; \
	fi
	@if $(on_live_system); then \
		if systemctl --quiet is-active tvcon.service; then \
			systemctl stop tvcon-login.service; \
			systemctl --no-block start getty@tty1.service; \
		fi; \
		systemctl daemon-reload; \
	fi

# dpkg-buildpackage writes beside the tree that it builds, so it gets a copy.
PACKAGED := $(wildcard LICENSE Makefile README.md base client daemon debian docs fonts man mk \
	examples videotext parser renderer settings systemd teletext)

# `make deb ARCH=arm64` or `ARCH=armhf` cross-builds. An ARCH in the environment is for the kernel.
ARCH :=
FOREIGN = $(filter-out $(shell dpkg --print-architecture),$(ARCH))
DEB_ARCH = $(or $(ARCH),$(shell dpkg --print-architecture))
DEB_TREE = $(BUILD)/deb/$(DEB_ARCH)/tvcon

deb:
	$(if $(filter-out arm64 armhf,$(FOREIGN)),$(error ARCH must be arm64 or armhf))
	@tools/need-packages deb $(or $(FOREIGN),build)
	rm -rf $(dir $(DEB_TREE)) $(BUILD)/tvcon_*_$(DEB_ARCH).deb $(BUILD)/libvideotext*_$(DEB_ARCH).deb
	mkdir -p $(DEB_TREE)
	cp -R $(PACKAGED) $(DEB_TREE)
	cd $(DEB_TREE) && env -u BUILD -u MAKEFLAGS -u MAKELEVEL \
		$(if $(FOREIGN),"$(CURDIR)/tools/cross" $(FOREIGN)) \
		dpkg-buildpackage --build=binary --no-sign --no-pre-clean \
		$(if $(FOREIGN),--host-arch $(FOREIGN) --no-check-builddeps) $(DEB_OPTIONS)
	cp $(addprefix $(dir $(DEB_TREE)),tvcon_*.deb libvideotext1_*.deb libvideotext-dev_*.deb) $(BUILD)/
	@echo "The package is" $(BUILD)/tvcon_*_$(DEB_ARCH).deb

.PHONY: install uninstall deb
