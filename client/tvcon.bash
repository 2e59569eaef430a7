# Bash completion for tvcon and tvcond. Flags and their values come from --help.

# _tvcon_values FLAG < HELP: the fixed words that the flag accepts.
_tvcon_values() {
	sed -z 's/|\n */|/g' | sed -n "s/^  $1 //p" | tr '|' '\n' | grep -v '[A-Z]\|\.\.'
}

# _tvcon_flags < HELP
_tvcon_flags() {
	grep -oE -- '--[a-z][a-z-]*' | sort -u
}

_tvcon_daemon_help() {
	PATH=$PATH:/usr/local/sbin:/usr/sbin tvcond --help 2>/dev/null
}

_tvcon_offer() {
	mapfile -t COMPREPLY < <(compgen -W "$1" -- "${COMP_WORDS[COMP_CWORD]}")
}

_tvcon_setting_values() {
	local help
	help=$(_tvcon_daemon_help)
	if grep -qxE -- "  --(no-)?$1" <<<"$help"; then
		echo on off
	else
		_tvcon_values "--$1" <<<"$help"
	fi
}

_tvcon() {
	local at=1 word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	[[ ${COMP_WORDS[1]} != --socket ]] || at=3
	local command=${COMP_WORDS[at]} place=$((COMP_CWORD - at))

	if ((place < 0)); then
		return
	elif ((place == 0)); then
		_tvcon_offer "--socket --help --version $("$1" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')"
	elif [[ $previous == --region ]]; then
		_tvcon_offer 'auto 0 1 2 3 4 6 8 10'
	elif [[ $previous == --cycle ]]; then
		_tvcon_offer 'all off'
	elif [[ $previous == --root ]]; then
		mapfile -t COMPREPLY < <(compgen -d -- "$word")
	elif [[ $word == -* ]]; then
		_tvcon_offer "$("$1" "$command" --help 2>/dev/null | _tvcon_flags)"
	elif [[ $previous == --?* ]]; then
		_tvcon_offer "$("$1" "$command" --help 2>/dev/null | _tvcon_values "$previous")"
	elif [[ $command == mode || $command == view ]] && ((place == 1)); then
		_tvcon_offer "$("$1" --help | sed 's/ \[.*//' | _tvcon_values "$command")"
	elif [[ $command == [gs]et ]] && ((place == 1)); then
		_tvcon_offer "$(_tvcon_daemon_help | sed -nE '/^Each/,$s/^  --(no-)?([a-z-]+).*/\2/p')"
	elif [[ $command == set ]] && ((place == 2)); then
		_tvcon_offer "$(_tvcon_setting_values "$previous")"
	elif [[ $command == lend && $place == 1 || $command == mode && $previous == -- ]]; then
		mapfile -t COMPREPLY < <(compgen -c -- "$word")
	fi
}

_tvcond() {
	local previous=${COMP_WORDS[COMP_CWORD - 1]}

	if [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
		_tvcon_offer "$("$1" --help | _tvcon_flags)"
	elif [[ $previous == --?* ]]; then
		_tvcon_offer "$("$1" --help | _tvcon_values "$previous")"
	fi
}

complete -o default -F _tvcon tvcon
complete -o default -F _tvcond tvcond
