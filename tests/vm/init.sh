#!/busybox sh
# The rig's first process: mounts the host's folders and runs what rig.py sends on a port.

attach() {
	for name in usr kernel build; do
		/busybox mount -t 9p -o trans=virtio,msize=512000,ro,cache=loose $name /$name || return
	done
	for name in mnt scratch; do
		/busybox mount -t 9p -o trans=virtio,msize=512000 $name /$name || return
	done
}

# QEMU cannot save a guest that has the host's folders mounted.
detach() {
	/busybox umount /usr /kernel /build /mnt /scratch
}

if [ "$1" = boot-disk ]; then
	detach
	/busybox mount -t ext4 /dev/vda /disk
	cd /disk || exit
	/busybox mount --move . /
	exec /busybox chroot . /sbin/init
fi

for module in /modules/*; do /busybox insmod "$module"; done
attach
/busybox mount -t proc proc /proc
/busybox mount -t sysfs sys /sys
/busybox mount -t debugfs debug /sys/kernel/debug
/busybox mount -t devtmpfs dev /dev
/busybox mkdir /dev/pts /dev/shm
/busybox mount -t devpts -o gid=5,mode=620 pts /dev/pts
export PATH=/build:/usr/local/bin:/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8

# The kernel's command line may give a pattern for another.
until set -- /dev/${port:-ttyS1} && [ -e "$1" ]; do /busybox sleep 0.1; done
exec 3<>"$1"
[ ! -t 3 ] || /busybox stty raw -echo <&3
echo ready >&3
while read -r output <&3; do
	case $output in
	yield) /busybox true ;; # A new process goes behind those that are ready to run.
	attach | detach) $output ;;
	*) /usr/bin/dash /scratch/command >"/scratch/$output" 2>&1 </dev/null 3<&- ;;
	esac
	echo "status $?" >&3
done &
exec 3<&-

[ -e /scratch/has-disk ] || wait
until [ -e /scratch/boot ]; do /busybox sleep 0.1; done
exec /busybox unshare -m /init boot-disk
