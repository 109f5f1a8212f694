# shellcheck shell=bash
# Completion for ferrulectl. The words come from its own help, so they follow the installed version.

# _ferrulectl_listed HEADING_PATTERN COMMAND...: the first word of each entry under the matching headings.
_ferrulectl_listed() {
    local heading=$1
    shift
    LC_ALL=C "$@" --help 2>/dev/null | awk -v heading="$heading" '/^[^ ]/ { wanted = $0 ~ heading } wanted && /^  / { print $1 }'
}

_ferrulectl() {
    local program=${COMP_WORDS[0]} device=${COMP_WORDS[1]} command=${COMP_WORDS[2]}
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words

    if [ "$before" = --port ] || [ "$before" = -p ]; then
        words="demo $("$program" ports 2>/dev/null | cut -f 1)"
    elif [ "$before" = --model ]; then
        words=$(_ferrulectl_listed '^Models' "$program" "$device")
    elif [ "$COMP_CWORD" -eq 1 ]; then
        words=$(_ferrulectl_listed '^(Devices|Commands with no)' "$program")
    elif [[ $word == -* ]]; then
        words=$(LC_ALL=C "$program" "${COMP_WORDS[@]:1:(COMP_CWORD > 2 ? 2 : 1)}" --help 2>/dev/null | grep -o -e '--[a-z-]\+')
    elif [ "$COMP_CWORD" -eq 2 ]; then
        words=$(_ferrulectl_listed '[Cc]ommands( for every device)?:' "$program" "$device")
    elif [[ $command =~ ^(get|set|monitor)$ ]]; then
        words=$(_ferrulectl_listed '^Signals' "$program" "$device")
    fi
    mapfile -t COMPREPLY < <(compgen -W "${words:-}" -- "$word")
}

complete -o default -F _ferrulectl ferrulectl
