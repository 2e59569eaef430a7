# tvcon-lock, which checks a password for the lock. Without PAM it is left out, and nothing locks.

LOCK_PROGRAM := $(shell $(PKG_CONFIG) --exists pam 2>/dev/null && echo $(BUILD)/tvcon-lock)

$(BUILD)/tvcond: | $(LOCK_PROGRAM)

$(BUILD)/tvcon-lock: private CORE_PACKAGES :=
$(BUILD)/tvcon-lock: $(call objects_of,obj,$(call sources_in,daemon/lock)) $(BUILD)/obj/base.a
	$(call link,pam) -ldl
