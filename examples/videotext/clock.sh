#!/bin/sh
# A clock that fills the television, with nothing but printf. Ctrl+C ends it.

# System mode (32x15) on the alternate screen, without a cursor. The trap puts all that back.
trap 'printf "\033[m\033[?25h\033[?1049l\033[=0z"' EXIT
trap 'exit' HUP INT TERM
printf '\033[=2z\033[?1049h\033[?25l'

# One of the five rows of a digit, which is three blocks wide.
digit_row() {
	row=$2
	case $1 in
	0) set -- XXX X.X X.X X.X XXX ;;
	1) set -- XX. .X. .X. .X. XXX ;;
	2) set -- XXX ..X XXX X.. XXX ;;
	3) set -- XXX ..X XXX ..X XXX ;;
	4) set -- X.X X.X XXX ..X ..X ;;
	5) set -- XXX X.. XXX ..X XXX ;;
	6) set -- XXX X.. XXX X.X XXX ;;
	7) set -- XXX ..X ..X ..X ..X ;;
	8) set -- XXX X.X XXX X.X XXX ;;
	9) set -- XXX X.X XXX ..X XXX ;;
	esac
	shift $((row - 1))
	printf '%s' "$1"
}

# Takes the four digits. A block is two cells wide, and the rows between the bars are doubled.
draw_time() {
	line=3
	for part in 1 2 2 3 4 4 5; do
		case $line in 5 | 7) colon=: ;; *) colon=_ ;; esac
		printf '\033[%d;2H\033[93m%s_%s_%s_%s_%s\n' $line \
			"$(digit_row "$1" $part)" "$(digit_row "$2" $part)" $colon \
			"$(digit_row "$3" $part)" "$(digit_row "$4" $part)"
		line=$((line + 1))
	done | sed 's/X/██/g; s/\./  /g; s/_/ /g; s/:/█/'
	today=$(date '+%A %e %B' | tr -s ' ')
	printf '\033[13;%dH\033[2K\033[97m%s' $(((32 - ${#today}) / 2 + 1)) "$today"
}

# A bar of mosaics, half a cell for each second.
draw_seconds() {
	printf '\033[11;2H\033[96m'
	for cell in $(seq 0 2 58); do
		case $(($1 - cell)) in
		-* | 0) printf ' ' ;;
		1) printf '🬃' ;;
		*) printf '🬋' ;;
		esac
	done
}

while :; do
	now=$(date +%H%M%S)
	seconds=${now#????}
	# Mode 2026 holds the picture until it is whole.
	printf '\033[?2026h'
	if [ "${now%??}" != "$shown" ]; then
		shown=${now%??}
		draw_time $(echo "$shown" | sed 's/./& /g')
	fi
	draw_seconds "${seconds#0}"
	printf '\033[?2026l'
	sleep 1
done
