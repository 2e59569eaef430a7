#!/busybox sh
# The rig's first process: mounts the host's folders and runs what rig.py sends on a port.

for module in /modules/*; do /busybox insmod "$module"; done
mount_host() {
	/busybox mount -t 9p -o "trans=virtio,msize=512000$2" "$1" "/$1"
}
mount_host usr ,ro,cache=loose
mount_host kernel ,ro,cache=loose
mount_host build ,ro,cache=loose
mount_host mnt
mount_host scratch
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
	if [ "$output" = yield ]; then
		/busybox true # A new process goes behind those that are ready to run.
	else
		/usr/bin/dash /scratch/command >"/scratch/$output" 2>&1 </dev/null 3<&-
	fi
	echo "status $?" >&3
done &
exec 3<&-

[ -e /scratch/has-disk ] || wait
until [ -e /scratch/boot ]; do /busybox sleep 0.1; done
/busybox mount -t ext4 /dev/vda /disk
cd /disk || exit
/busybox mount --move . /
exec /busybox chroot . /sbin/init
